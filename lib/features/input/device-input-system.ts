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
import { DOWN, ControlState } from './control-state.js';

/** A kind of thing that a player plays with. */
export type InputDevice = 'keyboard' | 'mouse' | 'touch' | 'gamepad';

/** What has a use for some controls. */
export interface ControlConsumer {
  readonly isRunning: boolean;
  /** Those of one of its buttons, or of all. */
  controls(button?: string): readonly string[];
  /** It is asked in every tick, and makes no list. */
  uses(control: string): boolean;
}

/** An engine's devices as one tick sees them. All that it knows of a game's input has come through the one queue. */
export class DeviceInputSystem implements System, InputExtension {
  readonly phase = 'timers';
  readonly port: DevicesPort | undefined;
  readonly board = new ControlState();
  readonly pads = new GamepadTracker(this.board);
  /** Those of this tick. */
  readonly events: RawInput[] = [];
  /** Each hears every event as it is taken. */
  readonly taps = new Set<(event: RawInput) => void>();
  /** Each live set of actions. */
  readonly claimants = new Set<ControlConsumer>();
  /** Controls whose press a widget has taken. Actions hear no more of one until it has been let go. */
  readonly swallowed = new Set<string>();
  /** What keys have been seen to type. */
  readonly typed = new Map<string, string>();
  /** What is on the screen for a thumb, and the button that each works. */
  readonly captions = new Map<{ readonly text: string }, string>();
  /** The one that the player used last. */
  device: InputDevice;

  readonly #runtime: Runtime;
  readonly #state: InputState;
  readonly #sink = (event: RawInput): void => this.#state.enqueue(event);
  /** The mouse's press. If a widget grabs it, it is no press of a control. */
  #mouse: LiveGesture | undefined;

  constructor(engine: Owner) {
    const { input, ports } = (this.#runtime = lifetimeOf(engine).context.runtime);
    const { platform } = ports;
    this.#state = input;
    this.port = platform.openDevices?.() ?? (platform.canvas && new BrowserDevices(platform.canvas, this.#sink));
    this.device = this.port?.prefersTouch ? 'touch' : 'mouse';
    for (const code of input.held) this.board.set(code, 1);
    this.board.beginTick();
    input.more = this;
    // Actions under a modal overlay count too: a press of the back button in a pause menu must not end the game.
    this.port?.watchBindings?.((control) => [...this.claimants].some((each) => each.uses(control)));
  }

  isClaimed(control: string): boolean {
    for (const each of this.claimants) if (each.isRunning && each.uses(control)) return true;
    return false;
  }

  /** What a key types on the player's layout, if that is known. */
  keyOf(code: string): string | undefined {
    const read = (): string | undefined => this.port?.keyOf(code);
    return this.#runtime.ports.tape?.sample(`key ${code}`, read) ?? read();
  }

  value(control: string): number {
    this.#settle();
    return this.board.value(control);
  }

  /** Whether it went down in this tick, and nothing has consumed that. */
  isFresh(control: string): boolean {
    this.#settle();
    return (
      this.board.pressed.has(control) &&
      !this.board.popped.has(control) &&
      !this.board.popped.has(control.replace(/ \d+$/, '')) &&
      !this.#state.popped.has(control)
    );
  }

  pop(control: string): boolean {
    if (!this.isFresh(control)) return false;
    (KEY_CODES.has(control) ? this.#state : this.board).popped.add(control);
    return true;
  }

  /** As `pop`, for the whole of the press. */
  swallow(control: string): boolean {
    return this.pop(control) && !!this.swallowed.add(control);
  }

  beginTick(): void {
    this.#settle();
    this.events.length = 0;
    this.board.beginTick();
    if (this.swallowed.size > 0)
      for (const control of this.swallowed) if (!this.board.wasDown(control)) this.swallowed.delete(control);
    if (this.port) this.pads.poll(this.port.readPads(), this.#sink);
  }

  take(event: RawInput, next: (event: RawInput) => boolean): boolean {
    if (!next(event) || (event.type === 'gamepad' && !this.pads.take(event))) return false;
    this.#follow(event);
    // Pressed again at once, it is a new press.
    for (const control of this.swallowed) if (this.board.pressed.has(control)) this.swallowed.delete(control);
    this.events.push(event);
    for (const tap of this.taps) tap(event);
    return true;
  }

  onTick(): void {
    if (!this.port) return;
    this.port.keepsRightButton = this.isClaimed('MouseRight');
    this.port.keepsTab = this.isClaimed('Tab');
  }

  onDestroy(): void {
    this.#state.more = undefined;
    this.port?.destroy();
  }

  #follow(event: RawInput): void {
    const { board } = this;
    const release = (controls: readonly string[]): void => controls.forEach((control) => board.set(control, 0));
    switch (event.type) {
      case 'keydown':
        this.device = 'keyboard';
        if (event.key && !board.active.some((code) => /^(Shift|Alt)/.test(code))) this.typed.set(event.code, event.key);
        return board.set(event.code, 1);
      case 'keyup':
        return board.set(event.code, 0);
      case 'pointerdown':
      case 'pointermove':
        this.device = event.finger === undefined ? 'mouse' : 'touch';
        if (event.type === 'pointermove' || event.finger !== undefined) return;
        this.#mouse = this.#state.fresh;
        return board.set(MOUSE_BUTTONS[event.button], 1);
      case 'pointerup':
      case 'pointercancel':
        return release(event.finger === undefined ? MOUSE_BUTTONS : []);
      case 'chord':
        return board.set(MOUSE_BUTTONS[event.button], Number(event.down));
      case 'wheel':
        if (event.delta === 0) return;
        board.set(event.delta < 0 ? 'WheelUp' : 'WheelDown', 1);
        return release(['WheelUp', 'WheelDown']);
      case 'gamepad':
        if ([...event.buttons, ...event.axes.slice(0, 4)].some((value) => Math.abs(value) >= DOWN))
          this.device = 'gamepad';
        return;
      case 'gamepadlost':
        return this.pads.lose(event.index);
      case 'blur':
        return release([...KEY_CODES, ...MOUSE_BUTTONS]);
    }
  }

  #settle(): void {
    if (this.#mouse?.grabbed) this.board.withdraw(MOUSE_BUTTONS[this.#mouse.button]);
    if (this.#mouse?.grabbed) this.#mouse = undefined;
  }
}

export const hubOf = (owner: Owner): DeviceInputSystem => lifetimeOf(owner).context.runtime.root.use(DeviceInputSystem);
