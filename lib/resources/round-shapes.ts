import { inRange, integer, positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { cos, sin } from '../core/math/portable.js';
import { length } from '../core/math/vectors.js';
import { checkOptions } from '../core/options.js';
import type { Geometry } from './geometry.js';
import { MAX_SEGMENTS, stitch } from './patches.js';
import type { Patch } from './patches.js';

// All these shapes are centered on the origin. The upright shapes have +Y as their axis, and a texture's middle at +Z.

/** The size and detail of a {@link sphere}. The other round shapes have these options too. */
export interface SphereOptions {
  /** The radius, in meters. Greater than 0. @defaultValue 0.5 */
  radius?: number;
  /** The number of segments around the axis, from 3 to 2,048. @defaultValue 32 */
  segments?: number;
}

const SPHERE_OPTIONS = ['radius', 'segments'] as const;

/** The radius of a {@link circle}, and the number of segments in its outline. */
export type CircleOptions = SphereOptions;

/** The size and detail of a {@link cone}. */
export interface ConeOptions extends SphereOptions {
  /** The length along the Y axis, in meters. Greater than 0. @defaultValue 1 */
  height?: number;
}

const CONE_OPTIONS = [...SPHERE_OPTIONS, 'height'] as const;

/** The size, taper and detail of a {@link cylinder}. */
export interface CylinderOptions extends ConeOptions {
  /** The radius at the top, in meters, for a tapered cylinder. 0 or more. If omitted, it equals `radius`. */
  topRadius?: number;
}

const CYLINDER_OPTIONS = [...CONE_OPTIONS, 'topRadius'] as const;

/** The size and detail of a {@link capsule}. */
export interface CapsuleOptions extends SphereOptions {
  /** The total length including both caps, in meters. At least twice the radius. @defaultValue 2 */
  height?: number;
}

const CAPSULE_OPTIONS = [...SPHERE_OPTIONS, 'height'] as const;

/** The size and detail of a {@link torus}. Its `radius` is the distance from the axis to the center of the tube. */
export interface TorusOptions extends SphereOptions {
  /** The radius of the tube, in meters. Greater than 0, and at most `radius`. If omitted, it is a third of `radius`. */
  tubeRadius?: number;
}

const TORUS_OPTIONS = [...SPHERE_OPTIONS, 'tubeRadius'] as const;

/** A lathe profile. It returns a point's radius and height, those of its normal, and its v if that is not uniform. */
type Profile = (v: number) => [out: number, up: number, normalOut: number, normalUp: number, v?: number];

function checked(shape: string, { radius = 0.5, segments = 32 }: SphereOptions): [radius: number, segments: number] {
  return [positive(`A ${shape}'s radius`, radius), integer(`A ${shape}'s segments`, segments, 3, MAX_SEGMENTS)];
}

/** Returns the surface of revolution about +Y of a profile that runs from top to bottom. */
function lathe(columns: number, rows: number, profile: Profile, pinched?: Patch['pinched']): Patch {
  const at: Patch['at'] = (u, v) => {
    const [out, up, normalOut, normalUp, down = v] = profile(v);
    const x = sin((u - 0.5) * 2 * Math.PI);
    const z = cos((u - 0.5) * 2 * Math.PI);
    return [
      [x * out, up, z * out],
      [x * normalOut, normalUp, z * normalOut],
      [u, down],
    ];
  };
  return { columns, rows, at, pinched };
}

/** Returns a disc with planar texture mapping. `toSpace` maps a point of its plane, seen from the front, into 3D. */
function disc(columns: number, radius: number, normal: number[], toSpace: (x: number, y: number) => number[]): Patch {
  const at: Patch['at'] = (u, v) => {
    const x = v * cos(u * 2 * Math.PI);
    const y = v * sin(u * 2 * Math.PI);
    return [toSpace(x * radius, y * radius), normal, [(1 + x) / 2, (1 - y) / 2]];
  };
  return { columns, rows: 1, at, pinched: [true, false] };
}

function taper(shape: string, { height = 1, ...options }: ConeOptions, topOf: (radius: number) => number): Geometry {
  const [radius, columns] = checked(shape, options);
  const top = inRange(`A ${shape}'s topRadius`, topOf(radius), 0);
  const half = positive(`A ${shape}'s height`, height) / 2;
  const slant = length(height, radius - top, 0);
  const side: Profile = (v) => [top + (radius - top) * v, half - v * height, height / slant, (radius - top) / slant];
  const cap = (sign: number, size: number): Patch =>
    disc(columns, size, [0, sign, 0], (x, y) => [x, sign * half, -sign * y]);
  return stitch([lathe(columns, 1, side, [top === 0, false]), cap(-1, radius), ...(top > 0 ? [cap(1, top)] : [])]);
}

/**
 * Creates a UV sphere that is centered on the origin. It has half as many segments from pole to pole as around its
 * axis.
 *
 * @param options - The radius and the number of segments.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range.
 */
export function sphere(options: SphereOptions = {}): Geometry {
  checkOptions('sphere', options, SPHERE_OPTIONS);
  const [radius, columns] = checked('sphere', options);
  const profile: Profile = (v) => {
    const out = sin(v * Math.PI);
    const up = cos(v * Math.PI);
    return [out * radius, up * radius, out, up];
  };
  return stitch([lathe(columns, Math.ceil(columns / 2), profile, [true, true])]);
}

/**
 * Creates a cylinder along the Y axis that is centered on the origin and closed at both ends.
 *
 * @param options - The size, the taper and the number of segments.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range.
 */
export function cylinder(options: CylinderOptions = {}): Geometry {
  checkOptions('cylinder', options, CYLINDER_OPTIONS);
  return taper('cylinder', options, (radius) => options.topRadius ?? radius);
}

/**
 * Creates a cone that points along +Y and has a closed base. The origin is halfway between the base and the tip.
 *
 * @param options - The size and the number of segments.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range.
 */
export function cone(options: ConeOptions = {}): Geometry {
  checkOptions('cone', options, CONE_OPTIONS);
  return taper('cone', options, () => 0);
}

/**
 * Creates a capsule along the Y axis that is centered on the origin: a cylinder with hemispherical ends.
 *
 * @param options - The size and the number of segments.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or if the height is less than twice the
 *   radius.
 */
export function capsule(options: CapsuleOptions = {}): Geometry {
  checkOptions('capsule', options, CAPSULE_OPTIONS);
  const { height = 2, ...rest } = options;
  const [radius, columns] = checked('capsule', rest);
  const shaft = positive("A capsule's height", height) - 2 * radius;
  if (shaft < 0) throw badArgument("A capsule's height", `at least twice its radius, ${2 * radius}`, height);
  if (shaft === 0) return sphere(rest);
  // Each cap has this many rows, and the shaft is one more row between them.
  const rows = Math.ceil(columns / 4);
  const profile: Profile = (v) => {
    const row = Math.round(v * (2 * rows + 1));
    const lower = row > rows ? 1 : 0;
    const down = ((row - lower) / rows) * (Math.PI / 2);
    const along = (down * radius + lower * shaft) / (Math.PI * radius + shaft);
    return [sin(down) * radius, cos(down) * radius + (0.5 - lower) * shaft, sin(down), cos(down), along];
  };
  return stitch([lathe(columns, 2 * rows + 1, profile, [true, true])]);
}

/**
 * Creates a torus that lies flat in the XZ plane, centered on the origin. It has half as many segments around its tube
 * as around its axis.
 *
 * @param options - The two radii and the number of segments.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or if `tubeRadius` is greater than
 *   `radius`.
 */
export function torus(options: TorusOptions = {}): Geometry {
  checkOptions('torus', options, TORUS_OPTIONS);
  const [radius, columns] = checked('torus', options);
  const tube = positive("A torus's tubeRadius", options.tubeRadius ?? radius / 3);
  if (tube > radius) throw badArgument("A torus's tubeRadius", `at most its radius, ${radius}`, tube);
  const profile: Profile = (v) => {
    const out = -cos(v * 2 * Math.PI);
    const up = sin(v * 2 * Math.PI);
    return [radius + out * tube, up * tube, out, up];
  };
  return stitch([lathe(columns, Math.max(3, Math.ceil(columns / 2)), profile)]);
}

/**
 * Creates a disc that is centered on the origin and faces +Z, with its texture upright.
 *
 * @param options - The radius and the number of segments.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range.
 */
export function circle(options: CircleOptions = {}): Geometry {
  checkOptions('circle', options, SPHERE_OPTIONS);
  const [radius, columns] = checked('circle', options);
  return stitch([disc(columns, radius, [0, 0, 1], (x, y) => [x, y, 0])]);
}
