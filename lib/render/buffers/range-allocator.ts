/** A first-fit allocator for ranges of a buffer. It merges adjacent ranges as they are freed. */
export class RangeAllocator {
  /** The free ranges. They are sorted, and never adjacent. */
  readonly #gaps: { start: number; end: number }[];
  #capacity: number;

  constructor(size: number) {
    this.#capacity = size;
    this.#gaps = [{ start: 0, end: size }];
  }

  fits(size: number): boolean {
    return this.#gaps.some((gap) => gap.end - gap.start >= size);
  }

  /** Returns the smallest capacity, no less than the current one, with which a range of `size` would fit. */
  capacityFor(size: number): number {
    if (this.fits(size)) return this.#capacity;
    const last = this.#gaps.at(-1);
    return (last?.end === this.#capacity ? last.start : this.#capacity) + size;
  }

  grow(capacity: number): void {
    if (capacity > this.#capacity) this.free(this.#capacity, capacity - this.#capacity);
    this.#capacity = capacity;
  }

  /** Returns the start of the allocated range. Check `fits` first. */
  allocate(size: number): number {
    const index = this.#gaps.findIndex((gap) => gap.end - gap.start >= size);
    const gap = this.#gaps[index];
    gap.start += size;
    if (gap.start === gap.end) this.#gaps.splice(index, 1);
    return gap.start - size;
  }

  free(start: number, size: number): void {
    const gaps = this.#gaps;
    const gap = { start, end: start + size };
    let index = gaps.findLastIndex((other) => other.start < start) + 1;
    if (gaps[index]?.start === gap.end) gap.end = gaps.splice(index, 1)[0].end;
    if (gaps[index - 1]?.end === start) {
      index--;
      gap.start = gaps.splice(index, 1)[0].start;
    }
    gaps.splice(index, 0, gap);
  }
}
