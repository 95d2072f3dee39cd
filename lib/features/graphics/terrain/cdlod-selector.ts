import { ALL_PLANES, OUTSIDE } from '../../../core/math/frustum.js';
import type { Volume } from '../../../core/math/frustum.js';
import { rangeInto } from './height-field.js';
import type { HeightField } from './height-field.js';

/** One square of a terrain as it is drawn. Those at the far edges are cut short. */
export interface TerrainChunk {
  /** Its vertices are 2 to this power cells apart. */
  readonly level: number;
  /** Its first point in the heightmap, and the cells across it. */
  readonly column: number;
  readonly row: number;
  readonly cells: number;
}

/** A chunk as one number, as glsl/features/graphics/terrain/terrain.vert.glsl reads it. */
const pack = (level: number, column: number, row: number): number => (level << 26) | (row << 13) | column;
export const unpack = (entry: number, steps: number): TerrainChunk => ({
  level: entry >> 26,
  column: entry & 8191,
  row: (entry >> 13) & 8191,
  cells: steps << (entry >> 26),
});

/**
 * Chooses a terrain's chunks from a quadtree, after Strugar 2009, "Continuous Distance-Dependent Level of Detail". Level n
 * reaches 2ⁿ times `range` from the eye, and towards the end of that its vertices slide onto the grid of the next. Where
 * two levels meet, the finer has arrived and the coarser has not set out, so they share every edge. For that to hold on
 * any cliff, distance is measured on the level, with the eye's height above the ground as a third side.
 */
export class CdlodSelector {
  /** Those of `steps` cells a side at their level, and the quarters of such that are left beside finer ones. */
  readonly entries: [whole: number[], quarters: number[]] = [[], []];
  readonly counts = [0, 0];
  /** In the heightmap's own metres: x, z, and the height above the ground. */
  readonly eye = new Float64Array(3);
  readonly range: number;
  /** The share of its range at which a level starts to slide. */
  readonly slideFrom: number;
  readonly top: number;
  readonly #relief: HeightField;
  readonly #bits: number;
  readonly #box = new Float64Array(6);

  /** `detail` is the range, in diagonals of a chunk. */
  constructor(relief: HeightField, steps: number, levels: number, detail: number) {
    const { columns, rows, width, depth } = (this.#relief = relief);
    this.#bits = 31 - Math.clz32(steps);
    this.top = Math.min(levels - 1, Math.max(0, 32 - Math.clz32(Math.max(columns, rows) - 2) - this.#bits));
    this.range = detail * steps * Math.sqrt((width / (columns - 1)) ** 2 + (depth / (rows - 1)) ** 2);
    // A chunk of the level before ends within its own range and one diagonal.
    this.slideFrom = (detail + 1) / (2 * detail) + 0.01;
  }

  /** Lists those that a volume in the heightmap's space may hold any of. */
  choose(volume: Volume): void {
    const { columns, rows } = this.#relief;
    const cells = 1 << (this.#bits + this.top);
    this.counts.fill(0);
    for (let row = 0; row < rows - 1; row += cells)
      for (let column = 0; column < columns - 1; column += cells)
        this.#visit(volume, ALL_PLANES, this.top, column, row);
  }

  #visit(volume: Volume, cuts: number, level: number, column: number, row: number): void {
    const { columns, rows, width, depth } = this.#relief;
    const box = this.#box;
    const eye = this.eye;
    const cells = 1 << (this.#bits + level);
    if (column >= columns - 1 || row >= rows - 1) return;
    box[0] = width * (column / (columns - 1) - 0.5);
    box[2] = depth * (row / (rows - 1) - 0.5);
    box[3] = width * (Math.min((column + cells) / (columns - 1), 1) - 0.5);
    box[5] = depth * (Math.min((row + cells) / (rows - 1), 1) - 0.5);
    rangeInto(this.#relief, this.#bits + level, column, row, box);
    if (cuts && (cuts = volume.classify(box, cuts)) === OUTSIDE) return;
    const x = Math.max(box[0] - eye[0], eye[0] - box[3], 0);
    const z = Math.max(box[2] - eye[1], eye[1] - box[5], 0);
    const ranges = Math.sqrt(x * x + z * z + eye[2] * eye[2]) / (this.range * (1 << level));
    if (ranges >= 1 && level < this.top) this.entries[1][this.counts[1]++] = pack(level + 1, column, row);
    else if (ranges >= 0.5 || level === 0) this.entries[0][this.counts[0]++] = pack(level, column, row);
    else {
      // The nearest first, which hides the most.
      const flip = (eye[0] > (box[0] + box[3]) / 2 ? 1 : 0) + (eye[1] > (box[2] + box[5]) / 2 ? 2 : 0);
      for (let i = 0; i < 4; i++)
        this.#visit(
          volume,
          cuts,
          level - 1,
          column + (((i ^ flip) & 1) * cells) / 2,
          row + (((i ^ flip) >> 1) * cells) / 2,
        );
    }
  }
}
