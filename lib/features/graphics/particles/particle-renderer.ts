import fragment from '../../../../glsl/features/graphics/particles/particle.frag.glsl';
import vertex from '../../../../glsl/features/graphics/particles/particle.vert.glsl';
import { LIFETIME } from '../../../core/lifetime.js';
import { memoize } from '../../../core/memoize.js';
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
import { coastFactor, fallFactor } from './trajectory.js';
import { FIRST_COLOR, FIRST_RECORD, FIRST_STEP, STEPS } from './appearance-table.js';
import type { ParticleRingBuffer } from './particle-ring-buffer.js';
import type { ParticleSpawner } from './particle-spawner.js';

const RENDERER: BatchRenderer = {
  name: 'particle',
  layout: {},
  shaders: { vertex, fragment, lit: false, maps: ['colorMap'] },
};
const VARIANT: VertexVariant = {
  defines: /* @__PURE__ */ (() => [
    'INSTANCE_BUFFER_',
    ...Object.entries({ FIRST_COLOR, FIRST_STEP, FIRST_RECORD, STEPS }).map(([name, n]) => `${name} ${n}u`),
  ])(),
  textures: ['uOrder'],
  uniforms: ['uInstanceBuffer', 'uTint', 'uRing', 'uForces', 'uAnchor', 'uFrames', 'uBlending'],
};

/** The rendering resources that a scene's emitters share. */
export class ParticleRenderSystem {
  readonly world: RenderWorld;
  readonly clock: InterpolationClock;
  /** Returns the index of the model part that draws a texture. */
  readonly partOf: (texture: Texture | undefined) => number;

  constructor(scene: Owner) {
    const world = worldOf(scene);
    this.world = world;
    const geometry = quad();
    this.clock = new InterpolationClock(world, scene[LIFETIME].context);
    this.partOf = memoize((colorMap) => {
      const material = new Material({ colorMap, doubleSided: true, alphaMode: 'blend' });
      return world.modelsFor(VARIANT).getOrUpload(new Model([{ parts: [{ geometry, material, renderer: RENDERER }] }]))
        .singlePart;
    });
  }
}

/** Draws an emitter's particles in one draw call, sorted among the other transparent objects. */
export class ParticleRenderer implements Drawable {
  readonly slot: number;
  /** The duration of the emitter's latest tick in seconds, or 0 before its first tick. */
  tickDuration = 0;
  readonly #system: ParticleRenderSystem;
  readonly #config: EmitterConfig;
  readonly #spawner: ParticleSpawner;
  readonly #buffer: ParticleRingBuffer;
  readonly #sorter: ParticleDepthSorter;
  readonly #drawSource: ProceduralDrawSource;
  readonly #ring = new Float32Array(4);
  readonly #anchor = new Float32Array(4);
  /** The maximum coast factor, fall factor and size multiplier of any particle. */
  readonly #maxFactors: readonly number[];
  readonly #localBox = new Float64Array(6);
  readonly #box = new Float64Array(6);
  readonly #depthAxes = new Float64Array(4);
  #drawCount = 0;

  constructor(
    system: ParticleRenderSystem,
    slot: number,
    config: EmitterConfig,
    spawner: ParticleSpawner,
    buffer: ParticleRingBuffer,
    maxSizeScale: number,
  ) {
    const { gravity, damping, frames, stretch, additive, lifetime, texture, isLocal } = config;
    this.#config = config;
    this.slot = slot;
    this.#system = system;
    this.#spawner = spawner;
    this.#buffer = buffer;
    this.#sorter = new ParticleDepthSorter(system.world.cache.device, config);
    this.#maxFactors = [coastFactor(lifetime[1], damping), fallFactor(lifetime[1], damping), maxSizeScale];
    this.#ring[2] = additive ? 0 : 1;
    this.#anchor[3] = isLocal ? 1 : 0;
    const uniforms = [
      this.#ring,
      Float32Array.of(...gravity, damping),
      this.#anchor,
      Float32Array.of(...frames, stretch),
      Float32Array.of(Number(additive), 0, 0, 0),
    ];
    const drawSource = new ProceduralDrawSource(system.world, slot, system.partOf(texture), buffer.table, uniforms);
    this.#drawSource = drawSource;
    drawSource.state = 2;
    drawSource.instanceCountOf = () => this.#drawCount;
    if (additive)
      Object.assign(drawSource.group.batch, {
        states: drawSource.group.batch.states.map((state) => ({ ...state, blend: 'add' })),
      });
  }

  collect({ camera, drawList, frustum, eye, axes }: View): void {
    const { world, clock } = this.#system;
    const { matrices: m, translations } = world.matrices;
    const { isLocal, additive, gravity } = this.#config;
    const buffer = this.#buffer;
    const box = this.#box;
    const depthAxes = this.#depthAxes;
    const back = axes[2];
    // A view with no slot is a shadow view, and particles cast no shadows.
    if (
      !camera.slot ||
      buffer.length === 0 ||
      !matchesLayerMask(camera.mask, world.instanceState.visibility[this.slot]) ||
      this.#drawSource.updateTint() === 0
    )
      return;
    this.#updateBounds();
    if (frustum.classify(box, ALL_PLANES) === OUTSIDE) return;

    const time = this.#spawner.now - clock.ticks * this.tickDuration - buffer.epoch;
    this.#ring[0] = buffer.first;
    this.#ring[1] = buffer.capacity;
    this.#ring[3] = time;
    depthAxes[3] = 0;
    drawList.depthSorted.depth[0] = 0;
    for (let i = 0, at = this.slot * MATRIX_SIZE; i < 3; i++, at++) {
      this.#anchor[i] = isLocal ? 0 : buffer.anchor[i] - translations[3 * this.slot + i];
      depthAxes[i] = isLocal ? back[0] * m[at] + back[1] * m[at + 4] + back[2] * m[at + 8] : back[i];
      depthAxes[3] += back[i] * gravity[i];
      drawList.depthSorted.depth[0] += (translations[3 * this.slot + i] - eye[i]) * back[i];
    }
    this.#drawCount = additive ? buffer.length : this.#sorter.sort(buffer, time, depthAxes);
    if (this.#drawCount === 0) return;
    this.#drawSource.maps.uOrder = this.#sorter.table.sync();
    drawList.triangles += 2 * this.#spawner.expiries.size;
    drawList.addEntry(this.#drawSource, 0);
  }

  release(): void {
    this.#buffer.table.release();
    this.#sorter.table.release();
  }

  /** Computes a world-space bounding box around the whole trajectory of every particle. */
  #updateBounds(): void {
    const { matrices: m, translations } = this.#system.world.matrices;
    const { isLocal, gravity, stretch } = this.#config;
    const localBox = this.#localBox;
    const box = this.#box;
    const [coast, fall, maxSizeScale] = this.#maxFactors;
    const [a, b] = this.#spawner.extents;
    let speed = 0;
    for (let i = 0; i < 3; i++) {
      const slowest = Math.min(a[i + 6], b[i + 6], 0);
      const fastest = Math.max(a[i + 9], b[i + 9], 0);
      localBox[i] = Math.min(a[i], b[i]) + slowest * coast;
      localBox[i + 3] = Math.max(a[i + 3], b[i + 3]) + fastest * coast;
      speed += Math.max(-slowest, fastest);
    }
    const scale = isLocal ? maxScaleOf(m, this.slot) : 1;
    // Near the edge of the view, a stretched particle is up to about twice as long as the distance that it travels.
    const streak = stretch * (scale * speed + length(gravity[0], gravity[1], gravity[2]) * coast);
    const pad = scale * Math.max(a[12], b[12]) * maxSizeScale * Math.SQRT1_2 + streak;
    for (let i = 0; i < 3; i++) {
      const origin = isLocal ? translations[3 * this.slot + i] : this.#buffer.anchor[i];
      box[i] = origin + Math.min(0, gravity[i] * fall) - pad;
      box[i + 3] = origin + Math.max(0, gravity[i] * fall) + pad;
      for (let k = 0; k < 3; k++) {
        const factor = isLocal ? m[this.slot * MATRIX_SIZE + 4 * i + k] : Number(k === i);
        box[i] += factor * localBox[factor < 0 ? k + 3 : k];
        box[i + 3] += factor * localBox[factor < 0 ? k : k + 3];
      }
    }
  }
}
