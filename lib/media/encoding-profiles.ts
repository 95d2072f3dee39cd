import { integer, oneOf, positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { checkFields, lookUp } from '../core/look-up.js';

/**
 * The container, codecs and bitrates of a {@link MediaRecording}. It needs `video`, `audio` or both. From each list of
 * codecs, the first that the browser can encode is used.
 */
export interface EncodingProfile {
  /** The file format. `'ogg'` and `'wav'` hold only audio. */
  readonly container: 'webm' | 'mp4' | 'ogg' | 'wav';
  /** How the canvas is encoded. If omitted, no video is recorded. */
  readonly video?: {
    /** The codecs in order of preference. WebM allows VP8, VP9 and AV1. MP4 allows H.264, HEVC, AV1 and VP9. */
    readonly codecs: readonly ('vp8' | 'vp9' | 'av1' | 'h264' | 'hevc')[];
    /** The target bitrate, in bits per second. An integer of 1,000 or more. */
    readonly bitrate: number;
    /** The maximum frame rate, in frames per second. Greater than 0. */
    readonly fps: number;
    /** The maximum height in pixels, at least 16. A taller canvas is scaled down. If omitted, there is no limit. */
    readonly maxHeight?: number;
  };
  /** How the engine's audio is encoded. If omitted, no audio is recorded. */
  readonly audio?: {
    /** The codecs in order of preference. WebM and Ogg allow Opus, MP4 allows AAC and Opus, and WAV allows PCM. */
    readonly codecs: readonly ('opus' | 'aac' | 'pcm_s16le')[];
    /** The target bitrate, in bits per second. An integer of 1,000 or more. PCM does not need it. */
    readonly bitrate?: number;
  };
}

/** The built-in encoding profiles, which {@link MediaRecording} accepts by name. */
export const encodingProfiles = {
  /** VP9 or VP8 at 6 Mb/s and up to 1080p, with Opus audio. */
  webm: {
    container: 'webm',
    video: { codecs: ['vp9', 'vp8'], bitrate: 6e6, fps: 30, maxHeight: 1080 },
    audio: { codecs: ['opus'], bitrate: 128e3 },
  },
  /** VP8 at 1.2 Mb/s and up to 480p, with Opus audio. It is small and fast to encode, which suits bug reports. */
  'webm-small': {
    container: 'webm',
    video: { codecs: ['vp8'], bitrate: 1.2e6, fps: 30, maxHeight: 480 },
    audio: { codecs: ['opus'], bitrate: 64e3 },
  },
  /** H.264, AV1 or VP9 at 8 Mb/s and up to 1080p, with AAC or Opus audio. */
  mp4: {
    container: 'mp4',
    video: { codecs: ['h264', 'av1', 'vp9'], bitrate: 8e6, fps: 30, maxHeight: 1080 },
    audio: { codecs: ['aac', 'opus'], bitrate: 128e3 },
  },
  /** Audio only: Opus at 128 kb/s, in an Ogg file. */
  opus: { container: 'ogg', audio: { codecs: ['opus'], bitrate: 128e3 } },
  /** Audio only: uncompressed 16-bit PCM. */
  wav: { container: 'wav', audio: { codecs: ['pcm_s16le'] } },
} as const satisfies Record<string, EncodingProfile>;

const CONTAINER_CODECS: Record<EncodingProfile['container'], Record<'video' | 'audio', string[]>> = {
  webm: { video: ['vp8', 'vp9', 'av1'], audio: ['opus'] },
  mp4: { video: ['h264', 'hevc', 'av1', 'vp9'], audio: ['aac', 'opus'] },
  ogg: { video: [], audio: ['opus'] },
  wav: { video: [], audio: ['pcm_s16le'] },
};

/** @internal */
export function toProfile(given: EncodingProfile | keyof typeof encodingProfiles): EncodingProfile {
  const profile =
    typeof given === 'string' ? lookUp<EncodingProfile>('encoding profile', encodingProfiles, given) : given;
  checkFields('An encoding profile', profile, ['container', 'video', 'audio']);
  const { container, video, audio } = profile;
  const allowed = lookUp('container', CONTAINER_CODECS, container);
  if (!video && !audio) throw badArgument('An encoding profile', 'an object with video, audio or both', profile);
  for (const type of ['video', 'audio'] as const) {
    const part = profile[type];
    if (!part) continue;
    if (allowed[type].length === 0) throw badArgument(`The ${type} of a profile for ${container}`, 'omitted', part);
    for (const codec of part.codecs?.length ? part.codecs : [undefined])
      oneOf(`Each ${type} codec in ${container}`, codec, allowed[type]);
    if (type === 'video' || part.bitrate !== undefined) integer('A bitrate', part.bitrate!, 1000);
  }
  if (video) positive("A recording's fps", video.fps);
  if (video?.maxHeight !== undefined) integer("A recording's maxHeight", video.maxHeight, 16);
  return profile;
}
