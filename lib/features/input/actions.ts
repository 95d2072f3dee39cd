import { integer } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { buttonsOf, checkAction, checkControls } from './action-map.js';
import type { ActionMap, AxisName, ButtonName, VectorName } from './action-map.js';
import { Bindings, REBOUND } from './bindings.js';
import { labelOf } from './control-label.js';
import { isPadControl } from './controls.js';
import type { Control } from './controls.js';
import { deviceInputOf } from './device-input-system.js';
import type { ControlConsumer, DeviceInputSystem } from './device-input-system.js';
import { playerControlName } from './gamepad-tracker.js';
import { PRESS_THRESHOLD } from './control-state.js';

/** The devices that an {@link Actions} component reads, for local multiplayer. */
export interface ActionsOptions {
  /** The player index of the only gamepad to read, from 0, or `false` for none. If omitted, all gamepads are read. */
  pad?: number | false;
  /** Whether to read the keyboard, the mouse and the on-screen touch controls. @defaultValue `true` */
  keyboard?: boolean;
}

const ACTIONS_OPTIONS = ['pad', 'keyboard'] as const;

/** @internal Returns the `ControlState` name of a button's on-screen control, which every button is bound to. */
export const onScreen = (button: string): string => `touch ${button}`;

/**
 * Reads named input actions from the keyboard, the mouse, gamepads and touch controls. It reports the state in the
 * current tick, and reports no input under a modal overlay.
 *
 * @example
 * ```ts
 * readonly actions = new Actions(this, playerActions);
 *
 * override onForward(): void {
 *   const [right, up] = this.actions.vector('move');
 *   this.character.walk(5 * right, -5 * up);
 *   if (this.actions.pop('jump')) this.character.jump(5);
 * }
 * ```
 */
export class Actions<const Map extends ActionMap = ActionMap> extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = ACTIONS_OPTIONS;

  readonly #buttons: ReadonlyMap<string, readonly Control[]>;
  readonly #bindings: Bindings;
  readonly #deviceInput: DeviceInputSystem;
  readonly #pad: number | false | undefined;
  readonly #keyboard: boolean;
  readonly #consumer: ControlConsumer;

  /**
   * Starts reading the actions of a map.
   *
   * @param owner - The object that owns the component. The component is destroyed with its owner.
   * @param map - The actions and their default controls, such as `playerActions` or the result of `defineActions`.
   * @param options - The devices to read.
   * @throws {@link ProsceniumError} `unknown-name` if a control does not exist, or `bad-argument` if the map or an
   *   option is invalid.
   */
  constructor(owner: Owner, map: Map, options: ActionsOptions = {}) {
    checkConstructorOptions(new.target, options, ACTIONS_OPTIONS, owner);
    const { pad, keyboard = true } = options;
    const buttons = buttonsOf(map);
    if (pad !== undefined && pad !== false) integer("A gamepad's player index", pad, 0);
    super(owner);
    this.#buttons = buttons;
    this.#pad = pad;
    this.#keyboard = keyboard;
    this.#bindings = this[LIFETIME].context.runtime.root.use(Bindings);
    this.#deviceInput = deviceInputOf(owner);
    const { context, alive } = this[LIFETIME];
    this.#consumer = {
      get isRunning() {
        return !context.stopped;
      },
      uses: (control) => {
        const rebound = this.#bindings[REBOUND];
        for (const [button, own] of buttons) if ((rebound.get(button) ?? own).includes(control as Control)) return true;
        return false;
      },
      controls: (only) =>
        this.buttons.flatMap((button) => ((only ?? button) === button ? this.controlsOf(button) : [])),
    };
    if (alive) this.#deviceInput.consumers.add(this.#consumer);
  }

  /** The names of all buttons, including each direction of the axes and vectors. */
  get buttons(): ButtonName<Map>[] {
    return [...this.#buttons.keys()] as ButtonName<Map>[];
  }

  /**
   * Returns the analog value of a button, such as how far a trigger is pulled.
   *
   * @param button - The name of a button action, or of a direction such as `'move.up'`.
   * @returns The highest value among the button's controls, from 0 to 1.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such button.
   */
  value(button: ButtonName<Map>): number {
    return this.#sources(button).reduce((max, source) => Math.max(max, this.#deviceInput.value(source)), 0);
  }

  /**
   * Checks whether a button is held.
   *
   * @param button - The name of a button action, or of a direction such as `'move.up'`.
   * @returns Whether the button's value is 0.5 or more.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such button.
   */
  isDown(button: ButtonName<Map>): boolean {
    return this.value(button) >= PRESS_THRESHOLD;
  }

  /**
   * Checks for a new press of a button, without consuming it.
   *
   * @param button - The name of a button action, or of a direction such as `'move.up'`.
   * @returns Whether the button went down in this tick, and no other code has consumed the press.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such button.
   */
  justPressed(button: ButtonName<Map>): boolean {
    const deviceInput = this.#deviceInput;
    const sources = this.#sources(button);
    const stayedDown = (source: string): boolean =>
      deviceInput.controlState.wasHeld(source) && !deviceInput.controlState.pressed.has(source);
    return sources.some((source) => deviceInput.justPressed(source)) && !sources.some(stayedDown);
  }

  /**
   * Checks for a new press of a button and consumes it, so that code that runs later in the tick does not see it.
   *
   * @param button - The name of a button action, or of a direction such as `'move.up'`.
   * @returns Whether the button went down in this tick, and no other code had consumed the press.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such button.
   */
  pop(button: ButtonName<Map>): boolean {
    if (!this.justPressed(button)) return false;
    for (const source of this.#sources(button)) this.#deviceInput.pop(source);
    return true;
  }

  /**
   * Checks for the release of a button. A release under a modal overlay is not reported afterward.
   *
   * @param button - The name of a button action, or of a direction such as `'move.up'`.
   * @returns Whether the button came up in this tick.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such button.
   */
  justReleased(button: ButtonName<Map>): boolean {
    const wasDown = this.#sources(button).some((source) => this.#deviceInput.controlState.wasDown(source));
    return wasDown && (!this.isDown(button) || this.justPressed(button));
  }

  /**
   * Returns the value of an axis action.
   *
   * @param name - The name of the action.
   * @returns The positive value minus the negative value, from -1 to 1.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such axis.
   */
  axis(name: AxisName<Map>): number {
    return this.#difference(checkAction(this.#buttons, name, '.positive'), 'negative', 'positive');
  }

  /**
   * Returns the value of a vector action. A diagonal is no longer than a straight direction.
   *
   * @param name - The name of the action.
   * @returns A new array, `[right, up]`, with a length of at most 1.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such vector.
   */
  vector(name: VectorName<Map>): [right: number, up: number] {
    checkAction(this.#buttons, name, '.up');
    const x = this.#difference(name, 'left', 'right');
    const y = this.#difference(name, 'down', 'up');
    const length = Math.max(1, Math.sqrt(x * x + y * y));
    return [x / length, y / length];
  }

  /**
   * Returns the current bindings of a button.
   *
   * @param button - The name of a button action, or of a direction such as `'move.up'`.
   * @returns The controls that the button has been rebound to, or else its default controls.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such button.
   */
  controlsOf(button: ButtonName<Map>): readonly Control[] {
    return this.#bindings[REBOUND].get(checkAction(this.#buttons, button, '')) ?? this.#buttons.get(button)!;
  }

  /**
   * Replaces the bindings of a button. The change applies to the button of this name in every map of the engine.
   *
   * @param button - The name of a button action, or of a direction such as `'move.up'`.
   * @param controls - The new controls. If omitted, the default controls are restored.
   * @returns This component, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if the button or a control does not exist, or `bad-argument` if
   *   `controls` is not an array.
   */
  rebind(button: ButtonName<Map>, controls?: readonly Control[]): this {
    checkAction(this.#buttons, button, '');
    if (controls === undefined) this.#bindings[REBOUND].delete(button);
    else this.#bindings[REBOUND].set(button, checkControls(button, controls));
    return this;
  }

  /**
   * Returns the name of the control to press for a button, on the device that the player used last. A key is named as
   * on the player's keyboard layout, if that is known. For touch, it is the label of the action's `TouchButton`.
   *
   * @param button - The name of a button action, or of a direction such as `'move.up'`.
   * @returns A name such as `'Space'` or `'A'`, or `''` if the button is unbound.
   * @throws {@link ProsceniumError} `unknown-name` if the action map has no such button.
   */
  prompt(button: ButtonName<Map>): string {
    if (this.#deviceInput.device === 'touch') {
      for (const [{ text }, name] of this.#deviceInput.captions) if (name === button) return text;
    }
    const controls = this.controlsOf(button).filter((each) => this.#readsControl(each));
    const control =
      controls.find((each) => isPadControl(each) === (this.#deviceInput.device === 'gamepad')) ?? controls.at(0);
    return control ? labelOf(this.#deviceInput, control) : '';
  }

  [END](): void {
    this.#deviceInput.consumers.delete(this.#consumer);
  }

  #difference(name: string, negative: string, positive: string): number {
    return this.value(`${name}.${positive}` as ButtonName<Map>) - this.value(`${name}.${negative}` as ButtonName<Map>);
  }

  /** Returns the `ControlState` names of the controls that currently drive a button. */
  #sources(button: ButtonName<Map>): string[] {
    const controls = [...this.controlsOf(button), onScreen(button)];
    const pad = this.#pad;
    if (this[LIFETIME].context.stopped) return [];
    const all = controls.filter((control) => this.#readsControl(control) && !this.#deviceInput.swallowed.has(control));
    return typeof pad === 'number'
      ? all.map((control) => (isPadControl(control) ? playerControlName(pad, control) : control))
      : all;
  }

  #readsControl(control: string): boolean {
    return isPadControl(control) ? this.#pad !== false : this.#keyboard;
  }
}
