import * as vec3 from 'gl-matrix/vec3';
import { positive } from '../../core/checks.js';
import { Camera, cos, sin } from '../../index.js';
import type { Bounds, Owner, Vec3, Vec3Like } from '../../index.js';

const FOV = 40;
/** The tangent of half the field of view. */
const TAN_HALF_FOV = 0.36397023426620234;
const MAX_PITCH = 1.55;

/**
 * The camera that a {@link GraphView} creates for itself. It faces a 2D graph with an orthographic projection, and
 * orbits a 3D graph with a perspective projection. It moves without easing.
 *
 * @example
 * ```ts
 * if (view.camera instanceof GraphCamera) view.camera.centerOn(view.positionOf('Ada')).magnify(2);
 * ```
 */
export class GraphCamera extends Camera {
  #focus: Vec3 = [0, 0, 0];
  #distance = 100;
  #yaw = 0;
  #pitch = 0;
  #isFlat = true;
  /** The extent of the graph, which sets the zoom limits and the far plane. */
  #extent = 100;

  /** @internal */
  constructor(owner: Owner) {
    super(owner, { fov: FOV });
  }

  /** A copy of the point at the center of the viewport, in world space. */
  get focus(): Vec3 {
    return [...this.#focus];
  }

  /** The scale at the focus, in CSS pixels per world unit. */
  get zoom(): number {
    return this.#size[1] / (2 * TAN_HALF_FOV * this.#distance);
  }

  /**
   * Centers a bounding box in the viewport, and zooms to fit it.
   *
   * @param bounds - The box, in world space.
   * @param margin - The extra space around the box, as a fraction of its size. The default is 0.12.
   * @returns This camera.
   */
  frame({ min, max }: Bounds, margin = 0.12): this {
    const [x, y, z] = max.map((end, axis) => (end - min[axis]) / 2);
    const radius = Math.sqrt(x * x + y * y + z * z);
    const [width, height] = this.#size;
    const half = this.#isFlat ? Math.max(y, (x * height) / width) : 0.8 * radius * Math.max(1, height / width);
    this.#extent = Math.max(this.#extent, radius);
    this.#focus = min.map((start, axis) => (start + max[axis]) / 2) as Vec3;
    this.#distance = ((1 + margin) * half) / TAN_HALF_FOV || this.#distance;
    return this.#updatePose();
  }

  /**
   * Moves the focus to a point, and keeps the zoom and the direction of view.
   *
   * @param point - The new focus, in world space.
   * @returns This camera.
   */
  centerOn(point: Vec3Like): this {
    this.#focus = [point[0], point[1], point[2]];
    return this.#updatePose();
  }

  /**
   * Pans the camera, so that the graph moves across the screen.
   *
   * @param dx - How far the graph moves to the right, in CSS pixels.
   * @param dy - How far the graph moves down, in CSS pixels.
   * @returns This camera.
   */
  slide(dx: number, dy: number): this {
    const right = this.getWorldAxis('x');
    const up = this.getWorldAxis('y');
    const { zoom } = this;
    return this.centerOn(this.#focus.map((part, axis) => part + (up[axis] * dy - right[axis] * dx) / zoom));
  }

  /**
   * Zooms about a point of the canvas, which stays in place. The zoom is limited according to the size of the graph.
   *
   * @param factor - The factor by which the zoom is multiplied. A factor above 1 zooms in.
   * @param x - The point's distance from the left of the canvas, in CSS pixels. The default is the viewport's center.
   * @param y - The point's distance from the top of the canvas, in CSS pixels. The default is the viewport's center.
   * @returns This camera.
   * @throws {@link ProsceniumError} `bad-argument` unless `factor` is greater than 0.
   */
  magnify(factor: number, x?: number, y?: number): this {
    positive('The zoom factor', factor);
    const middle = this.worldToScreen(this.#focus);
    const old = this.#distance;
    const dx = (x ?? middle[0]) - middle[0];
    const dy = (y ?? middle[1]) - middle[1];
    this.slide(-dx, -dy);
    this.#distance = Math.min(Math.max(old / factor, this.#extent * 1e-4), Math.max(old, this.#extent * 100));
    return this.slide(dx, dy);
  }

  /**
   * Rotates the camera around the focus. It does nothing for a 2D graph.
   *
   * @param yaw - The angle to add around the vertical axis, in radians.
   * @param pitch - The angle to add to the pitch, in radians. The pitch stops just short of straight up or down.
   * @returns This camera.
   */
  orbit(yaw: number, pitch: number): this {
    if (!this.#isFlat) {
      this.#yaw = this.#yaw + yaw;
      this.#pitch = Math.min(Math.max(this.#pitch + pitch, -MAX_PITCH), MAX_PITCH);
    }
    return this.#updatePose();
  }

  /** @internal */
  adaptToGraph(dimensions: 2 | 3, { min, max }: Bounds): this {
    if (this.#isFlat !== (dimensions === 2)) {
      this.#isFlat = dimensions === 2;
      this.#yaw = 0;
      this.#pitch = 0;
    }
    this.#extent = Math.max(...vec3.subtract([0, 0, 0], max, min)) || 1;
    return this.#updatePose();
  }

  /** The size of the viewport, in CSS pixels. */
  get #size(): number[] {
    const { width, height } = this.scene.engine.ports.platform.fitSurface();
    const [, , across, down] = Array.from(this.viewport ?? [0, 0, 1, 1]);
    return [across * width || 1, down * height || 1];
  }

  #updatePose(): this {
    const distance = this.#distance;
    const yaw = this.#yaw;
    const pitch = this.#pitch;
    const back = [sin(yaw) * cos(pitch), -sin(pitch), cos(yaw) * cos(pitch)];
    const far = 2 * distance + 8 * this.#extent;
    if (this.#isFlat) this.#focus[2] = 0;
    this.setLens(
      this.#isFlat
        ? { projection: 'orthographic', height: 2 * TAN_HALF_FOV * distance, near: -far, far }
        : { projection: 'perspective', near: distance / 50, far },
    );
    // Labels are positioned from the camera's pose, so the pose must not be interpolated.
    return this.setEuler(pitch, yaw, 0).teleport(vec3.scaleAndAdd([0, 0, 0], this.#focus, back, distance));
  }
}
