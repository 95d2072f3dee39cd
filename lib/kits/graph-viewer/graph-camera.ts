import { positive } from '../../core/checks.js';
import { Camera, cos, sin } from '../../index.js';
import type { Bounds, Owner, Vec3, Vec3Like } from '../../index.js';

const FOV = 40;
/** The tangent of half of that. */
const SPREAD = 0.36397023426620234;
const MAX_PITCH = 1.55;

/** Looks straight down on a flat graph, with no perspective, or circles one that has depth. It moves at once, with no easing. */
export class GraphCamera extends Camera {
  #focus: Vec3 = [0, 0, 0];
  #distance = 100;
  #yaw = 0;
  #pitch = 0;
  #isFlat = true;
  /** The radius of all that there is to see. */
  #reach = 100;

  /** @internal */
  constructor(owner: Owner) {
    super(owner, { fov: FOV });
  }

  /** What is in the middle of its picture. */
  get focus(): Vec3 {
    return [...this.#focus];
  }

  /** How many CSS pixels a unit is there. */
  get zoom(): number {
    return this.#size[1] / (2 * SPREAD * this.#distance);
  }

  /** Shows all of a box. */
  frame({ min, max }: Bounds, margin = 0.12): this {
    const [x, y, z] = max.map((end, axis) => (end - min[axis]) / 2);
    const radius = Math.sqrt(x * x + y * y + z * z);
    const [width, height] = this.#size;
    const half = this.#isFlat ? Math.max(y, (x * height) / width) : 0.8 * radius * Math.max(1, height / width);
    this.#reach = Math.max(this.#reach, radius);
    this.#focus = min.map((start, axis) => (start + max[axis]) / 2) as Vec3;
    this.#distance = ((1 + margin) * half) / SPREAD || this.#distance;
    return this.#pose();
  }

  centerOn(point: Vec3Like): this {
    this.#focus = [point[0], point[1], point[2]];
    return this.#pose();
  }

  /** Moves the picture by some CSS pixels, right and down. */
  slide(dx: number, dy: number): this {
    const right = this.getWorldAxis('x');
    const up = this.getWorldAxis('y');
    const { zoom } = this;
    return this.centerOn(this.#focus.map((part, axis) => part + (up[axis] * dy - right[axis] * dx) / zoom));
  }

  /** Makes everything larger by a factor, about a point of the canvas that stays where it is. By default, the middle. */
  magnify(factor: number, x?: number, y?: number): this {
    positive('A factor to magnify by', factor);
    const middle = this.worldToScreen(this.#focus);
    const old = this.#distance;
    const dx = (x ?? middle[0]) - middle[0];
    const dy = (y ?? middle[1]) - middle[1];
    this.slide(-dx, -dy);
    this.#distance = Math.min(Math.max(old / factor, this.#reach * 1e-4), Math.max(old, this.#reach * 100));
    return this.slide(dx, dy);
  }

  /** Circles its focus by some radians. On a flat graph it does nothing. */
  orbit(yaw: number, pitch: number): this {
    if (!this.#isFlat) {
      this.#yaw = this.#yaw + yaw;
      this.#pitch = Math.min(Math.max(this.#pitch + pitch, -MAX_PITCH), MAX_PITCH);
    }
    return this.#pose();
  }

  /** @internal */
  suit(dimensions: 2 | 3, { min, max }: Bounds): this {
    if (this.#isFlat !== (dimensions === 2)) {
      this.#isFlat = dimensions === 2;
      this.#yaw = 0;
      this.#pitch = 0;
    }
    this.#reach = Math.max(...max.map((end, axis) => end - min[axis])) || 1;
    return this.#pose();
  }

  /** Of its picture, in CSS pixels. */
  get #size(): number[] {
    const { width, height } = this.scene.engine.ports.platform.fitSurface();
    const [, , across, down] = Array.from(this.viewport ?? [0, 0, 1, 1]);
    return [across * width || 1, down * height || 1];
  }

  #pose(): this {
    const distance = this.#distance;
    const yaw = this.#yaw;
    const pitch = this.#pitch;
    const back = [sin(yaw) * cos(pitch), -sin(pitch), cos(yaw) * cos(pitch)];
    const far = 2 * distance + 8 * this.#reach;
    if (this.#isFlat) this.#focus[2] = 0;
    this.setLens(
      this.#isFlat
        ? { projection: 'orthographic', height: 2 * SPREAD * distance, near: -far, far }
        : { projection: 'perspective', near: distance / 50, far },
    );
    // Labels are placed by its pose, so it must not be drawn between two.
    return this.setEuler(pitch, yaw, 0).teleport(this.#focus.map((part, axis) => part + back[axis] * distance));
  }
}
