import * as P from 'proscenium';
import type { Tuning } from '../tuning.js';

/** In interface units. */
const GAP = 4;
const ICON_WIDTH = 32;
const LABEL_PADDING = 28;
const MAX_TEXT_WIDTH = 110;
/** What a tab takes besides its text: the padding, the close button and the gaps. */
const TAB_EXTRA = LABEL_PADDING + 1 + ICON_WIDTH + GAP;
const ARROWS_WIDTH = 2 * (ICON_WIDTH + GAP);
const MARGINS = 20;
/** Beyond this canvas width, interface units grow with the canvas. */
const REFERENCE_WIDTH = 1280;
const FONT = { size: 13, weight: 600 };

export interface TabBarOptions<Item> {
  onSelect: (item: Item) => void;
  onClose: (item: Item) => void;
}

interface Entry<Item> {
  readonly item: Item;
  readonly row: P.Row;
  readonly button: P.Button;
  /** The limit that its text was last shortened to, and the width that the whole tab then has. */
  limit?: number;
  width: number;
}

/** A name with its middle cut out, as far as it must be to fit a width. */
function shorten(owner: P.Owner, name: string, limit: number): string {
  const letters = [...name.normalize()];
  const fits = (text: string): boolean => P.measureText(owner, text, FONT).width <= limit;
  let text = name;
  for (let kept = Math.min(letters.length - 1, 30); kept > 0 && !fits(text); kept--) {
    const tail = Math.floor(kept / 3);
    text = `${letters.slice(0, kept - tail).join('')}…${letters.slice(letters.length - tail).join('')}`;
  }
  return text;
}

/** Tabs that can be closed, left of the Options button. Those that do not fit are hidden, and arrows lead to them. */
export class TabBar<Item> extends P.Entity {
  current: Item | undefined;
  readonly #tuning: Tuning;
  readonly #options: TabBarOptions<Item>;
  readonly #bar = new P.Row(this, { anchor: 'top-left', gap: GAP });
  readonly #previous = this.#addArrow('Previous tab', '‹', -1);
  readonly #tabs = new P.Row(this.#bar, { gap: GAP });
  readonly #next = this.#addArrow('Next tab', '›', 1);
  #entries: Entry<Item>[] = [];

  constructor(tuning: Tuning, options: TabBarOptions<Item>) {
    super(tuning);
    this.#tuning = tuning;
    this.#options = options;
  }

  get items(): Item[] {
    return this.#entries.map(({ item }) => item);
  }

  add(name: string, item: Item): void {
    const { onSelect, onClose } = this.#options;
    const row = new P.Row(this.#tabs, { gap: 1 });
    const button = new P.Button(row, { label: name, ...FONT, onClick: () => onSelect(item) });
    new P.Button(row, { label: `Close ${name}`, text: '×', width: ICON_WIDTH, onClick: () => onClose(item) });
    this.#entries.push({ item, row, button, width: 0 });
  }

  remove(item: Item): void {
    this.#entries.find((entry) => entry.item === item)?.row.destroy();
    this.#entries = this.#entries.filter((entry) => entry.item !== item);
  }

  override onForward(): void {
    const { canvas, button } = this.#tuning;
    const room = Math.min(canvas.width, REFERENCE_WIDTH) - button.screenRect.width - MARGINS;
    for (const entry of this.#entries) this.#fitText(entry, Math.min(MAX_TEXT_WIDTH, room - ARROWS_WIDTH - TAB_EXTRA));
    const allFit = this.#entries.reduce((sum, { width }) => sum + width, 0) <= room;
    this.#previous.visible = !allFit;
    this.#next.visible = !allFit;
    const shown = allFit ? this.#entries : this.#pageOfCurrent(room - ARROWS_WIDTH);
    for (const entry of this.#entries) {
      entry.row.visible = shown.includes(entry);
      entry.row.opacity = entry.item === this.current ? 1 : 0.55;
    }
  }

  #fitText(entry: Entry<Item>, limit: number): void {
    if (entry.limit === limit) return;
    const { button } = entry;
    button.text = shorten(this, button.label, limit);
    const textWidth = P.measureText(this, button.text, FONT).width;
    button.place({ width: textWidth + LABEL_PADDING });
    entry.limit = limit;
    entry.width = textWidth + TAB_EXTRA;
  }

  /** Splits the tabs into pages that fit, and gives the one that has the current tab. */
  #pageOfCurrent(room: number): Entry<Item>[] {
    let page: Entry<Item>[] = [];
    let used = 0;
    for (const entry of this.#entries) {
      if (used + entry.width > room) {
        if (page.some(({ item }) => item === this.current)) break;
        page = [];
        used = 0;
      }
      page.push(entry);
      used += entry.width;
    }
    return page;
  }

  #addArrow(label: string, text: string, step: number): P.Button {
    const onClick = (): void => {
      const { items } = this;
      const index = items.findIndex((item) => item === this.current);
      const item = items.at((index + step) % items.length);
      if (item) this.#options.onSelect(item);
    };
    return new P.Button(this.#bar, { label, text, width: ICON_WIDTH, visible: false, onClick });
  }
}
