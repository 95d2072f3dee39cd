import type { Rect } from '../../platform/accessibility-port.js';
import type { Size } from './rects.js';
import type { LayoutNode } from './layout-node.js';
import { ANY_WIDTH, EXACT_WIDTH, UNUSED_WIDTH } from './size-cache.js';

/** How a container aligns its children on the cross axis. */
export type Alignment = 'start' | 'center' | 'end' | 'stretch';
/** How a container distributes its children on the main axis. */
export type Justification = 'start' | 'center' | 'end' | 'between';

export interface FlowRules {
  readonly gap: number;
  readonly align: Alignment;
  readonly justify: Justification;
}

/** The rectangle of each node, relative to the top left of the available area, and their overall size. */
export interface FlowLayout extends Size {
  readonly rects: readonly Rect[];
}

/**
 * What a layout is for. With `'fill'`, the children grow into and align within the whole available area. Otherwise they
 * take only the space that they need, and only the result's `'size'` or `'height'` is valid.
 */
export type LayoutGoal = 'fill' | 'size' | 'height';

/** Lays out a container's children. */
export type LayoutFunction = (
  layoutNodes: readonly LayoutNode[],
  available: Size,
  rules: FlowRules,
  goal: LayoutGoal,
) => FlowLayout;

const ALIGN_FRACTIONS = { start: 0, stretch: 0, between: 0, center: 0.5, end: 1 };
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const maxOf = (values: readonly number[]): number => values.reduce((best, value) => Math.max(best, value), 0);

/** Returns sizes that total at most `available`, if possible, by capping the shrinkable sizes at a common limit. */
export function shrinkToFit(
  sizes: readonly number[],
  available: number,
  mayShrink: (index: number) => boolean,
): number[] {
  const shrinkable = sizes.filter((_, i) => mayShrink(i)).sort((a, b) => a - b);
  let remaining = available - sizes.reduce((sum, size, i) => sum + (mayShrink(i) ? 0 : size), 0);
  let next = 0;
  while (next < shrinkable.length && shrinkable[next] * (shrinkable.length - next) <= remaining)
    remaining -= shrinkable[next++];
  const limit = next < shrinkable.length ? Math.max(0, remaining / (shrinkable.length - next)) : Infinity;
  return sizes.map((size, i) => (mayShrink(i) ? Math.min(size, limit) : size));
}

/** Returns the largest width of some nodes. Any other node can then grow to that width without causing a new layout. */
function maxWidthOf(layoutNodes: readonly LayoutNode[], width: number, height: number): number {
  const widths = layoutNodes.map((layoutNode) => layoutNode.size(width, height, false, ANY_WIDTH).width);
  const maxWidth = maxOf(widths);
  const widest = widths.indexOf(maxWidth);
  layoutNodes.forEach((layoutNode, i) => layoutNode.size(width, height, false, i === widest ? EXACT_WIDTH : maxWidth));
  return maxWidth;
}

/** Distributes spare space among the nodes that grow, or else around the nodes. Returns each start and length. */
function distribute(
  layoutNodes: readonly LayoutNode[],
  preferred: number[],
  available: number,
  { gap, justify }: FlowRules,
): number[][] {
  const weights = layoutNodes.map(({ placement }) => placement.grow ?? 0);
  const surplus = Math.max(0, available - sum(preferred) - gap * (layoutNodes.length - 1));
  const weight = sum(weights);
  const spare = weight > 0 ? 0 : surplus;
  const step = gap + (justify === 'between' && layoutNodes.length > 1 ? spare / (layoutNodes.length - 1) : 0);
  let cursor = spare * ALIGN_FRACTIONS[justify];
  return preferred.map((size, i) => {
    const length = size + (weight > 0 ? (surplus * weights[i]) / weight : 0);
    cursor += length + step;
    return [cursor - length - step, length];
  });
}

const extentOf = (spans: number[][]): number => sum(spans.at(-1) ?? []);

export const layOutColumn: LayoutFunction = (layoutNodes, available, rules, goal) => {
  const fills = goal === 'fill';
  const maxWidth = goal === 'size' ? maxWidthOf(layoutNodes, available.width, available.height) : NaN;
  const stretches = (layoutNode: LayoutNode): boolean =>
    fills && rules.align === 'stretch' && layoutNode.placement.width === undefined;
  const sizes = layoutNodes.map((layoutNode) =>
    layoutNode.size(available.width, available.height, stretches(layoutNode), fills ? EXACT_WIDTH : UNUSED_WIDTH),
  );
  const heights = shrinkToFit(
    sizes.map(({ height }) => height),
    available.height - rules.gap * (layoutNodes.length - 1),
    (i) => layoutNodes[i].canShrink,
  );
  const spans = distribute(layoutNodes, heights, fills ? available.height : 0, rules);
  if (!fills) return { rects: [], width: maxWidth, height: extentOf(spans) };
  const rects = spans.map(([y, height], i) => {
    const { width } = sizes[i];
    return { x: (available.width - width) * ALIGN_FRACTIONS[rules.align], y, width, height };
  });
  return { rects, width: available.width, height: extentOf(spans) };
};

/** When the row is filled, nodes that grow start from zero width, so that equal `grow` values give equal widths. */
export const layOutRow: LayoutFunction = (layoutNodes, available, rules, goal) => {
  const fills = goal === 'fill';
  const widthWithoutGaps = Math.max(0, available.width - rules.gap * (layoutNodes.length - 1));
  const preferred = layoutNodes.map((layoutNode) =>
    fills && layoutNode.placement.grow ? 0 : layoutNode.size(widthWithoutGaps, available.height).width,
  );
  const widths = shrinkToFit(
    shrinkToFit(preferred, widthWithoutGaps, (i) => layoutNodes[i].placement.width === undefined),
    widthWithoutGaps,
    () => true,
  );
  const spans = distribute(layoutNodes, widths, fills ? available.width : 0, rules);
  const heights = layoutNodes.map((layoutNode, i) => layoutNode.size(spans[i][1], available.height, true).height);
  const rowHeight = Math.max(maxOf(heights), fills ? available.height : 0);
  const rects = spans.map(([x, width], i) => {
    const height = rules.align === 'stretch' && layoutNodes[i].placement.height === undefined ? rowHeight : heights[i];
    return { x, y: (rowHeight - height) * ALIGN_FRACTIONS[rules.align], width, height };
  });
  return { rects, width: extentOf(spans), height: maxOf(heights) };
};

/** Returns a layout of equal-width cells, each row as tall as its tallest. `columnsIn` says how many columns fit. */
export function createGridLayout(
  columnsIn: (width: number, gap: number) => number,
  minCellWidth: number,
): LayoutFunction {
  return (layoutNodes, available, { gap, align }, goal) => {
    const fills = goal === 'fill';
    const columns = fills
      ? columnsIn(available.width, gap)
      : Math.max(1, Math.min(columnsIn(available.width, gap), layoutNodes.length));
    const equalWidth = Math.max(0, (available.width - gap * (columns - 1)) / columns);
    const cellWidth = fills
      ? equalWidth
      : Math.min(equalWidth, Math.max(minCellWidth, maxWidthOf(layoutNodes, equalWidth, Infinity)));
    const rects: Rect[] = [];
    let y = 0;
    for (let first = 0; first < layoutNodes.length; first += columns) {
      const row = layoutNodes.slice(first, first + columns);
      const sizes = row.map((layoutNode) =>
        layoutNode.size(cellWidth, Infinity, align === 'stretch' && layoutNode.placement.width === undefined),
      );
      const rowHeight = maxOf(sizes.map(({ height }) => height));
      sizes.forEach(({ width, height: ownHeight }, i) => {
        const height = align === 'stretch' && row[i].placement.height === undefined ? rowHeight : ownHeight;
        rects.push({
          x: i * (cellWidth + gap) + (cellWidth - width) * ALIGN_FRACTIONS[align],
          y: y + (rowHeight - height) * ALIGN_FRACTIONS[align],
          width,
          height,
        });
      });
      y += rowHeight + gap;
    }
    return { rects, width: columns * (cellWidth + gap) - gap, height: Math.max(0, y - gap) };
  };
}
