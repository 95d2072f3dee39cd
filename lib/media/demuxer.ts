import { integer, oneOf } from '../core/checks.js';
import { ProsceniumError, formatValue } from '../core/errors.js';
import { END } from '../core/lifetime.js';
import { errandsOf } from '../engine/pending-tasks.js';
import type { Owner } from '../engine/owner.js';
import { faultAt } from '../formats/file-errors.js';
import type { ByteSource } from '../formats/media/byte-source.js';
import type { MediaInfo, MediaStreamInfo, Probe } from '../formats/media/media-info.js';
import { probeMedia } from '../formats/media/probe.js';
import { isDecodable } from './decoders.js';
import { BYTES, later, MediaElement, OPEN, RESET } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { StreamReader, Run, Timed } from './stream-reader.js';
import type { MediaFormat } from './format.js';
import { findLanguage } from './languages.js';
import { RecordedState } from './messages.js';
import { Packets } from './packets.js';

/** The kinds of stream that a media file may have. */
export type TrackType = MediaStreamInfo['type'];

/** A track's index among those of its type, or its language as `de` or `deu`; `null` for none. */
export type TrackChoice = number | string | null;

/** What `new Demuxer` takes. */
export interface DemuxerOptions extends MediaElementOptions, Partial<Record<TrackType, TrackChoice>> {}

interface Opened {
  readonly name: string;
  readonly bytes: ByteSource;
  readonly probe: Probe;
  readonly live?: boolean;
  readonly latency?: number;
  packets?: Promise<Packets>;
}

/** @internal */
export const REQUESTED_TRACKS = /* @__PURE__ */ Symbol('wish');
/** @internal */
export const TRACK_TYPES: readonly TrackType[] = ['video', 'audio', 'subtitle'];
const LINKS = { video: 'encoded-video', audio: 'encoded-audio', subtitle: 'text' } as const;

/** @internal */
export function checkChoice(type: TrackType, choice: TrackChoice): TrackChoice {
  oneOf('A type of track', type, TRACK_TYPES);
  return choice === null || typeof choice === 'string' ? choice : integer(`The index of a ${type} track`, choice, 0);
}

/** @internal The index that a choice means among some tracks. One that is not there is an error. */
export function findTrack(type: TrackType, tracks: readonly MediaStreamInfo[], choice: number | string): number {
  const index = typeof choice === 'string' ? findLanguage(tracks, choice) : choice;
  if (tracks[index]) return index;
  const all = tracks.map(({ language }, i) => (language ? `${i} (${language})` : i)).join(', ') || 'none';
  throw new ProsceniumError('unknown-name', `There is no ${type} track ${formatValue(choice)}. There are: ${all}.`);
}

/** Finds the streams in a file of any kind that `discover` knows, and gives one of each type. */
export class Demuxer extends MediaElement {
  readonly #facts: RecordedState;
  readonly #choices: Partial<Record<TrackType, TrackChoice>>;
  /** What it plays where nothing has been chosen, or what was chosen is not in the file. */
  #defaults: Partial<Record<TrackType, number>> = {};
  #opening: { run: Run; closing: AbortController; opened: Promise<Opened | undefined> } | undefined;
  #info: MediaInfo | undefined;

  constructor(owner: Owner, options: DemuxerOptions = {}) {
    const { video, audio, subtitle } = options;
    for (const type of TRACK_TYPES) checkChoice(type, options[type] ?? null);
    super(owner, options, { type: 'bytes' }, [{ type: 'encoded-video' }, { type: 'encoded-audio' }, { type: 'text' }]);
    this.#facts = new RecordedState(this);
    this.#choices = { video, audio, subtitle };
  }

  /** Once it has been opened. */
  get info(): MediaInfo | undefined {
    return this.#facts.of('info', this.#info);
  }

  tracks(type: TrackType): MediaStreamInfo[] {
    oneOf('A type of track', type, TRACK_TYPES);
    return this.info?.streams.filter((stream) => stream.type === type) ?? [];
  }

  /** The index of the track that it gives. By default, that is the file's own choice of those that can be decoded. */
  selected(type: TrackType): number | null {
    return this.#resolve(type, this.tracks(type), this.#facts.of('defaults', this.#defaults));
  }

  /** Switches track, even while playing. Before the file is open, it is a wish that may not be met. */
  select(type: TrackType, choice: TrackChoice): this {
    if (checkChoice(type, choice) !== null && this.info) findTrack(type, this.tracks(type), choice!);
    this[REQUESTED_TRACKS](type, choice);
    return this;
  }

  /** @internal With `undefined`, it goes back to its default. */
  [REQUESTED_TRACKS](type: TrackType, choice: TrackChoice | undefined): void {
    if (choice === this.#choices[type]) return;
    const before = this.info && this.selected(type);
    this.#choices[type] = choice;
    const next = this.downstream.find(({ takes }) => takes?.type === LINKS[type]);
    if (before !== this.selected(type)) later(() => next?.[RESET]());
  }

  /** @internal */
  override async [OPEN](link: MediaFormat['type'], run: Run): Promise<StreamReader | undefined> {
    if (this.#opening?.run !== run) this.#begin(run);
    const opened = await this.#opening!.opened;
    const type = TRACK_TYPES.find((each) => LINKS[each] === link)!;
    const tracks = opened?.probe.info.streams.filter((stream) => stream.type === type) ?? [];
    const stream = tracks[this.#resolve(type, tracks, this.#defaults) ?? -1];
    if (!stream) return undefined;
    const { name, bytes, probe, live, latency = 1 } = opened!;
    const { duration } = probe.info;
    const fault = (error: unknown): never => {
      throw faultAt(`Could not play ${name}.`, error);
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
          fault(error);
        }
      };
    run.post('tags', { tags: stream.tags, stream });
    if (stream.type === 'subtitle')
      return (
        probe.cues && { ...shared, format: { type: 'text' }, read: guarded((from) => probe.cues!(stream.id, from)) }
      );
    const feed = {
      ...shared,
      format: { type: LINKS[stream.type], codec: stream.codec },
      config: probe.configs.get(stream.id),
    };
    // What has no decoder will not be read, and mediabunny may refuse even to list it.
    if (!(await isDecodable(this, stream, feed.config))) return { ...feed, read: guarded(async function* () {}) };
    const track = await (await this.#packetsOf(opened!)).open(stream).catch(fault);
    return { ...feed, ...track, read: guarded(track.read) };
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
    const index = typeof choice === 'string' ? findLanguage(tracks, choice) : (choice ?? -1);
    return choice === null ? null : tracks[index] ? index : (defaults[type] ?? null);
  }

  #begin(run: Run): void {
    this.#close();
    const closing = new AbortController();
    run.signal.addEventListener('abort', () => closing.abort(), closing);
    const own: Run = {
      signal: closing.signal,
      post: run.post,
      get now() {
        return run.now;
      },
      get isPlaying() {
        return run.isPlaying;
      },
    };
    this.#opening = { run, closing, opened: this.#open(own) };
  }

  async #open(run: Run): Promise<Opened | undefined> {
    const source = await this.upstream?.[BYTES]?.(run);
    if (!source) return undefined;
    const probe = await probeMedia(source.bytes).catch((error: unknown) => {
      throw faultAt(`Could not play ${source.name}.`, error);
    });
    const defaults: Partial<Record<TrackType, number>> = {};
    for (const type of TRACK_TYPES) {
      const tracks = probe.info.streams.filter((stream) => stream.type === type);
      const usable = await Promise.all(tracks.map((each) => isDecodable(this, each, probe.configs.get(each.id))));
      const ranks = tracks.map((each, i) => 2 * Number(usable[i]) + Number(each.default === true));
      if (tracks.length > 0) defaults[type] = ranks.indexOf(Math.max(...ranks));
    }
    run.signal.throwIfAborted();
    const wanted = TRACK_TYPES.filter((type) => this.downstream.some(({ takes }) => takes?.type === LINKS[type]));
    if (!wanted.some((type) => type in defaults))
      throw new ProsceniumError(
        'unsupported',
        `Could not play ${source.name}. It has no ${wanted.join(' or ')} in it.`,
      );
    this.#info = probe.info;
    this.#defaults = defaults;
    run.post('tags', { tags: probe.info.tags });
    for (const warning of probe.warnings ?? []) run.post('warning', { message: `In ${source.name}: ${warning}` });
    return { ...source, probe };
  }

  #packetsOf(opened: Opened): Promise<Packets> {
    const signal = this.#opening?.closing.signal ?? AbortSignal.abort();
    return (opened.packets ??= errandsOf(this)
      .run(Packets.load())
      .then((library) => {
        signal.throwIfAborted();
        const packets = new Packets(library, opened.bytes, opened.probe.info);
        signal.addEventListener('abort', () => packets.close());
        return packets;
      }));
  }

  #close(): void {
    this.#opening?.closing.abort();
    this.#opening = undefined;
  }
}
