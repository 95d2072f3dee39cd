import { finite } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color, Rgba } from '../../core/math/color.js';
import type { Rect } from '../../platform/accessibility-port.js';
import type { Painter } from './painter.js';
import { Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';
import { invalidate, setBehavior, themeOf } from './extension.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';

/** The value, accessible name and color of a {@link ProgressBar}. */
export interface ProgressBarOptions extends WidgetOptions {
  /** The filled fraction, which is clamped between 0 and 1. @defaultValue 0 */
  value?: number;
  /** The accessible name, for screen readers and tests. It is not shown. @defaultValue `'Progress'` */
  label?: string;
  /** The color of the bar. If omitted, it is the theme's accent color. */
  color?: Color;
}

const PROGRESS_BAR_OPTIONS = [...Widget[OPTION_NAMES], 'value', 'label', 'color'] as const;

/** @internal */
export const checkProgress = (value: number): number =>
  Math.max(0, Math.min(finite("A progress bar's value", value), 1));

/** @internal */
export function paintProgress(
  painter: Painter,
  rect: Rect,
  value: number,
  color: Readonly<Rgba>,
  radius: number,
): void {
  painter.box(rect, [color[0], color[1], color[2], color[3] * 0.2], { radius });
  painter.box({ ...rect, width: rect.width * value }, color, { radius });
}

/**
 * A progress bar or health bar that fills from the left. The default size is 240 by 8 interface units.
 *
 * @example
 * ```ts
 * readonly healthBar = new ProgressBar(this, { label: 'Health', value: 1, anchor: 'top-left' });
 * ```
 */
export class ProgressBar extends Widget {
  static override readonly [OPTION_NAMES]: readonly string[] = PROGRESS_BAR_OPTIONS;

  #value: number;

  /**
   * Creates a progress bar.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The value, the color and the placement.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
  constructor(owner: Owner, options: ProgressBarOptions = {}) {
    checkConstructorOptions(new.target, options, PROGRESS_BAR_OPTIONS, owner);
    const value = checkProgress(options.value ?? 0);
    const name = checkText(options.label ?? 'Progress');
    const color = options.color === undefined ? undefined : toLinear("A progress bar's color", options.color);
    super(owner, options);
    this.#value = value;
    setBehavior(this, {
      measure: () => ({ width: 240, height: 8 }),
      paint: (painter, rect) => {
        const { accent, radius } = themeOf(this);
        paintProgress(painter, rect, this.#value, color ?? accent, radius);
      },
      describe: () => ({ role: 'progressbar', name, value: this.#value, range: [0, 1] }),
    });
  }

  /** The filled fraction. An assigned value must be finite, and is clamped between 0 and 1. */
  get value(): number {
    return this.#value;
  }

  set value(value: number) {
    if (checkProgress(value) !== this.#value) invalidate(this, 'content');
    this.#value = checkProgress(value);
  }
}
