/** The media container formats that can be read. */
export type MediaContainer =
  'webm' | 'matroska' | 'mp4' | 'mov' | 'ogg' | 'mp3' | 'wav' | 'flac' | 'adts' | 'srt' | 'webvtt';

/** Tags by lowercase name: `title`, `artist`, `album`, `date`, `genre`, `comment`, `track` and any others. */
export type MediaTags = Readonly<Record<string, string>>;

interface Stream {
  /** The stream's number in its container. */
  readonly id: number;
  /** FFmpeg's name for the codec: `h264`, `hevc`, `vp9`, `aac`, `opus`, `pcm_s16le`, `subrip`, `webvtt` and so on. */
  readonly codec: string;
  /** The RFC 6381 codec string, if the codec has one. */
  readonly codecString?: string;
  readonly profile?: string;
  /** The level's number in the bitstream: 31 in H.264 is level 3.1. */
  readonly level?: number;
  readonly tier?: 'Main' | 'High';
  /** ISO 639-2. */
  readonly language?: string;
  /** In bits per second. */
  readonly bitrate?: number;
  /** Whether the file marks this stream as a default track. */
  readonly default?: boolean;
  readonly tags: MediaTags;
}

/** The metadata of a video track. */
export interface VideoStream extends Stream {
  readonly type: 'video';
  readonly width: number;
  readonly height: number;
  readonly fps?: number;
  /** The clockwise rotation to apply for display, in degrees: 90, 180 or 270. */
  readonly rotation?: number;
  /** The pixel aspect ratio (width over height), unless it is 1. */
  readonly pixelAspect?: number;
  readonly bitDepth?: number;
}

/** The metadata of an audio track. */
export interface AudioStream extends Stream {
  readonly type: 'audio';
  readonly sampleRate: number;
  readonly channels: number;
  readonly bitDepth?: number;
}

/** The metadata of a subtitle track. */
export interface SubtitleStream extends Stream {
  readonly type: 'subtitle';
}

/** The metadata of a track. `type` distinguishes the variants. */
export type MediaStreamInfo = VideoStream | AudioStream | SubtitleStream;

/** A named span of a media file, in seconds. */
export interface Chapter {
  readonly title: string;
  readonly start: number;
  readonly end?: number;
}

/** The metadata of a media file. It is plain data, with times in seconds. */
export interface MediaInfo {
  readonly container: MediaContainer;
  /** `null` for a subtitle file, and for a stream that does not state its duration. */
  readonly duration: number | null;
  /** Set if the duration was estimated from the bit rate. */
  readonly durationEstimated?: true;
  /** Set if the file is shorter than its headers declare. */
  readonly truncated?: true;
  readonly tags: MediaTags;
  readonly chapters: readonly Chapter[];
  /** In the file's order. */
  readonly streams: readonly MediaStreamInfo[];
  /** The number of cover images. They are not in `streams`. */
  readonly attachedPictures: number;
  /** The number of data streams, such as time codes. They are not in `streams`. */
  readonly dataStreams: number;
}

/** A subtitle. Its text is plain, with `\n` between lines and no markup. */
export interface SubtitleCue {
  readonly time: number;
  readonly duration: number;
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
