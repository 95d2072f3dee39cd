import * as vec3 from 'gl-matrix/vec3';
import { finite } from '../../../core/checks.js';
import { rayHitsBox, intersectTriangle } from '../../../core/math/ray.js';
import { copyOut, length } from '../../../core/math/vectors.js';
import type { Out, Vec3, Vec3Like } from '../../../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../../core/options.js';
import { buildHeightField, HEIGHTMAP_OPTIONS, writeHeightRange } from './height-field.js';
import type { HeightmapOptions, HeightField } from './height-field.js';

/** The number of height reads that take about a few milliseconds. */
const WORK_PER_SLICE = 1_500_000;

/** The option key under which `build` passes a finished height field to the constructor. */
const BUILT = /* @__PURE__ */ Symbol('built');

/**
 * A grid of heights centered on the origin, for a {@link Terrain}. Each cell is two flat triangles, split along the
 * diagonal from (-X, +Z) to (+X, -Z), as in a heightfield collider. A heightmap is immutable, and any number of
 * terrains and scenes can share it.
 *
 * @example
 * ```ts
 * const heightmap = new Heightmap({ heights: fractalNoise(), width: 512 });
 * ```
 */
export class Heightmap {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = HEIGHTMAP_OPTIONS;

  /** The number of points along X. */
  readonly columns: number;
  /** The number of points along Z. */
  readonly rows: number;
  /** The size along X, in meters. */
  readonly width: number;
  /** The size along Z, in meters. */
  readonly depth: number;
  /** The heights in meters, row by row. Do not write to the array. */
  readonly heights: Float32Array;
  /** The lowest height, in meters. */
  readonly min: number;
  /** The highest height, in meters. */
  readonly max: number;
  /** @internal */
  readonly heightField: HeightField;
  /** The slope along x and along z of the last triangle looked up. */
  readonly #slope = new Float64Array(2);

  /**
   * Builds a heightmap synchronously. For more than about 513×513 points, use {@link Heightmap.build}.
   *
   * @param options - The heights, resolution and size.
   * @throws {@link ProsceniumError} `bad-argument` if a size is out of range, the heights do not form a grid, or a
   *   height is not finite.
   */
  constructor(options: HeightmapOptions = {}) {
    checkConstructorOptions(new.target, options, HEIGHTMAP_OPTIONS);
    let heightField = (options as { [BUILT]?: HeightField })[BUILT];
    for (const steps = buildHeightField(options); !heightField;) {
      const { done, value } = steps.next();
      if (done) heightField = value;
    }
    this.columns = heightField.columns;
    this.rows = heightField.rows;
    this.width = heightField.width;
    this.depth = heightField.depth;
    this.heights = heightField.heights;
    const { ranges } = heightField.mips[heightField.mips.length - 1];
    this.min = ranges[0];
    this.max = ranges[1];
    this.heightField = heightField;
  }

  /**
   * Builds a heightmap a few milliseconds at a time, so that a large heightmap does not block frames.
   *
   * @param options - The heights, resolution and size.
   * @returns A promise of the heightmap.
   * @throws {@link ProsceniumError} Rejects with `bad-argument` if a size is out of range, the heights do not form a
   *   grid, or a height is not finite.
   */
  static async build(options: HeightmapOptions = {}): Promise<Heightmap> {
    checkOptions('Heightmap.build', options, HEIGHTMAP_OPTIONS);
    const steps = buildHeightField(options);
    for (let work = 0; ;) {
      const { done, value } = steps.next();
      if (done) return new Heightmap({ [BUILT]: value } as HeightmapOptions);
      work += value;
      if (work < WORK_PER_SLICE) continue;
      work = 0;
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  /**
   * Returns the height of the surface at a point. Outside the heightmap, it uses the nearest point on the edge.
   *
   * @param x - The X coordinate in the heightmap's space, in meters.
   * @param z - The Z coordinate in the heightmap's space, in meters.
   * @returns The height, in meters.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite.
   */
  heightAt(x: number, z: number): number {
    const { heights, columns, rows, width, depth } = this;
    const gridX = Math.min(Math.max(finite('x', x) / width + 0.5, 0), 1) * (columns - 1);
    const gridZ = Math.min(Math.max(finite('z', z) / depth + 0.5, 0), 1) * (rows - 1);
    const column = Math.min(Math.floor(gridX), columns - 2);
    const row = Math.min(Math.floor(gridZ), rows - 2);
    const u = gridX - column;
    const v = gridZ - row;
    const at = row * columns + column;
    const isFar = u + v > 1;
    const alongX = isFar ? heights[at + columns + 1] - heights[at + columns] : heights[at + 1] - heights[at];
    const alongZ = isFar ? heights[at + columns + 1] - heights[at + 1] : heights[at + columns] - heights[at];
    this.#slope[0] = (alongX * (columns - 1)) / width;
    this.#slope[1] = (alongZ * (rows - 1)) / depth;
    return heights[at + 1] + alongX * (u - 1) + alongZ * v;
  }

  /**
   * Returns the normal of the triangle at a point. Outside the heightmap, it uses the nearest point on the edge.
   *
   * @param x - The X coordinate in the heightmap's space, in meters.
   * @param z - The Z coordinate in the heightmap's space, in meters.
   * @param out - An array to write the result to. If omitted, a new array is created.
   * @returns The unit normal, in the heightmap's space.
   * @throws {@link ProsceniumError} `bad-argument` if a coordinate is not finite.
   */
  normalAt<T extends Out = Vec3>(x: number, z: number, out?: T): T {
    this.heightAt(x, z);
    const slope = this.#slope;
    const size = length(slope[0], 1, slope[1]);
    return copyOut([0 - slope[0] / size, 1 / size, 0 - slope[1] / size], 0, 3, out);
  }

  /** @internal Returns the distance to a ray's first hit from above, in multiples of its direction, or Infinity. */
  intersectRay(origin: Vec3Like, direction: Vec3Like, far: number): number {
    const { heights, columns, rows, width, depth, heightField } = this;
    // In units of cells, where every corner is exact.
    const scale = [(columns - 1) / width, 1, (rows - 1) / depth];
    const gridOrigin = scale.map((factor, i) => (origin[i] + [width / 2, 0, depth / 2][i]) * factor);
    const gridDirection = vec3.multiply([0, 0, 0], direction, scale);
    const box = new Float64Array(6);
    const corners = new Float32Array(12);
    const flip = (gridDirection[0] < 0 ? 1 : 0) + (gridDirection[2] < 0 ? 2 : 0);
    let nearest = Infinity;
    const search = (bits: number, column: number, row: number): void => {
      if (column >= columns - 1 || row >= rows - 1) return;
      box.set([column, 0, row, column + 2 ** bits, 0, row + 2 ** bits]);
      writeHeightRange(heightField, bits, column, row, box);
      if (!rayHitsBox(gridOrigin, gridDirection, Math.min(far, nearest), box)) return;
      if (bits > 0) {
        for (let i = 0; i < 4; i++) {
          const x = (i ^ flip) & 1;
          const z = (i ^ flip) >> 1;
          search(bits - 1, column + (x << (bits - 1)), row + (z << (bits - 1)));
        }
        return;
      }
      for (let i = 0; i < 4; i++) {
        const x = column + (i & 1);
        const z = row + (i >> 1);
        corners.set([x, heights[z * columns + x], z], 3 * i);
      }
      const distances = [
        intersectTriangle(gridOrigin, gridDirection, corners, 0, 6, 3, false),
        intersectTriangle(gridOrigin, gridDirection, corners, 9, 3, 6, false),
      ];
      for (const distance of distances) if (distance >= 0 && distance <= far && distance < nearest) nearest = distance;
    };
    search(32 - Math.clz32(Math.max(columns, rows) - 1), 0, 0);
    return nearest;
  }
}
