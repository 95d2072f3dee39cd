import fragment from '../../../../glsl/features/graphics/lighting/fog.glsl';
import vertex from '../../../../glsl/features/graphics/lighting/fog.vert.glsl';
import { positive } from '../../../core/checks.js';
import { Component } from '../../../engine/component.js';
import type { Owner } from '../../../engine/owner.js';
import type { Color } from '../../../core/math/color.js';
import { colorRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import type { Rule } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { requireScene } from '../../../engine/extension.js';
import { addRenderFeature } from '../../../scene/extension/render-feature.js';
import type { FeatureContext, FeatureShader, RenderFeature } from '../../../scene/extension/render-feature.js';

/** The color, density and extent of a {@link Fog}. */
export type FogOptions = Partial<Pick<Fog, 'color' | 'density' | 'start' | 'end' | 'falloff' | 'height'>>;

const FOG_OPTIONS = ['color', 'density', 'start', 'end', 'falloff', 'height'] as const;

const SHADER: FeatureShader = { vertex, fragment, block: 'Fog' };
const END: Rule<number> = [Infinity, (what, end) => (end === Infinity ? end : positive(what, end))];

const validateOptions = (options: FogOptions) =>
  new ValidatedProperties(
    'a Fog',
    {
      color: colorRule('silver'),
      density: numberRule(0.02),
      start: numberRule(0),
      end: END,
      falloff: numberRule(0),
      height: numberRule(0, -Infinity),
    },
    options,
  );

class FogFeature implements RenderFeature {
  readonly shader = SHADER;
  readonly #settings: ReturnType<typeof validateOptions>;
  readonly #block = new Float32Array(8);

  constructor(settings: ReturnType<typeof validateOptions>) {
    this.#settings = settings;
  }

  prepare(context: FeatureContext): void {
    const { color, density, start, end, falloff, height } = this.#settings.values;
    const logDensity = Math.log(Math.max(density, 1e-30)) - falloff * (context.eye[1] - height);
    this.#block.set([color[0], color[1], color[2], logDensity, start, 1 / Math.max(end - start, 1e-6), falloff]);
    context.setBlock(this.#block);
  }
}

/**
 * Distance fog and height fog, which fade the scene toward a color with distance from the camera. Fog is exponential by
 * default, and linear if `end` is set. A scene uses its newest fog.
 *
 * @example
 * ```ts
 * new Fog(this, { color: 'lightsteelblue', density: 0.03, falloff: 0.2 });
 * ```
 */
export class Fog extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = FOG_OPTIONS;

  /** The color of the fog. In a scene with no sky, use the scene's `background` color. @defaultValue `'silver'` */
  declare color: Color;
  /** The density of exponential fog, as the fraction of light absorbed per meter. 0 or more. @defaultValue 0.02 */
  declare density: number;
  /** The distance from the camera at which the fog starts, in meters. 0 or more. @defaultValue 0 */
  declare start: number;
  /**
   * The distance at which linear fog hides everything, in meters. Greater than 0. A finite value makes the fog linear
   * from `start`, and `density`, `falloff` and `height` are then ignored.
   *
   * @defaultValue `Infinity`
   */
  declare end: number;
  /**
   * How quickly the fog thins with height, per meter. 0 or more. The density at a height `y` is
   * `density * Math.exp(-falloff * (y - height))`.
   *
   * @defaultValue 0
   */
  declare falloff: number;
  /** The world height at which the fog has exactly its `density`, in meters. @defaultValue 0 */
  declare height: number;

  /**
   * Adds fog to the owner's scene. The first fog of a scene recompiles the scene's shaders.
   *
   * @param owner - The scene, or an object in the scene. The fog is destroyed with its owner.
   * @param options - The initial values of the fog's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: FogOptions = {}) {
    checkConstructorOptions(new.target, options, FOG_OPTIONS, owner);
    requireScene(owner, 'Fog');
    const settings = validateOptions(options);
    super(owner);
    settings.defineOn(this);
    addRenderFeature(this, new FogFeature(settings));
  }
}
