import { CLICK_SLOP } from '../../platform/platform.js';
import type { RawInput, RawPress } from '../../platform/platform.js';

/** The position and button of a mouse or touch event. */
export interface PointerPress {
  /** The distance from the canvas's left edge, in CSS pixels. */
  readonly x: number;
  /** The distance from the canvas's top edge, in CSS pixels. */
  readonly y: number;
  /** 0 is the primary button or a finger, 1 is the middle button, and 2 is the secondary button. */
  readonly button: number;
}

/** One press of the mouse or of a finger, from down to up. Its `x` and `y` follow the pointer during a drag. */
export interface Gesture extends PointerPress {
  /**
   * The stage of the press. It is `'cancelled'` if the press was interrupted, such as by a scene change, a modal
   * overlay or the window losing the focus.
   */
  readonly state: 'held' | 'released' | 'cancelled';
  /** The position and button with which the press began. */
  readonly start: PointerPress;
  /** The id of the touch. It is `undefined` for the mouse. */
  readonly finger?: number;
}

export interface LiveGesture extends Gesture {
  state: Gesture['state'];
  grabbed?: boolean;
}

/** A hook into input processing, for the devices that only some games use. */
export interface InputExtension {
  /** Runs before the queue is processed, and may add events to it. */
  beginTick(): void;
  /** Handles an event and passes it on to `next`. Either may return false to leave it queued until the next tick. */
  handle(event: RawInput, next: (event: RawInput) => boolean): boolean;
}

/** The state of the keyboard and pointers in the current tick. Raw input is queued until a tick processes it. */
export class InputState {
  readonly held = new Set<string>();
  /** The keys pressed in this tick. `popped` holds those that have been consumed. */
  readonly pressed = new Set<string>();
  readonly popped = new Set<string>();
  readonly pointer = { x: 0, y: 0, dx: 0, dy: 0, wheel: 0, locked: false };
  /** The presses that are in progress or ended in this tick, oldest first. */
  gestures: LiveGesture[] = [];
  /** The gesture that began in this tick. */
  newGesture: LiveGesture | undefined;
  /** This tick's pointer events, until they are consumed. */
  readonly events: Partial<Record<'down' | 'up' | 'click', PointerPress>> = {};
  extension: InputExtension | undefined;
  readonly #queue: RawInput[] = [];
  #hasPosition = false;

  enqueue(event: RawInput): void {
    const queue = this.#queue;
    const last = queue.at(-1);
    if (event.type === 'pointermove' && last?.type === event.type && last.finger === event.finger) queue.pop();
    queue.push(event);
  }

  /** Processes the queue, stopping at a second press of the same key or of a pointer: each press gets its own tick. */
  beginTick(): void {
    const { events, pointer, extension } = this;
    const queue = this.#queue;
    if (this.pressed.size > 0) {
      this.pressed.clear();
      this.popped.clear();
    }
    this.newGesture = undefined;
    events.click = undefined;
    events.up = undefined;
    events.down = undefined;
    pointer.dx = 0;
    pointer.dy = 0;
    pointer.wheel = 0;
    if (this.gestures.length > 0) this.gestures = this.gestures.filter(({ state }) => state === 'held');
    extension?.beginTick();
    while (queue.length > 0 && (extension?.handle(queue[0], this.#handle) ?? this.#handle(queue[0]))) queue.shift();
  }

  /** Cancels the presses in progress, so that a press cannot start in one scene or overlay and end in another. */
  cancelGestures(): void {
    for (const gesture of this.gestures) if (gesture.state === 'held') gesture.state = 'cancelled';
  }

  /** Returns false for an event that must wait for the next tick. */
  readonly #handle = (event: RawInput): boolean => {
    const { pointer, held, pressed } = this;
    if (event.type === 'keydown' && !held.has(event.code)) {
      if (pressed.has(event.code)) return false;
      held.add(event.code);
      pressed.add(event.code);
    } else if (event.type === 'keyup') held.delete(event.code);
    else if (event.type === 'wheel') pointer.wheel += event.delta;
    else if (event.type === 'pointerlock') pointer.locked = event.locked;
    else if (event.type === 'look') {
      pointer.dx += event.dx;
      pointer.dy += event.dy;
    } else if (event.type === 'blur') {
      held.clear();
      this.cancelGestures();
    } else if (event.type === 'pointercancel' || 'x' in event) return this.#handlePointer(event as RawPress);
    return true;
  };

  #handlePointer({ type, x, y, button, finger }: RawPress): boolean {
    const { pointer, gestures, events } = this;
    const gesture = gestures.find((candidate) => candidate.state === 'held' && candidate.finger === finger);
    // The oldest press that has not been grabbed drives the game's pointer.
    const primary = gestures.find((candidate) => candidate.state === 'held' && !candidate.grabbed) ?? gesture;
    if (type === 'pointercancel' || (type === 'pointerdown' && (gesture || this.newGesture))) {
      if (gesture) gesture.state = 'cancelled';
      return type === 'pointercancel';
    }
    if (type === 'pointerup' && events.up) return false;
    if (primary === gesture) {
      // A finger touches down far from where the last one lifted, and that jump must not count as movement.
      if (!pointer.locked && type === 'pointerdown') {
        pointer.dx = 0;
        pointer.dy = 0;
      } else if (!pointer.locked && this.#hasPosition && !gesture?.grabbed) {
        pointer.dx += x - (gesture ?? pointer).x;
        pointer.dy += y - (gesture ?? pointer).y;
      }
      pointer.x = x;
      pointer.y = y;
      this.#hasPosition = true;
    }
    if (type === 'pointerdown') {
      const start = { x, y, button };
      events.down = start;
      this.newGesture = { ...start, state: 'held', start, finger };
      gestures.push(this.newGesture);
    } else if (gesture) Object.assign(gesture, { x, y });
    if (type === 'pointerup' && gesture) {
      gesture.state = 'released';
      if (gesture.grabbed) return true;
      events.up = { x, y, button: gesture.button };
      if (Math.abs(x - gesture.start.x) <= CLICK_SLOP && Math.abs(y - gesture.start.y) <= CLICK_SLOP)
        events.click = events.up;
    }
    return true;
  }
}
