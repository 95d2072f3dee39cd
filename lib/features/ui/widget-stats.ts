import type { Owner } from '../../engine/owner.js';
import { uiSystemOf } from './ui-system.js';

/** Counts of the layout and painting work that widgets have caused, and the size of the glyph atlas. */
export interface WidgetStats {
  /** The total number of times that the layout of a scene or an overlay has been updated. */
  readonly layouts: number;
  /** The total number of times that a single widget has been measured. */
  readonly measures: number;
  /** The total number of times that a single widget has been given a position. */
  readonly placements: number;
  /** The total number of times that a scene or an overlay has had widgets to repaint. */
  readonly paints: number;
  /** The total number of times that a single widget has been painted. */
  readonly widgetPaints: number;
  /** The number of glyphs in the atlas. */
  readonly glyphs: number;
  /** The size of the glyph atlas on the GPU, in bytes. */
  readonly atlasBytes: number;
}

/** The cumulative totals of an engine's widgets. */
export type UiCounts = Record<Exclude<keyof WidgetStats, 'glyphs' | 'atlasBytes'>, number>;

/**
 * Returns UI statistics, for finding widgets that cause needless layouts or repaints.
 *
 * @param owner - The engine, or any object in it.
 * @returns The counts for the whole engine.
 */
export function widgetStats(owner: Owner): WidgetStats {
  const { counts, atlas } = uiSystemOf(owner);
  return { ...counts, glyphs: atlas?.glyphs ?? 0, atlasBytes: atlas?.pixels.length ?? 0 };
}
