import type { Device, GpuTarget, TextureFormat } from '../../../gpu/device.js';

/**
 * The pixel format of a temporary render target. `'hdr'` is half floats, `'rgba8'` is plain bytes, and `'srgba8'` is
 * bytes that store linear color as sRGB. On a GPU that cannot render to half floats, `'hdr'` falls back to `'srgba8'`,
 * which clamps at 1.
 */
export type TargetFormat = 'hdr' | 'rgba8' | 'srgba8';

/** The formats and size of a temporary render target, which is valid for one frame. */
export interface TargetOptions {
  /** A format for each shader output, up to four. It may be empty if `depth` is true. @defaultValue `['hdr']` */
  formats?: readonly TargetFormat[];
  /** The width, in pixels. If omitted, it is the width of the frame. */
  width?: number;
  /** The height, in pixels. If omitted, it is the height of the frame. */
  height?: number;
  /** Whether a depth texture follows the color textures. Drawing meshes requires it. @defaultValue `false` */
  depth?: boolean;
  /** Whether mipmaps are generated for the first texture at the end of each pass. @defaultValue `false` */
  mipmaps?: boolean;
  /** Whether the target is multisampled. A multisampled target has exactly one format. @defaultValue `false` */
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
