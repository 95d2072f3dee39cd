import { LIFETIME } from '../../core/lifetime.js';
import { isGameOwned } from '../debug/tool.js';
import type { Engine } from '../../engine/engine.js';
import { isAlive, PERSISTENT } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Preload } from '../../features/loading/preload.js';
import type { Kind } from '../../engine/query/component-index.js';

/** Something that a scene made, and that does not go when it does. */
export interface Leak {
  readonly scene: string;
  /** A class's name, or `GPU buffers`, `textures` or `programs`. */
  readonly what: string;
  readonly count: number;
}

const GPU_COUNTS = ['buffers', 'textures', 'programs'] as const;
/** A cache may grow on a second visit, or a third. What grows on this many in a row is a leak. */
const RISES = 3;

/** Watches what an engine holds from one scene to the next. */
export class LeakDetector {
  readonly #engine: Engine;
  readonly #lasting: readonly Kind[];
  /** Each thing of the engine's, with the scene that it came in. What was there before any has none. */
  readonly #origins = new Map<Owner, string | undefined>();
  /** The counts as each scene was left, for each time that it was. */
  readonly #visits = new Map<string, Engine['stats'][]>();

  constructor(engine: Engine, lasting: readonly Kind[]) {
    this.#engine = engine;
    this.#lasting = [Preload, ...lasting];
    this.blame(undefined);
  }

  /** Puts whatever is new down to a scene. */
  blame(scene: string | undefined): void {
    const root = this.#engine[LIFETIME];
    const things = root.subtree().flatMap(({ parent, object }) => (parent === root ? (object as Owner) : []));
    for (const each of things) if (!this.#origins.has(each)) this.#origins.set(each, scene);
    if (scene !== undefined) this.#visits.set(scene, [...(this.#visits.get(scene) ?? []), this.#engine.stats]);
  }

  /** Of those that have been put down to a scene, what is still there. */
  find(): Leak[] {
    const found = new Map<string, Leak>();
    const add = (scene: string, what: string, count: number): unknown =>
      found.set(`${scene} ${what}`, { scene, what, count: count + (found.get(`${scene} ${what}`)?.count ?? 0) });
    for (const [thing, scene] of this.#origins) {
      if (scene === undefined) continue;
      if (
        isAlive(thing) &&
        isGameOwned(thing) &&
        !(PERSISTENT in thing) &&
        !this.#lasting.some((Class) => thing instanceof Class)
      )
        add(scene, thing.constructor.name, 1);
    }
    for (const [scene, visits] of this.#visits) {
      for (const name of GPU_COUNTS) {
        const counts = visits.map((stats) => stats[name]);
        const hasRun = counts.some(
          (_, i) => i >= RISES && counts.slice(i - RISES, i).every((count, k) => count < counts[i - RISES + k + 1]),
        );
        if (hasRun) add(scene, `GPU ${name}`, counts.at(-1)! - counts[0]);
      }
    }
    return [...found.values()];
  }
}
