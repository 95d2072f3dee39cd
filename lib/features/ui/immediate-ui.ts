import { finite, inRange } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import type { Texture } from '../../resources/texture.js';
import type { Description, Rect } from '../../platform/accessibility-port.js';
import { TextBlock } from '../graphics/text/text-block.js';
import { TEXT_OPTIONS, toTextStyle } from '../graphics/text/text-style.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import { Button } from './button.js';
import type { ButtonOptions } from './button.js';
import type { WidgetBehavior } from './widget-behavior.js';
import type { Painter } from './painter.js';
import { paintImage, resolveImage } from './picture.js';
import type { ImageSource } from './picture.js';
import { checkProgress, paintProgress } from './progress-bar.js';
import { UI_ROOT, LAYOUT_NODE, Widget } from './widget.js';
import { checkText } from '../../core/check-text.js';
import { checkOptions } from '../../core/options.js';

/** A rectangle in interface units from the canvas's top left corner. `x` and `y` are 0 by default. */
export type ImmediateBox = Partial<Rect>;

const IMMEDIATE_BOX_OPTIONS = ['x', 'y', 'width', 'height'] as const;

interface Command {
  /** Commands with equal keys draw the same output. */
  readonly key: string;
  readonly texture?: Texture;
  readonly button?: RetainedButton;
  readonly description?: Description;
  readonly paint: (painter: Painter) => void;
}

/** The retained {@link Button} behind an immediate-mode button, which provides its focus and accessible name. */
interface RetainedButton {
  readonly id: string;
  readonly widget: Button;
  readonly paint: WidgetBehavior['paint'];
  isClicked: boolean;
}

const END_TICK = /* @__PURE__ */ Symbol('end tick');
const BEGIN_TICK = /* @__PURE__ */ Symbol('begin tick');
const END_FRAME = /* @__PURE__ */ Symbol('end frame');

function toRect({ x = 0, y = 0, width, height }: ImmediateBox, defaultWidth: number, defaultHeight: number): Rect {
  const size = {
    width: inRange('The width option', width ?? defaultWidth, 0),
    height: inRange('The height option', height ?? defaultHeight, 0),
  };
  return { x: finite('The x option', x), y: finite('The y option', y), ...size };
}

/** Notifies a tick group's immediate-mode UIs that a tick has begun. */
class ImmediateBeginSystem implements System {
  readonly phase = 'input';
  readonly all = new Set<ImmediateUi>();

  onTick(): void {
    for (const each of this.all)
      if (each[LIFETIME].alive) each[BEGIN_TICK]();
      else this.all.delete(each);
  }
}

/** Notifies a tick group's immediate-mode UIs that a tick has ended. */
class ImmediateEndSystem implements System {
  readonly phase = 'cameras';
  readonly #all: Set<ImmediateUi>;

  constructor(owner: Owner) {
    this.#all = owner[LIFETIME].context.use(ImmediateBeginSystem).all;
  }

  onTick(): void {
    for (const each of this.#all) each[END_TICK]();
  }
}

const DRAW_RECT_OPTIONS = [...IMMEDIATE_BOX_OPTIONS, 'color', 'radius'] as const;

const DRAW_TEXT_OPTIONS = [...TEXT_OPTIONS, 'x', 'y', 'width'] as const;

const DRAW_PROGRESS_BAR_OPTIONS = [...IMMEDIATE_BOX_OPTIONS, 'color', 'label'] as const;

const DRAW_IMAGE_OPTIONS = [...IMMEDIATE_BOX_OPTIONS, 'tint', 'slice', 'region'] as const;

const DRAW_BUTTON_OPTIONS = [
  ...IMMEDIATE_BOX_OPTIONS,
  ...TEXT_OPTIONS,
  'opacity',
  'visible',
  'animate',
  'disabled',
  'autofocus',
  'grow',
  'text',
  'background',
  'primary',
  'id',
] as const;

/**
 * An immediate-mode GUI (IMGUI), for a HUD or a debug panel that code redraws in every tick. A call in a tick shows
 * until the next tick, and a call in `onFrame` shows for that frame. If the calls match the previous calls, nothing is
 * repainted or uploaded. Positions are in interface units from the top left corner of the canvas.
 *
 * @example
 * ```ts
 * readonly ui = new ImmediateUi(this);
 *
 * override onForward(): void {
 *   this.ui.text(`Score ${this.score}`, { x: 16, y: 16 });
 *   if (this.ui.button('Restart', { x: 16, y: 56 })) this.exit('restart');
 * }
 * ```
 */
export class ImmediateUi extends Widget {
  #tickCommands: Command[] = [];
  #frameCommands: Command[] = [];
  #shown: Command[] = [];
  #isTicking = false;
  readonly #buttons = new Map<string, RetainedButton>();

  /**
   * Creates an empty immediate-mode UI that covers the canvas.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   */
  constructor(owner: Owner) {
    super(owner, {});
    const { context } = this[LIFETIME];
    context.use(ImmediateBeginSystem).all.add(this);
    context.use(ImmediateEndSystem);
    this[UI_ROOT].frameEndCallbacks.set(this[LAYOUT_NODE], () => this[END_FRAME]());
    this[LAYOUT_NODE].behavior = {
      coversScreen: true,
      paint: (painter) => this.#shown.forEach(({ paint }) => paint(painter)),
      describe: () => this.#shown.flatMap(({ description }) => description ?? []),
    };
  }

  /** The width of the canvas, in interface units. */
  get width(): number {
    return this.screenRect.width / this[UI_ROOT].scale;
  }

  /** The height of the canvas, in interface units. */
  get height(): number {
    return this.screenRect.height / this[UI_ROOT].scale;
  }

  /**
   * Draws a filled rectangle.
   *
   * @param options - The position and the size. The default size is 100 by 100.
   * @param options.color - The fill color. The default is white.
   * @param options.radius - The corner radius, in interface units. The default is 0.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
  rect(options: ImmediateBox & { color?: Color; radius?: number } = {}): void {
    checkOptions('ImmediateUi.rect', options, DRAW_RECT_OPTIONS, this);
    const { color = 'white', radius = 0, ...box } = options;
    const rect = toRect(box, 100, 100);
    const fill = toLinear("A rectangle's color", color);
    inRange('The radius option', radius, 0);
    this.#add({
      key: JSON.stringify(['rect', rect, fill, radius]),
      paint: (painter) => painter.box(rect, fill, { radius }),
    });
  }

  /**
   * Draws text. With a `width`, the text wraps and aligns within that width. Otherwise it aligns to `x`.
   *
   * @param text - The text.
   * @param options - The position, the width and the text style. `y` is the top of the text.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `limit` if a text has over 10,000
   *   characters.
   */
  text(text: string, options: Omit<ImmediateBox, 'height'> & TextOptions = {}): void {
    checkOptions('ImmediateUi.text', options, DRAW_TEXT_OPTIONS, this);
    const { theme, uiSystem } = this[UI_ROOT];
    const style = toTextStyle(options, {
      size: theme.size,
      font: theme.font,
      color: theme.text,
      align: options.width ? 'start' : 'left',
    });
    const rect = toRect(options, 0, 0);
    const block = new TextBlock(uiSystem.shaper, checkText(text), style);
    this.#add({
      key: JSON.stringify(['text', block.text, rect, style]),
      description: { role: 'text', name: block.text },
      paint: (painter) => painter.text(block, rect, { wraps: rect.width > 0, alignY: 0 }),
    });
  }

  /**
   * Draws a progress bar.
   *
   * @param value - The filled fraction, which is clamped between 0 and 1.
   * @param options - The position and the size. The default size is 200 by 20.
   * @param options.color - The color of the bar. The default is the theme's accent color.
   * @param options.label - The name that screen readers announce. The default is `'Progress'`.
   * @throws {@link ProsceniumError} `bad-argument` if the value is not finite, or if an option is invalid.
   */
  progressBar(value: number, options: ImmediateBox & { color?: Color; label?: string } = {}): void {
    checkOptions('ImmediateUi.progressBar', options, DRAW_PROGRESS_BAR_OPTIONS, this);
    const { color, label = 'Progress', ...box } = options;
    const { accent, radius } = this[UI_ROOT].theme;
    const rect = toRect(box, 200, 20);
    const fill = color === undefined ? accent : toLinear("A progress bar's color", color);
    value = checkProgress(value);
    const description = {
      role: 'progressbar',
      name: checkText(label),
      value,
      range: [0, 1],
    } as const;
    const paint = (painter: Painter): void => paintProgress(painter, rect, value, fill, radius);
    this.#add({ key: JSON.stringify([description, rect, fill, radius]), description, paint });
  }

  /**
   * Draws an image, stretched to fill its rectangle.
   *
   * @param texture - The image.
   * @param options - The position and size, and the `region`, `slice` and `tint`. The default size is the region's
   *   size.
   * @throws {@link ProsceniumError} `bad-argument` if the texture or an option is invalid.
   */
  image(texture: Texture, options: ImmediateBox & Omit<ImageSource, 'texture'> = {}): void {
    checkOptions('ImmediateUi.image', options, DRAW_IMAGE_OPTIONS, this);
    const resolvedImage = resolveImage({ ...options, texture });
    const rect = toRect(options, resolvedImage.region[2], resolvedImage.region[3]);
    const key = JSON.stringify(['image', rect, resolvedImage.region, resolvedImage.slice, resolvedImage.tint]);
    this.#add({ key, texture, paint: (painter) => paintImage(painter, resolvedImage, rect) });
  }

  /**
   * Draws a button. Like a `Button`, it can have the focus, and screen readers announce it.
   *
   * @param label - The button's label.
   * @param options - The position, the size and the appearance.
   * @param options.id - Identifies the button from call to call. The default is the label, so pass an `id` if the label
   *   changes.
   * @returns `true` once for each click.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `limit` if a text has over 10,000
   *   characters.
   */
  button(
    label: string,
    options: ImmediateBox &
      Omit<ButtonOptions, 'label' | 'onClick' | 'anchor' | 'offset' | 'width' | 'height'> & { id?: string } = {},
  ): boolean {
    checkOptions('ImmediateUi.button', options, DRAW_BUTTON_OPTIONS, this);
    const { x = 0, y = 0, width, height, id = label, ...style } = options;
    const duplicates = [...this.#tickCommands, ...this.#frameCommands].filter(({ button }) => button?.id === id).length;
    const key = JSON.stringify([id, duplicates, style]);
    const placement = { anchor: 'top-left', offset: [x, y], width, height } as const;
    const retained = this.#buttons.get(key) ?? this.#createButton(key, id, { ...style, ...placement, label });
    retained.widget.label = label;
    const layoutNode = retained.widget.place(placement)[LAYOUT_NODE];
    this.#add({ key, button: retained, paint: (painter) => retained.paint?.(painter, layoutNode.rect) });
    const { isClicked } = retained;
    retained.isClicked = false;
    return isClicked;
  }

  /** @internal */
  [BEGIN_TICK](): void {
    this.#tickCommands = [];
    this.#isTicking = true;
  }

  /** @internal */
  [END_TICK](): void {
    this.#isTicking = false;
  }

  /** @internal No hooks run under a modal overlay, so the previous commands stay on screen. */
  [END_FRAME](): void {
    if (
      this[LIFETIME].context.stopped &&
      this.#frameCommands.length === 0 &&
      this.#shown.length > this.#tickCommands.length
    )
      return;
    const old = this.#shown;
    const commands = [...this.#tickCommands, ...this.#frameCommands.splice(0)];
    if (
      commands.length === old.length &&
      commands.every(({ key, texture }, i) => key === old[i].key && texture === old[i].texture)
    )
      return;
    this.#shown = commands;
    this[LAYOUT_NODE].invalidateContent();
    const used = new Set(commands.map(({ button }) => button));
    for (const [key, retained] of this.#buttons) {
      if (used.has(retained)) continue;
      this.#buttons.delete(key);
      retained.widget.destroy();
    }
  }

  #add(command: Command): void {
    (this.#isTicking ? this.#tickCommands : this.#frameCommands).push(command);
  }

  #createButton(key: string, id: string, options: Omit<ButtonOptions, 'onClick'>): RetainedButton {
    const onClick = (): void => {
      retained.isClicked = true;
    };
    const widget = new Button(this, { ...options, onClick });
    const layoutNode = widget[LAYOUT_NODE];
    const retained: RetainedButton = { id, widget, paint: layoutNode.behavior.paint, isClicked: false };
    // The button is painted in command order, and is not stacked with other widgets at its anchor.
    layoutNode.behavior = { ...layoutNode.behavior, paint: undefined, isPaintedByParent: true, floats: true };
    this.#buttons.set(key, retained);
    return retained;
  }
}
