import fragment from '../../../../glsl/features/graphics/particles/particle.frag.glsl';
import vertex from '../../../../glsl/features/graphics/particles/particle.vert.glsl';
import { LIFETIME } from '../../../core/lifetime.js';
import { once } from '../../../core/once.js';
import { worldOf } from '../../../scene/scene-node.js';
import type { Owner } from '../../../engine/owner.js';
import { ALL_PLANES, OUTSIDE } from '../../../core/math/frustum.js';
import { length } from '../../../core/math/vectors.js';
import type { BatchRenderer } from '../../../resources/batch-renderer.js';
import { Material } from '../../../resources/material.js';
import { Model } from '../../../resources/model.js';
import { quad } from '../../../resources/shapes.js';
import type { Texture } from '../../../resources/texture.js';
import { InterpolationClock } from '../../../render/interpolation-clock.js';
import { matchesLayerMask } from '../../../render/buffers/instance-state-table.js';
import type { VertexVariant } from '../../../render/programs/mesh-program.js';
import type { Drawable, RenderWorld } from '../../../render/render-world.js';
import { ProceduralDrawSource } from '../../../render/batching/procedural-draw-source.js';
import type { View } from '../../../render/view.js';
import { MATRIX_SIZE } from '../../../render/transforms/compose.js';
import { maxScaleOf } from '../../../render/transforms/world-matrices.js';
import type { EmitterConfig } from './emitter-options.js';
import { ParticleDepthSorter } from './particle-depth-sorter.js';
import { coastOf, fallOf } from './flight.js';
import { FIRST_COLOR, FIRST_RECORD, FIRST_STEP, STEPS } from './looks.js';
import type { ParticleRingBuffer } from './particle-ring-buffer.js';
import type { ParticleSpawner } from './particle-spawner.js';

const RENDERER: BatchRenderer = {
  name: 'particle',
  layout: {},
  shaders: { vertex, fragment, lit: false, maps: ['colorMap'] },
};
const VARIANT: VertexVariant = {
  defines: /* @__PURE__ */ (() => [
    'BULK',
    ...Object.entries({ FIRST_COLOR, FIRST_STEP, FIRST_RECORD, STEPS }).map(([name, n]) => `${name} ${n}u`),
  ])(),
  textures: ['uOrder'],
  uniforms: ['uBulk', 'uTint', 'uRing', 'uForces', 'uAnchor', 'uFrames', 'uBlending'],
};

/** What a scene's emitters share. */
export class ParticleRenderSystem {
  readonly world: RenderWorld;
  readonly lag: InterpolationClock;
  /** The number of the part that shows a texture. */
  readonly partOf: (texture: Texture | undefined) => number;

  constructor(scene: Owner) {
    const world = (this.world = worldOf(scene));
    const geometry = quad();
    this.lag = new InterpolationClock(world, scene[LIFETIME].context);
    this.partOf = once((colorMap) => {
      const material = new Material({ colorMap, doubleSided: true, alphaMode: 'blend' });
      return world.modelsFor(VARIANT).admit(new Model([{ parts: [{ geometry, material, renderer: RENDERER }] }]))
        .solePart;
    });
  }
}

/** Draws one emitter's particles, in one draw among the other things that blend. */
export class ParticleRenderer implements Drawable {
  readonly slot: number;
  /** The seconds of its latest tick, and 0 before its first. */
  tick = 0;
  readonly #clouds: ParticleRenderSystem;
  readonly #recipe: EmitterConfig;
  readonly #source: ParticleSpawner;
  readonly #pool: ParticleRingBuffer;
  readonly #order: ParticleDepthSorter;
  readonly #lot: ProceduralDrawSource;
  readonly #ring = new Float32Array(4);
  readonly #anchor = new Float32Array(4);
  /** The most that any particle coasts, falls and grows by. */
  readonly #most: readonly number[];
  readonly #own = new Float64Array(6);
  readonly #box = new Float64Array(6);
  readonly #along = new Float64Array(4);
  #drawn = 0;

  constructor(
    clouds: ParticleRenderSystem,
    slot: number,
    recipe: EmitterConfig,
    source: ParticleSpawner,
    pool: ParticleRingBuffer,
    growth: number,
  ) {
    const { gravity, damping, frames, stretch, additive, lifetime, texture, isLocal } = (this.#recipe = recipe);
    this.slot = slot;
    this.#clouds = clouds;
    this.#source = source;
    this.#pool = pool;
    this.#order = new ParticleDepthSorter(clouds.world.cache.device, recipe);
    this.#most = [coastOf(lifetime[1], damping), fallOf(lifetime[1], damping), growth];
    this.#ring[2] = additive ? 0 : 1;
    this.#anchor[3] = isLocal ? 1 : 0;
    const uniforms = [
      this.#ring,
      Float32Array.of(...gravity, damping),
      this.#anchor,
      Float32Array.of(...frames, stretch),
      Float32Array.of(+additive, 0, 0, 0),
    ];
    const lot = (this.#lot = new ProceduralDrawSource(
      clouds.world,
      slot,
      clouds.partOf(texture),
      pool.table,
      uniforms,
    ));
    lot.state = 2;
    lot.sizeOf = () => this.#drawn;
    if (additive)
      Object.assign(lot.run.batch, { states: lot.run.batch.states.map((state) => ({ ...state, blend: 'add' })) });
  }

  collect({ lens, list, frustum, eye, axes }: View): void {
    const { world, lag } = this.#clouds;
    const { matrices: m, translations } = world.matrices;
    const { isLocal, additive, gravity } = this.#recipe;
    const pool = this.#pool;
    const box = this.#box;
    const along = this.#along;
    const back = axes[2];
    // A view with no slot is a light's, and particles cast no shadows.
    if (
      !lens.slot ||
      pool.length === 0 ||
      !matchesLayerMask(lens.mask, world.looks.sight[this.slot]) ||
      this.#lot.paint() === 0
    )
      return;
    this.#measure();
    if (frustum.classify(box, ALL_PLANES) === OUTSIDE) return;

    const time = this.#source.now - lag.ticks * this.tick - pool.epoch;
    this.#ring[0] = pool.first;
    this.#ring[1] = pool.capacity;
    this.#ring[3] = time;
    list.late.depth[0] = along[3] = 0;
    for (let i = 0, at = this.slot * MATRIX_SIZE; i < 3; i++, at++) {
      this.#anchor[i] = isLocal ? 0 : pool.anchor[i] - translations[3 * this.slot + i];
      along[i] = isLocal ? back[0] * m[at] + back[1] * m[at + 4] + back[2] * m[at + 8] : back[i];
      along[3] += back[i] * gravity[i];
      list.late.depth[0] += (translations[3 * this.slot + i] - eye[i]) * back[i];
    }
    this.#drawn = additive ? pool.length : this.#order.sort(pool, time, along);
    if (this.#drawn === 0) return;
    this.#lot.maps.uOrder = this.#order.table.sync();
    list.triangles += 2 * this.#source.deadlines.size;
    list.addEntry(this.#lot, 0);
  }

  release(): void {
    this.#pool.table.release();
    this.#order.table.release();
  }

  /** A world box around the whole flight of every particle. */
  #measure(): void {
    const { matrices: m, translations } = this.#clouds.world.matrices;
    const { isLocal, gravity, stretch } = this.#recipe;
    const own = this.#own;
    const box = this.#box;
    const [coast, fall, growth] = this.#most;
    const [a, b] = this.#source.extents;
    let speed = 0;
    for (let i = 0; i < 3; i++) {
      const slowest = Math.min(a[i + 6], b[i + 6], 0);
      const fastest = Math.max(a[i + 9], b[i + 9], 0);
      own[i] = Math.min(a[i], b[i]) + slowest * coast;
      own[i + 3] = Math.max(a[i + 3], b[i + 3]) + fastest * coast;
      speed += Math.max(-slowest, fastest);
    }
    const scale = isLocal ? maxScaleOf(m, this.slot) : 1;
    // Seen from near the edge of the view, a streak is up to about twice as long as the way that it goes.
    const streak = stretch * (scale * speed + length(gravity[0], gravity[1], gravity[2]) * coast);
    const pad = scale * Math.max(a[12], b[12]) * growth * Math.SQRT1_2 + streak;
    for (let i = 0; i < 3; i++) {
      const origin = isLocal ? translations[3 * this.slot + i] : this.#pool.anchor[i];
      box[i] = origin + Math.min(0, gravity[i] * fall) - pad;
      box[i + 3] = origin + Math.max(0, gravity[i] * fall) + pad;
      for (let k = 0; k < 3; k++) {
        const factor = isLocal ? m[this.slot * MATRIX_SIZE + 4 * i + k] : +(k === i);
        box[i] += factor * own[factor < 0 ? k + 3 : k];
        box[i + 3] += factor * own[factor < 0 ? k : k + 3];
      }
    }
  }
}
