/** The media container formats that can be read. */
export type MediaContainer =
  'webm' | 'matroska' | 'mp4' | 'mov' | 'ogg' | 'mp3' | 'wav' | 'flac' | 'adts' | 'srt' | 'webvtt';

/**
 * Metadata tags by lowercase name: `title`, `artist`, `album`, `date`, `genre`, `comment`, `track` and any others.
 * Several values of one tag are joined by a semicolon and a space.
 */
export type MediaTags = Readonly<Record<string, string>>;

/**
 * The metadata that video, audio and subtitle streams have in common. An optional field is absent if it is not known.
 */
export interface BaseStreamInfo {
  /** The stream's number in its container. */
  readonly id: number;
  /**
   * FFmpeg's name for the codec, such as `h264`, `hevc`, `vp9`, `aac`, `opus`, `pcm_s16le`, `subrip` or `webvtt`. A
   * DRM-protected stream has the codec `encrypted`.
   */
  readonly codec: string;
  /** The RFC 6381 codec string, if the codec has one. */
  readonly codecString?: string;
  /** FFmpeg's name for the codec profile, such as `'High'` or `'LC'`. */
  readonly profile?: string;
  /** The level's number in the bitstream: 31 in H.264 is level 3.1. `levelName` returns the display form. */
  readonly level?: number;
  /** The tier of an H.265, H.266 or AV1 stream, which sets the level's maximum bitrate. */
  readonly tier?: 'Main' | 'High';
  /** The ISO 639-2 language code as the file spells it, so German may be `'deu'` or `'ger'`. */
  readonly language?: string;
  /** The bitrate, in bits per second. */
  readonly bitrate?: number;
  /** Whether the file marks this stream as a default track. */
  readonly default?: boolean;
  /** The stream's own tags, such as `title`. */
  readonly tags: MediaTags;
}

/** The metadata of a video track. */
export interface VideoStream extends BaseStreamInfo {
  /** Identifies a video stream among the variants of {@link MediaStreamInfo}. */
  readonly type: 'video';
  /** The width of a frame in pixels, before `pixelAspect` and `rotation` are applied. */
  readonly width: number;
  /** The height of a frame in pixels, before `rotation` is applied. */
  readonly height: number;
  /** The frame rate, in frames per second. */
  readonly fps?: number;
  /** The clockwise rotation to apply for display, in degrees: 90, 180 or 270. It is absent if there is no rotation. */
  readonly rotation?: number;
  /** The pixel aspect ratio (width over height). It is absent for square pixels. */
  readonly pixelAspect?: number;
  /** The bits per color component, such as 8 or 10. */
  readonly bitDepth?: number;
}

/** The metadata of an audio track. */
export interface AudioStream extends BaseStreamInfo {
  /** Identifies an audio stream among the variants of {@link MediaStreamInfo}. */
  readonly type: 'audio';
  /** The sample rate, in hertz. It is always 48,000 for Opus. */
  readonly sampleRate: number;
  /** The number of audio channels: 1 is mono and 2 is stereo. */
  readonly channels: number;
  /** The bits per sample. Only linear PCM, FLAC and ALAC streams have it. */
  readonly bitDepth?: number;
}

/** The metadata of a subtitle track. */
export interface SubtitleStream extends BaseStreamInfo {
  /** Identifies a subtitle stream among the variants of {@link MediaStreamInfo}. */
  readonly type: 'subtitle';
}

/** The metadata of a track. `type` distinguishes the variants. */
export type MediaStreamInfo = VideoStream | AudioStream | SubtitleStream;

/** A named span of a media file. */
export interface Chapter {
  /** The chapter's name, or `''` if it has none. */
  readonly title: string;
  /** The time at which the chapter starts, in seconds. */
  readonly start: number;
  /** The time at which the chapter ends, in seconds, if the file states it. */
  readonly end?: number;
}

/** The metadata of a media file. It is plain data, with times in seconds. */
export interface MediaInfo {
  /** The container format, detected from the file's content. */
  readonly container: MediaContainer;
  /** The duration in seconds. It is `null` for a subtitle file, and if it cannot be determined. */
  readonly duration: number | null;
  /** Set if the duration was estimated from the bitrate. */
  readonly durationEstimated?: true;
  /** Set if the file is shorter than its headers declare. */
  readonly truncated?: true;
  /** The tags of the whole file, such as `title` and `artist`. */
  readonly tags: MediaTags;
  /** The chapters, in order of their start times. */
  readonly chapters: readonly Chapter[];
  /** The video, audio and subtitle streams, in the file's order. */
  readonly streams: readonly MediaStreamInfo[];
  /** The number of cover images. They are not in `streams`. */
  readonly attachedPictures: number;
  /** The number of data streams, such as time codes. They are not in `streams`. */
  readonly dataStreams: number;
}

/** One subtitle, with the time during which it is shown. */
export interface SubtitleCue {
  /** The time at which the subtitle appears, in seconds. */
  readonly time: number;
  /** How long the subtitle is shown, in seconds. */
  readonly duration: number;
  /** The plain text, with `\n` between lines and no markup. */
  readonly text: string;
}

/** The result of probing a file. */
export interface Probe {
  readonly info: MediaInfo;
  /** The decoder configuration record of each stream that has one, by stream id. */
  readonly configs: ReadonlyMap<number, Uint8Array>;
  /** Problems that do not prevent playback. Each message calls the file "It", or does not name it. */
  readonly warnings?: readonly string[];
  /**
   * Yields a subtitle stream's cues in order, starting with those that show at `from`. Before reading further to find
   * the next cue, it yields a cue with no text and no duration, at the time that it has reached.
   */
  cues?(id: number, from: number): AsyncIterable<SubtitleCue>;
}
