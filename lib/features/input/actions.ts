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

/** Options of {@link Actions}. */
export interface ActionsOptions {
  /** Reads only the gamepad with this player index, from 0, or no gamepad if false. Default: all gamepads. */
  pad?: number | false;
  /** Whether to read the keyboard, the mouse and the on-screen controls. Default true. */
  keyboard?: boolean;
}

const ACTIONS_OPTIONS = ['pad', 'keyboard'] as const;

/** @internal Returns the `ControlState` name of a button's on-screen control, which every button is bound to. */
export const onScreen = (button: string): string => `touch ${button}`;

/**
 * Device-independent input actions. Like `input`, it reports the current tick, and nothing under a modal overlay.
 *
 * @example
 * readonly actions = new Actions(this, playerActions);
 * override onForward(): void {
 *   const [right, up] = this.actions.vector('move');
 *   if (this.actions.pop('jump')) this.character.jump(5);
 * }
 */
export class Actions<const Map extends ActionMap = ActionMap> extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = ACTIONS_OPTIONS;

  readonly #buttons: ReadonlyMap<string, readonly Control[]>;
  readonly #bindings: Bindings;
  readonly #deviceInput: DeviceInputSystem;
  readonly #pad: number | false | undefined;
  readonly #keyboard: boolean;
  readonly #consumer: ControlConsumer;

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

  /** Returns the highest value among the button's controls, from 0 to 1. */
  value(button: ButtonName<Map>): number {
    return this.#sources(button).reduce((max, source) => Math.max(max, this.#deviceInput.value(source)), 0);
  }

  isDown(button: ButtonName<Map>): boolean {
    return this.value(button) >= PRESS_THRESHOLD;
  }

  /** Returns whether the button was pressed in this tick, and nothing in front has consumed the press. */
  justPressed(button: ButtonName<Map>): boolean {
    const deviceInput = this.#deviceInput;
    const sources = this.#sources(button);
    const stayedDown = (source: string): boolean =>
      deviceInput.controlState.wasHeld(source) && !deviceInput.controlState.pressed.has(source);
    return sources.some((source) => deviceInput.justPressed(source)) && !sources.some(stayedDown);
  }

  /** Like `justPressed`, but also consumes the press. */
  pop(button: ButtonName<Map>): boolean {
    if (!this.justPressed(button)) return false;
    for (const source of this.#sources(button)) this.#deviceInput.pop(source);
    return true;
  }

  justReleased(button: ButtonName<Map>): boolean {
    const wasDown = this.#sources(button).some((source) => this.#deviceInput.controlState.wasDown(source));
    return wasDown && (!this.isDown(button) || this.justPressed(button));
  }

  /** Returns the value of an axis, from -1 to 1. */
  axis(name: AxisName<Map>): number {
    return this.#difference(checkAction(this.#buttons, name, '.positive'), 'negative', 'positive');
  }

  /** Returns the value of a vector, with a length of at most 1. */
  vector(name: VectorName<Map>): [right: number, up: number] {
    checkAction(this.#buttons, name, '.up');
    const x = this.#difference(name, 'left', 'right');
    const y = this.#difference(name, 'down', 'up');
    const length = Math.max(1, Math.sqrt(x * x + y * y));
    return [x / length, y / length];
  }

  /** Returns the controls that the button is currently bound to. */
  controlsOf(button: ButtonName<Map>): readonly Control[] {
    return this.#bindings[REBOUND].get(checkAction(this.#buttons, button, '')) ?? this.#buttons.get(button)!;
  }

  /** Rebinds the button in every map of the engine that has it. Omit `controls` to restore the defaults. */
  rebind(button: ButtonName<Map>, controls?: readonly Control[]): this {
    checkAction(this.#buttons, button, '');
    if (controls === undefined) this.#bindings[REBOUND].delete(button);
    else this.#bindings[REBOUND].set(button, checkControls(button, controls));
    return this;
  }

  /** Returns a button prompt, such as `'Space'` or `'A'`, for the device used last, or `''` if it is unbound. */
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
