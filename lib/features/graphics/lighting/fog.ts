import fragment from '../../../../glsl/features/graphics/lighting/fog.glsl';
import vertex from '../../../../glsl/features/graphics/lighting/place.vert.glsl';
import { positive } from '../../../core/checks.js';
import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Color } from '../../../core/math/color.js';
import { aColor, aNumber, ValidatedProperties } from '../../../core/validated-properties.js';
import type { Rule } from '../../../core/validated-properties.js';
import type { Chunk } from '../../../resources/shader-chunk.js';
import type { RenderWorld } from '../../../render/render-world.js';
import type { View } from '../../../render/view.js';
import { ExclusiveFeature } from './exclusive-feature.js';

/** What `new Fog` takes. */
export type FogOptions = Partial<Pick<Fog, 'color' | 'density' | 'start' | 'end' | 'falloff' | 'height'>>;

const CHUNK: Chunk = { vertex, fragment, blocks: ['Fog'] };
const END: Rule<number> = [Infinity, (what, end) => (end === Infinity ? end : positive(what, end))];

const settle = (options: FogOptions) =>
  new ValidatedProperties(
    'a Fog',
    {
      color: aColor('silver'),
      density: aNumber(0.02),
      start: aNumber(0),
      end: END,
      falloff: aNumber(0),
      height: aNumber(0, -Infinity),
    },
    options,
  );

class FogFeature extends ExclusiveFeature {
  readonly #settings: ReturnType<typeof settle>;
  readonly #block = new Float32Array(8);

  constructor(world: RenderWorld, settings: ReturnType<typeof settle>) {
    super(world, CHUNK);
    this.#settings = settings;
  }

  prepare(view: View): void {
    const { color, density, start, end, falloff, height } = this.#settings.values;
    const thickness = Math.log(Math.max(density, 1e-30)) - falloff * (view.eye[1] - height);
    this.#block.set([color[0], color[1], color[2], thickness, start, 1 / Math.max(end - start, 1e-6), falloff]);
    this.supply(view, this.#block);
  }
}

/**
 * Fades everything in a scene towards a colour, by its distance from the camera. A scene uses its newest.
 *
 * @example new Fog(this, { color: 'lightsteelblue', density: 0.03, falloff: 0.2 });
 */
export class Fog extends Component {
  /** Default silver. With no sky, give the scene this as its `background` too. */
  declare color: Color;
  /** The share of light that a metre of it takes. Default 0.02. */
  declare density: number;
  /** How many metres from the camera are clear. Default 0. */
  declare start: number;
  /** If set, it thickens evenly from `start` until it hides everything here, and what follows is ignored. */
  declare end: number;
  /** With each metre above `height`, its density falls by a factor of e to this power. Default 0, and 0. */
  declare falloff: number;
  declare height: number;
  readonly #veil: FogFeature;

  constructor(owner: Owner, options: FogOptions = {}) {
    const { world } = stageOf(owner, 'Fog');
    const settings = settle(options);
    super(owner);
    settings.showOn(this);
    this.#veil = new FogFeature(world, settings);
  }

  [RELEASE](): void {
    this.#veil.release();
  }
}
