import { ALL_PLANES, OUTSIDE } from '../../../core/math/frustum.js';
import type { Volume } from '../../../core/math/frustum.js';
import { writeHeightRange } from './height-field.js';
import type { HeightField } from './height-field.js';

/** A square of a terrain that is drawn at one level of detail. Chunks at the +X and +Z edges are clipped. */
export interface TerrainChunk {
  /** The level of detail, where 0 is the finest. Vertices are `2 ** level` cells apart. */
  readonly level: number;
  /** The heightmap column of the chunk's -X edge. */
  readonly column: number;
  /** The heightmap row of the chunk's -Z edge. */
  readonly row: number;
  /** The width and depth of the chunk, in heightmap cells. */
  readonly cells: number;
}

/** Packs a chunk into one integer, as glsl/features/graphics/terrain/terrain.vert.glsl reads it. */
const pack = (level: number, column: number, row: number): number => (level << 26) | (row << 13) | column;
export const unpack = (entry: number, steps: number): TerrainChunk => ({
  level: entry >> 26,
  column: entry & 8191,
  row: (entry >> 13) & 8191,
  cells: steps << (entry >> 26),
});

/**
 * Selects a terrain's chunks from a quadtree, after Strugar 2009, "Continuous Distance-Dependent Level of Detail".
 * Level n extends to 2ⁿ times `range` from the eye, and near that limit its vertices morph to the grid of the next
 * level. Where two levels meet, the finer has finished morphing and the coarser has not started, so they share every
 * edge. For that to hold on any cliff, distance is measured horizontally, with the eye's height above the ground as
 * the third component.
 */
export class CdlodSelector {
  /** Whole chunks, which are `steps` cells wide at their level, and quarter chunks that remain beside finer chunks. */
  readonly entries: [whole: number[], quarters: number[]] = [[], []];
  readonly counts = [0, 0];
  /** The eye's x, z, and height above the ground, in meters in the heightmap's space. */
  readonly eye = new Float64Array(3);
  readonly range: number;
  /** The fraction of its range at which a level starts to morph. */
  readonly morphStart: number;
  readonly maxLevel: number;
  readonly #heightField: HeightField;
  readonly #bits: number;
  readonly #box = new Float64Array(6);

  /** `detail` is the range, in diagonals of a chunk. */
  constructor(heightField: HeightField, steps: number, levels: number, detail: number) {
    const { columns, rows, width, depth } = heightField;
    this.#heightField = heightField;
    this.#bits = 31 - Math.clz32(steps);
    this.maxLevel = Math.min(levels - 1, Math.max(0, 32 - Math.clz32(Math.max(columns, rows) - 2) - this.#bits));
    this.range = detail * steps * Math.sqrt((width / (columns - 1)) ** 2 + (depth / (rows - 1)) ** 2);
    // A chunk of the next finer level ends within that level's range plus one diagonal.
    this.morphStart = (detail + 1) / (2 * detail) + 0.01;
  }

  /** Selects the chunks that may intersect a volume in the heightmap's space. */
  select(volume: Volume): void {
    const { columns, rows } = this.#heightField;
    const cells = 1 << (this.#bits + this.maxLevel);
    this.counts.fill(0);
    for (let row = 0; row < rows - 1; row += cells)
      for (let column = 0; column < columns - 1; column += cells)
        this.#visit(volume, ALL_PLANES, this.maxLevel, column, row);
  }

  #visit(volume: Volume, planeMask: number, level: number, column: number, row: number): void {
    const { columns, rows, width, depth } = this.#heightField;
    const box = this.#box;
    const eye = this.eye;
    const cells = 1 << (this.#bits + level);
    if (column >= columns - 1 || row >= rows - 1) return;
    box[0] = width * (column / (columns - 1) - 0.5);
    box[2] = depth * (row / (rows - 1) - 0.5);
    box[3] = width * (Math.min((column + cells) / (columns - 1), 1) - 0.5);
    box[5] = depth * (Math.min((row + cells) / (rows - 1), 1) - 0.5);
    writeHeightRange(this.#heightField, this.#bits + level, column, row, box);
    if (planeMask) {
      planeMask = volume.classify(box, planeMask);
      if (planeMask === OUTSIDE) return;
    }
    const x = Math.max(box[0] - eye[0], eye[0] - box[3], 0);
    const z = Math.max(box[2] - eye[1], eye[1] - box[5], 0);
    const ranges = Math.sqrt(x * x + z * z + eye[2] * eye[2]) / (this.range * (1 << level));
    if (ranges >= 1 && level < this.maxLevel) this.entries[1][this.counts[1]++] = pack(level + 1, column, row);
    else if (ranges >= 0.5 || level === 0) this.entries[0][this.counts[0]++] = pack(level, column, row);
    else {
      // Visit the nearest child first, since it occludes the most.
      const flip = (eye[0] > (box[0] + box[3]) / 2 ? 1 : 0) + (eye[1] > (box[2] + box[5]) / 2 ? 2 : 0);
      for (let i = 0; i < 4; i++)
        this.#visit(
          volume,
          planeMask,
          level - 1,
          column + (((i ^ flip) & 1) * cells) / 2,
          row + (((i ^ flip) >> 1) * cells) / 2,
        );
    }
  }
}
