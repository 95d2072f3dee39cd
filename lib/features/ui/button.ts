import { callable } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { Caption } from './caption.js';
import { CAPTION, Control, paintTouch } from './control.js';
import type { LabelledOptions } from './control.js';
import { inset } from './rects.js';
import { ANCHORS } from './layout-node.js';
import { BOARD, notify, SEAT } from './widget.js';

/** What `new Button` takes. */
export interface ButtonOptions extends LabelledOptions {
  /** Called in the tick when a press that began on the button ends on it, or a key or a pad works it. */
  onClick: () => void;
  /** Gives it the theme's accent, as the choice that most will want. */
  primary?: boolean;
  background?: Color;
  /** What it shows in place of its label, such as `'×'`. The label is still its name. */
  text?: string;
}

/** Buttons that stand down the middle of the screen match up to this width. */
const MIN_WIDTH = 180;
const PADDING = 18;

/**
 * A button. A press that begins on it is its alone: nothing beneath sees any part of it.
 *
 * @example readonly quit = new Button(this, { label: 'Quit', onClick: () => this.exit('quit') });
 */
export class Button extends Control {
  #text: Caption | undefined;
  /** Whether its text must be dark to be read. */
  readonly #isLight: boolean;
  readonly #options: ButtonOptions;

  constructor(owner: Owner, options: ButtonOptions) {
    const onClick = callable("A button's onClick", options?.onClick);
    const { primary, background, text } = options;
    const plate = background === undefined ? undefined : toLinear("A button's background", background);
    const face = text === undefined ? undefined : new Caption(text, options);
    super(owner, options);
    const board = this[BOARD];
    const seat = this[SEAT];
    this.#options = options;
    this.#isLight = plate ? plate[3] * (0.2126 * plate[0] + 0.7152 * plate[1] + 0.0722 * plate[2]) > 0.3 : !!primary;
    this.#style(this[CAPTION]);
    this.#text = face && this.#style(face);
    const shown = (): Caption => this.#text ?? this[CAPTION];
    const paddingIn = (width: number): number => Math.min(PADDING, width / 10);
    seat.conduct = {
      measure: (room) => {
        const { width, height } = shown().block.wrap(room - 2 * paddingIn(room));
        const isAlone = !seat.flows && !this.#text && ANCHORS[seat.placement.anchor ?? 'center'][0] === 0.5;
        const least = isAlone ? MIN_WIDTH : board.look.row;
        return { width: Math.max(least, width + 2 * PADDING), height: Math.max(board.look.row, height + 10) };
      },
      paint: (painter, rect) => {
        const { accent, control, radius } = board.look;
        painter.box(rect, plate ?? (primary ? accent : control), { radius });
        paintTouch(this, painter, rect);
        painter.text(shown().block, inset(rect, paddingIn(rect.width), 0));
      },
      describe: () => ({ role: 'button', name: this.label }),
      activate: () => notify(this, 'onClick', onClick, undefined),
    };
  }

  /** What it shows. */
  get text(): string {
    return (this.#text ?? this[CAPTION]).text;
  }

  set text(text: string) {
    if (this.#text) this.#text.text = text;
    else {
      this.#text = this.#style(new Caption(text, this.#options));
      this[SEAT].resize();
    }
  }

  #style(caption: Caption): Caption {
    return caption.attach(this[BOARD], this[SEAT], (look) => ({
      weight: 600,
      align: 'center',
      color: this.#isLight ? look.onAccent : look.text,
    }));
  }
}
