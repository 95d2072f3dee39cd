import { Overlay } from '../../engine/overlay.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { ConsoleRegistry } from '../../engine/console-registry.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { Panel, ScrollList } from '../../features/ui/containers.js';
import { Label } from '../../features/ui/label.js';
import { TextField } from '../../features/ui/text-field.js';
import { TOOL_THEME, ToolTheme } from './tool-theme.js';
import { TOOL } from '../../engine/protocols/tool-ownership.js';

export interface LogEntry {
  readonly kind: 'command' | 'output' | 'error';
  readonly text: string;
}

/** The part of the console that its view uses. */
export interface Prompt {
  readonly key: KeyCode;
  readonly history: readonly string[];
  run(line: string): unknown;
  complete(line: string): string;
}

const COLORS = { command: TOOL_THEME.accent, output: TOOL_THEME.text, error: '#ff8a8a' };
const MAX_LINE_LENGTH = 1000;
/** The interface units that Page Up and Page Down scroll the log by. */
const PAGE_SCROLL = 150;

/** The open console. It is not modal, so the game keeps running, but its field withholds typing from the game. */
export class ConsoleView extends Overlay<never> {
  readonly [TOOL] = true;
  readonly #prompt: Prompt;
  readonly #list: ScrollList;
  readonly #field: TextField;
  readonly #labels = new Map<LogEntry, Label>();
  /** How many lines back in the history the field is, and the text that was being typed before browsing it. */
  #historyOffset = 0;
  #draft = '';

  constructor(owner: Owner, prompt: Prompt, registry: ConsoleRegistry) {
    super(owner);
    this.#prompt = prompt;
    new ToolTheme(this);
    const panel = new Panel(this, {
      anchor: 'bottom',
      width: '100%',
      height: '45%',
      padding: 8,
      background: TOOL_THEME.panel,
    });
    this.#list = new ScrollList(panel, { label: 'Console log', grow: 1, gap: 2, followEnd: true });
    this.#field = new TextField(panel, {
      label: 'Command',
      maxLength: MAX_LINE_LENGTH,
      autofocus: true,
      keys: [prompt.key, 'Tab', 'ArrowUp', 'ArrowDown', 'PageUp', 'PageDown'],
      onSubmit: (line) => {
        this.#field.value = '';
        this.#historyOffset = 0;
        this.#list.scroll = Infinity;
        registry.onLine?.(line);
        prompt.run(line);
      },
    });
  }

  show(log: readonly LogEntry[]): void {
    const kept = new Set(log);
    for (const [entry, label] of this.#labels) {
      if (kept.has(entry) && isAlive(label)) continue;
      this.#labels.delete(entry);
      label.destroy();
    }
    // Labels created during a command that then threw were rolled back with it, and are recreated here.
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
    if (input.popKey('Tab')) field.value = this.#prompt.complete(field.value).slice(0, MAX_LINE_LENGTH);
    const pages = Number(input.popKey('PageDown')) - Number(input.popKey('PageUp'));
    if (pages !== 0) this.#list.scroll += PAGE_SCROLL * pages;
    const historyOffset = this.#historyOffset + Number(input.popKey('ArrowUp')) - Number(input.popKey('ArrowDown'));
    if (historyOffset === this.#historyOffset || historyOffset < 0 || historyOffset > history.length) return;
    if (this.#historyOffset === 0) this.#draft = field.value;
    this.#historyOffset = historyOffset;
    field.value = historyOffset === 0 ? this.#draft : history.at(-historyOffset)!.slice(0, MAX_LINE_LENGTH);
  }
}

/** Shows the watched values, whether or not the console is open. */
export class WatchView extends Overlay<never> {
  readonly [TOOL] = true;
  readonly theme = new ToolTheme(this);
  readonly label = new Label(this, { anchor: 'left', padding: 8, background: TOOL_THEME.panel });
}
