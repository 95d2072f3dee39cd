import { integer } from '../core/checks.js';
import { LIFETIME, ownerDestroyedError, RELEASE } from '../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import { Component, SOURCE_OPTIONS } from '../engine/component.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { GpuTarget } from '../gpu/device.js';
import { Texture, TEXTURE_OPTIONS } from '../resources/texture.js';
import type { TextureOptions } from '../resources/texture.js';
import { disposeAll } from '../render/gpu-cache.js';
import type { Disposers } from '../render/gpu-cache.js';
import type { RenderOutput } from '../render/view.js';
import { OUTPUT } from './camera.js';

/** Options of {@link RenderTarget}. */
export interface RenderTargetOptions extends TextureOptions {
  /** In pixels, up to the GPU's texture size limit. */
  width: number;
  height: number;
  /** Default false. */
  antialias?: boolean;
}

const RENDER_TARGET_OPTIONS = [...TEXTURE_OPTIONS, 'width', 'height', 'antialias'] as const;

/**
 * A render-to-texture target that a camera draws into and materials sample. By default it clamps and has no mipmaps.
 *
 * @example
 * const feed = new RenderTarget(this, { width: 256, height: 256 });
 * new Camera(this, { target: feed });
 * new Material({ colorMap: feed.texture, unlit: true });
 */
export class RenderTarget extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = RENDER_TARGET_OPTIONS;

  /** @internal */
  readonly [SOURCE_OPTIONS]: Pick<RenderTargetOptions, 'antialias'>;
  /** The rendered image, for use as a `colorMap` or an `emissiveMap`. */
  readonly texture: Texture;
  /** @internal */
  readonly [OUTPUT]: RenderOutput & { target?: GpuTarget };
  readonly #disposers: Disposers;

  constructor(owner: Owner, options: RenderTargetOptions) {
    checkConstructorOptions(new.target, options, RENDER_TARGET_OPTIONS, owner);
    const { width, height, antialias, ...sampling } = options;
    const { context, released } = lifetimeOf(owner);
    if (released) throw ownerDestroyedError('RenderTarget');
    const image = { width: integer("A target's width", width, 1), height: integer("A target's height", height, 1) };
    const texture = new Texture(image, { wrapU: 'clamp', wrapV: 'clamp', mipmaps: false, ...sampling });
    const { gpu } = context.runtime;
    const disposers: Disposers = [];
    const target = gpu.device.createTarget({
      textures: [gpu.texture(texture, true, disposers)],
      depthBuffer: true,
      antialias,
    });
    super(owner);
    this.texture = texture;
    this[SOURCE_OPTIONS] = { antialias };
    this[OUTPUT] = { target, width, height, pixelRatio: 1 };
    this.#disposers = disposers;
  }

  /** Its cameras stop drawing. Meshes that show its texture keep the last image. */
  [RELEASE](): void {
    this[LIFETIME].context.runtime.gpu.device.release(this[OUTPUT].target!);
    this[OUTPUT].target = undefined;
    Object.assign(this.texture.image, { closed: true });
    disposeAll(this.#disposers);
  }
}
