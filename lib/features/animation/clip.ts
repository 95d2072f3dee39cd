import { inRange, oneOf } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import type { ModelAnimation, ModelTrack } from '../../formats/model-data.js';
import { quatLength } from '../../core/math/vectors.js';
import { checkConstructorOptions, checkSpelling, OPTION_NAMES } from '../../core/options.js';
import { Model } from '../../resources/model.js';

/** The keyframes for one property of one bone, as given to the {@link Clip} constructor. */
export interface TrackOptions {
  /**
   * The name of the bone or node to animate. If omitted, the track animates the whole model relative to its mesh, or
   * the animator's own node if that node is not a mesh.
   */
  target?: string;
  /** The property to animate. A rotation is a quaternion, and `'weights'` are morph target weights. */
  property: 'position' | 'rotation' | 'scale' | 'weights';
  /** The time of each keyframe, in seconds, 0 or more and in increasing order. */
  times: ArrayLike<number>;
  /**
   * A value for each time, as a flat or a nested list. With cubic interpolation, each keyframe has an in-tangent, a
   * value and an out-tangent, as in glTF.
   */
  values: ArrayLike<number> | readonly ArrayLike<number>[];
  /** How values are interpolated between keyframes. A linear rotation uses slerp. @defaultValue `'linear'` */
  interpolation?: 'step' | 'linear' | 'cubic';
}

const TRACK_FIELDS = ['target', 'property', 'times', 'values', 'interpolation'] as const;

/** The keyframes for one property of one bone, as stored in a {@link Clip}. */
export interface Track extends Omit<ModelTrack, 'node'> {
  /** The name of the bone or node that the track animates, or `undefined` for the root of the animated object. */
  readonly target: string | undefined;
  /** @internal In a clip from a file, the node that the track targets, since its name may be blank or ambiguous. */
  readonly node?: object;
}

/** The name, keyframe tracks and duration of an animation {@link Clip}. */
export interface ClipOptions {
  /** The name by which an animator plays the clip. @defaultValue `''` */
  name?: string;
  /** The keyframes, with one track for each animated property of each bone. */
  tracks: readonly TrackOptions[];
  /** The length of the clip, in seconds. If omitted, it is the time of the last keyframe. */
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
    throw badArgument(what('times'), 'one or more times in seconds, 0 or more and in increasing order', options.times);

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
 * An immutable keyframe animation clip. A clip finds its bones by name, so it plays on any model that has those bones.
 * Tracks for missing bones are skipped.
 *
 * @example
 * ```ts
 * const bob = new Clip({
 *   name: 'bob',
 *   tracks: [{ property: 'position', times: [0, 1, 2], values: [0, 0, 0, 0, 1, 0, 0, 0, 0] }],
 * });
 * ```
 */
export class Clip {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = CLIP_OPTIONS;

  /** The name by which an animator plays the clip. It may be empty. */
  readonly name: string;
  /** The length of the clip, in seconds. */
  readonly duration: number;
  /** The keyframes, with one track for each animated property of each bone. */
  readonly tracks: readonly Track[];

  /**
   * Creates a clip from keyframes, which are copied.
   *
   * @param options - The name, the tracks and the duration.
   * @throws {@link ProsceniumError} `bad-argument` if a track is invalid, such as one with unordered times or the
   *   wrong number of values.
   */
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

/**
 * Returns the animation clips of a loaded glTF or SMD model, for example to play them on another model.
 *
 * @param model - The model, such as the result of `scene.models.get(name)`.
 * @returns The clips in file order. The list is empty if the model has none.
 * @throws {@link ProsceniumError} `bad-argument` if `model` is not a `Model`.
 * @example
 * ```ts
 * new Animator(this, knight, { clips: clipsOf(this.models.get('moves')) }).play('Slash');
 * ```
 */
export function clipsOf(model: Model): readonly Clip[] {
  if (!(model instanceof Model))
    throw badArgument('The argument of clipsOf', 'a model, such as this.models.get(name)', model);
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
