import { integer } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { buttonsOf, checkAction, checkControls } from './action-map.js';
import type { ActionMap, AxisName, ButtonName, VectorName } from './action-map.js';
import { Bindings, REBOUND } from './bindings.js';
import { labelOf } from './control-label.js';
import { isPadControl } from './controls.js';
import type { Control } from './controls.js';
import { hubOf } from './device-input-system.js';
import type { ControlConsumer, DeviceInputSystem } from './device-input-system.js';
import { ofSeat } from './gamepad-tracker.js';
import { DOWN } from './control-state.js';

/** What `new Actions` takes. */
export interface ActionsOptions {
  /** Hears the gamepad in this seat, from 0, and no other; or if false, none. Default: all of them. */
  pad?: number | false;
  /** Whether it hears the keyboard, the mouse and the on-screen controls. Default true. */
  keyboard?: boolean;
}

/** @internal How a switchboard names the on-screen control of a button, which every button is bound to. */
export const onScreen = (button: string): string => `touch ${button}`;

/**
 * Input by what it means, from whatever device. Like `input`, it shows one tick, and nothing under a modal overlay.
 *
 * @example
 * readonly actions = new Actions(this, playerActions);
 * override onForward(): void {
 *   const [right, up] = this.actions.vector('move');
 *   if (this.actions.pop('jump')) this.character.jump(5);
 * }
 */
export class Actions<const Map extends ActionMap = ActionMap> extends Component {
  readonly #buttons: ReadonlyMap<string, readonly Control[]>;
  readonly #bindings: Bindings;
  readonly #hub: DeviceInputSystem;
  readonly #pad: number | false | undefined;
  readonly #keyboard: boolean;
  readonly #claimant: ControlConsumer;

  constructor(owner: Owner, map: Map, { pad, keyboard = true }: ActionsOptions = {}) {
    const buttons = buttonsOf(map);
    if (pad !== undefined && pad !== false) integer("A gamepad's seat", pad, 0);
    super(owner);
    this.#buttons = buttons;
    this.#pad = pad;
    this.#keyboard = keyboard;
    this.#bindings = this[LIFETIME].context.runtime.root.use(Bindings);
    this.#hub = hubOf(owner);
    const { context, alive } = this[LIFETIME];
    this.#claimant = {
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
    if (alive) this.#hub.claimants.add(this.#claimant);
  }

  /** Each button, and each direction of the axes and vectors. */
  get buttons(): ButtonName<Map>[] {
    return [...this.#buttons.keys()] as ButtonName<Map>[];
  }

  /** From 0 to 1: the most of its controls. */
  value(button: ButtonName<Map>): number {
    return this.#sources(button).reduce((most, source) => Math.max(most, this.#hub.value(source)), 0);
  }

  isDown(button: ButtonName<Map>): boolean {
    return this.value(button) >= DOWN;
  }

  /** Whether it went down in this tick, and nothing in front has consumed that. */
  justPressed(button: ButtonName<Map>): boolean {
    const hub = this.#hub;
    const sources = this.#sources(button);
    const stayedDown = (source: string): boolean => hub.board.wasHeld(source) && !hub.board.pressed.has(source);
    return sources.some((source) => hub.isFresh(source)) && !sources.some(stayedDown);
  }

  /** As `justPressed`, and consumes the press. */
  pop(button: ButtonName<Map>): boolean {
    if (!this.justPressed(button)) return false;
    for (const source of this.#sources(button)) this.#hub.pop(source);
    return true;
  }

  justReleased(button: ButtonName<Map>): boolean {
    const wasDown = this.#sources(button).some((source) => this.#hub.board.wasDown(source));
    return wasDown && (!this.isDown(button) || this.justPressed(button));
  }

  /** From -1 to 1. */
  axis(name: AxisName<Map>): number {
    return this.#between(checkAction(this.#buttons, name, '.positive'), 'negative', 'positive');
  }

  /** Right and up, of length 1 at most. */
  vector(name: VectorName<Map>): [right: number, up: number] {
    checkAction(this.#buttons, name, '.up');
    const x = this.#between(name, 'left', 'right');
    const y = this.#between(name, 'down', 'up');
    const length = Math.max(1, Math.sqrt(x * x + y * y));
    return [x / length, y / length];
  }

  /** What it is bound to now. */
  controlsOf(button: ButtonName<Map>): readonly Control[] {
    return this.#bindings[REBOUND].get(checkAction(this.#buttons, button, '')) ?? this.#buttons.get(button)!;
  }

  /** For the whole engine, in every map that has a button of this name. With no controls given, it gets its own back. */
  rebind(button: ButtonName<Map>, controls?: readonly Control[]): this {
    checkAction(this.#buttons, button, '');
    if (controls === undefined) this.#bindings[REBOUND].delete(button);
    else this.#bindings[REBOUND].set(button, checkControls(button, controls));
    return this;
  }

  /** What to tell the player to press, such as `'Space'` or `'A'`, on the device that they used last. `''` if it is unbound. */
  prompt(button: ButtonName<Map>): string {
    for (const [{ text }, name] of this.#hub.device === 'touch' ? this.#hub.captions : [])
      if (name === button) return text;
    const controls = this.controlsOf(button).filter((each) => this.#hears(each));
    const control = controls.find((each) => isPadControl(each) === (this.#hub.device === 'gamepad')) ?? controls.at(0);
    return control ? labelOf(this.#hub, control) : '';
  }

  [END](): void {
    this.#hub.claimants.delete(this.#claimant);
  }

  #between(name: string, less: string, more: string): number {
    return this.value(`${name}.${more}` as ButtonName<Map>) - this.value(`${name}.${less}` as ButtonName<Map>);
  }

  /** The switchboard's names for what it hears now. */
  #sources(button: ButtonName<Map>): string[] {
    const controls = [...this.controlsOf(button), onScreen(button)];
    const pad = this.#pad;
    if (this[LIFETIME].context.stopped) return [];
    const all = controls.filter((control) => this.#hears(control) && !this.#hub.swallowed.has(control));
    return typeof pad === 'number'
      ? all.map((control) => (isPadControl(control) ? ofSeat(pad, control) : control))
      : all;
  }

  #hears(control: string): boolean {
    return isPadControl(control) ? this.#pad !== false : this.#keyboard;
  }
}
