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

/** The size, antialiasing and sampler settings of a {@link RenderTarget}. */
export interface RenderTargetOptions extends TextureOptions {
  /** The width in pixels, from 1 to the GPU's texture size limit. */
  width: number;
  /** The height in pixels, from 1 to the GPU's texture size limit. */
  height: number;
  /** Whether the image is rendered with multisample antialiasing (MSAA). @defaultValue `false` */
  antialias?: boolean;
  /** How the texture is sampled outside 0 to 1 horizontally. @defaultValue `'clamp'` */
  wrapU?: TextureOptions['wrapU'];
  /** How the texture is sampled outside 0 to 1 vertically. @defaultValue `'clamp'` */
  wrapV?: TextureOptions['wrapV'];
  /** Whether the texture has mipmaps, which reduce shimmering at a distance. @defaultValue `false` */
  mipmaps?: boolean;
}

const RENDER_TARGET_OPTIONS = [...TEXTURE_OPTIONS, 'width', 'height', 'antialias'] as const;

/**
 * An offscreen image for render to texture. A camera renders into it, and materials use its `texture`.
 *
 * When the target is destroyed, its cameras stop rendering, and existing meshes keep showing the last image.
 *
 * @example
 * ```ts
 * const target = new RenderTarget(this, { width: 256, height: 256 });
 * new Camera(this, { target, position: [0, 2, 5] });
 * const material = new Material({ colorMap: target.texture, unlit: true });
 * ```
 */
export class RenderTarget extends Component {
  /** The names of the options that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = RENDER_TARGET_OPTIONS;

  /** @internal */
  readonly [SOURCE_OPTIONS]: Pick<RenderTargetOptions, 'antialias'>;
  /** The rendered image, for use as a material's `colorMap` or `emissiveMap`. */
  readonly texture: Texture;
  /** @internal */
  readonly [OUTPUT]: RenderOutput & { target?: GpuTarget };
  readonly #disposers: Disposers;

  /**
   * Creates a render target with a depth buffer. Its size cannot change later.
   *
   * @param owner - The owner, with which the target is destroyed. The engine can own a target too.
   * @param options - The size, antialiasing and sampler settings.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, `limit` if the size is over the GPU's
   *   limit, or `destroyed` if the owner has been destroyed.
   */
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
