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

/** Options of {@link AdaptiveResolution}. */
export interface AdaptiveResolutionOptions {
  /** The target frame time, in seconds. Default 1/60. */
  frameTime?: number;
  /** The minimum and maximum resolution, as fractions of the canvas's width and height. Default 0.35 and 1. */
  minScale?: number;
  maxScale?: number;
  /** Whether the reduced-resolution frame is multisampled. Default false. */
  antialias?: boolean;
}

const ADAPTIVE_RESOLUTION_OPTIONS = ['frameTime', 'minScale', 'maxScale', 'antialias'] as const;

const PROGRAM: ProgramDescriptor = { name: 'upscale', vertex, fragment, textures: ['uColor'] };
const STATE: DrawState = { topology: 'triangles', blend: false, depth: 'off', cullBack: false, clockwise: false };

/**
 * Dynamic resolution scaling: draws the scene at a lower resolution while frames are slow, and upscales it to the
 * canvas. Overlays stay sharp. If a lower resolution turns out to be no faster, the higher one is restored. An engine
 * can have one at a time.
 *
 * @example new AdaptiveResolution(engine, { frameTime: 1 / 60 });
 */
export class AdaptiveResolution extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = ADAPTIVE_RESOLUTION_OPTIONS;

  readonly #governor: ResolutionGovernor;
  readonly #device: Device;
  readonly #antialias: boolean;
  readonly #disposers: Disposers = [];
  /** The output that the scene is drawn to while the scale is below 1, and the canvas that it was created for. */
  #output: Required<RenderOutput> | undefined;
  #canvas: RenderOutput | undefined;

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

  /** The current resolution, as a fraction of the canvas's width and height. At 1, the scene is drawn directly. */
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
