import * as Cannon from 'cannon-es';

/** The mass properties at density 1, about the center of mass. The inertia is xx, yy, zz, xy, xz and yz. */
export interface MassProperties {
  readonly volume: number;
  readonly inertia: readonly number[];
}

/** The maximum number of vertices that a face supplies for clipping. */
export const MAX_CORNERS = 16;

/**
 * A convex shape centered on its center of mass: a core, expanded by `radius` on every side. Collision detection needs
 * only the core's support point and support face in a direction, so one routine handles every pair of shapes.
 */
export abstract class Convex extends Cannon.Shape {
  radius = 0;
  /** The half extents of the core's bounding box. */
  readonly half = new Float64Array(3);
  /** The radius of a sphere that fits inside the shape. */
  innerRadius = 0;
  /** The face normals, which are the most likely directions of minimum penetration. */
  normals: Float64Array = new Float64Array(0);

  abstract massProperties(): MassProperties;

  /** Replaces the direction at offset `at` with the core's support point in that direction. */
  abstract support(v: Float64Array, at: number): void;

  /** Writes the ordered vertices of the face, edge or point that best faces a unit direction. Returns their count. */
  abstract face(direction: Float64Array, out: Float64Array): number;

  override volume(): number {
    return this.massProperties().volume;
  }
}

const diagonal = (volume: number, x: number, y: number, z: number): MassProperties => ({
  volume,
  inertia: [volume * x, volume * y, volume * z, 0, 0, 0],
});

/** A capsule along y. With no shaft it is a sphere, and with no shaft and no radius it is a point. */
export class Capsule extends Convex {
  constructor(radius: number, halfShaft = 0) {
    super();
    this.radius = radius;
    this.innerRadius = radius;
    this.half[1] = halfShaft;
    this.boundingSphereRadius = radius + halfShaft;
  }

  massProperties(): MassProperties {
    const r = this.radius;
    const h = this.half[1];
    const shaft = 2 * Math.PI * r * r * h;
    const caps = (4 / 3) * Math.PI * r * r * r;
    const transverse = shaft * ((r * r) / 4 + (h * h) / 3) + caps * (0.4 * r * r + h * h + 0.75 * h * r);
    return { volume: shaft + caps, inertia: [transverse, (shaft * 0.5 + caps * 0.4) * r * r, transverse, 0, 0, 0] };
  }

  support(v: Float64Array, at: number): void {
    v[at] = 0;
    v[at + 2] = 0;
    v[at + 1] = v[at + 1] < 0 ? -this.half[1] : this.half[1];
  }

  face(_: Float64Array, out: Float64Array): number {
    out[0] = 0;
    out[1] = this.half[1];
    out[2] = 0;
    out[3] = 0;
    out[4] = -this.half[1];
    out[5] = 0;
    return this.half[1] > 0 ? 2 : 1;
  }
}

const BOX_NORMALS = /* @__PURE__ */ Float64Array.of(0, 1, 0, 0, -1, 0, 1, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, -1);

export class Box extends Convex {
  constructor([x, y, z]: readonly number[]) {
    super();
    this.half.set([x / 2, y / 2, z / 2]);
    this.innerRadius = Math.min(x, y, z) / 2;
    this.normals = BOX_NORMALS;
    this.boundingSphereRadius = Math.sqrt(x * x + y * y + z * z) / 2;
  }

  massProperties(): MassProperties {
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

/** An exact cylinder along y, rather than a prism, so it rolls smoothly. */
export class Cylinder extends Convex {
  constructor(radius: number, height: number) {
    super();
    this.half.set([radius, height / 2, radius]);
    this.innerRadius = Math.min(radius, height / 2);
    this.normals = BOX_NORMALS;
    this.boundingSphereRadius = Math.sqrt(radius * radius + (height * height) / 4);
  }

  massProperties(): MassProperties {
    const [r, h] = this.half;
    const transverse = (r * r) / 4 + (h * h) / 3;
    return diagonal(2 * Math.PI * r * r * h, transverse, (r * r) / 2, transverse);
  }

  support(v: Float64Array, at: number): void {
    const { half } = this;
    const radial = Math.sqrt(v[at] * v[at] + v[at + 2] * v[at + 2]);
    const scale = radial > 0 ? half[0] / radial : 0;
    v[at] *= scale;
    v[at + 1] = v[at + 1] < 0 ? -half[1] : half[1];
    v[at + 2] *= scale;
  }

  /** Writes a line along the side, or a cap as an octagon with one vertex at the lowest point of the rim. */
  face(direction: Float64Array, out: Float64Array): number {
    const { half } = this;
    const tilt = Math.sqrt(direction[0] * direction[0] + direction[2] * direction[2]);
    // When the cap is almost flat, the octagon keeps a fixed orientation rather than following numerical noise.
    let x = tilt > 0.002 ? (direction[0] * half[0]) / tilt : half[0];
    let z = tilt > 0.002 ? (direction[2] * half[0]) / tilt : 0;
    const isSide = tilt > Math.SQRT1_2;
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

/** The half-space below y = 0. */
export class Plane extends Cannon.Shape {}
