import * as vec3 from 'gl-matrix/vec3';
import { finite, inRange, oneOf, positive, vector } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { LIFETIME, RELEASE } from '../core/lifetime.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Viewport } from '../gpu/device.js';
import { toLinear } from '../core/math/color.js';
import type { Color, Rgba } from '../core/math/color.js';
import { cos, sin } from '../core/math/portable.js';
import { orthonormalBasis } from '../core/math/pose.js';
import type { Ray } from '../core/math/ray.js';
import { copyOut, toVec3, unit } from '../core/math/vectors.js';
import type { Out, Vec3, Vec3Like } from '../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
import { LAYER_COUNT } from '../render/buffers/instance-state-table.js';
import { View } from '../render/view.js';
import type { CameraData, RenderOutput } from '../render/view.js';
import { SLOT } from './transform-node.js';
import type { RenderTarget } from './render-target.js';
import { SCENE_NODE_OPTIONS, SceneNode, worldOf } from './scene-node.js';
import type { SceneNodeOptions } from './scene-node.js';
import { checkLayer } from './visual.js';

/** The key of the render output that a render target provides to its cameras. */
export const OUTPUT = /* @__PURE__ */ Symbol('output');

/** A camera's projection settings. */
export interface LensOptions {
  /** Default `'perspective'`. */
  projection?: 'perspective' | 'orthographic';
  /** The vertical field of view of a perspective camera, in degrees. Default 60. */
  fov?: number;
  /** The height of an orthographic view, in meters. Default 10. The width follows from the aspect ratio. */
  height?: number;
  /** Default 0.1. */
  near?: number;
  /** Default 1,000. */
  far?: number;
}

const LENS_OPTIONS = ['projection', 'fov', 'height', 'near', 'far'] as const;

/** Options of {@link Camera}. */
export interface CameraOptions extends LensOptions, SceneNodeOptions {
  /** The region of the canvas or target to draw to: `[x, y, width, height]` as fractions, from the top left. */
  viewport?: ArrayLike<number> | null;
  /** A render target to draw to instead of the canvas. */
  target?: RenderTarget | null;
  /** The layers that the camera draws. Default: all 32. */
  layers?: readonly number[];
  /** Default: the scene's background. With a viewport, `null` draws over the frame, as for a first-person weapon. */
  background?: Color | null;
}

export const CAMERA_OPTIONS = [
  ...LENS_OPTIONS,
  ...SCENE_NODE_OPTIONS,
  'viewport',
  'target',
  'layers',
  'background',
] as const;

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
 * A perspective or orthographic camera, which looks along its -Z axis. A scene's first camera is its main camera, until
 * another is activated. A camera with a viewport or a target draws in addition to the main camera, while it is visible.
 *
 * @example readonly camera = new Camera(this, { position: [0, 3, 10] }).lookAt([0, 0, 0]);
 */
export class Camera extends SceneNode {
  static override readonly [OPTION_NAMES]: readonly string[] = CAMERA_OPTIONS;

  readonly #view: View;
  readonly #data: CameraData;
  #target: RenderTarget | null;

  constructor(owner: Owner, options: CameraOptions = {}) {
    checkConstructorOptions(new.target, options, CAMERA_OPTIONS, owner);
    const { world } = sceneStateOf(owner, 'Camera');
    const settings = {
      ...merge(DEFAULTS, options),
      mask: options.layers === undefined ? -1 : toMask(options.layers),
      viewport: toViewport(options.viewport),
      output: toOutput(options.target, owner),
      background: toBackground(options.background),
    };
    super(owner, options);
    this.#target = options.target ?? null;
    this.#data = { ...settings, slot: this[SLOT], changed: true };
    this.#view = new View(world, this.#data);
    world.views.push(this.#view);
  }

  get projection(): 'perspective' | 'orthographic' {
    return this.#data.projection;
  }

  set projection(projection: 'perspective' | 'orthographic') {
    this.setLens({ projection });
  }

  get fov(): number {
    return this.#data.fov;
  }

  set fov(fov: number) {
    this.setLens({ fov });
  }

  get height(): number {
    return this.#data.height;
  }

  set height(height: number) {
    this.setLens({ height });
  }

  get near(): number {
    return this.#data.near;
  }

  set near(near: number) {
    this.setLens({ near });
  }

  get far(): number {
    return this.#data.far;
  }

  set far(far: number) {
    this.setLens({ far });
  }

  get viewport(): Viewport | null {
    return this.#data.viewport ?? null;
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

  /** The layers that the camera draws. To change them, assign a whole list. */
  get layers(): readonly number[] {
    return Object.freeze([...Array(LAYER_COUNT).keys()].filter((layer) => (this.#data.mask >> layer) & 1));
  }

  set layers(layers: readonly number[]) {
    this.#change({ mask: toMask(layers) });
  }

  /** The background color, read back as linear RGBA. `undefined` means the scene's background. */
  get background(): Readonly<Rgba> | null | undefined {
    return this.#data.background;
  }

  set background(color: Color | null | undefined) {
    this.#data.background = toBackground(color);
  }

  /** Whether the camera is currently drawing. */
  get active(): boolean {
    return !this[LIFETIME].released && worldOf(this).isViewActive(this.#view);
  }

  /** Changes several projection settings together, as `near` and `far` often must be. */
  setLens(changes: LensOptions): this {
    checkOptions('Camera.setLens', changes, LENS_OPTIONS, this);
    this.#change(merge(this.#data, changes));
    return this;
  }

  /** Makes this the main camera. When it is destroyed, the previous main camera takes over. */
  activate(): this {
    void this[SLOT]; // Throws if the camera has been destroyed.
    if (!this.viewport && !this.target) worldOf(this).views.unshift(...this.#removeView());
    return this;
  }

  /**
   * Returns the ray through a point of the canvas, given in CSS pixels from its top left, as in `input.pointer`. For a
   * camera with a target, the point is in the target's pixels. The ray starts at the camera's position or, for an
   * orthographic camera, in the camera's plane.
   */
  screenToRay(x: number, y: number): Ray {
    const {
      eye,
      axes: [right, up, back],
      center,
      scale,
    } = this.#screenMapping();
    const across = (finite('A screen x', x) - center[0]) / scale;
    const above = (center[1] - finite('A screen y', y)) / scale;
    const from = (start: Vec3): Vec3 => start.map((value, i) => value + right[i] * across + up[i] * above) as Vec3;
    const forward = back.map((value) => -value) as Vec3;
    if (this.projection === 'orthographic') return { origin: from(eye), direction: forward };
    return { origin: eye, direction: unit(from(forward)) as Vec3 };
  }

  /** Returns whether a point, in the coordinates of `screenToRay`, is within the camera's viewport. */
  covers(x: number, y: number): boolean {
    const { center, size } = this.#screenMapping();
    return Math.abs(x - center[0]) <= size[0] / 2 && Math.abs(y - center[1]) <= size[1] / 2;
  }

  /**
   * Projects a world point to the screen. x and y are in the coordinates of `screenToRay`, and z is the distance in
   * front of the camera in meters, which is negative behind it.
   */
  worldToScreen<T extends Out = Vec3>(point: Vec3Like, out?: T): T {
    const { eye, axes, center, scale } = this.#screenMapping();
    const offset = vec3.subtract([0, 0, 0], toVec3('A point', point), eye);
    const [x, y, z] = axes.map((axis) => vec3.dot(axis, offset));
    const pixels = this.projection === 'orthographic' ? scale : scale / Math.max(Math.abs(z), 1e-12);
    return copyOut([center[0] + x * pixels, center[1] - y * pixels, -z], 0, 3, out);
  }

  override [RELEASE](): void {
    this.#removeView();
    this.#view.release();
    super[RELEASE]();
  }

  #change(changes: Partial<CameraData>): void {
    Object.assign(this.#data, changes);
    this.#data.changed = true;
  }

  #removeView(): View[] {
    const { views } = worldOf(this);
    return views.splice(views.indexOf(this.#view), 1);
  }

  /** `center` and `size` describe the viewport, in pixels. `scale` is the pixels per meter at a depth of 1 m. */
  #screenMapping(): { eye: Vec3; axes: Vec3[]; center: number[]; size: number[]; scale: number } {
    const {
      viewport: [x, y, across, down] = [0, 0, 1, 1],
      output,
      projection,
      fov,
      height: orthographicHeight,
    } = this.#data;
    const { width, height } = output ?? this[LIFETIME].context.runtime.ports.platform.fitSurface();
    const m = this.getWorldMatrix();
    const halfFov = (fov * Math.PI) / 360;
    return {
      eye: copyOut(m, 12, 3),
      axes: orthonormalBasis(m.slice(8, 11), m.slice(4, 7)),
      center: [(x + across / 2) * width, (y + down / 2) * height],
      size: [across * width, down * height],
      scale:
        (down * height || 1) / (projection === 'orthographic' ? orthographicHeight : (2 * sin(halfFov)) / cos(halfFov)),
    };
  }
}
