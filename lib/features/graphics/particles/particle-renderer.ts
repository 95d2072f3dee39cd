import fragment from '../../../../glsl/features/graphics/particles/particle.frag.glsl';
import vertex from '../../../../glsl/features/graphics/particles/particle.vert.glsl';
import { memoize } from '../../../core/memoize.js';
import { Material } from '../../../resources/material.js';
import { Model } from '../../../resources/model.js';
import { quad } from '../../../resources/shapes.js';
import type { Texture } from '../../../resources/texture.js';
import type { EmitterConfig } from './emitter-options.js';
import { ParticleDepthSorter } from './particle-depth-sorter.js';
import { coastFactor, fallFactor } from './trajectory.js';
import { FIRST_COLOR, FIRST_RECORD, FIRST_STEP, STEPS } from './appearance-table.js';
import type { ParticleRingBuffer } from './particle-ring-buffer.js';
import type { ParticleSpawner } from './particle-spawner.js';
import { length } from '../../../core/math/vectors.js';
import { engineOf, onRelease } from '../../../engine/extension.js';
import type { BatchRenderer } from '../../../resources/batch-renderer.js';
import type { Drawable, DrawContext } from '../../../scene/extension/drawable.js';
import { ProceduralMesh } from '../../../scene/extension/procedural-mesh.js';
import type { ProceduralShader } from '../../../scene/extension/procedural-mesh.js';
import type { Visual } from '../../../scene/visual.js';

const RENDERER: BatchRenderer = {
  name: 'particle',
  layout: {},
  shaders: { vertex, fragment, lit: false, maps: ['colorMap'] },
};
const SHADER: ProceduralShader = {
  defines: /* @__PURE__ */ (() =>
    Object.entries({ FIRST_COLOR, FIRST_STEP, FIRST_RECORD, STEPS }).map(([name, value]) => `${name} ${value}u`))(),
  textures: ['uOrder'],
  uniforms: ['uRing', 'uForces', 'uAnchor', 'uFrames', 'uBlending'],
};

/** The rendering resources that a scene's emitters share. */
class ParticleRenderSystem {
  readonly #geometry = quad();
  /** Returns the model of one particle with a texture. */
  readonly modelOf = memoize((colorMap: Texture | undefined) => {
    const material = new Material({ colorMap, doubleSided: true, alphaMode: 'blend' });
    return new Model([{ parts: [{ geometry: this.#geometry, material, renderer: RENDERER }] }]);
  });
}

/** Returns the length of the longest axis of a column-major matrix. */
const maxScaleOf = (m: ArrayLike<number>): number =>
  Math.max(length(m[0], m[1], m[2]), length(m[4], m[5], m[6]), length(m[8], m[9], m[10]));

/** Draws an emitter's particles in one draw call, sorted among the other transparent objects. */
export class ParticleRenderer implements Drawable {
  /** The duration of the emitter's latest tick in seconds, or 0 before its first tick. */
  tickDuration = 0;
  readonly #node: Visual;
  readonly #config: EmitterConfig;
  readonly #spawner: ParticleSpawner;
  readonly #buffer: ParticleRingBuffer;
  readonly #sorter: ParticleDepthSorter;
  readonly #mesh: ProceduralMesh;
  readonly #ring = new Float32Array(4);
  readonly #anchor = new Float32Array(4);
  /** The maximum coast factor, fall factor and size multiplier of any particle. */
  readonly #maxFactors: readonly number[];
  readonly #localBox = new Float64Array(6);
  readonly #box = new Float64Array(6);
  readonly #depthAxes = new Float64Array(4);

  constructor(
    node: Visual,
    config: EmitterConfig,
    spawner: ParticleSpawner,
    buffer: ParticleRingBuffer,
    maxSizeScale: number,
  ) {
    const { gravity, damping, frames, stretch, additive, lifetime, texture, isLocal } = config;
    const sorter = new ParticleDepthSorter(engineOf(node).ports.device, config);
    this.#node = node;
    this.#config = config;
    this.#spawner = spawner;
    this.#buffer = buffer;
    this.#sorter = sorter;
    this.#maxFactors = [coastFactor(lifetime[1], damping), fallFactor(lifetime[1], damping), maxSizeScale];
    this.#ring[2] = additive ? 0 : 1;
    this.#anchor[3] = isLocal ? 1 : 0;
    this.#mesh = new ProceduralMesh(node, {
      model: node.scene.use(ParticleRenderSystem).modelOf(texture),
      shader: SHADER,
      uniforms: {
        uRing: this.#ring,
        uForces: Float32Array.of(...gravity, damping),
        uAnchor: this.#anchor,
        uFrames: Float32Array.of(...frames, stretch),
        uBlending: Float32Array.of(Number(additive), 0, 0, 0),
      },
      records: buffer.table,
      blend: additive ? 'add' : 'alpha',
    });
    this.#mesh.setTexture('uOrder', sorter.table);
    onRelease(node, () => {
      buffer.table.release();
      sorter.table.release();
    });
  }

  collect(context: DrawContext): void {
    const buffer = this.#buffer;
    // Particles cast no shadows.
    if (context.isShadow || buffer.length === 0 || !context.isVisible || this.#node.opacity === 0) return;
    const m = context.worldMatrix;
    this.#updateBounds(m);
    if (!context.intersectsBox(this.#box)) return;

    const { isLocal, additive, gravity } = this.#config;
    const depthAxes = this.#depthAxes;
    const back = context.axes[2];
    const time = this.#spawner.now - context.lag * this.tickDuration - buffer.epoch;
    this.#ring[0] = buffer.first;
    this.#ring[1] = buffer.capacity;
    this.#ring[3] = time;
    depthAxes[3] = 0;
    for (let i = 0; i < 3; i++) {
      this.#anchor[i] = isLocal ? 0 : buffer.anchor[i] - m[12 + i];
      depthAxes[i] = isLocal ? back[0] * m[4 * i] + back[1] * m[4 * i + 1] + back[2] * m[4 * i + 2] : back[i];
      depthAxes[3] += back[i] * gravity[i];
    }
    const count = additive ? buffer.length : this.#sorter.sort(buffer, time, depthAxes);
    context.drawInstances(this.#mesh, count, this.#spawner.expiries.size);
  }

  /** Computes a world-space bounding box around the whole trajectory of every particle. */
  #updateBounds(m: ArrayLike<number>): void {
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
    const scale = isLocal ? maxScaleOf(m) : 1;
    // Near the edge of the view, a stretched particle is up to about twice as long as the distance that it travels.
    const streak = stretch * (scale * speed + length(gravity[0], gravity[1], gravity[2]) * coast);
    const pad = scale * Math.max(a[12], b[12]) * maxSizeScale * Math.SQRT1_2 + streak;
    for (let i = 0; i < 3; i++) {
      const origin = isLocal ? m[12 + i] : this.#buffer.anchor[i];
      box[i] = origin + Math.min(0, gravity[i] * fall) - pad;
      box[i + 3] = origin + Math.max(0, gravity[i] * fall) + pad;
      for (let k = 0; k < 3; k++) {
        const factor = isLocal ? m[4 * k + i] : Number(k === i);
        box[i] += factor * localBox[factor < 0 ? k + 3 : k];
        box[i + 3] += factor * localBox[factor < 0 ? k : k + 3];
      }
    }
  }
}
