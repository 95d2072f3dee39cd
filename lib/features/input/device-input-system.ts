import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Runtime } from '../../engine/runtime.js';
import type { System } from '../../engine/system.js';
import type { InputState, LiveGesture, InputExtension } from '../../engine/input/input-state.js';
import { KEY_CODES } from '../../engine/input/key-codes.js';
import { BrowserDevices } from '../../platform/browser/browser-devices.js';
import type { DevicesPort } from '../../platform/devices-port.js';
import type { RawInput } from '../../platform/platform.js';
import { MOUSE_BUTTONS } from './controls.js';
import { GamepadTracker } from './gamepad-tracker.js';
import { PRESS_THRESHOLD, ControlState } from './control-state.js';

/** A type of input device. */
export type InputDevice = 'keyboard' | 'mouse' | 'touch' | 'gamepad';

/** An object that binds controls, such as a set of actions. */
export interface ControlConsumer {
  readonly isRunning: boolean;
  /** Returns the controls bound to one button, or to all buttons. */
  controls(button?: string): readonly string[];
  /** Returns whether a control is bound. It is called every tick, so it must not allocate a list. */
  uses(control: string): boolean;
}

/** The state of an engine's input devices in the current tick, derived entirely from the input queue. */
export class DeviceInputSystem implements System, InputExtension {
  readonly phase = 'timers';
  readonly port: DevicesPort | undefined;
  readonly controlState = new ControlState();
  readonly pads = new GamepadTracker(this.controlState);
  /** The events of this tick. */
  readonly events: RawInput[] = [];
  /** Called for every event as it is taken from the queue. */
  readonly listeners = new Set<(event: RawInput) => void>();
  /** Each live set of actions. */
  readonly consumers = new Set<ControlConsumer>();
  /** Controls whose press a widget has consumed. Actions ignore such a control until it is released. */
  readonly swallowed = new Set<string>();
  /** The character that each key code has been seen to type. */
  readonly typed = new Map<string, string>();
  /** The captions of the on-screen buttons, each mapped to the action button that it triggers. */
  readonly captions = new Map<{ readonly text: string }, string>();
  /** The device that the player used last. */
  device: InputDevice;

  readonly #runtime: Runtime;
  readonly #state: InputState;
  readonly #sink = (event: RawInput): void => this.#state.enqueue(event);
  /** The current mouse press. If a widget grabs it, it does not count as a control press. */
  #mouse: LiveGesture | undefined;

  constructor(engine: Owner) {
    this.#runtime = lifetimeOf(engine).context.runtime;
    const { input, ports } = this.#runtime;
    const { platform } = ports;
    this.#state = input;
    this.port = platform.openDevices?.() ?? (platform.canvas && new BrowserDevices(platform.canvas, this.#sink));
    this.device = this.port?.prefersTouch ? 'touch' : 'mouse';
    for (const code of input.held) this.controlState.set(code, 1);
    this.controlState.beginTick();
    input.extension = this;
    // Actions under a modal overlay count too: a press of the back button in a pause menu must not end the game.
    this.port?.watchBindings?.((control) => [...this.consumers].some((each) => each.uses(control)));
  }

  isBound(control: string): boolean {
    for (const each of this.consumers) if (each.isRunning && each.uses(control)) return true;
    return false;
  }

  /** Returns the character that a key types on the player's layout, if it is known. */
  keyOf(code: string): string | undefined {
    const read = (): string | undefined => this.port?.keyOf(code);
    return this.#runtime.ports.replay?.sample(`key ${code}`, read) ?? read();
  }

  value(control: string): number {
    this.#cancelGrabbedPress();
    return this.controlState.value(control);
  }

  /** Returns whether the control was pressed in this tick, and nothing has consumed the press. */
  justPressed(control: string): boolean {
    this.#cancelGrabbedPress();
    return (
      this.controlState.pressed.has(control) &&
      !this.controlState.popped.has(control) &&
      !this.controlState.popped.has(control.replace(/ \d+$/, '')) &&
      !this.#state.popped.has(control)
    );
  }

  pop(control: string): boolean {
    if (!this.justPressed(control)) return false;
    const popped = KEY_CODES.has(control) ? this.#state.popped : this.controlState.popped;
    popped.add(control);
    return true;
  }

  /** Like `pop`, but also hides the control from actions until it is released. */
  swallow(control: string): boolean {
    if (!this.pop(control)) return false;
    this.swallowed.add(control);
    return true;
  }

  beginTick(): void {
    this.#cancelGrabbedPress();
    this.events.length = 0;
    this.controlState.beginTick();
    if (this.swallowed.size > 0)
      for (const control of this.swallowed) if (!this.controlState.wasDown(control)) this.swallowed.delete(control);
    if (this.port) this.pads.poll(this.port.readPads(), this.#sink);
  }

  handle(event: RawInput, next: (event: RawInput) => boolean): boolean {
    if (!next(event) || (event.type === 'gamepad' && !this.pads.take(event))) return false;
    this.#applyEvent(event);
    // A control that is pressed again immediately starts a new press.
    for (const control of this.swallowed) if (this.controlState.pressed.has(control)) this.swallowed.delete(control);
    this.events.push(event);
    for (const listener of this.listeners) listener(event);
    return true;
  }

  onTick(): void {
    if (!this.port) return;
    this.port.keepsRightButton = this.isBound('MouseRight');
    this.port.keepsTab = this.isBound('Tab');
  }

  onDestroy(): void {
    this.#state.extension = undefined;
    this.port?.destroy();
  }

  #applyEvent(event: RawInput): void {
    const { controlState } = this;
    const release = (controls: readonly string[]): void => controls.forEach((control) => controlState.set(control, 0));
    switch (event.type) {
      case 'keydown':
        this.device = 'keyboard';
        if (event.key && !controlState.active.some((code) => /^(Shift|Alt)/.test(code)))
          this.typed.set(event.code, event.key);
        return controlState.set(event.code, 1);
      case 'keyup':
        return controlState.set(event.code, 0);
      case 'pointerdown':
      case 'pointermove':
        this.device = event.finger === undefined ? 'mouse' : 'touch';
        if (event.type === 'pointermove' || event.finger !== undefined) return;
        this.#mouse = this.#state.newGesture;
        return controlState.set(MOUSE_BUTTONS[event.button], 1);
      case 'pointerup':
      case 'pointercancel':
        return release(event.finger === undefined ? MOUSE_BUTTONS : []);
      case 'chord':
        return controlState.set(MOUSE_BUTTONS[event.button], Number(event.down));
      case 'wheel':
        if (event.delta === 0) return;
        controlState.set(event.delta < 0 ? 'WheelUp' : 'WheelDown', 1);
        return release(['WheelUp', 'WheelDown']);
      case 'gamepad':
        if ([...event.buttons, ...event.axes.slice(0, 4)].some((value) => Math.abs(value) >= PRESS_THRESHOLD))
          this.device = 'gamepad';
        return;
      case 'gamepadlost':
        return this.pads.disconnect(event.index);
      case 'blur':
        return release([...KEY_CODES, ...MOUSE_BUTTONS]);
    }
  }

  #cancelGrabbedPress(): void {
    if (!this.#mouse?.grabbed) return;
    this.controlState.cancelPress(MOUSE_BUTTONS[this.#mouse.button]);
    this.#mouse = undefined;
  }
}

export const deviceInputOf = (owner: Owner): DeviceInputSystem =>
  lifetimeOf(owner).context.runtime.root.use(DeviceInputSystem);
