import { inRange, positive } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { RELEASE } from '../core/lifetime.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Vec3Like } from '../core/math/vectors.js';
import { MAX_LIGHTS } from '../render/programs/mesh-program.js';
import type { RenderWorld } from '../render/render-world.js';
import { SunShadow } from '../render/sun-shadow.js';
import { toMask } from './camera.js';
import { facing, Light, SOURCE } from './light.js';
import type { LightOptions } from './light.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';

/** Tunes the shadow of a `DirectionalLight`. */
export interface SunShadowOptions {
  /** How far from the camera there are shadows, in metres. Less is sharper. Default 100. */
  distance?: number;
  /** The layers that cast them. Default: those that the camera sees. */
  layers?: readonly number[];
  /** How far a surface is lifted clear of its own shadow, in texels, up to 3. Default 0.3. */
  bias?: number;
}

/** What `new DirectionalLight` takes. */
export interface DirectionalLightOptions extends LightOptions {
  /** The way the light travels. It sets the node's rotation. Default: along the node's -Z. */
  direction?: Vec3Like;
  /** Default false. One of a scene's directional lights can have them. */
  shadows?: boolean | SunShadowOptions;
}

/** `old` is the shadow that it replaces. Nothing is made on the GPU until it is drawn. */
function toShadow(world: RenderWorld, options?: boolean | SunShadowOptions, old?: SunShadow): SunShadow | undefined {
  if (!options) return undefined;
  const { distance = 100, layers, bias = 0.3 } = options as SunShadowOptions;
  if (world.features.some((feature) => feature instanceof SunShadow && feature !== old)) {
    throw new ProsceniumError(
      'limit',
      "One directional light of a scene can have shadows. Turn off the other's first.",
    );
  }
  positive("A shadow's distance", distance);
  return new SunShadow(world, {
    distance,
    bias: inRange("A shadow's bias", bias, 0, 3),
    mask: layers && toMask(layers),
  });
}

/**
 * Parallel light, like the sun's. At an intensity of π, a matte white surface that faces it is white. A scene may have 16.
 *
 * @example readonly sun = new DirectionalLight(this, { direction: [-1, -2, -1], intensity: 3, shadows: true });
 */
export class DirectionalLight extends Light {
  #shadow: SunShadow | undefined;

  constructor(owner: Owner, options: DirectionalLightOptions = {}) {
    const { world } = stageOf(owner, 'DirectionalLight');
    if (world.suns.length === MAX_LIGHTS) {
      throw new ProsceniumError('limit', `A scene holds at most ${MAX_LIGHTS} directional lights. Destroy one first.`);
    }
    const shadow = toShadow(world, options.shadows);
    super(owner, options);
    world.suns.push(this[SOURCE]);
    this.#cast(shadow);
  }

  get shadows(): boolean {
    return !!this.#shadow;
  }

  set shadows(shadows: boolean | SunShadowOptions) {
    void this[SLOT]; // which throws if the light has gone
    if (shadows !== this.shadows) this.#cast(toShadow(worldOf(this), shadows, this.#shadow));
  }

  /** Turns the node so that the light travels this way, in its parent's space. */
  setDirection(direction: Vec3Like): this {
    return this.setRotation(facing(direction));
  }

  override [RELEASE](): void {
    this.#cast(undefined);
    this.#withdraw();
    super[RELEASE]();
  }

  #cast(shadow: SunShadow | undefined): void {
    const world = worldOf(this);
    const old = this.#shadow;
    if (old) {
      world.setFeature(old, false);
      world.config.afterLastUse(old, () => old.map.release());
    }
    this.#shadow = shadow;
    if (!shadow) return;
    world.setFeature(shadow, true);
    world.suns.unshift(...this.#withdraw());
  }

  #withdraw(): RenderWorld['suns'] {
    const { suns } = worldOf(this);
    return suns.splice(suns.indexOf(this[SOURCE]), 1);
  }
}
