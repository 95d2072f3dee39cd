import { hasMagic } from '../text.js';
import { joinBytes } from './byte-source.js';
import { audioDetails, detailsOf, readFlacInfo } from './codecs/details.js';
import { readOpusConfig } from './codecs/opus.js';
import { rounded } from './media-info-builder.js';
import { flacRecord } from './flac.js';
import type { AudioStream, VideoStream } from './media-info.js';
import { BitReader } from './bit-reader.js';

/** The codec of an Ogg stream, as described by its first packet. */
export interface OggCodec {
  readonly stream: Omit<AudioStream, 'id' | 'tags'> | Omit<VideoStream, 'id' | 'tags'>;
  /** The offset of the comments in the second packet. */
  readonly commentsAt: number;
  hasAllHeaders(packets: readonly Uint8Array[]): boolean;
  configOf?(packets: readonly Uint8Array[]): Uint8Array;
  /** Converts a page's granule position to seconds. */
  timeOf(granule: number): number;
}

/** Joins Vorbis's three headers into one record with Xiph lacing, as Matroska and WebCodecs expect. */
function lace(packets: readonly Uint8Array[]): Uint8Array {
  const sizes = packets.slice(0, 2).map(({ length }) => {
    const size = new Uint8Array(Math.floor(length / 255) + 1).fill(255);
    return size.fill(length % 255, -1);
  });
  return joinBytes([Uint8Array.of(2), ...sizes, ...packets]);
}

function opus(first: Uint8Array): OggCodec {
  const { channels, preSkip = 0 } = readOpusConfig(first);
  return {
    stream: { type: 'audio', ...audioDetails('opus', first, { sampleRate: 48000, channels }) },
    commentsAt: 8,
    hasAllHeaders: ({ length }) => length >= 2,
    configOf: () => first,
    timeOf: (granule) => (granule - preSkip) / 48000,
  };
}

function vorbis(first: Uint8Array): OggCodec {
  const reader = new BitReader(first, 'Vorbis header').skip(11);
  const [channels, sampleRate, , nominal] = [1, 4, 4, 4].map((length) => reader.uintLE(length));
  const bitrate = rounded(nominal | 0);
  return {
    stream: { type: 'audio', ...audioDetails('vorbis', undefined, { sampleRate, channels }), bitrate },
    commentsAt: 7,
    hasAllHeaders: ({ length }) => length >= 3,
    configOf: lace,
    timeOf: (granule) => granule / sampleRate,
  };
}

function flac(first: Uint8Array): OggCodec {
  const record = flacRecord(first.subarray(17));
  const { sampleRate, channels } = readFlacInfo(record);
  return {
    stream: { type: 'audio', ...audioDetails('flac', record, { sampleRate, channels }) },
    commentsAt: 4,
    // Each further packet is a metadata block, whose top bit marks the last block.
    hasAllHeaders: (packets) => (packets.length > 1 ? packets.at(-1)![0] : first[13]) >= 0x80,
    configOf: () => record,
    timeOf: (granule) => granule / sampleRate,
  };
}

function speex(first: Uint8Array): OggCodec {
  const reader = new BitReader(first, 'Speex header').skip(36);
  const sampleRate = reader.uintLE(4);
  const channels = reader.skip(8).uintLE(4);
  return {
    stream: { type: 'audio', codec: 'speex', sampleRate, channels },
    commentsAt: 0,
    hasAllHeaders: ({ length }) => length >= 2,
    timeOf: (granule) => granule / sampleRate,
  };
}

function theora(first: Uint8Array): OggCodec {
  const reader = new BitReader(first, 'Theora header').skip(14);
  const [width, height, , frames, seconds] = [3, 3, 2, 4, 4].map((length) => reader.uint(length));
  const unit = 2 ** (reader.skip(10).bits(11) & 31);
  return {
    stream: { type: 'video', ...detailsOf({ codec: 'theora' }), width, height, fps: rounded(frames / seconds, 3) },
    commentsAt: 7,
    hasAllHeaders: ({ length }) => length >= 2,
    // The high bits count the frames up to the last key frame, and the low bits count the frames since then.
    timeOf: (granule) => ((Math.floor(granule / unit) + (granule % unit)) * seconds) / frames,
  };
}

const SIGNATURES = { OpusHead: opus, '\x01vorbis': vorbis, '\x7fFLAC': flac, 'Speex   ': speex, '\x80theora': theora };

export const oggCodecOf = (first: Uint8Array): OggCodec | undefined =>
  Object.entries(SIGNATURES).find(([signature]) => hasMagic(first, signature))?.[1](first);
