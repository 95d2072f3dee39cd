import * as mat4 from 'gl-matrix/mat4';
import { newMatrix } from '../../core/math/pose.js';
import { removeIgnored } from '../../render/transforms/inheritance.js';
import { IGNORES_SHIFT } from '../../render/transforms/transform-store.js';
import type { TransformStore } from '../../render/transforms/transform-store.js';

/** Writes a slot's local matrix over an affine matrix. It is several times as fast as `localMatrix`, which copies. */
// prettier-ignore
function composeLocal({ positions, rotations, scales }: TransformStore, slot: number, m: Float64Array): Float64Array {
  const x = rotations[slot * 4], y = rotations[slot * 4 + 1], z = rotations[slot * 4 + 2], w = rotations[slot * 4 + 3];
  const sx = scales[slot * 3], sy = scales[slot * 3 + 1], sz = scales[slot * 3 + 2];
  m[0] = (1 - 2 * (y * y + z * z)) * sx; m[4] = 2 * (x * y - w * z) * sy;       m[8]  = 2 * (x * z + w * y) * sz;
  m[1] = 2 * (x * y + w * z) * sx;       m[5] = (1 - 2 * (x * x + z * z)) * sy; m[9]  = 2 * (y * z - w * x) * sz;
  m[2] = 2 * (x * z - w * y) * sx;       m[6] = 2 * (y * z + w * x) * sy;       m[10] = (1 - 2 * (x * x + y * y)) * sz;
  m[12] = positions[slot * 6];           m[13] = positions[slot * 6 + 1];       m[14] = positions[slot * 6 + 2];
  return m;
}

/** Computes the simulation's world matrices of many slots in a row, and each shared ancestor's only once. */
export class WorldMatrixCache {
  readonly #store: TransformStore;
  readonly #ancestors = new Map<number, Float64Array>();
  /** The matrices that `#ancestors` uses, and spare ones. */
  readonly #pool: Float64Array[] = [];
  readonly #chain: number[] = [];
  readonly #local = newMatrix();
  readonly #result = newMatrix();

  constructor(store: TransformStore) {
    this.#store = store;
  }

  /** Forgets every matrix. Call it after any transform may have changed. */
  clear(): void {
    if (this.#ancestors.size > 0) this.#ancestors.clear();
  }

  /** Returns a slot's world matrix, which the next call overwrites. */
  get(slot: number): Float64Array {
    if (!this.#store.parents[slot]) return composeLocal(this.#store, slot, this.#result);
    this.#cacheAncestorsOf(slot);
    return this.#compose(slot, this.#result);
  }

  #cacheAncestorsOf(slot: number): void {
    const { parents } = this.#store;
    const ancestors = this.#ancestors;
    const chain = this.#chain;
    let depth = 0;
    for (let above = parents[slot]; above && !ancestors.has(above); above = parents[above]) chain[depth++] = above;
    while (depth > 0) {
      const ancestor = chain[--depth];
      this.#pool[ancestors.size] ??= newMatrix();
      ancestors.set(ancestor, this.#compose(ancestor, this.#pool[ancestors.size]));
    }
  }

  /** The matrix of the slot's parent, if it has one, must be in the cache. */
  #compose(slot: number, out: Float64Array): Float64Array {
    const store = this.#store;
    let parent = this.#ancestors.get(store.parents[slot]);
    if (!parent) return composeLocal(store, slot, out);
    const ignores = store.flags[slot] >> IGNORES_SHIFT;
    if (ignores) {
      out.set(parent);
      removeIgnored(out, ignores);
      parent = out;
    }
    mat4.multiply(out, parent, composeLocal(store, slot, this.#local));
    return out;
  }
}
