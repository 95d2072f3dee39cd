import { ensureCapacity } from '../../core/ensure-capacity.js';
import { ALL_PLANES, OUTSIDE } from '../../core/math/frustum.js';
import type { Volume } from '../../core/math/frustum.js';

/** A leaf splits when it holds more than this. */
const LEAF_SIZE = 96;
/** Cells stop splitting at this half-width, in metres, so that a pile in one place cannot recurse for ever. */
const MIN_HALF = 1 / 64;
/** Centres are filed as if within this distance of the origin, which bounds the tree's depth. */
const MAX_REACH = 2 ** 40;

class Cell {
  /** Around everything below, min then max. It overhangs the cube, since things are filed by their centres. */
  readonly box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  readonly centre: number[];
  readonly half: number;
  parent: Cell | undefined;
  /** By octant, in a branch. */
  children: (Cell | undefined)[] | undefined;
  /** In a leaf. */
  slots: number[] = [];

  constructor(centre: number[], half: number, parent?: Cell) {
    this.centre = centre;
    this.half = half;
    this.parent = parent;
  }

  octantOf(point: number[]): number {
    const { centre } = this;
    return (point[0] < centre[0] ? 0 : 1) | (point[1] < centre[1] ? 0 : 2) | (point[2] < centre[2] ? 0 : 4);
  }

  enclose(box: ArrayLike<number>): void {
    for (let axis = 0; axis < 3; axis++) {
      this.box[axis] = Math.min(this.box[axis], box[axis]);
      this.box[axis + 3] = Math.max(this.box[axis + 3], box[axis + 3]);
    }
  }
}

/** Hears the slots of each leaf in view, and whether the whole of that leaf is. */
export type LeafVisitor = (slots: ArrayLike<number>, count: number, whole: boolean) => void;

/**
 * An octree of slots that are standing still. Adding and removing one is local work, so there is never a rebuild.
 * A cell's box does not shrink until the cell empties, which can only make a query keep more.
 */
export class SpatialIndex {
  readonly #boxOf: (slot: number) => ArrayLike<number>;
  readonly #leaves: (Cell | undefined)[] = [];
  /** Each slot's place in its leaf. */
  #seats = new Int32Array(0);
  #root: Cell | undefined;
  readonly #point = [0, 0, 0];

  /** `boxOf` gives a slot's world box, min then max, and may reuse its array. */
  constructor(boxOf: (slot: number) => ArrayLike<number>) {
    this.#boxOf = boxOf;
  }

  add(slot: number): void {
    const box = this.#boxOf(slot);
    const point = this.#centreOf(box);
    let root = (this.#root ??= new Cell([...point], 8));
    while (point.some((value, axis) => Math.abs(value - root.centre[axis]) > root.half))
      root = this.#widen(root, point);
    this.#seats = ensureCapacity(this.#seats, slot + 1);
    while (this.#leaves.length <= slot) this.#leaves.push(undefined);
    this.#file(root, slot, box);
  }

  remove(slot: number): void {
    let cell = this.#leaves[slot];
    if (!cell) return;
    this.#leaves[slot] = undefined;
    const last = cell.slots.pop() as number;
    if (last !== slot) cell.slots[(this.#seats[last] = this.#seats[slot])] = last;
    while (cell && cell.slots.length === 0 && !cell.children?.some(Boolean)) {
      const siblings = cell.parent?.children;
      if (siblings) siblings[siblings.indexOf(cell)] = undefined;
      else this.#root = undefined;
      cell = cell.parent;
    }
  }

  query(volume: Volume, visit: LeafVisitor, cell = this.#root, planes = ALL_PLANES): void {
    if (!cell) return;
    const cutting = planes === 0 ? 0 : volume.classify(cell.box, planes);
    if (cutting === OUTSIDE) return;
    if (!cell.children) visit(cell.slots, cell.slots.length, cutting === 0);
    else for (const child of cell.children) if (child) this.query(volume, visit, child, cutting);
  }

  #centreOf(box: ArrayLike<number>): number[] {
    for (let axis = 0; axis < 3; axis++) {
      this.#point[axis] = Math.max(-MAX_REACH, Math.min((box[axis] + box[axis + 3]) / 2 || 0, MAX_REACH));
    }
    return this.#point;
  }

  /** Puts a root twice as wide over the old one, reaching towards `point`. */
  #widen(old: Cell, point: number[]): Cell {
    const centre = old.centre.map((value, axis) => value + (point[axis] < value ? -old.half : old.half));
    const root = (this.#root = old.parent = new Cell(centre, old.half * 2));
    root.children = Array<Cell | undefined>(8).fill(undefined);
    root.children[root.octantOf(old.centre)] = old;
    root.enclose(old.box);
    return root;
  }

  #file(cell: Cell, slot: number, box: ArrayLike<number>): void {
    const point = this.#centreOf(box);
    for (cell.enclose(box); cell.children; cell.enclose(box)) {
      const { centre, half, children } = cell;
      const octant = cell.octantOf(point);
      const step = (axis: number): number => centre[axis] + (octant & (1 << axis) ? half : -half) / 2;
      cell = children[octant] ??= new Cell([step(0), step(1), step(2)], half / 2, cell);
    }
    this.#leaves[slot] = cell;
    this.#seats[slot] = cell.slots.push(slot) - 1;
    if (cell.slots.length <= LEAF_SIZE || cell.half <= MIN_HALF) return;

    const { slots } = cell;
    cell.slots = [];
    cell.children = Array<Cell | undefined>(8).fill(undefined);
    for (const other of slots) this.#file(cell, other, this.#boxOf(other));
  }
}
