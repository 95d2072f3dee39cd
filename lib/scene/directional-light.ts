import { inRange, positive } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { RELEASE } from '../core/lifetime.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Vec3Like } from '../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
import { MAX_LIGHTS } from '../render/programs/mesh-program.js';
import type { RenderWorld } from '../render/render-world.js';
import { CascadedShadow } from '../render/shadows/cascaded-shadow.js';
import { toMask } from './camera.js';
import { Light, LIGHT_OPTIONS, rotationFacing, SOURCE } from './light.js';
import type { LightOptions } from './light.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';

/** The range, casters and bias of the cascaded shadow maps of a {@link DirectionalLight}. */
export interface SunShadowOptions {
  /**
   * The maximum distance of shadows from the camera, in meters. A shorter distance gives sharper shadows.
   *
   * @defaultValue 100
   */
  distance?: number;
  /** The render layers that cast shadows. If omitted, the layers that the camera sees cast shadows. */
  layers?: readonly number[];
  /** The normal bias, which prevents shadow acne, in shadow map texels, from 0 to 3. @defaultValue 0.3 */
  bias?: number;
}

const SHADOW_OPTIONS = ['distance', 'layers', 'bias'] as const;

/** The direction, color, intensity and shadows of a {@link DirectionalLight}. */
export interface DirectionalLightOptions extends LightOptions {
  /**
   * The direction in which the light travels, in the parent's space. It replaces `rotation`. If omitted, the light
   * travels along the node's -Z axis.
   */
  direction?: Vec3Like;
  /**
   * Whether the light casts shadows, or their settings. Only one directional light in a scene can cast shadows.
   *
   * @defaultValue `false`
   */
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
      "Only one directional light in a scene can cast shadows. Turn off the other light's shadows first.",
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
 * A light with parallel rays, like sunlight. Its position has no effect. At an intensity of π, a matte white surface
 * that faces the light appears white. A scene can have up to 16 directional lights.
 *
 * @example
 * ```ts
 * const sun = new DirectionalLight(this, { direction: [-1, -2, -1], intensity: 3, shadows: true });
 * ```
 */
export class DirectionalLight extends Light {
  static override readonly [OPTION_NAMES]: readonly string[] = DIRECTIONAL_LIGHT_OPTIONS;

  #shadow: CascadedShadow | undefined;

  /**
   * Creates a directional light in the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param options - The direction, color, intensity and shadows.
   * @throws {@link ProsceniumError} `limit` if the scene already has 16 directional lights, or if `shadows` is set and
   *   another directional light casts shadows. `bad-argument` if an option is invalid, or `no-scene` if the owner is
   *   not in a scene.
   */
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

  /**
   * Whether the light casts shadows. Assign an options object to turn shadows on with those settings.
   *
   * @throws {@link ProsceniumError} `limit` if shadows are turned on while another directional light casts shadows.
   */
  get shadows(): boolean {
    return !!this.#shadow;
  }

  set shadows(shadows: boolean | SunShadowOptions) {
    void this[SLOT]; // Throws if the light has been destroyed.
    if (shadows !== this.shadows) this.#setShadow(toShadow(worldOf(this), shadows, this.#shadow));
  }

  /**
   * Rotates the node so that the light travels in a direction.
   *
   * @param direction - The direction in the parent's space. It can have any length except 0.
   * @returns This light, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the direction is not three finite numbers, or if all three are 0.
   */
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
