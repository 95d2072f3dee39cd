import { finite } from '../../../core/checks.js';
import { meetsBox, meetTriangle } from '../../../core/math/ray.js';
import { copyOut, length } from '../../../core/math/vectors.js';
import type { Out, Vec3, Vec3Like } from '../../../core/math/vectors.js';
import { rangeInto, survey } from './height-field.js';
import type { HeightmapOptions, HeightField } from './height-field.js';

/** About as many reads of a height as take a few milliseconds. */
const SLICE = 1_500_000;

/** The relief that has been built for some options already. */
const BUILT = /* @__PURE__ */ Symbol('built');

/**
 * A grid of heights about the origin. Each cell is two flat triangles, cut from its corner at -x, +z to that at +x, -z, as
 * a heightfield body's are. It never changes, and any number of terrains and scenes can share it.
 *
 * @example new Heightmap({ heights: fractalNoise(), width: 512 })
 */
export class Heightmap {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly depth: number;
  /** Row by row. Do not write to it. */
  readonly heights: Float32Array;
  /** The least and the most of them. */
  readonly min: number;
  readonly max: number;
  /** @internal */
  readonly relief: HeightField;
  /** Of the last triangle looked up: how much it rises in a metre along x and along z. */
  readonly #slope = new Float64Array(2);

  constructor(options: HeightmapOptions = {}) {
    let relief = (options as { [BUILT]?: HeightField })[BUILT];
    for (const steps = survey(options); !relief;) {
      const { done, value } = steps.next();
      if (done) relief = value;
    }
    ({ columns: this.columns, rows: this.rows, width: this.width, depth: this.depth, heights: this.heights } = relief);
    [this.min, this.max] = relief.tiers[relief.tiers.length - 1].ranges;
    this.relief = relief;
  }

  /** The same as the constructor, but a few milliseconds at a time, so that frames go on while a large one is made. */
  static async build(options: HeightmapOptions = {}): Promise<Heightmap> {
    const steps = survey(options);
    for (let work = 0; ;) {
      const { done, value } = steps.next();
      if (done) return new Heightmap({ [BUILT]: value } as HeightmapOptions);
      if ((work += value) < SLICE) continue;
      work = 0;
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  /** Beyond its edge, that of the nearest point on it. */
  heightAt(x: number, z: number): number {
    const { heights, columns, rows, width, depth } = this;
    const across = Math.min(Math.max(finite('x', x) / width + 0.5, 0), 1) * (columns - 1);
    const down = Math.min(Math.max(finite('z', z) / depth + 0.5, 0), 1) * (rows - 1);
    // prettier-ignore
    const column = Math.min(Math.floor(across), columns - 2), row = Math.min(Math.floor(down), rows - 2),
      u = across - column, v = down - row, at = row * columns + column, isFar = u + v > 1,
      alongX = isFar ? heights[at + columns + 1] - heights[at + columns] : heights[at + 1] - heights[at],
      alongZ = isFar ? heights[at + columns + 1] - heights[at + 1] : heights[at + columns] - heights[at];
    this.#slope[0] = (alongX * (columns - 1)) / width;
    this.#slope[1] = (alongZ * (rows - 1)) / depth;
    return heights[at + 1] + alongX * (u - 1) + alongZ * v;
  }

  /** That of the triangle there, at length 1. */
  normalAt<T extends Out = Vec3>(x: number, z: number, out?: T): T {
    this.heightAt(x, z);
    const slope = this.#slope;
    const size = length(slope[0], 1, slope[1]);
    return copyOut([0 - slope[0] / size, 1 / size, 0 - slope[1] / size], 0, 3, out);
  }

  /** @internal How many times its direction along a ray it is first met from above, or Infinity. */
  meet(origin: Vec3Like, direction: Vec3Like, far: number): number {
    const { heights, columns, rows, width, depth, relief } = this;
    // In units of cells, where every corner is exact.
    const scale = [(columns - 1) / width, 1, (rows - 1) / depth];
    const from = scale.map((factor, i) => (origin[i] + [width / 2, 0, depth / 2][i]) * factor);
    const way = scale.map((factor, i) => direction[i] * factor);
    const box = new Float64Array(6);
    const corners = new Float32Array(12);
    const flip = (way[0] < 0 ? 1 : 0) + (way[2] < 0 ? 2 : 0);
    let nearest = Infinity;
    const search = (bits: number, column: number, row: number): void => {
      if (column >= columns - 1 || row >= rows - 1) return;
      box.set([column, 0, row, column + 2 ** bits, 0, row + 2 ** bits]);
      rangeInto(relief, bits, column, row, box);
      if (!meetsBox(from, way, Math.min(far, nearest), box)) return;
      for (let i = 0; i < 4; i++) {
        const [x, z] = bits > 0 ? [(i ^ flip) & 1, (i ^ flip) >> 1] : [column + (i & 1), row + (i >> 1)];
        if (bits > 0) search(bits - 1, column + (x << (bits - 1)), row + (z << (bits - 1)));
        else corners.set([x, heights[z * columns + x], z], 3 * i);
      }
      for (const distance of bits > 0
        ? []
        : [meetTriangle(from, way, corners, 0, 6, 3, false), meetTriangle(from, way, corners, 9, 3, 6, false)])
        if (distance >= 0 && distance <= far && distance < nearest) nearest = distance;
    };
    search(32 - Math.clz32(Math.max(columns, rows) - 1), 0, 0);
    return nearest;
  }
}
