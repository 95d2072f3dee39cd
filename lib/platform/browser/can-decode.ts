import type { MediaStreamInfo } from '../../formats/media/media-info.js';

const PCM = /^pcm_([us]8|(s16|s24|s32|f32|f64)[lb]e|alaw|mulaw)$/;
const TEXT = ['subrip', 'webvtt', 'mov_text', 'ass'];
/** The codecs that browsers commonly decode. Node has no decoders to query, and reports support for these. */
const COMMON = ['h264', 'vp8', 'vp9', 'av1', 'aac', 'opus', 'vorbis', 'mp3', 'flac'];

/** For each codec that can fall back to `decodeAudioData`, the MIME type of the small files that it is given. */
export const WEB_AUDIO_TYPES = {
  aac: 'audio/aac',
  flac: 'audio/flac',
  mp3: 'audio/mpeg',
  opus: 'audio/webm; codecs="opus"',
  vorbis: 'audio/webm; codecs="vorbis"',
} as const;

/** The AAC profiles that mediabunny can write to an ADTS file: LC, HE-AAC, HE-AACv2, and MPEG-2's LC. */
const WEB_AUDIO_AAC = ['mp4a.40.2', 'mp4a.40.5', 'mp4a.40.29', 'mp4a.67'];

const hasWebCodecsFor = ({ type }: MediaStreamInfo): boolean =>
  typeof (type === 'video' ? globalThis.VideoDecoder : globalThis.AudioDecoder) === 'function';

/** `config` is the stream's record in `Probe.configs`. */
export async function webCodecsDecodes(stream: MediaStreamInfo, config?: Uint8Array): Promise<boolean> {
  if (stream.type === 'subtitle' || !hasWebCodecsFor(stream) || !stream.codecString) return false;
  const common = { codec: stream.codecString, description: config };
  try {
    const { supported } = await (stream.type === 'video'
      ? VideoDecoder.isConfigSupported({ ...common, codedWidth: stream.width, codedHeight: stream.height })
      : AudioDecoder.isConfigSupported({
          ...common,
          sampleRate: stream.sampleRate,
          numberOfChannels: stream.channels,
        }));
    return supported === true;
  } catch {
    // It throws for an invalid configuration, such as a frame size of zero.
    return false;
  }
}

/** Whether `decodeAudioData` can decode a stream. Unlike WebCodecs, every browser has it, and on plain HTTP too. */
export function webAudioDecodes({ codec, codecString = '' }: MediaStreamInfo): boolean {
  if (typeof OfflineAudioContext !== 'function' || !Object.hasOwn(WEB_AUDIO_TYPES, codec)) return false;
  if (codec === 'aac' && !WEB_AUDIO_AAC.includes(codecString)) return false;
  return new Audio().canPlayType(WEB_AUDIO_TYPES[codec as keyof typeof WEB_AUDIO_TYPES]) !== '';
}

/** Returns whether a stream can be played with no custom decoder. `config` is its record in `Probe.configs`. */
export async function canDecode(stream: MediaStreamInfo, config?: Uint8Array): Promise<boolean> {
  if (stream.type === 'subtitle') return TEXT.includes(stream.codec);
  if (PCM.test(stream.codec)) return true;
  if (!hasWebCodecsFor(stream) && globalThis.process?.versions?.node) return COMMON.includes(stream.codec);
  return (await webCodecsDecodes(stream, config)) || webAudioDecodes(stream);
}

/** Returns why this browser can decode no video at all, or undefined if it can. */
export function whyNoVideoDecoder(): string | undefined {
  if (typeof globalThis.VideoDecoder === 'function' || globalThis.process?.versions?.node) return undefined;
  return globalThis.isSecureContext
    ? 'The file is not at fault: this browser has no WebCodecs VideoDecoder. Safari has one from 16.4, and desktop Firefox from 130.'
    : 'The file is not at fault: a browser decodes video only on a secure page. Serve the game over HTTPS, or from localhost.';
}

/** Returns why a stream that `canDecode` rejects cannot be played, and what to do about it. */
export function missingDecoderAdvice(stream: MediaStreamInfo): string {
  if (stream.type !== 'video') return 'Save its sound as AAC or MP3, or use registerDecoder().';
  return whyNoVideoDecoder() ?? 'Save it as VP9 and Opus, or H.264 and AAC, or use registerDecoder().';
}
