import type { AudioStream, VideoStream } from '../formats/media/media-info.js';
import type { Samples } from './audio-stream.js';

/** One encoded video frame or block of audio. Times are in seconds. */
export interface Packet {
  readonly time: number;
  readonly duration: number;
  /** Whether decoding can start here. */
  readonly key: boolean;
  /** After a seek, true for a packet that is needed only to decode later ones, so its frame need not be output. */
  readonly hidden: boolean;
  readonly bytes: Uint8Array;
}

/** A decoded video frame. */
export interface DecodedFrame {
  readonly time: number;
  readonly duration: number;
  readonly width: number;
  readonly height: number;
  /** sRGB, four bytes per pixel, top row first. */
  readonly pixels: Uint8Array;
  /** @internal Returns the pixel buffer to the decoder for reuse. */
  readonly recycle?: () => void;
}

/** A decoder's configuration: its stream and its output callback. */
export interface DecoderSetup {
  readonly stream: VideoStream | AudioStream;
  /** The codec's own record from the container, such as an `avcC`. */
  readonly config: Uint8Array | undefined;
  /** Receives the decoded data in presentation order. */
  readonly output: (decoded: DecodedFrame | Samples) => void;
  /** @internal */
  readonly native?: VideoDecoderConfig | AudioDecoderConfig;
}

/** Decodes one stream from a key packet on. A seek closes it and opens another. */
export interface MediaDecoder {
  /** If it returns a promise, the next packet waits for it. */
  decode(packet: Packet): void | Promise<void>;
  /** Outputs any buffered data, after the last packet. */
  flush?(): void | Promise<void>;
  close?(): void;
}
