import type { Device, GpuTarget, TextureFormat } from '../../../gpu/device.js';

/** `'hdr'` is half floats. A GPU that cannot draw to those gets `'srgba8'`, which stops at 1. */
export type TargetFormat = 'hdr' | 'rgba8' | 'srgba8';

/** Describes a target that is borrowed for one frame. */
export interface TargetOptions {
  /** One for each of a shader's outputs, up to four. Default `['hdr']`. */
  formats?: readonly TargetFormat[];
  /** In pixels. Default: the frame's. */
  width?: number;
  height?: number;
  /** Adds a last texture, of depth, which meshes need. */
  depth?: boolean;
  /** Of the first texture. They are made at the end of each pass. */
  mipmaps?: boolean;
  antialias?: boolean;
}

export const storageOf = (device: Device, format: TargetFormat): TextureFormat =>
  format !== 'hdr' ? format : device.supports('rgba16f') ? 'rgba16f' : 'srgba8';

export function releaseTarget(device: Device, target: GpuTarget): void {
  for (const resource of [target, ...target.textures]) device.release(resource);
}

/** A target to take from the pool. `depthBuffer` adds depth that cannot be read, in place of a texture of it. */
export type TargetSpec = Required<TargetOptions> & { depthBuffer?: boolean };

interface Entry {
  readonly key: string;
  readonly target: GpuTarget;
  taken: boolean;
  /** Whether it has been taken since the last sweep. */
  used: boolean;
}

/** Lends targets for one picture at a time. One that a whole frame has not asked for is freed. */
export class TargetPool {
  readonly #device: Device;
  #entries: Entry[] = [];

  constructor(device: Device) {
    this.#device = device;
  }

  take({ formats, width, height, depth, depthBuffer, mipmaps, antialias }: TargetSpec): GpuTarget {
    const device = this.#device;
    const key = [formats, width, height, depth, depthBuffer, mipmaps, antialias].join();
    let entry = this.#entries.find((each) => each.key === key && !each.taken);
    if (!entry) {
      const textures = formats.map((format, i) =>
        device.createTexture({
          format: storageOf(device, format),
          width,
          height,
          filter: 'linear',
          mipmaps: mipmaps && !i,
        }),
      );
      if (depth) textures.push(device.createTexture({ format: 'depth', width, height }));
      this.#entries.push(
        (entry = { key, target: device.createTarget({ textures, depthBuffer, antialias }), taken: true, used: true }),
      );
    }
    entry.taken = entry.used = true;
    return entry.target;
  }

  /** With no target, all of them. */
  giveBack(target?: GpuTarget): void {
    for (const entry of this.#entries) if (entry.target === (target ?? entry.target)) entry.taken = false;
  }

  /** Call it once a frame. */
  sweep(all = false): void {
    this.#entries = this.#entries.filter((entry) => {
      const kept = entry.used && !all;
      if (!kept) releaseTarget(this.#device, entry.target);
      entry.used = false;
      return kept;
    });
  }
}
