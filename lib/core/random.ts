import { vector } from './checks.js';
import { badArgument } from './errors.js';

/**
 * A seeded pseudorandom number generator (Doty-Humphrey's sfc32) that produces the same sequence in every runtime. Each
 * scene has one as `Scene.random`. Use it in place of `Math.random` to keep a game deterministic.
 *
 * @example
 * ```ts
 * const random = new Random('level 3');
 * const roll = random.int(1, 6);
 * const color = random.pick(['red', 'green', 'blue']);
 * ```
 */
export class Random {
  /** @internal */
  readonly state = new Uint32Array([0x9e3779b9, 0x243f6a88, 0xb7e15162, 1]);

  /**
   * Creates a generator.
   *
   * @param seed - Any number or string. Equal seeds produce equal sequences. The default is 0.
   */
  constructor(seed: number | string = 0) {
    // Every character is mixed in, so that 1, 1.5 and 2 ** 32 + 1 are different seeds.
    for (const character of String(seed)) {
      this.state[0] ^= character.codePointAt(0) ?? 0;
      for (let round = 0; round < 12; round++) this.next();
    }
  }

  /**
   * Generates a uniformly distributed fraction, as `Math.random` does.
   *
   * @returns A number from 0 up to, but not including, 1.
   */
  next(): number {
    const state = this.state;
    const result = (state[0] + state[1] + state[3]++) >>> 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result / 0x100000000;
  }

  /**
   * Generates a uniformly distributed number in a range.
   *
   * @param min - The lower bound, which is included.
   * @param max - The upper bound, which is excluded.
   * @returns A number from `min` up to, but not including, `max`.
   */
  range(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  /**
   * Generates a uniformly distributed integer in a range.
   *
   * @param min - The lowest possible result, an integer.
   * @param max - The highest possible result, an integer that is at least `min`.
   * @returns An integer from `min` to `max`, inclusive.
   */
  int(min: number, max: number): number {
    return Math.floor(this.range(min, max + 1));
  }

  /**
   * Chooses an item from a list, with equal probability for each item.
   *
   * @param items - The list to choose from.
   * @returns The chosen item.
   * @throws {@link ProsceniumError} `bad-argument` if the list is empty.
   */
  pick<T>(items: ArrayLike<T>): T {
    if (!(items.length > 0)) throw badArgument('The list to pick from', 'non-empty', items);
    return items[this.int(0, items.length - 1)];
  }

  /**
   * Captures the generator's position in its sequence, such as for a saved game.
   *
   * @returns The state, as four integers.
   */
  save(): number[] {
    return [...this.state];
  }

  /**
   * Returns the generator to a saved position in its sequence, so that the same numbers follow.
   *
   * @param state - The result of {@link Random.save}.
   * @throws {@link ProsceniumError} `bad-argument` if the state is not four finite numbers.
   */
  restore(state: readonly number[]): void {
    this.state.set(vector('The state of a Random', state, 4));
  }
}
