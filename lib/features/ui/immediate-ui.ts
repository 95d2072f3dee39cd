import { finite, inRange } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import type { Texture } from '../../resources/texture.js';
import type { Description, Rect } from '../../platform/accessibility-port.js';
import { TextBlock } from '../graphics/text/text-block.js';
import { checkText, toTextStyle } from '../graphics/text/text-style.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import { Button } from './button.js';
import type { ButtonOptions } from './button.js';
import type { WidgetBehavior } from './widget-behavior.js';
import type { Painter } from './painter.js';
import { paintArtwork, toArtwork } from './picture.js';
import type { ImageSource } from './picture.js';
import { checkProgress, paintProgress } from './progress-bar.js';
import { BOARD, SEAT, Widget } from './widget.js';

/** In interface units from the canvas's top left corner. `x` and `y` are 0 by default. */
export type ImmediateBox = Partial<Rect>;

interface Command {
  /** Two commands with one key draw the same. */
  readonly key: string;
  readonly texture?: Texture;
  readonly button?: Slot;
  readonly description?: Description;
  readonly paint: (painter: Painter) => void;
}

/** A real button stands behind each one that is asked for, so that it has a focus and a name like any other. */
interface Slot {
  readonly id: string;
  readonly widget: Button;
  readonly paint: WidgetBehavior['paint'];
  isClicked: boolean;
}

const END_TICK = /* @__PURE__ */ Symbol('end tick');
const BEGIN_TICK = /* @__PURE__ */ Symbol('begin tick');
const END_FRAME = /* @__PURE__ */ Symbol('end frame');

function toRect({ x = 0, y = 0, width, height }: ImmediateBox, usualWidth: number, usualHeight: number): Rect {
  const size = {
    width: inRange('A width', width ?? usualWidth, 0),
    height: inRange('A height', height ?? usualHeight, 0),
  };
  return { x: finite('An x', x), y: finite('A y', y), ...size };
}

/** Tells a layer's immediate widgets where its ticks begin. */
class ImmediateBeginSystem implements System {
  readonly phase = 'input';
  readonly all = new Set<ImmediateUi>();

  onTick(): void {
    for (const each of this.all)
      if (each[LIFETIME].alive) each[BEGIN_TICK]();
      else this.all.delete(each);
  }
}

/** And where they end. */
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

/**
 * Widgets by call, with nothing to keep. What is asked for in a tick shows until the next tick, and what is asked for in
 * `onFrame` shows for that frame. If it is all as it was, nothing is painted or uploaded again.
 *
 * @example
 * readonly ui = new Immediate(this);
 * override onForward(): void {
 *   this.ui.text(`Score ${this.score}`, { x: 16, y: 16 });
 *   if (this.ui.button('Restart', { x: 16, y: 56 })) this.exit('restart');
 * }
 */
export class ImmediateUi extends Widget {
  #ofTick: Command[] = [];
  #ofFrame: Command[] = [];
  #shown: Command[] = [];
  #isTicking = false;
  readonly #slots = new Map<string, Slot>();

  constructor(owner: Owner) {
    super(owner, {});
    const { context } = this[LIFETIME];
    context.use(ImmediateBeginSystem).all.add(this);
    context.use(ImmediateEndSystem);
    this[BOARD].latecomers.set(this[SEAT], () => this[END_FRAME]());
    this[SEAT].conduct = {
      covers: true,
      paint: (painter) => this.#shown.forEach(({ paint }) => paint(painter)),
      describe: () => this.#shown.flatMap(({ description }) => description ?? []),
    };
  }

  /** Of the canvas, in interface units. */
  get width(): number {
    return this.screenRect.width / this[BOARD].scale;
  }

  get height(): number {
    return this.screenRect.height / this[BOARD].scale;
  }

  /** By default 100 by 100, and white. */
  rect({ color = 'white', radius = 0, ...box }: ImmediateBox & { color?: Color; radius?: number } = {}): void {
    const rect = toRect(box, 100, 100);
    const fill = toLinear("A rectangle's color", color);
    inRange('A radius', radius, 0);
    this.#add({
      key: JSON.stringify(['rect', rect, fill, radius]),
      paint: (painter) => painter.box(rect, fill, { radius }),
    });
  }

  /** With a `width` it wraps to that, and is aligned in it. Without one it is aligned to `x`. */
  text(text: string, options: Omit<ImmediateBox, 'height'> & TextOptions = {}): void {
    const { look, desk } = this[BOARD];
    const style = toTextStyle(options, {
      size: look.size,
      font: look.font,
      color: look.text,
      align: options.width ? 'start' : 'left',
    });
    const rect = toRect(options, 0, 0);
    const block = new TextBlock(desk.shaper, checkText(text), style);
    this.#add({
      key: JSON.stringify(['text', block.text, rect, style]),
      description: { role: 'text', name: block.text },
      paint: (painter) => painter.text(block, rect, { wraps: rect.width > 0, down: 0 }),
    });
  }

  /** From 0 to 1. By default it is 200 by 20. */
  progressBar(
    value: number,
    { color, label = 'Progress', ...box }: ImmediateBox & { color?: Color; label?: string } = {},
  ): void {
    const { accent, radius } = this[BOARD].look;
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

  /** It fills its box, which by default is of its own size. */
  image(texture: Texture, options: ImmediateBox & Omit<ImageSource, 'texture'> = {}): void {
    const artwork = toArtwork({ ...options, texture });
    const rect = toRect(options, artwork.region[2], artwork.region[3]);
    const key = JSON.stringify(['image', rect, artwork.region, artwork.slice, artwork.tint]);
    this.#add({ key, texture, paint: (painter) => paintArtwork(painter, artwork, rect) });
  }

  /** Returns true once for each click. A button is known from call to call by its label, or by an `id` if that changes. */
  button(
    label: string,
    options: ImmediateBox &
      Omit<ButtonOptions, 'label' | 'onClick' | 'anchor' | 'offset' | 'width' | 'height'> & { id?: string } = {},
  ): boolean {
    const { x = 0, y = 0, width, height, id = label, ...style } = options;
    const twins = [...this.#ofTick, ...this.#ofFrame].filter(({ button }) => button?.id === id).length;
    const key = JSON.stringify([id, twins, style]);
    const place = { anchor: 'top-left', offset: [x, y], width, height } as const;
    const slot = this.#slots.get(key) ?? this.#newSlot(key, id, { ...style, ...place, label });
    slot.widget.label = label;
    const seat = slot.widget.place(place)[SEAT];
    this.#add({ key, button: slot, paint: (painter) => slot.paint?.(painter, seat.rect) });
    const { isClicked } = slot;
    slot.isClicked = false;
    return isClicked;
  }

  /** @internal */
  [BEGIN_TICK](): void {
    this.#ofTick = [];
    this.#isTicking = true;
  }

  /** @internal */
  [END_TICK](): void {
    this.#isTicking = false;
  }

  /** @internal Under a modal overlay no hook runs, so it goes on showing what it did. */
  [END_FRAME](): void {
    if (this[LIFETIME].context.stopped && this.#ofFrame.length === 0 && this.#shown.length > this.#ofTick.length)
      return;
    const old = this.#shown;
    const commands = [...this.#ofTick, ...this.#ofFrame.splice(0)];
    if (
      commands.length === old.length &&
      commands.every(({ key, texture }, i) => key === old[i].key && texture === old[i].texture)
    )
      return;
    this.#shown = commands;
    this[BOARD].touch('content');
    const used = new Set(commands.map(({ button }) => button));
    for (const [key, slot] of this.#slots) if (!used.has(slot) && this.#slots.delete(key)) slot.widget.destroy();
  }

  #add(command: Command): void {
    (this.#isTicking ? this.#ofTick : this.#ofFrame).push(command);
  }

  #newSlot(key: string, id: string, options: Omit<ButtonOptions, 'onClick'>): Slot {
    const widget = new Button(this, { ...options, onClick: () => (slot.isClicked = true) });
    const seat = widget[SEAT];
    const slot: Slot = { id, widget, paint: seat.conduct.paint, isClicked: false };
    // It is painted in its turn among the commands, and stands in no column.
    seat.conduct = { ...seat.conduct, paint: undefined, floats: true };
    this.#slots.set(key, slot);
    return slot;
  }
}
