import { inRange, integer, oneOf, vector } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { Visual } from '../../../scene/visual.js';
import type { VisualOptions } from '../../../scene/visual.js';
import type { Color } from '../../../core/math/color.js';
import { toRange } from '../../../core/math/range.js';
import type { NumberRange } from '../../../core/math/range.js';
import { toVec3 } from '../../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../../core/math/vectors.js';
import { checkOptions, OPTION_NAMES } from '../../../core/options.js';
import { Texture } from '../../../resources/texture.js';
import { toShapeSampler } from './emitter-shapes.js';
import type { EmitterShape, ShapeSampler } from './emitter-shapes.js';

/**
 * A curve over a particle's lifetime. It is a list of 1 to 61 evenly spaced values from birth to death, or a function
 * of the normalized age, from 0 to 1. The curve is sampled once, in 60 steps, when the emitter is created.
 */
export type OverLife<T> = readonly T[] | ((life: number) => T);

/** A flipbook (texture sheet) animation, which divides a particle's texture into a grid of frames in reading order. */
export interface ParticleFlipbook {
  /** The number of frames across the texture, from 1 to 64. @defaultValue 1 */
  columns?: number;
  /** The number of frames down the texture, from 1 to 64. @defaultValue 1 */
  rows?: number;
  /**
   * The frames per second of a looping animation. At 0, each particle keeps its first frame. If omitted, the frames
   * play once over the particle's lifetime.
   */
  fps?: number;
  /** Whether each particle starts at a random frame. @defaultValue `false` */
  shuffle?: boolean;
}

const FLIPBOOK_OPTIONS = ['columns', 'rows', 'fps', 'shuffle'] as const;

/**
 * The emission, motion and appearance of a {@link ParticleEmitter}'s particles. A range is one number, or `[min, max]`
 * for a random value per particle.
 */
export interface ParticleEmitterOptions extends VisualOptions {
  /** The particles emitted per second, from 0 to 10,000,000. If omitted, it is 20, or 0 if there is a `burst`. */
  rate?: number;
  /** The number of particles emitted at once in the first tick, up to 1,000,000. @defaultValue 0 */
  burst?: number;
  /** Whether the emitter starts emitting at its `rate`. It does not affect a `burst`. @defaultValue `true` */
  emitting?: boolean;
  /** How long the emitter emits at its `rate`, in seconds. @defaultValue `Infinity` */
  duration?: number;
  /** Starts the emitter as if it had run for this many seconds, up to 3,600 (prewarming). @defaultValue 0 */
  warmUp?: number;
  /** No particles spawn while this many are alive. From 1 to 1,000,000. @defaultValue 1000000 */
  maxParticles?: number;
  /** The random seed. The same seed gives the same particles. If omitted, it comes from `scene.random`. */
  seed?: number | string;
  /** The region in which particles spawn, in the node's space. @defaultValue `{ type: 'point' }` */
  shape?: EmitterShape;
  /**
   * The simulation space. With `'world'`, particles are left behind as the node moves. With `'local'`, they move with
   * the node.
   *
   * @defaultValue `'world'`
   */
  space?: 'world' | 'local';

  /** How long a particle lives, in seconds, from 0.001 to 3,600. @defaultValue `[1, 2]` */
  lifetime?: NumberRange;
  /**
   * The initial velocity in the node's space, in meters per second: one vector, or a range for each axis. If omitted,
   * it is from `[-0.5, 1, -0.5]` to `[0.5, 3, 0.5]`, or zero if there is a `speed`.
   */
  velocity?:
    | Vec3Like
    | {
        /** The lowest velocity along each axis. */
        min: Vec3Like;
        /** The highest velocity along each axis. */
        max: Vec3Like;
      };
  /** The speed that is added along the shape's launch direction, in meters per second. @defaultValue 0 */
  speed?: NumberRange;
  /** A multiple of 9.81 m/s² downward, or an acceleration vector in world space, in m/s². @defaultValue 1 */
  gravity?: number | Vec3Like;
  /** The drag, 0 or more. Each second multiplies the velocity by `Math.exp(-damping)`. @defaultValue 0 */
  damping?: number;

  /** The width and height of a particle, in meters. 0 or more. @defaultValue `[0.1, 0.3]` */
  size?: NumberRange;
  /** From 1 to 16 colors, of which each particle gets one at random. @defaultValue `['white']` */
  colors?: readonly Color[];
  /** Multiplies the size over a particle's lifetime. Each value is 0 or more. @defaultValue `[1, 0]` */
  sizeOverLife?: OverLife<number>;
  /** Multiplies the color over a particle's lifetime. @defaultValue `['white']` */
  colorOverLife?: OverLife<Color>;
  /** Multiplies the opacity over a particle's lifetime. Each value is from 0 to 1. @defaultValue `[1, 0]` */
  alphaOverLife?: OverLife<number>;
  /** The initial rotation, counterclockwise on the screen, in radians. @defaultValue 0 */
  angle?: NumberRange;
  /** The angular velocity, counterclockwise on the screen, in radians per second. @defaultValue 0 */
  spin?: NumberRange;
  /**
   * Aligns each particle with its velocity, and lengthens it by the distance that it travels in this many seconds. 0 or
   * more.
   *
   * @defaultValue 0
   */
  stretch?: number;
  /** The image of a particle. If omitted, a particle is a soft round dot. */
  texture?: Texture;
  /** Divides `texture`, which it requires, into animation frames. If omitted, the whole texture is shown. */
  flipbook?: ParticleFlipbook;
  /**
   * Whether particles use additive blending, which needs no sorting. Otherwise they are alpha blended, and sorted from
   * back to front in each frame.
   *
   * @defaultValue `false`
   */
  additive?: boolean;
  /** Called in the tick in which the last particle dies, if `emitting` is false or `rate` is 0. */
  onEnd?: () => void;
}

export const PARTICLE_EMITTER_OPTIONS = [
  ...Visual[OPTION_NAMES],
  'rate',
  'burst',
  'emitting',
  'duration',
  'warmUp',
  'maxParticles',
  'seed',
  'shape',
  'space',
  'lifetime',
  'velocity',
  'speed',
  'gravity',
  'damping',
  'size',
  'colors',
  'sizeOverLife',
  'colorOverLife',
  'alphaOverLife',
  'angle',
  'spin',
  'stretch',
  'texture',
  'flipbook',
  'additive',
  'onEnd',
] as const;

export const MAX_PARTICLES = 1_000_000;
export const MAX_SECONDS = 3600;

type MinMax = readonly [number, number];

/** The settings that are fixed when an emitter is created. */
export interface EmitterConfig {
  readonly maxParticles: number;
  readonly spawn: ShapeSampler;
  readonly isLocal: boolean;
  readonly lifetime: MinMax;
  readonly velocity: readonly [Vec3, Vec3];
  readonly speed: MinMax;
  readonly gravity: Vec3;
  readonly damping: number;
  readonly size: MinMax;
  readonly angle: MinMax;
  readonly spin: MinMax;
  readonly stretch: number;
  readonly colorCount: number;
  readonly texture: Texture | undefined;
  /** Columns, rows, and frames per second: 0 to play once per lifetime, and -1 for no animation. */
  readonly frames: Vec3;
  readonly shuffle: boolean;
  readonly additive: boolean;
}

export const optionLabel = (name: string): string => `An emitter's ${name}`;

function velocityOf({ velocity, speed }: ParticleEmitterOptions): [Vec3, Vec3] {
  const given = velocity ?? (speed === undefined ? { min: [-0.5, 1, -0.5], max: [0.5, 3, 0.5] } : [0, 0, 0]);
  const { min, max } = typeof given === 'object' && 'min' in given ? given : { min: given, max: given };
  const range: [Vec3, Vec3] = [toVec3(optionLabel('velocity'), min), toVec3(optionLabel('velocity'), max)];
  if (range[0].some((low, i) => low > range[1][i]))
    throw badArgument(optionLabel('velocity.min'), 'at most velocity.max on each axis', min);
  return range;
}

export function toEmitterConfig(options: ParticleEmitterOptions): EmitterConfig {
  const { gravity = 1, texture, flipbook = {} } = options;
  checkOptions('A flipbook', flipbook, FLIPBOOK_OPTIONS);
  const { columns = 1, rows = 1, fps, shuffle = false } = flipbook;
  if ((texture ?? options.flipbook) && !(texture instanceof Texture))
    throw badArgument(optionLabel('texture'), 'a Texture', texture);
  return {
    maxParticles: integer(optionLabel('maxParticles'), options.maxParticles ?? MAX_PARTICLES, 1, MAX_PARTICLES),
    spawn: toShapeSampler(options.shape ?? { type: 'point' }),
    isLocal: oneOf(optionLabel('space'), options.space ?? 'world', ['world', 'local']) === 'local',
    lifetime: toRange(optionLabel('lifetime'), options.lifetime ?? [1, 2], 0.001, MAX_SECONDS),
    velocity: velocityOf(options),
    speed: toRange(optionLabel('speed'), options.speed ?? 0),
    gravity: Array.from(
      vector(optionLabel('gravity'), typeof gravity === 'number' ? [0, -9.81 * gravity, 0] : gravity),
    ) as Vec3,
    damping: inRange(optionLabel('damping'), options.damping ?? 0, 0),
    size: toRange(optionLabel('size'), options.size ?? [0.1, 0.3], 0),
    angle: toRange(optionLabel('angle'), options.angle ?? 0),
    spin: toRange(optionLabel('spin'), options.spin ?? 0),
    stretch: inRange(optionLabel('stretch'), options.stretch ?? 0, 0),
    colorCount: options.colors?.length ?? 1,
    texture,
    frames: [
      integer("A flipbook's columns", columns, 1, 64),
      integer("A flipbook's rows", rows, 1, 64),
      fps === undefined ? 0 : inRange("A flipbook's fps", fps, 0) || -1,
    ],
    shuffle: oneOf("A flipbook's shuffle", shuffle, [true, false]),
    additive: oneOf(optionLabel('additive'), options.additive ?? false, [true, false]),
  };
}
