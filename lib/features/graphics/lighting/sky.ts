import air from '../../../../glsl/features/graphics/lighting/atmosphere-sky.glsl';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Color } from '../../../core/math/color.js';
import { pow } from '../../../core/math/portable.js';
import { colorRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { directionToLight } from '../../../render/view.js';
import { skyShaders } from './sky-renderer.js';
import type { SkyParams } from './sky-renderer.js';
import { Environment, ENVIRONMENT_OPTIONS } from './environment.js';
import type { EnvironmentOptions } from './environment.js';

/** The atmosphere and ground color of a procedural {@link Sky}. */
export interface SkyOptions extends EnvironmentOptions {
  /** The amount of haze, from 0 (clear mountain air) to 1. @defaultValue 0.2 */
  haze?: number;
  /** The color of the land below the horizon. @defaultValue `'#77706a'` */
  ground?: Color;
}

const SKY_OPTIONS = [...ENVIRONMENT_OPTIONS, 'haze', 'ground'] as const;

const SHADERS = /* @__PURE__ */ skyShaders(air);
/** The Rayleigh optical depth at the zenith, at 680, 550 and 440 nm. */
const RAYLEIGH_DEPTH = [0.046, 0.108, 0.265];
/** The optical depth of haze, at a `haze` of 1. */
const MAX_HAZE_DEPTH = 0.12;
/** The lighting is baked again when the sun moves by one part in this many, which is about a degree. */
const REBAKE_STEPS = 64;

const exp = (x: number): number => pow(Math.E, x);

function skyParamsOf(
  { directionalLights: [light], matrices, instanceState }: RenderWorld,
  haziness: number,
  ground: readonly number[],
): Omit<SkyParams, keyof EnvironmentOptions> {
  const hasSun = light && !instanceState.isHidden(light.slot, true);
  const sun = hasSun ? directionToLight(matrices, light.slot) : [0, -1, 0];
  const sunlight = RAYLEIGH_DEPTH.map((_, i) => (hasSun ? light.color[i] * light.intensity : 0));
  const haze = haziness * MAX_HAZE_DEPTH;
  // The same formula as `airMass` in the shader. The light's color is what reaches the ground from the zenith, and
  // half of the light lost is assumed to come back as glare.
  const elevation = Math.max(sun[1], 0);
  const extraAirMass = 1 / (elevation + 0.025 * exp(-11 * elevation)) - 1;
  const sunVisibility = Math.min(Math.max(sun[1] / 0.03 + 1, 0), 1);
  const sunTint = RAYLEIGH_DEPTH.map((depth) => sunVisibility * exp(-0.5 * extraAirMass * (depth + haze)));
  const key = [...[...sun, ...sunlight].map((value) => Math.round(value * REBAKE_STEPS)), haze, ground].join();
  return { inputs: { sun, sunlight, sunTint, molecules: RAYLEIGH_DEPTH, haze, ground }, key, sunTint, rotation: 0 };
}

/**
 * A procedural clear sky, which is drawn behind the scene and provides image-based lighting. Its sun is the directional
 * light that casts shadows, or else the first directional light. As the sun sets, the sky reddens and dims the
 * sunlight. Below the horizon the sun gives no light.
 *
 * @example
 * ```ts
 * new DirectionalLight(this, { direction: [-1, -1, -1], intensity: 3 });
 * new Sky(this, { haze: 0.4 });
 * ```
 */
export class Sky extends Environment {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = SKY_OPTIONS;

  /** The amount of haze, from 0 (clear mountain air) to 1. @defaultValue 0.2 */
  declare haze: number;
  /** The color of the land below the horizon. @defaultValue `'#77706a'` */
  declare ground: Color;

  /**
   * Adds a procedural sky to the owner's scene. The first sky or skybox of a scene recompiles the scene's shaders.
   *
   * @param owner - The scene, or an object in the scene. The sky is destroyed with its owner.
   * @param options - The initial values of the sky's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: SkyOptions = {}) {
    checkConstructorOptions(new.target, options, SKY_OPTIONS, owner);
    const { world } = sceneStateOf(owner, 'Sky');
    const settings = new ValidatedProperties(
      'a Sky',
      { haze: numberRule(0.2, 0, 1), ground: colorRule('#77706a') },
      options,
    );
    super(owner, options, SHADERS, [256, 16], () => skyParamsOf(world, settings.values.haze, settings.values.ground));
    settings.defineOn(this);
  }
}
