import { ProsceniumError } from '../core/errors.js';
import type { DeviceCounts, GpuResource, TextureDescriptor } from './device.js';

/** Returns the number of components in one row of a texture. */
export const rowLengthOf = ({ format, width }: TextureDescriptor): number => (format === 'r32ui' ? width : 4 * width);

/** A device's live resources, oldest first, and its counts. */
export class ResourceTracker<Resource extends GpuResource> {
  readonly live = new Set<Resource>();
  readonly counts: DeviceCounts = {
    buffers: 0,
    textures: 0,
    programs: 0,
    vertexArrays: 0,
    targets: 0,
    drawCalls: 0,
    bytesUploaded: 0,
    programsLinked: 0,
  };

  add<T extends Resource>(resource: T): T {
    this.live.add(resource);
    this.counts[`${resource.kind}s`]++;
    if (resource.kind === 'program') this.counts.programsLinked++;
    return resource;
  }

  /** Returns whether the resource was live. */
  remove(resource: Resource): boolean {
    if (!this.live.delete(resource)) return false;
    this.counts[`${resource.kind}s`]--;
    return true;
  }
}

export function checkTextureSize({ width, height }: TextureDescriptor, limit: number): void {
  if (width > limit || height > limit) {
    const problem = `A texture of ${width}×${height} is over this GPU's texture size limit of ${limit} a side.`;
    throw new ProsceniumError('limit', `${problem} Scale it down.`);
  }
}
