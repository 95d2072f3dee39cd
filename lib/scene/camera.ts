import { finite, inRange, oneOf, positive, vector } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { LIFETIME, RELEASE } from '../core/lifetime.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Viewport } from '../gpu/device.js';
import { toLinear } from '../core/math/color.js';
import type { Color, Rgba } from '../core/math/color.js';
import { cos, sin } from '../core/math/portable.js';
import { frameOf } from '../core/math/pose.js';
import type { Ray } from '../core/math/ray.js';
import { copyOut, dot, toVec3, unit } from '../core/math/vectors.js';
import type { Out, Vec3, Vec3Like } from '../core/math/vectors.js';
import { LAYER_COUNT } from '../render/buffers/instance-state-table.js';
import { View } from '../render/view.js';
import type { CameraData, RenderOutput } from '../render/view.js';
import { SLOT } from './transform-node.js';
import type { RenderTarget } from './render-target.js';
import { SceneNode, worldOf } from './scene-node.js';
import type { SceneNodeOptions } from './scene-node.js';
import { checkLayer } from './visual.js';

/** What a render target gives its cameras to draw to. */
export const OUTPUT = /* @__PURE__ */ Symbol('output');

/** How a camera projects. */
export interface LensOptions {
  /** Default `'perspective'`. */
  projection?: 'perspective' | 'orthographic';
  /** The vertical angle of a perspective view, in degrees. Default 60. */
  fov?: number;
  /** The height of an orthographic view, in metres. Default 10. The width follows the canvas. */
  height?: number;
  /** Default 0.1. */
  near?: number;
  /** Default 1,000. */
  far?: number;
}

/** What `new Camera` takes. */
export interface CameraOptions extends LensOptions, SceneNodeOptions {
  /** The part of the canvas, or of its target, to draw to: `[x, y, width, height]` as fractions, from the top left. */
  viewport?: ArrayLike<number> | null;
  /** Draws here, and not to the canvas. */
  target?: RenderTarget | null;
  /** The layers that it sees. Default: all 32. */
  layers?: readonly number[];
  /** Default: the scene's. With a viewport, `null` draws over what is there, as for a weapon held in front. */
  background?: Color | null;
}

const DEFAULTS: Required<LensOptions> = { projection: 'perspective', fov: 60, height: 10, near: 0.1, far: 1000 };

function merge(old: Required<LensOptions>, changes: LensOptions): Required<LensOptions> {
  const { projection = old.projection, fov = old.fov, height = old.height, near = old.near, far = old.far } = changes;
  oneOf("A camera's projection", projection, ['perspective', 'orthographic']);
  inRange("A camera's fov, in degrees,", fov, 0.001, 179.9);
  positive("A camera's height", height);
  if (projection === 'perspective') positive("A perspective camera's near", near);
  if (!(near < far && Number.isFinite(far - near))) {
    throw badArgument("A camera's near and far", 'finite, with near the smaller', [near, far]);
  }
  return { projection, fov, height, near, far };
}

function toViewport(given: ArrayLike<number> | null | undefined): Viewport | undefined {
  if (!given) return undefined;
  const [x, y, width, height] = Array.from(vector('A viewport', given, 4));
  if (x >= 0 && y >= 0 && width > 0 && height > 0 && Math.max(x + width, y + height) <= 1 + 1e-9) {
    return Object.freeze([x, y, width, height] as const);
  }
  throw badArgument('A viewport', '[x, y, width, height] as fractions, with some area and within 0 to 1', given);
}

function toOutput(target: RenderTarget | null | undefined, owner: Owner): RenderOutput | undefined {
  const output = target?.[OUTPUT];
  if (!target || (output && target[LIFETIME].context.runtime === owner[LIFETIME].context.runtime)) return output;
  throw badArgument("A camera's target", 'a RenderTarget of the same engine', target);
}

export function toMask(layers: readonly number[]): number {
  if (!Array.isArray(layers)) throw badArgument("A camera's layers", 'a list of numbers from 0 to 31', layers);
  return (layers as number[]).reduce((mask, layer) => mask | (1 << checkLayer(layer)), 0);
}

const toBackground = (color: Color | null | undefined): CameraData['background'] =>
  color === null || color === undefined ? color : Object.freeze(toLinear("A camera's background", color));

/**
 * A point of view. It looks along its -Z. The canvas is drawn from a scene's first camera, until another is activated.
 * A camera with a viewport or a target draws as well as that one, for as long as it is visible.
 *
 * @example readonly camera = new Camera(this, { position: [0, 3, 10] }).lookAt([0, 0, 0]);
 */
export class Camera extends SceneNode {
  readonly #view: View;
  readonly #lens: CameraData;
  #target: RenderTarget | null;

  constructor(owner: Owner, options: CameraOptions = {}) {
    const { world } = stageOf(owner, 'Camera');
    const settings = {
      ...merge(DEFAULTS, options),
      mask: options.layers === undefined ? -1 : toMask(options.layers),
      viewport: toViewport(options.viewport),
      output: toOutput(options.target, owner),
      background: toBackground(options.background),
    };
    super(owner, options);
    this.#target = options.target ?? null;
    this.#lens = { ...settings, slot: this[SLOT], changed: true };
    world.views.push((this.#view = new View(world, this.#lens)));
  }

  get projection(): 'perspective' | 'orthographic' {
    return this.#lens.projection;
  }

  set projection(projection: 'perspective' | 'orthographic') {
    this.setLens({ projection });
  }

  get fov(): number {
    return this.#lens.fov;
  }

  set fov(fov: number) {
    this.setLens({ fov });
  }

  get height(): number {
    return this.#lens.height;
  }

  set height(height: number) {
    this.setLens({ height });
  }

  get near(): number {
    return this.#lens.near;
  }

  set near(near: number) {
    this.setLens({ near });
  }

  get far(): number {
    return this.#lens.far;
  }

  set far(far: number) {
    this.setLens({ far });
  }

  get viewport(): Viewport | null {
    return this.#lens.viewport ?? null;
  }

  set viewport(viewport: ArrayLike<number> | null) {
    this.#change({ viewport: toViewport(viewport) });
  }

  get target(): RenderTarget | null {
    return this.#target;
  }

  set target(target: RenderTarget | null) {
    this.#change({ output: toOutput(target, this) });
    this.#target = target;
  }

  /** To change them, assign a whole list. */
  get layers(): readonly number[] {
    return Object.freeze([...Array(LAYER_COUNT).keys()].filter((layer) => (this.#lens.mask >> layer) & 1));
  }

  set layers(layers: readonly number[]) {
    this.#change({ mask: toMask(layers) });
  }

  /** Reads as linear RGBA; `undefined` is the scene's. */
  get background(): Readonly<Rgba> | null | undefined {
    return this.#lens.background;
  }

  set background(color: Color | null | undefined) {
    this.#lens.background = toBackground(color);
  }

  /** Whether it draws. */
  get active(): boolean {
    return !this[LIFETIME].released && worldOf(this).draws(this.#view);
  }

  /** Changes several settings together, as `near` and `far` often must. */
  setLens(changes: LensOptions): this {
    this.#change(merge(this.#lens, changes));
    return this;
  }

  /** Draws the canvas from here. When this camera goes, the one before it takes over. */
  activate(): this {
    void this[SLOT]; // which throws if the camera has gone
    if (!this.viewport && !this.target) worldOf(this).views.unshift(...this.#withdraw());
    return this;
  }

  /**
   * The ray through a point of the canvas, in CSS pixels from its top left, as `input.pointer` gives them; for a camera
   * with a target, in the target's pixels. It starts at the eye, or for an orthographic view, in the eye's plane.
   */
  screenToRay(x: number, y: number): Ray {
    const {
      eye,
      axes: [right, up, back],
      centre,
      scale,
    } = this.#sight();
    const across = (finite('A screen x', x) - centre[0]) / scale;
    const above = (centre[1] - finite('A screen y', y)) / scale;
    const from = (start: Vec3): Vec3 => start.map((value, i) => value + right[i] * across + up[i] * above) as Vec3;
    const forward = back.map((value) => -value) as Vec3;
    if (this.projection === 'orthographic') return { origin: from(eye), direction: forward };
    return { origin: eye, direction: unit(from(forward)) as Vec3 };
  }

  /** Whether a point, as for `screenToRay`, is within its viewport. */
  covers(x: number, y: number): boolean {
    const { centre, size } = this.#sight();
    return Math.abs(x - centre[0]) <= size[0] / 2 && Math.abs(y - centre[1]) <= size[1] / 2;
  }

  /** Where a point appears: x and y as for `screenToRay`, and z in metres in front of the camera, negative if behind. */
  worldToScreen<T extends Out = Vec3>(point: Vec3Like, out?: T): T {
    const { eye, axes, centre, scale } = this.#sight();
    const offset = toVec3('A point', point).map((value, i) => value - eye[i]);
    const [x, y, z] = axes.map((axis) => dot(axis, offset));
    const pixels = this.projection === 'orthographic' ? scale : scale / Math.max(Math.abs(z), 1e-12);
    return copyOut([centre[0] + x * pixels, centre[1] - y * pixels, -z], 0, 3, out);
  }

  override [RELEASE](): void {
    this.#withdraw();
    this.#view.release();
    super[RELEASE]();
  }

  #change(changes: Partial<CameraData>): void {
    Object.assign(this.#lens, changes).changed = true;
  }

  #withdraw(): View[] {
    const { views } = worldOf(this);
    return views.splice(views.indexOf(this.#view), 1);
  }

  /** `centre` and `size` are those of its viewport, and `scale` the pixels to a metre, 1 m away. */
  #sight(): { eye: Vec3; axes: Vec3[]; centre: number[]; size: number[]; scale: number } {
    const { viewport: [x, y, across, down] = [0, 0, 1, 1], output, projection, fov, height: metres } = this.#lens;
    const { width, height } = output ?? this[LIFETIME].context.runtime.ports.platform.fitSurface();
    const m = this.getWorldMatrix();
    const half = (fov * Math.PI) / 360;
    return {
      eye: copyOut(m, 12, 3),
      axes: frameOf(m.slice(8, 11), m.slice(4, 7)),
      centre: [(x + across / 2) * width, (y + down / 2) * height],
      size: [across * width, down * height],
      scale: (down * height || 1) / (projection === 'orthographic' ? metres : (2 * sin(half)) / cos(half)),
    };
  }
}
