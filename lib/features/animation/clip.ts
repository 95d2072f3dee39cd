import { inRange, oneOf } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import type { ModelAnimation, ModelTrack } from '../../formats/model-data.js';
import { quatLength } from '../../core/math/vectors.js';
import { checkConstructorOptions, checkSpelling, OPTION_NAMES } from '../../core/options.js';
import { Model } from '../../resources/model.js';

/** The keyframes for one property of one bone. */
export interface TrackOptions {
  /** The name of a bone or a node. Default: the root of the animated object. */
  target?: string;
  property: 'position' | 'rotation' | 'scale' | 'weights';
  /** In seconds, in increasing order. */
  times: ArrayLike<number>;
  /** A value for each time, flat or nested. If cubic, each key has an in-tangent, a value and an out-tangent. */
  values: ArrayLike<number> | readonly ArrayLike<number>[];
  /** Default `'linear'`, which for a rotation is spherical. */
  interpolation?: 'step' | 'linear' | 'cubic';
}

const TRACK_FIELDS = ['target', 'property', 'times', 'values', 'interpolation'] as const;

/** The keyframes of one property of one bone, in a `Clip`. */
export interface Track extends Omit<ModelTrack, 'node'> {
  readonly target: string | undefined;
  /** @internal In a clip from a file, the node that the track targets, since its name may be blank or ambiguous. */
  readonly node?: object;
}

/** Options of {@link Clip}. */
export interface ClipOptions {
  name?: string;
  tracks: readonly TrackOptions[];
  /** Default: the time of the last key. */
  duration?: number;
  /** @internal Set by a parser: the tracks are complete and validated, and need no copy. */
  parsed?: boolean;
}

const CLIP_OPTIONS = ['name', 'tracks', 'duration', 'parsed'] as const;

const WIDTHS = { position: 3, rotation: 4, scale: 3, weights: 0 };

function flatten(values: TrackOptions['values']): Float32Array {
  const isNested = typeof values?.[0] === 'object';
  return Float32Array.from(
    isNested ? (values as number[][]).flatMap((key) => Array.from(key)) : ((values ?? []) as number[]),
  );
}

function toTrack(options: TrackOptions, index: number, clip: string): Track {
  checkSpelling('A track', options, TRACK_FIELDS);
  const what = (field: string): string => `The ${field} of track ${index} of the clip ${formatValue(clip)}`;
  const { target } = options;
  if (target !== undefined && typeof target !== 'string') throw badArgument(what('target'), "a bone's name", target);
  const property = oneOf(what('property'), options.property, ['position', 'rotation', 'scale', 'weights'] as const);
  const interpolation = oneOf(what('interpolation'), options.interpolation ?? 'linear', [
    'step',
    'linear',
    'cubic',
  ] as const);
  const times = Float32Array.from(options.times ?? []);
  const values = flatten(options.values);
  if (times.length === 0 || !times.every((time, i) => time < Infinity && time >= (times[i - 1] ?? 0)))
    throw badArgument(what('times'), 'one or more seconds, from 0 and rising', options.times);

  const valuesPerKey = interpolation === 'cubic' ? 3 : 1;
  const width = WIDTHS[property] || Math.ceil(values.length / times.length / valuesPerKey) || 1;
  if (values.length !== times.length * valuesPerKey * width) {
    const allowed = `${times.length * valuesPerKey * width}, which is ${valuesPerKey * width} for each of its ${times.length} times`;
    throw badArgument(what('number of values'), allowed, values.length);
  }
  if (!values.every(Number.isFinite)) throw badArgument(what('values'), 'finite numbers', values);
  for (let key = 0; property === 'rotation' && key < times.length; key++) {
    const at = 4 * (key * valuesPerKey + (valuesPerKey >> 1));
    quatLength(what(`key ${key}`), values.subarray(at, at + 4));
  }
  return { target, property, interpolation, times, values, node: (options as Track).node };
}

/**
 * An immutable keyframe animation. A clip finds its bones by name, so it plays on any model that has those bones.
 *
 * @example
 * new Clip({ name: 'bob', tracks: [{ property: 'position', times: [0, 1, 2], values: [0, 0, 0, 0, 1, 0, 0, 0, 0] }] })
 */
export class Clip {
  static readonly [OPTION_NAMES]: readonly string[] = CLIP_OPTIONS;

  readonly name: string;
  /** In seconds. */
  readonly duration: number;
  readonly tracks: readonly Track[];

  constructor(options: ClipOptions) {
    checkConstructorOptions(new.target, options, CLIP_OPTIONS);
    const { name = '', tracks, duration, parsed } = options ?? {};
    if (!Array.isArray(tracks)) throw badArgument("A clip's tracks", 'a list', tracks);
    this.name = String(name);
    this.tracks = parsed ? (tracks as Track[]) : (tracks as TrackOptions[]).map((track, i) => toTrack(track, i, name));
    const last = this.tracks.reduce((most, { times }) => Math.max(most, times[times.length - 1]), 0);
    this.duration = inRange("A clip's duration", duration ?? last, 0);
  }
}

const fileClips = /* @__PURE__ */ new WeakMap<Model, readonly Clip[]>();

/** Returns the clips of a loaded model's file, in file order. */
export function clipsOf(model: Model): readonly Clip[] {
  if (!(model instanceof Model)) throw badArgument('What has clips', 'a model, such as this.models.get(name)', model);
  const { nodes, animations = [] } = model as Model & { animations?: readonly ModelAnimation[] };
  const toClip = ({ name, duration, tracks }: ModelAnimation): Clip =>
    new Clip({
      name,
      duration,
      tracks: tracks.map((track) => ({ ...track, target: nodes[track.node].name, node: nodes[track.node] })),
      parsed: true,
    });
  if (!fileClips.has(model)) fileClips.set(model, Object.freeze(animations.map(toClip)));
  return fileClips.get(model) as readonly Clip[];
}
