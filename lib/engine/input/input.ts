import type { Gesture, InputState, PointerPress } from './input-state.js';
import { checkKey } from './key-codes.js';
import type { KeyCode } from './key-codes.js';

/** A snapshot of the mouse or the first finger in the current tick. */
export interface Pointer {
  /** The distance from the canvas's left edge, in CSS pixels. */
  readonly x: number;
  /** The distance from the canvas's top edge, in CSS pixels. */
  readonly y: number;
  /** How far the pointer moved to the right in this tick, in CSS pixels. */
  readonly dx: number;
  /** How far the pointer moved down in this tick, in CSS pixels. */
  readonly dy: number;
  /** How far the wheel turned in this tick, in pixels; positive is toward the user. */
  readonly wheel: number;
  /** Whether a mouse button or a finger is down. A press shorter than a tick counts as down for one tick. */
  readonly isDown: boolean;
  /**
   * Whether a `PointerLock` holds the pointer. If so, `x` and `y` are fixed, and `dx` and `dy` are not limited by the
   * screen's edges.
   */
  readonly locked: boolean;
}

/**
 * The keyboard, mouse and touch state of the current tick, available as `this.input` in a scene, an overlay or an
 * entity. Under a modal overlay it reports no input. The `pop` methods consume an event, so that code which runs later
 * in the tick does not see it.
 *
 * @example
 * ```ts
 * override onForward(dt: number): void {
 *   if (this.input.isDown('ArrowRight')) this.mesh.translate(5 * dt, 0, 0);
 *   if (this.input.popKey('Space')) this.jump();
 * }
 * ```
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

  /**
   * Tests whether a key is held. A tap shorter than a tick counts as held for one tick.
   *
   * @param code - The physical key, such as `'KeyW'`.
   * @returns Whether the key is down in this tick, even if `popKey` has consumed its press.
   * @throws {@link ProsceniumError} `unknown-name` if no key has the code.
   */
  isDown(code: KeyCode): boolean {
    return (this.#state.held.has(checkKey(code)) || this.#state.pressed.has(code)) && !this.#tickGroup.stopped;
  }

  /**
   * Tests whether a key was pressed in this tick, and consumes the press. Auto-repeat does not count as a press.
   *
   * @param code - The physical key, such as `'Space'`.
   * @returns `true` for the first caller in the tick of the press, and otherwise `false`.
   * @throws {@link ProsceniumError} `unknown-name` if no key has the code.
   */
  popKey(code: KeyCode): boolean {
    const { pressed, popped } = this.#state;
    if (!pressed.has(checkKey(code)) || this.#tickGroup.stopped || popped.has(code)) return false;
    popped.add(code);
    return true;
  }

  /**
   * Returns and consumes one of this tick's mouse or touch events.
   *
   * @param kind - The type of event. A click is a release within 8 CSS pixels of its press along each axis.
   * @returns The event, or `undefined` if there is none or it has been consumed.
   */
  popPointer(kind: 'down' | 'up' | 'click'): PointerPress | undefined {
    if (this.#tickGroup.stopped) return undefined;
    const press = this.#state.events[kind];
    this.#state.events[kind] = undefined;
    return press;
  }

  /**
   * Captures a press that began in this tick, such as to start a drag. No later code sees its down, drag, up or click.
   *
   * @param shouldGrab - Called with the new press, if there is one. It returns whether to capture the press.
   * @returns The captured gesture, whose position and `state` keep updating in later ticks, or `undefined` if nothing
   * was captured.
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
