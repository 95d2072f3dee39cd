import type { Rect } from '../../platform/accessibility-port.js';
import type { Size } from './rects.js';
import { shrinkToFit } from './layout-node.js';
import type { LayoutNode } from './layout-node.js';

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
 * Lays out a container's children. With `fills`, they grow into and align within the whole available area. Otherwise
 * they take only the space that they need.
 */
export type LayoutFunction = (
  layoutNodes: readonly LayoutNode[],
  available: Size,
  rules: FlowRules,
  fills: boolean,
) => FlowLayout;

const ALIGN_FRACTIONS = { start: 0, stretch: 0, between: 0, center: 0.5, end: 1 };
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const maxOf = (values: readonly number[]): number => values.reduce((best, value) => Math.max(best, value), 0);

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

export const layOutColumn: LayoutFunction = (layoutNodes, available, rules, fills) => {
  const stretches = (layoutNode: LayoutNode): boolean =>
    fills && rules.align === 'stretch' && layoutNode.placement.width === undefined;
  const sizes = layoutNodes.map((layoutNode) =>
    layoutNode.size(available.width, available.height, stretches(layoutNode)),
  );
  const heights = shrinkToFit(
    sizes.map(({ height }) => height),
    available.height - rules.gap * (layoutNodes.length - 1),
    (i) => layoutNodes[i].canShrink,
  );
  const spans = distribute(layoutNodes, heights, fills ? available.height : 0, rules);
  const rects = spans.map(([y, height], i) => {
    const { width } = sizes[i];
    return { x: (available.width - width) * ALIGN_FRACTIONS[rules.align], y, width, height };
  });
  return { rects, width: maxOf(sizes.map(({ width }) => width)), height: extentOf(spans) };
};

/** When the row is filled, nodes that grow start from zero width, so that equal `grow` values give equal widths. */
export const layOutRow: LayoutFunction = (layoutNodes, available, rules, fills) => {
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
  return (layoutNodes, available, { gap, align }, fills) => {
    const columns = fills
      ? columnsIn(available.width, gap)
      : Math.max(1, Math.min(columnsIn(available.width, gap), layoutNodes.length));
    const equalWidth = Math.max(0, (available.width - gap * (columns - 1)) / columns);
    const cellWidth = fills
      ? equalWidth
      : Math.min(
          equalWidth,
          maxOf([minCellWidth, ...layoutNodes.map((layoutNode) => layoutNode.size(equalWidth, Infinity).width)]),
        );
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
