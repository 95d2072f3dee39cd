import { badArgument } from '../../core/errors.js';
import { checkAction } from '../input/action-map.js';
import type { ActionMap } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import type { Owner } from '../../engine/owner.js';
import { Label } from './label.js';
import type { LabelOptions } from './label.js';
import { LAYOUT_NODE, UI_ROOT, WIDGET_OPTIONS } from './widget.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { TEXT_OPTIONS } from '../graphics/text/text-style.js';

/** The actions that a {@link ControlHints} label lists, and its style. */
export interface ControlHintsOptions<Map extends ActionMap = ActionMap> extends Omit<LabelOptions, 'text'> {
  /** The actions whose bindings are shown. In split screen, pass each player's own. */
  actions: Actions<Map>;
  /** The actions to list, in order, each with its display name: `{ move: 'Walk', jump: 'Jump' }`. */
  names: Partial<Record<keyof NoInfer<Map> & string, string>>;
  /** The text to show while the player uses a touch screen. With empty text, the label is hidden. @defaultValue `''` */
  touch?: string;
}

const CONTROL_HINTS_OPTIONS = [
  ...WIDGET_OPTIONS,
  ...TEXT_OPTIONS,
  'actions',
  'names',
  'touch',
  'padding',
  'background',
  'role',
] as const;

/** The order in which the keys of a vector are listed, as in WASD, followed by those of an axis. */
const DIRECTIONS = ['.up', '.left', '.down', '.right', '.negative', '.positive', ''];

/** Joins prompts with spaces. All four directions of one stick or of the D-pad collapse to its name. */
function joinPrompts(prompts: readonly string[]): string {
  const devices = new Set(prompts.map((prompt) => /^(.-stick|D-pad) /.exec(prompt)?.[1]));
  return (prompts.length === 4 && devices.size === 1 && [...devices][0]) || prompts.join(' ');
}

/**
 * A label with button prompts, one line per action. It follows the player's bindings, keyboard layout and most recently
 * used device. By default, it is at the bottom left.
 *
 * @example
 * ```ts
 * new ControlHints(this, { actions: this.actions, names: { move: 'Walk', jump: 'Jump' } });
 * ```
 */
export class ControlHints<const Map extends ActionMap = ActionMap> extends Label {
  static override readonly [OPTION_NAMES]: readonly string[] = CONTROL_HINTS_OPTIONS;

  readonly #actions: Actions;
  readonly #lines: readonly { name: string; buttons: string[] }[];
  readonly #touch: string;

  /**
   * Creates the label.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The actions and their display names, and the options of a `Label`.
   * @throws {@link ProsceniumError} `unknown-name` if a key of `names` is not an action, or `bad-argument` if an option
   *   is invalid.
   */
  constructor(owner: Owner, options: ControlHintsOptions<Map>) {
    checkConstructorOptions(new.target, options, CONTROL_HINTS_OPTIONS, owner);
    const { actions, names, touch = '', ...style } = options ?? {};
    if (!(actions instanceof Actions)) throw badArgument('The actions of control hints', 'an Actions object', actions);
    if (typeof names !== 'object' || !names)
      throw badArgument('The names of control hints', "an object, such as { jump: 'Jump' }", names);
    const all: string[] = actions.buttons;
    const known = new Map(all.map((button) => [button.split('.')[0], button]));
    const lines = Object.entries(names as Record<string, string>).map(([action, name]) => {
      checkAction(known, action, '');
      const buttons = DIRECTIONS.map((direction) => action + direction).filter((button) => all.includes(button));
      return { name: checkText(name), buttons };
    });
    checkText(touch);
    super(owner, { anchor: 'bottom-left', size: 14, background: [0, 0, 0, 0.55], ...style });
    this.#actions = actions as unknown as Actions;
    this.#lines = lines;
    this.#touch = touch;
    this.#refresh();
  }

  /**
   * Updates the text. An override must call `super.onFrame(dt)`.
   *
   * @param dt - The time since the last frame, in seconds.
   */
  override onFrame(_dt: number): void {
    this.#refresh();
  }

  #refresh(): void {
    const describe = ({ name, buttons }: { name: string; buttons: string[] }): string[] => {
      const prompts = buttons.map((button) => this.#actions.prompt(button)).filter((prompt) => prompt !== '');
      return prompts.length > 0 ? [`${joinPrompts(prompts)}: ${name}`] : [];
    };
    this.text =
      this[UI_ROOT].uiSystem.deviceInput.device === 'touch' ? this.#touch : this.#lines.flatMap(describe).join('\n');
    // An empty label must not displace a touch stick at the same anchor.
    this[LAYOUT_NODE].setNeeded(this.text !== '');
  }
}
