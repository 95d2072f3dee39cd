import type { AudioStream, VideoStream } from '../formats/media/media-info.js';
import type { Samples } from './audio-stream.js';

/** One encoded video frame or block of audio. */
export interface Packet {
  /** The presentation time, in seconds. */
  readonly time: number;
  /** How long the packet plays, in seconds. */
  readonly duration: number;
  /** Whether the packet is a key frame, at which decoding can start. */
  readonly key: boolean;
  /** After a seek, true for a packet that is needed only to decode later ones, so its frame need not be output. */
  readonly hidden: boolean;
  /** The encoded data. */
  readonly bytes: Uint8Array;
}

/** A decoded video frame. */
export interface DecodedFrame {
  /** The presentation time, in seconds. */
  readonly time: number;
  /** How long the frame is shown, in seconds. */
  readonly duration: number;
  /** The width of the frame, in pixels. */
  readonly width: number;
  /** The height of the frame, in pixels. */
  readonly height: number;
  /** The RGBA pixels in sRGB, with four bytes per pixel and the top row first. */
  readonly pixels: Uint8Array;
  /** @internal Returns the pixel buffer to the decoder for reuse. */
  readonly recycle?: () => void;
}

/** A decoder's configuration: its stream and its output callback. */
export interface DecoderSetup {
  /** The codec and the format of the stream to decode. */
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
  /**
   * Decodes the next packet, and passes any results to the setup's `output`.
   *
   * @param packet - The next packet, in decoding order.
   * @returns A promise if the next packet must wait.
   */
  decode(packet: Packet): void | Promise<void>;
  /**
   * Outputs any buffered data. The engine calls it after the last packet.
   *
   * @returns A promise if the output is asynchronous.
   */
  flush?(): void | Promise<void>;
  /** Frees the decoder. It receives no more packets afterward. */
  close?(): void;
}
