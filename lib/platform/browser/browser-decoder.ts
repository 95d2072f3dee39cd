import { AsyncCondition } from '../../core/async-condition.js';
import type { Samples } from '../audio-stream.js';
import { createContext2D } from './context-2d.js';
import type { DecoderSetup, DecodedFrame, MediaDecoder, Packet } from '../decoder-port.js';

/** The limit on the packets queued in a decoder plus the frames waiting to be copied out of it. */
const MAX_WAITING = 2;

/** A browser may reclaim a decoder that has been idle for 10 seconds, or is in a hidden page. A new one will work. */
export const wasReclaimed = (cause: unknown): boolean => (cause as Error | undefined)?.name === 'QuotaExceededError';

function toSamples(data: AudioData): Samples {
  const { sampleRate, numberOfFrames, numberOfChannels, timestamp } = data;
  const channels = Array.from({ length: numberOfChannels }, (_, planeIndex) => {
    const plane = new Float32Array(numberOfFrames);
    data.copyTo(plane, { planeIndex, format: 'f32-planar' });
    return plane;
  });
  return { time: timestamp / 1e6, duration: numberOfFrames / sampleRate, sampleRate, channels };
}

/** For a browser whose `copyTo` cannot convert: it throws, or copies the planes as they are. */
function copyByCanvas(frame: VideoFrame, width: number, height: number, pixels: Uint8Array): void {
  const context = createContext2D(width, height)!;
  context.drawImage(frame, 0, 0, width, height);
  pixels.set(context.getImageData(0, 0, width, height).data);
}

/**
 * A WebCodecs decoder. Each frame is copied out and closed immediately, since a hardware decoder has few frame buffers.
 * On a software rasterizer, a copy and an upload are also five times faster than uploading the `VideoFrame`.
 */
export class BrowserDecoder implements MediaDecoder {
  readonly #decoder: VideoDecoder | AudioDecoder;
  readonly #setup: DecoderSetup;
  readonly #changed = new AsyncCondition();
  /** The timestamps of the frames to discard, in microseconds. */
  readonly #hiddenTimestamps = new Set<number>();
  readonly #spareBuffers: Uint8Array[] = [];
  #copies = Promise.resolve();
  #copying = 0;
  #failure: Error | undefined;

  constructor(setup: DecoderSetup) {
    this.#setup = setup;
    const { stream, config: description, native } = setup;
    const error = (thrown: unknown): void => this.#fail(thrown);
    const codec = stream.codecString ?? stream.codec;
    if (stream.type === 'video') {
      const decoder = new VideoDecoder({ error, output: (frame) => this.#takeFrame(frame) });
      this.#decoder = decoder;
      decoder.configure(native ?? { codec, description });
    } else {
      const { sampleRate, channels: numberOfChannels } = stream;
      const decoder = new AudioDecoder({ error, output: (data) => this.#takeSamples(data) });
      this.#decoder = decoder;
      decoder.configure((native as AudioDecoderConfig) ?? { codec, description, sampleRate, numberOfChannels });
    }
    this.#decoder.ondequeue = () => this.#changed.notify();
  }

  async decode({ time, duration, key, hidden, bytes }: Packet): Promise<void> {
    const decoder = this.#decoder;
    const timestamp = Math.round(time * 1e6);
    const type: EncodedVideoChunkType = key ? 'key' : 'delta';
    const init = { type, timestamp, duration: Math.round(duration * 1e6), data: bytes };
    if (this.#failure) throw this.#failure;
    if (this.#setup.stream.type === 'audio') decoder.decode(new EncodedAudioChunk(init));
    else {
      if (hidden) this.#hiddenTimestamps.add(timestamp);
      decoder.decode(new EncodedVideoChunk(init));
    }
    await this.#changed.until(() => !!this.#failure || decoder.decodeQueueSize + this.#copying <= MAX_WAITING);
  }

  async flush(): Promise<void> {
    if (!this.#failure) await this.#decoder.flush();
    await this.#copies;
    if (this.#failure) throw this.#failure;
  }

  close(): void {
    if (this.#decoder.state !== 'closed') this.#decoder.close();
    this.#fail(new Error('The decoder was closed.'));
  }

  #fail(error: unknown): void {
    this.#failure ??= error as Error;
    this.#changed.notify();
  }

  #takeSamples(data: AudioData): void {
    try {
      this.#setup.output(toSamples(data));
    } catch (error) {
      this.#fail(error);
    } finally {
      data.close();
    }
  }

  #takeFrame(frame: VideoFrame): void {
    if (this.#hiddenTimestamps.delete(frame.timestamp)) return frame.close();
    this.#copying++;
    this.#copies = this.#copies
      .then(async () => this.#failure ?? this.#setup.output(await this.#copy(frame)))
      .catch((error: unknown) => this.#fail(error))
      .then(() => {
        frame.close();
        this.#copying--;
        this.#changed.notify();
      });
  }

  async #copy(frame: VideoFrame): Promise<DecodedFrame> {
    const { width, height } = frame.visibleRect!;
    const spare = this.#spareBuffers.pop();
    const pixels = spare?.length === 4 * width * height ? spare : new Uint8Array(4 * width * height);
    const planes = await frame.copyTo(pixels, { format: 'RGBA' }).catch(() => []);
    if (planes.length !== 1) copyByCanvas(frame, width, height, pixels);
    const time = frame.timestamp / 1e6;
    const duration = (frame.duration ?? 0) / 1e6;
    const recycle = (): void => {
      this.#spareBuffers.push(pixels);
    };
    return { time, duration, width, height, pixels, recycle };
  }
}
