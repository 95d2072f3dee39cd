import type { AudioCodec, VideoCodec } from 'mediabunny';
import { ProsceniumError } from '../base/errors.js';
import { describeCodec } from '../formats/media/codecs/describe.js';
import type { BrowserAudio } from '../platform/browser-audio.js';
import type { EncodingProfile } from './encoding-profiles.js';

/** A recording under way. */
export interface Capture {
  /** Of what has been encoded so far. */
  readonly bytes: number;
  /** Rejects if an encoder fails, and otherwise never settles. */
  readonly failure: Promise<unknown>;
  finish(): Promise<Uint8Array>;
  cancel(): void;
}

const NAMES: Record<string, string | undefined> = { h264: 'avc', pcm_s16le: 'pcm-s16' };
const toLibrary = (codecs: readonly string[]): string[] => codecs.map((codec) => NAMES[codec] ?? codec);
const even = (length: number): number => Math.max(2, 2 * Math.round(length / 2));

function noEncoder(codecs: readonly string[]): never {
  const wanted = codecs.map((codec) => describeCodec({ codec })).join(' or ');
  throw new ProsceniumError('unsupported', `This browser has no encoder for ${wanted}. Choose another profile.`);
}

/** Encodes a canvas and an engine's sound as they happen, through WebCodecs. */
export async function startCapture(
  canvas: HTMLCanvasElement,
  sound: BrowserAudio | undefined,
  { container, video, audio }: EncodingProfile,
): Promise<Capture> {
  const library = await import('./libraries/muxing.js');
  const { WebMOutputFormat, Mp4OutputFormat, OggOutputFormat, WavOutputFormat } = library;
  const Format = { webm: WebMOutputFormat, mp4: Mp4OutputFormat, ogg: OggOutputFormat, wav: WavOutputFormat }[
    container
  ];
  const output = new library.Output({ format: new Format(), target: new library.BufferTarget() });
  const [failures, closers]: [Promise<unknown>[], (() => void)[]] = [[], []];
  const close = (): void => closers.splice(0).forEach((closer) => closer());
  let bytes = 0;
  const onEncodedPacket = ({ byteLength }: { byteLength: number }): number => (bytes += byteLength);
  try {
    if (video) {
      const scale = Math.min(1, (video.maxHeight ?? Infinity) / canvas.height);
      const [size, { bitrate, fps }] = [
        { width: even(canvas.width * scale), height: even(canvas.height * scale) },
        video,
      ];
      const codecs = toLibrary(video.codecs) as VideoCodec[];
      const codec =
        (await library.getFirstEncodableVideoCodec(codecs, { ...size, bitrate })) ?? noEncoder(video.codecs);
      const [track] = canvas.captureStream(fps).getVideoTracks();
      closers.push(() => track.stop());
      const config = { codec, bitrate, onEncodedPacket, transform: { ...size, fit: 'contain' } } as const;
      const source = new library.MediaStreamVideoTrackSource(track, config, { frameRate: fps });
      output.addVideoTrack(source);
      failures.push(source.errorPromise);
    }
    if (audio && sound) {
      await sound.open();
      const { master } = sound;
      const [{ bitrate }, { sampleRate }] = [audio, master.context];
      const codecs = toLibrary(audio.codecs) as AudioCodec[];
      const options = { numberOfChannels: 2, sampleRate, bitrate };
      const codec = (await library.getFirstEncodableAudioCodec(codecs, options)) ?? noEncoder(audio.codecs);
      const tap = new MediaStreamAudioDestinationNode(master.context as AudioContext);
      // With nothing playing into it, a browser may give the track no samples at all.
      const silence = new ConstantSourceNode(master.context, { offset: 0 });
      const [track] = tap.stream.getAudioTracks();
      for (const node of [master, silence]) node.connect(tap);
      silence.start();
      closers.push(
        () => silence.stop(),
        () => track.stop(),
        () => master.disconnect(tap),
      );
      const source = new library.MediaStreamAudioTrackSource(track, { codec, bitrate, onEncodedPacket });
      output.addAudioTrack(source);
      failures.push(source.errorPromise);
    }
    await output.start();
  } catch (error) {
    close();
    throw error;
  }
  return {
    get bytes() {
      return bytes;
    },
    failure: Promise.race(failures),
    finish: () =>
      output
        .finalize()
        .finally(close)
        .then(() => new Uint8Array(output.target.buffer!)),
    cancel() {
      close();
      output.cancel().catch(() => {});
    },
  };
}
