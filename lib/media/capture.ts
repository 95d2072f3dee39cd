import type { AudioCodec, BufferTarget, Output, OutputFormat, VideoCodec } from 'mediabunny';
import { Deferred } from '../core/deferred.js';
import { ProsceniumError } from '../core/errors.js';
import { describeCodec } from '../formats/media/codecs/describe.js';
import { tapAudio } from '../platform/browser/audio-tap.js';
import type { BrowserAudio } from '../platform/browser/browser-audio.js';
import type { EncodingProfile } from './encoding-profiles.js';

type Library = typeof import('./libraries/muxing.js');

const LIBRARY_CODEC_NAMES: Record<string, string | undefined> = { h264: 'avc', pcm_s16le: 'pcm-s16' };
const toLibrary = (codecs: readonly string[]): string[] => codecs.map((codec) => LIBRARY_CODEC_NAMES[codec] ?? codec);
const even = (length: number): number => Math.max(2, 2 * Math.round(length / 2));

function noEncoder(codecs: readonly string[]): never {
  const wanted = codecs.map((codec) => describeCodec({ codec })).join(' or ');
  throw new ProsceniumError('unsupported', `This browser has no encoder for ${wanted}. Choose another profile.`);
}

/** Encodes a canvas and an engine's audio in real time, with WebCodecs. A busy encoder drops frames, never audio. */
export class Capture {
  /** The number of bytes encoded so far. */
  bytes = 0;
  /** Rejects if an encoder fails, and otherwise never settles. */
  readonly failure = new Deferred<never>().markHandled();
  /** Call this after a frame has been drawn, before the browser composites the canvas. */
  onDrawn: (() => void) | undefined;

  readonly #library: Library;
  readonly #output: Output<OutputFormat, BufferTarget>;
  /** The pending work of each encoder. */
  readonly #work: { video?: Promise<void>; audio?: Promise<void> } = {};
  readonly #abortController = new AbortController();
  #startTime: number | undefined;
  #hasSamples = false;
  readonly #countBytes = ({ byteLength }: { byteLength: number }): void => {
    this.bytes += byteLength;
  };

  static async start(
    canvas: HTMLCanvasElement,
    audio: BrowserAudio | undefined,
    profile: EncodingProfile,
  ): Promise<Capture> {
    const capture = new Capture(await import('./libraries/muxing.js'), profile);
    try {
      if (profile.video) await capture.#addVideo(canvas, profile.video);
      if (profile.audio && audio) await capture.#addAudio(audio, profile.audio);
      await capture.#output.start();
    } catch (error) {
      capture.cancel();
      throw error;
    }
    capture.#startTime = performance.now();
    return capture;
  }

  private constructor(library: Library, { container }: EncodingProfile) {
    const { WebMOutputFormat: webm, Mp4OutputFormat: mp4, OggOutputFormat: ogg, WavOutputFormat: wav } = library;
    const format = new { webm, mp4, ogg, wav }[container]();
    this.#library = library;
    this.#output = new library.Output({ format, target: new library.BufferTarget() });
  }

  async finish(): Promise<Uint8Array> {
    if (!this.#hasSamples) {
      this.cancel();
      const advice = 'Record for longer, while frames are drawn and sound is unlocked.';
      throw new ProsceniumError('bad-argument', `Nothing was recorded. ${advice}`);
    }
    this.#abortController.abort();
    await Promise.all(Object.values(this.#work));
    await this.#output.finalize();
    return new Uint8Array(this.#output.target.buffer!);
  }

  cancel(): void {
    this.#abortController.abort();
    this.#output.cancel().catch(() => {});
  }

  /** The seconds since the capture began, or `NaN` while it is not capturing. */
  get #now(): number {
    return this.#abortController.signal.aborted ? NaN : (performance.now() - (this.#startTime ?? NaN)) / 1000;
  }

  #encode(track: 'video' | 'audio', sample: { close(): void }, add: () => Promise<void>): void {
    const work = Promise.resolve(this.#work[track])
      .then(add)
      .catch(this.failure.reject)
      .finally(() => {
        sample.close();
        if (this.#work[track] === work) delete this.#work[track];
      });
    this.#work[track] = work;
    this.#hasSamples = true;
  }

  async #addVideo(canvas: HTMLCanvasElement, video: NonNullable<EncodingProfile['video']>): Promise<void> {
    const library = this.#library;
    const { codecs, bitrate, fps, maxHeight = Infinity } = video;
    const scale = Math.min(1, maxHeight / canvas.height);
    const size = { width: even(canvas.width * scale), height: even(canvas.height * scale) };
    const codec = await library.getFirstEncodableVideoCodec(toLibrary(codecs) as VideoCodec[], { ...size, bitrate });
    const source = new library.VideoSampleSource({
      codec: codec ?? noEncoder(codecs),
      bitrate,
      latencyMode: 'realtime',
      sizeChangeBehavior: 'contain',
      transform: size,
      onEncodedPacket: this.#countBytes,
    });
    this.#output.addVideoTrack(source);
    let last = -1;
    this.onDrawn = () => {
      // The first frame is placed at 0, so that the file never begins blank. `0 * now` preserves a `NaN`.
      const frame = last < 0 ? 0 * this.#now : Math.round(this.#now * fps);
      if (!(frame > last) || this.#work.video) return;
      last = frame;
      const sample = new library.VideoSample(canvas, { timestamp: frame / fps, duration: 1 / fps });
      this.#encode('video', sample, () => source.add(sample));
    };
  }

  async #addAudio(audio: BrowserAudio, { codecs, bitrate }: NonNullable<EncodingProfile['audio']>): Promise<void> {
    await audio.open();
    const library = this.#library;
    const { master } = audio;
    const { context } = master;
    const shape = { numberOfChannels: 2, sampleRate: master.context.sampleRate };
    const codec = await library.getFirstEncodableAudioCodec(toLibrary(codecs) as AudioCodec[], { ...shape, bitrate });
    const source = new library.AudioSampleSource({
      codec: codec ?? noEncoder(codecs),
      bitrate,
      onEncodedPacket: this.#countBytes,
    });
    this.#output.addAudioTrack(source);
    // The offset from the context's clock to the recording's clock. It is measured again after each state change.
    let clockOffset: number | undefined;
    context.addEventListener('statechange', () => (clockOffset = undefined), this.#abortController);
    const stop = await tapAudio(master, (time, data) => {
      if (Number.isNaN(this.#now)) return;
      clockOffset ??= this.#now - context.currentTime;
      const timestamp = time + clockOffset;
      if (timestamp < 0) return;
      const sample = new library.AudioSample({ ...shape, format: 'f32-planar', data, timestamp });
      this.#encode('audio', sample, () => source.add(sample));
    });
    this.#abortController.signal.addEventListener('abort', stop);
  }
}
