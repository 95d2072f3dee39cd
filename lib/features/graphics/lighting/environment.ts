import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { numberRule, booleanRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { SkyRenderer } from './sky-renderer.js';
import type { SkyParams, SkyShaders } from './sky-renderer.js';

/** Options shared by {@link Sky} and {@link Skybox}. */
export type EnvironmentOptions = Partial<Pick<Environment, 'intensity' | 'lighting' | 'blur' | 'lowest' | 'visible'>>;

export const ENVIRONMENT_OPTIONS = ['intensity', 'lighting', 'blur', 'lowest', 'visible'] as const;

/** A scene's background and its image-based lighting. A scene uses its most recently created environment. */
export abstract class Environment extends Component {
  /** Multiplies both the background's brightness and the lighting. Default 1. */
  declare intensity: number;
  /** Multiplies only the lighting. Default 1. At 0 the environment is only a background. */
  declare lighting: number;
  /** How much the background is blurred, as a roughness from 0 (sharp) to 1. Default 0. */
  declare blur: number;
  /** The elevation, in radians, below which drawing may be skipped because land or sea hides it. Default -π/2. */
  declare lowest: number;
  /** Whether the background is drawn. A hidden environment still lights the scene. Default true. */
  declare visible: boolean;
  readonly #renderer: SkyRenderer;

  /** @internal */
  constructor(
    owner: Owner,
    options: EnvironmentOptions,
    shaders: SkyShaders,
    detail: readonly [rows: number, samples: number],
    getParams: () => Omit<SkyParams, keyof EnvironmentOptions>,
  ) {
    const { world } = sceneStateOf(owner, new.target);
    const rules = {
      intensity: numberRule(1),
      lighting: numberRule(1),
      blur: numberRule(0, 0, 1),
      lowest: numberRule(-Math.PI / 2, -Math.PI / 2, 0),
      visible: booleanRule(true),
    };
    const settings = new ValidatedProperties('a sky', rules, options);
    super(owner);
    settings.defineOn(this);
    this.#renderer = new SkyRenderer(world, shaders, detail, () => ({ ...settings.values, ...getParams() }));
    if (this.lighting > 0) this.#renderer.enableLighting();
  }

  [RELEASE](): void {
    this.#renderer.release();
  }
}
