import { defined } from '../media-info-builder.js';
import type { AudioStream, VideoStream } from '../media-info.js';
import { BitReader } from '../bit-reader.js';
import { readAacConfig } from './aac.js';
import { formatCodecString } from './codec-string.js';
import { readOpusConfig } from './opus.js';
import type { CodecParameters } from './profiles.js';
import { readCodecProfile } from './read-profile.js';
import { vp9Level } from './vp9.js';

type Details = Pick<VideoStream, 'codec' | 'codecString' | 'profile' | 'level' | 'tier' | 'bitDepth'>;
export type AudioFormatInfo = Pick<AudioStream, 'sampleRate' | 'channels' | 'bitDepth'>;

export const parametersOf = (codec: string, record: Uint8Array | undefined): CodecParameters =>
  record?.length ? readCodecProfile(codec, record) : { codec };

/** Returns the codec fields of a stream's description. */
export function detailsOf(parameters: CodecParameters): Details {
  const { codec, profile, level, tier, bitDepth } = parameters;
  return defined({ codec, codecString: formatCodecString(parameters), profile, level, tier, bitDepth });
}

export function videoDetails(parameters: CodecParameters, pixels: number, fps: number | undefined): Details {
  if (parameters.codec !== 'vp9' || parameters.level) return detailsOf(parameters);
  const codecString = formatCodecString({ profileId: 0, ...parameters, level: vp9Level(pixels, fps) });
  return { ...detailsOf({ ...parameters, level: undefined }), codecString };
}

/** Reads FLAC's STREAMINFO, from a record that starts like a FLAC file. */
export function readFlacInfo(record: Uint8Array): AudioFormatInfo & { samples: number } {
  const reader = new BitReader(record, 'FLAC stream information').skip(18);
  return {
    sampleRate: reader.bits(20),
    channels: reader.bits(3) + 1,
    bitDepth: reader.bits(5) + 1,
    samples: reader.bits(36),
  };
}

function audioFormatOf(codec: string, record: Uint8Array): Partial<AudioFormatInfo> {
  if (codec === 'opus') return { channels: readOpusConfig(record).channels };
  if (codec !== 'aac' && codec !== 'flac') return {};
  const { sampleRate, channels, bitDepth }: AudioFormatInfo = (codec === 'aac' ? readAacConfig : readFlacInfo)(record);
  return defined({ sampleRate, channels: channels || undefined, bitDepth });
}

/** The codec's own record takes priority over the container's fields, which often hold defaults. */
export function audioDetails(
  codec: string,
  record: Uint8Array | undefined,
  declared: AudioFormatInfo,
): Details & AudioFormatInfo {
  return {
    ...detailsOf(parametersOf(codec, record)),
    ...declared,
    bitDepth: /^(pcm_[usf]|alac|flac)/.test(codec) ? declared.bitDepth || undefined : undefined,
    ...(record?.length && audioFormatOf(codec, record)),
    ...(codec === 'opus' && { sampleRate: 48000 }),
  };
}

/** Returns FFmpeg's name for a PCM format. 8-bit integers are unsigned, unless `kind` is `signed`. */
export function pcmCodec(kind: 'integer' | 'signed' | 'float', bits: number, isLittleEndian: boolean): string {
  if (bits === 8) return kind === 'signed' ? 'pcm_s8' : 'pcm_u8';
  return `pcm_${kind === 'float' ? 'f' : 's'}${bits}${isLittleEndian ? 'le' : 'be'}`;
}
