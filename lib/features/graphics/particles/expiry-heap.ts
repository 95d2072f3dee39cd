import { ensureCapacity } from '../../../core/ensure-capacity.js';

/** A binary min-heap of the times at which the living particles die. Its size is the particle count. */
export class ExpiryHeap {
  size = 0;
  /** The argument of `add` and `removeExpired`, passed here so that no double is boxed. */
  readonly time = new Float64Array(1);
  #times = new Float64Array(64);

  /** The earliest expiry time, if the heap is not empty. */
  get next(): number {
    return this.#times[0];
  }

  add(): void {
    this.#times = ensureCapacity(this.#times, this.size + 1);
    const times = this.#times;
    const time = this.time[0];
    let at = this.size++;
    for (; at > 0 && times[(at - 1) >> 1] > time; at = (at - 1) >> 1) times[at] = times[(at - 1) >> 1];
    times[at] = time;
  }

  /** Removes the entries that expire at or before `time`. */
  removeExpired(): void {
    const times = this.#times;
    while (this.size > 0 && times[0] <= this.time[0]) {
      const last = times[--this.size];
      let at = 0;
      for (let child = 1; child < this.size; child = 2 * at + 1) {
        if (child + 1 < this.size && times[child + 1] < times[child]) child++;
        if (times[child] >= last) break;
        times[at] = times[child];
        at = child;
      }
      times[at] = last;
    }
  }
}
