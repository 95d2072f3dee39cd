import { integer, oneOf, positive } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { checkFields, lookUp } from '../core/look-up.js';

/** How a recording is encoded. From each list of codecs, the first that the browser can encode is used. */
export interface EncodingProfile {
  readonly container: 'webm' | 'mp4' | 'ogg' | 'wav';
  readonly video?: {
    readonly codecs: readonly ('vp8' | 'vp9' | 'av1' | 'h264' | 'hevc')[];
    /** In bits per second. */
    readonly bitrate: number;
    readonly fps: number;
    /** A taller canvas is scaled down to this height, in pixels. */
    readonly maxHeight?: number;
  };
  readonly audio?: { readonly codecs: readonly ('opus' | 'aac' | 'pcm_s16le')[]; readonly bitrate?: number };
}

/** The profiles that can be given by name. */
export const encodingProfiles = {
  webm: {
    container: 'webm',
    video: { codecs: ['vp9', 'vp8'], bitrate: 6e6, fps: 30, maxHeight: 1080 },
    audio: { codecs: ['opus'], bitrate: 128e3 },
  },
  /** Small and fast to encode, for bug reports. */
  'webm-small': {
    container: 'webm',
    video: { codecs: ['vp8'], bitrate: 1.2e6, fps: 30, maxHeight: 480 },
    audio: { codecs: ['opus'], bitrate: 64e3 },
  },
  mp4: {
    container: 'mp4',
    video: { codecs: ['h264', 'av1', 'vp9'], bitrate: 8e6, fps: 30, maxHeight: 1080 },
    audio: { codecs: ['aac', 'opus'], bitrate: 128e3 },
  },
  opus: { container: 'ogg', audio: { codecs: ['opus'], bitrate: 128e3 } },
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
  if (!video && !audio) throw badArgument('An encoding profile', 'of video, of audio or of both', profile);
  for (const type of ['video', 'audio'] as const) {
    const part = profile[type];
    if (!part) continue;
    if (allowed[type].length === 0) throw badArgument(`The ${type} of a profile for ${container}`, 'left out', part);
    for (const codec of part.codecs?.length ? part.codecs : [undefined])
      oneOf(`A ${type} codec in ${container}`, codec, allowed[type]);
    if (type === 'video' || part.bitrate !== undefined) integer('A bitrate', part.bitrate!, 1000);
  }
  if (video) positive("A recording's fps", video.fps);
  if (video?.maxHeight !== undefined) integer("A recording's maxHeight", video.maxHeight, 16);
  return profile;
}
