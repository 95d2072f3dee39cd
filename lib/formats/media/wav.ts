import { badFile } from '../file-errors.js';
import { hasMagic } from '../text.js';
import type { ByteSource } from './byte-source.js';
import { audioDetails, pcmCodec } from './codecs/details.js';
import type { Sound } from './codecs/details.js';
import { entryOf } from './codecs/profiles.js';
import { rounded, textOf } from './media-info-builder.js';
import type { MediaInfoBuilder } from './media-info-builder.js';
import { readId3 } from './id3.js';
import type { Probe } from './media-info.js';
import { checkCount, truncatedError, MAX_PARTS, Reader, readPiece } from './reader.js';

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
/** What a writer that could not go back leaves as the size of the sound. */
const UNKNOWN_SIZES = [0xffffffff, 0x7fffffff];

export interface WaveFormat extends Sound {
  readonly codec: string;
  readonly bytesPerSecond: number;
}

/** Reads a WAVEFORMATEX, which Matroska borrows. */
export function readWaveFormat(bytes: Uint8Array, isLittle = true): WaveFormat {
  const reader = new Reader(bytes, 'format chunk');
  const field = (length: number): number => (isLittle ? reader.little(length) : reader.uint(length));
  const [declared, channels, sampleRate, average, blockSize] = [2, 2, 4, 4, 2].map(field);
  const bitDepth = reader.left >= 2 ? field(2) : 8;
  const [, samplesPerBlock, , subFormat] = [2, 2, 4, 2].map((length) => (reader.left >= length ? field(length) : 0));
  const tag = declared === EXTENSIBLE ? subFormat : declared;
  if (channels === 0 || sampleRate === 0) throw badFile('Its format chunk gives no channels, or no sample rate.');
  if (tag === PCM || tag === FLOAT) {
    const width = Math.ceil(blockSize / channels) || Math.ceil(bitDepth / 8);
    const codec = pcmCodec(tag === PCM ? 'whole' : 'float', 8 * width, isLittle);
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
  const reader = new Reader(list.subarray(4), 'list of tags');
  while (hasMagic(list, 'INFO') && reader.left >= 8) {
    const id = reader.name(4);
    const size = reader.little(4);
    if (!/^\w{4}$/.test(id)) return;
    tags.add(entryOf(INFO, id) ?? id, textOf(reader.bytes(Math.min(size + (size % 2), reader.left))));
  }
}

export async function probeWav(source: ByteSource, start: number, found: MediaInfoBuilder): Promise<Probe> {
  const isLittle = !hasMagic(await source.read(start, start + 4), 'RIFX');
  let format: WaveFormat | undefined;
  let [longSize, soundSize]: (number | undefined)[] = [];
  let hasData = false;
  for (let at = start + 12, count = 0; !(hasData && format && !source.seekable); count++) {
    checkCount(count, MAX_PARTS, 'chunks');
    const header = new Reader(await source.read(at, (at += 8)), 'chunk');
    if (header.left < 8) break;
    const id = header.name(4);
    let size = isLittle ? header.little(4) : header.uint(4);
    const room = (source.size ?? Infinity) - at;
    const read = (what: string): Promise<Uint8Array> => readPiece(source, at, at + size, what);
    if (id === 'data' && !hasData) {
      const isOpen = longSize ? false : UNKNOWN_SIZES.includes(size) || (size === 0 && !(await isChunk(source, at)));
      size = isOpen ? room : longSize || size;
      hasData = true;
      soundSize = Math.min(size, room);
      found.truncated = size > room;
    } else if (hasData && (size > room || !/^[ -~]{4}$/.test(id))) break;
    else if (id === 'fmt ') format = readWaveFormat(await read('format chunk'), isLittle);
    else if (id === 'ds64') longSize = new Reader(await read('sizes'), 'list of sizes').skip(8).little(8);
    else if (id === 'LIST') readInfo(await read('tags'), found);
    else if (id.toLowerCase() === 'id3 ') await readId3(source, at, found);
    if ((at += size + (size % 2)) >= (source.size ?? Infinity) || size === Infinity) break;
  }
  if (hasData && !format) throw badFile('It has no format chunk.');
  if (!hasData || !format) throw truncatedError('headers');
  const { codec, bytesPerSecond, ...sound } = format;
  found.duration = soundSize / bytesPerSecond;
  found.durationEstimated = !/pcm_/.test(codec);
  const bitrate = rounded(8 * bytesPerSecond);
  found.addStream({ type: 'audio', id: 1, ...audioDetails(codec, undefined, sound), bitrate, tags: {} });
  return found.finish('wav');
}

/** Tells a sound that is really empty from one whose size was never filled in. */
async function isChunk(source: ByteSource, at: number): Promise<boolean> {
  return source.seekable && /^(LIST|id3 )$/i.test(textOf(await source.read(at, at + 4)));
}
