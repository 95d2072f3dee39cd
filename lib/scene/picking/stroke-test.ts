import * as vec3 from 'gl-matrix/vec3';
import { transformPoint } from '../../core/math/pose.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { LineHit, PointHit } from './hits.js';
import type { HitSource, RayQuery } from './ray-query.js';

/** Half the width of a line or a point of a geometry, which is drawn one pixel wide. */
export const HAIRLINE_RADIUS = 0.5;

/** The squared length below which a segment is seen end on, and its direction is only rounding error. */
const END_ON = 1e-24;

/**
 * Tests the line segments or points of one node against a query. They are measured as they are drawn, in a plane that
 * faces the viewer. A point is a segment with both ends in one place.
 */
export class StrokeTest {
  /** The radius of the next stroke to test: in meters of world space, and in CSS pixels. */
  meters = 0;
  pixels = HAIRLINE_RADIUS;
  isSquare = false;

  readonly #query: RayQuery;
  readonly #type: 'line' | 'point';
  readonly #source: HitSource;
  readonly #matrix: Float64Array;
  /** Three rows of four. They take a local point to its offsets to the right of and above the ray, and its distance. */
  readonly #rows: number[];

  constructor(query: RayQuery, type: 'line' | 'point', source: HitSource, matrix: Float64Array) {
    this.#query = query;
    this.#type = type;
    this.#source = source;
    this.#matrix = matrix;
    const { origin, direction, axes } = query.ray;
    const [right, up, back] = axes;
    const along = back.map((value) => value / vec3.dot(back, direction));
    const across = (axis: Vec3): Vec3 => vec3.scaleAndAdd([0, 0, 0], axis, along, -vec3.dot(axis, direction));
    this.#rows = [];
    for (const [x, y, z] of [across(right), across(up), along]) {
      for (let at = 0; at < 12; at += 4) this.#rows.push(x * matrix[at] + y * matrix[at + 1] + z * matrix[at + 2]);
      this.#rows.push(x * (matrix[12] - origin[0]) + y * (matrix[13] - origin[1]) + z * (matrix[14] - origin[2]));
    }
  }

  /** Tests the segment whose ends start at `a` and `b` in `data`, and records the hit if it is the nearest so far. */
  test(data: Float32Array, a: number, b: number, index: number): void {
    const { near, far, pixelSize, pixelSpread, meterThreshold, pixelThreshold } = this.#query.ray;
    const x = this.#project(0, data, a);
    const y = this.#project(4, data, a);
    const depth = this.#project(8, data, a);
    const deltaX = this.#project(0, data, b) - x;
    const deltaY = this.#project(4, data, b) - y;
    const deltaDepth = this.#project(8, data, b) - depth;
    if (Math.max(depth, depth + deltaDepth) < near || Math.min(depth, depth + deltaDepth) > far) return;

    // The segment is clipped to the ray's range, and `first` is the fraction of its nearer end.
    const first = deltaDepth === 0 ? 0 : Math.min(Math.max((near - depth) / deltaDepth, 0), 1);
    const last = deltaDepth === 0 ? 1 : Math.min(Math.max((far - depth) / deltaDepth, 0), 1);
    // Under perspective, the closest point is found on the screen, and then interpolated with perspective correction.
    const firstW = pixelSpread > 0 ? depth + first * deltaDepth : 1;
    const lastW = pixelSpread > 0 ? depth + last * deltaDepth : 1;
    const startX = (x + first * deltaX) / firstW;
    const startY = (y + first * deltaY) / firstW;
    const spanX = (x + last * deltaX) / lastW - startX;
    const spanY = (y + last * deltaY) / lastW - startY;
    const squaredSpan = spanX * spanX + spanY * spanY;
    const closest =
      squaredSpan > END_ON ? Math.min(Math.max(-(startX * spanX + startY * spanY) / squaredSpan, 0), 1) : 0;
    const fraction = first + ((last - first) * closest * firstW) / (closest * firstW + (1 - closest) * lastW);

    const distance = Math.min(Math.max(depth + fraction * deltaDepth, near), far);
    const missX = Math.abs(x + fraction * deltaX);
    const missY = Math.abs(y + fraction * deltaY);
    const miss = this.isSquare ? Math.max(missX, missY) : Math.sqrt(missX * missX + missY * missY);
    const radius = this.meters + meterThreshold + (this.pixels + pixelThreshold) * (pixelSize + pixelSpread * distance);
    if (miss > radius || !this.#query.claim(distance, this.#source, index)) return;

    const local = [0, 1, 2].map((axis) => data[a + axis] + fraction * (data[b + axis] - data[a + axis]));
    const { node, instance, part } = this.#source;
    const hit = { type: this.#type, node, index, instance, part, distance, point: transformPoint(this.#matrix, local) };
    this.#query.hit = (this.#type === 'line' ? { ...hit, fraction } : hit) as LineHit | PointHit;
  }

  #project(row: number, data: Float32Array, at: number): number {
    const rows = this.#rows;
    return rows[row] * data[at] + rows[row + 1] * data[at + 1] + rows[row + 2] * data[at + 2] + rows[row + 3];
  }
}
