import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { numberRule, booleanRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { SkyRenderer } from './sky-renderer.js';
import type { SkyParams, SkyShaders } from './sky-renderer.js';

/** The brightness, blur and visibility settings that {@link Sky} and {@link Skybox} share. */
export type EnvironmentOptions = Partial<
  Pick<Environment, 'intensity' | 'lightingIntensity' | 'blur' | 'horizonCutoff' | 'visible' | 'lighting' | 'lowest'>
>;

export const ENVIRONMENT_OPTIONS = [
  'intensity',
  'lightingIntensity',
  'blur',
  'horizonCutoff',
  'visible',
  'lighting',
  'lowest',
] as const;

/**
 * The base class of {@link Sky} and {@link Skybox}: a scene's background and its image-based lighting (IBL). A scene
 * uses its newest environment. When that environment is destroyed, the previous environment is used again.
 */
export abstract class Environment extends Component {
  /** Multiplies the brightness of both the background and the lighting. 0 or more. @defaultValue 1 */
  declare intensity: number;
  /** @deprecated Use {@link Environment.lightingIntensity}. */
  declare lighting: number;
  /** How much the background is blurred, as a roughness from 0 (sharp) to 1. @defaultValue 0 */
  declare blur: number;
  /** @deprecated Use {@link Environment.horizonCutoff}. */
  declare lowest: number;
  /** Whether the background is drawn. A hidden environment still lights the scene. @defaultValue `true` */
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
    // The settings keep the names that scene files store them by.
    const { lightingIntensity: lighting = options.lighting, horizonCutoff: lowest = options.lowest } = options;
    const settings = new ValidatedProperties('a sky', rules, { ...options, lighting, lowest });
    super(owner);
    settings.defineOn(this);
    this.#renderer = new SkyRenderer(world, shaders, detail, () => ({ ...settings.values, ...getParams() }));
    if (this.lighting > 0) this.#renderer.enableLighting();
  }

  /**
   * Multiplies the lighting and reflections, but not the background. 0 or more. An environment that is created with 0
   * is only a background, and adds no cost to the shading of surfaces.
   *
   * @defaultValue 1
   */
  get lightingIntensity(): number {
    return this.lighting;
  }

  set lightingIntensity(value: number) {
    this.lighting = value;
  }

  /**
   * The elevation below which the background need not be drawn, because land or sea hides it. In radians, from -π/2 to
   * 0. It saves time on a software rasterizer, which also shades hidden pixels.
   *
   * @defaultValue `-Math.PI / 2`
   */
  get horizonCutoff(): number {
    return this.lowest;
  }

  set horizonCutoff(value: number) {
    this.lowest = value;
  }

  [RELEASE](): void {
    this.#renderer.release();
  }
}
