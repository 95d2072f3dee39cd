import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { aNumber, aSwitch, ValidatedProperties } from '../../../core/validated-properties.js';
import { SkyRenderer } from './sky-renderer.js';
import type { SkyParams, SkyShaders } from './sky-renderer.js';

/** What a `Sky` and a `Skybox` both take. */
export type EnvironmentOptions = Partial<Pick<Environment, 'intensity' | 'lighting' | 'blur' | 'lowest' | 'visible'>>;

/** What surrounds a scene: it is drawn behind everything, and lights it from every side. A scene uses its newest. */
export abstract class Environment extends Component {
  /** Multiplies how it looks and the light that it gives. Default 1. */
  declare intensity: number;
  /** Multiplies only the light. Default 1; at 0 it is just a picture. */
  declare lighting: number;
  /** From 0 to 1: shows it as a mirror of that roughness would. Default 0. */
  declare blur: number;
  /** Below this elevation, in radians, it need not be drawn, since land or sea hides it. Default -π/2. */
  declare lowest: number;
  /** Default true. If not, it still lights the scene. */
  declare visible: boolean;
  readonly #dome: SkyRenderer;

  /** @internal */
  constructor(
    owner: Owner,
    options: EnvironmentOptions,
    shaders: SkyShaders,
    detail: readonly [rows: number, samples: number],
    look: () => Omit<SkyParams, keyof EnvironmentOptions>,
  ) {
    const { world } = stageOf(owner, new.target);
    const rules = {
      intensity: aNumber(1),
      lighting: aNumber(1),
      blur: aNumber(0, 0, 1),
      lowest: aNumber(-Math.PI / 2, -Math.PI / 2, 0),
      visible: aSwitch(true),
    };
    const settings = new ValidatedProperties('a sky', rules, options);
    super(owner);
    settings.showOn(this);
    this.#dome = new SkyRenderer(world, shaders, detail, () => ({ ...settings.values, ...look() }));
    if (this.lighting > 0) this.#dome.giveLight();
  }

  [RELEASE](): void {
    this.#dome.release();
  }
}
