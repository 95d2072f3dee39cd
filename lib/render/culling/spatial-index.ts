import { ensureCapacity } from '../../core/ensure-capacity.js';
import { ALL_PLANES, OUTSIDE } from '../../core/math/frustum.js';
import type { Volume } from '../../core/math/frustum.js';

/** A leaf splits when it holds more slots than this. */
const LEAF_SIZE = 96;
/** Cells stop splitting at this half-width, in meters, so that many objects in one place cannot recurse forever. */
const MIN_HALF_WIDTH = 1 / 64;
/** Centers are clamped to this distance from the origin, which bounds the tree's depth. */
const MAX_COORDINATE = 2 ** 40;
/** The half-width of the first root cell, in meters. */
const INITIAL_HALF_WIDTH = 8;

class Cell {
  /** The AABB of its contents, min then max. It can overhang the cell, since objects are sorted by their centers. */
  readonly box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  readonly center: number[];
  readonly halfWidth: number;
  parent: Cell | undefined;
  /** A branch's children, by octant. */
  children: (Cell | undefined)[] | undefined;
  /** A leaf's contents. */
  slots: number[] = [];

  constructor(center: number[], half: number, parent?: Cell) {
    this.center = center;
    this.halfWidth = half;
    this.parent = parent;
  }

  octantOf(point: number[]): number {
    const { center } = this;
    return (point[0] < center[0] ? 0 : 1) | (point[1] < center[1] ? 0 : 2) | (point[2] < center[2] ? 0 : 4);
  }

  enclose(box: ArrayLike<number>): void {
    for (let axis = 0; axis < 3; axis++) {
      this.box[axis] = Math.min(this.box[axis], box[axis]);
      this.box[axis + 3] = Math.max(this.box[axis + 3], box[axis + 3]);
    }
  }
}

/** Receives the slots of each leaf that intersects the query volume, and whether the leaf is entirely inside it. */
export type LeafVisitor = (slots: ArrayLike<number>, count: number, isFullyInside: boolean) => void;

/**
 * A loose octree of static slots. Insertion and removal are local, so the tree is never rebuilt. A cell's bounding box
 * does not shrink until the cell is empty, which can only make a query more conservative.
 */
export class SpatialIndex {
  readonly #boxOf: (slot: number) => ArrayLike<number>;
  readonly #leaves: (Cell | undefined)[] = [];
  /** Each slot's index in its leaf. */
  #leafIndices = new Int32Array(0);
  #root: Cell | undefined;
  readonly #point = [0, 0, 0];

  /** `boxOf` returns a slot's world AABB, min then max, and may reuse its array. */
  constructor(boxOf: (slot: number) => ArrayLike<number>) {
    this.#boxOf = boxOf;
  }

  add(slot: number): void {
    const box = this.#boxOf(slot);
    const point = this.#centerOf(box);
    this.#root ??= new Cell([...point], INITIAL_HALF_WIDTH);
    let root = this.#root;
    while (point.some((value, axis) => Math.abs(value - root.center[axis]) > root.halfWidth))
      root = this.#growRoot(root, point);
    this.#leafIndices = ensureCapacity(this.#leafIndices, slot + 1);
    while (this.#leaves.length <= slot) this.#leaves.push(undefined);
    this.#insert(root, slot, box);
  }

  remove(slot: number): void {
    let cell = this.#leaves[slot];
    if (!cell) return;
    this.#leaves[slot] = undefined;
    const last = cell.slots.pop() as number;
    if (last !== slot) {
      const index = this.#leafIndices[slot];
      this.#leafIndices[last] = index;
      cell.slots[index] = last;
    }
    while (cell && cell.slots.length === 0 && !cell.children?.some(Boolean)) {
      const siblings = cell.parent?.children;
      if (siblings) siblings[siblings.indexOf(cell)] = undefined;
      else this.#root = undefined;
      cell = cell.parent;
    }
  }

  query(volume: Volume, visit: LeafVisitor, cell = this.#root, planes = ALL_PLANES): void {
    if (!cell) return;
    const intersectingPlanes = planes === 0 ? 0 : volume.classify(cell.box, planes);
    if (intersectingPlanes === OUTSIDE) return;
    if (!cell.children) visit(cell.slots, cell.slots.length, intersectingPlanes === 0);
    else for (const child of cell.children) if (child) this.query(volume, visit, child, intersectingPlanes);
  }

  #centerOf(box: ArrayLike<number>): number[] {
    for (let axis = 0; axis < 3; axis++) {
      this.#point[axis] = Math.max(-MAX_COORDINATE, Math.min((box[axis] + box[axis + 3]) / 2 || 0, MAX_COORDINATE));
    }
    return this.#point;
  }

  /** Adds a root above the old one that is twice as wide and extends toward `point`. */
  #growRoot(old: Cell, point: number[]): Cell {
    const center = old.center.map((value, axis) => value + (point[axis] < value ? -old.halfWidth : old.halfWidth));
    const root = new Cell(center, old.halfWidth * 2);
    old.parent = root;
    this.#root = root;
    root.children = Array<Cell | undefined>(8).fill(undefined);
    root.children[root.octantOf(old.center)] = old;
    root.enclose(old.box);
    return root;
  }

  #insert(cell: Cell, slot: number, box: ArrayLike<number>): void {
    const point = this.#centerOf(box);
    cell.enclose(box);
    while (cell.children) {
      const { center, halfWidth, children } = cell;
      const octant = cell.octantOf(point);
      const step = (axis: number): number => center[axis] + (octant & (1 << axis) ? halfWidth : -halfWidth) / 2;
      children[octant] ??= new Cell([step(0), step(1), step(2)], halfWidth / 2, cell);
      cell = children[octant];
      cell.enclose(box);
    }
    this.#leaves[slot] = cell;
    this.#leafIndices[slot] = cell.slots.length;
    cell.slots.push(slot);
    if (cell.slots.length <= LEAF_SIZE || cell.halfWidth <= MIN_HALF_WIDTH) return;

    const { slots } = cell;
    cell.slots = [];
    cell.children = Array<Cell | undefined>(8).fill(undefined);
    for (const other of slots) this.#insert(cell, other, this.#boxOf(other));
  }
}
