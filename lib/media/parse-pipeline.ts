import { badArgument, messageOf, ProsceniumError, formatValue } from '../core/errors.js';
import { checkFields, lookUp } from '../core/look-up.js';
import type { Owner } from '../engine/owner.js';
import { AppSink } from './app-sink.js';
import type { AppSinkOptions } from './app-sink.js';
import { AppSource } from './app-source.js';
import type { AppSourceOptions } from './app-source.js';
import { AudioSink } from './audio-sink.js';
import { Decoder } from './decoder.js';
import { Demuxer } from './demuxer.js';
import type { MediaElement } from './element.js';
import { FileSource } from './file-source.js';
import { MediaPipeline } from './pipeline.js';
import type { MediaPipelineOptions } from './pipeline.js';
import { TextSink } from './text-sink.js';
import { VideoSink } from './video-sink.js';

type Settings = Record<string, unknown>;
type ElementFactory = readonly [
  fields: readonly string[],
  make: (pipeline: MediaPipeline, settings: Settings) => MediaElement,
];

const MAX_LENGTH = 10_000;

/** Moves the format fields of an element's settings into a `format` object. */
function withFormat({ type = 'bytes', sampleRate, channels, width, height, fps, ...rest }: Settings): unknown {
  const fields = Object.entries({ type, sampleRate, channels, width, height, fps });
  return { ...rest, format: Object.fromEntries(fields.filter(([, value]) => value !== undefined)) };
}

function elementFactories(): Record<string, ElementFactory> {
  const format = ['type', 'sampleRate', 'channels', 'width', 'height'];
  return {
    file: [['path', 'stallTimeout'], (owner, { path, ...rest }) => new FileSource(owner, path as string, rest)],
    appsource: [
      [...format, 'fps', 'size', 'duration', 'live', 'latency', 'maxBytes', 'minFraction'],
      (owner, settings) => new AppSource(owner, withFormat(settings) as AppSourceOptions),
    ],
    demuxer: [['video', 'audio', 'subtitle'], (owner, settings) => new Demuxer(owner, settings)],
    audiodecoder: [[], (owner, settings) => new Decoder(owner, 'audio', settings)],
    videodecoder: [[], (owner, settings) => new Decoder(owner, 'video', settings)],
    audiosink: [['volume', 'bus'], (owner, settings) => new AudioSink(owner, settings)],
    videosink: [
      ['width', 'height', 'mipmaps'],
      (owner, { width, height, ...rest }) =>
        new VideoSink(owner, { ...rest, size: (width ?? height) ? ([width, height] as number[]) : undefined }),
    ],
    textsink: [[], (owner, settings) => new TextSink(owner, settings)],
    appsink: [
      [...format, 'maxItems', 'sync'],
      (owner, settings) => new AppSink(owner, withFormat(settings) as AppSinkOptions),
    ],
  };
}

/** Parses the value of a setting. Quoted text, names and paths always stay strings. */
function valueOf(field: string, text: string): unknown {
  if (text.startsWith('"')) return text.slice(1, -1).replace(/\\(["\\])/g, '$1');
  if (field === 'name' || field === 'path') return text;
  if (text === 'true' || text === 'false') return text === 'true';
  return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

/** Splits a description into chains, each chain into elements, and each element into words. */
function split(description: string): string[][][] {
  const chains: string[][][] = [[[]]];
  for (const [token] of description.matchAll(/(?:[^\s!;"]|"(?:[^"\\]|\\.)*")+|\S/g)) {
    if (token === '"') throw badArgument("A pipeline's description", 'text whose quotes are all closed', description);
    if (token === ';') chains.push([[]]);
    else if (token === '!') chains.at(-1)!.push([]);
    else chains.at(-1)!.at(-1)!.push(token);
  }
  return chains.filter((chain) => chain.length > 1 || chain[0].length > 0);
}

function elementOf(pipeline: MediaPipeline, [kind, ...words]: string[]): MediaElement {
  if (kind === undefined) throw new ProsceniumError('bad-argument', 'A "!" must have an element on each side.');
  if (kind.startsWith('@') && words.length === 0) return pipeline.get(kind.slice(1));
  const [fields, create] = lookUp('kind of element', elementFactories(), kind);
  const entries = words.map((word): [string, unknown] => {
    const [, field, value] = /^(\w+)=(.+)$/s.exec(word) ?? [];
    if (!field) throw badArgument(`A setting of ${kind}`, 'name=value (is a "!" missing?)', word);
    return [field, valueOf(field, value)];
  });
  const settings = Object.fromEntries(entries);
  checkFields(kind, settings, ['name', ...fields]);
  if (pipeline.elements.some(({ name }) => name === settings.name))
    throw new ProsceniumError('duplicate-name', `Two elements are named ${formatValue(settings.name)}.`);
  return create(pipeline, settings);
}

/**
 * Creates a pipeline from a text description. `!` links two elements, `;` starts another chain, and `@name` refers to
 * an element that was named earlier. Settings follow an element as `name=value`.
 *
 * The elements are `file`, `appsource`, `demuxer`, `audiodecoder`, `videodecoder`, `audiosink`, `videosink`, `textsink`
 * and `appsink`. Never insert an untrusted file name into the description. Pass it to a {@link FileSource} instead.
 *
 * @param owner - The owner of the pipeline.
 * @param description - The description, of 1 to 10,000 characters.
 * @param options - The playback rate and looping.
 * @returns The pipeline, in the `'null'` state. It owns all of the elements.
 * @throws {@link ProsceniumError} `bad-argument` for invalid syntax, an invalid setting or formats that do not match.
 *   `unknown-name` for an unknown element, setting or reference. `duplicate-name` if two elements have the same name.
 *   `busy` if an output or an input is linked twice.
 * @example
 * ```ts
 * const video = 'file path=intro.webm ! demuxer name=d ! videodecoder ! videosink';
 * void parsePipeline(this, `${video}; @d ! audiodecoder ! audiosink`).play();
 * ```
 */
export function parsePipeline(owner: Owner, description: string, options?: MediaPipelineOptions): MediaPipeline {
  if (typeof description !== 'string' || description.trim() === '' || description.length > MAX_LENGTH)
    throw badArgument("A pipeline's description", `text of 1 to ${MAX_LENGTH} characters`, description);
  const chains = split(description);
  const pipeline = new MediaPipeline(owner, options);
  for (const chain of chains) {
    let last: MediaElement | undefined;
    for (const words of chain) {
      try {
        const element = elementOf(pipeline, words);
        last = last?.link(element) ?? element;
      } catch (cause) {
        pipeline.destroy();
        const code = cause instanceof ProsceniumError ? cause.code : 'bad-argument';
        throw new ProsceniumError(code, `At ${formatValue(words.join(' '))} in a pipeline: ${messageOf(cause)}`, {
          cause,
        });
      }
    }
  }
  return pipeline;
}
