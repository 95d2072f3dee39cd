import { callable } from '../base/checks.js';
import { LIFETIME, RELEASE } from '../base/lifetime.js';
import { callFor } from '../engine/blame.js';
import type { Owner } from '../engine/owner.js';
import type { Gesture } from '../input/input-state.js';
import type { Color, Rgba } from '../math/color.js';
import type { Surface } from '../platform/platform.js';
import type { QuadRenderer, Rect } from '../render/quad-renderer.js';
import { PAINT, REACT } from './board.js';
import { contains } from './layout.js';
import { TextImage } from './text-image.js';
import type { TextOptions } from './text-image.js';
import { SIZE, toPaint, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

export interface ButtonOptions extends WidgetOptions, TextOptions {
  label: string;
  /** Called in the tick when a press that began on the button ends on it. */
  onClick: () => void;
  background?: Color;
}

/** In CSS pixels. Buttons in a column match up to this width, and a finger can hit one of this height. */
const MIN_WIDTH = 180;
const MIN_HEIGHT = 44;
const RADIUS = 10;

/**
 * A button. A press that begins on it is its alone: nothing beneath sees any part of it.
 *
 * @example readonly quit = new Button(this, { label: 'Quit', onClick: () => this.exit('quit') });
 */
export class Button extends Widget {
  readonly #image: TextImage;
  readonly #plate: Rgba;
  readonly #onClick: () => void;
  #press: Gesture | undefined;

  constructor(owner: Owner, options: ButtonOptions) {
    const onClick = callable("A button's onClick", options?.onClick);
    const image = new TextImage(owner, options.label, { size: 18, weight: 600, ...options });
    const plate = toPaint("A button's background", options.background ?? '#3d5afe');
    super(owner, options);
    this.#image = image;
    this.#plate = plate;
    this.#onClick = onClick;
  }

  get label(): string {
    return this.#image.text;
  }

  set label(label: string) {
    this.#image.text = label;
  }

  [SIZE](): { width: number; height: number } {
    return {
      width: Math.max(MIN_WIDTH, this.#image.width + 40),
      height: Math.max(MIN_HEIGHT, this.#image.height + 16),
    };
  }

  [REACT](rect: Rect): void {
    const press = this.input.grabPointer((down) => down.button === 0 && contains(rect, down)) ?? this.#press;
    this.#press = press?.state === 'held' ? press : undefined;
    // A press that ended while the button was hidden or stopped is no longer the current one.
    const current = press === this[LIFETIME].context.runtime.input.gesture;
    if (current && press?.state === 'released' && contains(rect, press))
      callFor(this[LIFETIME], 'onClick', this.#onClick);
  }

  [PAINT](quads: QuadRenderer, rect: Rect, surface: Surface): void {
    quads.add(rect, this.#plate, RADIUS);
    if (!this[LIFETIME].context.stopped && contains(rect, this.input.pointer)) {
      quads.add(rect, this.#press?.state === 'held' ? [0, 0, 0, 0.2] : [1, 1, 1, 0.14], RADIUS);
    }
    this.#image.paint(quads, rect, surface);
  }

  [RELEASE](): void {
    this.#image.release();
  }
}
