import air from '../../../../glsl/features/graphics/lighting/air-sky.glsl';
import { stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { Color } from '../../../core/math/color.js';
import { pow } from '../../../core/math/portable.js';
import { aColor, aNumber, ValidatedProperties } from '../../../core/validated-properties.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { towardsSun } from '../../../render/view.js';
import { skyShaders } from './sky-renderer.js';
import type { SkyParams } from './sky-renderer.js';
import { Environment } from './environment.js';
import type { EnvironmentOptions } from './environment.js';

/** What `new Sky` takes. */
export interface SkyOptions extends EnvironmentOptions {
  haze?: number;
  ground?: Color;
}

const SHADERS = /* @__PURE__ */ skyShaders(air);
/** The optical depth of the air straight up, at 680, 550 and 440 nm. */
const MOLECULES = [0.046, 0.108, 0.265];
/** That of haze, at a `haze` of 1. */
const THICKEST = 0.12;
/** Its light is worked out again when the sun has moved by one part in this many, about a degree. */
const STEPS = 64;

const exp = (x: number): number => pow(Math.E, x);

function lookOf(
  { suns: [light], matrices, looks }: RenderWorld,
  haziness: number,
  ground: readonly number[],
): Omit<SkyParams, keyof EnvironmentOptions> {
  const shining = light && !looks.isHidden(light.slot, true);
  const sun = shining ? towardsSun(matrices, light.slot) : [0, -1, 0];
  const sunlight = MOLECULES.map((_, i) => (shining ? light.color[i] * light.intensity : 0));
  const haze = haziness * THICKEST;
  // `airMass` in the shader. The light's own colour is what gets through from overhead, and half of the loss is
  // taken to come back as glare.
  const elevation = Math.max(sun[1], 0);
  const more = 1 / (elevation + 0.025 * exp(-11 * elevation)) - 1;
  const risen = Math.min(Math.max(sun[1] / 0.03 + 1, 0), 1);
  const sunTint = MOLECULES.map((depth) => risen * exp(-0.5 * more * (depth + haze)));
  const key = [...[...sun, ...sunlight].map((value) => Math.round(value * STEPS)), haze, ground].join();
  return { inputs: { sun, sunlight, sunTint, molecules: MOLECULES, haze, ground }, key, sunTint, rotation: 0 };
}

/**
 * A clear sky that follows the sun, which is the directional light with shadows, or else the first. As that sinks, the
 * sky reddens and dims its light, and under the horizon it gives none.
 *
 * @example readonly sky = new Sky(this, { haze: 0.4 });
 */
export class Sky extends Environment {
  /** From 0, mountain air, to 1. Default 0.2. */
  declare haze: number;
  /** The colour of the land below the horizon. Default `'#77706a'`. */
  declare ground: Color;

  constructor(owner: Owner, options: SkyOptions = {}) {
    const { world } = stageOf(owner, 'Sky');
    const settings = new ValidatedProperties('a Sky', { haze: aNumber(0.2, 0, 1), ground: aColor('#77706a') }, options);
    super(owner, options, SHADERS, [256, 16], () => lookOf(world, settings.values.haze, settings.values.ground));
    settings.showOn(this);
  }
}
