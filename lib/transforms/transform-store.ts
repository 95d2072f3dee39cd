import { ProsceniumError } from '../base/errors.js';
import { resized } from '../base/grow.js';
import type { Pose } from '../math/pose.js';

// A slot's numbers in `poses` and `previous`.
export const POSITION = 0;
export const ROTATION = 3;
export const SCALE = 7;
export const POSE_SIZE = 10;

/** The slot is in the `active` list. */
export const ACTIVE = 1;
/** The slot is drawn between its two poses. Once a tick passes without a write to it, they are the same. */
export const BLEND = 2;

/** Slot 0 is never handed out, and as a link means "none". */
export const NONE = 0;
/** Capacity is a multiple of this, so that per-slot arrays are whole rows of a texture. */
export const SLOTS_PER_ROW = 512;
const MAX_SLOTS = 4096 * SLOTS_PER_ROW;
/** Masking changes no slot, but tells the compiler its range, which takes the overflow checks out of index sums. */
export const SLOT_MASK = MAX_SLOTS - 1;

const REST_POSE = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1];

/**
 * The local poses and the hierarchy of one scene's nodes. A node is a slot number. A setter writes numbers and lists
 * the slot as active; nothing here visits a slot that has not been written to.
 */
export class TransformStore {
  capacity = SLOTS_PER_ROW;
  poses = new Float64Array(SLOTS_PER_ROW * POSE_SIZE);
  /** The poses as the latest tick found them. */
  previous = new Float64Array(SLOTS_PER_ROW * POSE_SIZE);
  parents = new Int32Array(SLOTS_PER_ROW);
  firstChildren = new Int32Array(SLOTS_PER_ROW);
  nextSiblings = new Int32Array(SLOTS_PER_ROW);
  flags = new Uint8Array(SLOTS_PER_ROW);
  /** The tick in which each active slot was last written. */
  stamps = new Int32Array(SLOTS_PER_ROW);
  active = new Int32Array(SLOTS_PER_ROW);
  activeCount = 0;
  tick = 1;
  /** A write in a tick is motion, to be interpolated. A write outside one shows at once. */
  ticking = false;

  #previousSiblings = new Int32Array(SLOTS_PER_ROW);
  readonly #free: number[] = [];
  #used = 1;

  /** Makes every pose so far the starting point of whatever motion comes next. */
  advance(): void {
    this.tick++;
    // Only active slots can differ. When they are many, one block copy beats picking them out.
    if (this.activeCount * 8 > this.#used) this.previous.set(this.poses.subarray(0, this.#used * POSE_SIZE));
    else for (let i = 0; i < this.activeCount; i++) this.#pin(this.active[i] * POSE_SIZE, POSE_SIZE);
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
    this.previous = resized(this.previous, capacity * POSE_SIZE);
    this.parents = resized(this.parents, capacity);
    this.firstChildren = resized(this.firstChildren, capacity);
    this.nextSiblings = resized(this.nextSiblings, capacity);
    this.#previousSiblings = resized(this.#previousSiblings, capacity);
    this.flags = resized(this.flags, capacity);
    this.stamps = resized(this.stamps, capacity);
    this.active = resized(this.active, capacity);
  }

  /** A slot at rest at the origin. It does not slide in from there: its first tick is not interpolated. */
  allocate(): number {
    this.reserve(1);
    const slot = this.#free.pop() ?? this.#used++;
    this.snap(slot);
    for (let i = 0; i < POSE_SIZE; i++) this.poses[slot * POSE_SIZE + i] = REST_POSE[i];
    return slot;
  }

  /** The slot's children must already be freed or moved. */
  free(slot: number): void {
    this.#unlink(slot);
    this.#free.push(slot);
  }

  setVector(slot: number, field: typeof POSITION | typeof SCALE, x: number, y: number, z: number): void {
    if (this.stamps[slot] !== this.tick) this.#touch(slot);
    const at = (slot & SLOT_MASK) * POSE_SIZE + field;
    const { poses } = this;
    poses[at] = x;
    poses[at + 1] = y;
    poses[at + 2] = z;
    if (!this.ticking) this.#pin(at, 3);
  }

  setRotation(slot: number, x: number, y: number, z: number, w: number): void {
    if (this.stamps[slot] !== this.tick) this.#touch(slot);
    const at = (slot & SLOT_MASK) * POSE_SIZE + ROTATION;
    const { poses } = this;
    poses[at] = x;
    poses[at + 1] = y;
    poses[at + 2] = z;
    poses[at + 3] = w;
    if (!this.ticking) this.#pin(at, 4);
  }

  setPose(slot: number, { position, rotation, scale }: Readonly<Record<keyof Pose, ArrayLike<number>>>): void {
    this.setVector(slot, POSITION, position[0], position[1], position[2]);
    this.setRotation(slot, rotation[0], rotation[1], rotation[2], rotation[3]);
    this.setVector(slot, SCALE, scale[0], scale[1], scale[2]);
  }

  /** Draws the slot at its pose, with no interpolation, for the rest of this tick. */
  snap(slot: number): void {
    if (this.stamps[slot] !== this.tick) this.#touch(slot);
    this.flags[slot] = ACTIVE;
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

  /** The first write to a slot in a tick lists it. */
  #touch(slot: number): void {
    const { flags } = this;
    this.stamps[slot] = this.tick;
    if (flags[slot] === 0) this.active[this.activeCount++] = slot;
    flags[slot] = this.ticking ? ACTIVE | BLEND : ACTIVE;
  }

  #keepBlending(): number {
    const { active, activeCount, flags, stamps, tick } = this;
    let kept = 0;
    for (let i = 0; i < activeCount; i++) {
      const slot = active[i];
      if (flags[slot] & BLEND && stamps[slot] === tick) active[kept++] = slot;
      else {
        this.#pin(slot * POSE_SIZE, POSE_SIZE);
        flags[slot] = stamps[slot] = 0;
      }
    }
    return kept;
  }

  /** Makes the earlier pose agree with the current one in `count` numbers. */
  #pin(at: number, count: number): void {
    const { poses, previous } = this;
    for (let i = at; i < at + count; i++) previous[i] = poses[i];
  }
}
