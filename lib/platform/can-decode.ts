import type { MediaStreamInfo } from '../formats/media/media-info.js';

const PCM = /^pcm_([us]8|(s16|s24|s32|f32|f64)[lb]e|alaw|mulaw)$/;
const TEXT = ['subrip', 'webvtt', 'mov_text', 'ass'];
/** What browsers commonly decode. Node has no decoders to ask, and answers for those. */
const COMMON = ['h264', 'vp8', 'vp9', 'av1', 'aac', 'opus', 'vorbis', 'mp3', 'flac'];

/** Whether a stream can be played with no decoder of the game's own. `config` is its record in `Probe.configs`. */
export async function canDecode(stream: MediaStreamInfo, config?: Uint8Array): Promise<boolean> {
  if (stream.type === 'subtitle') return TEXT.includes(stream.codec);
  if (PCM.test(stream.codec)) return true;
  const hasWebCodecs =
    typeof (stream.type === 'video' ? globalThis.VideoDecoder : globalThis.AudioDecoder) === 'function';
  if (!hasWebCodecs) return !!globalThis.process?.versions?.node && COMMON.includes(stream.codec);
  if (!stream.codecString) return false;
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
    // It throws for a configuration that makes no sense, such as a picture of no size.
    return false;
  }
}
