import type { Owner } from '../../engine/owner.js';
import { uiSystemOf } from './ui-system.js';

/** How much work the widgets have done, and how much the glyph atlas holds. */
export interface WidgetStats {
  /** Cumulative counts of how often a scene's or overlay's widgets were laid out, and painted into quads. */
  readonly layouts: number;
  readonly paints: number;
  /** The number of glyphs in the atlas, and its size on the GPU in bytes. */
  readonly glyphs: number;
  readonly atlasBytes: number;
}

/** Returns the UI statistics of the owner's engine. */
export function widgetStats(owner: Owner): WidgetStats {
  const { counts, atlas } = uiSystemOf(owner);
  return { ...counts, glyphs: atlas?.glyphs ?? 0, atlasBytes: atlas?.pixels.length ?? 0 };
}
