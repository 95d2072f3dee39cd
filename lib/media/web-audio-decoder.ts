import type { AudioStream } from '../formats/media/media-info.js';
import type { WEB_AUDIO_TYPES } from '../platform/browser/can-decode.js';
import type { DecoderSetup, MediaDecoder, Packet } from '../platform/decoder-port.js';

type Library = typeof import('./libraries/remuxing.js');
type Codec = keyof typeof WEB_AUDIO_TYPES;

/** The seconds of packets that are decoded at a time. */
const SEGMENT = 0.5;
/** The seconds of earlier packets that are decoded again first: a packet depends on those before it. */
const PRE_ROLL = 0.3;
/** A segment that starts within this many seconds of the previous end is contiguous, as containers round timestamps. */
const MAX_DRIFT = 0.1;

const endOf = ({ time, duration }: Packet): number => time + duration;

/**
 * Decodes an audio stream that WebCodecs cannot. `decodeAudioData` accepts only whole files, so each half second of
 * packets is remuxed into a file. The decoder still streams and seeks, and holds only one segment in memory.
 */
class WebAudioDecoder implements MediaDecoder {
  readonly #library: Library;
  readonly #setup: DecoderSetup;
  readonly #stream: AudioStream;
  readonly #context: OfflineAudioContext;
  #preRoll: Packet[] = [];
  #segment: Packet[] = [];
  /** The time after the last sample that was output. */
  #end: number | undefined;
  #isClosed = false;

  constructor(library: Library, setup: DecoderSetup) {
    this.#library = library;
    this.#setup = setup;
    this.#stream = setup.stream as AudioStream;
    // Use the stream's own rate, so that nothing is resampled. Opus always decodes at 48 kHz.
    const sampleRate = this.#stream.codec === 'opus' ? 48_000 : this.#stream.sampleRate;
    this.#context = new OfflineAudioContext(1, 1, sampleRate);
  }

  async decode(packet: Packet): Promise<void> {
    this.#segment.push(packet);
    if (endOf(packet) - this.#segment[0].time >= SEGMENT) await this.flush();
  }

  async flush(): Promise<void> {
    const preRoll = this.#preRoll;
    const segment = this.#segment.splice(0);
    const last = segment.at(-1);
    if (!last) return;
    const packets = [...preRoll, ...segment];
    this.#preRoll = packets.filter((packet) => endOf(packet) > endOf(last) - PRE_ROLL);
    // Browsers drop different numbers of samples from the start of a file. Decoding the pre-roll alone measures that.
    const [whole, repeated] = await Promise.all([
      this.#decodePackets(packets),
      preRoll.length > 0 ? this.#decodePackets(preRoll) : undefined,
    ]);
    const skipped = repeated?.length ?? 0;
    if (this.#isClosed || whole.length <= skipped) return;

    const { sampleRate, numberOfChannels } = whole;
    const channels = Array.from({ length: numberOfChannels }, (_, i) => whole.getChannelData(i).subarray(skipped));
    const duration = channels[0].length / sampleRate;
    const stated = preRoll.length > 0 ? segment[0].time : endOf(last) - duration;
    const time = this.#end !== undefined && Math.abs(stated - this.#end) < MAX_DRIFT ? this.#end : stated;
    this.#end = time + duration;
    this.#setup.output({ time, duration, sampleRate, channels });
  }

  close(): void {
    this.#isClosed = true;
  }

  async #decodePackets(packets: readonly Packet[]): Promise<AudioBuffer> {
    return this.#context.decodeAudioData(await this.#toFile(packets));
  }

  /** Muxes packets into a file of the type that `WEB_AUDIO_TYPES` lists for the codec. */
  async #toFile(packets: readonly Packet[]): Promise<ArrayBuffer> {
    const codec = this.#stream.codec as Codec;
    // An MP3 file is just its frames, concatenated.
    if (codec === 'mp3') return new Blob(packets.map(({ bytes }) => bytes as Uint8Array<ArrayBuffer>)).arrayBuffer();

    const { AdtsOutputFormat, FlacOutputFormat, WebMOutputFormat } = this.#library;
    const { BufferTarget, EncodedAudioPacketSource, EncodedPacket, Output } = this.#library;
    const Format = { aac: AdtsOutputFormat, flac: FlacOutputFormat, opus: WebMOutputFormat, vorbis: WebMOutputFormat };
    const output = new Output({ format: new Format[codec](), target: new BufferTarget() });
    const track = new EncodedAudioPacketSource(codec);
    output.addAudioTrack(track);
    await output.start();
    const decoderConfig = this.#decoderConfig;
    for (const { bytes, time, duration } of packets)
      await track.add(new EncodedPacket(bytes, 'key', time - packets[0].time, duration), { decoderConfig });
    await output.finalize();
    return output.target.buffer!;
  }

  get #decoderConfig(): AudioDecoderConfig {
    const { native, config: description } = this.#setup;
    const { codec, codecString = codec, sampleRate, channels: numberOfChannels } = this.#stream;
    return (
      (native as AudioDecoderConfig | undefined) ?? { codec: codecString, description, sampleRate, numberOfChannels }
    );
  }
}

/** Opens a decoder for a stream for which `webAudioDecodes` returns true. */
export async function openWebAudioDecoder(setup: DecoderSetup): Promise<MediaDecoder> {
  return new WebAudioDecoder(await import('./libraries/remuxing.js'), setup);
}
