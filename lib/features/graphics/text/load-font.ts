import type { Assets } from '../../../resources/assets/assets.js';
import { shareAsset } from '../../../resources/assets/share-asset.js';
import type { AssetSource } from '../../../resources/assets/share-asset.js';
import { inRange } from '../../../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../../../core/errors.js';
import { checkOptions } from '../../../core/options.js';
import { textOf } from '../../../platform/browser/browser-text.js';
import { nameOf } from '../../../platform/http/fetch-file.js';

/** The weight and style that a font file provides within its family. */
export interface LoadFontOptions {
  /**
   * The font's weight, from 1 to 1,000, or the weight range of a variable font. The default uses the file for every
   * weight.
   *
   * @defaultValue `[100, 900]`
   */
  weight?: number | readonly [least: number, most: number];
  /** Whether the file is the family's italic face. @defaultValue `false` */
  italic?: boolean;
}

const LOAD_FONT_OPTIONS = ['weight', 'italic'] as const;

/**
 * Loads a web font (WOFF2, WOFF, TrueType or OpenType), for any text whose `font` option names the family. The font is
 * removed when its assets are released. A font that the page's CSS declares needs no loading.
 *
 * @param assets - The assets that hold the font, such as those that a scene's `static load` receives.
 * @param family - The family name that text uses to select the font.
 * @param source - The font file.
 * @param options - The weight and style that the file provides.
 * @returns A promise that resolves when the font is ready to use.
 * @throws {@link ProsceniumError} Rejects with `bad-argument` if the family or the weight is invalid, `missing-file`
 *   or `network` if the file cannot be fetched, or `bad-file` if it is not a font.
 * @example
 * ```ts
 * await loadFont(assets, 'Title', 'fonts/title.woff2');
 * ```
 */
export async function loadFont(
  assets: Assets,
  family: string,
  source: AssetSource,
  options: LoadFontOptions = {},
): Promise<void> {
  checkOptions('loadFont', options, LOAD_FONT_OPTIONS, assets);
  const { weight = [100, 900], italic = false } = options;
  if (typeof family !== 'string' || family.trim() === '') throw badArgument("A font's family", 'a name', family);
  const weights = [weight].flat().map((each) => inRange("A font's weight", each, 1, 1000));
  const descriptors = { weight: weights.join(' '), style: italic ? 'italic' : 'normal' };
  await shareAsset(assets, `font ${JSON.stringify([family, descriptors])}`, source, async (job, url) => {
    const bytes = await job.read(url);
    try {
      job.onRelease(await textOf(job.ports.platform).addFont(family, bytes, descriptors));
    } catch (cause) {
      const problem = `${nameOf(url)} could not be read as a font (${messageOf(cause)}).`;
      throw new ProsceniumError('bad-file', `${problem} Save it as WOFF2, WOFF, TrueType or OpenType.`, { cause });
    }
  });
}
