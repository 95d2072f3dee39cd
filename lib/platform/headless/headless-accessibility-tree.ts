import type { Insets, AccessibilityGroup, AccessibilityNode, AccessibilityPort } from '../accessibility-port.js';
import type { RawInput } from '../platform.js';

/** An accessibility tree for tests to read. It emulates a browser's Tab navigation and text editing. */
export class HeadlessAccessibilityTree implements AccessibilityPort {
  /** The safe-area insets, which are 0 at first. Assign to it to simulate a screen with a notch. */
  safeArea: Insets = { top: 0, right: 0, bottom: 0, left: 0 };
  readonly #send: (event: RawInput) => void;
  #groups: readonly AccessibilityGroup[] = [];
  /** The nodes that have been updated since `#groups` was built, by id. */
  readonly #updated = new Map<number, AccessibilityNode>();
  /** The nodes by id, and the ids of the focusable nodes. It is built when it is first needed. */
  #index: { nodes: Map<number, AccessibilityNode>; tabStops: number[] } | undefined;
  #focus: number | undefined;
  /** The text of a field, including edits that the game may not have received yet. */
  #draft: { id: number; revision: number; text: string } | undefined;

  /** @internal */
  constructor(send: (event: RawInput) => void) {
    this.#send = send;
  }

  /** The widgets of each reachable scene and overlay, bottom first. */
  get groups(): readonly AccessibilityGroup[] {
    const updated = this.#updated;
    if (updated.size === 0) return this.#groups;
    this.#groups = this.#groups.map((group) =>
      group.nodes.some(({ id }) => updated.has(id))
        ? { ...group, nodes: group.nodes.map((node) => updated.get(node.id) ?? node) }
        : group,
    );
    updated.clear();
    return this.#groups;
  }

  set groups(groups: readonly AccessibilityGroup[]) {
    this.#groups = groups;
    this.#updated.clear();
    this.#index = undefined;
  }

  /** The widgets of all the groups, in reading order. */
  get nodes(): AccessibilityNode[] {
    return this.groups.flatMap(({ nodes }) => nodes);
  }

  /** The widget that has the focus, or `undefined` if none has. */
  get focused(): AccessibilityNode | undefined {
    return this.#focus === undefined ? undefined : this.#indexed.nodes.get(this.#focus);
  }

  fit(): Insets {
    return this.safeArea;
  }

  show(groups: readonly AccessibilityGroup[]): void {
    this.groups = groups;
  }

  updateNodes(nodes: readonly AccessibilityNode[]): void {
    for (const node of nodes) {
      if (this.#index?.nodes.get(node.id)?.focusable !== node.focusable) this.#index = undefined;
      this.#index?.nodes.set(node.id, node);
      this.#updated.set(node.id, node);
    }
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

  get #indexed(): { nodes: Map<number, AccessibilityNode>; tabStops: number[] } {
    if (this.#index) return this.#index;
    const { nodes } = this;
    const tabStops = nodes.filter(({ focusable }) => focusable).map(({ id }) => id);
    this.#index = { nodes: new Map(nodes.map((node) => [node.id, node])), tabStops };
    return this.#index;
  }

  #tab(step: number): void {
    const { tabStops } = this.#indexed;
    if (tabStops.length === 0) return;
    const from = tabStops.indexOf(this.#focus!);
    const to = from < 0 && step < 0 ? tabStops.length - 1 : from + step;
    const leaves = !(to in tabStops) && !this.#groups.some(({ modal }) => modal);
    this.#focus = leaves ? undefined : tabStops.at(to % tabStops.length);
    this.#send({ type: 'widget', id: this.#focus ?? tabStops[from], action: leaves ? 'blur' : 'focus' });
  }
}
