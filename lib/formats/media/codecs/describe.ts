import { badArgument } from '../../../core/errors.js';
import { lookUp } from '../../../core/look-up.js';
import type { MediaContainer, MediaStreamInfo } from '../media-info.js';
import { parseCodecString } from './codec-string.js';
import { entryOf, levelName } from './profiles.js';
import type { CodecParameters } from './profiles.js';

const CODECS: Readonly<Record<string, string>> = {
  h263: 'H.263 video',
  h264: 'H.264 (AVC) video',
  hevc: 'H.265 (HEVC) video',
  vvc: 'H.266 (VVC) video',
  vp8: 'VP8 video',
  vp9: 'VP9 video',
  av1: 'AV1 video',
  mpeg1video: 'MPEG-1 video',
  mpeg2video: 'MPEG-2 video',
  mpeg4: 'MPEG-4 part 2 video',
  mjpeg: 'Motion JPEG video',
  prores: 'ProRes video',
  theora: 'Theora video',
  ffv1: 'FFV1 video',
  aac: 'AAC audio',
  ac3: 'AC-3 (Dolby Digital) audio',
  eac3: 'E-AC-3 (Dolby Digital Plus) audio',
  truehd: 'Dolby TrueHD audio',
  dts: 'DTS audio',
  alac: 'Apple Lossless audio',
  amr_nb: 'AMR narrowband audio',
  amr_wb: 'AMR wideband audio',
  flac: 'FLAC audio',
  mp1: 'MPEG layer 1 audio',
  mp2: 'MPEG layer 2 audio',
  mp3: 'MP3 audio',
  opus: 'Opus audio',
  speex: 'Speex audio',
  vorbis: 'Vorbis audio',
  pcm_alaw: 'A-law audio',
  pcm_mulaw: 'µ-law audio',
  adpcm_ima_wav: 'IMA ADPCM audio',
  adpcm_ima_qt: 'QuickTime IMA ADPCM audio',
  adpcm_ms: 'Microsoft ADPCM audio',
  gsm_ms: 'GSM audio',
  subrip: 'SubRip subtitles',
  webvtt: 'WebVTT subtitles',
  mov_text: 'MP4 timed text subtitles',
  ass: 'SubStation Alpha subtitles',
  ttml: 'TTML subtitles',
  eia_608: 'CEA-608 captions',
  dvd_subtitle: 'DVD bitmap subtitles',
  dvb_subtitle: 'DVB bitmap subtitles',
  hdmv_pgs_subtitle: 'Blu-ray bitmap subtitles',
};

function nameOf(codec: string, type = 'media'): string {
  const [, kind, bits, order] = /^pcm_([usf])(\d+)([lb]e)?$/.exec(codec) ?? [];
  const traits = `${kind === 'f' ? ' floating-point' : ''}${order === 'be' ? ' big-endian' : ''}`;
  if (bits) return `${bits}-bit${traits} PCM audio`;
  const noun = type === 'subtitle' ? 'subtitles' : type;
  if (codec === 'encrypted') return `encrypted ${noun}`;
  return entryOf(CODECS, codec) ?? `${noun} in the unknown codec ${JSON.stringify(codec)}`;
}

/**
 * Describes a codec in English, for showing to a person.
 *
 * @param codec - A stream, codec parameters, a codec name or an RFC 6381 codec string.
 * @returns The codec's display name, with its profile, tier and level where they are known.
 * @throws {@link ProsceniumError} `bad-argument` if `codec` is neither a string nor an object with a `codec`.
 * @example
 * ```ts
 * describeCodec('hvc1.1.6.L90.90'); // 'H.265 (HEVC) video, Main profile, level 3'
 * ```
 */
export function describeCodec(codec: string | (CodecParameters & { readonly type?: MediaStreamInfo['type'] })): string {
  if (typeof codec === 'string') return describeCodec(parseCodecString(codec) ?? { codec });
  if (typeof codec?.codec !== 'string') throw badArgument('A codec', 'a stream, a name or a codec string', codec);
  const { profile, tier, type } = codec;
  const level = levelName(codec);
  return [
    nameOf(codec.codec, type),
    profile && (/profile/i.test(profile) ? profile.replace('Profile', 'profile') : `${profile} profile`),
    tier === 'High' && 'High tier',
    level && `level ${level}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export const CONTAINERS: Readonly<
  Record<MediaContainer, readonly [name: string, extension: string, forAudio?: string]>
> = {
  webm: ['WebM', 'webm'],
  matroska: ['Matroska', 'mkv', 'mka'],
  mp4: ['MP4', 'mp4', 'm4a'],
  mov: ['QuickTime', 'mov'],
  ogg: ['Ogg', 'ogv', 'ogg'],
  mp3: ['MPEG audio', 'mp3'],
  wav: ['WAV', 'wav'],
  flac: ['FLAC', 'flac'],
  adts: ['AAC (ADTS)', 'aac'],
  srt: ['SubRip', 'srt'],
  webvtt: ['WebVTT', 'vtt'],
};

/**
 * Returns the display name of a container format.
 *
 * @param container - The container, as a discovery reports it.
 * @returns The name, such as `'QuickTime'` for `'mov'`.
 * @throws {@link ProsceniumError} `unknown-name` if the container is unknown.
 */
export const describeContainer = (container: MediaContainer): string => lookUp('container', CONTAINERS, container)[0];

/**
 * Returns the usual file name extension for a container format.
 *
 * @param container - The container, as a discovery reports it.
 * @param streams - The file's streams. A file with only audio gets an audio extension, such as `m4a`, `mka` or `opus`.
 * @returns The extension, without a dot.
 * @throws {@link ProsceniumError} `unknown-name` if the container is unknown.
 */
export function fileExtension(
  container: MediaContainer,
  streams: readonly Pick<MediaStreamInfo, 'type' | 'codec'>[] = [],
): string {
  const [, usual, forAudio = usual] = lookUp('container', CONTAINERS, container);
  if (streams.length === 0) return container === 'ogg' ? forAudio : usual;
  if (streams.some(({ type }) => type !== 'audio')) return usual;
  return container === 'ogg' && streams.every(({ codec }) => codec === 'opus') ? 'opus' : forAudio;
}
