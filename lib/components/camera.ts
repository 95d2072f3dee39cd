import { inRange, oneOf, positive } from '../base/checks.js';
import { badArgument } from '../base/errors.js';
import { RELEASE } from '../base/lifetime.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Lens } from '../render/view.js';
import { SceneNode, SLOT } from './scene-node.js';
import type { SceneNodeOptions } from './scene-node.js';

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

export type CameraOptions = LensOptions & SceneNodeOptions;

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

/**
 * A point of view. It looks along its -Z. A scene is drawn from its first camera, until another is activated.
 *
 * @example readonly camera = new Camera(this, { position: [0, 3, 10] }).lookAt([0, 0, 0]);
 */
export class Camera extends SceneNode {
  readonly #lenses: Lens[];
  readonly #lens: Lens;

  constructor(owner: Owner, options: CameraOptions = {}) {
    const settings = merge(DEFAULTS, options);
    super(owner, options);
    this.#lens = { ...settings, slot: this[SLOT] };
    this.#lenses = stageOf(owner, 'Camera').world.lenses;
    this.#lenses.push(this.#lens);
  }

  get projection(): 'perspective' | 'orthographic' {
    return this.#lens.projection;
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

  get active(): boolean {
    return this.#lenses[0] === this.#lens;
  }

  /** Changes several settings together, as `near` and `far` often must. */
  setLens(changes: LensOptions): this {
    Object.assign(this.#lens, merge(this.#lens, changes));
    return this;
  }

  /** Draws the scene from here. When this camera goes, the one before it takes over. */
  activate(): this {
    void this[SLOT]; // which throws if the camera has gone
    this.#lenses.unshift(...this.#withdraw());
    return this;
  }

  override [RELEASE](): void {
    this.#withdraw();
    super[RELEASE]();
  }

  #withdraw(): Lens[] {
    return this.#lenses.splice(this.#lenses.indexOf(this.#lens), 1);
  }
}
