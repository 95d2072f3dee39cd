import { integer, oneOf } from '../core/checks.js';
import { ProsceniumError, formatValue } from '../core/errors.js';
import { END } from '../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import { pendingTasksOf } from '../engine/pending-tasks.js';
import type { Owner } from '../engine/owner.js';
import { wrapFileError } from '../formats/file-errors.js';
import type { ByteSource } from '../formats/media/byte-source.js';
import type { MediaInfo, MediaStreamInfo, Probe } from '../formats/media/media-info.js';
import { probeMedia } from '../formats/media/probe.js';
import { isDecodable } from './decoders.js';
import { BYTES, defer, MediaElement, OPEN, RESET } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { StreamReader, PlaybackSession, Timed } from './stream-reader.js';
import type { MediaFormat } from './format.js';
import { findLanguage } from './languages.js';
import { RecordedState } from './messages.js';
import { PacketReader } from './packet-reader.js';

/** The type of a track in a media file: `'video'`, `'audio'` or `'subtitle'`. */
export type TrackType = MediaStreamInfo['type'];

/**
 * A track's index among the tracks of its type, or its language, such as `'de'` or `'deu'`. `null` selects no track.
 */
export type TrackChoice = number | string | null;

/**
 * The name of a {@link Demuxer}, and its initial `video`, `audio` and `subtitle` tracks. If a choice is omitted, or the
 * file has no such track, the file's default track is used.
 */
export interface DemuxerOptions extends MediaElementOptions, Partial<Record<TrackType, TrackChoice>> {}

const DEMUXER_OPTIONS = ['name', 'audio', 'video', 'subtitle'] as const;

interface OpenedFile {
  readonly name: string;
  readonly bytes: ByteSource;
  readonly probe: Probe;
  readonly live?: boolean;
  readonly latency?: number;
  packets?: Promise<PacketReader>;
}

/** @internal */
export const REQUEST_TRACK = /* @__PURE__ */ Symbol('request track');
/** @internal */
export const TRACK_TYPES: readonly TrackType[] = ['video', 'audio', 'subtitle'];
const OUTPUT_TYPES = { video: 'encoded-video', audio: 'encoded-audio', subtitle: 'text' } as const;

/** @internal */
export function checkChoice(type: TrackType, choice: TrackChoice): TrackChoice {
  oneOf('A type of track', type, TRACK_TYPES);
  return choice === null || typeof choice === 'string' ? choice : integer(`The index of the ${type} track`, choice, 0);
}

/** @internal Returns the index of the track that a choice refers to. Throws if there is no such track. */
export function findTrack(type: TrackType, tracks: readonly MediaStreamInfo[], choice: number | string): number {
  const index = typeof choice === 'string' ? findLanguage(tracks, choice) : choice;
  if (tracks[index]) return index;
  const all = tracks.map(({ language }, i) => (language ? `${i} (${language})` : i)).join(', ') || 'none';
  throw new ProsceniumError('unknown-name', `There is no ${type} track ${formatValue(choice)}. There are: ${all}.`);
}

/**
 * A pipeline element that splits a container file into streams, and outputs one video, one audio and one subtitle
 * stream. It reads WebM, Matroska, MP4, QuickTime, Ogg, MP3, WAV, FLAC and ADTS, and SRT and WebVTT subtitle files.
 *
 * @example
 * ```ts
 * const demuxer = new FileSource(pipeline, 'intro.webm').link(new Demuxer(pipeline, { audio: 'de' }));
 * demuxer.link(new Decoder(pipeline, 'audio')).link(new AudioSink(pipeline));
 * demuxer.link(new TextSink(pipeline));
 * ```
 */
export class Demuxer extends MediaElement {
  /** The names of the constructor's options. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = DEMUXER_OPTIONS;

  readonly #recorded: RecordedState;
  readonly #choices: Partial<Record<TrackType, TrackChoice>>;
  /** The track that plays if none has been chosen, or if the chosen track is not in the file. */
  #defaults: Partial<Record<TrackType, number>> = {};
  #opening: { session: PlaybackSession; closing: AbortController; opened: Promise<OpenedFile | undefined> } | undefined;
  #info: MediaInfo | undefined;

  /**
   * Creates the demuxer, with no links. Link a source of bytes to it.
   *
   * @param owner - The owner, usually the pipeline. The demuxer is destroyed with it.
   * @param options - The element's name and its initial tracks.
   * @throws {@link ProsceniumError} `bad-argument` if the name or a track choice is invalid.
   */
  constructor(owner: Owner, options: DemuxerOptions = {}) {
    checkConstructorOptions(new.target, options, DEMUXER_OPTIONS, owner);
    const { video, audio, subtitle } = options;
    for (const type of TRACK_TYPES) checkChoice(type, options[type] ?? null);
    super(owner, options, { type: 'bytes' }, [{ type: 'encoded-video' }, { type: 'encoded-audio' }, { type: 'text' }]);
    this.#recorded = new RecordedState(this);
    this.#choices = { video, audio, subtitle };
  }

  /** The file's container, duration, streams and tags. It is `undefined` until the file has been opened. */
  get info(): MediaInfo | undefined {
    return this.#recorded.sample('info', this.#info);
  }

  /**
   * Lists the file's tracks of one type.
   *
   * @param type - The type of track.
   * @returns The tracks in the file's order. The list is empty until the file has been opened.
   * @throws {@link ProsceniumError} `bad-argument` if `type` is invalid.
   */
  tracks(type: TrackType): MediaStreamInfo[] {
    oneOf('A type of track', type, TRACK_TYPES);
    return this.info?.streams.filter((stream) => stream.type === type) ?? [];
  }

  /**
   * Returns which track of a type is being output. Unless a track has been chosen, the demuxer prefers a track that can
   * be decoded, and then a track that the file marks as a default.
   *
   * @param type - The type of track.
   * @returns The index in `tracks(type)`, or `null` if no track is selected.
   * @throws {@link ProsceniumError} `bad-argument` if `type` is invalid.
   */
  selected(type: TrackType): number | null {
    return this.#resolve(type, this.tracks(type), this.#recorded.sample('defaults', this.#defaults));
  }

  /**
   * Switches to another track, even while playing. Before the file is open the choice cannot be checked, and the
   * default track is used if the file turns out not to have the chosen track.
   *
   * @param type - The type of track.
   * @param choice - An index in `tracks(type)`, a language, or `null` for no track.
   * @returns This demuxer.
   * @throws {@link ProsceniumError} `unknown-name` if the file is open and has no such track, or `bad-argument` if an
   *   argument is invalid.
   */
  select(type: TrackType, choice: TrackChoice): this {
    if (checkChoice(type, choice) !== null && this.info) findTrack(type, this.tracks(type), choice!);
    this[REQUEST_TRACK](type, choice);
    return this;
  }

  /** @internal Requests a track without validating it. `undefined` restores the default. */
  [REQUEST_TRACK](type: TrackType, choice: TrackChoice | undefined): void {
    if (choice === this.#choices[type]) return;
    const before = this.info && this.selected(type);
    this.#choices[type] = choice;
    const next = this.downstream.find(({ takes }) => takes?.type === OUTPUT_TYPES[type]);
    if (before !== this.selected(type)) defer(() => next?.[RESET]());
  }

  /** @internal */
  override async [OPEN](link: MediaFormat['type'], session: PlaybackSession): Promise<StreamReader | undefined> {
    if (this.#opening?.session !== session) this.#begin(session);
    const opened = await this.#opening!.opened;
    const type = TRACK_TYPES.find((each) => OUTPUT_TYPES[each] === link)!;
    const tracks = opened?.probe.info.streams.filter((stream) => stream.type === type) ?? [];
    const stream = tracks[this.#resolve(type, tracks, this.#defaults) ?? -1];
    if (!stream) return undefined;
    const { name, bytes, probe, live, latency = 1 } = opened!;
    const { duration } = probe.info;
    const fail = (error: unknown): never => {
      throw wrapFileError(`Could not play ${name}.`, error);
    };
    const shared = {
      name,
      stream,
      duration,
      live,
      latency,
      preroll: Math.min(0.15, latency),
      seekable: bytes.seekable || bytes.keepsAll === true,
    };
    const guarded = (read: StreamReader['read']): StreamReader['read'] =>
      async function* (from, signal): AsyncGenerator<Timed> {
        try {
          yield* read(from, signal);
        } catch (error) {
          fail(error);
        }
      };
    session.post('tags', { tags: stream.tags, stream });
    if (stream.type === 'subtitle')
      return (
        probe.cues && { ...shared, format: { type: 'text' }, read: guarded((from) => probe.cues!(stream.id, from)) }
      );
    const reader = {
      ...shared,
      format: { type: OUTPUT_TYPES[stream.type], codec: stream.codec },
      config: probe.configs.get(stream.id),
    };
    // A stream without a decoder will not be read, and mediabunny may fail even to list it.
    if (!(await isDecodable(this, stream, reader.config))) return { ...reader, read: guarded(async function* () {}) };
    const track = await (await this.#packetsOf(opened!)).open(stream).catch(fail);
    return { ...reader, ...track, read: guarded(track.read) };
  }

  /** @internal */
  override [RESET](): void {
    this.#close();
    this.#info = undefined;
    super[RESET]();
  }

  override [END](): void {
    super[END]();
    this.#close();
  }

  #resolve(type: TrackType, tracks: MediaStreamInfo[], defaults: Partial<Record<TrackType, number>>): number | null {
    const choice = this.#choices[type];
    if (choice === null) return null;
    const index = typeof choice === 'string' ? findLanguage(tracks, choice) : (choice ?? -1);
    return tracks[index] ? index : (defaults[type] ?? null);
  }

  #begin(session: PlaybackSession): void {
    this.#close();
    const closing = new AbortController();
    session.signal.addEventListener('abort', () => closing.abort(), closing);
    const childSession: PlaybackSession = {
      signal: closing.signal,
      post: session.post,
      get now() {
        return session.now;
      },
      get isPlaying() {
        return session.isPlaying;
      },
    };
    this.#opening = { session, closing, opened: this.#open(childSession) };
  }

  async #open(session: PlaybackSession): Promise<OpenedFile | undefined> {
    const source = await this.upstream?.[BYTES]?.(session);
    if (!source) return undefined;
    const probe = await probeMedia(source.bytes).catch((error: unknown) => {
      throw wrapFileError(`Could not play ${source.name}.`, error);
    });
    const defaults: Partial<Record<TrackType, number>> = {};
    for (const type of TRACK_TYPES) {
      const tracks = probe.info.streams.filter((stream) => stream.type === type);
      const usable = await Promise.all(tracks.map((each) => isDecodable(this, each, probe.configs.get(each.id))));
      const ranks = tracks.map((each, i) => 2 * Number(usable[i]) + Number(each.default === true));
      if (tracks.length > 0) defaults[type] = ranks.indexOf(Math.max(...ranks));
    }
    session.signal.throwIfAborted();
    const wanted = TRACK_TYPES.filter((type) =>
      this.downstream.some(({ takes }) => takes?.type === OUTPUT_TYPES[type]),
    );
    if (!wanted.some((type) => type in defaults))
      throw new ProsceniumError(
        'unsupported',
        `Could not play ${source.name}. It has no ${wanted.join(' or ')} in it.`,
      );
    this.#info = probe.info;
    this.#defaults = defaults;
    session.post('tags', { tags: probe.info.tags });
    for (const warning of probe.warnings ?? []) session.post('warning', { message: `In ${source.name}: ${warning}` });
    return { ...source, probe };
  }

  #packetsOf(opened: OpenedFile): Promise<PacketReader> {
    const signal = this.#opening?.closing.signal ?? AbortSignal.abort();
    opened.packets ??= pendingTasksOf(this)
      .track(PacketReader.load())
      .then((library) => {
        signal.throwIfAborted();
        const packets = new PacketReader(library, opened.bytes, opened.probe.info);
        signal.addEventListener('abort', () => packets.close());
        return packets;
      });
    return opened.packets;
  }

  #close(): void {
    this.#opening?.closing.abort();
    this.#opening = undefined;
  }
}
