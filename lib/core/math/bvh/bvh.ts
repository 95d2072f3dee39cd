import { ensureCapacity } from '../../ensure-capacity.js';
import { BOX_SIZE, encloseBoxes } from './boxes.js';
import type { Cone } from './cone.js';
import { splitItems } from './split.js';
import type { BvhItems } from './split.js';

/** Receives an item whose box a cone enters, and the distance at which it enters. It must not use the same tree. */
export type BvhVisitor = (id: number, distance: number) => void;

// The CommonJS build reads an import through a getter, which is too slow for the loops here.
const STRIDE = BOX_SIZE;

const MAX_LEAF_SIZE = 8;
/** This many queries test every box and split nothing, which is cheaper for items that are replaced in every tick. */
const LINEAR_QUERIES = 2;
/** A query may split nodes that hold as many items in total as the tree, and this many more. */
const EXTRA_SPLIT_BUDGET = 16_384;

// A node is three integers: the range of its items, and its first child, which the second follows.
const START = 0;
const END = 1;
const CHILDREN = 2;
const NODE_SIZE = 3;
/** Node 0 is the root, so as a child it means that a node has not been split. */
const ROOT = 0;

/**
 * A bounding volume hierarchy (BVH) over a range of boxes, in typed arrays. It is built on demand: a node is split when
 * a query first enters it. A query that has used up its budget for splitting tests the items of the remaining nodes
 * one by one. No query therefore costs more than about two passes over a large set of items, and the parts of the tree
 * that no query reaches are never built.
 */
export class Bvh {
  readonly #items: BvhItems;
  #nodes = new Int32Array(NODE_SIZE);
  /** The box of each node. The root's is not used. */
  #boxes = new Float32Array(STRIDE);
  #nodeCount = 1;
  #queryCount = 0;
  /** How many more items the current query may split. */
  #splitBudget = 0;

  constructor(items: BvhItems, start = 0, end = items.ids.length) {
    this.#items = items;
    this.reset(start, end);
  }

  /** The index of its first item. */
  get start(): number {
    return this.#nodes[START];
  }

  /** The index after its last item. */
  get end(): number {
    return this.#nodes[END];
  }

  /** Starts again with another range of the items, and keeps the memory. */
  reset(start: number, end: number): void {
    this.#nodes[START] = start;
    this.#nodes[END] = end;
    this.#nodes[CHILDREN] = ROOT;
    this.#nodeCount = 1;
    this.#queryCount = 0;
  }

  /** Visits each item whose box the cone enters, nearer nodes first. The visitor may shorten the cone's range. */
  query(cone: Cone, visit: BvhVisitor): void {
    this.#splitBudget = this.#queryCount < LINEAR_QUERIES ? 0 : this.end - this.start + EXTRA_SPLIT_BUDGET;
    this.#queryCount++;
    this.#queryNode(ROOT, cone, visit);
  }

  #queryNode(node: number, cone: Cone, visit: BvhVisitor): void {
    const start = this.#nodes[node * NODE_SIZE + START];
    const end = this.#nodes[node * NODE_SIZE + END];
    const left = this.#nodes[node * NODE_SIZE + CHILDREN] || this.#split(node, start, end);
    if (left === ROOT) return this.#queryItems(start, end, cone, visit);
    const right = left + 1;
    const toLeft = cone.enter(this.#boxes, left * STRIDE);
    const toRight = cone.enter(this.#boxes, right * STRIDE);
    const isRightFirst = toRight < toLeft;
    if (isRightFirst) this.#queryNode(right, cone, visit);
    if (cone.reaches(toLeft)) this.#queryNode(left, cone, visit);
    if (!isRightFirst && cone.reaches(toRight)) this.#queryNode(right, cone, visit);
  }

  #queryItems(start: number, end: number, cone: Cone, visit: BvhVisitor): void {
    const { ids, boxes } = this.#items;
    for (let i = start; i < end; i++) {
      const distance = cone.enter(boxes, i * STRIDE);
      if (distance >= 0) visit(ids[i], distance);
    }
  }

  /** Gives a node two children, and returns the first. Returns `ROOT` if the node stays a leaf. */
  #split(node: number, start: number, end: number): number {
    if (end - start <= MAX_LEAF_SIZE || end - start > this.#splitBudget) return ROOT;
    this.#splitBudget -= end - start;
    const middle = splitItems(this.#items, start, end);
    const left = this.#addNode(start, middle);
    this.#addNode(middle, end);
    this.#nodes[node * NODE_SIZE + CHILDREN] = left;
    return left;
  }

  #addNode(start: number, end: number): number {
    const node = this.#nodeCount++;
    this.#nodes = ensureCapacity(this.#nodes, this.#nodeCount * NODE_SIZE);
    this.#boxes = ensureCapacity(this.#boxes, this.#nodeCount * STRIDE);
    this.#nodes[node * NODE_SIZE + START] = start;
    this.#nodes[node * NODE_SIZE + END] = end;
    this.#nodes[node * NODE_SIZE + CHILDREN] = ROOT;
    encloseBoxes(this.#items.boxes, start * STRIDE, end * STRIDE, this.#boxes, node * STRIDE);
    return node;
  }
}
