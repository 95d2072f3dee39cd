import type { Rect } from '../../platform/accessibility-port.js';
import type { Size } from './rects.js';
import { squeeze } from './layout-node.js';
import type { LayoutNode } from './layout-node.js';

/** Where a container puts its children across its direction. */
export type Alignment = 'start' | 'center' | 'end' | 'stretch';
/** Where a container puts its children along its direction. */
export type Justification = 'start' | 'center' | 'end' | 'between';

export interface FlowRules {
  readonly gap: number;
  readonly align: Alignment;
  readonly justify: Justification;
}

/** Where each seat goes, from the top left of its room, and the size of them all. */
export interface Plan extends Size {
  readonly places: readonly Rect[];
}

/** With `fills` the room is all theirs, to grow into and be aligned in. Without it they take no more than they need. */
export type Planner = (seats: readonly LayoutNode[], room: Size, rules: FlowRules, fills: boolean) => Plan;

const SHARES = { start: 0, stretch: 0, between: 0, center: 0.5, end: 1 };
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const most = (values: readonly number[]): number => values.reduce((best, value) => Math.max(best, value), 0);

/** Shares what is left of `room` among those that grow, or else around them. Returns each one's start and length. */
function spread(seats: readonly LayoutNode[], wanted: number[], room: number, { gap, justify }: FlowRules): number[][] {
  const weights = seats.map(({ placement }) => placement.grow ?? 0);
  const surplus = Math.max(0, room - sum(wanted) - gap * (seats.length - 1));
  const weight = sum(weights);
  const spare = weight > 0 ? 0 : surplus;
  const step = gap + (justify === 'between' && seats.length > 1 ? spare / (seats.length - 1) : 0);
  let at = spare * SHARES[justify];
  return wanted.map((size, i) => {
    const length = size + (weight > 0 ? (surplus * weights[i]) / weight : 0);
    return [(at += length + step) - length - step, length];
  });
}

const extentOf = (spans: number[][]): number => sum(spans.at(-1) ?? []);

export const planColumn: Planner = (seats, room, rules, fills) => {
  const stretches = (seat: LayoutNode): boolean =>
    fills && rules.align === 'stretch' && seat.placement.width === undefined;
  const sizes = seats.map((seat) => seat.size(room.width, room.height, stretches(seat)));
  const heights = squeeze(
    sizes.map(({ height }) => height),
    room.height - rules.gap * (seats.length - 1),
    (i) => seats[i].yields,
  );
  const spans = spread(seats, heights, fills ? room.height : 0, rules);
  const places = spans.map(([y, height], i) => {
    const { width } = sizes[i];
    return { x: (room.width - width) * SHARES[rules.align], y, width, height };
  });
  return { places, width: most(sizes.map(({ width }) => width)), height: extentOf(spans) };
};

/** Those that grow start from nothing when the row is filled, so that equal shares are equal widths. */
export const planRow: Planner = (seats, room, rules, fills) => {
  const between = Math.max(0, room.width - rules.gap * (seats.length - 1));
  const wanted = seats.map((seat) => (fills && seat.placement.grow ? 0 : seat.size(between, room.height).width));
  const widths = squeeze(
    squeeze(wanted, between, (i) => seats[i].placement.width === undefined),
    between,
    () => true,
  );
  const spans = spread(seats, widths, fills ? room.width : 0, rules);
  const heights = seats.map((seat, i) => seat.size(spans[i][1], room.height, true).height);
  const full = Math.max(most(heights), fills ? room.height : 0);
  const places = spans.map(([x, width], i) => {
    const height = rules.align === 'stretch' && seats[i].placement.height === undefined ? full : heights[i];
    return { x, y: (full - height) * SHARES[rules.align], width, height };
  });
  return { places, width: extentOf(spans), height: most(heights) };
};

/** Cells are of one width, and each row is as high as its highest. `columnsIn` says how many fit in a width. */
export function gridPlanner(columnsIn: (width: number, gap: number) => number, leastWidth: number): Planner {
  return (seats, room, { gap, align }, fills) => {
    const columns = fills
      ? columnsIn(room.width, gap)
      : Math.max(1, Math.min(columnsIn(room.width, gap), seats.length));
    const share = Math.max(0, (room.width - gap * (columns - 1)) / columns);
    const cell = fills
      ? share
      : Math.min(share, most([leastWidth, ...seats.map((seat) => seat.size(share, Infinity).width)]));
    const places: Rect[] = [];
    let y = 0;
    for (let first = 0; first < seats.length; first += columns) {
      const row = seats.slice(first, first + columns);
      const sizes = row.map((seat) =>
        seat.size(cell, Infinity, align === 'stretch' && seat.placement.width === undefined),
      );
      const full = most(sizes.map(({ height }) => height));
      sizes.forEach(({ width, height: own }, i) => {
        const height = align === 'stretch' && row[i].placement.height === undefined ? full : own;
        places.push({
          x: i * (cell + gap) + (cell - width) * SHARES[align],
          y: y + (full - height) * SHARES[align],
          width,
          height,
        });
      });
      y += full + gap;
    }
    return { places, width: columns * (cell + gap) - gap, height: Math.max(0, y - gap) };
  };
}
