import type { ClassOf } from '../../core/class-of.js';
import { LIFETIME } from '../../core/lifetime.js';
import { isGameOwned } from '../../engine/protocols/tool-ownership.js';
import type { Engine } from '../../engine/engine.js';
import { isAlive, PERSISTENT } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Preload } from '../../features/loading/preload.js';

/** Objects or GPU resources that a scene created, and that outlived it. */
export interface Leak {
  /** The name of the scene that created them. */
  readonly scene: string;
  /** The name of the objects' class, or `'GPU buffers'`, `'GPU textures'` or `'GPU programs'`. */
  readonly what: string;
  /** The number of objects, or how much the number of GPU resources grew. */
  readonly count: number;
}

const GPU_COUNTS = ['buffers', 'textures', 'programs'] as const;
/** A cache may grow on a second or third visit. Growth on this many consecutive visits is a leak. */
const LEAK_GROWTH_VISITS = 3;

/** Detects leaks by tracking what an engine owns from one scene to the next. */
export class LeakDetector {
  readonly #engine: Engine;
  readonly #lasting: readonly ClassOf<Owner>[];
  /** Each engine-owned object, with the scene in which it appeared, or undefined if that was before the first scene. */
  readonly #origins = new Map<Owner, string | undefined>();
  /** The engine's statistics at each exit from each scene. */
  readonly #visits = new Map<string, Engine['stats'][]>();

  constructor(engine: Engine, lasting: readonly ClassOf<Owner>[]) {
    this.#engine = engine;
    this.#lasting = [Preload, ...lasting];
    this.attributeTo(undefined);
  }

  /** Attributes all new engine-owned objects to a scene. */
  attributeTo(scene: string | undefined): void {
    const root = this.#engine[LIFETIME];
    const objects = root.subtree().flatMap(({ parent, object }) => (parent === root ? (object as Owner) : []));
    for (const each of objects) if (!this.#origins.has(each)) this.#origins.set(each, scene);
    if (scene !== undefined) this.#visits.set(scene, [...(this.#visits.get(scene) ?? []), this.#engine.stats]);
  }

  /** Returns the objects attributed to a scene that are still alive, and the GPU counts that keep growing. */
  find(): Leak[] {
    const found = new Map<string, Leak>();
    const add = (scene: string, what: string, count: number): unknown =>
      found.set(`${scene} ${what}`, { scene, what, count: count + (found.get(`${scene} ${what}`)?.count ?? 0) });
    for (const [object, scene] of this.#origins) {
      if (scene === undefined) continue;
      if (
        isAlive(object) &&
        isGameOwned(object) &&
        !(PERSISTENT in object) &&
        !this.#lasting.some((Class) => object instanceof Class)
      )
        add(scene, object.constructor.name, 1);
    }
    for (const [scene, visits] of this.#visits) {
      for (const name of GPU_COUNTS) {
        const counts = visits.map((stats) => stats[name]);
        const keepsGrowing = counts.some(
          (_, i) =>
            i >= LEAK_GROWTH_VISITS &&
            counts.slice(i - LEAK_GROWTH_VISITS, i).every((count, k) => count < counts[i - LEAK_GROWTH_VISITS + k + 1]),
        );
        if (keepsGrowing) add(scene, `GPU ${name}`, counts.at(-1)! - counts[0]);
      }
    }
    return [...found.values()];
  }
}
