/** The kinds of media file that can be read. */
export type MediaContainer =
  'webm' | 'matroska' | 'mp4' | 'mov' | 'ogg' | 'mp3' | 'wav' | 'flac' | 'adts' | 'srt' | 'webvtt';

/** Text by lower-case name: `title`, `artist`, `album`, `date`, `genre`, `comment`, `track` and whatever else a file has. */
export type MediaTags = Readonly<Record<string, string>>;

interface Stream {
  /** Its number in its container. */
  readonly id: number;
  /** By FFmpeg's names: `h264`, `hevc`, `vp9`, `aac`, `opus`, `pcm_s16le`, `subrip`, `webvtt` and so on. */
  readonly codec: string;
  /** As RFC 6381 writes it, where it has a way to. */
  readonly codecString?: string;
  readonly profile?: string;
  /** As the stream numbers it: 31 in H.264 is level 3.1. */
  readonly level?: number;
  readonly tier?: 'Main' | 'High';
  /** ISO 639-2. */
  readonly language?: string;
  /** Bits a second. */
  readonly bitrate?: number;
  /** Whether the file asks for it to be played unless another is chosen. */
  readonly default?: boolean;
  readonly tags: MediaTags;
}

/** What a file says of one track of pictures. */
export interface VideoStream extends Stream {
  readonly type: 'video';
  readonly width: number;
  readonly height: number;
  readonly fps?: number;
  /** Degrees clockwise to turn it by when it is shown: 90, 180 or 270. */
  readonly rotation?: number;
  /** A pixel's width over its height, unless that is 1. */
  readonly pixelAspect?: number;
  readonly bitDepth?: number;
}

/** What a file says of one track of sound. */
export interface AudioStream extends Stream {
  readonly type: 'audio';
  readonly sampleRate: number;
  readonly channels: number;
  readonly bitDepth?: number;
}

/** What a file says of one track of subtitles. */
export interface SubtitleStream extends Stream {
  readonly type: 'subtitle';
}

/** What a file says of one track. Tell them apart by `type`. */
export type MediaStreamInfo = VideoStream | AudioStream | SubtitleStream;

/** A named span of a media file, in seconds. */
export interface Chapter {
  readonly title: string;
  readonly start: number;
  readonly end?: number;
}

/** What a file says of itself. It is plain data, with times in seconds. */
export interface MediaInfo {
  readonly container: MediaContainer;
  /** `null` for subtitles, and for a stream that does not say. */
  readonly duration: number | null;
  /** Set where the duration was worked out from the bit rate. */
  readonly durationEstimated?: true;
  /** Set where the file is shorter than its headers say. */
  readonly truncated?: true;
  readonly tags: MediaTags;
  readonly chapters: readonly Chapter[];
  /** In the file's order. */
  readonly streams: readonly MediaStreamInfo[];
  /** How many it has of cover pictures, and of streams such as time codes. Neither is in `streams`. */
  readonly attachedPictures: number;
  readonly dataStreams: number;
}

/** A subtitle. Its text is plain, with `\n` between lines and no markup. */
export interface SubtitleCue {
  readonly time: number;
  readonly duration: number;
  readonly text: string;
}

/** An opened file. */
export interface Probe {
  readonly info: MediaInfo;
  /** What each stream's decoder is set up with, by the stream's id, where the container holds such a record. */
  readonly configs: ReadonlyMap<number, Uint8Array>;
  /** What is wrong with a file that can be played even so. Each calls the file "It", or does not name it. */
  readonly warnings?: readonly string[];
  /**
   * A subtitle stream's cues in order, from those that show at `from`. Where finding the next would take more reading, it
   * first gives a cue with no text and no duration, at the time that it has reached.
   */
  cues?(id: number, from: number): AsyncIterable<SubtitleCue>;
}
