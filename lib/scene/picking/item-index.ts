import * as mat4 from 'gl-matrix/mat4';
import { BOX_SIZE, clearBox, growBox, maxStretchOf, transformBox } from '../../core/math/bvh/boxes.js';
import { DynamicBvh } from '../../core/math/bvh/dynamic-bvh.js';
import { newMatrix } from '../../core/math/pose.js';
import { length } from '../../core/math/vectors.js';
import { CHUNK_SIZE, EXTENT_SIZE, MARGIN_METERS, MARGIN_PIXELS } from '../../render/batching/instance-buffer.js';
import { MATRIX_SIZE } from '../../render/transforms/compose.js';
import type { InstanceList, StrokeList } from '../pickable.js';
import type { Visual } from '../visual.js';
import type { HitType } from './hits.js';
import type { ModelIndex } from './model-index.js';
import type { RayQuery } from './ray-query.js';
import { HAIRLINE_RADIUS, StrokeTest } from './stroke-test.js';

/** The offset in a record of its opacity. A record with none is not drawn. */
const OPACITY = 3;
/** If one ray has to look at more than this share of the records, the chunks overlap too much to be useful. */
const MAX_SCANNED_SHARE = 1 / 8;

// Scratch space. Nothing in it outlasts a call.
const CHUNK_BOX = /* @__PURE__ */ new Float64Array(BOX_SIZE);
const RECORD_BOX = /* @__PURE__ */ new Float32Array(BOX_SIZE);
const LOCAL_MATRIX = /* @__PURE__ */ newMatrix();
const WORLD_MATRIX = /* @__PURE__ */ newMatrix();

const IDENTITY = /* @__PURE__ */ newMatrix();

/**
 * The bounds of the records of an instance buffer, and a tree of them.
 *
 * The tree starts with one leaf for each chunk, whose box the buffer already has. That needs no pass over the records,
 * and suffices if neighboring records are close together. If they are not, it changes to one leaf for each record.
 */
export abstract class ItemIndex<List extends InstanceList | StrokeList = InstanceList | StrokeList> {
  /** The types of hit that its records can give. */
  abstract readonly types: readonly HitType[];
  readonly list: List;
  /** The bounding box in the node's space, and how far outside it anything is drawn, as of the last `measure`. */
  readonly box = new Float64Array(BOX_SIZE);
  margin = 0;
  pixelMargin = HAIRLINE_RADIUS;

  #tree: DynamicBvh | undefined;
  #recordsPerLeaf = CHUNK_SIZE;
  #isMeasured = false;

  /** `onChange` is called when the bounds become outdated. */
  constructor(list: List, onChange: () => void) {
    this.list = list;
    list.onChange = (record) => {
      this.#tree?.invalidate(Math.floor(record / this.#recordsPerLeaf));
      if (this.#isMeasured) onChange();
      this.#isMeasured = false;
    };
  }

  /** Notes that the box of every record has changed. */
  invalidate(): void {
    this.#tree = undefined;
    this.#isMeasured = false;
  }

  /** Brings the bounds up to date. Returns false if no record is drawn. */
  measure(): boolean {
    if (!this.#isMeasured) {
      if (this.list.type === 'instance') this.list.syncModel();
      const { extents, size } = this.list.buffer;
      clearBox(this.box);
      this.margin = 0;
      this.pixelMargin = HAIRLINE_RADIUS;
      for (let at = 0; at < Math.ceil(size / CHUNK_SIZE) * EXTENT_SIZE; at += EXTENT_SIZE) {
        growBox(this.box, 0, extents, at);
        this.margin = Math.max(this.margin, extents[at + MARGIN_METERS]);
        this.pixelMargin = Math.max(this.pixelMargin, extents[at + MARGIN_PIXELS]);
      }
      this.#isMeasured = true;
    }
    return this.box[0] <= this.box[3];
  }

  /** Tests the records of a node, given its world matrix. */
  intersect(query: RayQuery, node: Visual, matrix: Float64Array): void {
    if (!this.measure()) return;
    const { size } = this.list.buffer;
    const cone = query.coneIn(matrix, this.margin * maxStretchOf(matrix), this.pixelMargin);
    const test = this.createTest(query, node, matrix);
    const recordsPerLeaf = this.#recordsPerLeaf;
    let scanned = 0;
    this.#updatedTree().query(cone, (leaf) => {
      const end = Math.min((leaf + 1) * recordsPerLeaf, size);
      for (let record = leaf * recordsPerLeaf; record < end; record++) {
        if (this.#measureRecord(record, RECORD_BOX, 0) && cone.enter(RECORD_BOX, 0) >= 0) test(record);
        scanned++;
      }
    });
    if (recordsPerLeaf === 1 || scanned <= size * MAX_SCANNED_SHARE) return;
    this.#recordsPerLeaf = 1;
    this.#tree = undefined;
  }

  /** Writes the box, in the node's space, of the record that starts at `from` in `data`. */
  protected abstract writeBox(data: Float32Array, from: number, boxes: Float32Array, at: number): void;

  /** Returns a function that tests one record. */
  protected abstract createTest(query: RayQuery, node: Visual, matrix: Float64Array): (record: number) => void;

  #updatedTree(): DynamicBvh {
    if (!this.#tree) {
      this.#tree = new DynamicBvh();
      const leafCount = Math.ceil(this.list.buffer.size / this.#recordsPerLeaf);
      // The highest goes first, so that the tree's arrays grow only once.
      for (let leaf = leafCount - 1; leaf >= 0; leaf--) this.#tree.invalidate(leaf);
    }
    this.#tree.update(this.#recordsPerLeaf === 1 ? this.#measureRecord : this.#measureChunk);
    return this.#tree;
  }

  readonly #measureRecord = (record: number, boxes: Float32Array, at: number): boolean => {
    const { size, stride, table } = this.list.buffer;
    if (record >= size || table.data[record * stride + OPACITY] <= 0) return false;
    this.writeBox(table.data, record * stride, boxes, at);
    return true;
  };

  readonly #measureChunk = (chunk: number, boxes: Float32Array, at: number): boolean => {
    const { size, extents } = this.list.buffer;
    if (chunk * CHUNK_SIZE >= size) return false;
    for (let i = 0; i < BOX_SIZE; i++) CHUNK_BOX[i] = extents[chunk * EXTENT_SIZE + i];
    transformBox(IDENTITY, CHUNK_BOX, 0, boxes, at);
    return CHUNK_BOX[0] <= CHUNK_BOX[3];
  };
}

/** The index of an `Instances` node. */
export class InstanceIndex extends ItemIndex<InstanceList> {
  readonly types: readonly HitType[];
  readonly #model: ModelIndex;

  constructor(list: InstanceList, model: ModelIndex, onChange: () => void) {
    super(list, onChange);
    this.types = model.types;
    this.#model = model;
  }

  protected writeBox(data: Float32Array, from: number, boxes: Float32Array, at: number): void {
    transformBox(this.#readMatrix(data, from), this.#model.box, 0, boxes, at);
  }

  protected createTest(query: RayQuery, node: Visual, matrix: Float64Array): (record: number) => void {
    const { stride, table } = this.list.buffer;
    return (record) => {
      const values = table.data.subarray(record * stride, (record + 1) * stride);
      mat4.multiply(WORLD_MATRIX, matrix, this.#readMatrix(values, 0));
      this.#model.intersect(query, { node, instance: this.list.indexOf(record) }, WORLD_MATRIX, values);
    };
  }

  /** Returns the matrix of the record that starts at `from`, in scratch space. */
  #readMatrix(data: Float32Array, from: number): Float64Array {
    for (let row = 0, at = from + this.list.buffer.stride - MATRIX_SIZE; row < 3; row++, at += 4) {
      LOCAL_MATRIX[row] = data[at];
      LOCAL_MATRIX[row + 4] = data[at + 1];
      LOCAL_MATRIX[row + 8] = data[at + 2];
      LOCAL_MATRIX[row + 12] = data[at + 3];
    }
    return LOCAL_MATRIX;
  }
}

/** The index of a `Lines` or a `Points` node. */
export class StrokeIndex extends ItemIndex<StrokeList> {
  readonly types: readonly HitType[] = [this.list.type];

  protected writeBox(data: Float32Array, from: number, boxes: Float32Array, at: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const start = data[from + this.list.from + axis];
      const end = data[from + this.list.to + axis];
      boxes[at + axis] = Math.min(start, end);
      boxes[at + axis + 3] = Math.max(start, end);
    }
  }

  protected createTest(query: RayQuery, node: Visual, m: Float64Array): (record: number) => void {
    const { type, from, to, width, inPixels, isSquare = false, buffer } = this.list;
    // As in glsl/scene/stroke.glsl, a width in meters is scaled by the node's longest axis.
    const scale = Math.max(length(m[0], m[1], m[2]), length(m[4], m[5], m[6]), length(m[8], m[9], m[10]));
    const strokes = new StrokeTest(query, type, { node }, m);
    strokes.isSquare = isSquare;
    return (record) => {
      const { data } = buffer.table;
      const at = record * buffer.stride;
      const radius = data[at + width] / 2;
      strokes.meters = inPixels ? 0 : radius * scale;
      strokes.pixels = inPixels ? radius : 0;
      if (radius > 0) strokes.test(data, at + from, at + to, record);
    };
  }
}
