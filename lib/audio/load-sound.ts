import type { Assets } from '../assets/assets.js';
import type { AssetHolder } from '../assets/holder.js';
import { shareAsset } from '../assets/share-asset.js';
import type { AssetSource } from '../assets/share-asset.js';
import { vector } from '../base/checks.js';
import { badArgument, messageOf, ProsceniumError, show } from '../base/errors.js';
import { readAudioFormat } from '../formats/audio-header.js';
import type { AudioClip } from '../platform/audio-output.js';
import { BrowserAudio } from '../platform/browser-audio.js';
import { nameOf } from '../platform/fetch-file.js';

/** What `loadSound` takes. */
export interface LoadSoundOptions {
  /** Named parts of the file, each `[start, end]` in seconds, for a sound's `sprite` option. */
  sprites?: Readonly<Record<string, readonly [start: number, end: number]>>;
}

export interface SoundAsset extends LoadSoundOptions {
  readonly url: URL;
  readonly clip: AudioClip;
}

function shareFile(holder: AssetHolder, source: AssetSource): Promise<SoundAsset> {
  return shareAsset(holder, 'sound', source, async (job, url) => {
    const refuse = (reason: string, cause?: unknown): never => {
      const advice = 'Save it as WAV, MP3, Ogg, FLAC, AAC or WebM.';
      throw new ProsceniumError('bad-file', `${nameOf(url)} could not be decoded (${reason}). ${advice}`, { cause });
    };
    const bytes = await job.read(url);
    const format = readAudioFormat(bytes) ?? refuse('it is not a known kind of sound file');
    const audio = (job.ports.audio ??= new BrowserAudio());
    const clip = await audio.load(bytes, format).catch((error: unknown) => refuse(messageOf(error), error));
    job.onRelease(() => clip.release());
    return { url, clip };
  });
}

/** Decoders differ by this many seconds over where a compressed file ends. */
const SLACK = 0.1;

export async function shareSound(
  holder: AssetHolder,
  source: AssetSource,
  { sprites }: LoadSoundOptions = {},
): Promise<SoundAsset> {
  const sound = await shareFile(holder, source);
  const { duration } = sound.clip;
  for (const [sprite, part] of Object.entries(sprites ?? {})) {
    const what = `The sprite ${show(sprite)}`;
    const [start, end] = vector(what, part, 2);
    if (!(start >= 0 && start < Math.min(end, duration) && end <= duration + SLACK))
      throw badArgument(what, `[start, end] in seconds, within the sound's ${duration.toFixed(3)}`, part);
  }
  return sprites ? { ...sound, sprites: structuredClone(sprites) } : sound;
}

/**
 * Loads and decodes a sound, for `new Sound(owner, name)`.
 *
 * @example await loadSound(assets, 'thud', 'thud.wav');
 */
export async function loadSound(
  assets: Assets,
  name: string,
  source: AssetSource,
  options: LoadSoundOptions = {},
): Promise<void> {
  const sound = await shareSound(assets, source, options);
  assets.catalog<SoundAsset>('sound').add(name, sound);
}
