import { CLICK_SLOP } from '../../platform/platform.js';
import type { RawInput, RawPress } from '../../platform/platform.js';

/** Where a pointer event happened, in CSS pixels from the canvas's top left corner. */
export interface PointerPress {
  readonly x: number;
  readonly y: number;
  /** 0 is the main button, or a finger; 1 the middle; 2 the other. */
  readonly button: number;
}

/** One press of the mouse or of a finger, from down to up. */
export interface Gesture extends PointerPress {
  readonly state: 'held' | 'released' | 'cancelled';
  /** Where it began. */
  readonly start: PointerPress;
  /** Tells one finger from another. The mouse has none. */
  readonly finger?: number;
}

export interface LiveGesture extends Gesture {
  state: Gesture['state'];
  grabbed?: boolean;
}

/** The devices that only some games use. */
export interface InputExtension {
  /** Runs before the queue is taken, and may add to it. */
  beginTick(): void;
  /** Returns false for an event that must wait for the next tick. Otherwise it passes it to `next`, which may say so too. */
  take(event: RawInput, next: (event: RawInput) => boolean): boolean;
}

/** The keyboard and pointers as one tick sees them. Raw input waits in a queue until a tick takes it. */
export class InputState {
  readonly held = new Set<string>();
  /** Keys pressed in this tick, and those of them that have been consumed. */
  readonly pressed = new Set<string>();
  readonly popped = new Set<string>();
  readonly pointer = { x: 0, y: 0, dx: 0, dy: 0, wheel: 0, locked: false };
  /** The presses that are under way or have ended in this tick, oldest first. */
  gestures: LiveGesture[] = [];
  /** The one of them that began in this tick. */
  fresh: LiveGesture | undefined;
  /** This tick's pointer events, until they are consumed. */
  readonly events: Partial<Record<'down' | 'up' | 'click', PointerPress>> = {};
  more: InputExtension | undefined;
  readonly #queue: RawInput[] = [];
  #located = false;

  enqueue(event: RawInput): void {
    const queue = this.#queue;
    const last = queue.at(-1);
    if (event.type === 'pointermove' && last?.type === event.type && last.finger === event.finger) queue.pop();
    queue.push(event);
  }

  /** Takes the queue, up to any second press of one key or of a pointer: each press gets a tick of its own. */
  beginTick(): void {
    const { events, pointer, more } = this;
    const queue = this.#queue;
    if (this.pressed.size > 0) {
      this.pressed.clear();
      this.popped.clear();
    }
    events.down = events.up = events.click = this.fresh = undefined;
    pointer.dx = pointer.dy = pointer.wheel = 0;
    if (this.gestures.length > 0) this.gestures = this.gestures.filter(({ state }) => state === 'held');
    more?.beginTick();
    while (queue.length > 0 && (more?.take(queue[0], this.#take) ?? this.#take(queue[0]))) queue.shift();
  }

  /** Hides the rest of each press under way, so that it cannot start in one place and land in another. */
  cancelGestures(): void {
    for (const gesture of this.gestures) if (gesture.state === 'held') gesture.state = 'cancelled';
  }

  /** Returns false for an event that must wait for the next tick. */
  readonly #take = (event: RawInput): boolean => {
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
    } else if (event.type === 'pointercancel' || 'x' in event) return this.#point(event as RawPress);
    return true;
  };

  #point({ type, x, y, button, finger }: RawPress): boolean {
    const { pointer, gestures, events } = this;
    const gesture = gestures.find((each) => each.state === 'held' && each.finger === finger);
    // The oldest press that nothing has grabbed is the game's pointer.
    const lead = gestures.find((each) => each.state === 'held' && !each.grabbed) ?? gesture;
    if (type === 'pointercancel' || (type === 'pointerdown' && (gesture || this.fresh))) {
      if (gesture) gesture.state = 'cancelled';
      return type === 'pointercancel';
    }
    if (type === 'pointerup' && events.up) return false;
    if (lead === gesture) {
      // A finger comes down far from where the last one lifted, and that is not a movement.
      if (!pointer.locked && type === 'pointerdown') pointer.dx = pointer.dy = 0;
      else if (!pointer.locked && this.#located && !gesture?.grabbed) {
        pointer.dx += x - (gesture ?? pointer).x;
        pointer.dy += y - (gesture ?? pointer).y;
      }
      Object.assign(pointer, { x, y });
      this.#located = true;
    }
    if (type === 'pointerdown') {
      const start = (events.down = { x, y, button });
      gestures.push((this.fresh = { ...start, state: 'held', start, finger }));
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
