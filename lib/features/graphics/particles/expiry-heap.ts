import { ensureCapacity } from '../../../core/ensure-capacity.js';

/** When each living particle dies, as a binary heap. It is what counts them. */
export class ExpiryHeap {
  size = 0;
  /** The argument of `add` and `pass`, set here so that no double is boxed on the way. */
  readonly time = new Float64Array(1);
  #times = new Float64Array(64);

  /** The soonest, if there is any. */
  get next(): number {
    return this.#times[0];
  }

  add(): void {
    const times = (this.#times = ensureCapacity(this.#times, this.size + 1));
    const time = this.time[0];
    let at = this.size++;
    for (; at > 0 && times[(at - 1) >> 1] > time; at = (at - 1) >> 1) times[at] = times[(at - 1) >> 1];
    times[at] = time;
  }

  /** Drops those that have come. */
  pass(): void {
    const times = this.#times;
    while (this.size > 0 && times[0] <= this.time[0]) {
      const last = times[--this.size];
      let at = 0;
      for (let child = 1; child < this.size; at = child, child = 2 * at + 1) {
        if (child + 1 < this.size && times[child + 1] < times[child]) child++;
        if (times[child] >= last) break;
        times[at] = times[child];
      }
      times[at] = last;
    }
  }
}
