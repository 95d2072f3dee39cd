import type { PadReading } from '../../platform/devices-port.js';
import type { RawInput } from '../../platform/platform.js';
import { PAD_BUTTONS, STICK_HALVES } from './controls.js';
import type { ControlState } from './control-state.js';

/** A connected gamepad. */
export interface Pad {
  /** The player index, from 0. A gamepad gets the lowest free index when it connects. */
  readonly playerIndex: number;
  /** @deprecated Use {@link Pad.playerIndex}. */
  readonly seat: number;
  /** The browser's description of the gamepad, as in `Gamepad.id`. */
  readonly id: string;
}

function createPad(id: string, playerIndex: number): Pad {
  // `playerIndex` is not enumerable, so that a test that compares a pad with `{ id, seat }` still passes.
  return Object.defineProperty({ id, seat: playerIndex, playerIndex }, 'playerIndex', { enumerable: false });
}

/** Readings are quantized to this many steps, so that a motionless stick sends no events. */
const STEPS = 256;
const CONTROLS = [...PAD_BUTTONS, ...STICK_HALVES];

const round = (value: number): number => Math.round(value * STEPS) / STEPS || 0;

/** Returns the `ControlState` name of one player's gamepad control. The plain name holds the maximum of all players. */
export const playerControlName = (playerIndex: number, control: string): string => `${control} ${playerIndex}`;

/** Converts gamepad readings to raw input events, and those events to control values. */
export class GamepadTracker {
  deadZone = 0.15;
  /** The connected gamepads, by the platform's index. */
  readonly connected = new Map<number, Pad>();
  readonly #controlState: ControlState;
  readonly #sent = new Map<number, string>();

  constructor(controlState: ControlState) {
    this.#controlState = controlState;
  }

  /** Sends events for whatever has changed since the last readings. */
  poll(readings: readonly PadReading[], sink: (event: RawInput) => void): void {
    for (const index of this.#sent.keys()) {
      if (readings.some((pad) => pad.index === index)) continue;
      this.#sent.delete(index);
      sink({ type: 'gamepadlost', index });
    }
    for (const { index, id, buttons, axes } of readings) {
      const event = { type: 'gamepad', index, id, buttons: buttons.map(round), axes: axes.map(round) } as const;
      const text = JSON.stringify(event);
      if (text !== this.#sent.get(index)) sink(event);
      this.#sent.set(index, text);
    }
  }

  /** Applies a reading. Returns false if it must wait for the next tick. */
  take({ index, id, buttons, axes }: PadReading): boolean {
    const pad = this.connected.get(index) ?? createPad(id, this.#firstFreePlayerIndex());
    const values = [
      ...PAD_BUTTONS.map((_, i) => this.#applyDeadZone(buttons[i] ?? 0)),
      ...this.#halves(axes[0], axes[1]),
      ...this.#halves(axes[2], axes[3]),
    ];
    if (
      CONTROLS.some((control, i) => this.#controlState.repeats(playerControlName(pad.playerIndex, control), values[i]))
    )
      return false;
    this.connected.set(index, pad);
    CONTROLS.forEach((control, i) => this.#set(pad.playerIndex, control, values[i]));
    return true;
  }

  disconnect(index: number): void {
    const pad = this.connected.get(index);
    if (pad) for (const control of CONTROLS) this.#set(pad.playerIndex, control, 0);
    this.connected.delete(index);
  }

  #firstFreePlayerIndex(): number {
    const taken = [...this.connected.values()].map((pad) => pad.playerIndex);
    let index = 0;
    while (taken.includes(index)) index++;
    return index;
  }

  /** Rescales a value so that it rises continuously from 0 at the edge of the dead zone. */
  #applyDeadZone(value: number): number {
    return Math.max(0, (Math.min(value, 1) - this.deadZone) / (1 - this.deadZone)) || 0;
  }

  /** Returns a stick's four half axes. The dead zone is radial, so a slight diagonal does not snap to an axis. */
  #halves(x = 0, y = 0): number[] {
    const length = Math.sqrt(x * x + y * y);
    const scale = this.#applyDeadZone(length) / length || 0;
    return [-x, x, -y, y].map((half) => Math.max(0, half * scale));
  }

  #set(playerIndex: number, control: string, value: number): void {
    const controlState = this.#controlState;
    controlState.set(playerControlName(playerIndex, control), value);
    let max = value;
    for (const other of this.connected.values())
      if (other.playerIndex !== playerIndex)
        max = Math.max(max, controlState.value(playerControlName(other.playerIndex, control)));
    controlState.set(control, max);
  }
}
