import type { Hasher } from '../../engine/protocols/hash.js';

const NUMBER = /* @__PURE__ */ new Float64Array(1);
const WORDS = /* @__PURE__ */ new Uint32Array(/* @__PURE__ */ (() => NUMBER.buffer)());
/** Every NaN is hashed as this number, since the bits of a NaN differ between runtimes. */
const NAN_SUBSTITUTE = 0.1;

/** Mixes in a word with MurmurHash3's finalizer, which spreads each bit of the word over the whole hash. */
function mixWord(hash: number, word: number): number {
  hash = Math.imul(hash ^ word, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) + 1;
}

function mixNumber(hash: number, number: number): number {
  // Adding 0 turns -0 into 0.
  NUMBER[0] = Number.isNaN(number) ? NAN_SUBSTITUTE : number + 0;
  return mixWord(mixWord(hash, WORDS[0]), WORDS[1]);
}

/** Mixes in `count` numbers, starting at `at`. */
export function mixNumbers(hash: number, numbers: ArrayLike<number>, at: number, count: number): number {
  for (let i = at; i < at + count; i++) hash = mixNumber(hash, numbers[i]);
  return hash;
}

/** A running hash. Journals store its results, so it must never change. */
export class MurmurHasher implements Hasher {
  hash = 0;

  add(value: number | string | boolean): void {
    if (typeof value === 'number') {
      this.hash = mixNumber(this.hash, value);
      return;
    }
    const text = String(value);
    for (let i = 0; i < text.length; i++) this.hash = mixWord(this.hash, text.charCodeAt(i));
    this.hash = mixWord(this.hash, 0);
  }

  /** Returns the hash, and starts a new one. */
  finish(): number {
    const { hash } = this;
    this.hash = 0;
    return hash;
  }
}
