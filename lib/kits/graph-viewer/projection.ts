import type { Camera } from '../../index.js';

/** A camera's `worldToScreen`, as it is now, for thousands of points with no allocation. */
export class Projection {
  /** Of the last point: its place in CSS pixels, its depth, and the pixels to a unit there. */
  x = 0;
  y = 0;
  depth = 0;
  scale = 0;
  /** All that it depends on, to tell when it has changed. */
  readonly key: string;
  /** The middle of the picture. */
  readonly centre: readonly number[];
  readonly #eye: readonly number[];
  /** Right, up and back. */
  readonly #axes: readonly number[];
  readonly #focal: number;
  readonly #isFlat: boolean;
  readonly #near: number;

  constructor(camera: Camera) {
    const eye = (this.#eye = camera.getWorldPosition());
    const [right, up, back] = (['x', 'y', 'z'] as const).map((axis) => camera.getWorldAxis(axis));
    const ahead = eye.map((part, axis) => part - back[axis]);
    this.centre = camera.worldToScreen(ahead);
    this.#focal = camera.worldToScreen(ahead.map((part, axis) => part + right[axis]))[0] - this.centre[0];
    this.#axes = [...right, ...up, ...back];
    this.#isFlat = camera.projection === 'orthographic';
    this.#near = camera.near;
    this.key = [eye, this.#axes, this.centre, this.#focal, this.#isFlat].join();
  }

  /** Takes the point whose x is at `at`, and returns whether it is in front of the camera. */
  project(places: ArrayLike<number>, at: number): boolean {
    const eye = this.#eye;
    const axes = this.#axes;
    const x = places[at] - eye[0];
    const y = places[at + 1] - eye[1];
    const z = places[at + 2] - eye[2];
    this.depth = -(x * axes[6] + y * axes[7] + z * axes[8]);
    this.scale = this.#isFlat ? this.#focal : this.#focal / this.depth;
    this.x = this.centre[0] + this.scale * (x * axes[0] + y * axes[1] + z * axes[2]);
    this.y = this.centre[1] - this.scale * (x * axes[3] + y * axes[4] + z * axes[5]);
    return this.depth > this.#near;
  }
}
