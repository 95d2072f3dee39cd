import { integer, oneOf, vector } from '../../../core/checks.js';
import { badArgument, ProsceniumError } from '../../../core/errors.js';
import { toQuat, toScale } from '../../../core/math/vectors.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import { checkOptions } from '../../../core/options.js';
import { Geometry } from '../../../resources/geometry.js';
import type { Shape as GeometryArrays } from '../../../resources/geometry.js';
import { compose, frameAt, newFrame } from '../frame.js';
import type { Frame } from '../frame.js';
import { checkVector, checkLength } from '../limits.js';
import { Collider } from './collider.js';
import type { Solid } from './collider.js';
import { Box, Cylinder, Plane, Capsule } from './convex.js';
import { Hull, convexHullOf } from './hull.js';
import { SHAPE_OPTIONS } from './shape.js';
import type { Shape } from './shape.js';
import { Heightfield, TriangleMesh } from './concave-shape.js';

const TYPES = /* @__PURE__ */ Object.keys(SHAPE_OPTIONS);
const MAX_PARTS = 1024;
const MAX_HEIGHTS = 8193 * 8193;
const IDENTITY_ROTATION = [0, 0, 0, 1];
/** The rotation from the y axis to each axis. */
const AXES = { x: [0, 0, -Math.SQRT1_2, Math.SQRT1_2], y: IDENTITY_ROTATION, z: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] };

type Of<Type extends Shape['type']> = Shape & { type: Type };
type Lists = ArrayLike<number> | readonly ArrayLike<number>[];

/** Lets bodies with the same geometry share its convex hull or its tree. */
const solidCache = /* @__PURE__ */ new WeakMap<GeometryArrays, Map<string, Solid>>();

function flatten(what: string, values: Lists): Float64Array {
  if (!(values?.length > 0)) throw badArgument(what, 'a list of numbers, or of lists of numbers', values);
  const flat =
    typeof values[0] === 'number'
      ? (values as ArrayLike<number>)
      : Array.from(values as ArrayLike<number>[]).flatMap((row) => Array.from(row ?? [NaN]));
  for (let i = 0; i < flat.length; i++) {
    if (!(Math.abs(flat[i]) <= 1e9) || typeof flat[i] !== 'number')
      throw badArgument(`Number ${i} of ${what.toLowerCase()}`, 'within ±1e9', flat[i]);
  }
  return Float64Array.from(flat);
}

function pointsOf(flat: ArrayLike<number>): Vec3[] {
  if (flat.length % 3 !== 0) throw badArgument("The length of a hull's points", 'a multiple of 3', flat.length);
  return Array.from({ length: flat.length / 3 }, (_, i) => [flat[3 * i], flat[3 * i + 1], flat[3 * i + 2]]);
}

function fromGeometry(shape: Of<'hull' | 'mesh'>): Solid {
  if ('points' in shape && shape.type === 'hull')
    return convexHullOf(pointsOf(flatten("A hull's points", shape.points)));
  const { type, geometry, scale = 1 } = shape as Extract<Shape, { geometry: Geometry }>;
  if (!(geometry instanceof Geometry) || (type === 'mesh' && geometry.topology !== 'triangles')) {
    throw badArgument(
      `A ${type}'s geometry`,
      `a Geometry${type === 'mesh' ? ' of triangles' : ' (or pass `points` instead)'}`,
      geometry,
    );
  }
  const factors = toScale(scale);
  factors.forEach((factor) => checkLength(`The absolute value of a ${type}'s scale`, Math.abs(factor)));
  const solids = solidCache.get(geometry.shape) ?? new Map<string, Solid>();
  const key = `${type} ${factors.join()}`;
  if (!solids.has(key)) {
    const { positions, indices } = geometry;
    const scaled = factors.every((factor) => factor === 1)
      ? positions
      : Float64Array.from(positions, (value, i) => value * factors[i % 3]);
    const used = (): Vec3[] =>
      Array.from(new Set(indices), (i) => [scaled[3 * i], scaled[3 * i + 1], scaled[3 * i + 2]]);
    solidCache.set(
      geometry.shape,
      solids.set(key, type === 'mesh' ? new TriangleMesh(scaled, indices) : convexHullOf(used())),
    );
  }
  return solids.get(key) as Solid;
}

function heightfieldOf({ heights, columns, width, depth }: Extract<Shape, { type: 'heightfield' }>): Heightfield {
  const rows = typeof heights?.[0] === 'object' ? (heights as readonly ArrayLike<number>[]) : undefined;
  integer(
    "The number of a heightfield's heights",
    rows ? rows.length * rows[0]?.length : heights?.length,
    4,
    MAX_HEIGHTS,
  );
  const flat = flatten("A heightfield's heights", heights);
  const across = columns ?? rows?.[0].length ?? Math.sqrt(flat.length);
  const down = flat.length / across;
  if (
    ![across, down].every((count) => Number.isInteger(count) && count >= 2) ||
    rows?.some((row) => row.length !== across)
  ) {
    throw badArgument(
      "A heightfield's heights",
      'a grid of at least 2×2, with rows of equal length (a flat array that is not square needs `columns`)',
      heights,
    );
  }
  const x = checkLength("A heightfield's width", width ?? across - 1);
  const z = checkLength("A heightfield's depth", depth ?? down - 1);
  return new Heightfield(Float32Array.from(flat), across, x, z);
}

function solidOf(shape: Shape): Solid {
  if (shape.type === 'plane') return new Plane();
  if (shape.type === 'heightfield') return heightfieldOf(shape);
  if (shape.type === 'hull' || shape.type === 'mesh') return fromGeometry(shape);
  if (shape.type === 'box') {
    const size = vector("A box's size", shape.size ?? [1, 1, 1]);
    return new Box(Array.from(size, (side) => checkLength("Each side of a box's size", side)));
  }
  const {
    type,
    radius: given = 0.5,
    height = type === 'capsule' ? 2 : 1,
  } = shape as Of<'capsule' | 'cylinder' | 'sphere'> & { height?: number };
  const radius = checkLength(`A ${type}'s radius`, given);
  if (type === 'sphere') return new Capsule(radius);
  checkLength(`A ${type}'s height`, height);
  if (type === 'cylinder') return new Cylinder(radius, height);
  if (height < 2 * radius) throw badArgument("A capsule's height", `at least twice its radius, ${2 * radius}`, height);
  return new Capsule(radius, height / 2 - radius);
}

function within(outer: Frame, position: ArrayLike<number>, rotation: ArrayLike<number>): Frame {
  const frame = newFrame();
  compose(outer, frameAt(position, rotation), frame);
  return frame;
}

/** Validates a shape, and creates a collider for each of its parts, relative to the body's origin. */
export function buildColliders(root: Shape): Collider[] {
  const colliders: Collider[] = [];
  const pending: [Shape, Frame][] = [[root, newFrame()]];
  for (const [shape, outer] of pending) {
    oneOf("A shape's type", shape?.type, TYPES);
    checkOptions(`A ${shape.type} shape`, shape, SHAPE_OPTIONS[shape.type]);
    const frame = within(
      outer,
      checkVector("A shape's offset", shape.offset ?? [0, 0, 0]),
      toQuat("A shape's rotation", shape.rotation ?? IDENTITY_ROTATION),
    );
    if (shape.type === 'compound') {
      const { children } = shape;
      if (!Array.isArray(children) || children.length === 0)
        throw badArgument("A compound's children", 'one or more shapes', children);
      if (pending.length + children.length > 2 * MAX_PARTS + 1 || children.length > MAX_PARTS) {
        throw new ProsceniumError(
          'limit',
          `A compound shape has over ${MAX_PARTS} parts. Use several bodies, or a mesh.`,
        );
      }
      for (const child of children as Shape[]) pending.push([child, frame]);
      continue;
    }
    const solid = solidOf(shape);
    const axis = oneOf(`A ${shape.type}'s axis`, ('axis' in shape && shape.axis) || 'y', ['x', 'y', 'z'] as const);
    const centered = within(frame, solid instanceof Hull ? solid.center : [0, 0, 0], AXES[axis]);
    colliders.push(new Collider(solid, centered, shape.type === 'box' && shape.aligned === true));
  }
  return colliders;
}
