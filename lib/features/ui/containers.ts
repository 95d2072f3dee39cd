import { finite, inRange, integer, oneOf, positive } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { checkText } from '../graphics/text/text-style.js';
import { gridPlanner, planColumn, planRow } from './flow-layout.js';
import type { Alignment, FlowRules, Justification, Planner } from './flow-layout.js';
import { paintArtwork, toArtwork } from './picture.js';
import type { ImageSource } from './picture.js';
import { inset } from './rects.js';
import { Scroller } from './scroller.js';
import type { Look } from './theme.js';
import { BOARD, SEAT, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** What a `Row`, a `Column` and every other container takes. */
export interface ContainerOptions extends WidgetOptions {
  /** Between its widgets. Default: the theme's. */
  gap?: number;
  /** Around them. */
  padding?: number;
  /** Across the way that it runs. Default `'stretch'`, and in a row `'center'`. */
  align?: Alignment;
  /** Along the way that it runs, where there is room to spare and nothing grows. Default `'start'`. */
  justify?: Justification;
}

/** @internal What tells one kind of container from another. */
interface Kind {
  readonly plan: Planner;
  readonly align?: Alignment;
  readonly scrolls?: boolean;
  readonly padding?: (look: Look) => number;
}

/** The room that a list keeps at its right for its bar, where its padding is less. */
const BAR = 12;

/** A widget that lays out the widgets that it owns, in the order that they were made. */
export abstract class Container extends Widget {
  /** @internal */
  constructor(owner: Owner, options: ContainerOptions, kind: Kind) {
    const { gap, padding, align = kind.align ?? 'stretch', justify = 'start' } = options;
    for (const [name, length] of Object.entries({ gap, padding })) inRange(`A container's ${name}`, length ?? 0, 0);
    oneOf("A container's align", align, ['start', 'center', 'end', 'stretch']);
    oneOf("A container's justify", justify, ['start', 'center', 'end', 'between']);
    super(owner, options);
    const board = this[BOARD];
    const seat = this[SEAT];
    const edge = (): number => padding ?? kind.padding?.(board.look) ?? 0;
    const rules = (): FlowRules => ({ gap: gap ?? board.look.gap, align, justify });
    if (kind.scrolls) seat.scroller = new Scroller(board);
    seat.conduct = {
      measure(width, height) {
        const plan = kind.plan(seat.flow, inset({ x: 0, y: 0, width, height }, edge()), rules(), false);
        const bar = seat.scroller && plan.height + 2 * edge() > height + 0.01 ? Math.max(0, BAR - edge()) : 0;
        return { width: plan.width + 2 * edge() + bar, height: plan.height + 2 * edge() };
      },
      arrange(rect) {
        const { flow, scroller } = seat;
        const room = inset(rect, edge());
        let plan = kind.plan(flow, room, rules(), true);
        if (scroller && plan.height > room.height + 0.01 && edge() < BAR)
          plan = kind.plan(flow, { ...room, width: Math.max(0, room.width - BAR + edge()) }, rules(), true);
        const top = room.y - (scroller?.fit(inset(rect, 0, Math.min(edge(), 1)), plan.height - room.height) ?? 0);
        plan.places.forEach((place, i) => flow[i].put({ ...place, x: room.x + place.x, y: top + place.y }));
      },
    };
  }

  /** Destroys the widgets in it. */
  clear(): this {
    for (const { object } of this[LIFETIME].subtree())
      if (object instanceof Widget && object !== this) object.destroy();
    return this;
  }
}

/**
 * Widgets from top to bottom.
 *
 * @example const column = new Column(this, { anchor: 'left', gap: 4 });
 */
export class Column extends Container {
  constructor(owner: Owner, options: ContainerOptions = {}) {
    super(owner, options, { plan: planColumn });
  }
}

/** Widgets from left to right. If they do not fit, the widest give way, and those with a `width` do so last. */
export class Row extends Container {
  constructor(owner: Owner, options: ContainerOptions = {}) {
    super(owner, options, { plan: planRow, align: 'center' });
  }
}

/** What `new Grid` takes. */
export interface GridOptions extends Omit<ContainerOptions, 'justify'> {
  /** Default 2; or with a `cellWidth`, no limit. */
  columns?: number;
  /** The least width of a cell. There are then only as many columns as fit. */
  cellWidth?: number;
}

/** Widgets in rows of equal cells. */
export class Grid extends Container {
  constructor(owner: Owner, { columns, cellWidth, ...options }: GridOptions = {}) {
    const most =
      columns === undefined ? (cellWidth === undefined ? 2 : Infinity) : integer("A grid's columns", columns, 1);
    const least = cellWidth === undefined ? 0 : positive("A grid's cellWidth", cellWidth);
    const columnsIn = (width: number, gap: number): number =>
      least ? Math.max(1, Math.min(most, Math.floor((width + gap) / (least + gap) + 1e-9))) : most;
    super(owner, options, { plan: gridPlanner(columnsIn, least) });
  }
}

/** What `new Panel` takes. */
export interface PanelOptions extends ContainerOptions {
  /** A colour, or an image, which is best sliced. Default: the theme's panel, with a border and a shadow. */
  background?: Color | ImageSource;
  /** False lets presses through to the game, as for a dialogue box that a click advances. Default true. */
  solid?: boolean;
}

/**
 * A column on a plate, which keeps presses from what is beneath. It scrolls if the screen is too small for it.
 *
 * @example const panel = new Panel(this, { width: 360 });
 */
export class Panel extends Container {
  constructor(owner: Owner, { background, solid = true, ...options }: PanelOptions = {}) {
    const artwork = typeof background === 'object' && 'texture' in background ? toArtwork(background) : undefined;
    const color =
      artwork || background === undefined ? undefined : toLinear("A panel's background", background as Color);
    super(owner, options, { plan: planColumn, scrolls: true, padding: (look) => look.padding });
    const board = this[BOARD];
    const seat = this[SEAT];
    seat.conduct = {
      ...seat.conduct,
      blocks: solid,
      paint(painter, rect) {
        const { panel, border } = board.look;
        const radius = board.look.radius * 1.5;
        if (artwork) return paintArtwork(painter, artwork, rect);
        if (!color) painter.box({ ...rect, y: rect.y + 6 }, [0, 0, 0, 0.4], { radius, blur: 28 });
        painter.box(rect, color ?? panel, { radius });
        if (!color) painter.box(rect, border, { radius, border: 1 });
      },
    };
  }
}

/** What `new ScrollList` takes. */
export interface ScrollListOptions extends ContainerOptions {
  /** Its name to a screen reader. */
  label?: string;
  /** It stays at its end as more is added, as a log does, until the player scrolls away. */
  followEnd?: boolean;
}

/**
 * A column that scrolls: by the wheel, a drag, its bar, or as the focus moves. Only what shows is drawn.
 *
 * @example const list = new ScrollList(panel, { height: 240 });
 */
export class ScrollList extends Container {
  constructor(owner: Owner, { label, followEnd = false, ...options }: ScrollListOptions = {}) {
    const name = label === undefined ? label : checkText(label);
    // The padding is room for a focus ring.
    super(owner, options, { plan: planColumn, scrolls: true, padding: () => 4 });
    this[SEAT].scroller!.followsEnd = followEnd;
    if (name) this[SEAT].conduct = { ...this[SEAT].conduct, describe: () => ({ role: 'region', name }) };
  }

  /** How far down it is, in interface units. It is kept from 0 to `maxScroll`. */
  get scroll(): number {
    return this.#scroller.offset;
  }

  set scroll(offset: number) {
    this.#scroller.scrollTo(offset === Infinity ? offset : finite("A list's scroll", offset));
  }

  get maxScroll(): number {
    return this.#scroller.limit;
  }

  get #scroller(): Scroller {
    this[BOARD].layOut();
    return this[SEAT].scroller!;
  }
}
