import { ensureCapacity } from '../../../core/ensure-capacity.js';
import { overlaps } from './swept-aabb.js';
import type { SweptAabb } from './swept-aabb.js';

// A node's links: two children, the parent and the height. A leaf has no first child, and its item as the second.
const LINKS = 4;
const SECOND = 1;
const PARENT = 2;
const HEIGHT = 3;
const NONE = -1;

/** Returns half the surface area of the union of two boxes, which is proportional to the chance of a query hit. */
// prettier-ignore
function unionArea(b: Float64Array, first: number, second: number): number {
  const i = 6 * first, j = 6 * second;
  const x = Math.max(b[i + 3], b[j + 3]) - Math.min(b[i], b[j]);
  const y = Math.max(b[i + 4], b[j + 4]) - Math.min(b[i + 1], b[j + 1]);
  const z = Math.max(b[i + 5], b[j + 5]) - Math.min(b[i + 2], b[j + 2]);
  return x * y + y * z + z * x;
}

/** A bounding volume hierarchy of numbered items, kept balanced as they are inserted and removed (Catto 2019). */
export class DynamicAabbTree {
  /** Six numbers per node: min, then max. */
  boxes = new Float64Array(0);
  #links = new Int32Array(0);
  #root = NONE;
  #count = 0;
  readonly #free: number[] = [];
  #stack = new Int32Array(64);

  /** Builds a static tree by splitting at the midpoint of the longest axis. `boxes` has six numbers per item. */
  static of(boxes: Float64Array): DynamicAabbTree {
    const tree = new DynamicAabbTree();
    const items = new Int32Array(boxes.length / 6).map((_, i) => i);
    const centerOf = (i: number, axis: number): number => boxes[6 * items[i] + axis] + boxes[6 * items[i] + axis + 3];
    const build = (start: number, end: number, depth: number): number => {
      if (end - start === 1) return tree.#leaf(items[start], boxes, 6 * items[start]);
      let axis = 0;
      let longest = 0;
      let middle = 0;
      for (let each = 0; each < 3; each++) {
        let low = Infinity;
        let high = -Infinity;
        for (let i = start; i < end; i++) {
          low = Math.min(low, centerOf(i, each));
          high = Math.max(high, centerOf(i, each));
        }
        if (high - low > longest) {
          axis = each;
          longest = high - low;
          middle = (low + high) / 2;
        }
      }
      let split = start;
      for (let i = start; i < end; i++) {
        if (centerOf(i, axis) >= middle) continue;
        const item = items[i];
        items[i] = items[split];
        items[split++] = item;
      }
      if (split === start || split === end || depth > 48) split = (start + end) >> 1;
      return tree.#join(build(start, split, depth + 1), build(split, end, depth + 1), tree.#allocate());
    };
    tree.#reserve(2 * items.length);
    tree.#root = build(0, items.length, 0);
    return tree;
  }

  /** Returns the item's leaf. */
  insert(item: number, box: Float64Array): number {
    const leaf = this.#leaf(item, box, 0);
    if (this.#root === NONE) {
      this.#root = leaf;
      return leaf;
    }
    const branch = this.#allocate();
    const links = this.#links;
    const { boxes } = this;
    let sibling = this.#root;
    while (links[LINKS * sibling] !== NONE) {
      const first = links[LINKS * sibling];
      const second = links[LINKS * sibling + SECOND];
      const firstCost = this.#costBelow(first, leaf);
      const secondCost = this.#costBelow(second, leaf);
      if (unionArea(boxes, sibling, sibling) < Math.min(firstCost, secondCost)) break;
      sibling = firstCost < secondCost ? first : second;
    }
    this.#replace(sibling, branch);
    this.#refit(this.#join(sibling, leaf, branch));
    return leaf;
  }

  remove(leaf: number): void {
    const links = this.#links;
    const branch = links[LINKS * leaf + PARENT];
    this.#free.push(leaf);
    if (branch === NONE) {
      this.#root = NONE;
      return;
    }
    const sibling = links[LINKS * branch] + links[LINKS * branch + SECOND] - leaf;
    this.#replace(branch, sibling);
    this.#free.push(branch);
    this.#refit(links[LINKS * sibling + PARENT]);
  }

  /** Calls `visit` with each item whose box overlaps a box or a swept box. `visit` must not use this tree. */
  search(shape: Float64Array | SweptAabb, visit: (item: number) => void): void {
    if (this.#root === NONE) return;
    const links = this.#links;
    const { boxes } = this;
    this.#stack = ensureCapacity(this.#stack, links[LINKS * this.#root + HEIGHT] + 2);
    const stack = this.#stack;
    const box = 'intersects' in shape ? undefined : shape;
    stack[0] = this.#root;
    for (let size = 1; size > 0;) {
      const node = stack[--size];
      if (!(box ? overlaps(box, 0, boxes, 6 * node) : (shape as SweptAabb).intersects(boxes, 6 * node))) continue;
      if (links[LINKS * node] === NONE) visit(links[LINKS * node + SECOND]);
      else {
        stack[size++] = links[LINKS * node + SECOND];
        stack[size++] = links[LINKS * node];
      }
    }
  }

  /** Returns a lower bound on the area added by inserting `leaf` at or below `node`. */
  #costBelow(node: number, leaf: number): number {
    const joined = unionArea(this.boxes, node, leaf);
    return this.#links[LINKS * node] === NONE ? joined : joined - unionArea(this.boxes, node, node);
  }

  #reserve(nodes: number): void {
    this.boxes = ensureCapacity(this.boxes, 6 * nodes);
    this.#links = ensureCapacity(this.#links, LINKS * nodes);
  }

  #allocate(): number {
    const node = this.#free.pop() ?? this.#count++;
    this.#reserve(this.#count);
    this.#links[LINKS * node + PARENT] = NONE;
    return node;
  }

  #leaf(item: number, box: Float64Array, at: number): number {
    const leaf = this.#allocate();
    for (let i = 0; i < 6; i++) this.boxes[6 * leaf + i] = box[at + i];
    this.#links[LINKS * leaf] = NONE;
    this.#links[LINKS * leaf + SECOND] = item;
    this.#links[LINKS * leaf + HEIGHT] = 0;
    return leaf;
  }

  /** Makes `branch` the parent of two nodes, and sets its box to their union. */
  #join(first: number, second: number, branch: number): number {
    const links = this.#links;
    const { boxes } = this;
    links[LINKS * branch] = first;
    links[LINKS * branch + SECOND] = second;
    links[LINKS * second + PARENT] = branch;
    links[LINKS * first + PARENT] = branch;
    links[LINKS * branch + HEIGHT] = 1 + Math.max(links[LINKS * first + HEIGHT], links[LINKS * second + HEIGHT]);
    for (let axis = 0; axis < 3; axis++) {
      boxes[6 * branch + axis] = Math.min(boxes[6 * first + axis], boxes[6 * second + axis]);
      boxes[6 * branch + axis + 3] = Math.max(boxes[6 * first + axis + 3], boxes[6 * second + axis + 3]);
    }
    return branch;
  }

  /** Replaces `old` with `node` under the parent of `old`. */
  #replace(old: number, node: number): void {
    const links = this.#links;
    const parent = links[LINKS * old + PARENT];
    links[LINKS * node + PARENT] = parent;
    if (parent === NONE) this.#root = node;
    else links[LINKS * parent + (links[LINKS * parent] === old ? 0 : SECOND)] = node;
  }

  /** Refits the boxes up to the root. At each node, a child is swapped with a grandchild if that shrinks a box. */
  #refit(start: number): void {
    const links = this.#links;
    const { boxes } = this;
    for (let node = start; node !== NONE; node = links[LINKS * node + PARENT]) {
      let side = NONE;
      let grandchild = 0;
      let bestGain = 0;
      for (let each = 0; each < 2; each++) {
        const child = links[LINKS * node + each];
        const other = links[LINKS * node + 1 - each];
        if (links[LINKS * child] === NONE) continue;
        // Where the boxes are identical, as when many bodies spawn in one place, balance the heights instead.
        const heightBias = links[LINKS * child + HEIGHT] - links[LINKS * other + HEIGHT] > 1 ? 1e-9 : 0;
        const area = unionArea(boxes, child, child);
        for (let kept = 0; kept < 2; kept++) {
          const height = links[LINKS * links[LINKS * child + 1 - kept] + HEIGHT];
          const gain = area - unionArea(boxes, links[LINKS * child + kept], other) + heightBias * height;
          if (gain > bestGain) {
            side = each;
            grandchild = 1 - kept;
            bestGain = gain;
          }
        }
      }
      if (side === NONE) this.#join(links[LINKS * node], links[LINKS * node + SECOND], node);
      else {
        const child = links[LINKS * node + side];
        const raised = links[LINKS * child + grandchild];
        this.#join(links[LINKS * child + 1 - grandchild], links[LINKS * node + 1 - side], child);
        this.#join(child, raised, node);
      }
    }
  }
}
