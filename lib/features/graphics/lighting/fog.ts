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

/** Options of {@link Fog}. */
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
 * Distance and height fog: fades a scene toward a color with distance from the camera. A scene uses its newest fog.
 *
 * @example new Fog(this, { color: 'lightsteelblue', density: 0.03, falloff: 0.2 });
 */
export class Fog extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = FOG_OPTIONS;

  /** Default silver. In a scene with no sky, use the same color as the scene's `background`. */
  declare color: Color;
  /** The fraction of light absorbed per meter. Default 0.02. */
  declare density: number;
  /** The distance from the camera at which the fog starts, in meters. Default 0. */
  declare start: number;
  /** If set, fog is linear from `start` to opaque at this distance, ignoring `density`, `falloff` and `height`. */
  declare end: number;
  /** The exponential rate at which the density falls, per meter above `height`. Default 0. */
  declare falloff: number;
  /** The height at which the fog has its nominal `density`, in meters. Default 0. */
  declare height: number;

  constructor(owner: Owner, options: FogOptions = {}) {
    checkConstructorOptions(new.target, options, FOG_OPTIONS, owner);
    requireScene(owner, 'Fog');
    const settings = validateOptions(options);
    super(owner);
    settings.defineOn(this);
    addRenderFeature(this, new FogFeature(settings));
  }
}
