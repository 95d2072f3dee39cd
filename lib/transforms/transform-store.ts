import { ProsceniumError } from '../base/errors.js';
import { resized } from '../base/grow.js';
import type { Pose } from '../math/pose.js';

// A slot's numbers in `poses`. Each field is followed by its value before the latest tick, if that tick changed it.
export const POSITION = 0;
export const ROTATION = 6;
export const SCALE = 14;
export const POSE_SIZE = 20;

// A slot's `flags`. The first three say which fields the latest tick changed, and so which are drawn between two values.
export const MOVED = 1;
export const TURNED = 2;
export const SCALED = 4;
export const BLENDING = MOVED | TURNED | SCALED;
/** Nothing that this tick does to it is interpolated. */
const SNAPPED = 8;
/** It is in the `active` list. */
export const ACTIVE = 16;
/** It has, or has had, a parent or a child. */
export const LINKED = 32;

/** Slot 0 is never handed out, and as a link means "none". */
export const NONE = 0;
/** Capacity is a multiple of this, so that per-slot arrays are whole rows of a texture. */
export const SLOTS_PER_ROW = 512;
const MAX_SLOTS = 4096 * SLOTS_PER_ROW;
/** Masking changes no slot, but tells the compiler its range, which takes the overflow checks out of index sums. */
export const SLOT_MASK = MAX_SLOTS - 1;

const REST_POSE = { position: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] };

/**
 * The local poses and the hierarchy of one scene's nodes. A node is a slot number. A setter writes numbers and lists
 * the slot as active; nothing here visits a slot that has not been written to.
 */
export class TransformStore {
  capacity = SLOTS_PER_ROW;
  poses = new Float64Array(SLOTS_PER_ROW * POSE_SIZE);
  parents = new Int32Array(SLOTS_PER_ROW);
  firstChildren = new Int32Array(SLOTS_PER_ROW);
  nextSiblings = new Int32Array(SLOTS_PER_ROW);
  flags = new Uint8Array(SLOTS_PER_ROW);
  active = new Int32Array(SLOTS_PER_ROW);
  activeCount = 0;
  /** A write in a tick is motion, to be interpolated. A write outside one shows at once. */
  ticking = false;

  #previousSiblings = new Int32Array(SLOTS_PER_ROW);
  readonly #free: number[] = [];
  #used = 1;

  /** Makes every pose so far the starting point of whatever motion comes next. */
  advance(): void {
    const { active, activeCount, flags } = this;
    for (let i = 0; i < activeCount; i++) flags[active[i]] &= ~(BLENDING | SNAPPED);
  }

  /** Takes off the active list what has been drawn in its final pose. What is between two poses stays. */
  retire(): void {
    this.activeCount = this.#keepBlending();
  }

  /** Refuses at once if `count` more slots would pass the limit. */
  reserve(count: number): void {
    const needed = this.#used + count - this.#free.length;
    if (needed <= this.capacity) return;
    if (needed > MAX_SLOTS) {
      throw new ProsceniumError(
        'limit',
        `A scene holds at most ${MAX_SLOTS - 1} nodes. Destroy some, or merge models.`,
      );
    }
    const rows = Math.ceil(Math.max(needed, this.capacity * 1.5) / SLOTS_PER_ROW);
    const capacity = (this.capacity = Math.min(rows * SLOTS_PER_ROW, MAX_SLOTS));
    this.poses = resized(this.poses, capacity * POSE_SIZE);
    this.parents = resized(this.parents, capacity);
    this.firstChildren = resized(this.firstChildren, capacity);
    this.nextSiblings = resized(this.nextSiblings, capacity);
    this.#previousSiblings = resized(this.#previousSiblings, capacity);
    this.flags = resized(this.flags, capacity);
    this.active = resized(this.active, capacity);
  }

  /** A slot at rest at the origin. It does not slide in from there: its first tick is not interpolated. */
  allocate(): number {
    this.reserve(1);
    const slot = this.#free.pop() ?? this.#used++;
    this.snap(slot);
    this.setPose(slot, REST_POSE);
    return slot;
  }

  /** The slot's children must already be freed or moved. */
  free(slot: number): void {
    this.#unlink(slot);
    this.flags[slot] &= ~LINKED;
    this.#free.push(slot);
  }

  // Each `open` readies one field for a write, and returns where in `poses` to write it. They take no doubles, which a
  // call that is not inlined would have to box.

  openVector(slot: number, field: typeof POSITION | typeof SCALE): number {
    const at = (slot & SLOT_MASK) * POSE_SIZE + field;
    if (this.#mark(slot, field === POSITION ? MOVED : SCALED)) {
      const { poses } = this;
      poses[at + 3] = poses[at];
      poses[at + 4] = poses[at + 1];
      poses[at + 5] = poses[at + 2];
    }
    return at;
  }

  openRotation(slot: number): number {
    const at = (slot & SLOT_MASK) * POSE_SIZE + ROTATION;
    if (this.#mark(slot, TURNED)) {
      const { poses } = this;
      poses[at + 4] = poses[at];
      poses[at + 5] = poses[at + 1];
      poses[at + 6] = poses[at + 2];
      poses[at + 7] = poses[at + 3];
    }
    return at;
  }

  setVector(slot: number, field: typeof POSITION | typeof SCALE, vector: ArrayLike<number>): void {
    const at = this.openVector(slot, field);
    for (let i = 0; i < 3; i++) this.poses[at + i] = vector[i];
  }

  setRotation(slot: number, rotation: ArrayLike<number>): void {
    const at = this.openRotation(slot);
    for (let i = 0; i < 4; i++) this.poses[at + i] = rotation[i];
  }

  setPose(slot: number, { position, rotation, scale }: Readonly<Record<keyof Pose, ArrayLike<number>>>): void {
    this.setVector(slot, POSITION, position);
    this.setRotation(slot, rotation);
    this.setVector(slot, SCALE, scale);
  }

  /** Draws the slot at its pose, with no interpolation, for the rest of this tick. */
  snap(slot: number): void {
    this.#mark(slot, 0);
    this.flags[slot] = (this.flags[slot] & ~BLENDING) | SNAPPED;
  }

  /** Keeps the local pose. A cycle is refused, and changes nothing. */
  setParent(slot: number, parent: number): void {
    if (this.parents[slot] === parent) return;
    // A leaf is nobody's ancestor, so building a long chain does not walk it again for each link.
    const isLeaf = this.firstChildren[slot] === NONE;
    for (let above = parent; above !== NONE; above = isLeaf ? NONE : this.parents[above]) {
      if (above !== slot) continue;
      const advice = 'Detach the would-be parent first.';
      throw new ProsceniumError(
        'parent-cycle',
        `A node cannot be its own parent or ancestor: that is a cycle. ${advice}`,
      );
    }
    this.#unlink(slot);
    this.snap(slot);
    if (parent === NONE) return;
    const next = this.firstChildren[parent];
    this.flags[slot] |= LINKED;
    this.flags[parent] |= LINKED;
    this.parents[slot] = parent;
    this.firstChildren[parent] = slot;
    this.nextSiblings[slot] = next;
    if (next !== NONE) this.#previousSiblings[next] = slot;
  }

  #unlink(slot: number): void {
    const parent = this.parents[slot];
    if (parent === NONE) return;
    const previous = this.#previousSiblings[slot];
    const next = this.nextSiblings[slot];
    if (previous === NONE) this.firstChildren[parent] = next;
    else this.nextSiblings[previous] = next;
    if (next !== NONE) this.#previousSiblings[next] = previous;
    this.parents[slot] = this.nextSiblings[slot] = this.#previousSiblings[slot] = NONE;
  }

  /** Lists the slot, and returns whether this write starts a motion of the field whose flag is `change`. */
  #mark(slot: number, change: number): boolean {
    const { flags } = this;
    const old = flags[slot];
    if (!(old & ACTIVE)) this.active[this.activeCount++] = slot;
    const now = this.ticking && !(old & SNAPPED) ? old | change : old & ~change;
    flags[slot] = now | ACTIVE;
    return now > old;
  }

  #keepBlending(): number {
    const { active, activeCount, flags } = this;
    let kept = 0;
    for (let i = 0; i < activeCount; i++) {
      const slot = active[i];
      if (flags[slot] & BLENDING) active[kept++] = slot;
      else flags[slot] &= ~(ACTIVE | SNAPPED);
    }
    return kept;
  }
}
