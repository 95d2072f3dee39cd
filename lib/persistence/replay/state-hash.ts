import type { ClassOf } from '../../core/class-of.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import { serializersOf } from '../../engine/protocols/serialize.js';
import { componentIndexOf } from '../../engine/query/component-index.js';
import type { Runtime } from '../../engine/runtime.js';
import { MOVED, SCALED, SNAPPED, ROTATED } from '../../render/transforms/transform-store.js';
import type { TransformStore } from '../../render/transforms/transform-store.js';
import { isGameOwned } from '../../engine/protocols/tool-ownership.js';
import { mixNumbers, MurmurHasher } from './murmur-hasher.js';

const hasHash = (object: object): boolean =>
  serializersOf(object.constructor).some((serializer) => serializer.hash !== undefined);

/** For the component index, which then keeps a list of every object whose class has a `hash` serializer. */
const HASHED_OBJECTS = { [Symbol.hasInstance]: hasHash } as unknown as ClassOf<Owner>;

/** Sums the hashes of the transforms that this tick has changed. A sum ignores their order, which depends on frames. */
function hashChangedTransforms(store: TransformStore): number {
  const { active, activeCount, flags, handles, positions, rotations, scales } = store;
  let sum = 0;
  for (let i = 0; i < activeCount; i++) {
    const slot = active[i];
    const changes = flags[slot] & (MOVED | ROTATED | SCALED | SNAPPED);
    const node = handles[slot] as Owner | undefined;
    if (changes === 0 || !node?.[LIFETIME].alive || !isGameOwned(node[LIFETIME].parent!.object as Owner)) continue;
    let hash = changes & (MOVED | SNAPPED) ? mixNumbers(1, positions, slot * 6, 3) : 0;
    if (changes & ROTATED) hash = mixNumbers(hash, rotations, slot * 4, 4);
    if (changes & SCALED) hash = mixNumbers(hash, scales, slot * 3, 3);
    sum = (sum + hash) | 0;
  }
  return sum;
}

/**
 * The hash of a tick: the transforms that it changed, and whatever each serializer adds. Two runs that start alike and
 * change alike are alike. A node at rest therefore costs nothing, and a node that only a frame moves is left out.
 */
export class StateHash {
  readonly #runtime: Runtime;
  readonly #tickHasher = new MurmurHasher();
  readonly #objectHasher = new MurmurHasher();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  add(value: number | string): void {
    this.#tickHasher.add(value);
  }

  /** Ends a tick, and returns its hash. A loading screen is left out, since a replay need not show it. */
  finish(): number {
    const { engine, root, sceneGroup, sceneState, overlayGroups } = this.#runtime;
    const hasher = this.#tickHasher;
    hasher.add(engine.state);
    if (sceneGroup && sceneState && engine.state !== 'loading') {
      const gameOverlays = overlayGroups.map(({ host }) => host).filter(isGameOwned);
      hasher.add(sceneGroup.ticks);
      hasher.add(sceneState.exit?.code ?? '');
      hasher.add(gameOverlays.length);
      for (const word of sceneState.random.state) hasher.add(word);
      if (!sceneGroup.stopped)
        hasher.add(
          (hashChangedTransforms(sceneState.world.transforms) + this.#sumHashes(sceneGroup.systems.values())) | 0,
        );
      const owned = componentIndexOf(engine).ofClass(HASHED_OBJECTS).filter(isGameOwned);
      const others = [sceneGroup.host, ...gameOverlays, ...root.systems.values()].filter(hasHash);
      if (owned.length + others.length > 0) hasher.add(this.#sumHashes(new Set([...owned, ...others])));
    }
    return hasher.finish() >>> 0;
  }

  #sumHashes(objects: Iterable<object>): number {
    let sum = 0;
    for (const object of objects) {
      for (const serializer of serializersOf(object.constructor)) serializer.hash?.(object, this.#objectHasher);
      sum = (sum + this.#objectHasher.finish()) | 0;
    }
    return sum;
  }
}
