import { inRange, integer, oneOf, vector } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import type { VisualOptions } from '../../../scene/visual.js';
import type { Color } from '../../../core/math/color.js';
import { toRange } from '../../../core/math/range.js';
import type { NumberRange } from '../../../core/math/range.js';
import { toVec3 } from '../../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../../core/math/vectors.js';
import { Texture } from '../../../resources/texture.js';
import { toSpawner } from './emitter-shapes.js';
import type { EmitterShape, Spawner } from './emitter-shapes.js';

/** Values at even steps from birth to death, or a function of the share of its life that has gone. */
export type OverLife<T> = readonly T[] | ((life: number) => T);

/** Cuts a particle's texture into a grid of frames. */
export interface ParticleFlipbook {
  /** The texture is a grid of frames, in reading order. Default 1 each. */
  columns?: number;
  rows?: number;
  /** In a loop. At 0 each particle keeps one frame. Default: all of them once in its life. */
  fps?: number;
  /** Whether each starts at a frame of its own. Default false. */
  shuffle?: boolean;
}

/** What `new ParticleEmitter` takes. */
export interface ParticleEmitterOptions extends VisualOptions {
  /** Particles a second. Default 20, or 0 if there is a `burst`. */
  rate?: number;
  /** How many come at once, in its first tick. Default 0. */
  burst?: number;
  /** Default true. */
  emitting?: boolean;
  /** The seconds after which it stops emitting. Default: never. */
  duration?: number;
  /** Starts as if it had been running for these seconds. Default 0. */
  warmUp?: number;
  /** While this many are alive, no more are born. Default and most: 1,000,000. */
  maxParticles?: number;
  /** Default: from `scene.random`. */
  seed?: number | string;
  /** Where they are born, in the node's space. Default: at its origin. */
  shape?: EmitterShape;
  /** `'world'`, the default, leaves them behind as the node moves. With `'local'` they move with it. */
  space?: 'world' | 'local';

  /** In seconds. Default `[1, 2]`. */
  lifetime?: NumberRange;
  /** In the node's space. Default: from `[-0.5, 1, -0.5]` to `[0.5, 3, 0.5]`, or none if there is a `speed`. */
  velocity?: Vec3Like | { min: Vec3Like; max: Vec3Like };
  /** More velocity, along the direction that the shape gives. Default 0. */
  speed?: NumberRange;
  /** A multiple of 9.81 m/s² downwards, or an acceleration in the world. Default 1. */
  gravity?: number | Vec3Like;
  /** Velocity falls by a factor of e to this power in each second. Default 0. */
  damping?: number;

  /** Across, in metres. Default `[0.1, 0.3]`. */
  size?: NumberRange;
  /** Each particle is given one of these, up to 16. Default white. */
  colors?: readonly Color[];
  /** These multiply the size, the colour and the alpha. Default `[1, 0]`, white and `[1, 0]`. */
  sizeOverLife?: OverLife<number>;
  colorOverLife?: OverLife<Color>;
  alphaOverLife?: OverLife<number>;
  /** Counter-clockwise on the screen, in radians, and in radians a second. Default 0. */
  angle?: NumberRange;
  spin?: NumberRange;
  /** Turns each along its motion, and makes it longer by as far as it goes in these seconds. Default 0. */
  stretch?: number;
  /** Default: a soft dot. */
  texture?: Texture;
  flipbook?: ParticleFlipbook;
  /** Adds its light to what is behind, which needs no sorting. Default false: they are blended from back to front. */
  additive?: boolean;
  /** Called in the tick in which its last particle dies, if it is not emitting. */
  onEnd?: () => void;
}

export const MAX_PARTICLES = 1_000_000;
export const MAX_SECONDS = 3600;

type Ends = readonly [number, number];

/** What is fixed when an emitter is made. */
export interface EmitterConfig {
  readonly limit: number;
  readonly spawn: Spawner;
  readonly isLocal: boolean;
  readonly lifetime: Ends;
  readonly velocity: readonly [Vec3, Vec3];
  readonly speed: Ends;
  readonly gravity: Vec3;
  readonly damping: number;
  readonly size: Ends;
  readonly angle: Ends;
  readonly spin: Ends;
  readonly stretch: number;
  readonly colorCount: number;
  readonly texture: Texture | undefined;
  /** Columns, rows, and frames a second: 0 for once in a life, and -1 for none. */
  readonly frames: Vec3;
  readonly shuffle: boolean;
  readonly additive: boolean;
}

export const what = (name: string): string => `An emitter's ${name}`;

function velocityOf({ velocity, speed }: ParticleEmitterOptions): [Vec3, Vec3] {
  const given = velocity ?? (speed === undefined ? { min: [-0.5, 1, -0.5], max: [0.5, 3, 0.5] } : [0, 0, 0]);
  const { min, max } = typeof given === 'object' && 'min' in given ? given : { min: given, max: given };
  const ends: [Vec3, Vec3] = [toVec3(what('velocity'), min), toVec3(what('velocity'), max)];
  if (ends[0].some((low, i) => low > ends[1][i]))
    throw badArgument(what('least velocity'), 'no more than its most', min);
  return ends;
}

export function toRecipe(options: ParticleEmitterOptions): EmitterConfig {
  const { gravity = 1, texture, flipbook = {} } = options;
  const { columns = 1, rows = 1, fps, shuffle = false } = flipbook;
  if ((texture ?? options.flipbook) && !(texture instanceof Texture))
    throw badArgument(what('texture'), 'a Texture', texture);
  return {
    limit: integer(what('maxParticles'), options.maxParticles ?? MAX_PARTICLES, 1, MAX_PARTICLES),
    spawn: toSpawner(options.shape ?? { type: 'point' }),
    isLocal: oneOf(what('space'), options.space ?? 'world', ['world', 'local']) === 'local',
    lifetime: toRange(what('lifetime'), options.lifetime ?? [1, 2], 0.001, MAX_SECONDS),
    velocity: velocityOf(options),
    speed: toRange(what('speed'), options.speed ?? 0),
    gravity: Array.from(
      vector(what('gravity'), typeof gravity === 'number' ? [0, -9.81 * gravity, 0] : gravity),
    ) as Vec3,
    damping: inRange(what('damping'), options.damping ?? 0, 0),
    size: toRange(what('size'), options.size ?? [0.1, 0.3], 0),
    angle: toRange(what('angle'), options.angle ?? 0),
    spin: toRange(what('spin'), options.spin ?? 0),
    stretch: inRange(what('stretch'), options.stretch ?? 0, 0),
    colorCount: options.colors?.length ?? 1,
    texture,
    frames: [
      integer("A flipbook's columns", columns, 1, 64),
      integer("A flipbook's rows", rows, 1, 64),
      fps === undefined ? 0 : inRange("A flipbook's fps", fps, 0) || -1,
    ],
    shuffle: oneOf("A flipbook's shuffle", shuffle, [true, false]),
    additive: oneOf(what('additive'), options.additive ?? false, [true, false]),
  };
}
