import type { Assets } from '../../resources/assets/assets.js';
import type { AssetHolder } from '../../resources/assets/holder.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import type { AssetSource } from '../../resources/assets/share-asset.js';
import { vector } from '../../core/checks.js';
import { badArgument, messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { guessAudioFormat, readAudioFormat } from '../../formats/audio-header.js';
import type { AudioClip } from '../../platform/audio-output.js';
import { BrowserAudio } from '../../platform/browser/browser-audio.js';
import { nameOf } from '../../platform/http/fetch-file.js';

/** The audio sprites that a loaded sound file is divided into. */
export interface LoadSoundOptions {
  /**
   * Named parts of the file (audio sprites), each `[start, end]` in seconds, for a sound's `sprite` option. If omitted,
   * only the whole file can be played.
   */
  sprites?: Readonly<Record<string, readonly [start: number, end: number]>>;
}

const LOAD_SOUND_OPTIONS = ['sprites'] as const;

export interface SoundAsset extends LoadSoundOptions {
  readonly url: URL;
  /** For a sound loaded from a list of files, the first URL, which identifies it in a journal in any browser. */
  readonly firstUrl?: URL;
  readonly clip: AudioClip;
}

/**
 * One sound file, or the names or URLs of the same sound in several formats. The first file that the browser can decode
 * is used.
 */
export type SoundFiles = AssetSource | readonly (string | URL)[];

const ADVICE = 'Save it as MP3, AAC or WAV, which every browser decodes.';

function shareFile(holder: AssetHolder, source: AssetSource): Promise<SoundAsset> {
  return shareAsset(holder, 'sound', source, async (job, url) => {
    const fail = (reason: string, cause?: unknown): never => {
      throw new ProsceniumError('bad-file', `${nameOf(url)} could not be decoded (${reason}). ${ADVICE}`, { cause });
    };
    const bytes = await job.read(url);
    const format = readAudioFormat(bytes) ?? fail('it is not a known kind of sound file');
    job.ports.audio ??= new BrowserAudio();
    const { audio } = job.ports;
    const clip = await audio.load(bytes, format).catch((cause: unknown) => {
      if (audio.supports?.(format) !== false) return fail(messageOf(cause), cause);
      const problem = `${nameOf(url)} is ${format.toUpperCase()}, which this browser cannot decode.`;
      const alternative = "Or give loadSound a list of files, such as ['theme.ogg', 'theme.mp3'].";
      throw new ProsceniumError('unsupported', `${problem} ${ADVICE} ${alternative}`, { cause });
    });
    job.onRelease(() => clip.release());
    return { url, clip };
  });
}

const pathOf = (file: string | URL): string => (typeof file === 'string' ? file : file.pathname);
const isUndecodable = (error: unknown): boolean =>
  error instanceof ProsceniumError && (error.code === 'bad-file' || error.code === 'unsupported');

/** The list is one asset, whichever file is chosen, so that a game recorded in one browser replays in any other. */
function shareFirstDecodable(holder: AssetHolder, files: readonly (string | URL)[]): Promise<SoundAsset> {
  if (files.length === 0 || !files.every((file) => typeof file === 'string' || typeof file?.href === 'string'))
    throw badArgument("A sound's list of files", 'one or more file names or URLs', files);
  if (files.length === 1) return shareFile(holder, files[0]);
  const alternatives = files.slice(1).map((file) => String(file).replace(holder?.store?.root.href, ''));
  return shareAsset(holder, `sound, or else ${JSON.stringify(alternatives)},`, files[0], async (job, firstUrl) => {
    job.ports.audio ??= new BrowserAudio();
    const { audio } = job.ports;
    const isLikely = (file: string | URL): boolean => {
      const format = guessAudioFormat(pathOf(file));
      return !format || audio.supports?.(format) !== false;
    };
    const failures: ProsceniumError[] = [];
    for (const file of [...files.filter(isLikely), ...files.filter((each) => !isLikely(each))]) {
      try {
        return { ...(await shareFile(job, file)), firstUrl };
      } catch (error) {
        if (!isUndecodable(error)) throw error;
        failures.push(error as ProsceniumError);
      }
    }
    const reasons = failures.map(({ message }) => message).join('\n');
    throw new ProsceniumError(
      failures[0].code,
      `None of a sound's ${files.length} files could be decoded.\n${reasons}`,
    );
  });
}

/** Decoders can disagree about the length of a compressed file by up to this many seconds. */
const DURATION_TOLERANCE = 0.1;

export async function shareSound(
  holder: AssetHolder,
  source: SoundFiles,
  { sprites }: LoadSoundOptions = {},
): Promise<SoundAsset> {
  const sound = await (Array.isArray(source)
    ? shareFirstDecodable(holder, source)
    : shareFile(holder, source as AssetSource));
  const { duration } = sound.clip;
  for (const [sprite, part] of Object.entries(sprites ?? {})) {
    const what = `The sprite ${formatValue(sprite)}`;
    const [start, end] = vector(what, part, 2);
    if (!(start >= 0 && start < Math.min(end, duration) && end <= duration + DURATION_TOLERANCE))
      throw badArgument(what, `[start, end] in seconds, within the sound's ${duration.toFixed(3)} s`, part);
  }
  return sprites ? { ...sound, sprites: structuredClone(sprites) } : sound;
}

/**
 * Loads a WAV, MP3, Ogg, FLAC, AAC or WebM file and decodes all of it into memory, for {@link Sound}, {@link playSound}
 * and {@link Music}.
 *
 * @param assets - The assets that hold the sound, such as those that a scene's `static load` receives.
 * @param name - The name by which the sound is played.
 * @param source - A file, or a list of the same sound in several formats. The first that the browser decodes is used.
 * @param options - The audio sprites.
 * @returns A promise that resolves when the sound is ready to play.
 * @throws {@link ProsceniumError} Rejects with `unsupported` if the browser has no decoder for the format, `bad-file`
 *   if the file is damaged, or `missing-file` or `network` if it cannot be fetched.
 * @throws {@link ProsceniumError} Rejects with `bad-argument` if a sprite lies outside the sound, or `duplicate-name`
 *   if the name is taken.
 * @example
 * ```ts
 * await loadSound(assets, 'theme', ['theme.ogg', 'theme.mp3']);
 * ```
 */
export async function loadSound(
  assets: Assets,
  name: string,
  source: SoundFiles,
  options: LoadSoundOptions = {},
): Promise<void> {
  checkOptions('loadSound', options, LOAD_SOUND_OPTIONS, assets);
  const sound = await shareSound(assets, source, options);
  assets.catalog<SoundAsset>('sound').add(name, sound);
}
