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

/** The transform from a stream's coded frames to their displayed form. */
export interface DisplayTransform {
  readonly rotation?: number;
  readonly pixelAspect?: number;
}

/** One of the GPU's copies of the texture: materials sample it as sRGB, and widgets without conversion. */
interface TextureCopy {
  isStale: boolean;
  texture?: GpuTexture;
  /** `source` and `target` are used only for a frame that has to be scaled or rotated. */
  source?: GpuTexture;
  target?: GpuTarget;
}

const PROGRAM: ProgramDescriptor = {
  name: 'video',
  vertex,
  fragment,
  textures: ['uVideoFrame'],
  uniforms: ['uUvRotation'],
};
const STATE: DrawState = { topology: 'triangles', blend: false, depth: 'off', cullBack: false, clockwise: false };
const BLACK = [0, 0, 0, 1];

/** Returns the width and height at which a video frame is displayed. */
export function displaySize(
  size: Pick<DecodedFrame, 'width' | 'height'>,
  transform: DisplayTransform,
): [number, number] {
  const width = Math.max(1, Math.round(size.width * (transform.pixelAspect ?? 1)));
  return (transform.rotation ?? 0) % 180 === 0 ? [width, size.height] : [size.height, width];
}

/** Draws video frames of any size into a fixed-size texture: upright, scaled to fit, and letterboxed in black. */
export class VideoBlitter {
  readonly texture: Texture;
  readonly #gpu: GpuCache;
  readonly #image: { -readonly [Key in keyof Bitmap]: Bitmap[Key] };
  readonly #disposers: Disposers = [];
  /** The copies that have been drawn with, by whether they are sRGB. */
  readonly #copies = new Map<boolean, TextureCopy>();
  #program: GpuProgram | undefined;
  #frame: DecodedFrame | undefined;
  #transform: DisplayTransform = {};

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

  /** Sets the frame to show. Without a frame, the texture is black. */
  show(frame: DecodedFrame | undefined, transform: DisplayTransform): void {
    const { width, height } = this.#image;
    if (frame) checkImageSize(frame.width, frame.height, this.#gpu.device.maxTextureSize);
    const fits = frame?.width === width && frame.height === height && !transform.rotation && !transform.pixelAspect;
    this.#frame = frame;
    this.#transform = transform;
    this.#image.pixels = fits ? frame.pixels : undefined;
    for (const copy of this.#copies.values()) copy.isStale = true;
  }

  /** Updates the GPU textures. Call it outside any render pass. */
  updateTextures(): void {
    for (const [srgb, copy] of this.#copies) {
      if (!copy.isStale) continue;
      copy.texture ??= this.#gpu.texture(this.texture, srgb, this.#disposers);
      if (this.#image.pixels) this.#gpu.device.writeImage(copy.texture, this.#image);
      else if (!this.#frame || this.#gpu.linking.canDraw(this.#fitProgram)) this.#fit(copy, copy.texture);
      else continue;
      copy.isStale = false;
      this.#copies.set(srgb, copy);
    }
  }

  /** Releases the GPU resources. Anything that still uses the texture keeps its last frame. */
  release(): void {
    for (const { source, target } of this.#copies.values())
      for (const each of [target, source]) if (each) this.#gpu.device.release(each);
    this.#copies.clear();
    this.#image.make = undefined;
    this.#image.pixels = undefined;
    this.#frame = undefined;
    disposeAll(this.#disposers);
  }

  get #fitProgram(): GpuProgram {
    this.#program ??= this.#gpu.program([PROGRAM], PROGRAM, this.#disposers);
    return this.#program;
  }

  #fit(copy: TextureCopy, texture: GpuTexture): void {
    const { device } = this.#gpu;
    const frame = this.#frame;
    copy.target ??= device.createTarget({ textures: [texture] });
    const { target } = copy;
    device.beginPass({ target, clear: BLACK });
    device.endPass();
    if (!frame) return;
    const { width, height, pixels } = frame;
    const [displayWidth, displayHeight] = displaySize(frame, this.#transform);
    const scale = Math.min(texture.width / displayWidth, texture.height / displayHeight);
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
    const w = Math.min(1, (displayWidth * scale) / texture.width);
    const h = Math.min(1, (displayHeight * scale) / texture.height);
    const angle = ((this.#transform.rotation ?? 0) * Math.PI) / 180;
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
