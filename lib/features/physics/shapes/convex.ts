import * as Cannon from 'cannon-es';

/** Of a solid of density 1, about its centre: the six distinct numbers of its tensor are xx, yy, zz, xy, xz and yz. */
export interface MassProperties {
  readonly volume: number;
  readonly inertia: readonly number[];
}

/** The most corners that a face gives for clipping. */
export const MAX_CORNERS = 16;

/**
 * A convex shape about its centre of mass: a core, and `radius` more on every side. Collision needs only to know how far
 * the core reaches in a direction, and which of its faces looks that way, so one routine serves for every pair.
 */
export abstract class Convex extends Cannon.Shape {
  radius = 0;
  /** Of the box around its core. */
  readonly half = new Float64Array(3);
  /** The radius of a ball that fits inside it. */
  inner = 0;
  /** The normals of its faces, which are the likeliest directions for something to be pushed out by. */
  normals: Float64Array = new Float64Array(0);

  abstract bulk(): MassProperties;

  /** Replaces the direction at `at` with the point of the core that lies furthest along it. */
  abstract support(v: Float64Array, at: number): void;

  /** Writes the corners, in order, of the face, edge or point that looks most along a unit direction, and counts them. */
  abstract face(direction: Float64Array, out: Float64Array): number;

  override volume(): number {
    return this.bulk().volume;
  }
}

const diagonal = (volume: number, x: number, y: number, z: number): MassProperties => ({
  volume,
  inertia: [volume * x, volume * y, volume * z, 0, 0, 0],
});

/** A capsule along y, which with no shaft is a sphere, and with no radius either a point. */
export class Capsule extends Convex {
  constructor(radius: number, halfShaft = 0) {
    super();
    this.radius = this.inner = radius;
    this.half[1] = halfShaft;
    this.boundingSphereRadius = radius + halfShaft;
  }

  bulk(): MassProperties {
    const r = this.radius;
    const h = this.half[1];
    const shaft = 2 * Math.PI * r * r * h;
    const caps = (4 / 3) * Math.PI * r * r * r;
    const across = shaft * ((r * r) / 4 + (h * h) / 3) + caps * (0.4 * r * r + h * h + 0.75 * h * r);
    return { volume: shaft + caps, inertia: [across, (shaft * 0.5 + caps * 0.4) * r * r, across, 0, 0, 0] };
  }

  support(v: Float64Array, at: number): void {
    v[at] = v[at + 2] = 0;
    v[at + 1] = v[at + 1] < 0 ? -this.half[1] : this.half[1];
  }

  face(_: Float64Array, out: Float64Array): number {
    out[0] = out[2] = out[3] = out[5] = 0;
    out[1] = this.half[1];
    out[4] = -this.half[1];
    return this.half[1] > 0 ? 2 : 1;
  }
}

const BOX_NORMALS = /* @__PURE__ */ Float64Array.of(0, 1, 0, 0, -1, 0, 1, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, -1);

export class Box extends Convex {
  constructor([x, y, z]: readonly number[]) {
    super();
    this.half.set([x / 2, y / 2, z / 2]);
    this.inner = Math.min(x, y, z) / 2;
    this.normals = BOX_NORMALS;
    this.boundingSphereRadius = Math.sqrt(x * x + y * y + z * z) / 2;
  }

  bulk(): MassProperties {
    const [x, y, z] = this.half;
    return diagonal(8 * x * y * z, (y * y + z * z) / 3, (x * x + z * z) / 3, (x * x + y * y) / 3);
  }

  support(v: Float64Array, at: number): void {
    const { half } = this;
    for (let axis = 0; axis < 3; axis++) v[at + axis] = v[at + axis] < 0 ? -half[axis] : half[axis];
  }

  face(direction: Float64Array, out: Float64Array): number {
    const { half } = this;
    let axis = Math.abs(direction[1]) > Math.abs(direction[0]) ? 1 : 0;
    if (Math.abs(direction[2]) > Math.abs(direction[axis])) axis = 2;
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    for (let corner = 0; corner < 4; corner++) {
      out[3 * corner + axis] = direction[axis] < 0 ? -half[axis] : half[axis];
      out[3 * corner + u] = corner === 0 || corner === 3 ? half[u] : -half[u];
      out[3 * corner + v] = corner < 2 ? half[v] : -half[v];
    }
    return 4;
  }
}

/** A true one, along y, so it rolls without a bump. */
export class Cylinder extends Convex {
  constructor(radius: number, height: number) {
    super();
    this.half.set([radius, height / 2, radius]);
    this.inner = Math.min(radius, height / 2);
    this.normals = BOX_NORMALS;
    this.boundingSphereRadius = Math.sqrt(radius * radius + (height * height) / 4);
  }

  bulk(): MassProperties {
    const [r, h] = this.half;
    const across = (r * r) / 4 + (h * h) / 3;
    return diagonal(2 * Math.PI * r * r * h, across, (r * r) / 2, across);
  }

  support(v: Float64Array, at: number): void {
    const { half } = this;
    const reach = Math.sqrt(v[at] * v[at] + v[at + 2] * v[at + 2]);
    const scale = reach > 0 ? half[0] / reach : 0;
    v[at] *= scale;
    v[at + 1] = v[at + 1] < 0 ? -half[1] : half[1];
    v[at + 2] *= scale;
  }

  /** A line along its side; or a cap, as an octagon with one corner at the lowest point of the rim. */
  face(direction: Float64Array, out: Float64Array): number {
    const { half } = this;
    const lean = Math.sqrt(direction[0] * direction[0] + direction[2] * direction[2]);
    // Standing all but flat, the octagon keeps still and does not chase the noise.
    let x = lean > 0.002 ? (direction[0] * half[0]) / lean : half[0];
    let z = lean > 0.002 ? (direction[2] * half[0]) / lean : 0;
    const isSide = lean > Math.SQRT1_2;
    for (let corner = 0; corner < (isSide ? 2 : 8); corner++) {
      out[3 * corner] = x;
      out[3 * corner + 1] = (isSide ? corner === 0 : direction[1] < 0) ? -half[1] : half[1];
      out[3 * corner + 2] = z;
      if (isSide) continue;
      x = (x - z) * Math.SQRT1_2;
      z = (out[3 * corner] + z) * Math.SQRT1_2;
    }
    return isSide ? 2 : 8;
  }
}

/** All that lies below y = 0. */
export class Plane extends Cannon.Shape {}
