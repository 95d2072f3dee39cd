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

/** The projection settings of a camera. In {@link Camera.setLens}, an omitted setting keeps its current value. */
export interface LensOptions {
  /** Whether distant objects look smaller (`'perspective'`) or not. @defaultValue `'perspective'` */
  projection?: 'perspective' | 'orthographic';
  /** The vertical field of view of a perspective camera, in degrees, from 0.001 to 179.9. @defaultValue 60 */
  fov?: number;
  /**
   * The height of an orthographic camera's view, in meters. The width follows from the aspect ratio.
   *
   * @defaultValue 10
   */
  height?: number;
  /**
   * The distance to the near clipping plane, in meters. It must be above 0 for a perspective camera.
   *
   * @defaultValue 0.1
   */
  near?: number;
  /**
   * The distance to the far clipping plane, in meters. It must be finite and greater than `near`.
   *
   * @defaultValue 1000
   */
  far?: number;
}

const LENS_OPTIONS = ['projection', 'fov', 'height', 'near', 'far'] as const;

/** The transform, projection, output and layers of a {@link Camera}. */
export interface CameraOptions extends LensOptions, SceneNodeOptions {
  /**
   * The rectangle to render to, as `[x, y, width, height]` in fractions of the canvas or render target, from the top
   * left. If omitted, the camera fills the canvas or target.
   */
  viewport?: ArrayLike<number> | null;
  /** The render target to render to. If omitted, the camera renders to the canvas. */
  target?: RenderTarget | null;
  /** The render layers that the camera sees, each from 0 to 31. If omitted, it sees all 32 layers. */
  layers?: readonly number[];
  /**
   * The clear color. If omitted, the scene's background is used. With a `viewport`, `null` keeps the image that is
   * already there, as for a first-person weapon.
   */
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
    throw badArgument("A camera's near and far", 'finite, with near less than far', [near, far]);
  }
  return { projection, fov, height, near, far };
}

function toViewport(given: ArrayLike<number> | null | undefined): Viewport | undefined {
  if (!given) return undefined;
  const [x, y, width, height] = Array.from(vector('A viewport', given, 4));
  if (x >= 0 && y >= 0 && width > 0 && height > 0 && Math.max(x + width, y + height) <= 1 + 1e-9) {
    return Object.freeze([x, y, width, height] as const);
  }
  throw badArgument('A viewport', '[x, y, width, height] as fractions, within 0 to 1 and not empty', given);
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
 * A perspective or orthographic camera, which looks along its -Z axis.
 *
 * The main camera fills the canvas. It is the scene's first camera with no viewport and no target, until you call
 * `activate` on another camera. A camera with a `viewport` (split screen) or a `target` (render to texture) renders in
 * addition to the main camera, while it is visible.
 *
 * @example
 * ```ts
 * const camera = new Camera(this, { position: [0, 3, 10], fov: 50 }).lookAt([0, 0, 0]);
 * ```
 */
export class Camera extends SceneNode {
  static override readonly [OPTION_NAMES]: readonly string[] = CAMERA_OPTIONS;

  readonly #view: View;
  readonly #data: CameraData;
  #target: RenderTarget | null;

  /**
   * Creates a camera in the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param options - The transform, projection, output and layers.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `no-scene` if the owner is not in a
   *   scene.
   */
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

  /** Whether distant objects look smaller (`'perspective'`) or not (`'orthographic'`). */
  get projection(): 'perspective' | 'orthographic' {
    return this.#data.projection;
  }

  set projection(projection: 'perspective' | 'orthographic') {
    this.setLens({ projection });
  }

  /** The vertical field of view of a perspective camera, in degrees, from 0.001 to 179.9. */
  get fov(): number {
    return this.#data.fov;
  }

  set fov(fov: number) {
    this.setLens({ fov });
  }

  /** The height of an orthographic camera's view, in meters. The width follows from the aspect ratio. */
  get height(): number {
    return this.#data.height;
  }

  set height(height: number) {
    this.setLens({ height });
  }

  /**
   * The distance to the near clipping plane, in meters. It must be less than `far`, and above 0 for a perspective
   * camera.
   */
  get near(): number {
    return this.#data.near;
  }

  set near(near: number) {
    this.setLens({ near });
  }

  /** The distance to the far clipping plane, in meters. It must be finite and greater than `near`. */
  get far(): number {
    return this.#data.far;
  }

  set far(far: number) {
    this.setLens({ far });
  }

  /**
   * The rectangle that the camera renders to, as `[x, y, width, height]` in fractions of the canvas or render target,
   * from the top left. It is `null` if the camera fills the canvas or target.
   */
  get viewport(): Viewport | null {
    return this.#data.viewport ?? null;
  }

  set viewport(viewport: ArrayLike<number> | null) {
    this.#change({ viewport: toViewport(viewport) });
  }

  /** The render target that the camera renders to, or `null` for the canvas. */
  get target(): RenderTarget | null {
    return this.#target;
  }

  set target(target: RenderTarget | null) {
    this.#change({ output: toOutput(target, this) });
    this.#target = target;
  }

  /** The render layers that the camera sees, each from 0 to 31. To change them, assign a whole array. */
  get layers(): readonly number[] {
    return Object.freeze([...Array(LAYER_COUNT).keys()].filter((layer) => (this.#data.mask >> layer) & 1));
  }

  set layers(layers: readonly number[]) {
    this.#change({ mask: toMask(layers) });
  }

  /**
   * The clear color, which reads back as linear RGBA. `undefined` means the scene's background. With a `viewport`,
   * `null` keeps the image that is already there.
   */
  get background(): Readonly<Rgba> | null | undefined {
    return this.#data.background;
  }

  set background(color: Color | null | undefined) {
    this.#data.background = toBackground(color);
  }

  /** Whether the camera renders: it is the main camera, or it is visible and has a viewport or a render target. */
  get active(): boolean {
    return !this[LIFETIME].released && worldOf(this).isViewActive(this.#view);
  }

  /**
   * Changes several projection settings at once. They are validated together, so `near` can move past the old `far`.
   *
   * @param changes - The settings to change.
   * @returns This camera, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a setting is out of range, or if `near` is not less than `far`.
   */
  setLens(changes: LensOptions): this {
    checkOptions('Camera.setLens', changes, LENS_OPTIONS, this);
    this.#change(merge(this.#data, changes));
    return this;
  }

  /**
   * Makes this camera the main camera. When it is destroyed, the previous main camera takes over. A camera with a
   * viewport or a target is never the main camera, and is turned on and off with `visible` instead.
   *
   * @returns This camera, for chaining.
   * @throws {@link ProsceniumError} `destroyed` if the camera has been destroyed.
   */
  activate(): this {
    void this[SLOT]; // Throws if the camera has been destroyed.
    if (!this.viewport && !this.target) worldOf(this).views.unshift(...this.#removeView());
    return this;
  }

  /**
   * Returns the world-space ray through a point on the screen, for raycasting. Screen coordinates are CSS pixels from
   * the canvas's top left, as in `input.pointer`. For a camera with a render target, they are the target's pixels.
   *
   * @param x - The distance from the left edge.
   * @param y - The distance from the top edge.
   * @returns A ray with a unit direction. It starts at the camera's position or, for an orthographic camera, in the
   *   plane through that position.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite.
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

  /**
   * Tests whether a point on the screen is inside the camera's viewport.
   *
   * @param x - The distance from the left edge, in the coordinates of {@link Camera.screenToRay}.
   * @param y - The distance from the top edge.
   * @returns `true` if the point is inside the viewport or on its edge.
   */
  covers(x: number, y: number): boolean {
    const { center, size } = this.#screenMapping();
    return Math.abs(x - center[0]) <= size[0] / 2 && Math.abs(y - center[1]) <= size[1] / 2;
  }

  /**
   * Projects a point from world space to the screen.
   *
   * @param point - The point in world space.
   * @param out - An array to write the result into. If omitted, a new array is created.
   * @returns `[x, y, depth]`. x and y are in the coordinates of {@link Camera.screenToRay}. The depth is the distance
   *   in front of the camera in meters, and is negative for a point behind the camera.
   * @throws {@link ProsceniumError} `bad-argument` if the point is not three finite numbers.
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
