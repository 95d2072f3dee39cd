import { audioDetails, parametersOf, pcmCodec, videoDetails } from '../codecs/details.js';
import type { AudioFormatInfo } from '../codecs/details.js';
import { readOpusConfig, writeOpusConfig } from '../codecs/opus.js';
import { entryOf } from '../codecs/profiles.js';
import { rounded } from '../media-info-builder.js';
import { flacRecord } from '../flac.js';
import type { AudioStream, VideoStream } from '../media-info.js';
import type { BitReader } from '../bit-reader.js';
import { viewOf } from '../../text.js';
import type { Box, BoxTree } from './boxes.js';

/** Each codec, with the types of its sample entries. */
const ENTRY_TYPES = {
  h263: ['s263', 'h263'],
  h264: ['avc1', 'avc2', 'avc3', 'avc4'],
  hevc: ['hvc1', 'hev1', 'dvh1', 'dvhe'],
  vvc: ['vvc1', 'vvi1'],
  av1: ['av01'],
  vp8: ['vp08'],
  vp9: ['vp09'],
  mpeg4: ['mp4v'],
  mjpeg: ['jpeg', 'mjpa'],
  prores: ['apco', 'apcs', 'apcn', 'apch', 'ap4h', 'ap4x'],
  aac: ['mp4a'],
  ac3: ['ac-3'],
  eac3: ['ec-3'],
  dts: ['dtsc', 'dtsh', 'dtsl', 'dtse'],
  alac: ['alac'],
  amr_nb: ['samr'],
  amr_wb: ['sawb'],
  flac: ['fLaC'],
  mp3: ['.mp3'],
  opus: ['Opus'],
  pcm_alaw: ['alaw'],
  pcm_mulaw: ['ulaw'],
  adpcm_ima_qt: ['ima4'],
  mov_text: ['tx3g', 'text'],
  webvtt: ['wvtt'],
  ttml: ['stpp'],
  eia_608: ['c608'],
  dvd_subtitle: ['mp4s'],
  encrypted: ['encv', 'enca', 'enct', 'drms', 'drmi'],
};
/** Each codec, with its MPEG-4 object type indications. */
const OBJECT_TYPES = {
  mpeg2video: [0x60, 0x61, 0x62, 0x63, 0x64, 0x65],
  mpeg1video: [0x6a],
  mjpeg: [0x6c],
  mp3: [0x69, 0x6b],
  ac3: [0xa5],
  dts: [0xa9],
  vorbis: [0xdd],
};
const RECORDS = { h264: 'avcC', hevc: 'hvcC', vvc: 'vvcC', av1: 'av1C', vp9: 'vpcC' };

const keyOf = <T>(table: Record<string, readonly T[]>, value: T): string | undefined =>
  Object.keys(table).find((key) => table[key].includes(value));

export const codecOf = ({ type }: Box): string => keyOf(ENTRY_TYPES, type) ?? type.replace(/[^!-~]/g, '_');

/** The stream that a sample entry describes, and its decoder configuration record. */
type Described<Stream> = [stream: Omit<Stream, 'id' | 'tags'>, config: Uint8Array | undefined];
type Open = (type: string) => Promise<BitReader | undefined>;

/** Opens the boxes that follow an entry's fields. QuickTime keeps some of them in a `wave` box. */
async function extrasOf(tree: BoxTree, entry: Box, skip: number): Promise<Open> {
  const outer = await tree.children(entry, skip, true);
  const wave = outer.find(({ type }) => type === 'wave');
  const boxes = [...outer, ...(await tree.children(wave, 0, true))];
  return async (type) => {
    const box = boxes.find((each) => each.type === type);
    return box && tree.read(box);
  };
}

/** Reads an `esds` box, which has three nested descriptors. */
function readDescriptors(reader: BitReader | undefined): { codec?: string; bitrate?: number; record?: Uint8Array } {
  if (!reader) return {};
  const enter = (): [tag: number, length: number] => {
    const tag = reader.uint(1);
    let length = 0;
    for (let i = 0, more = 1; more && i < 4; i++) {
      more = reader.bits(1);
      length = 128 * length + reader.bits(7);
    }
    return [tag, length];
  };
  reader.skip(4);
  if (enter()[0] !== 3) return {};
  const flags = reader.skip(2).uint(1);
  if (flags & 0x80) reader.skip(2);
  if (flags & 0x40) reader.skip(reader.uint(1));
  if (flags & 0x20) reader.skip(2);
  if (enter()[0] !== 4) return {};
  const codec = keyOf(OBJECT_TYPES, reader.uint(1));
  const bitrate = reader.skip(8).uint(4);
  const [tag, length] = reader.left >= 2 ? enter() : [];
  return { codec, bitrate, record: tag === 5 ? reader.bytes(length) : undefined };
}

const bitrateOf = async (open: Open, fallback: number | undefined): Promise<number | undefined> =>
  rounded((await open('btrt'))?.skip(8).uint(4) || fallback);

export async function readVideoEntry(
  tree: BoxTree,
  entry: Box,
  fps: number | undefined,
): Promise<Described<VideoStream>> {
  const fields = (await tree.read(entry, 28)).skip(24);
  const width = fields.uint(2);
  const height = fields.uint(2);
  const open = await extrasOf(tree, entry, 78);
  const { codec = codecOf(entry), ...described } = readDescriptors(
    entry.type === 'mp4v' ? await open('esds') : undefined,
  );
  const record = described.record ?? (await open(entryOf(RECORDS, codec) ?? ''))?.bytes();
  const prefix = /^(avc3|hev1|vvi1)$/.test(entry.type) ? entry.type : undefined;
  const details = videoDetails({ ...parametersOf(codec, record), prefix }, width * height, fps);
  const pasp = await open('pasp');
  const aspect = pasp && rounded(pasp.uint(4) / pasp.uint(4), 6);
  const pixelAspect = aspect === 1 ? undefined : aspect;
  const bitrate = await bitrateOf(open, described.bitrate);
  return [
    { type: 'video', ...details, width, height, fps, pixelAspect, bitrate },
    codec === 'vp9' ? undefined : record,
  ];
}

/** Returns a PCM codec and its bit depth. `flags` are for QuickTime's `lpcm`: float (1), big-endian (2), signed (4). */
async function pcmOf(type: string, open: Open, bits: number, flags: number): Promise<[string, number] | undefined> {
  if (type === 'lpcm') {
    const integerKind = flags & 4 ? 'signed' : 'integer';
    return [pcmCodec(flags & 1 ? 'float' : integerKind, bits, !(flags & 2)), bits];
  }
  if (type === 'raw ') return ['pcm_u8', 8];
  if (type === 'twos' || type === 'sowt') return [pcmCodec('signed', bits, type === 'sowt'), bits];
  if (!/^(in24|in32|fl32|fl64|ipcm|fpcm)$/.test(type)) return undefined;
  const layout = (await open('pcmC'))?.skip(4) ?? (await open('enda'))?.skip(1);
  const isLittleEndian = layout?.uint(1) === 1;
  const size = Number(type.slice(2)) || (layout?.uint(1) ?? bits);
  return [pcmCodec(type.startsWith('f') ? 'float' : 'signed', size, isLittleEndian), size];
}

/** Reads the audio format from a codec's own box, because the entry's fields are then often left at defaults. */
async function audioFormatOf(codec: string, open: Open): Promise<Partial<AudioFormatInfo>> {
  const reader = await open(entryOf({ ac3: 'dac3', eac3: 'dec3', alac: 'alac' }, codec) ?? '');
  if (!reader) return {};
  if (codec === 'alac')
    return { bitDepth: reader.skip(9).uint(1), channels: reader.skip(3).uint(1), sampleRate: reader.skip(10).uint(4) };
  reader.bits(codec === 'ac3' ? 10 : 28);
  const channels = [2, 1, 2, 3, 3, 4, 4, 5][reader.bits(3)] + reader.bits(1);
  // A dependent substream adds the channels of its map, some of whose bits stand for a pair.
  const hasMore = codec === 'eac3' && reader.bitsLeft >= 16 && (reader.bits(7) & 15) > 0;
  return {
    channels: hasMore
      ? [2, 2, 1, 1, 2, 2, 2, 1, 1].reduceRight((sum, n) => sum + n * reader.bits(1), channels)
      : channels,
  };
}

async function recordOf(codec: string, open: Open): Promise<Uint8Array | undefined> {
  const bytes = (await open(entryOf({ opus: 'dOps', flac: 'dfLa' }, codec) ?? ''))?.bytes();
  if (!bytes || codec === 'flac') return bytes && flacRecord(bytes.subarray(8));
  return writeOpusConfig(readOpusConfig(bytes));
}

export async function readAudioEntry(tree: BoxTree, entry: Box, scale: number): Promise<Described<AudioStream>> {
  const fields = await tree.read(entry, 64);
  const version = fields.skip(8).uint(2);
  let channels = fields.skip(6).uint(2);
  let bitDepth = fields.uint(2);
  let sampleRate = fields.skip(4).uint(2);
  let flags = 0;
  if (version === 2) {
    sampleRate = rounded(viewOf(fields.skip(6).bytes(8)).getFloat64(0)) ?? 0;
    channels = fields.uint(4);
    bitDepth = fields.skip(4).uint(4);
    flags = fields.uint(4);
  }
  // QuickTime's version 1 has four more fields. MP4's version 1 has none, so a box follows immediately.
  const hasMore = version === 1 && fields.left >= 18 && !/^[a-z]\w{3}$/i.test(fields.skip(6).name(4));
  let fieldsLength = hasMore ? 44 : 28;
  if (version === 2) fieldsLength = 64;
  const open = await extrasOf(tree, entry, fieldsLength);
  const described = readDescriptors(entry.type === 'mp4a' ? await open('esds') : undefined);
  const [codec, depth] = (await pcmOf(entry.type, open, bitDepth, flags)) ?? [
    described.codec ?? codecOf(entry),
    bitDepth,
  ];
  const record = described.record ?? (await recordOf(codec, open));
  // A rate that does not fit in 16 bits is omitted, and is then the track's time scale.
  const declared = {
    sampleRate: sampleRate || scale,
    channels,
    bitDepth: depth,
    ...(await audioFormatOf(codec, open)),
  };
  const bitrate = await bitrateOf(open, described.bitrate);
  return [{ type: 'audio', ...audioDetails(codec, record, declared), bitrate }, record];
}
