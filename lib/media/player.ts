import { checkRate, checkSource, checkVolume } from '../features/audio/sound.js';
import type { SoundSource } from '../features/audio/sound-source.js';
import { checkBus } from '../features/audio/volumes.js';
import { oneOf, positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { checkFields } from '../core/look-up.js';
import { checkOptions } from '../core/options.js';
import type { Owner } from '../engine/owner.js';
import type { MediaInfo, MediaStreamInfo, SubtitleStream } from '../formats/media/media-info.js';
import type { Texture } from '../resources/texture.js';
import { recorded } from '../engine/protocols/record.js';
import { AppSource } from './app-source.js';
import { AudioSink } from './audio-sink.js';
import type { AudioSinkOptions } from './audio-sink.js';
import { Decoder } from './decoder.js';
import { checkChoice, Demuxer, findTrack, TRACK_TYPES, REQUEST_TRACK } from './demuxer.js';
import type { TrackType } from './demuxer.js';
import type { MediaElement } from './element.js';
import { FileSource } from './file-source.js';
import type { FileSourceOptions } from './file-source.js';
import { findLanguage } from './languages.js';
import { locateMedia } from './locate.js';
import type { MediaFile } from './locate.js';
import { TARGET_STATE, MediaPipeline } from './pipeline.js';
import type { MediaPipelineOptions } from './pipeline.js';
import { chooseRendition, guessConnectionSpeed } from './renditions.js';
import type { Rendition } from './renditions.js';
import { TextSink } from './text-sink.js';
import { checkTextureSize, VideoSink } from './video-sink.js';
import type { VideoSinkOptions } from './video-sink.js';

/** The media that a player can play: a file, a list of renditions of one video, or an {@link AppSource}. */
export type Media = MediaFile | readonly Rendition[] | AppSource;

/** An external (sidecar) subtitle file, in SRT or WebVTT format. */
export interface SubtitleFile {
  /** A file name under the engine's `root`, a `URL`, a `Blob` or bytes. */
  readonly file: MediaFile;
  /** The language, such as `'de'` or `'deu'`. If omitted, the track can be selected only by index. */
  readonly language?: string;
  /** A display name, which becomes the track's `tags.title`. If omitted, the track has no title. */
  readonly title?: string;
}

/**
 * The playback, audio, texture and track settings of a {@link MediaPlayer}.
 *
 * `video`, `audio` and `subtitle` each choose the initial track of that type, by index or by language. `false` starts
 * with the type disabled. If the choice is `true` or omitted, or the file has no such track, the default track plays.
 */
export interface MediaPlayerOptions
  extends
    MediaPipelineOptions,
    Omit<AudioSinkOptions & VideoSinkOptions & FileSourceOptions, 'name'>,
    /** The initial track, by index or by language, if the file has it; or false to start with that type disabled. */
    Partial<Record<TrackType, number | string | boolean>> {
  /**
   * External subtitle files. They come first in the list of subtitle tracks, and the first is shown unless `subtitle`
   * chooses another track.
   *
   * @defaultValue `[]`
   */
  subtitleFiles?: readonly SubtitleFile[];
  /**
   * The connection speed for choosing a rendition, in bits per second. Greater than 0, or `Infinity`. If omitted, it is
   * the browser's estimate, or unlimited in a browser that has no estimate.
   */
  connectionSpeed?: number;
}

const FIELDS = ['rate', 'loop', 'volume', 'bus', 'source', 'size', 'mipmaps', 'stallTimeout', 'subtitleFiles'];

const isList = (media: Media): media is readonly Rendition[] => Array.isArray(media);

const checkSpeed = (speed: number): number => (speed === Infinity ? speed : positive('A connection speed', speed));

function checkMedia(owner: Owner, media: Media, subtitleFiles: readonly SubtitleFile[]): void {
  if (!Array.isArray(subtitleFiles)) throw badArgument('subtitleFiles', 'a list of { file, language }', subtitleFiles);
  for (const each of subtitleFiles as SubtitleFile[]) {
    checkFields('A subtitle file', each, ['file', 'language', 'title']);
    locateMedia(owner, each.file);
  }
  if (isList(media)) chooseRendition(media, Infinity);
  if (!(media instanceof AppSource))
    for (const { file } of isList(media) ? media : [{ file: media }]) locateMedia(owner, file);
}

/** @internal Throws for any arguments that `MediaPlayer` would reject. */
export function checkPlayer(owner: Owner, media: Media, options: MediaPlayerOptions): void {
  checkFields("A player's options", options, [...FIELDS, ...TRACK_TYPES, 'connectionSpeed']);
  checkMedia(owner, media, options.subtitleFiles ?? []);
  checkRate(options.rate ?? 1);
  checkVolume(options.volume ?? 1);
  checkBus(options.bus ?? 'voice');
  checkSource(options.source);
  checkTextureSize(owner, options.size);
  positive('A stallTimeout', options.stallTimeout ?? 1);
  checkSpeed(options.connectionSpeed ?? Infinity);
  for (const type of TRACK_TYPES) if (typeof options[type] !== 'boolean') checkChoice(type, options[type] ?? null);
}

const LOAD_OPTIONS = ['subtitleFiles'] as const;

/**
 * A video and audio player that streams its media. It renders video to a texture for any material or widget, and
 * supports seeking, looping, multiple tracks and subtitles. It is a ready-made {@link MediaPipeline}.
 *
 * @example
 * ```ts
 * const player = new MediaPlayer(this, 'news.webm', { loop: true, size: [640, 360] });
 * const screen = new Material({ colorMap: player.texture, unlit: true });
 * void player.play();
 * ```
 */
export class MediaPlayer extends MediaPipeline {
  readonly #audio: AudioSink;
  readonly #video: VideoSink;
  readonly #text = new TextSink(this, { name: 'text' });
  readonly #demuxer = new Demuxer(this, { name: 'demuxer' });
  readonly #decoders = { audio: new Decoder(this, 'audio'), video: new Decoder(this, 'video') };
  readonly #stallTimeout: number | undefined;
  readonly #requestedTracks: Partial<Record<TrackType, number | string>> = {};
  readonly #disabledTypes = new Set<TrackType>();
  #media!: Media;
  #source: MediaElement | undefined;
  #subtitles: { track: SubtitleStream; source: FileSource; demuxer: Demuxer }[] = [];
  #speed: number | undefined;

  /**
   * Creates a stopped player. Nothing is read until `play` or `pause` is called.
   *
   * @param owner - The owner. When it is destroyed, the player stops and releases its decoders.
   * @param media - A file name under the engine's `root`, a `URL`, a `Blob`, bytes, a list of renditions or an
   *   `AppSource`.
   * @param options - The playback, audio, texture and track settings.
   * @throws {@link ProsceniumError} `bad-argument` if the media or an option is invalid, `unknown-name` if an option is
   *   unknown, or `missing-file` if a mounted folder does not have the file.
   */
  constructor(owner: Owner, media: Media, options: MediaPlayerOptions = {}) {
    checkPlayer(owner, media, options);
    const { volume, bus, source, size, mipmaps } = options;
    super(owner, options);
    this.#audio = new AudioSink(this, { name: 'audio', volume, bus, source });
    this.#video = new VideoSink(this, { name: 'video', size, mipmaps });
    this.#stallTimeout = options.stallTimeout;
    this.#speed = options.connectionSpeed;
    for (const type of TRACK_TYPES) {
      const requested = options[type];
      if (requested === false) this.#disabledTypes.add(type);
      else if (requested !== true) this.#requestedTracks[type] = requested;
    }
    this.#setMedia(media, options.subtitleFiles ?? []);
  }

  /** The file's container, duration, streams and tags. It is `undefined` until the file has been opened. */
  get info(): MediaInfo | undefined {
    return this.#demuxer.info;
  }

  /**
   * The video texture, for any material or widget. Its size is fixed when it is first read: the `size` option, or else
   * the video's size if that is known, or else 1280×720. A frame of another shape is letterboxed.
   */
  get texture(): Texture {
    return this.#video.texture;
  }

  /** The display `[width, height]` of the video in pixels, or `undefined` until it is known. */
  get videoSize(): [number, number] | undefined {
    return this.#video.videoSize;
  }

  /** The current subtitle as plain text of at most 2,000 characters, or `''` if none is showing. */
  get subtitle(): string {
    return this.#text.text;
  }

  /** The volume, from 0 to 1. Setting any other value throws `bad-argument`. */
  get volume(): number {
    return this.#audio.volume;
  }

  set volume(volume: number) {
    this.#audio.volume = volume;
  }

  /** The position of the audio in the scene, or `undefined` if the audio is not positional. */
  get source(): SoundSource | undefined {
    return this.#audio.source;
  }

  set source(source: SoundSource | undefined) {
    this.#audio.source = source;
  }

  /** The index of the rendition in use, or `undefined` if the media is not a list of renditions. */
  get rendition(): number | undefined {
    return isList(this.#media) ? chooseRendition(this.#media, this.connectionSpeed) : undefined;
  }

  /**
   * The connection speed for choosing a rendition, in bits per second. Greater than 0, or `Infinity`. Setting it
   * switches to the best rendition for that speed, at the same playback position.
   */
  get connectionSpeed(): number {
    this.#speed ??= recorded(this, 'the speed of the connection', guessConnectionSpeed) ?? Infinity;
    return this.#speed;
  }

  set connectionSpeed(speed: number) {
    const before = this.rendition;
    this.#speed = checkSpeed(speed);
    if (this.rendition !== before) this.#connect();
  }

  /**
   * Switches to other media, from its start, and keeps the same texture. Tracks that were chosen by language stay
   * chosen, but tracks that were chosen by index do not.
   *
   * @param media - A file, a list of renditions or an `AppSource`.
   * @param options - The external subtitle files of the new media, which replace the previous files.
   * @returns A promise that resolves when the player is back in the state that was last requested.
   * @throws {@link ProsceniumError} `bad-argument` if the media or a subtitle file is invalid, or `missing-file` if a
   *   mounted folder does not have the file. Rejects as {@link MediaPipeline.setState} does.
   */
  load(media: Media, options: Pick<MediaPlayerOptions, 'subtitleFiles'> = {}): Promise<void> {
    checkOptions('MediaPlayer.load', options, LOAD_OPTIONS, this);
    const { subtitleFiles = [] } = options;
    checkMedia(this, media, subtitleFiles);
    const targetState = this[TARGET_STATE];
    void this.stop();
    // A requested language may apply to the next file too, but a track index does not.
    for (const type of TRACK_TYPES)
      if (typeof this.#requestedTracks[type] === 'number') delete this.#requestedTracks[type];
    this.#setMedia(media, subtitleFiles);
    return this.setState(targetState);
  }

  /**
   * Lists the tracks of one type. External subtitle files come first, with the codec `'text'` and negative ids.
   *
   * @param type - The type of track.
   * @returns The tracks. The file's own tracks are listed only once it has been opened.
   * @throws {@link ProsceniumError} `bad-argument` if `type` is invalid.
   */
  tracks(type: TrackType): MediaStreamInfo[] {
    return [...(type === 'subtitle' ? this.#subtitles.map(({ track }) => track) : []), ...this.#demuxer.tracks(type)];
  }

  /**
   * Returns which track of a type is in use.
   *
   * @param type - The type of track.
   * @returns The index in `tracks(type)`, or `null` if the type is disabled or has no track.
   * @throws {@link ProsceniumError} `bad-argument` if `type` is invalid.
   */
  selected(type: TrackType): number | null {
    const external = this.#externalOf(type);
    const embedded = this.#demuxer.selected(type);
    return external ?? (embedded === null ? null : embedded + (type === 'subtitle' ? this.#subtitles.length : 0));
  }

  /**
   * Switches to another track, even while playing, and enables its type. Before the file is open the choice cannot be
   * checked, and the default track plays if the file turns out not to have the chosen track.
   *
   * @param type - The type of track.
   * @param track - An index in `tracks(type)`, or a language. `'de'`, `'deu'` and `'ger'` are the same language.
   * @returns This player.
   * @throws {@link ProsceniumError} `unknown-name` if the file is open and has no such track, or `bad-argument` if an
   *   argument is invalid.
   */
  select(type: TrackType, track: number | string): this {
    if (checkChoice(type, track) === null) throw badArgument('A track', 'an index or a language (see enable())', track);
    if (this.info) findTrack(type, this.tracks(type), track);
    this.#requestedTracks[type] = track;
    return this.enable(type);
  }

  /**
   * Turns video, audio or subtitles on or off. A disabled type is not decoded.
   *
   * @param type - The type of track.
   * @param isOn - Whether to enable the type. The default is `true`.
   * @returns This player.
   * @throws {@link ProsceniumError} `bad-argument` if `type` is invalid.
   */
  enable(type: TrackType, isOn = true): this {
    oneOf('A type of track', type, TRACK_TYPES);
    if (isOn) this.#disabledTypes.delete(type);
    else this.#disabledTypes.add(type);
    this.#route(type);
    return this;
  }

  /**
   * Returns whether video, audio or subtitles are turned on.
   *
   * @param type - The type of track.
   * @returns `true` unless the type has been disabled, even if the file has no track of that type.
   * @throws {@link ProsceniumError} `bad-argument` if `type` is invalid.
   */
  isEnabled(type: TrackType): boolean {
    return !this.#disabledTypes.has(oneOf('A type of track', type, TRACK_TYPES));
  }

  /**
   * Adds an external subtitle file after any other external files, and switches to it.
   *
   * @param subtitles - The SRT or WebVTT file, with its language and title.
   * @returns This player.
   * @throws {@link ProsceniumError} `bad-argument` if the file is invalid, `unknown-name` if a field is unknown, or
   *   `missing-file` if a mounted folder does not have the file.
   */
  addSubtitles(subtitles: SubtitleFile): this {
    checkMedia(this, this.#media, [subtitles]);
    this.#addSubtitleFile(subtitles);
    return this.select('subtitle', this.#subtitles.length - 1);
  }

  #setMedia(media: Media, subtitleFiles: readonly SubtitleFile[]): void {
    for (const { source, demuxer } of this.#subtitles.splice(0)) {
      source.destroy();
      demuxer.destroy();
    }
    for (const each of subtitleFiles) this.#addSubtitleFile(each);
    this.#media = isList(media) ? [...media] : media;
    this.#connect();
  }

  #addSubtitleFile({ file, language, title }: SubtitleFile): void {
    const source = new FileSource(this, file, { stallTimeout: this.#stallTimeout });
    const tags: Record<string, string> = title === undefined ? {} : { title };
    const track = { type: 'subtitle', id: -1 - this.#subtitles.length, codec: 'text', language, tags } as const;
    this.#subtitles.push({ track, source, demuxer: source.link(new Demuxer(this)) });
  }

  #connect(): void {
    const media = isList(this.#media) ? this.#media[this.rendition!].file : this.#media;
    if (this.#source instanceof FileSource) this.#source.destroy();
    else this.#source?.unlink();
    this.#source =
      media instanceof AppSource ? media : new FileSource(this, media, { stallTimeout: this.#stallTimeout });
    if (this.#source.gives[0].type === 'bytes') this.#source.link(this.#demuxer);
    for (const type of TRACK_TYPES) this.#route(type);
  }

  #externalOf(type: TrackType): number | undefined {
    const requested = this.#requestedTracks.subtitle ?? 0;
    const tracks = this.#subtitles.map(({ track }) => track);
    const index = typeof requested === 'string' ? findLanguage(tracks, requested) : requested;
    return type === 'subtitle' && !this.#disabledTypes.has(type) && tracks[index] ? index : undefined;
  }

  /** Links the sink of one type to the element that should feed it. */
  #route(type: TrackType): void {
    const join = (from: MediaElement, to: MediaElement): void => {
      if (to.upstream === from) return;
      to.upstream?.unlink(to);
      from.link(to);
    };
    const requested = this.#requestedTracks[type];
    const external = this.#externalOf(type);
    const isDisabled = this.#disabledTypes.has(type);
    const embedded =
      type === 'subtitle' && typeof requested === 'number' ? requested - this.#subtitles.length : requested;
    this.#demuxer[REQUEST_TRACK](type, isDisabled || external !== undefined ? null : embedded);
    if (type === 'subtitle')
      return join(external === undefined ? this.#demuxer : this.#subtitles[external].demuxer, this.#text);
    const decoder = this.#decoders[type];
    const sink = type === 'audio' ? this.#audio : this.#video;
    join(this.#demuxer, decoder);
    join(this.#source!.gives[0].type === type && !isDisabled ? this.#source! : decoder, sink);
  }
}
