import type { Assets } from '../assets/assets.js';
import type { AssetHolder } from '../assets/holder.js';
import { shareAsset } from '../assets/share-asset.js';
import type { AssetSource } from '../assets/share-asset.js';
import { messageOf, ProsceniumError } from '../base/errors.js';
import { readAudioFormat } from '../formats/audio-header.js';
import type { AudioClip } from '../platform/audio-output.js';
import { BrowserAudio } from '../platform/browser-audio.js';
import { nameOf } from '../platform/fetch-file.js';

export interface SoundAsset {
  readonly url: URL;
  readonly clip: AudioClip;
}

export function shareSound(holder: AssetHolder, source: AssetSource): Promise<SoundAsset> {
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

/**
 * Loads and decodes a sound, for `new Sound(owner, name)`.
 *
 * @example await loadSound(assets, 'thud', 'thud.wav');
 */
export async function loadSound(assets: Assets, name: string, source: AssetSource): Promise<void> {
  const sound = await shareSound(assets, source);
  assets.catalog<SoundAsset>('sound').add(name, sound);
}
