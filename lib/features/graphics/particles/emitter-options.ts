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

/** A curve over a particle's life: evenly spaced values from birth to death, or a function of the age from 0 to 1. */
export type OverLife<T> = readonly T[] | ((life: number) => T);

/** Divides a particle's texture into a grid of animation frames. */
export interface ParticleFlipbook {
  /** The texture is a grid of frames, in reading order. Default 1 each. */
  columns?: number;
  rows?: number;
  /** The looping frame rate. At 0 each particle keeps one frame. Default: the frames play once over the lifetime. */
  fps?: number;
  /** Whether each particle starts at a random frame. Default false. */
  shuffle?: boolean;
}

const FLIPBOOK_OPTIONS = ['columns', 'rows', 'fps', 'shuffle'] as const;

/** Options of {@link ParticleEmitter}. */
export interface ParticleEmitterOptions extends VisualOptions {
  /** Particles per second. Default 20, or 0 if there is a `burst`. */
  rate?: number;
  /** The number of particles emitted at once in the first tick. Default 0. */
  burst?: number;
  /** Default true. */
  emitting?: boolean;
  /** How long the emitter emits, in seconds. Default: forever. */
  duration?: number;
  /** Starts as if the emitter had been running for this many seconds. Default 0. */
  warmUp?: number;
  /** No particles spawn while this many are alive. The default and the maximum are 1,000,000. */
  maxParticles?: number;
  /** Default: from `scene.random`. */
  seed?: number | string;
  /** Where particles spawn, in the node's space. Default: at the node's origin. */
  shape?: EmitterShape;
  /** `'world'`, the default, leaves particles behind as the node moves. With `'local'` they move with the node. */
  space?: 'world' | 'local';

  /** In seconds. Default `[1, 2]`. */
  lifetime?: NumberRange;
  /** In the node's space. Default: from `[-0.5, 1, -0.5]` to `[0.5, 3, 0.5]`, or none if there is a `speed`. */
  velocity?: Vec3Like | { min: Vec3Like; max: Vec3Like };
  /** Additional speed, along the direction that the shape gives. Default 0. */
  speed?: NumberRange;
  /** A multiple of 9.81 m/s² downward, or an acceleration in world space. Default 1. */
  gravity?: number | Vec3Like;
  /** The exponential rate at which velocity decays, per second. Default 0. */
  damping?: number;

  /** The width, in meters. Default `[0.1, 0.3]`. */
  size?: NumberRange;
  /** Up to 16 colors, of which each particle gets one at random. Default white. */
  colors?: readonly Color[];
  /** Multiplies the size. Default `[1, 0]`. */
  sizeOverLife?: OverLife<number>;
  /** Multiplies the color. Default white. */
  colorOverLife?: OverLife<Color>;
  /** Multiplies the alpha. Default `[1, 0]`. */
  alphaOverLife?: OverLife<number>;
  /** The initial rotation, counterclockwise on the screen, in radians. Default 0. */
  angle?: NumberRange;
  /** The angular velocity, counterclockwise on the screen, in radians per second. Default 0. */
  spin?: NumberRange;
  /** Aligns each particle with its velocity, and lengthens it by its travel in this many seconds. Default 0. */
  stretch?: number;
  /** Default: a soft dot. */
  texture?: Texture;
  flipbook?: ParticleFlipbook;
  /** Uses additive blending, which needs no sorting. Default false: particles are alpha blended from back to front. */
  additive?: boolean;
  /** Called in the tick in which the last particle dies, if the emitter is not emitting. */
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
    throw badArgument(optionLabel('least velocity'), 'no more than its most', min);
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
