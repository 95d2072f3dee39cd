import longest from '../../../../glsl/features/graphics/post-processing/longest-streak.glsl';
import blur from '../../../../glsl/features/graphics/post-processing/motion-blur.glsl';
import sky from '../../../../glsl/features/graphics/post-processing/motion-sky.glsl';
import fragment from '../../../../glsl/features/graphics/post-processing/motion.frag.glsl';
import vertex from '../../../../glsl/features/graphics/post-processing/motion.vert.glsl';
import { RELEASE } from '../../../core/lifetime.js';
import { stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { aCount, aNumber, ValidatedProperties } from '../../../core/validated-properties.js';
import { Effect, samplesFor, shaded } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import type { MeshShading } from '../pipeline/mesh-shading.js';
import type { RenderFrame } from '../pipeline/render-frame.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import type { ScreenInputs, ScreenShader } from '../pipeline/screen-shader.js';
import { MotionTable } from './motion-table.js';
import { ORDER } from './order.js';

/** What `new MotionBlur` takes. */
export type MotionBlurOptions = EffectOptions & Partial<Pick<MotionBlur, 'intensity' | 'samples'>>;

/** The most pixels that a streak reaches to each side, and so the side of a tile. */
const STREAK = 24;

const withStreak = (source: string): string => `#define STREAK_ ${STREAK}.0\n${source}`;
const define = (name: string, source: string): ScreenShader =>
  defineScreenShader({ name, fragment: withStreak(source) });
const SKY = /* @__PURE__ */ define('sky motion', sky);
const LONGEST = /* @__PURE__ */ define('longest streak', longest);
const BLUR = /* @__PURE__ */ define('motion blur', blur);
const MOTION: MeshShading = {
  name: 'motion',
  shading: {
    chunks: [
      {
        vertex: /* @__PURE__ */ withStreak(vertex),
        fragment: /* @__PURE__ */ withStreak(fragment),
        textures: ['uMotion'],
      },
    ],
    unshaded: true,
  },
};

function smear(frame: RenderFrame, table: MotionTable, { intensity, samples }: MotionBlur): ScreenInputs {
  const formats = ['rgba8'] as const;
  const motion = frame.target({ formats, depth: true });
  const [streaks, depths] = motion.textures;
  const uMotion = (frame.view.inputs.uMotion = table.sync(frame.view, intensity));
  frame.drawTo(motion).drawScreen(SKY, { uMotion }).drawMeshes('opaque', MOTION).drawMeshes('transmissive', MOTION);
  const width = Math.ceil(frame.width / STREAK);
  const height = Math.ceil(frame.height / STREAK);
  const rows = frame.run(LONGEST, { streaks, block: [STREAK, 1, 0] }, { formats, width });
  const own = frame.run(LONGEST, { streaks: rows, block: [1, STREAK, 0] }, { formats, width, height });
  const tiles = frame.run(LONGEST, { streaks: own, block: [3, 3, 1] }, { formats, width, height });
  return { streaks, tiles, depths, samples: samplesFor(frame, samples) };
}

/**
 * Smears the picture along the way that the camera and each mesh moved in the last tick, by up to 48 pixels. Motion
 * within a shader, within `Instances`, or of what blends is not seen.
 *
 * @example new MotionBlur(this, { intensity: 0.5 });
 */
export class MotionBlur extends Effect {
  /** How long the shutter is open, in ticks, up to 8. Default 1. */
  declare intensity: number;
  /** Up to 64. Default 8. */
  declare samples: number;
  readonly #table: MotionTable;

  constructor(owner: Owner, options: MotionBlurOptions = {}) {
    const table = new MotionTable(stageOf(owner, 'MotionBlur').world);
    const settings = new ValidatedProperties(
      'a MotionBlur',
      { intensity: aNumber(1, 0, 8), samples: aCount(8, 4, 64) },
      options,
    );
    super(owner, options, { ...shaded(ORDER.motionBlur, BLUR, (frame) => smear(frame, table, this)), costly: true });
    settings.showOn(this);
    this.#table = table;
  }

  override [RELEASE](): void {
    this.#table.release();
    super[RELEASE]();
  }
}
