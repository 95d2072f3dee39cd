import { NumberList } from '../number-list.js';

/** Beyond this many entries for one position, entries go in a map, so that a large fan does not take quadratic time. */
const MAX_CHAIN = 16;

/** Assigns an index to each distinct combination of a position index and two other numbers, in order of first use. */
export class PairTable {
  /** For each entry: its position and its pair. */
  readonly entries = new NumberList(Int32Array);
  /** For each position, its newest entry, plus 1. */
  readonly #newest: Int32Array;
  readonly #older = new NumberList(Int32Array);
  readonly #overflow = new Map<string, number>();

  constructor(positions: number) {
    this.#newest = new Int32Array(positions);
  }

  indexOf(position: number, a: number, b: number): number {
    const { data } = this.entries;
    let steps = 0;
    for (let entry = this.#newest[position] - 1; entry >= 0; entry = this.#older.data[entry] - 1, steps++) {
      if (data[3 * entry + 1] === a && data[3 * entry + 2] === b) return entry;
    }
    const key = steps < MAX_CHAIN ? undefined : `${position} ${a} ${b}`;
    const found = key === undefined ? undefined : this.#overflow.get(key);
    if (found !== undefined) return found;

    const entry = this.#older.extend(1);
    this.entries.push3(position, a, b);
    if (key !== undefined) this.#overflow.set(key, entry);
    else {
      this.#older.data[entry] = this.#newest[position];
      this.#newest[position] = entry + 1;
    }
    return entry;
  }

  clear(): void {
    const { data, length } = this.entries;
    for (let at = 0; at < length; at += 3) this.#newest[data[at]] = 0;
    this.#older.length = 0;
    this.entries.length = 0;
    this.#overflow.clear();
  }
}
