import { ProsceniumError } from '../../core/errors.js';
import { resized } from '../../core/ensure-capacity.js';
import type { Pose } from '../../core/math/pose.js';

// The bits of a slot's `flags`. The first three mark the fields that the latest tick changed, which are interpolated.
export const MOVED = 1;
export const ROTATED = 2;
export const SCALED = 4;
export const INTERPOLATING = MOVED | ROTATED | SCALED;
/** No change to the slot in this tick is interpolated. */
export const SNAPPED = 8;
/** The slot is in the `active` list. */
export const ACTIVE = 16;
/** The slot has, or has had, a parent or a child. */
export const LINKED = 32;
/** The slot has been written to since the game last cleared this flag. */
export const CHANGED = 64;
/** The slot's scale has been set. For most slots it never is, and then the scale is not even read. */
export const HAS_SCALE = 128;
/** `onChange` need not be called for the slot. Only `watch` clears this flag. */
const REPORTED = 256;
/** The bits from here up are the components of its parent's transform that the slot ignores: see `removeIgnored`. */
export const IGNORES_SHIFT = 9;

/** Slot 0 is never allocated, and as a link it means "none". */
export const NONE = 0;
/** Capacity is a multiple of this, so that per-slot arrays are whole rows of a texture. */
export const SLOTS_PER_ROW = 512;
const MAX_SLOTS = 4096 * SLOTS_PER_ROW;
/** Masking changes no slot, but tells the JIT its range, which removes the overflow checks from index arithmetic. */
export const SLOT_MASK = MAX_SLOTS - 1;

/**
 * The local transforms and the hierarchy of one scene's nodes, as a structure of arrays indexed by slot. A setter
 * writes the values and adds the slot to the active list. Nothing here visits a slot that has not been written to.
 */
export class TransformStore {
  capacity = 0;
  /** Six numbers per slot: the position, then the position before the latest tick, if that tick changed it. */
  positions = new Float64Array(0);
  rotations = new Float64Array(0);
  scales = new Float64Array(0);
  /** The values before the latest tick. They are only used for drawing, so single precision is enough. */
  oldRotations = new Float32Array(0);
  oldScales = new Float32Array(0);
  parents = new Int32Array(0);
  /** Children are linked newest first. */
  firstChildren = new Int32Array(0);
  nextSiblings = new Int32Array(0);
  flags = new Uint16Array(0);
  active = new Int32Array(0);
  activeCount = 0;
  /** For each slot, the node object that the game holds. The inner nodes of a model have none. */
  readonly handles: (object | undefined)[] = [undefined];
  /** Whether a tick is running. A write during a tick is interpolated, and a write outside one shows immediately. */
  ticking = false;
  /** Called when a slot is allocated or freed, and for the first write to a slot after each `watch`. */
  onChange: ((slot: number) => void) | undefined;

  #previousSiblings = new Int32Array(0);
  readonly #free: number[] = [];

  /** Makes each current transform the starting point for the next interpolation. */
  advance(): void {
    const { active, activeCount, flags } = this;
    for (let i = 0; i < activeCount; i++) flags[active[i]] &= ~(INTERPOLATING | SNAPPED);
  }

  /** Removes slots that were drawn in their final pose from the active list. Slots being interpolated stay. */
  retire(): void {
    this.activeCount = this.#compactActive();
  }

  /** Makes room for `count` more slots. Throws if that would exceed the limit. */
  reserve(count: number): void {
    const needed = this.handles.length + count - this.#free.length;
    if (needed > this.capacity) this.#grow(needed);
  }

  /** Allocates a slot with the identity transform. Its first tick is not interpolated, so it does not slide in. */
  allocate(handle?: object): number {
    this.reserve(1);
    const slot = this.#free.pop() ?? this.handles.length;
    const { positions, rotations, scales } = this;
    this.handles[slot] = handle;
    this.snap(slot);
    for (let i = 0; i < 3; i++) {
      positions[slot * 6 + i] = 0;
      rotations[slot * 4 + i] = 0;
      scales[slot * 3 + i] = 1;
    }
    rotations[slot * 4 + 3] = 1;
    return slot;
  }

  /** Frees a slot. Its children must already have been freed or reparented. */
  free(slot: number): void {
    this.#unlink(slot);
    this.flags[slot] &= ACTIVE;
    this.handles[slot] = undefined;
    this.#free.push(slot);
    this.onChange?.(slot);
  }

  /** Asks for a call to `onChange` when the slot is next written to. */
  watch(slot: number): void {
    this.flags[slot] &= ~REPORTED;
  }

  // Each `begin…Write` method prepares one field for a write, and returns the offset in its array to write to. They
  // take no doubles, which a call that is not inlined would have to box.

  beginPositionWrite(slot: number): number {
    const at = (slot & SLOT_MASK) * 6;
    if (this.#mark(slot, MOVED)) {
      const { positions } = this;
      positions[at + 3] = positions[at];
      positions[at + 4] = positions[at + 1];
      positions[at + 5] = positions[at + 2];
    }
    return at;
  }

  beginRotationWrite(slot: number): number {
    const at = (slot & SLOT_MASK) * 4;
    if (this.#mark(slot, ROTATED)) {
      const { rotations, oldRotations } = this;
      oldRotations[at] = rotations[at];
      oldRotations[at + 1] = rotations[at + 1];
      oldRotations[at + 2] = rotations[at + 2];
      oldRotations[at + 3] = rotations[at + 3];
    }
    return at;
  }

  beginScaleWrite(slot: number): number {
    const at = slot * 3;
    if (this.#mark(slot, SCALED)) for (let i = at; i < at + 3; i++) this.oldScales[i] = this.scales[i];
    this.flags[slot] |= HAS_SCALE;
    return at;
  }

  setPosition(slot: number, position: ArrayLike<number>): void {
    const at = this.beginPositionWrite(slot);
    for (let i = 0; i < 3; i++) this.positions[at + i] = position[i];
  }

  setRotation(slot: number, rotation: ArrayLike<number>): void {
    const at = this.beginRotationWrite(slot);
    for (let i = 0; i < 4; i++) this.rotations[at + i] = rotation[i];
  }

  setScale(slot: number, scale: ArrayLike<number>): void {
    const at = this.beginScaleWrite(slot);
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
    this.flags[slot] = (this.flags[slot] & ~INTERPOLATING) | SNAPPED;
  }

  setIgnores(slot: number, ignores: number): void {
    this.snap(slot);
    this.flags[slot] = (this.flags[slot] & ((1 << IGNORES_SHIFT) - 1)) | (ignores << IGNORES_SHIFT);
  }

  /** Reparents a slot and keeps its local transform. Throws, and changes nothing, if that would create a cycle. */
  setParent(slot: number, parent: number): void {
    if (this.parents[slot] === parent) return;
    // A leaf cannot be an ancestor, so building a long chain does not walk the chain again for each link.
    const isLeaf = this.firstChildren[slot] === NONE;
    for (let ancestor = parent; ancestor !== NONE; ancestor = isLeaf ? NONE : this.parents[ancestor]) {
      if (ancestor !== slot) continue;
      const advice = 'Detach the new parent from this node first.';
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
   * Returns a slot and its descendants in depth-first order, oldest sibling first. It skips the subtree of any slot for
   * which `shouldEnter` returns a falsy value. It uses no recursion, so any depth is safe.
   */
  subtree(root: number, shouldEnter: (slot: number) => unknown = Boolean): number[] {
    const found: number[] = [];
    const pending = [root];
    while (pending.length > 0) {
      const slot = pending.pop() as number;
      found.push(slot);
      for (let child = this.firstChildren[slot]; child !== NONE; child = this.nextSiblings[child]) {
        if (shouldEnter(child)) pending.push(child);
      }
    }
    return found;
  }

  #grow(needed: number): void {
    if (needed > MAX_SLOTS) {
      const advice = 'Destroy some, or use Instances for repeated objects.';
      throw new ProsceniumError('limit', `A scene holds at most ${MAX_SLOTS - 1} nodes. ${advice}`);
    }
    const rows = Math.ceil(Math.max(needed, this.capacity * 1.25) / SLOTS_PER_ROW);
    const capacity = Math.min(rows * SLOTS_PER_ROW, MAX_SLOTS);
    this.capacity = capacity;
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
    this.#previousSiblings[slot] = NONE;
    this.nextSiblings[slot] = NONE;
    this.parents[slot] = NONE;
  }

  /** Activates the slot, and returns whether this write starts interpolating the field whose flag is `change`. */
  #mark(slot: number, change: number): boolean {
    const { flags } = this;
    const old = flags[slot];
    // One test covers both flags, so a slot that keeps moving pays nothing for `onChange`.
    if ((old & (ACTIVE | REPORTED)) !== (ACTIVE | REPORTED)) this.#activate(slot);
    const now = this.ticking && !(old & SNAPPED) ? old | change : old & ~change;
    flags[slot] = now | ACTIVE | CHANGED | REPORTED;
    return now > old;
  }

  #activate(slot: number): void {
    if (!(this.flags[slot] & ACTIVE)) this.active[this.activeCount++] = slot;
    if (!(this.flags[slot] & REPORTED)) this.onChange?.(slot);
  }

  #compactActive(): number {
    const { active, activeCount, flags } = this;
    let kept = 0;
    for (let i = 0; i < activeCount; i++) {
      const slot = active[i];
      if (flags[slot] & INTERPOLATING) active[kept++] = slot;
      else flags[slot] &= ~(ACTIVE | SNAPPED);
    }
    return kept;
  }
}
