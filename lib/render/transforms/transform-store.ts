import { ProsceniumError } from '../../core/errors.js';
import { resized } from '../../core/ensure-capacity.js';
import type { Pose } from '../../core/math/pose.js';

// A slot's `flags`. The first three say which fields the latest tick changed, and so which are drawn between two values.
export const MOVED = 1;
export const TURNED = 2;
export const SCALED = 4;
export const BLENDING = MOVED | TURNED | SCALED;
/** Nothing that this tick does to it is interpolated. */
export const SNAPPED = 8;
/** It is in the `active` list. */
export const ACTIVE = 16;
/** It has, or has had, a parent or a child. */
export const LINKED = 32;
/** It has been written to since the game last cleared this. */
export const CHANGED = 64;
/** Its scale has been set. Most never are, and then it is not even read. */
export const SIZED = 128;
/** The flags from this bit up are what it ignores of its parent: see `restrict`. */
export const IGNORES_SHIFT = 8;

/** Slot 0 is never handed out, and as a link means "none". */
export const NONE = 0;
/** Capacity is a multiple of this, so that per-slot arrays are whole rows of a texture. */
export const SLOTS_PER_ROW = 512;
const MAX_SLOTS = 4096 * SLOTS_PER_ROW;
/** Masking changes no slot, but tells the compiler its range, which takes the overflow checks out of index sums. */
export const SLOT_MASK = MAX_SLOTS - 1;

/**
 * The local poses and the hierarchy of one scene's nodes. A node is a slot number. A setter writes numbers and lists
 * the slot as active; nothing here visits a slot that has not been written to.
 */
export class TransformStore {
  capacity = 0;
  /** Six to a slot: the position, then the position before the latest tick, if that tick changed it. */
  positions = new Float64Array(0);
  rotations = new Float64Array(0);
  scales = new Float64Array(0);
  /** Likewise from before the latest tick. They are only ever drawn, so floats will do. */
  oldRotations = new Float32Array(0);
  oldScales = new Float32Array(0);
  parents = new Int32Array(0);
  /** Children are linked newest first. */
  firstChildren = new Int32Array(0);
  nextSiblings = new Int32Array(0);
  flags = new Uint16Array(0);
  active = new Int32Array(0);
  activeCount = 0;
  /** By slot: the object that the game holds. The inner nodes of a model have none. */
  readonly handles: (object | undefined)[] = [undefined];
  /** A write in a tick is motion, to be interpolated. A write outside one shows at once. */
  ticking = false;

  #previousSiblings = new Int32Array(0);
  readonly #free: number[] = [];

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
    const needed = this.handles.length + count - this.#free.length;
    if (needed > this.capacity) this.#grow(needed);
  }

  /** A slot at rest at the origin. It does not slide in from there: its first tick is not interpolated. */
  allocate(handle?: object): number {
    this.reserve(1);
    const slot = this.#free.pop() ?? this.handles.length;
    const { positions, rotations, scales } = this;
    this.handles[slot] = handle;
    this.snap(slot);
    for (let i = 0; i < 3; i++) {
      positions[slot * 6 + i] = rotations[slot * 4 + i] = 0;
      scales[slot * 3 + i] = 1;
    }
    rotations[slot * 4 + 3] = 1;
    return slot;
  }

  /** The slot's children must already be freed or moved. */
  free(slot: number): void {
    this.#unlink(slot);
    this.flags[slot] &= ACTIVE;
    this.handles[slot] = undefined;
    this.#free.push(slot);
  }

  // Each `open` readies one field for a write, and returns where in its array to write it. They take no doubles, which
  // a call that is not inlined would have to box.

  openPosition(slot: number): number {
    const at = (slot & SLOT_MASK) * 6;
    if (this.#mark(slot, MOVED)) {
      const { positions } = this;
      positions[at + 3] = positions[at];
      positions[at + 4] = positions[at + 1];
      positions[at + 5] = positions[at + 2];
    }
    return at;
  }

  openRotation(slot: number): number {
    const at = (slot & SLOT_MASK) * 4;
    if (this.#mark(slot, TURNED)) {
      const { rotations, oldRotations } = this;
      oldRotations[at] = rotations[at];
      oldRotations[at + 1] = rotations[at + 1];
      oldRotations[at + 2] = rotations[at + 2];
      oldRotations[at + 3] = rotations[at + 3];
    }
    return at;
  }

  openScale(slot: number): number {
    const at = slot * 3;
    if (this.#mark(slot, SCALED)) for (let i = at; i < at + 3; i++) this.oldScales[i] = this.scales[i];
    this.flags[slot] |= SIZED;
    return at;
  }

  setPosition(slot: number, position: ArrayLike<number>): void {
    const at = this.openPosition(slot);
    for (let i = 0; i < 3; i++) this.positions[at + i] = position[i];
  }

  setRotation(slot: number, rotation: ArrayLike<number>): void {
    const at = this.openRotation(slot);
    for (let i = 0; i < 4; i++) this.rotations[at + i] = rotation[i];
  }

  setScale(slot: number, scale: ArrayLike<number>): void {
    const at = this.openScale(slot);
    for (let i = 0; i < 3; i++) this.scales[at + i] = scale[i];
  }

  setPose(slot: number, { position, rotation, scale }: Readonly<Record<keyof Pose, ArrayLike<number>>>): void {
    this.setPosition(slot, position);
    this.setRotation(slot, rotation);
    this.setScale(slot, scale);
  }

  /** Draws the slot at its pose, with no interpolation, for the rest of this tick. */
  snap(slot: number): void {
    this.#mark(slot, 0);
    this.flags[slot] = (this.flags[slot] & ~BLENDING) | SNAPPED;
  }

  setIgnores(slot: number, ignores: number): void {
    this.snap(slot);
    this.flags[slot] = (this.flags[slot] & ((1 << IGNORES_SHIFT) - 1)) | (ignores << IGNORES_SHIFT);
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

  /**
   * A slot and what is below it: parents before children, and older before younger. It does not go down into a slot
   * that `enters` refuses. It uses no recursion, so any depth is safe.
   */
  subtree(root: number, enters: (slot: number) => unknown = Boolean): number[] {
    const found: number[] = [];
    for (const pending = [root]; pending.length > 0;) {
      const slot = pending.pop() as number;
      found.push(slot);
      for (let child = this.firstChildren[slot]; child !== NONE; child = this.nextSiblings[child]) {
        if (enters(child)) pending.push(child);
      }
    }
    return found;
  }

  #grow(needed: number): void {
    if (needed > MAX_SLOTS) {
      const advice = 'Destroy some, or draw what is numerous as Instances.';
      throw new ProsceniumError('limit', `A scene holds at most ${MAX_SLOTS - 1} nodes. ${advice}`);
    }
    const rows = Math.ceil(Math.max(needed, this.capacity * 1.25) / SLOTS_PER_ROW);
    const capacity = (this.capacity = Math.min(rows * SLOTS_PER_ROW, MAX_SLOTS));
    this.positions = resized(this.positions, capacity * 6);
    this.rotations = resized(this.rotations, capacity * 4);
    this.scales = resized(this.scales, capacity * 3);
    this.oldRotations = resized(this.oldRotations, capacity * 4);
    this.oldScales = resized(this.oldScales, capacity * 3);
    this.parents = resized(this.parents, capacity);
    this.firstChildren = resized(this.firstChildren, capacity);
    this.nextSiblings = resized(this.nextSiblings, capacity);
    this.#previousSiblings = resized(this.#previousSiblings, capacity);
    this.flags = resized(this.flags, capacity);
    this.active = resized(this.active, capacity);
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
    flags[slot] = now | ACTIVE | CHANGED;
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
