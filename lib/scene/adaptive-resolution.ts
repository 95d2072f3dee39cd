import fragment from '../../glsl/scene/upscale.frag.glsl';
import vertex from '../../glsl/scene/upscale.vert.glsl';
import { inRange, positive } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { LIFETIME, RELEASE } from '../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import { Component } from '../engine/component.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Device, DrawState, ProgramDescriptor } from '../gpu/device.js';
import { disposeAll } from '../render/gpu-cache.js';
import type { Disposers } from '../render/gpu-cache.js';
import { ResolutionGovernor } from '../render/resolution-governor.js';
import type { RenderOutput } from '../render/view.js';

/** The target frame time and the resolution limits of an {@link AdaptiveResolution}. */
export interface AdaptiveResolutionOptions {
  /** The target frame time, in seconds. Greater than 0. @defaultValue `1 / 60` */
  frameTime?: number;
  /**
   * The lowest resolution, as a fraction of the canvas's width and height, from 0.05 to `maxScale`.
   *
   * @defaultValue 0.35, or `maxScale` if that is lower
   */
  minScale?: number;
  /** The highest resolution, as a fraction of the canvas's width and height, from 0.05 to 1. @defaultValue 1 */
  maxScale?: number;
  /** Whether the scene has multisample antialiasing (MSAA) while its resolution is reduced. @defaultValue `false` */
  antialias?: boolean;
}

const ADAPTIVE_RESOLUTION_OPTIONS = ['frameTime', 'minScale', 'maxScale', 'antialias'] as const;

const PROGRAM: ProgramDescriptor = { name: 'upscale', vertex, fragment, textures: ['uColor'] };
const STATE: DrawState = { topology: 'triangles', blend: false, depth: 'off', cullBack: false, clockwise: false };

/**
 * Dynamic resolution scaling. While frames are slow, the scene is rendered at a lower resolution and upscaled to the
 * canvas. The user interface stays at full resolution. If a lower resolution is no faster, the higher resolution is
 * restored.
 *
 * @example
 * ```ts
 * new AdaptiveResolution(engine, { frameTime: 1 / 60, minScale: 0.5 });
 * ```
 */
export class AdaptiveResolution extends Component {
  /** The names of the options that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = ADAPTIVE_RESOLUTION_OPTIONS;

  readonly #governor: ResolutionGovernor;
  readonly #device: Device;
  readonly #antialias: boolean;
  readonly #disposers: Disposers = [];
  /** The output that the scene is drawn to while the scale is below 1, and the canvas that it was created for. */
  #output: Required<RenderOutput> | undefined;
  #canvas: RenderOutput | undefined;

  /**
   * Turns on dynamic resolution scaling, until this component is destroyed.
   *
   * @param owner - The engine, for all scenes, or a scene, for that scene only.
   * @param options - The target frame time and the resolution limits.
   * @throws {@link ProsceniumError} `busy` if the engine already has an `AdaptiveResolution`, or `bad-argument` if an
   *   option is out of range.
   */
  constructor(owner: Owner, options: AdaptiveResolutionOptions = {}) {
    checkConstructorOptions(new.target, options, ADAPTIVE_RESOLUTION_OPTIONS, owner);
    const { frameTime = 1 / 60, maxScale = 1, minScale = Math.min(0.35, maxScale), antialias = false } = options;
    const { runtime } = lifetimeOf(owner).context;
    positive('frameTime', frameTime);
    inRange('minScale', minScale, 0.05, inRange('maxScale', maxScale, 0.05, 1));
    if (runtime.presenter)
      throw new ProsceniumError('busy', 'This engine already has an AdaptiveResolution. Destroy it first.');
    super(owner);
    this.#governor = new ResolutionGovernor(frameTime, minScale, maxScale);
    this.#device = runtime.gpu.device;
    this.#antialias = antialias;
    const program = runtime.gpu.program([PROGRAM], PROGRAM, this.#disposers);
    const call = { program, state: STATE, blocks: [], uniforms: [], first: 0, count: 3, instances: 1 };
    runtime.presenter = {
      begin: (canvas, seconds) => (runtime.gpu.linking.canDraw(program) ? this.#begin(canvas, seconds) : canvas),
      present: () => {
        if (this.#output && runtime.gpu.linking.canDraw(program))
          this.#device.draw({ ...call, textures: this.#output.target.textures });
      },
    };
  }

  /** The current resolution, as a fraction of the canvas's width and height. At 1, there is no upscaling. */
  get scale(): number {
    return this.#governor.scale;
  }

  [RELEASE](): void {
    this[LIFETIME].context.runtime.presenter = undefined;
    this.#releaseTarget();
    disposeAll(this.#disposers);
  }

  #begin(canvas: RenderOutput, seconds: number): RenderOutput {
    const old = this.scale;
    this.#governor.record(seconds);
    if (canvas !== this.#canvas || old !== this.scale) {
      this.#releaseTarget();
      this.#canvas = canvas;
      if (this.scale < 1) this.#output = this.#createOutput(canvas);
    }
    return this.#output ?? canvas;
  }

  /** Creates the reduced-resolution output. Its size is not rounded, which preserves the canvas's aspect ratio. */
  #createOutput(canvas: RenderOutput): Required<RenderOutput> {
    const device = this.#device;
    const scale = Math.min(this.scale, device.maxTextureSize / Math.max(canvas.width, canvas.height));
    const width = canvas.width * scale;
    const height = canvas.height * scale;
    const pixelRatio = canvas.pixelRatio * scale;
    const size = { width: Math.round(width) || 1, height: Math.round(height) || 1 };
    // It stores sRGB as the canvas does, so that blending looks the same at every scale.
    const texture = device.createTexture({ format: 'rgba8', ...size, filter: 'linear' });
    return {
      target: device.createTarget({ textures: [texture], depthBuffer: true, antialias: this.#antialias }),
      width,
      height,
      pixelRatio,
    };
  }

  #releaseTarget(): void {
    const target = this.#output?.target;
    if (target) {
      this.#device.release(target);
      for (const texture of target.textures) this.#device.release(texture);
    }
    this.#output = undefined;
  }
}
