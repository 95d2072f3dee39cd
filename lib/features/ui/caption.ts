import type { Color } from '../../core/math/color.js';
import { TextBlock } from '../graphics/text/text-block.js';
import { toTextStyle } from '../graphics/text/text-style.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import type { UiRoot } from './ui-root.js';
import type { LayoutNode } from './layout-node.js';
import type { Anchor } from './placement.js';
import type { ResolvedTheme } from './theme.js';
import { checkText } from '../../core/check-text.js';

/** The smallest scale that a widget's text shrinks to in order to keep a word on one line. */
const MIN_SCALE = 0.7;

/** A widget's text and its cached layout. Style options fall back to the widget's defaults, then to the theme. */
export class Caption {
  #text: string;
  #options: TextOptions;
  #host: { uiRoot: UiRoot; layoutNode: LayoutNode; defaults: (theme: ResolvedTheme) => TextOptions } | undefined;
  #cached: { theme: ResolvedTheme; anchor: Anchor | undefined; block: TextBlock } | undefined;

  /** Validates its arguments, so create the caption before the widget. */
  constructor(text: string, options: TextOptions = {}) {
    this.#text = checkText(text);
    this.#options = { ...options };
    toTextStyle(this.#options);
  }

  attach(uiRoot: UiRoot, layoutNode: LayoutNode, defaults: (theme: ResolvedTheme) => TextOptions = () => ({})): this {
    this.#host = { uiRoot, layoutNode, defaults };
    return this;
  }

  get text(): string {
    return this.#text;
  }

  set text(value: string) {
    const text = checkText(value);
    if (text === this.#text) return;
    this.#text = text;
    this.#invalidate();
  }

  get block(): TextBlock {
    const { uiRoot, layoutNode, defaults } = this.#host!;
    const { theme } = uiRoot;
    const { anchor } = layoutNode.placement; // A label's default alignment follows it.
    if (this.#cached?.theme !== theme || this.#cached.anchor !== anchor) {
      const style = toTextStyle(this.#options, {
        size: theme.size,
        font: theme.font,
        color: theme.text,
        ...defaults(theme),
      });
      this.#cached = { theme, anchor, block: new TextBlock(uiRoot.uiSystem.shaper, this.#text, style, MIN_SCALE) };
    }
    return this.#cached.block;
  }

  setColor(color: Color): void {
    if (color === this.#options.color && typeof color === 'string') return;
    this.#options = { ...this.#options, color: toTextStyle({ color }).color };
    if (typeof color === 'string') this.#options.color = color;
    this.#invalidate();
  }

  #invalidate(): void {
    this.#cached = undefined;
    this.#host?.layoutNode.invalidateSize();
  }
}
