import { NumberList } from '../number-list.js';

/** Past this many, the entries of one position go in a map, so that a fan around one point is not quadratic. */
const MAX_CHAIN = 16;

/** Numbers each distinct position with a pair of other numbers, in order of first sight. */
export class PairTable {
  /** For each entry: its position and its pair. */
  readonly entries = new NumberList(Int32Array);
  /** For each position, its newest entry, plus 1. */
  readonly #newest: Int32Array;
  readonly #older = new NumberList(Int32Array);
  readonly #crowded = new Map<string, number>();

  constructor(positions: number) {
    this.#newest = new Int32Array(positions);
  }

  numberOf(position: number, a: number, b: number): number {
    const { data } = this.entries;
    let steps = 0;
    for (let entry = this.#newest[position] - 1; entry >= 0; entry = this.#older.data[entry] - 1, steps++) {
      if (data[3 * entry + 1] === a && data[3 * entry + 2] === b) return entry;
    }
    const key = steps < MAX_CHAIN ? undefined : `${position} ${a} ${b}`;
    const found = key === undefined ? undefined : this.#crowded.get(key);
    if (found !== undefined) return found;

    const entry = this.#older.extend(1);
    this.entries.push3(position, a, b);
    if (key !== undefined) this.#crowded.set(key, entry);
    else {
      this.#older.data[entry] = this.#newest[position];
      this.#newest[position] = entry + 1;
    }
    return entry;
  }

  clear(): void {
    const { data, length } = this.entries;
    for (let at = 0; at < length; at += 3) this.#newest[data[at]] = 0;
    this.entries.length = this.#older.length = 0;
    this.#crowded.clear();
  }
}
