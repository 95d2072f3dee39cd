import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import type { Runtime } from '../../engine/runtime.js';
import type { PhysicsWorld } from '../../features/physics/physics-world.js';
import { isGameOwned } from '../../tools/debug/tool.js';
import { MOVED, SCALED, SNAPPED, TURNED } from '../../render/transforms/transform-store.js';

const NUMBER = /* @__PURE__ */ new Float64Array(1);
const WORDS = /* @__PURE__ */ new Uint32Array(/* @__PURE__ */ (() => NUMBER.buffer)());

/** A step of MurmurHash3's finaliser, which spreads each bit of the word over all of the hash. */
function stir(hash: number, word: number): number {
  hash = Math.imul(hash ^ word, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) + 1;
}

/** Every bit counts, but for the sign of zero and the many forms of NaN. */
function withNumber(hash: number, number: number): number {
  NUMBER[0] = number !== number ? 0.1 : number + 0;
  return stir(stir(hash, WORDS[0]), WORDS[1]);
}

function withNumbers(hash: number, numbers: ArrayLike<number>, at: number, count: number): number {
  for (let i = at; i < at + count; i++) hash = withNumber(hash, numbers[i]);
  return hash;
}

/**
 * The hash of what a tick has changed. Two runs that start alike and change alike are alike, and this way what is at rest
 * costs nothing, and what only a frame moves is left out.
 */
export class StateHash {
  readonly #runtime: Runtime;
  #hash = 0;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  mix(value: number | string): void {
    if (typeof value === 'number') this.#hash = withNumber(this.#hash, value);
    else for (let i = 0; i <= value.length; i++) this.#hash = stir(this.#hash, value.charCodeAt(i));
  }

  /** Ends a tick. A loading screen is left out, since a replay need not show it. */
  finish(): number {
    const { engine, scene, stage, overlays } = this.#runtime;
    this.mix(engine.state);
    if (scene && stage && engine.state !== 'loading') {
      this.mix(scene.ticks);
      this.mix(stage.exit?.code ?? '');
      this.mix(overlays.filter(({ host }) => isGameOwned(host)).length);
      this.#hash = withNumbers(this.#hash, stage.random.state, 0, 4);
      if (!scene.stopped) this.mix((this.#nodes() + this.#bodies()) | 0);
    }
    const hash = this.#hash >>> 0;
    this.#hash = 0;
    return hash;
  }

  /** A sum, since their order depends on when frames fell. */
  #nodes(): number {
    const { active, activeCount, flags, handles, positions, rotations, scales } = this.#runtime.stage!.world.transforms;
    let sum = 0;
    for (let i = 0; i < activeCount; i++) {
      const slot = active[i];
      const changes = flags[slot] & (MOVED | TURNED | SCALED | SNAPPED);
      const node = handles[slot] as Owner | undefined;
      if (changes === 0 || !node?.[LIFETIME].alive || !isGameOwned(node[LIFETIME].parent!.object as Owner)) continue;
      let hash = changes & (MOVED | SNAPPED) ? withNumbers(1, positions, slot * 6, 3) : 0;
      if (changes & TURNED) hash = withNumbers(hash, rotations, slot * 4, 4);
      if (changes & SCALED) hash = withNumbers(hash, scales, slot * 3, 3);
      sum = (sum + hash) | 0;
    }
    return sum;
  }

  /** The world is known by a member, so that a game with no bodies ships no physics. */
  #bodies(): number {
    let hash = 0;
    for (const system of this.#runtime.scene!.systems.values()) {
      for (const { position: p, velocity: v, angularVelocity: w } of (system as Partial<PhysicsWorld>).simulation?.world
        .bodies ?? [])
        hash = withNumbers(hash, [p.x, p.y, p.z, v.x, v.y, v.z, w.x, w.y, w.z], 0, 9);
    }
    return hash;
  }
}
