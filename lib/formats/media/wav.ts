import { badFile } from '../file-errors.js';
import { hasMagic } from '../text.js';
import type { ByteSource } from './byte-source.js';
import { audioDetails, pcmCodec } from './codecs/details.js';
import type { AudioFormatInfo } from './codecs/details.js';
import { entryOf } from './codecs/profiles.js';
import { rounded, textOf } from './media-info-builder.js';
import type { MediaInfoBuilder } from './media-info-builder.js';
import { readId3 } from './id3.js';
import type { Probe } from './media-info.js';
import { checkCount, truncatedError, MAX_PARTS, BitReader, readRange } from './bit-reader.js';

const CODECS: Readonly<Record<number, string | undefined>> = {
  0x02: 'adpcm_ms',
  0x06: 'pcm_alaw',
  0x07: 'pcm_mulaw',
  0x11: 'adpcm_ima_wav',
  0x31: 'gsm_ms',
  0x50: 'mp2',
  0x55: 'mp3',
  0xff: 'aac',
  0x2000: 'ac3',
  0x2001: 'dts',
};
const INFO = {
  INAM: 'title',
  IART: 'artist',
  IPRD: 'album',
  ICRD: 'date',
  IGNR: 'genre',
  ICMT: 'comment',
  ICOP: 'copyright',
  ISFT: 'encoder',
  IPRT: 'track',
  ITRK: 'track',
};
const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** The placeholder sizes that a writer leaves in the data chunk if it cannot seek back. */
const UNKNOWN_SIZES = [0xffffffff, 0x7fffffff];

export interface WaveFormat extends AudioFormatInfo {
  readonly codec: string;
  readonly bytesPerSecond: number;
}

/** Reads a WAVEFORMATEX structure, which Matroska also uses. */
export function readWaveFormat(bytes: Uint8Array, isLittleEndian = true): WaveFormat {
  const reader = new BitReader(bytes, 'format chunk');
  const field = (length: number): number => (isLittleEndian ? reader.uintLE(length) : reader.uint(length));
  const [declared, channels, sampleRate, average, blockSize] = [2, 2, 4, 4, 2].map(field);
  const bitDepth = reader.left >= 2 ? field(2) : 8;
  const [, samplesPerBlock, , subFormat] = [2, 2, 4, 2].map((length) => (reader.left >= length ? field(length) : 0));
  const tag = declared === EXTENSIBLE ? subFormat : declared;
  if (channels === 0 || sampleRate === 0) throw badFile('Its format chunk gives no channels, or no sample rate.');
  if (tag === PCM || tag === FLOAT) {
    const width = Math.ceil(blockSize / channels) || Math.ceil(bitDepth / 8);
    const codec = pcmCodec(tag === PCM ? 'integer' : 'float', 8 * width, isLittleEndian);
    return { codec, channels, sampleRate, bitDepth, bytesPerSecond: width * channels * sampleRate };
  }
  const codec = CODECS[tag] ?? `0x${tag.toString(16).padStart(4, '0')}`;
  const isBlocked = codec.startsWith('adpcm') && declared !== EXTENSIBLE && samplesPerBlock > 0;
  return {
    codec,
    channels,
    sampleRate,
    bytesPerSecond: isBlocked ? (blockSize * sampleRate) / samplesPerBlock : average,
  };
}

function readInfo(list: Uint8Array, { tags }: MediaInfoBuilder): void {
  const reader = new BitReader(list.subarray(4), 'list of tags');
  while (hasMagic(list, 'INFO') && reader.left >= 8) {
    const id = reader.name(4);
    const size = reader.uintLE(4);
    if (!/^\w{4}$/.test(id)) return;
    tags.add(entryOf(INFO, id) ?? id, textOf(reader.bytes(Math.min(size + (size % 2), reader.left))));
  }
}

export async function probeWav(source: ByteSource, start: number, builder: MediaInfoBuilder): Promise<Probe> {
  const isLittleEndian = !hasMagic(await source.read(start, start + 4), 'RIFX');
  let format: WaveFormat | undefined;
  let longSize: number | undefined;
  let dataSize = 0;
  let hasData = false;
  for (let at = start + 12, count = 0; !(hasData && format && !source.seekable); count++) {
    checkCount(count, MAX_PARTS, 'chunks');
    const header = new BitReader(await source.read(at, at + 8), 'chunk');
    at += 8;
    if (header.left < 8) break;
    const id = header.name(4);
    let size = isLittleEndian ? header.uintLE(4) : header.uint(4);
    const bytesLeft = (source.size ?? Infinity) - at;
    const read = (what: string): Promise<Uint8Array> => readRange(source, at, at + size, what);
    if (id === 'data' && !hasData) {
      const isSizeUnknown = longSize
        ? false
        : UNKNOWN_SIZES.includes(size) || (size === 0 && !(await isChunk(source, at)));
      size = isSizeUnknown ? bytesLeft : longSize || size;
      hasData = true;
      dataSize = Math.min(size, bytesLeft);
      builder.truncated = size > bytesLeft;
    } else if (hasData && (size > bytesLeft || !/^[ -~]{4}$/.test(id))) break;
    else if (id === 'fmt ') format = readWaveFormat(await read('format chunk'), isLittleEndian);
    else if (id === 'ds64') longSize = new BitReader(await read('sizes'), 'list of sizes').skip(8).uintLE(8);
    else if (id === 'LIST') readInfo(await read('tags'), builder);
    else if (id.toLowerCase() === 'id3 ') await readId3(source, at, builder);
    at += size + (size % 2);
    if (at >= (source.size ?? Infinity) || size === Infinity) break;
  }
  if (hasData && !format) throw badFile('It has no format chunk.');
  if (!hasData || !format) throw truncatedError('headers');
  const { codec, bytesPerSecond, ...sound } = format;
  builder.duration = dataSize / bytesPerSecond;
  builder.durationEstimated = !/pcm_/.test(codec);
  const bitrate = rounded(8 * bytesPerSecond);
  builder.addStream({ type: 'audio', id: 1, ...audioDetails(codec, undefined, sound), bitrate, tags: {} });
  return builder.finish('wav');
}

/** Whether a chunk starts at `at`. This tells an empty data chunk from a chunk whose size was never filled in. */
async function isChunk(source: ByteSource, at: number): Promise<boolean> {
  return source.seekable && /^(LIST|id3 )$/i.test(textOf(await source.read(at, at + 4)));
}
