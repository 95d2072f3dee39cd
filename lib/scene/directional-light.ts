import { inRange, positive } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { RELEASE } from '../core/lifetime.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Vec3Like } from '../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
import { MAX_LIGHTS } from '../render/programs/mesh-program.js';
import type { RenderWorld } from '../render/render-world.js';
import { CascadedShadow } from '../render/cascaded-shadow.js';
import { toMask } from './camera.js';
import { Light, LIGHT_OPTIONS, rotationFacing, SOURCE } from './light.js';
import type { LightOptions } from './light.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';

/** Options for the shadows of a {@link DirectionalLight}. */
export interface SunShadowOptions {
  /** The maximum distance of shadows from the camera, in meters. A shorter distance is sharper. Default 100. */
  distance?: number;
  /** The layers that cast shadows. Default: the layers that the camera draws. */
  layers?: readonly number[];
  /** The normal bias, which keeps a surface from shadowing itself, in texels, up to 3. Default 0.3. */
  bias?: number;
}

const SHADOW_OPTIONS = ['distance', 'layers', 'bias'] as const;

/** Options of {@link DirectionalLight}. */
export interface DirectionalLightOptions extends LightOptions {
  /** The direction in which the light travels. It sets the node's rotation. Default: along the node's -Z axis. */
  direction?: Vec3Like;
  /** Whether the light casts shadows. Only one directional light per scene can. Default false. */
  shadows?: boolean | SunShadowOptions;
}

const DIRECTIONAL_LIGHT_OPTIONS = [...LIGHT_OPTIONS, 'direction', 'shadows'] as const;

/**
 * Creates a shadow from its options. `old` is the shadow that it replaces. No GPU resources exist until it is drawn.
 */
function toShadow(
  world: RenderWorld,
  options?: boolean | SunShadowOptions,
  old?: CascadedShadow,
): CascadedShadow | undefined {
  if (!options) return undefined;
  if (typeof options === 'object') checkOptions("A light's shadows", options, SHADOW_OPTIONS);
  const { distance = 100, layers, bias = 0.3 } = options as SunShadowOptions;
  if (world.features.some((feature) => feature instanceof CascadedShadow && feature !== old)) {
    throw new ProsceniumError(
      'limit',
      "One directional light of a scene can have shadows. Turn off the other's first.",
    );
  }
  positive("A shadow's distance", distance);
  return new CascadedShadow(world, {
    distance,
    bias: inRange("A shadow's bias", bias, 0, 3),
    mask: layers && toMask(layers),
  });
}

/**
 * A light with parallel rays, like sunlight. At an intensity of π, a matte white surface that faces it appears white.
 * A scene may have up to 16.
 *
 * @example readonly sun = new DirectionalLight(this, { direction: [-1, -2, -1], intensity: 3, shadows: true });
 */
export class DirectionalLight extends Light {
  static override readonly [OPTION_NAMES]: readonly string[] = DIRECTIONAL_LIGHT_OPTIONS;

  #shadow: CascadedShadow | undefined;

  constructor(owner: Owner, options: DirectionalLightOptions = {}) {
    checkConstructorOptions(new.target, options, DIRECTIONAL_LIGHT_OPTIONS, owner);
    const { world } = sceneStateOf(owner, 'DirectionalLight');
    if (world.directionalLights.length === MAX_LIGHTS) {
      throw new ProsceniumError('limit', `A scene holds at most ${MAX_LIGHTS} directional lights. Destroy one first.`);
    }
    const shadow = toShadow(world, options.shadows);
    super(owner, options);
    world.directionalLights.push(this[SOURCE]);
    this.#setShadow(shadow);
  }

  get shadows(): boolean {
    return !!this.#shadow;
  }

  set shadows(shadows: boolean | SunShadowOptions) {
    void this[SLOT]; // Throws if the light has been destroyed.
    if (shadows !== this.shadows) this.#setShadow(toShadow(worldOf(this), shadows, this.#shadow));
  }

  /** Rotates the node so that the light travels in this direction, given in its parent's space. */
  setDirection(direction: Vec3Like): this {
    return this.setRotation(rotationFacing(direction));
  }

  override [RELEASE](): void {
    this.#setShadow(undefined);
    this.#removeLight();
    super[RELEASE]();
  }

  #setShadow(shadow: CascadedShadow | undefined): void {
    const world = worldOf(this);
    const old = this.#shadow;
    if (old) {
      world.setFeature(old, false);
      world.config.afterLastUse(old, () => old.map.release());
    }
    this.#shadow = shadow;
    if (!shadow) return;
    world.setFeature(shadow, true);
    world.directionalLights.unshift(...this.#removeLight());
  }

  #removeLight(): RenderWorld['directionalLights'] {
    const { directionalLights } = worldOf(this);
    return directionalLights.splice(directionalLights.indexOf(this[SOURCE]), 1);
  }
}
