import { badFile } from '../../file-errors.js';
import { AAC_RATES, writeAacConfig } from '../codecs/aac.js';
import { audioDetails, detailsOf, parametersOf, pcmCodec, videoDetails } from '../codecs/details.js';
import type { CodecParameters } from '../codecs/profiles.js';
import { readVp9Frame } from '../codecs/vp9.js';
import { rounded, Tags, textOf } from '../media-info-builder.js';
import type { MediaInfoBuilder } from '../media-info-builder.js';
import { languageOf } from '../languages.js';
import type { AudioStream, VideoStream } from '../media-info.js';
import { readWaveFormat } from '../wav.js';
import type { Fields } from './ebml.js';

const TRACK = {
  number: 0xd7,
  uid: 0x73c5,
  type: 0x83,
  isDefault: 0x88,
  frameDuration: 0x23e383,
  name: 0x536e,
  language: 0x22b59c,
  languageTag: 0x22b59d,
  codec: 0x86,
  record: 0x63a2,
  video: 0xe0,
  audio: 0xe1,
  encodings: 0x6d80,
};
const VIDEO = { width: 0xb0, height: 0xba, shownWidth: 0x54b0, shownHeight: 0x54ba, projection: 0x7670, roll: 0x7675 };
const AUDIO = { rate: 0xb5, outputRate: 0x78b5, channels: 0x9f, bitDepth: 0x6264 };
const ENCODING = { each: 0x6240, compression: 0x5034, algorithm: 0x4254, settings: 0x4255, encryption: 0x5035 };
const TYPES: Readonly<Record<number, Track['type']>> = { 1: 'video', 2: 'audio', 17: 'subtitle' };

/** Codec names, by the prefix of the Matroska codec id. */
const CODECS = {
  'V_MPEG4/ISO/AVC': 'h264',
  'V_MPEGH/ISO/HEVC': 'hevc',
  'V_MPEGI/ISO/VVC': 'vvc',
  'V_MPEG4/ISO/': 'mpeg4',
  V_MPEG1: 'mpeg1video',
  V_MPEG2: 'mpeg2video',
  'A_MPEG/L1': 'mp1',
  'A_MPEG/L2': 'mp2',
  'A_MPEG/L3': 'mp3',
  A_AAC: 'aac',
  A_AC3: 'ac3',
  A_DTS: 'dts',
  'S_TEXT/UTF8': 'subrip',
  'S_TEXT/ASCII': 'subrip',
  'S_TEXT/WEBVTT': 'webvtt',
  'D_WEBVTT/': 'webvtt',
  'S_TEXT/ASS': 'ass',
  'S_TEXT/SSA': 'ass',
  S_VOBSUB: 'dvd_subtitle',
  S_DVBSUB: 'dvb_subtitle',
  'S_HDMV/PGS': 'hdmv_pgs_subtitle',
};

export interface Track {
  readonly fields: Fields;
  readonly id: number;
  readonly uid: bigint;
  readonly type: 'video' | 'audio' | 'subtitle' | undefined;
  readonly codecId: string;
  readonly codec: string;
  /** In nanoseconds. */
  readonly frameDuration: number | undefined;
  /** How the frames are compressed: with zlib, or by stripping the header bytes that they all start with. */
  readonly isDeflated: boolean;
  readonly stripped: Uint8Array | undefined;
  readonly tags: Tags;
}

export function readTrack(fields: Fields): Track {
  const id = fields.uint(TRACK.number);
  const codecId = fields.text(TRACK.codec)?.slice(0, 64);
  if (!id || !codecId) throw badFile('Its list of tracks is damaged: a track has no number or no codec.');
  const encodings = [...(fields.first(TRACK.encodings)?.all(ENCODING.each) ?? [])];
  const compression = encodings.map((each) => each.first(ENCODING.compression)).find(Boolean);
  const algorithm = compression && (compression.uint(ENCODING.algorithm) ?? 0);
  // Other ids, such as V_VP9 and A_OPUS, contain the codec's usual name.
  const codec =
    Object.entries(CODECS).find(([start]) => codecId.startsWith(start))?.[1] ?? codecId.slice(2).toLowerCase();
  return {
    fields,
    id,
    uid: fields.uid(TRACK.uid),
    type: codec === 'webvtt' ? 'subtitle' : TYPES[fields.uint(TRACK.type) ?? 0],
    codecId,
    codec: encodings.some((each) => each.bytes(ENCODING.encryption)) ? 'encrypted' : codec,
    frameDuration: fields.uint(TRACK.frameDuration),
    isDeflated: algorithm === 0,
    stripped: algorithm === 3 ? compression?.bytes(ENCODING.settings) : undefined,
    tags: new Tags().add('title', fields.text(TRACK.name)),
  };
}

type Described<Stream> = [stream: Omit<Stream, 'id' | 'tags'>, config: Uint8Array | undefined];

function videoParameters({ codec, codecId }: Track, record?: Uint8Array, firstFrame?: Uint8Array): CodecParameters {
  if (codec === 'vp9') return firstFrame ? readVp9Frame(firstFrame) : { codec };
  if (codecId !== 'V_MS/VFW/FOURCC' || !record) return parametersOf(codec, record);
  const name = textOf(record.subarray(16, 20)).toLowerCase();
  return { codec: /^(xvid|divx|dx50|fmp4)$/.test(name) ? 'mpeg4' : name || codec };
}

function describeVideo(track: Track, firstFrame: Uint8Array | undefined): Described<VideoStream> {
  const video = track.fields.first(TRACK.video);
  const record = track.fields.bytes(TRACK.record);
  const width = video?.uint(VIDEO.width);
  const height = video?.uint(VIDEO.height);
  if (!video || !width || !height) throw badFile(`Its track ${track.id} is damaged: its video has no frame size.`);
  const fps = rounded(1e9 / (track.frameDuration ?? NaN), 3);
  const shown = (video.uint(VIDEO.shownWidth) ?? width) / (video.uint(VIDEO.shownHeight) ?? height);
  const aspect = rounded((shown * height) / width, 6);
  // The roll is counterclockwise.
  const quarterTurns = Math.round(-(video.first(VIDEO.projection)?.float(VIDEO.roll) ?? 0) / 90) & 3;
  const details = videoDetails(videoParameters(track, record, firstFrame), width * height, fps);
  const shape = {
    width,
    height,
    fps,
    rotation: 90 * quarterTurns || undefined,
    pixelAspect: aspect === 1 ? undefined : aspect,
  };
  return [{ type: 'video', ...details, ...shape }, track.codec === 'vp9' ? undefined : record];
}

/** Old files have no AAC record, and put the profile in the codec's identifier. */
function impliedRecord(
  { codecId }: Track,
  coreSampleRate: number,
  sampleRate: number,
  channels: number,
): Uint8Array | undefined {
  const objectType = 1 + ['MAIN', 'LC', 'SSR', 'LTP', 'SBR'].indexOf(codecId.split('/').at(-1)!);
  const isUsual = AAC_RATES.includes(coreSampleRate) && AAC_RATES.includes(sampleRate) && channels <= 8;
  return objectType > 0 && isUsual ? writeAacConfig({ objectType, sampleRate, channels, coreSampleRate }) : undefined;
}

function describeAudio(track: Track): Described<AudioStream> {
  const { fields, codecId } = track;
  const audio = fields.first(TRACK.audio);
  const rate = rounded(audio?.float(AUDIO.rate)) ?? 8000;
  const sampleRate = rounded(audio?.float(AUDIO.outputRate)) ?? rate;
  const channels = audio?.uint(AUDIO.channels) || 1;
  const bitDepth = audio?.uint(AUDIO.bitDepth);
  const record = fields.bytes(TRACK.record) ?? impliedRecord(track, rate, sampleRate, channels);
  let { codec } = track;
  if (codec.startsWith('pcm/'))
    codec = pcmCodec(codec.includes('float') ? 'float' : 'integer', bitDepth ?? 16, !codec.endsWith('big'));
  const isWave = codecId === 'A_MS/ACM' && record;
  const name = isWave ? readWaveFormat(record).codec : codec;
  const config = isWave ? undefined : record;
  return [{ type: 'audio', ...audioDetails(name, config, { sampleRate, channels, bitDepth }) }, config];
}

export function addTrack(track: Track, firstFrame: Uint8Array | undefined, builder: MediaInfoBuilder): void {
  const { fields, id, type, codec } = track;
  if (!type) {
    builder.dataStreams++;
    return;
  }
  // Matroska's default language is English.
  const language =
    languageOf(fields.text(TRACK.language) ?? fields.text(TRACK.languageTag) ?? 'eng') ??
    languageOf(fields.text(TRACK.languageTag));
  const tags = track.tags.all;
  const common = {
    id,
    language,
    bitrate: rounded(Number(tags.bps)),
    default: fields.uint(TRACK.isDefault) !== 0,
    tags,
  };
  if (type === 'subtitle')
    return builder.addStream({ type, ...detailsOf({ codec }), codecString: undefined, ...common });
  const [stream, config] = type === 'video' ? describeVideo(track, firstFrame) : describeAudio(track);
  builder.addStream({ ...stream, ...common }, config);
}
