import { badArgument } from '../../core/errors.js';
import { checkAction } from '../input/action-map.js';
import type { ActionMap } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import type { Owner } from '../../engine/owner.js';
import { checkText } from '../graphics/text/text-style.js';
import { Label } from './label.js';
import type { LabelOptions } from './label.js';
import { BOARD, SEAT } from './widget.js';

/** What `new ControlHints` takes. */
export interface ControlHintsOptions<Map extends ActionMap = ActionMap> extends Omit<LabelOptions, 'text'> {
  /** The actions whose bindings it shows. In split screen, give each player's own. */
  actions: Actions<Map>;
  /** The actions to list, in order, each with what to call it: `{ move: 'Walk', jump: 'Jump' }`. */
  names: Partial<Record<keyof NoInfer<Map> & string, string>>;
  /** What it says instead while the player is using touch. Default: nothing, as on-screen controls have labels. */
  touch?: string;
}

/** The order in which the keys of a vector are read out, as in WASD, and then those of an axis. */
const DIRECTIONS = ['.up', '.left', '.down', '.right', '.negative', '.positive', ''];

/** The four directions of one stick or of the D-pad go by its name alone. */
function joinPrompts(prompts: readonly string[]): string {
  const devices = new Set(prompts.map((prompt) => /^(.-stick|D-pad) /.exec(prompt)?.[1]));
  return (prompts.length === 4 && devices.size === 1 && [...devices][0]) || prompts.join(' ');
}

/**
 * Tells the player what to press, with a line for each action. It follows their bindings, their keyboard layout and the
 * device that they used last. By default it is at the bottom left.
 *
 * @example new ControlHints(this, { actions: this.actions, names: { move: 'Walk', jump: 'Jump' } });
 */
export class ControlHints<const Map extends ActionMap = ActionMap> extends Label {
  readonly #actions: Actions;
  readonly #lines: readonly { name: string; buttons: string[] }[];
  readonly #touch: string;

  /** @throws `unknown-name` for a name that is not one of the actions. */
  constructor(owner: Owner, options: ControlHintsOptions<Map>) {
    const { actions, names, touch = '', ...style } = options ?? {};
    if (!(actions instanceof Actions)) throw badArgument('The actions of control hints', 'an Actions', actions);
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

  /** A subclass that overrides this calls `super.onFrame(dt)`. */
  override onFrame(_dt: number): void {
    this.#refresh();
  }

  #refresh(): void {
    const describe = ({ name, buttons }: { name: string; buttons: string[] }): string[] => {
      const prompts = buttons.map((button) => this.#actions.prompt(button)).filter((prompt) => prompt !== '');
      return prompts.length > 0 ? [`${joinPrompts(prompts)}: ${name}`] : [];
    };
    this.text = this[BOARD].desk.hub.device === 'touch' ? this.#touch : this.#lines.flatMap(describe).join('\n');
    // With nothing to say, it must not push a touch stick at the same anchor aside.
    this[SEAT].setNeeded(this.text !== '');
  }
}
