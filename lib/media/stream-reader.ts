import type { MediaStreamInfo } from '../formats/media/media-info.js';
import type { DecoderSetup } from '../platform/decoder-port.js';
import type { MediaFormat } from './format.js';
import type { Post } from './messages.js';

export interface Timed {
  readonly time: number;
  readonly duration: number;
}

/** One stream, as an element hands it to the next. Data is pulled along a pipeline, and each sink has its own place in it. */
export interface StreamReader<Item extends Timed = Timed> extends Partial<Pick<DecoderSetup, 'config' | 'native'>> {
  /** What to call its origin in a message. */
  readonly name: string;
  readonly format: MediaFormat;
  readonly stream?: MediaStreamInfo;
  /** Of the whole that it is a part of. */
  readonly duration: number | null;
  readonly seekable: boolean;
  /** Nothing waits for its first data. */
  readonly live?: boolean;
  /** The seconds to read ahead, and those to have before starting. */
  readonly latency: number;
  readonly preroll: number;
  /** From whatever is needed to show that time. */
  read(from: number, signal: AbortSignal): AsyncIterable<Item>;
  /** The last time, up to this one, that decoding can start at. */
  keyTime?(time: number): Promise<number>;
}

/** A pipeline, from when it opens its sources until it closes them. */
export interface Run {
  readonly signal: AbortSignal;
  readonly post: Post;
  /** Where it has got to. */
  readonly now: number;
  readonly isPlaying: boolean;
}
