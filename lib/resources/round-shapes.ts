import { inRange, integer, positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { cos, sin } from '../core/math/portable.js';
import { length } from '../core/math/vectors.js';
import type { Geometry } from './geometry.js';
import { MAX_SEGMENTS, stitch } from './patches.js';
import type { Patch } from './patches.js';

// All of these are centred on the origin. Those that stand have +Y as their axis, and the middle of a texture at +Z.

/** What `sphere` takes. */
export interface SphereOptions {
  /** Default 0.5. */
  radius?: number;
  /** Around its axis. Default 32, at most 2,048. */
  segments?: number;
}

/** What `circle` takes. */
export type CircleOptions = SphereOptions;

/** What `cone` takes. */
export interface ConeOptions extends SphereOptions {
  /** From end to end. Default 1. */
  height?: number;
}

/** What `cylinder` takes. */
export interface CylinderOptions extends ConeOptions {
  /** For one that tapers. Default: `radius`. */
  topRadius?: number;
}

/** What `capsule` takes. */
export interface CapsuleOptions extends SphereOptions {
  /** From end to end, with both caps. Default 2, and at least twice the radius. */
  height?: number;
}

/** What `torus` takes. */
export interface TorusOptions extends SphereOptions {
  /** The radius of the tube, whose middle is `radius` from the axis. Default: a third of that. */
  tubeRadius?: number;
}

/** A point of an outline: how far out and up it is, the same of its normal, and its v if that is not even. */
type Outline = (v: number) => [out: number, up: number, normalOut: number, normalUp: number, v?: number];

function checked(shape: string, { radius = 0.5, segments = 32 }: SphereOptions): [radius: number, segments: number] {
  return [positive(`A ${shape}'s radius`, radius), integer(`A ${shape}'s segments`, segments, 3, MAX_SEGMENTS)];
}

/** An outline, from the top down, turned about +Y. */
function lathe(columns: number, rows: number, outline: Outline, pinched?: Patch['pinched']): Patch {
  const at: Patch['at'] = (u, v) => {
    const [out, up, normalOut, normalUp, down = v] = outline(v);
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

/** A disc whose texture lies flat. `place` takes a point of its plane, seen from the front, into space. */
function disc(columns: number, radius: number, normal: number[], place: (x: number, y: number) => number[]): Patch {
  const at: Patch['at'] = (u, v) => {
    const x = v * cos(u * 2 * Math.PI);
    const y = v * sin(u * 2 * Math.PI);
    return [place(x * radius, y * radius), normal, [(1 + x) / 2, (1 - y) / 2]];
  };
  return { columns, rows: 1, at, pinched: [true, false] };
}

function taper(shape: string, { height = 1, ...options }: ConeOptions, topOf: (radius: number) => number): Geometry {
  const [radius, columns] = checked(shape, options);
  const top = inRange(`A ${shape}'s topRadius`, topOf(radius), 0);
  const half = positive(`A ${shape}'s height`, height) / 2;
  const slant = length(height, radius - top, 0);
  const side: Outline = (v) => [top + (radius - top) * v, half - v * height, height / slant, (radius - top) / slant];
  const cap = (sign: number, size: number): Patch =>
    disc(columns, size, [0, sign, 0], (x, y) => [x, sign * half, -sign * y]);
  return stitch([lathe(columns, 1, side, [top === 0, false]), cap(-1, radius), ...(top > 0 ? [cap(1, top)] : [])]);
}

/** It has half as many segments from pole to pole as around. */
export function sphere(options: SphereOptions = {}): Geometry {
  const [radius, columns] = checked('sphere', options);
  const outline: Outline = (v) => {
    const out = sin(v * Math.PI);
    const up = cos(v * Math.PI);
    return [out * radius, up * radius, out, up];
  };
  return stitch([lathe(columns, Math.ceil(columns / 2), outline, [true, true])]);
}

/** Closed at both ends. */
export function cylinder(options: CylinderOptions = {}): Geometry {
  return taper('cylinder', options, (radius) => options.topRadius ?? radius);
}

/** It points up, and its base is closed. */
export function cone(options: ConeOptions = {}): Geometry {
  return taper('cone', options, () => 0);
}

/** A cylinder with round ends, upright along Y. */
export function capsule({ height = 2, ...options }: CapsuleOptions = {}): Geometry {
  const [radius, columns] = checked('capsule', options);
  const shaft = positive("A capsule's height", height) - 2 * radius;
  if (shaft < 0) throw badArgument("A capsule's height", `at least twice its radius, ${2 * radius}`, height);
  if (shaft === 0) return sphere(options);
  // Each cap has this many rows, and the shaft one between them.
  const rows = Math.ceil(columns / 4);
  const outline: Outline = (v) => {
    const row = Math.round(v * (2 * rows + 1));
    const lower = row > rows ? 1 : 0;
    const down = ((row - lower) / rows) * (Math.PI / 2);
    const along = (down * radius + lower * shaft) / (Math.PI * radius + shaft);
    return [sin(down) * radius, cos(down) * radius + (0.5 - lower) * shaft, sin(down), cos(down), along];
  };
  return stitch([lathe(columns, 2 * rows + 1, outline, [true, true])]);
}

/** A ring that lies flat. Its tube has half as many segments as it has. */
export function torus(options: TorusOptions = {}): Geometry {
  const [radius, columns] = checked('torus', options);
  const tube = positive("A torus's tubeRadius", options.tubeRadius ?? radius / 3);
  if (tube > radius) throw badArgument("A torus's tubeRadius", `at most its radius, ${radius}`, tube);
  const outline: Outline = (v) => {
    const out = -cos(v * 2 * Math.PI);
    const up = sin(v * 2 * Math.PI);
    return [radius + out * tube, up * tube, out, up];
  };
  return stitch([lathe(columns, Math.max(3, Math.ceil(columns / 2)), outline)]);
}

/** A disc that faces +Z, as a quad does, with a texture the right way up. */
export function circle(options: CircleOptions = {}): Geometry {
  const [radius, columns] = checked('circle', options);
  return stitch([disc(columns, radius, [0, 0, 1], (x, y) => [x, y, 0])]);
}
