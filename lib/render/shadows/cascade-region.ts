import * as vec3 from 'gl-matrix/vec3';
import type { Vec3 } from '../../core/math/vectors.js';
import type { View } from '../view.js';

/** A border in texels around the visible region, for the filter and the normal offset. */
export const MARGIN = 8;
/** A cascade is drawn with up to this share of its size to spare on each side, so that it can stay as the camera moves. */
const SLACK = 1 / 16;

/** A normal n and a distance d. A point p is n · p + d meters inside the plane. */
type Plane = readonly [x: number, y: number, z: number, d: number];

/** The part of a camera's frustum that one cascade shades, in world space. */
export interface FrustumSlice {
  readonly corners: readonly Vec3[];
  readonly planes: readonly Plane[];
}

/** The texels of a cascade. The third axis points toward the light. */
export interface TexelGrid {
  readonly axes: readonly Vec3[];
  readonly texelsPerMeter: number;
}

/** A range of whole texels along one of a cascade's axes. */
interface Span {
  readonly low: number;
  readonly size: number;
}

/** The part of light space that a cascade is drawn for. */
export interface CascadeRegion {
  readonly grid: TexelGrid;
  readonly spans: readonly Span[];
  /** Two planes that face the light, with the slice in front of them. A caster behind either cannot shade the slice. */
  readonly cullingPlanes: readonly Plane[];
}

/** Returns the part of a view's frustum between two depths. */
export function sliceOf({ camera, eye, axes, halfExtents, frustum }: View, near: number, far: number): FrustumSlice {
  const [right, up, back] = axes;
  const corners: Vec3[] = [];
  for (let corner = 0; corner < 8; corner++) {
    const depth = corner & 4 ? far : near;
    const scale = camera.projection === 'perspective' ? depth : 1;
    const x = (corner & 1 ? scale : -scale) * halfExtents[0];
    const y = (corner & 2 ? scale : -scale) * halfExtents[1];
    corners.push(eye.map((value, k) => value + x * right[k] + y * up[k] - depth * back[k]) as Vec3);
  }
  const sides = frustum.planes;
  const planes = [0, 4, 8, 12].map((at): Plane => [sides[at], sides[at + 1], sides[at + 2], sides[at + 3]]);
  planes.push([back[0], back[1], back[2], far - vec3.dot(back, eye)]);
  planes.push([-back[0], -back[1], -back[2], vec3.dot(back, eye) - near]);
  return { corners, planes };
}

function spansOf({ corners }: FrustumSlice, { axes, texelsPerMeter }: TexelGrid): Span[] {
  return axes.map((axis) => {
    const texels = corners.map((corner) => vec3.dot(corner, axis) * texelsPerMeter);
    const low = Math.floor(Math.min(...texels)) - MARGIN;
    return { low, size: Math.ceil(Math.max(...texels)) + MARGIN - low };
  });
}

/** Returns the two planes of a slice that face the light most directly, moved outward by `distance`. */
function cullingPlanesOf({ planes }: FrustumSlice, toLight: Vec3, distance: number): Plane[] {
  const sorted = [...planes].sort((a, b) => vec3.dot(b, toLight) - vec3.dot(a, toLight));
  // A plane that faces away from the light has casters behind it, so it cannot be used.
  const second = vec3.dot(sorted[1], toLight) >= 0 ? sorted[1] : sorted[0];
  return [sorted[0], second].map(([x, y, z, d]) => [x, y, z, d + distance]);
}

const isSameGrid = (a: TexelGrid, b: TexelGrid): boolean =>
  a.texelsPerMeter === b.texelsPerMeter && vec3.exactEquals(a.axes[2], b.axes[2]);

const contains = (outer: Span, inner: Span): boolean =>
  inner.low >= outer.low && inner.low + inner.size <= outer.low + outer.size;

function covers({ grid, spans, cullingPlanes }: CascadeRegion, { corners }: FrustumSlice, needed: Span[]): boolean {
  const margin = MARGIN / grid.texelsPerMeter;
  const isInside = (plane: Plane): boolean => corners.every((corner) => vec3.dot(plane, corner) + plane[3] >= margin);
  return needed.every((span, axis) => contains(spans[axis], span)) && cullingPlanes.every(isInside);
}

/** Returns `last` if it still covers a slice, and otherwise a new region with some slack around the slice. */
export function regionFor(
  slice: FrustumSlice,
  grid: TexelGrid,
  tileSize: number,
  last: CascadeRegion | undefined,
): CascadeRegion {
  const needed = spansOf(slice, grid);
  const hasNewGrid = last !== undefined && !isSameGrid(last.grid, grid);
  if (last && !hasNewGrid && covers(last, slice, needed)) return last;
  // While the light turns, every frame has a new region, and slack would only add casters.
  const maxSlack = hasNewGrid ? 0 : SLACK * tileSize;
  const spans = needed.map(({ low, size }, axis) => {
    const room = axis < 2 ? (tileSize - size) / 2 : Infinity;
    const slack = Math.floor(Math.min(maxSlack, room));
    return { low: low - slack, size: size + 2 * slack };
  });
  // The extra texel keeps rounding from putting the same slice outside the planes.
  const cullingPlanes = cullingPlanesOf(slice, grid.axes[2], (MARGIN + maxSlack + 1) / grid.texelsPerMeter);
  return { grid, spans, cullingPlanes };
}
