import { finite, inRange, integer, oneOf, positive } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { createGridLayout, layOutColumn, layOutRow } from './flow-layout.js';
import type { Alignment, FlowRules, Justification, LayoutFunction, FlowLayout, LayoutGoal } from './flow-layout.js';
import { IMAGE_SOURCE_OPTIONS, paintImage, resolveImage } from './picture.js';
import type { ImageSource } from './picture.js';
import { inset } from './rects.js';
import { Scroller } from './scroller.js';
import type { ResolvedTheme } from './theme.js';
import { LAYOUT_NODE, UI_ROOT, Widget, WIDGET_OPTIONS } from './widget.js';
import type { WidgetOptions } from './widget.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../core/options.js';

/** The spacing and the alignment of the children of a {@link Row}, a {@link Column} or any other container. */
export interface ContainerOptions extends WidgetOptions {
  /** The space between children, in interface units. If omitted, it is the theme's `gap`. */
  gap?: number;
  /**
   * The space around the children, in interface units. If omitted, it is the theme's `padding` in a panel or a menu, 4
   * in a scroll list, and otherwise 0.
   */
  padding?: number;
  /** The alignment of the children on the cross axis. If omitted, it is `'stretch'`, or `'center'` in a row or pin. */
  align?: Alignment;
  /** The alignment on the main axis, when there is spare space and no child grows. @defaultValue `'start'` */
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

/** The base class of widgets that lay out the widgets they own, in order of creation. */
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
    if (config.scrolls) layoutNode.scroller = new Scroller(layoutNode);
    const measureContent = (width: number, height: number, goal: LayoutGoal): FlowLayout =>
      config.layout(layoutNode.flowChildren, inset({ x: 0, y: 0, width, height }, resolvePadding()), rules(), goal);
    layoutNode.behavior = {
      measure(width, height) {
        const layout = measureContent(width, height, 'size');
        const scrollbarWidth =
          layoutNode.scroller && layout.height + 2 * resolvePadding() > height + 0.01
            ? Math.max(0, SCROLLBAR_WIDTH - resolvePadding())
            : 0;
        return {
          width: layout.width + 2 * resolvePadding() + scrollbarWidth,
          height: layout.height + 2 * resolvePadding(),
        };
      },
      measureHeight: (width, height) => measureContent(width, height, 'height').height + 2 * resolvePadding(),
      arrange({ width, height }) {
        const { flowChildren, scroller } = layoutNode;
        const available = inset({ x: 0, y: 0, width, height }, resolvePadding());
        let layout = config.layout(flowChildren, available, rules(), 'fill');
        if (scroller && layout.height > available.height + 0.01 && resolvePadding() < SCROLLBAR_WIDTH)
          layout = config.layout(
            flowChildren,
            { ...available, width: Math.max(0, available.width - SCROLLBAR_WIDTH + resolvePadding()) },
            rules(),
            'fill',
          );
        return { rects: layout.rects, padding: resolvePadding(), overflow: layout.height - available.height };
      },
    };
  }

  /**
   * Destroys every widget in the container.
   *
   * @returns This container, for chaining.
   */
  clear(): this {
    for (const { object } of this[LIFETIME].subtree())
      if (object instanceof Widget && object !== this) object.destroy();
    return this;
  }
}

/**
 * A container that lays out widgets from top to bottom.
 *
 * @example
 * ```ts
 * const column = new Column(this, { anchor: 'left', gap: 4 });
 * new Label(column, { text: 'Lives: 3' });
 * new Label(column, { text: 'Score: 0' });
 * ```
 */
export class Column extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = CONTAINER_OPTIONS;

  /**
   * Creates an empty column. To add a widget, pass the column as that widget's owner.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The layout of the children, and the placement of the container.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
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

  /**
   * Creates an empty row. To add a widget, pass the row as that widget's owner.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The layout of the children, and the placement of the container.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
  constructor(owner: Owner, options: ContainerOptions = {}) {
    checkConstructorOptions(new.target, options, CONTAINER_OPTIONS, owner);
    super(owner, options, { layout: layOutRow, align: 'center' });
  }
}

/** The columns and the spacing of a {@link Grid}. */
export interface GridOptions extends Omit<ContainerOptions, 'justify'> {
  /**
   * The number of columns, or with `cellWidth` the maximum number. An integer of 1 or more. If omitted, it is 2, or
   * unlimited if `cellWidth` is set.
   */
  columns?: number;
  /**
   * The minimum width of a cell, in interface units. The grid then has only as many columns as fit. If omitted, the
   * number of columns is fixed.
   */
  cellWidth?: number;
}

const GRID_OPTIONS = [...WIDGET_OPTIONS, 'columns', 'cellWidth', 'gap', 'padding', 'align'] as const;

/** A container that lays out widgets in rows of equal-width cells. */
export class Grid extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = GRID_OPTIONS;

  /**
   * Creates an empty grid. To add a widget, pass the grid as that widget's owner.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The layout of the children, and the placement of the container.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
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

/** The background of a {@link Panel}, and whether the panel blocks pointer presses. */
export interface PanelOptions extends ContainerOptions {
  /**
   * A color, or an image that is usually nine-sliced. If omitted, the panel has the theme's `panel` color, a border and
   * a shadow.
   */
  background?: Color | ImageSource;
  /**
   * Whether the panel blocks pointer presses. Use `false` for a dialogue box that a click advances.
   *
   * @defaultValue `true`
   */
  solid?: boolean;
}

export const PANEL_OPTIONS = [...CONTAINER_OPTIONS, 'background', 'solid'] as const;

/**
 * A column with a background, which blocks pointer presses from reaching the game. It scrolls if it does not fit.
 *
 * @example
 * ```ts
 * const panel = new Panel(this, { width: 360 });
 * new Label(panel, { text: 'Inventory', role: 'heading' });
 * ```
 */
export class Panel extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = PANEL_OPTIONS;

  /**
   * Creates an empty panel. To add a widget, pass the panel as that widget's owner.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The layout of the children, and the placement of the container.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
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

/** The accessible name and the scrolling behavior of a {@link ScrollList}. */
export interface ScrollListOptions extends ContainerOptions {
  /** The name that screen readers announce for the list. If omitted, the list has no name of its own. */
  label?: string;
  /**
   * Whether the list stays scrolled to its end as content is added, like a log, until the player scrolls away.
   *
   * @defaultValue `false`
   */
  followEnd?: boolean;
}

const SCROLL_LIST_OPTIONS = [...CONTAINER_OPTIONS, 'label', 'followEnd'] as const;

/**
 * A scroll view: a column that scrolls by wheel, drag or scrollbar, and to keep the focused widget in view. Scrolling
 * costs only as much as the rows in view, however long the list is.
 *
 * @example
 * ```ts
 * const list = new ScrollList(panel, { height: 240 });
 * ```
 */
export class ScrollList extends Container {
  static override readonly [OPTION_NAMES]: readonly string[] = SCROLL_LIST_OPTIONS;

  /**
   * Creates an empty list. To add a widget, pass the list as that widget's owner.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The layout of the children, and the placement of the container.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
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

  /** The largest scroll offset, in interface units. It is 0 if all of the content fits. */
  get maxScroll(): number {
    return this.#scroller.maxOffset;
  }

  get #scroller(): Scroller {
    this[UI_ROOT].layOut();
    return this[LAYOUT_NODE].scroller!;
  }
}
