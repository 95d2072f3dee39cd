import type { Assets } from '../../../resources/assets/assets.js';
import { shareAsset } from '../../../resources/assets/share-asset.js';
import type { AssetSource } from '../../../resources/assets/share-asset.js';
import { inRange } from '../../../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../../../core/errors.js';
import { checkOptions } from '../../../core/options.js';
import { textOf } from '../../../platform/browser/browser-text.js';
import { nameOf } from '../../../platform/http/fetch-file.js';

/** Options of {@link loadFont}. */
export interface LoadFontOptions {
  /** The font's weight, or the weight range of a variable font. Default: the font is used for all weights. */
  weight?: number | readonly [least: number, most: number];
  italic?: boolean;
}

const LOAD_FONT_OPTIONS = ['weight', 'italic'] as const;

/**
 * Loads a font file, for any text whose `font` names `family`. A font that the page's CSS declares needs no loading.
 *
 * @example await loadFont(assets, 'Title', 'fonts/title.woff2');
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
