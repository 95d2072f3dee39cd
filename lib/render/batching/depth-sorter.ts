import { ensureCapacity } from '../../core/ensure-capacity.js';

/**
 * Sorts integers by depth, and then by value. Each item is packed with its depth into 64 bits, so that the native
 * typed-array sort can be used, with no comparator to call and no per-item allocation.
 */
export class DepthSorter {
  length = 0;
  /** The depth for the next `add`. It is not an argument, to avoid boxing a double. The lowest depth sorts first. */
  readonly depth = new Float32Array(1);
  readonly #depthBits = new Int32Array(this.depth.buffer);
  #words = new Uint32Array(0);

  add(item: number): void {
    const at = 2 * this.length;
    this.length++;
    const bits = this.#depthBits[0];
    this.#words = ensureCapacity(this.#words, at + 2);
    this.#words[at] = item;
    // Floats sort like unsigned integers after flipping all bits of a negative value, or the sign bit of any other.
    this.#words[at + 1] = bits ^ ((bits >> 31) | 0x80000000);
  }

  sort(): void {
    new BigUint64Array(this.#words.buffer, 0, this.length).sort();
  }

  at(index: number): number {
    return this.#words[2 * index];
  }
}
