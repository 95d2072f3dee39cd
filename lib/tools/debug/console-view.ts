import { Overlay } from '../../engine/overlay.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { ConsoleRegistry } from '../../engine/console-registry.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { Panel, ScrollList } from '../../features/ui/containers.js';
import { Label } from '../../features/ui/label.js';
import { TextField } from '../../features/ui/text-field.js';
import { TOOL_LOOK, ToolTheme } from './tool-theme.js';
import { TOOL } from './tool.js';

export interface LogEntry {
  readonly kind: 'command' | 'output' | 'error';
  readonly text: string;
}

/** What the view needs of its console. */
export interface Prompt {
  readonly key: KeyCode;
  readonly history: readonly string[];
  run(line: string): unknown;
  complete(line: string): string;
}

const COLORS = { command: TOOL_LOOK.accent, output: TOOL_LOOK.text, error: '#ff8a8a' };

/** The open console. It is not modal, so the game runs on behind it, and its field keeps the typing from the game. */
export class ConsoleView extends Overlay<never> {
  readonly [TOOL] = true;
  readonly #prompt: Prompt;
  readonly #list: ScrollList;
  readonly #field: TextField;
  readonly #labels = new Map<LogEntry, Label>();
  /** How far back in the history it is, and what was being typed before that. */
  #back = 0;
  #draft = '';

  constructor(owner: Owner, prompt: Prompt, toolbox: ConsoleRegistry) {
    super(owner);
    this.#prompt = prompt;
    new ToolTheme(this);
    const panel = new Panel(this, {
      anchor: 'bottom',
      width: '100%',
      height: '45%',
      padding: 8,
      background: TOOL_LOOK.panel,
    });
    this.#list = new ScrollList(panel, { label: 'Console log', grow: 1, gap: 2, followEnd: true });
    this.#field = new TextField(panel, {
      label: 'Command',
      maxLength: 1000,
      autofocus: true,
      keys: [prompt.key, 'Tab', 'ArrowUp', 'ArrowDown', 'PageUp', 'PageDown'],
      onSubmit: (line) => {
        this.#field.value = '';
        this.#back = 0;
        this.#list.scroll = Infinity;
        toolbox.onLine?.(line);
        prompt.run(line);
      },
    });
  }

  show(log: readonly LogEntry[]): void {
    const kept = new Set(log);
    for (const [entry, label] of this.#labels)
      if (!(kept.has(entry) && isAlive(label)) && this.#labels.delete(entry)) label.destroy();
    // Labels made by a command that then threw have gone with the rest of what it made, and are made again here.
    for (const entry of log.filter((each) => !this.#labels.has(each)))
      this.#labels.set(
        entry,
        new Label(this.#list, { text: entry.text, color: COLORS[entry.kind], weight: 400, align: 'left' }),
      );
  }

  override onReverse(): void {
    const { input } = this;
    const field = this.#field;
    const { history } = this.#prompt;
    if (input.popKey('Escape')) this.destroy();
    if (input.popKey('Tab')) field.value = this.#prompt.complete(field.value).slice(0, 1000);
    const pages = Number(input.popKey('PageDown')) - Number(input.popKey('PageUp'));
    if (pages !== 0) this.#list.scroll += 150 * pages;
    const back = this.#back + Number(input.popKey('ArrowUp')) - Number(input.popKey('ArrowDown'));
    if (back === this.#back || back < 0 || back > history.length) return;
    if (this.#back === 0) this.#draft = field.value;
    field.value = (this.#back = back) === 0 ? this.#draft : history.at(-back)!.slice(0, 1000);
  }
}

/** The watches, which show whether the console is open or not. */
export class WatchView extends Overlay<never> {
  readonly [TOOL] = true;
  readonly theme = new ToolTheme(this);
  readonly label = new Label(this, { anchor: 'left', padding: 8, background: TOOL_LOOK.panel });
}
