import fragment from '../../glsl/upscale.frag.glsl';
import vertex from '../../glsl/upscale.vert.glsl';
import { inRange, positive } from '../base/checks.js';
import { ProsceniumError } from '../base/errors.js';
import { LIFETIME, RELEASE } from '../base/lifetime.js';
import { Component } from '../engine/component.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Device, DrawState, GpuTarget, ProgramDescriptor } from '../gpu/device.js';
import { giveBack } from '../render/gpu-cache.js';
import type { Holdings } from '../render/gpu-cache.js';
import { ResolutionGovernor } from '../render/resolution-governor.js';
import type { Output } from '../render/view.js';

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
  readonly #holdings: Holdings = [];
  #target: GpuTarget | undefined;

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
    const program = runtime.gpu.program(PROGRAM, PROGRAM, this.#holdings);
    const call = { program, state: STATE, blocks: [], uniforms: [], first: 0, count: 3, instances: 1 };
    runtime.presenter = {
      begin: (canvas, seconds) => this.#begin(canvas, seconds),
      present: () => this.#target && this.#device.draw({ ...call, textures: [this.#target.texture] }),
    };
  }

  /** The share of the canvas's width and height now drawn. At 1, the scene goes straight to the canvas. */
  get scale(): number {
    return this.#governor.scale;
  }

  [RELEASE](): void {
    this[LIFETIME].context.runtime.presenter = undefined;
    this.#dropTarget();
    giveBack(this.#holdings);
  }

  #begin(canvas: Output, seconds: number): Output {
    this.#governor.record(seconds);
    const scale = Math.min(this.scale, this.#device.maxTextureSize / Math.max(canvas.width, canvas.height));
    const [width, height] = [canvas.width, canvas.height].map((side) => Math.max(1, Math.round(side * scale)));
    if (this.scale === 1 || this.#target?.texture.width !== width || this.#target.texture.height !== height)
      this.#dropTarget();
    if (this.scale === 1) return canvas;
    // It holds sRGB as the canvas does, so that blending looks the same at every scale.
    this.#target ??= this.#device.createTarget({
      texture: this.#device.createTexture({ format: 'rgba8', width, height, filter: 'linear' }),
      antialias: this.#antialias,
    });
    // Its size is given unrounded, which keeps the canvas's shape.
    return {
      target: this.#target,
      width: canvas.width * scale,
      height: canvas.height * scale,
      pixelRatio: canvas.pixelRatio * scale,
    };
  }

  #dropTarget(): void {
    for (const resource of this.#target ? [this.#target, this.#target.texture] : []) this.#device.release(resource);
    this.#target = undefined;
  }
}
