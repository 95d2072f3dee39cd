import type { RawInput } from '../platform/platform.js';

/** Where a pointer event happened, in CSS pixels from the canvas's top left corner. */
export interface PointerPress {
  readonly x: number;
  readonly y: number;
  /** 0 is the main button, or a finger; 1 the middle; 2 the other. */
  readonly button: number;
}

/** One press of the pointer, from down to up. */
export interface Gesture extends PointerPress {
  readonly state: 'held' | 'released' | 'cancelled';
}

interface LiveGesture {
  x: number;
  y: number;
  button: number;
  state: Gesture['state'];
  start: PointerPress;
  grabbed: boolean;
}

/** A press that moves further than this, in CSS pixels, is a drag and no click. */
const CLICK_SLOP = 8;

/** The keyboard and pointer as one tick sees them. Raw input waits in a queue until a tick takes it. */
export class InputState {
  readonly held = new Set<string>();
  /** Keys pressed in this tick, and those of them that have been consumed. */
  readonly pressed = new Set<string>();
  readonly popped = new Set<string>();
  readonly pointer = { x: 0, y: 0, dx: 0, dy: 0, wheel: 0, locked: false };
  gesture: LiveGesture | undefined;
  /** Whether the gesture began in this tick. */
  pointerPressed = false;
  /** This tick's pointer events, until they are consumed. */
  readonly events: Partial<Record<'down' | 'up' | 'click', PointerPress>> = {};
  readonly #queue: RawInput[] = [];
  #located = false;

  enqueue(event: RawInput): void {
    const queue = this.#queue;
    if (event.type === 'pointermove' && queue.at(-1)?.type === 'pointermove') queue.pop();
    queue.push(event);
  }

  /** Takes the queue, up to any second press of one key or of the pointer: each press gets a tick of its own. */
  beginTick(): void {
    const { events, pointer } = this;
    if (this.pressed.size > 0) {
      this.pressed.clear();
      this.popped.clear();
    }
    events.down = events.up = events.click = undefined;
    pointer.dx = pointer.dy = pointer.wheel = 0;
    this.pointerPressed = false;
    if (this.gesture?.state !== 'held') this.gesture = undefined;

    let taken = 0;
    while (taken < this.#queue.length && this.#take(this.#queue[taken])) taken++;
    if (taken > 0) this.#queue.splice(0, taken);
  }

  /** Hides the rest of the press under way, so that it cannot start in one place and land in another. */
  cancelGesture(): void {
    if (this.gesture?.state === 'held') this.gesture.state = 'cancelled';
  }

  /** Returns false for an event that must wait for the next tick. */
  #take(event: RawInput): boolean {
    if (event.type === 'keydown') {
      if (this.held.has(event.code)) return true;
      if (this.pressed.has(event.code)) return false;
      this.held.add(event.code);
      this.pressed.add(event.code);
    } else if (event.type === 'keyup') this.held.delete(event.code);
    else if (event.type === 'wheel') this.pointer.wheel += event.delta;
    else if (event.type === 'pointerlock') this.pointer.locked = event.locked;
    else if (event.type === 'look') {
      this.pointer.dx += event.dx;
      this.pointer.dy += event.dy;
    } else if (event.type === 'pointermove') this.#move(event);
    else if (event.type === 'pointerdown') return this.#press(event);
    else if (event.type === 'pointerup') this.#release(event);
    else {
      if (event.type === 'blur') this.held.clear();
      this.cancelGesture();
    }
    return true;
  }

  #move({ x, y }: { x: number; y: number }): void {
    const { pointer, gesture } = this;
    if (this.#located && !pointer.locked) {
      pointer.dx += x - pointer.x;
      pointer.dy += y - pointer.y;
    }
    this.#located = true;
    Object.assign(pointer, { x, y });
    if (gesture?.state === 'held') Object.assign(gesture, { x, y });
  }

  #press({ x, y, button }: PointerPress): boolean {
    if (this.gesture) {
      this.cancelGesture();
      return false;
    }
    // A finger comes down far from where the last one lifted, and that is not a movement.
    if (!this.pointer.locked) Object.assign(this.pointer, { x, y, dx: 0, dy: 0 });
    this.#located = this.pointerPressed = true;
    this.events.down = { x, y, button };
    this.gesture = { x, y, button, state: 'held', start: this.events.down, grabbed: false };
    return true;
  }

  #release({ x, y }: PointerPress): void {
    const { gesture } = this;
    this.#move({ x, y });
    if (gesture?.state !== 'held') return;
    gesture.state = 'released';
    if (gesture.grabbed) return;
    this.events.up = { x, y, button: gesture.button };
    const still = Math.abs(x - gesture.start.x) <= CLICK_SLOP && Math.abs(y - gesture.start.y) <= CLICK_SLOP;
    if (still) this.events.click = this.events.up;
  }
}
