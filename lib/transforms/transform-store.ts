import { ProsceniumError } from '../base/errors.js';
import { resized } from '../base/grow.js';

// A slot's numbers in `poses`: its local pose now, then its pose at the end of the tick before.
export const POSITION = 0;
export const ROTATION = 3;
export const SCALE = 7;
export const POSE_SIZE = 10;
export const POSE_STRIDE = 2 * POSE_SIZE;

/** The slot is in the `active` list. */
export const ACTIVE = 1;
/** The slot is drawn between its two poses, until a tick passes without a write to it. */
export const BLEND = 2;

/** Slot 0 is never handed out, and as a link means "none". */
export const NONE = 0;
/** Capacity is a multiple of this, so that per-slot arrays are whole rows of a texture. */
export const SLOTS_PER_ROW = 512;
const MAX_SLOTS = 4096 * SLOTS_PER_ROW;

const REST_POSE = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1];

/**
 * The local poses and the hierarchy of one scene's nodes. A node is a slot number. A setter writes numbers and lists
 * the slot as active; nothing here visits a slot that has not been written to.
 */
export class TransformStore {
  capacity = SLOTS_PER_ROW;
  poses = new Float64Array(SLOTS_PER_ROW * POSE_STRIDE);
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
    this.poses = resized(this.poses, capacity * POSE_STRIDE);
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
    for (let i = 0; i < POSE_SIZE; i++) this.poses[slot * POSE_STRIDE + i] = REST_POSE[i];
    return slot;
  }

  /** The slot's children must already be freed or moved. */
  free(slot: number): void {
    this.#unlink(slot);
    this.#free.push(slot);
  }

  setPosition(slot: number, x: number, y: number, z: number): void {
    const at = this.#touch(slot) + POSITION;
    const { poses } = this;
    poses[at] = x;
    poses[at + 1] = y;
    poses[at + 2] = z;
    if (!this.ticking) this.#pin(at, 3);
  }

  setRotation(slot: number, x: number, y: number, z: number, w: number): void {
    const at = this.#touch(slot) + ROTATION;
    const { poses } = this;
    poses[at] = x;
    poses[at + 1] = y;
    poses[at + 2] = z;
    poses[at + 3] = w;
    if (!this.ticking) this.#pin(at, 4);
  }

  setScale(slot: number, x: number, y: number, z: number): void {
    const at = this.#touch(slot) + SCALE;
    const { poses } = this;
    poses[at] = x;
    poses[at + 1] = y;
    poses[at + 2] = z;
    if (!this.ticking) this.#pin(at, 3);
  }

  /** Draws the slot at its pose, with no interpolation, for the rest of this tick. */
  snap(slot: number): void {
    this.#touch(slot);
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

  /** Readies a slot for a write, and returns where its pose starts. The first write in a tick saves the old pose. */
  #touch(slot: number): number {
    const at = slot * POSE_STRIDE;
    if (this.stamps[slot] === this.tick) return at;
    this.stamps[slot] = this.tick;
    if (this.flags[slot] === 0) this.active[this.activeCount++] = slot;
    this.flags[slot] = this.ticking ? ACTIVE | BLEND : ACTIVE;
    this.#pin(at, POSE_SIZE);
    return at;
  }

  /** Makes the earlier pose agree with the current one in `count` numbers. */
  #pin(at: number, count: number): void {
    const { poses } = this;
    for (let i = at; i < at + count; i++) poses[i + POSE_SIZE] = poses[i];
  }
}
