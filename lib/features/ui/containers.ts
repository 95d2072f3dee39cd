import { finite, inRange, integer, oneOf, positive } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { createGridLayout, layOutColumn, layOutRow } from './flow-layout.js';
import type { Alignment, FlowRules, Justification, LayoutFunction } from './flow-layout.js';
import { IMAGE_SOURCE_OPTIONS, paintImage, resolveImage } from './picture.js';
import type { ImageSource } from './picture.js';
import { inset } from './rects.js';
import { Scroller } from './scroller.js';
import type { ResolvedTheme } from './theme.js';
import { LAYOUT_NODE, UI_ROOT, Widget, WIDGET_OPTIONS } from './widget.js';
import type { WidgetOptions } from './widget.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../core/options.js';

/** Options of {@link Row}, {@link Column} and every other container. */
export interface ContainerOptions extends WidgetOptions {
  /** The space between children. Default: the theme's `gap`. */
  gap?: number;
  /** The space around the children. */
  padding?: number;
  /** Alignment on the cross axis. Default `'stretch'`, or `'center'` in a row. */
  align?: Alignment;
  /** Alignment on the main axis, when there is spare space and no child grows. Default `'start'`. */
  justify?: Justification;
}

export const CONTAINER_OPTIONS = [...WIDGET_OPTIONS, 'gap', 'padding', 'align', 'justify'] as const;

/** @internal The settings that distinguish one container class from another. */
interface ContainerConfig {
  readonly layout: LayoutFunction;
  readonly align?: Alignment;
  readonly scrolls?: boolean;
  readonly padding?: (theme: ResolvedTheme) => number;
}

/** The width reserved for a scrollbar at the right of a list, if the padding is smaller. */
const SCROLLBAR_WIDTH = 12;

/** A widget that lays out the widgets it owns, in creation order. */
export abstract class Container extends Widget {
  /** @internal */
  constructor(owner: Owner, options: ContainerOptions, config: ContainerConfig) {
    const { gap, padding, align = config.align ?? 'stretch', justify = 'start' } = options;
    for (const [name, length] of Object.entries({ gap, padding })) inRange(`A container's ${name}`, length ?? 0, 0);
    oneOf("A container's align", align, ['start', 'center', 'end', 'stretch']);
    oneOf("A container's justify", justify, ['start', 'center', 'end', 'between']);
    super(owner, options);
    const uiRoot = this[UI_ROOT];
    const layoutNode = this[LAYOUT_NODE];
    const resolvePadding = (): number => padding ?? config.padding?.(uiRoot.theme) ?? 0;
    const rules = (): FlowRules => ({ gap: gap ?? uiRoot.theme.gap, align, justify });
    if (config.scrolls) layoutNode.scroller = new Scroller(uiRoot);
    layoutNode.behavior = {
      measure(width, height) {
        const layout = config.layout(
          layoutNode.flowChildren,
          inset({ x: 0, y: 0, width, height }, resolvePadding()),
          rules(),
          false,
        );
        const scrollbarWidth =
          layoutNode.scroller && layout.height + 2 * resolvePadding() > height + 0.01
            ? Math.max(0, SCROLLBAR_WIDTH - resolvePadding())
            : 0;
        return {
          width: layout.width + 2 * resolvePadding() + scrollbarWidth,
          height: layout.height + 2 * resolvePadding(),
        };
      },
      arrange(rect) {
        const { flowChildren, scroller } = layoutNode;
        const available = inset(rect, resolvePadding());
        let layout = config.layout(flowChildren, available, rules(), true);
        if (scroller && layout.height > available.height + 0.01 && resolvePadding() < SCROLLBAR_WIDTH)
          layout = config.layout(
            flowChildren,
            { ...available, width: Math.max(0, available.width - SCROLLBAR_WIDTH + resolvePadding()) },
            rules(),
            true,
          );
        const top =
          available.y -
          (scroller?.fit(inset(rect, 0, Math.min(resolvePadding(), 1)), layout.height - available.height) ?? 0);
        layout.rects.forEach((childRect, i) =>
          flowChildren[i].setRect({ ...childRect, x: available.x + childRect.x, y: top + childRect.y }),
        );
      },
    };
  }

  /** Destroys every widget in the container. */
  clear(): this {
    for (const { object } of this[LIFETIME].subtree())
      if (object instanceof Widget && object !== this) object.destroy();
    return this;
  }
}

/**
 * A container that lays out widgets from top to bottom.
 *
 * @example const column = new Column(this, { anchor: 'left', gap: 4 });
 */
export class Column extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = CONTAINER_OPTIONS;

  constructor(owner: Owner, options: ContainerOptions = {}) {
    checkConstructorOptions(new.target, options, CONTAINER_OPTIONS, owner);
    super(owner, options, { layout: layOutColumn });
  }
}

/**
 * A container that lays out widgets from left to right. If they do not fit, the widest shrink first, and those with an
 * explicit `width` shrink last.
 */
export class Row extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = CONTAINER_OPTIONS;

  constructor(owner: Owner, options: ContainerOptions = {}) {
    checkConstructorOptions(new.target, options, CONTAINER_OPTIONS, owner);
    super(owner, options, { layout: layOutRow, align: 'center' });
  }
}

/** Options of {@link Grid}. */
export interface GridOptions extends Omit<ContainerOptions, 'justify'> {
  /** The maximum number of columns. Default 2, or unlimited if `cellWidth` is set. */
  columns?: number;
  /** The minimum width of a cell. The grid then has only as many columns as fit. */
  cellWidth?: number;
}

const GRID_OPTIONS = [...WIDGET_OPTIONS, 'columns', 'cellWidth', 'gap', 'padding', 'align'] as const;

/** A container that lays out widgets in rows of equal-width cells. */
export class Grid extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = GRID_OPTIONS;

  constructor(owner: Owner, options: GridOptions = {}) {
    checkConstructorOptions(new.target, options, GRID_OPTIONS, owner);
    const { columns, cellWidth, ...rest } = options;
    let maxColumns = cellWidth === undefined ? 2 : Infinity;
    if (columns !== undefined) maxColumns = integer("A grid's columns", columns, 1);
    const minCellWidth = cellWidth === undefined ? 0 : positive("A grid's cellWidth", cellWidth);
    const columnsIn = (width: number, gap: number): number =>
      minCellWidth
        ? Math.max(1, Math.min(maxColumns, Math.floor((width + gap) / (minCellWidth + gap) + 1e-9)))
        : maxColumns;
    super(owner, rest, { layout: createGridLayout(columnsIn, minCellWidth) });
  }
}

/** Options of {@link Panel}. */
export interface PanelOptions extends ContainerOptions {
  /** A color or an image, ideally nine-sliced. Default: the theme's panel color, with a border and a shadow. */
  background?: Color | ImageSource;
  /** False lets presses through to the game, as for a dialogue box that a click advances. Default true. */
  solid?: boolean;
}

export const PANEL_OPTIONS = [...CONTAINER_OPTIONS, 'background', 'solid'] as const;

/**
 * A column with a background, which blocks presses from reaching what is beneath. It scrolls if it does not fit.
 *
 * @example const panel = new Panel(this, { width: 360 });
 */
export class Panel extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = PANEL_OPTIONS;

  constructor(owner: Owner, options: PanelOptions = {}) {
    checkConstructorOptions(new.target, options, PANEL_OPTIONS, owner);
    const { background, solid = true, ...rest } = options;
    const resolvedImage =
      typeof background === 'object' && 'texture' in background ? resolveImage(background) : undefined;
    if (resolvedImage) checkOptions("A panel's background", background as ImageSource, IMAGE_SOURCE_OPTIONS, owner);
    const color =
      resolvedImage || background === undefined ? undefined : toLinear("A panel's background", background as Color);
    super(owner, rest, { layout: layOutColumn, scrolls: true, padding: (theme) => theme.padding });
    const uiRoot = this[UI_ROOT];
    const layoutNode = this[LAYOUT_NODE];
    layoutNode.behavior = {
      ...layoutNode.behavior,
      blocksPointer: solid,
      paint(painter, rect) {
        const { panel, border } = uiRoot.theme;
        const radius = uiRoot.theme.radius * 1.5;
        if (resolvedImage) return paintImage(painter, resolvedImage, rect);
        if (!color) painter.box({ ...rect, y: rect.y + 6 }, [0, 0, 0, 0.4], { radius, blur: 28 });
        painter.box(rect, color ?? panel, { radius });
        if (!color) painter.box(rect, border, { radius, border: 1 });
      },
    };
  }
}

/** Options of {@link ScrollList}. */
export interface ScrollListOptions extends ContainerOptions {
  /** The accessible name, for screen readers. */
  label?: string;
  /** Keeps the list scrolled to the end as content is added, like a log, until the player scrolls away. */
  followEnd?: boolean;
}

const SCROLL_LIST_OPTIONS = [...CONTAINER_OPTIONS, 'label', 'followEnd'] as const;

/**
 * A column that scrolls by wheel, drag or scrollbar, and to follow the focus. Only the visible part is drawn.
 *
 * @example const list = new ScrollList(panel, { height: 240 });
 */
export class ScrollList extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = SCROLL_LIST_OPTIONS;

  constructor(owner: Owner, options: ScrollListOptions = {}) {
    checkConstructorOptions(new.target, options, SCROLL_LIST_OPTIONS, owner);
    const { label, followEnd = false, ...rest } = options;
    const name = label === undefined ? label : checkText(label);
    // The padding leaves space for a focus ring.
    super(owner, rest, { layout: layOutColumn, scrolls: true, padding: () => 4 });
    this[LAYOUT_NODE].scroller!.followsEnd = followEnd;
    if (name)
      this[LAYOUT_NODE].behavior = { ...this[LAYOUT_NODE].behavior, describe: () => ({ role: 'region', name }) };
  }

  /** The scroll offset in interface units, clamped between 0 and `maxScroll`. */
  get scroll(): number {
    return this.#scroller.offset;
  }

  set scroll(offset: number) {
    this.#scroller.scrollTo(offset === Infinity ? offset : finite("A list's scroll", offset));
  }

  get maxScroll(): number {
    return this.#scroller.maxOffset;
  }

  get #scroller(): Scroller {
    this[UI_ROOT].layOut();
    return this[LAYOUT_NODE].scroller!;
  }
}
