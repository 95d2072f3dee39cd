import type { AudioStream, VideoStream } from '../formats/media/media-info.js';
import type { Samples } from './audio-stream.js';

/** One frame of video, or a short run of sound, as its codec wrote it. Times are in seconds. */
export interface Packet {
  readonly time: number;
  readonly duration: number;
  /** Whether decoding can start here. */
  readonly key: boolean;
  /** After a seek: it is needed only for those that follow, so its picture need not be given out. */
  readonly hidden: boolean;
  readonly bytes: Uint8Array;
}

/** A decoded picture. */
export interface DecodedFrame {
  readonly time: number;
  readonly duration: number;
  readonly width: number;
  readonly height: number;
  /** sRGB, four bytes to a pixel, top row first. */
  readonly pixels: Uint8Array;
  /** @internal Says that its pixels can be written over. */
  readonly recycle?: () => void;
}

/** What a decoder is opened with: its stream, and where its output goes. */
export interface DecoderSetup {
  readonly stream: VideoStream | AudioStream;
  /** The codec's own record from the container, such as an `avcC`. */
  readonly config: Uint8Array | undefined;
  /** Takes what has been decoded, in the order that it is shown. */
  readonly output: (decoded: DecodedFrame | Samples) => void;
  /** @internal */
  readonly native?: VideoDecoderConfig | AudioDecoderConfig;
}

/** Decodes one stream from a key packet on. A seek closes it and opens another. */
export interface MediaDecoder {
  /** The next packet waits for any promise. */
  decode(packet: Packet): void | Promise<void>;
  /** Gives out whatever it still holds, after the last packet. */
  flush?(): void | Promise<void>;
  close?(): void;
}
