import { messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { badFile } from '../../formats/file-errors.js';
import { CONTAINERS } from '../../formats/media/codecs/describe.js';
import type { Discovery } from './discovery.js';

/** Validates a value, and returns a copy of it. `path` is the value's location, for error messages. */
type Rule = (value: unknown, path: string) => unknown;
type Shape = Readonly<Record<string, Rule>>;

const check =
  (allowed: string, test: (value: unknown) => boolean): Rule =>
  (value, path) => {
    if (test(value)) return value;
    throw badFile(`This is not a discovery: ${path || 'it'} must be ${allowed}, but is ${formatValue(value)}.`);
  };

const text: Rule = (value, path) => check('text', () => typeof value === 'string')(value, path);
const amount: Rule = (value, path) =>
  check('a number of 0 or more', () => Number.isFinite(value) && (value as number) >= 0)(value, path);
const count: Rule = (value, path) => check('a whole number', Number.isInteger)(amount(value, path), path);
const oneOf = (...choices: unknown[]): Rule =>
  check(`one of ${choices.map((choice) => formatValue(choice)).join(', ')}`, (value) => choices.includes(value));
const or =
  (nothing: null | undefined, rule: Rule): Rule =>
  (value, path) =>
    value === nothing ? value : rule(value, path);
const optional = (shape: Shape): Shape =>
  Object.fromEntries(Object.entries(shape).map(([name, rule]) => [name, or(undefined, rule)]));

const objectAt = (value: unknown, path: string): Record<string, unknown> =>
  check('an object', () => typeof value === 'object' && !!value && !Array.isArray(value))(value, path) as Record<
    string,
    unknown
  >;

const listOf =
  (rule: Rule): Rule =>
  (value, path) =>
    Array.from(check('a list', Array.isArray)(value, path) as unknown[], (item, i) => rule(item, `${path}[${i}]`));

/** Returns a rule for an object. Fields that are not in the shape are dropped. */
const fields =
  (shape: Shape): Rule =>
  (value, path) => {
    const object = objectAt(value, path);
    const entries = Object.entries(shape).map(([name, rule]) => [
      name,
      rule(object[name], path ? `${path}.${name}` : name),
    ]);
    return Object.fromEntries(entries.filter(([, field]) => field !== undefined)) as unknown;
  };

const tags: Rule = (value, path) => {
  const entries = Object.entries(objectAt(value, path)).filter(([name]) => name !== '__proto__');
  return Object.fromEntries(entries.map(([name, field]) => [name, text(field, `${path}[${formatValue(name)}]`)]));
};

const stream: Rule = (value, path) => {
  const shapes: Record<string, Shape> = {
    video: {
      width: count,
      height: count,
      ...optional({ fps: amount, rotation: oneOf(90, 180, 270), pixelAspect: amount, bitDepth: count }),
    },
    audio: { sampleRate: amount, channels: count, ...optional({ bitDepth: count }) },
    subtitle: {},
  };
  const type = oneOf(...Object.keys(shapes))(objectAt(value, path).type, `${path}.type`) as string;
  return fields({
    type: text,
    id: count,
    codec: text,
    ...optional({ codecString: text, profile: text, level: count, tier: oneOf('Main', 'High') }),
    ...shapes[type],
    ...optional({ language: text, bitrate: amount, default: oneOf(true, false) }),
    tags,
  })(value, path);
};

function parse(json: string): unknown {
  try {
    return JSON.parse(json.replace(/^\ufeff/, ''));
  } catch (error) {
    throw badFile(`This is not a discovery: it is not JSON (${messageOf(error)}).`);
  }
}

/**
 * Validates and restores a discovery that was stored with `JSON.stringify`. Unknown fields are dropped.
 *
 * @param stored - The JSON text, or the parsed object.
 * @returns A validated copy of the discovery.
 * @throws {@link ProsceniumError} `bad-file`, naming the invalid field, if it is not a discovery. `unsupported` if a
 *   later version of Proscenium wrote it.
 * @example
 * ```ts
 * const discovery = readDiscovery(JSON.stringify(await discover('intro.webm')));
 * ```
 */
export function readDiscovery(stored: unknown): Discovery {
  const object = objectAt(typeof stored === 'string' ? parse(stored) : stored, '');
  if (typeof object.version === 'number' && object.version > 1)
    throw new ProsceniumError(
      'unsupported',
      `This discovery is of version ${object.version}. Update Proscenium to read it.`,
    );
  return fields({
    version: oneOf(1),
    name: text,
    result: oneOf('ok', 'invalid', 'error', 'time-out', 'missing-decoders'),
    message: text,
    ...optional({ code: text, size: count }),
    seekable: oneOf(true, false),
    container: or(null, oneOf(...Object.keys(CONTAINERS))),
    duration: or(null, amount),
    ...optional({ durationEstimated: oneOf(true), truncated: oneOf(true) }),
    tags,
    chapters: listOf(fields({ title: text, start: amount, ...optional({ end: amount }) })),
    streams: listOf(stream),
    attachedPictures: count,
    dataStreams: count,
    ...optional({ warnings: listOf(text) }),
    missingDecoders: listOf(count),
  })(object, '') as Discovery;
}
