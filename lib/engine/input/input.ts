import type { Gesture, InputState, PointerPress } from './input-state.js';
import { checkKey } from './key-codes.js';
import type { KeyCode } from './key-codes.js';

/** The mouse or the first finger, as of this tick. */
export interface Pointer {
  /** In CSS pixels from the canvas's top left corner. */
  readonly x: number;
  readonly y: number;
  /** How far it moved in this tick. */
  readonly dx: number;
  readonly dy: number;
  /** How far the wheel turned in this tick, in pixels; positive is toward the user. */
  readonly wheel: number;
  readonly isDown: boolean;
  /** Whether a `PointerLock` holds it. If so, `x` and `y` are fixed, and `dx` and `dy` ignore the screen's edges. */
  readonly locked: boolean;
}

/**
 * The keyboard and pointer, as a scene or an overlay sees them in this tick. Under a modal overlay it reports no input.
 * The `pop` methods consume an event: objects in front run first, and objects behind them never see what they pop.
 */
export class Input {
  readonly #state: InputState;
  readonly #tickGroup: { readonly stopped: boolean };

  /** @internal */
  constructor(state: InputState, tickGroup: { readonly stopped: boolean }) {
    this.#state = state;
    this.#tickGroup = tickGroup;
  }

  /** The mouse, or the first finger that no widget has grabbed. */
  get pointer(): Pointer {
    const { pointer, newGesture } = this.#state;
    if (this.#tickGroup.stopped) return { ...pointer, dx: 0, dy: 0, wheel: 0, isDown: false };
    return { ...pointer, isDown: this.presses.some((press) => press.state === 'held' || press === newGesture) };
  }

  /** The finger and mouse presses that are held or ended in this tick, oldest first, excluding grabbed presses. */
  get presses(): Gesture[] {
    return this.#state.gestures.filter(({ grabbed }) => !grabbed && !this.#tickGroup.stopped);
  }

  /** Returns whether a key is held. A tap shorter than a tick counts as held for one tick. */
  isDown(code: KeyCode): boolean {
    return (this.#state.held.has(checkKey(code)) || this.#state.pressed.has(code)) && !this.#tickGroup.stopped;
  }

  /** Returns whether a key was pressed in this tick, and consumes the press. Auto-repeat is not a press. */
  popKey(code: KeyCode): boolean {
    const { pressed, popped } = this.#state;
    if (!pressed.has(checkKey(code)) || this.#tickGroup.stopped || popped.has(code)) return false;
    popped.add(code);
    return true;
  }

  /**
   * Returns and consumes this tick's pointer event of the given kind. A click is a down and an up in the same place.
   */
  popPointer(kind: 'down' | 'up' | 'click'): PointerPress | undefined {
    if (this.#tickGroup.stopped) return undefined;
    const press = this.#state.events[kind];
    this.#state.events[kind] = undefined;
    return press;
  }

  /**
   * Captures a press that began in this tick, if `shouldGrab` returns true. No other code sees its down, drag, up or
   * click. The returned gesture keeps updating: read its `state` in this tick and the following ticks.
   */
  grabPointer(shouldGrab: (press: PointerPress) => boolean): Gesture | undefined {
    const { events, newGesture, pointer } = this.#state;
    if (this.#tickGroup.stopped || !events.down || !shouldGrab(events.down)) return undefined;
    events.down = undefined;
    if (newGesture!.state === 'released') {
      events.up = undefined;
      events.click = undefined;
    }
    newGesture!.grabbed = true;
    if (this.presses.length === 0) {
      pointer.dx = 0;
      pointer.dy = 0;
    }
    return newGesture;
  }
}
