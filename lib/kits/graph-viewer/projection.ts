import * as vec3 from 'gl-matrix/vec3';
import type { Camera } from '../../index.js';

/** A snapshot of a camera's `worldToScreen` that projects thousands of points without allocating. */
export class Projection {
  /** The last projected point: its position in CSS pixels, its depth, and the pixels per unit at that depth. */
  x = 0;
  y = 0;
  depth = 0;
  scale = 0;
  /** A string of the projection's inputs, for detecting changes. */
  readonly key: string;
  /** The center of the viewport. */
  readonly center: readonly number[];
  readonly #eye: readonly number[];
  /** Right, up and back. */
  readonly #axes: readonly number[];
  readonly #focal: number;
  readonly #isOrthographic: boolean;
  readonly #near: number;

  constructor(camera: Camera) {
    const eye = camera.getWorldPosition();
    this.#eye = eye;
    const [right, up, back] = (['x', 'y', 'z'] as const).map((axis) => camera.getWorldAxis(axis));
    const ahead = vec3.subtract([0, 0, 0], eye, back);
    this.center = camera.worldToScreen(ahead);
    this.#focal = camera.worldToScreen(vec3.add([0, 0, 0], ahead, right))[0] - this.center[0];
    this.#axes = [...right, ...up, ...back];
    this.#isOrthographic = camera.projection === 'orthographic';
    this.#near = camera.near;
    this.key = [eye, this.#axes, this.center, this.#focal, this.#isOrthographic].join();
  }

  /** Projects the point that starts at `offset`, and returns whether it is in front of the camera. */
  project(positions: ArrayLike<number>, offset: number): boolean {
    const eye = this.#eye;
    const axes = this.#axes;
    const x = positions[offset] - eye[0];
    const y = positions[offset + 1] - eye[1];
    const z = positions[offset + 2] - eye[2];
    this.depth = -(x * axes[6] + y * axes[7] + z * axes[8]);
    this.scale = this.#isOrthographic ? this.#focal : this.#focal / this.depth;
    this.x = this.center[0] + this.scale * (x * axes[0] + y * axes[1] + z * axes[2]);
    this.y = this.center[1] - this.scale * (x * axes[3] + y * axes[4] + z * axes[5]);
    return this.depth > this.#near;
  }
}
