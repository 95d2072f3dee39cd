import fragment from '../../glsl/media/fit.frag.glsl';
import vertex from '../../glsl/media/fit.vert.glsl';
import { checkImageSize } from '../formats/file-errors.js';
import type { DrawState, GpuProgram, GpuTarget, GpuTexture, ProgramDescriptor } from '../gpu/device.js';
import { cos, sin } from '../core/math/portable.js';
import { Texture } from '../resources/texture.js';
import type { Bitmap } from '../platform/bitmap.js';
import type { DecodedFrame } from '../platform/decoder-port.js';
import { disposeAll } from '../render/gpu-cache.js';
import type { GpuCache, Disposers } from '../render/gpu-cache.js';

/** How a stream's frames are meant to be shown. */
export interface DisplayTransform {
  readonly rotation?: number;
  readonly pixelAspect?: number;
}

/** One of the GPU's copies of the texture: materials read it as sRGB, and widgets as it is. */
interface Copy {
  isStale: boolean;
  texture?: GpuTexture;
  /** For a frame that has to be fitted. */
  source?: GpuTexture;
  target?: GpuTarget;
}

const PROGRAM: ProgramDescriptor = { name: 'video', vertex, fragment, textures: ['uPicture'], uniforms: ['uTurn'] };
const STATE: DrawState = { topology: 'triangles', blend: false, depth: 'off', cullBack: false, clockwise: false };
const BLACK = [0, 0, 0, 1];

/** The width and the height that a picture is seen at. */
export function seenSize(size: Pick<DecodedFrame, 'width' | 'height'>, posture: DisplayTransform): [number, number] {
  const width = Math.max(1, Math.round(size.width * (posture.pixelAspect ?? 1)));
  return (posture.rotation ?? 0) % 180 === 0 ? [width, size.height] : [size.height, width];
}

/** A texture of a fixed size that shows frames of any: each as large as fits, upright, between black bars. */
export class VideoBlitter {
  readonly texture: Texture;
  readonly #gpu: GpuCache;
  readonly #image: { -readonly [Key in keyof Bitmap]: Bitmap[Key] };
  readonly #holdings: Disposers = [];
  /** Only those that something has drawn with, by whether they are sRGB. */
  readonly #copies = new Map<boolean, Copy>();
  #program: GpuProgram | undefined;
  #frame: DecodedFrame | undefined;
  #posture: DisplayTransform = {};

  constructor(gpu: GpuCache, width: number, height: number, mipmaps: boolean) {
    const make = (srgb: boolean): GpuTexture => {
      const refill = (): void => {
        gpu.device.writeImage(texture, this.#image);
        this.#copies.set(srgb, { ...this.#copies.get(srgb), isStale: true });
      };
      const format = srgb ? 'srgba8' : 'rgba8';
      const texture = gpu.device.createTexture({ format, width, height, filter: 'linear', mipmaps, refill });
      refill();
      return texture;
    };
    this.#gpu = gpu;
    this.#image = { width, height, make };
    this.texture = new Texture(this.#image, { wrapU: 'clamp', wrapV: 'clamp', mipmaps });
  }

  /** Without a frame, it is black. */
  show(frame: DecodedFrame | undefined, posture: DisplayTransform): void {
    const { width, height } = this.#image;
    if (frame) checkImageSize(frame.width, frame.height, this.#gpu.device.maxTextureSize);
    const fits = frame?.width === width && frame.height === height && !posture.rotation && !posture.pixelAspect;
    this.#frame = frame;
    this.#posture = posture;
    this.#image.pixels = fits ? frame.pixels : undefined;
    for (const copy of this.#copies.values()) copy.isStale = true;
  }

  /** Brings the GPU up to date. Call it outside any pass. */
  paint(): void {
    for (const [srgb, copy] of this.#copies) {
      if (!copy.isStale) continue;
      copy.texture ??= this.#gpu.texture(this.texture, srgb, this.#holdings);
      if (this.#image.pixels) this.#gpu.device.writeImage(copy.texture, this.#image);
      else if (!this.#frame || this.#gpu.linking.canDraw(this.#fitProgram)) this.#fit(copy, copy.texture);
      else continue;
      this.#copies.set(srgb, Object.assign(copy, { isStale: false }));
    }
  }

  /** Whatever still shows it keeps its last picture. */
  release(): void {
    for (const { source, target } of this.#copies.values())
      for (const each of [target, source]) if (each) this.#gpu.device.release(each);
    this.#copies.clear();
    this.#frame = this.#image.pixels = this.#image.make = undefined;
    disposeAll(this.#holdings);
  }

  get #fitProgram(): GpuProgram {
    return (this.#program ??= this.#gpu.program([PROGRAM], PROGRAM, this.#holdings));
  }

  #fit(copy: Copy, texture: GpuTexture): void {
    const { device } = this.#gpu;
    const frame = this.#frame;
    const target = (copy.target ??= device.createTarget({ textures: [texture] }));
    device.beginPass({ target, clear: BLACK });
    device.endPass();
    if (!frame) return;
    const { width, height, pixels } = frame;
    const [across, down] = seenSize(frame, this.#posture);
    const scale = Math.min(texture.width / across, texture.height / down);
    if (copy.source?.width !== width || copy.source.height !== height) {
      if (copy.source) device.release(copy.source);
      copy.source = device.createTexture({
        format: texture.format,
        width,
        height,
        filter: 'linear',
        mipmaps: scale < 0.5,
      });
    }
    device.writeImage(copy.source, { width, height, pixels });
    const w = Math.min(1, (across * scale) / texture.width);
    const h = Math.min(1, (down * scale) / texture.height);
    const angle = ((this.#posture.rotation ?? 0) * Math.PI) / 180;
    const uniforms = [Float32Array.of(cos(angle), -sin(angle), sin(angle), cos(angle))];
    device.beginPass({ target, viewport: [(1 - w) / 2, (1 - h) / 2, w, h] });
    device.draw({
      program: this.#fitProgram,
      state: STATE,
      textures: [copy.source],
      blocks: [],
      uniforms,
      first: 0,
      count: 3,
      instances: 1,
    });
    device.endPass();
  }
}
