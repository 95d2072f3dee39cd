import fragment from '../../glsl/scene/upscale.frag.glsl';
import vertex from '../../glsl/scene/upscale.vert.glsl';
import { inRange, positive } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { LIFETIME, RELEASE } from '../core/lifetime.js';
import { Component } from '../engine/component.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Device, DrawState, ProgramDescriptor } from '../gpu/device.js';
import { disposeAll } from '../render/gpu-cache.js';
import type { Disposers } from '../render/gpu-cache.js';
import { ResolutionGovernor } from '../render/resolution-governor.js';
import type { RenderOutput } from '../render/view.js';

/** What `new AdaptiveResolution` takes. */
export interface AdaptiveResolutionOptions {
  /** The seconds that a frame should take. Default 1/60. */
  frameTime?: number;
  /** The least and the most of the canvas's width and height to draw at. Default 0.35 and 1. */
  minScale?: number;
  maxScale?: number;
  /** Whether the smaller picture is multisampled. Default false. */
  antialias?: boolean;
}

const PROGRAM: ProgramDescriptor = { name: 'upscale', vertex, fragment, textures: ['uPicture'] };
const STATE: DrawState = { topology: 'triangles', blend: false, depth: 'off', cullBack: false, clockwise: false };

/**
 * Draws the scene smaller while frames are slow, and stretches it over the canvas. Overlays stay sharp. If a smaller
 * picture turns out to be no faster, it goes back to the larger. An engine can have one at a time.
 *
 * @example new AdaptiveResolution(engine, { frameTime: 1 / 60 });
 */
export class AdaptiveResolution extends Component {
  readonly #governor: ResolutionGovernor;
  readonly #device: Device;
  readonly #antialias: boolean;
  readonly #holdings: Disposers = [];
  /** What the scene is drawn to while the scale is below 1, and the canvas that it was made for. */
  #output: Required<RenderOutput> | undefined;
  #canvas: RenderOutput | undefined;

  constructor(owner: Owner, options: AdaptiveResolutionOptions = {}) {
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
    const program = runtime.gpu.program([PROGRAM], PROGRAM, this.#holdings);
    const call = { program, state: STATE, blocks: [], uniforms: [], first: 0, count: 3, instances: 1 };
    runtime.presenter = {
      begin: (canvas, seconds) => (runtime.gpu.linking.canDraw(program) ? this.#begin(canvas, seconds) : canvas),
      present: () => {
        if (this.#output && runtime.gpu.linking.canDraw(program))
          this.#device.draw({ ...call, textures: this.#output.target.textures });
      },
    };
  }

  /** The share of the canvas's width and height now drawn. At 1, the scene goes straight to the canvas. */
  get scale(): number {
    return this.#governor.scale;
  }

  [RELEASE](): void {
    this[LIFETIME].context.runtime.presenter = undefined;
    this.#dropTarget();
    disposeAll(this.#holdings);
  }

  #begin(canvas: RenderOutput, seconds: number): RenderOutput {
    const old = this.scale;
    this.#governor.record(seconds);
    if (canvas !== this.#canvas || old !== this.scale) {
      this.#dropTarget();
      this.#canvas = canvas;
      if (this.scale < 1) this.#output = this.#shrink(canvas);
    }
    return this.#output ?? canvas;
  }

  /** The size that it gives is not rounded, which keeps the canvas's shape. */
  #shrink(canvas: RenderOutput): Required<RenderOutput> {
    const device = this.#device;
    const scale = Math.min(this.scale, device.maxTextureSize / Math.max(canvas.width, canvas.height));
    const [width, height, pixelRatio] = [canvas.width, canvas.height, canvas.pixelRatio].map((size) => size * scale);
    const size = { width: Math.round(width) || 1, height: Math.round(height) || 1 };
    // It holds sRGB as the canvas does, so that blending looks the same at every scale.
    const texture = device.createTexture({ format: 'rgba8', ...size, filter: 'linear' });
    return {
      target: device.createTarget({ textures: [texture], depthBuffer: true, antialias: this.#antialias }),
      width,
      height,
      pixelRatio,
    };
  }

  #dropTarget(): void {
    const { target } = this.#output ?? {};
    for (const resource of target ? [target, ...target.textures] : []) this.#device.release(resource);
    this.#output = undefined;
  }
}
