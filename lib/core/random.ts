import { vector } from './checks.js';
import { badArgument } from './errors.js';

/** A seeded random number generator that produces the same sequence in every runtime (Doty-Humphrey's sfc32). */
export class Random {
  /** @internal */
  readonly state = new Uint32Array([0x9e3779b9, 0x243f6a88, 0xb7e15162, 1]);

  constructor(seed: number | string = 0) {
    // Every character is mixed in, so that 1, 1.5 and 2 ** 32 + 1 are different seeds.
    for (const character of String(seed)) {
      this.state[0] ^= character.codePointAt(0) ?? 0;
      for (let round = 0; round < 12; round++) this.next();
    }
  }

  /** Returns a number from 0 up to, but not including, 1. */
  next(): number {
    const state = this.state;
    const result = (state[0] + state[1] + state[3]++) >>> 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result / 0x100000000;
  }

  /** Returns a number from `min` up to, but not including, `max`. */
  range(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  /** Returns an integer from `min` to `max`, inclusive. */
  int(min: number, max: number): number {
    return Math.floor(this.range(min, max + 1));
  }

  pick<T>(items: ArrayLike<T>): T {
    if (!(items.length > 0)) throw badArgument('The list to pick from', 'non-empty', items);
    return items[this.int(0, items.length - 1)];
  }

  /** Returns the generator's state, for a save. */
  save(): number[] {
    return [...this.state];
  }

  /** Restores a state that `save` returned, so that the same numbers follow. */
  restore(state: readonly number[]): void {
    this.state.set(vector('The state of a Random', state, 4));
  }
}
