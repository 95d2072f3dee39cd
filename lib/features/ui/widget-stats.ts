import type { Owner } from '../../engine/owner.js';
import { uiSystemOf } from './ui-system.js';

/** How much work the widgets have done, and how much the glyph atlas holds. */
export interface WidgetStats {
  /** How often a scene's or an overlay's widgets have been laid out, and painted into quads. These only rise. */
  readonly layouts: number;
  readonly paints: number;
  /** What the glyph atlas holds now, and the bytes that it takes on the GPU. */
  readonly glyphs: number;
  readonly atlasBytes: number;
}

/** What an engine's widgets have cost. */
export function widgetStats(owner: Owner): WidgetStats {
  const { counts, atlas } = uiSystemOf(owner);
  return { ...counts, glyphs: atlas?.glyphs ?? 0, atlasBytes: atlas?.pixels.length ?? 0 };
}
