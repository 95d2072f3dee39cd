import { resized } from '../core/ensure-capacity.js';

/** A typed array that grows as it is pushed to. */
export class NumberList<T extends Float32Array | Int32Array> {
  data: T;
  length = 0;

  constructor(Values: new (length: number) => T) {
    this.data = new Values(16);
  }

  /** Appends `count` elements, and returns the index of the first. This may replace `data`, so read it afterward. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.data.length) this.data = resized(this.data, Math.max(this.length, 2 * start));
    return start;
  }

  push3(a: number, b: number, c: number): void {
    const at = this.extend(3);
    const { data } = this;
    data[at] = a;
    data[at + 1] = b;
    data[at + 2] = c;
  }
}

/** Gathers `width` numbers from `values` for every `stride`th index in `sources`. A negative index yields zeros. */
export function gather<T extends Float32Array | Uint16Array>(
  values: T,
  width: number,
  sources: Int32Array,
  { first = 0, stride = 1, valueStride = width } = {},
): T {
  const count = Math.ceil((sources.length - first) / stride);
  const gathered = new (values.constructor as new (length: number) => T)(count * width);
  for (let i = 0; i < count; i++) {
    const from = sources[first + i * stride] * valueStride;
    if (from >= 0) for (let k = 0; k < width; k++) gathered[i * width + k] = values[from + k];
  }
  return gathered;
}
