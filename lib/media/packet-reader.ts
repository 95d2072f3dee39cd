import type { EncodedPacket, EncodedPacketSink, Input, InputTrack, Source } from 'mediabunny';
import { ProsceniumError } from '../core/errors.js';
import { badFile } from '../formats/file-errors.js';
import type { ByteSource } from '../formats/media/byte-source.js';
import type { AudioStream, MediaInfo, VideoStream } from '../formats/media/media-info.js';
import type { Packet } from '../platform/decoder-port.js';
import type { StreamReader } from './stream-reader.js';
import { EPSILON } from './sink-pump.js';

type Library = typeof import('./libraries/demuxing.js');

export type PacketTrack = Pick<StreamReader<Packet>, 'native' | 'read' | 'keyTime'>;

/** Audio is decoded from this many seconds before a seek position, because a packet depends on earlier packets. */
const AUDIO_PRE_ROLL = 0.2;
/** The bytes per read from a stream. A read waits until it is complete, so the step is small. */
const STREAM_STEP = 4096;
/** A file counts as complete if its packets end within this many seconds of its duration. */
const TRUNCATION_TOLERANCE = 0.5;

function sourceOf({ CustomSource, ReadableStreamSource }: Library, bytes: ByteSource): Source {
  // A failed read rejects its caller. A failed read that no caller is awaiting is retried later.
  const handleUnhandledError = (): void => {};
  const { size } = bytes;
  if (bytes.seekable && size !== undefined) {
    const read = (start: number, end: number): Promise<Uint8Array> => bytes.read(start, end);
    return new CustomSource({ getSize: () => size, read, maxCacheSize: 2 ** 20, handleUnhandledError });
  }
  let at = 0;
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const chunk = await bytes.read(at, at + STREAM_STEP);
    at += chunk.length;
    if (chunk.length > 0) controller.enqueue(chunk);
    else controller.close();
  };
  return new ReadableStreamSource(new ReadableStream({ pull }, { highWaterMark: 0 }), { handleUnhandledError });
}

async function* readPackets(sink: EncodedPacketSink, isVideo: boolean, from: number): AsyncGenerator<Packet> {
  const verified = { verifyKeyPackets: true };
  const start = isVideo ? from + EPSILON : from - AUDIO_PRE_ROLL;
  let packet: EncodedPacket | null = from > 0 ? await sink.getKeyPacket(start, verified) : null;
  const shown = isVideo && packet ? ((await sink.getPacket(start, { metadataOnly: true }))?.timestamp ?? 0) : -Infinity;
  packet ??= await sink.getFirstKeyPacket(verified);
  const first = packet?.timestamp ?? 0;
  for (let keys = 0; packet; packet = await sink.getNextPacket(packet)) {
    const { timestamp: time, duration, type, data: bytes } = packet;
    if (type === 'key') keys++;
    // A frame that follows the first key frame but is shown before it may depend on frames that were skipped.
    if (!isVideo || keys > 1 || time >= first)
      yield { time, duration, key: type === 'key', hidden: time < shown, bytes };
  }
}

/** Reads the encoded audio and video packets of a file, with mediabunny. */
export class PacketReader {
  readonly #library: Library;
  readonly #input: Input;
  readonly #info: MediaInfo;
  readonly #isStream: boolean;
  /** For a stream that is retained in full: a random-access reader of it, which may wait for an index at the end. */
  readonly #randomAccess: PacketReader | undefined;

  static load = (): Promise<Library> => import('./libraries/demuxing.js');

  constructor(library: Library, bytes: ByteSource, info: MediaInfo) {
    const { Input, ADTS, FLAC, MATROSKA, MP3, MP4, OGG, QTFF, WAVE, WEBM } = library;
    const formats = [MP4, QTFF, WEBM, MATROSKA, WAVE, OGG, FLAC, ...(info.container === 'adts' ? [ADTS] : [MP3])];
    this.#library = library;
    this.#info = info;
    this.#isStream = !bytes.seekable;
    this.#input = new Input({ formats, source: sourceOf(library, bytes) });
    if (this.#isStream && bytes.keepsAll)
      this.#randomAccess = new PacketReader(
        library,
        { size: bytes.size, seekable: true, read: (start, end) => bytes.read(start, end) },
        info,
      );
  }

  /** Opens a track. A stream that is retained in full plays as it arrives, and uses random access to seek or loop. */
  async open(stream: VideoStream | AudioStream): Promise<PacketTrack> {
    const track = await this.#openTrack(stream);
    const randomAccess = this.#randomAccess;
    if (!randomAccess) return track;
    let opening: Promise<PacketTrack> | undefined;
    const seekableTrack = (): Promise<PacketTrack> => {
      opening ??= randomAccess.open(stream);
      return opening;
    };
    let reads = 0;
    return {
      native: track.native,
      async *read(from, signal) {
        const isFirstPass = reads === 0 && from === 0;
        reads++;
        yield* (isFirstPass ? track : await seekableTrack()).read(from, signal);
      },
      keyTime: async (time) => (await seekableTrack()).keyTime!(time),
    };
  }

  close(): void {
    this.#input.dispose();
    this.#randomAccess?.close();
  }

  async #openTrack(stream: VideoStream | AudioStream): Promise<PacketTrack> {
    const tracks = (await this.#input.getTracks()).filter(({ type }) => type === stream.type);
    const sameType = this.#info.streams.filter(({ type }) => type === stream.type);
    const track =
      tracks.length === sameType.length ? tracks[sameType.indexOf(stream)] : tracks.find(({ id }) => id === stream.id);
    if (!track) {
      const problem = `Its ${stream.codec} cannot be played from the ${this.#info.container} container.`;
      throw new ProsceniumError('unsupported', `${problem} Save it as WebM or MP4.`);
    }
    const sink = new this.#library.EncodedPacketSink(track);
    const native = track.isVideoTrack() || track.isAudioTrack() ? await track.getDecoderConfig() : null;
    return {
      native: native ?? undefined,
      read: (from) => this.#checked(track, from, readPackets(sink, stream.type === 'video', from)),
      keyTime: async (time) =>
        Math.max(0, (await sink.getKeyPacket(time + EPSILON, { verifyKeyPackets: true }))?.timestamp ?? 0),
    };
  }

  /** Throws at the end of truncated media. A file's size shows truncation, but for a stream only its packets do. */
  async *#checked(track: InputTrack, reached: number, packets: AsyncIterable<Packet>): AsyncGenerator<Packet> {
    for await (const packet of packets) {
      reached = Math.max(reached, packet.time + packet.duration);
      yield packet;
    }
    const { duration, durationEstimated, truncated } = this.#info;
    const isShort = (end: number, of = duration ?? 0): boolean => end < of - TRUNCATION_TOLERANCE;
    const isTruncated = async (): Promise<boolean> =>
      isShort(reached, await track.computeDuration()) || isShort(await this.#input.computeDuration());
    if (truncated || (this.#isStream && !durationEstimated && isShort(reached) && (await isTruncated())))
      throw badFile('It is cut short. Copy or download it again.');
  }
}
