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
  /** How far the wheel turned in this tick, in pixels; positive is towards the user. */
  readonly wheel: number;
  readonly isDown: boolean;
  /** Whether a `PointerLock` has it. Then `x` and `y` stand still, and `dx` and `dy` do not stop at the screen's edge. */
  readonly locked: boolean;
}

/**
 * The keyboard and pointer, as a scene or an overlay sees them in this tick. Under a modal overlay it shows nothing.
 * A `pop` consumes: what is in front runs first, and what it pops the rest never see.
 */
export class Input {
  readonly #state: InputState;
  readonly #layer: { readonly stopped: boolean };

  /** @internal */
  constructor(state: InputState, layer: { readonly stopped: boolean }) {
    this.#state = state;
    this.#layer = layer;
  }

  /** The mouse, or the first finger that no widget has taken. */
  get pointer(): Pointer {
    const { pointer, fresh } = this.#state;
    if (this.#layer.stopped) return { ...pointer, dx: 0, dy: 0, wheel: 0, isDown: false };
    return { ...pointer, isDown: this.presses.some((press) => press.state === 'held' || press === fresh) };
  }

  /** Each finger or mouse press that is down or has ended in this tick, oldest first, less those that were grabbed. */
  get presses(): Gesture[] {
    return this.#state.gestures.filter(({ grabbed }) => !grabbed && !this.#layer.stopped);
  }

  /** Whether a key is held. A tap shorter than a tick counts as held for one. */
  isDown(code: KeyCode): boolean {
    return (this.#state.held.has(checkKey(code)) || this.#state.pressed.has(code)) && !this.#layer.stopped;
  }

  /** Whether a key was pressed in this tick. Auto-repeat is not a press. */
  popKey(code: KeyCode): boolean {
    const { pressed, popped } = this.#state;
    if (!pressed.has(checkKey(code)) || this.#layer.stopped || popped.has(code)) return false;
    popped.add(code);
    return true;
  }

  /** The pointer's going down or up in this tick, or a click: down and up in one place. */
  popPointer(kind: 'down' | 'up' | 'click'): PointerPress | undefined {
    if (this.#layer.stopped) return undefined;
    const press = this.#state.events[kind];
    this.#state.events[kind] = undefined;
    return press;
  }

  /**
   * Takes a press that began in this tick, if `wanted` agrees. Nothing else sees its down, drag, up or click. The
   * gesture stays live: watch its `state` in this tick and the ticks after.
   */
  grabPointer(wanted: (press: PointerPress) => boolean): Gesture | undefined {
    const { events, fresh, pointer } = this.#state;
    if (this.#layer.stopped || !events.down || !wanted(events.down)) return undefined;
    events.down = undefined;
    if (fresh!.state === 'released') events.up = events.click = undefined;
    fresh!.grabbed = true;
    if (this.presses.length === 0) pointer.dx = pointer.dy = 0;
    return fresh;
  }
}
