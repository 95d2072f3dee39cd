import longest from '../../../../glsl/features/graphics/post-processing/velocity-tile-max.glsl';
import blur from '../../../../glsl/features/graphics/post-processing/motion-blur.glsl';
import sky from '../../../../glsl/features/graphics/post-processing/motion-sky.glsl';
import fragment from '../../../../glsl/features/graphics/post-processing/motion.frag.glsl';
import vertex from '../../../../glsl/features/graphics/post-processing/motion.vert.glsl';
import { RELEASE } from '../../../core/lifetime.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { integerRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Effect, EFFECT_OPTIONS, samplesFor, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import type { MeshShading } from '../pipeline/mesh-shading.js';
import type { RenderFrame } from '../pipeline/render-frame.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import type { ScreenInputs, ScreenShader } from '../pipeline/screen-shader.js';
import { MotionTable } from './motion-table.js';
import { ORDER } from './order.js';

/** The shutter time and sample count of a {@link MotionBlur} effect. */
export type MotionBlurOptions = EffectOptions & Partial<Pick<MotionBlur, 'intensity' | 'samples'>>;

const MOTION_BLUR_OPTIONS = [...EFFECT_OPTIONS, 'intensity', 'samples'] as const;

/** The maximum blur radius in pixels, which is also the tile size. */
const MAX_BLUR_RADIUS = 24;

const withMaxRadius = (source: string): string => `#define MAX_BLUR_RADIUS_ ${MAX_BLUR_RADIUS}.0\n${source}`;
const define = (name: string, source: string): ScreenShader =>
  defineScreenShader({ name, fragment: withMaxRadius(source) });
const SKY = /* @__PURE__ */ define('sky motion', sky);
const TILE_MAX = /* @__PURE__ */ define('velocity tile max', longest);
const BLUR = /* @__PURE__ */ define('motion blur', blur);
const MOTION: MeshShading = {
  name: 'motion',
  shading: {
    chunks: [
      {
        vertex: /* @__PURE__ */ withMaxRadius(vertex),
        fragment: /* @__PURE__ */ withMaxRadius(fragment),
        textures: ['uMotion'],
      },
    ],
    unshaded: true,
  },
};

function renderVelocity(frame: RenderFrame, table: MotionTable, { intensity, samples }: MotionBlur): ScreenInputs {
  const formats = ['rgba8'] as const;
  const motion = frame.target({ formats, depth: true });
  const [streaks, depths] = motion.textures;
  const uMotion = table.sync(frame.view, intensity);
  frame.view.inputs.uMotion = uMotion;
  frame.drawTo(motion).drawScreen(SKY, { uMotion }).drawMeshes('opaque', MOTION).drawMeshes('transmissive', MOTION);
  const width = Math.ceil(frame.width / MAX_BLUR_RADIUS);
  const height = Math.ceil(frame.height / MAX_BLUR_RADIUS);
  const rowMax = frame.run(TILE_MAX, { streaks, block: [MAX_BLUR_RADIUS, 1, 0] }, { formats, width });
  const tileMax = frame.run(TILE_MAX, { streaks: rowMax, block: [1, MAX_BLUR_RADIUS, 0] }, { formats, width, height });
  const tiles = frame.run(TILE_MAX, { streaks: tileMax, block: [3, 3, 1] }, { formats, width, height });
  return { streaks, tiles, depths, samples: samplesFor(frame, samples) };
}

/**
 * A post-processing effect that blurs the image along the motion of the camera and of each mesh in the last tick, by up
 * to 48 pixels. It ignores motion in `onFrame`, in a shader and within `Instances`, and the motion of animated limbs
 * and transparent objects. The effect is off while the `effectSamples` quality setting is 0.
 *
 * @example
 * ```ts
 * new MotionBlur(this, { intensity: 0.5 });
 * ```
 */
export class MotionBlur extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = MOTION_BLUR_OPTIONS;

  /** How long the shutter is open, in ticks, from 0 to 8. @defaultValue 1 */
  declare intensity: number;
  /** The samples per pixel, from 4 to 64, before the `effectSamples` quality setting scales them. @defaultValue 8 */
  declare samples: number;
  readonly #table: MotionTable;

  /**
   * Adds motion blur to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: MotionBlurOptions = {}) {
    checkConstructorOptions(new.target, options, MOTION_BLUR_OPTIONS, owner);
    const table = new MotionTable(sceneStateOf(owner, 'MotionBlur').world);
    const settings = new ValidatedProperties(
      'a MotionBlur',
      { intensity: numberRule(1, 0, 8), samples: integerRule(8, 4, 64) },
      options,
    );
    super(owner, options, {
      ...singleShaderEffect(ORDER.motionBlur, BLUR, (frame) => renderVelocity(frame, table, this)),
      isExpensive: true,
    });
    settings.defineOn(this);
    this.#table = table;
  }

  override [RELEASE](): void {
    this.#table.release();
    super[RELEASE]();
  }
}
