import { inRange, integer, positive } from '../../core/checks.js';
import { checkFields } from '../../core/look-up.js';
import { linearColor } from '../../index.js';
import type { Color, ImmediateUi } from '../../index.js';
import type { GraphRenderer } from './graph-renderer.js';
import type { GraphNode } from './graph.js';
import type { Projection } from './projection.js';

/** Which node labels a view shows, and how they look. Labels never overlap, and are shortened to 32 characters. */
export interface GraphLabelOptions {
  /** The maximum number of labels that are shown at once, from 0 to 500. @defaultValue 40 */
  max?: number;
  /**
   * The size on screen from which a node gets a label, in CSS pixels. Hovered, selected and highlighted nodes get a
   * label at any size.
   *
   * @defaultValue 9
   */
  minPixels?: number;
  /** The font size. Greater than 0. @defaultValue 13 */
  size?: number;
  /** The text color. If omitted, it is dark on a light background, and light on a dark background. */
  color?: Color;
}

interface PlacedLabel {
  readonly text: string;
  /** The top center of the label, and half of its width, in CSS pixels. */
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
}

const MAX_LENGTH = 32;
/** How many candidate nodes are tried per label, because most would overlap another label. */
const CANDIDATES_PER_LABEL = 8;
/** The approximate width of a letter, as a fraction of the font size. */
const LETTER_WIDTH = 0.56;

/** @internal */
export function checkLabels(
  options: GraphLabelOptions,
): Required<Omit<GraphLabelOptions, 'color'>> & GraphLabelOptions {
  checkFields("A graph's labels", options, ['max', 'minPixels', 'size', 'color']);
  const { max = 40, minPixels = 9, size = 13, color } = options;
  if (color !== undefined) linearColor(color);
  return {
    max: integer('The maximum number of labels', max, 0, 500),
    minPixels: inRange('minPixels', minPixels, 0),
    size: positive("A label's size", size),
    color,
  };
}

/** @internal Labels the hovered, selected and highlighted nodes, and then the largest on screen, without overlaps. */
export class Labels {
  placed: PlacedLabel[] = [];
  readonly #options: ReturnType<typeof checkLabels>;

  constructor(options: GraphLabelOptions) {
    this.#options = checkLabels(options);
  }

  choose(
    nodes: readonly GraphNode[],
    renderer: GraphRenderer,
    projection: Projection,
    covers: (x: number, y: number) => boolean,
  ): void {
    const { centers, sizes, hovered, selected, undimmed } = renderer;
    const { max, minPixels, size } = this.#options;
    const candidates: { slot: number; rank: number }[] = [];
    // Only the best few candidates can get a label, so the list is trimmed whenever it has doubled.
    const best = (): typeof candidates => {
      candidates.sort((a, b) => b.rank - a.rank).splice(CANDIDATES_PER_LABEL * max);
      return candidates;
    };
    let minRank = 0;
    for (let slot = 0; slot < nodes.length && max > 0; slot++) {
      if (
        !projection.project(centers, 3 * slot) ||
        !(Math.abs(projection.x - projection.center[0]) < projection.center[0])
      )
        continue;
      if (!(Math.abs(projection.y - projection.center[1]) < projection.center[1])) continue;
      const pixels = Math.max(sizes[2 * slot], sizes[2 * slot + 1]) * projection.scale;
      let priority = 0;
      if (slot === hovered) priority = 3;
      else if (selected.size > 0 && selected.has(slot)) priority = 2;
      else if (undimmed?.has(slot)) priority = 1;
      const rank = priority * 1e6 + pixels;
      if (rank <= minRank || (priority === 0 && (undimmed || pixels < minPixels))) continue;
      candidates.push({ slot, rank });
      if (candidates.length === 2 * CANDIDATES_PER_LABEL * max) minRank = best().at(-1)!.rank;
    }
    const placed: PlacedLabel[] = [];
    this.placed = placed;
    for (const { slot } of best()) {
      const letters = Array.from(nodes[slot].label.slice(0, 2 * MAX_LENGTH + 2).replace(/\s+/g, ' '));
      const text = letters.length > MAX_LENGTH ? `${letters.slice(0, MAX_LENGTH - 1).join('')}…` : letters.join('');
      projection.project(centers, 3 * slot);
      const label = {
        text,
        x: projection.x,
        y: projection.y + (sizes[2 * slot + 1] * projection.scale) / 2 + 1,
        halfWidth: (LETTER_WIDTH * size * text.length) / 2 + 3,
      };
      const isClear = placed.every(
        ({ x, y, halfWidth }) =>
          Math.abs(x - label.x) > halfWidth + label.halfWidth || Math.abs(y - label.y) > 1.3 * size,
      );
      if (!isClear || text === '' || !covers(projection.x, projection.y)) continue;
      placed.push(label);
      if (placed.length === max) break;
    }
  }

  /** Draws the labels. `background` is a linear color. */
  draw(ui: ImmediateUi, background: readonly number[]): void {
    if (this.placed.length === 0) return;
    const { size, color = background[1] > 0.25 ? '#11141c' : '#f0f3fa' } = this.#options;
    const unit = ui.width / ui.screenRect.width || 1;
    const outline = { color: background.slice(0, 3) };
    for (const { text, x, y } of this.placed)
      ui.text(text, { x: x * unit, y: y * unit, size, color, outline, align: 'center' });
  }
}
