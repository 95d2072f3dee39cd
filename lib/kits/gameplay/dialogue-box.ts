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

/** How the player advances or skips the dialogue in a {@link DialogueBox}. */
export interface DialogueBoxOptions {
  /** The label of the button under a line that has no choices. @defaultValue `'Continue'` */
  more?: string;
  /** Whether Escape and a gamepad's B button end the dialogue. @defaultValue `false` */
  skippable?: boolean;
}

const DIALOGUE_BOX_OPTIONS = ['more', 'skippable'] as const;

/**
 * A modal overlay that shows a {@link Dialogue} at the bottom of the screen, with a button for each choice. When the
 * dialogue ends, the overlay exits with the code `done` and the key of the last node.
 *
 * @example
 * ```ts
 * const box = new DialogueBox(this, new Dialogue(this, ferryman, hero));
 * box.on({
 *   done: (node) => {
 *     if (node === 'board') this.exit('sail');
 *   },
 * });
 * ```
 */
export class DialogueBox<Key extends string = string> extends Overlay<{ done: Key }> {
  /** The names of the constructor's options, which are used to warn about misspellings. */
  static readonly [OPTION_NAMES]: readonly string[] = DIALOGUE_BOX_OPTIONS;

  override readonly modal: boolean = true;
  /** The dialogue that the box shows. */
  readonly dialogue: Dialogue<Key, never>;
  readonly #options: Required<DialogueBoxOptions>;
  #shown: DialogueLine<Key> | undefined;
  #panel: Menu | undefined;

  /**
   * Opens a dialogue box. It starts the dialogue, unless the dialogue is already running.
   *
   * @param owner - The owner, usually the scene.
   * @param dialogue - The dialogue to show.
   * @param options - The label for advancing, and whether the player may skip.
   * @throws {@link ProsceniumError} `bad-argument` if `dialogue` is not a `Dialogue` or `more` is not a string, or
   * `destroyed` if the owner has been destroyed.
   */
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

  /** Starts the dialogue, or shows its current line. An override must call `super.onEnter()`. */
  override onEnter(): void {
    if (this.dialogue.line) this.#show();
    else this.dialogue.start();
    if (!this.dialogue.line && this.exitCode === undefined) this.destroy();
  }

  /**
   * Shows the current line, and keeps the dialogue's `duration` running while this overlay pauses the scene. An
   * override must call `super.onForward()`.
   */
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
