import { ensureCapacity } from '../../core/ensure-capacity.js';

/**
 * Whole numbers to be sorted by depth, and then by their own value. Each shares 64 bits with its depth, so the sort is
 * the runtime's own, with no comparator to call and nothing allocated.
 */
export class DepthOrder {
  length = 0;
  /** The depth of the next `add`, set here so that no double is boxed on the way. The lowest comes first. */
  readonly depth = new Float32Array(1);
  readonly #depthBits = new Int32Array(this.depth.buffer);
  #words = new Uint32Array(0);

  add(item: number): void {
    const at = 2 * this.length++;
    const bits = this.#depthBits[0];
    this.#words = ensureCapacity(this.#words, at + 2);
    this.#words[at] = item;
    // Floats sort as their bits do, once a negative one's are all flipped, and a positive one's sign.
    this.#words[at + 1] = bits ^ ((bits >> 31) | 0x80000000);
  }

  sort(): void {
    new BigUint64Array(this.#words.buffer, 0, this.length).sort();
  }

  at(index: number): number {
    return this.#words[2 * index];
  }
}
