import type { Insets, AccessibilityGroup, AccessibilityNode, AccessibilityPort } from '../accessibility-port.js';
import type { RawInput } from '../platform.js';

/** An accessibility tree for tests to read. It emulates a browser's Tab navigation and text editing. */
export class HeadlessAccessibilityTree implements AccessibilityPort {
  /** The safe-area insets, which are 0 at first. Assign to it to simulate a screen with a notch. */
  safeArea: Insets = { top: 0, right: 0, bottom: 0, left: 0 };
  /** The widgets of each reachable scene and overlay, bottom first. */
  groups: readonly AccessibilityGroup[] = [];
  readonly #send: (event: RawInput) => void;
  #focus: number | undefined;
  /** The text of a field, including edits that the game may not have received yet. */
  #draft: { id: number; revision: number; text: string } | undefined;

  /** @internal */
  constructor(send: (event: RawInput) => void) {
    this.#send = send;
  }

  /** The widgets of all the groups, in reading order. */
  get nodes(): AccessibilityNode[] {
    return this.groups.flatMap(({ nodes }) => nodes);
  }

  /** The widget that has the focus, or `undefined` if none has. */
  get focused(): AccessibilityNode | undefined {
    return this.#focus === undefined ? undefined : this.nodes.find(({ id }) => id === this.#focus);
  }

  fit(): Insets {
    return this.safeArea;
  }

  show(groups: readonly AccessibilityGroup[]): void {
    this.groups = groups;
  }

  focus(id: number | undefined): void {
    this.#focus = id;
  }

  /**
   * Changes the text of the focused field, as typing would. The game receives the change in its next tick.
   *
   * @param change - Receives the current text and returns the new text, which is cut to the field's maximum length.
   * @returns `false` if no text field has the focus.
   */
  edit(change: (text: string) => string): boolean {
    const { id, field, value } = this.focused ?? {};
    if (id === undefined || !field) return false;
    const draft = this.#draft;
    const text = change(draft?.id === id && draft.revision === field.revision ? draft.text : String(value));
    this.#draft = { id, revision: field.revision, text: text.slice(0, field.maxLength) };
    this.#send({ type: 'widget', id, action: 'edit', text: this.#draft.text });
    return true;
  }

  /** @internal Handles a key, and returns whether it is withheld from the game. */
  takesKey(code: string, withShift: boolean, keepsTab: boolean): boolean {
    const { focused } = this;
    if (focused?.field?.keys.includes(code)) return false;
    if (code === 'Tab' && (focused || withShift || !keepsTab)) this.#tab(withShift ? -1 : 1);
    if (code === 'Backspace') this.edit((text) => text.slice(0, [...new Intl.Segmenter().segment(text)].at(-1)?.index));
    return focused?.field !== undefined;
  }

  destroy(): void {
    this.groups = [];
  }

  #tab(step: number): void {
    const tabStops = this.nodes.filter(({ focusable }) => focusable).map(({ id }) => id);
    if (tabStops.length === 0) return;
    const from = tabStops.indexOf(this.#focus!);
    const to = from < 0 && step < 0 ? tabStops.length - 1 : from + step;
    const leaves = !(to in tabStops) && !this.groups.some(({ modal }) => modal);
    this.#focus = leaves ? undefined : tabStops.at(to % tabStops.length);
    this.#send({ type: 'widget', id: this.#focus ?? tabStops[from], action: leaves ? 'blur' : 'focus' });
  }
}
