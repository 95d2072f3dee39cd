import type { Device, GpuTarget, TextureFormat } from '../../../gpu/device.js';

/** `'hdr'` is half floats. A GPU that cannot render to half floats gets `'srgba8'`, which clamps at 1. */
export type TargetFormat = 'hdr' | 'rgba8' | 'srgba8';

/** Describes a temporary render target, which is valid for one frame. */
export interface TargetOptions {
  /** A format for each shader output, up to four. Default `['hdr']`. */
  formats?: readonly TargetFormat[];
  /** In pixels. Default: the size of the frame. */
  width?: number;
  height?: number;
  /** Adds a depth texture after the color textures. Drawing meshes requires it. */
  depth?: boolean;
  /** Generates mipmaps for the first texture at the end of each pass. */
  mipmaps?: boolean;
  antialias?: boolean;
}

export const TARGET_OPTIONS = ['formats', 'width', 'height', 'depth', 'mipmaps', 'antialias'] as const;

export function textureFormatOf(device: Device, format: TargetFormat): TextureFormat {
  if (format !== 'hdr') return format;
  return device.supports('rgba16f') ? 'rgba16f' : 'srgba8';
}

export function releaseTarget(device: Device, target: GpuTarget): void {
  for (const resource of [target, ...target.textures]) device.release(resource);
}

/** Describes a pooled target. `depthBuffer` adds a depth buffer that cannot be sampled, instead of a depth texture. */
export type TargetSpec = Required<TargetOptions> & { depthBuffer?: boolean };

interface Entry {
  readonly key: string;
  readonly target: GpuTarget;
  inUse: boolean;
  /** Whether the target has been acquired since the last sweep. */
  usedSinceSweep: boolean;
}

/** A pool of temporary render targets, acquired for one view at a time. A target unused for a whole frame is freed. */
export class TargetPool {
  readonly #device: Device;
  #entries: Entry[] = [];

  constructor(device: Device) {
    this.#device = device;
  }

  acquire({ formats, width, height, depth, depthBuffer, mipmaps, antialias }: TargetSpec): GpuTarget {
    const device = this.#device;
    const key = [formats, width, height, depth, depthBuffer, mipmaps, antialias].join();
    let entry = this.#entries.find((each) => each.key === key && !each.inUse);
    if (!entry) {
      const textures = formats.map((format, i) =>
        device.createTexture({
          format: textureFormatOf(device, format),
          width,
          height,
          filter: 'linear',
          mipmaps: mipmaps && !i,
        }),
      );
      if (depth) textures.push(device.createTexture({ format: 'depth', width, height }));
      entry = {
        key,
        target: device.createTarget({ textures, depthBuffer, antialias }),
        inUse: true,
        usedSinceSweep: true,
      };
      this.#entries.push(entry);
    }
    entry.usedSinceSweep = true;
    entry.inUse = true;
    return entry.target;
  }

  /** Returns a target to the pool, or every target if none is given. */
  recycle(target?: GpuTarget): void {
    for (const entry of this.#entries) if (entry.target === (target ?? entry.target)) entry.inUse = false;
  }

  /** Frees the unused targets, or `all` targets. Call it once per frame. */
  sweep(all = false): void {
    this.#entries = this.#entries.filter((entry) => {
      const kept = entry.usedSinceSweep && !all;
      if (!kept) releaseTarget(this.#device, entry.target);
      entry.usedSinceSweep = false;
      return kept;
    });
  }
}
