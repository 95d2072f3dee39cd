import { Button, Column, Entity, Label, Panel, Row } from 'proscenium';
import type { Tuning } from './tuning.js';

const BACKGROUNDS = { error: '#7a1020', warning: '#4a3a10' } as const;
/** In interface units. */
const MAX_WIDTH = 460;
const MARGIN = 10;
/** Kept clear above the list, for the Options button, and below it, for a caption. */
const EDGE_HEIGHT = 42;
/** A label refuses a very long text. */
const MAX_LENGTH = 1000;

/** Errors and warnings about the visitor's files. Each stays until it is dismissed, and the list scrolls if it is long. */
export class Notices extends Entity {
  readonly #tuning: Tuning;
  /** It limits the list's size, and takes no input. */
  readonly #box = new Column(this, { anchor: 'bottom-left', justify: 'end', offset: [0, -EDGE_HEIGHT] });
  readonly #list = new Panel(this.#box, { visible: false, padding: 4, gap: 4 });
  readonly #rows = new Map<string, Row>();

  constructor(tuning: Tuning) {
    super(tuning);
    this.#tuning = tuning;
  }

  /** The text of each, oldest first. */
  get texts(): string[] {
    return [...this.#rows.keys()];
  }

  /** A text that is already shown is not repeated. */
  add(kind: keyof typeof BACKGROUNDS, text: string): void {
    if (this.#rows.has(text)) return;
    const row = new Row(this.#list, { gap: 4, align: 'start' });
    const background = BACKGROUNDS[kind];
    new Label(row, { text: text.slice(0, MAX_LENGTH), grow: 1, size: 13, background, padding: 8, role: 'status' });
    new Button(row, { label: 'Dismiss', text: '×', width: 36, onClick: () => this.remove(text) });
    this.#rows.set(text, row);
  }

  remove(text: string): void {
    this.#rows.get(text)?.destroy();
    this.#rows.delete(text);
  }

  override onForward(): void {
    this.#list.visible = this.#rows.size > 0;
    if (!this.#list.visible) return;
    const { y, width, height } = this.#tuning.content;
    const above = y > 0 ? 0 : EDGE_HEIGHT + MARGIN;
    this.#box.place({
      width: Math.max(0, Math.min(MAX_WIDTH, width - 2 * MARGIN)),
      height: Math.max(0, height - above - EDGE_HEIGHT - MARGIN),
    });
  }
}
