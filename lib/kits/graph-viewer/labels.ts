import { inRange, integer, positive } from '../../core/checks.js';
import { checkFields } from '../../core/look-up.js';
import { linearColor } from '../../index.js';
import type { Color, ImmediateUi } from '../../index.js';
import type { GraphRenderer } from './graph-renderer.js';
import type { GraphNode } from './graph.js';
import type { Projection } from './projection.js';

/** Which of a graph's labels are shown, and how. */
export interface GraphLabelOptions {
  /** The most that show at once, up to 500. Default 40. */
  max?: number;
  /** A node has one once it is this many CSS pixels across. Default 9. */
  minPixels?: number;
  /** Defaults 13, and the opposite of the background. */
  size?: number;
  color?: Color;
}

interface Spot {
  readonly text: string;
  /** The middle of its top, and half of its width, in CSS pixels. */
  readonly x: number;
  readonly y: number;
  readonly reach: number;
}

const MAX_LENGTH = 32;
/** How many nodes are tried for each label, as most would lie over another. */
const RIVALS = 8;
/** About the width of a letter, for each pixel of its size. */
const LETTER = 0.56;

/** @internal */
export function checkLabels(
  options: GraphLabelOptions,
): Required<Omit<GraphLabelOptions, 'color'>> & GraphLabelOptions {
  checkFields("A graph's labels", options, ['max', 'minPixels', 'size', 'color']);
  const { max = 40, minPixels = 9, size = 13, color } = options;
  if (color !== undefined) linearColor(color);
  return {
    max: integer('The most labels', max, 0, 500),
    minPixels: inRange('minPixels', minPixels, 0),
    size: positive("A label's size", size),
    color,
  };
}

/** @internal Names the nodes that are being looked at, and then the largest on screen, with none over another. */
export class Labels {
  spots: Spot[] = [];
  readonly #options: ReturnType<typeof checkLabels>;

  constructor(options: GraphLabelOptions) {
    this.#options = checkLabels(options);
  }

  choose(
    nodes: readonly GraphNode[],
    drawing: GraphRenderer,
    lens: Projection,
    covers: (x: number, y: number) => boolean,
  ): void {
    const { places, sizes, hovered, selected, lit } = drawing;
    const { max, minPixels, size } = this.#options;
    const near: { seat: number; rank: number }[] = [];
    // Only the best few can win, so the list is cut back whenever it has doubled.
    const best = (): typeof near => {
      near.sort((a, b) => b.rank - a.rank).splice(RIVALS * max);
      return near;
    };
    let least = 0;
    for (let seat = 0; seat < nodes.length && max > 0; seat++) {
      if (!lens.project(places, 3 * seat) || !(Math.abs(lens.x - lens.centre[0]) < lens.centre[0])) continue;
      if (!(Math.abs(lens.y - lens.centre[1]) < lens.centre[1])) continue;
      const pixels = Math.max(sizes[2 * seat], sizes[2 * seat + 1]) * lens.scale;
      const interest = seat === hovered ? 3 : selected.size > 0 && selected.has(seat) ? 2 : lit?.has(seat) ? 1 : 0;
      const rank = interest * 1e6 + pixels;
      if (rank <= least || (interest === 0 && (lit || pixels < minPixels))) continue;
      if (near.push({ seat, rank }) === 2 * RIVALS * max) least = best().at(-1)!.rank;
    }
    const spots: Spot[] = (this.spots = []);
    for (const { seat } of best()) {
      const letters = Array.from(nodes[seat].label.slice(0, 2 * MAX_LENGTH + 2).replace(/\s+/g, ' '));
      const text = letters.length > MAX_LENGTH ? `${letters.slice(0, MAX_LENGTH - 1).join('')}…` : letters.join('');
      lens.project(places, 3 * seat);
      const spot = {
        text,
        x: lens.x,
        y: lens.y + (sizes[2 * seat + 1] * lens.scale) / 2 + 1,
        reach: (LETTER * size * text.length) / 2 + 3,
      };
      const isClear = spots.every(
        ({ x, y, reach }) => Math.abs(x - spot.x) > reach + spot.reach || Math.abs(y - spot.y) > 1.3 * size,
      );
      if (isClear && text !== '' && covers(lens.x, lens.y) && spots.push(spot) === max) break;
    }
  }

  /** `background` is linear. */
  draw(ui: ImmediateUi, background: readonly number[]): void {
    if (this.spots.length === 0) return;
    const { size, color = background[1] > 0.25 ? '#11141c' : '#f0f3fa' } = this.#options;
    const unit = ui.width / ui.screenRect.width || 1;
    const outline = { color: background.slice(0, 3) };
    for (const { text, x, y } of this.spots)
      ui.text(text, { x: x * unit, y: y * unit, size, color, outline, align: 'center' });
  }
}
