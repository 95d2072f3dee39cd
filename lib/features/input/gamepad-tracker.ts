import type { PadReading } from '../../platform/devices-port.js';
import type { RawInput } from '../../platform/platform.js';
import { PAD_BUTTONS, STICK_HALVES } from './controls.js';
import type { ControlState } from './control-state.js';

/** A connected gamepad. */
export interface Pad {
  /** The lowest number from 0 that was free when it came, so one that is plugged in again gets its player back. */
  readonly seat: number;
  /** What its maker calls it. */
  readonly id: string;
}

/** Readings are rounded to this many steps, so that a still stick sends nothing. */
const STEPS = 256;
const CONTROLS = [...PAD_BUTTONS, ...STICK_HALVES];

const round = (value: number): number => Math.round(value * STEPS) / STEPS || 0;

/** How a switchboard names a control of the pad in one seat. Its plain name is the most of all of them. */
export const ofSeat = (seat: number, control: string): string => `${control} ${seat}`;

/** Turns readings into raw input, and raw input into the values of controls. */
export class GamepadTracker {
  deadZone = 0.15;
  /** By the platform's index. */
  readonly seated = new Map<number, Pad>();
  readonly #board: ControlState;
  readonly #sent = new Map<number, string>();

  constructor(board: ControlState) {
    this.#board = board;
  }

  /** Sends what has changed since the last readings. */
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

  /** Returns false if it must wait for the next tick. */
  take({ index, id, buttons, axes }: PadReading): boolean {
    const seats = [...this.seated.values()].map(({ seat }) => seat);
    const pad = this.seated.get(index) ?? {
      id,
      seat: [0, ...seats.map((_, i) => i + 1)].find((n) => !seats.includes(n))!,
    };
    const values = [
      ...PAD_BUTTONS.map((_, i) => this.#beyondDeadZone(buttons[i] ?? 0)),
      ...this.#halves(axes[0], axes[1]),
      ...this.#halves(axes[2], axes[3]),
    ];
    if (CONTROLS.some((control, i) => this.#board.repeats(ofSeat(pad.seat, control), values[i]))) return false;
    this.seated.set(index, pad);
    CONTROLS.forEach((control, i) => this.#set(pad.seat, control, values[i]));
    return true;
  }

  lose(index: number): void {
    const pad = this.seated.get(index);
    if (pad) for (const control of CONTROLS) this.#set(pad.seat, control, 0);
    this.seated.delete(index);
  }

  /** Rises from 0 at the zone's edge, with no jump. */
  #beyondDeadZone(value: number): number {
    return Math.max(0, (Math.min(value, 1) - this.deadZone) / (1 - this.deadZone)) || 0;
  }

  /** The zone is round, so a slight diagonal is not bent to an axis. */
  #halves(x = 0, y = 0): number[] {
    const length = Math.sqrt(x * x + y * y);
    const scale = this.#beyondDeadZone(length) / length || 0;
    return [-x, x, -y, y].map((half) => Math.max(0, half * scale));
  }

  #set(seat: number, control: string, value: number): void {
    const board = this.#board;
    board.set(ofSeat(seat, control), value);
    let most = value;
    for (const other of this.seated.values())
      if (other.seat !== seat) most = Math.max(most, board.value(ofSeat(other.seat, control)));
    board.set(control, most);
  }
}
