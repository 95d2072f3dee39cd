import type { MediaStreamInfo } from '../formats/media/media-info.js';
import type { DecoderSetup } from '../platform/decoder-port.js';
import type { MediaFormat } from './format.js';
import type { Post } from './messages.js';

export interface Timed {
  readonly time: number;
  readonly duration: number;
}

/** A stream that one element passes to the next. Data is pulled along a pipeline, and each sink reads independently. */
export interface StreamReader<Item extends Timed = Timed> extends Partial<Pick<DecoderSetup, 'config' | 'native'>> {
  /** The name of the stream's origin, for messages. */
  readonly name: string;
  readonly format: MediaFormat;
  readonly stream?: MediaStreamInfo;
  /** The duration of the whole media that the stream belongs to. */
  readonly duration: number | null;
  readonly seekable: boolean;
  /** If true, the pipeline does not wait for the stream's first data. */
  readonly live?: boolean;
  /** The seconds to read ahead. */
  readonly latency: number;
  /** The seconds to buffer before starting. */
  readonly preroll: number;
  /** Reads from the first item that is needed to present the time `from`. */
  read(from: number, signal: AbortSignal): AsyncIterable<Item>;
  /** Returns the last time, at or before `time`, at which decoding can start. */
  keyTime?(time: number): Promise<number>;
}

/** The state of a pipeline from when it opens its sources until it closes them. */
export interface PlaybackSession {
  readonly signal: AbortSignal;
  readonly post: Post;
  /** The current clock time. */
  readonly now: number;
  readonly isPlaying: boolean;
}
