import { badArgument } from '../../core/errors.js';
import { Overlay } from '../../engine/overlay.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { TICK } from '../../engine/ticked-component.js';
import { Button } from '../../features/ui/button.js';
import { Label } from '../../features/ui/label.js';
import { Menu } from '../../features/ui/menu.js';
import { Dialogue } from './dialogue.js';
import type { DialogueLine } from './dialogue.js';
import { clockOf } from '../../engine/extension.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';

/** Options of {@link DialogueBox}. */
export interface DialogueBoxOptions {
  /** The label of the button under a line that has no choices. Default `'Continue'`. */
  more?: string;
  /** Whether Escape and B end the dialogue. Default false. */
  skippable?: boolean;
}

const DIALOGUE_BOX_OPTIONS = ['more', 'skippable'] as const;

/**
 * A modal overlay that shows a dialogue at the bottom of the screen, and starts the dialogue if necessary. It exits
 * with `done` and the last node.
 *
 * @example
 * const box = new DialogueBox(this, new Dialogue(this, ferryman, hero));
 * box.on({ done: (node) => node === 'board' && this.exit('sail') });
 */
export class DialogueBox<Key extends string = string> extends Overlay<{ done: Key }> {
  static readonly [OPTION_NAMES]: readonly string[] = DIALOGUE_BOX_OPTIONS;

  override readonly modal: boolean = true;
  readonly dialogue: Dialogue<Key, never>;
  readonly #options: Required<DialogueBoxOptions>;
  #shown: DialogueLine<Key> | undefined;
  #panel: Menu | undefined;

  constructor(owner: Owner, dialogue: Dialogue<Key, never>, options: DialogueBoxOptions = {}) {
    checkConstructorOptions(new.target, options, DIALOGUE_BOX_OPTIONS, owner);
    const { more = 'Continue', skippable = false } = options;
    if (!(dialogue instanceof Dialogue))
      throw badArgument("A dialogue box's dialogue", 'a Dialogue: new Dialogue(this, tree)', dialogue);
    checkText(more);
    super(owner);
    this.dialogue = dialogue;
    this.#options = { more, skippable };
    const overlay = this as Overlay<{ done: unknown }>;
    dialogue.events.on(this, 'end', (node) => overlay.exit('done', node));
    dialogue.events.on(this, 'line', () => this.#show());
  }

  /** A subclass that overrides a hook must also call `super`. */
  override onEnter(): void {
    if (this.dialogue.line) this.#show();
    else this.dialogue.start();
    if (!this.dialogue.line && this.exitCode === undefined) this.destroy();
  }

  /** This modal overlay stops the clock of a dialogue that the scene owns, so it ticks the dialogue itself. */
  override onForward(): void {
    const { dialogue } = this;
    if (!isAlive(dialogue)) return this.destroy();
    if (clockOf(dialogue).stopped) dialogue[TICK]();
    // A restore ends a dialogue with no event.
    if (!dialogue.line && this.#shown) (this as Overlay<{ done: unknown }>).exit('done', this.#shown.node);
    this.#show();
  }

  #show(): void {
    const { dialogue } = this;
    const { more, skippable } = this.#options;
    const { line } = dialogue;
    if (!line || line === this.#shown) return;
    this.#panel?.destroy();
    const onCancel = skippable ? (): void => dialogue.end() : undefined;
    const panel = new Menu(this, { anchor: 'bottom', width: 640, animate: !this.#shown, onCancel });
    this.#panel = panel;
    this.#shown = line;
    if (line.speaker) new Label(panel, { text: line.speaker, role: 'heading', size: 18, align: 'start' });
    new Label(panel, { text: line.text, role: 'status' });
    // Two presses in one tick must not answer the next line too.
    const addButton = (label: string, act: () => unknown): unknown =>
      new Button(panel, {
        label,
        onClick: () => {
          if (dialogue.line === line) act();
        },
      });
    line.choices.forEach((label, i) => addButton(label, () => dialogue.choose(i)));
    if (line.choices.length === 0) addButton(more, () => dialogue.advance());
  }
}
