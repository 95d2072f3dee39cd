/** A control is down at or above this value. */
export const PRESS_THRESHOLD = 0.5;

/** The values of named controls in this tick, and their state in the last. Presses work as in `InputState`. */
export class ControlState {
  /** The controls pressed in this tick, and those whose presses have been consumed. */
  readonly pressed = new Set<string>();
  readonly popped = new Set<string>();
  readonly #values = new Map<string, number>();
  /** The controls that were down in the last tick, each mapped to whether it was still held at the end. */
  readonly #previous = new Map<string, boolean>();

  /** The controls that are not at rest. */
  get active(): string[] {
    return [...this.#values.keys()];
  }

  beginTick(): void {
    if (this.#previous.size + this.pressed.size + this.#values.size === 0) return;
    this.#previous.clear();
    for (const name of this.pressed) this.#previous.set(name, false);
    for (const [name, value] of this.#values) if (value >= PRESS_THRESHOLD) this.#previous.set(name, true);
    this.pressed.clear();
    this.popped.clear();
  }

  /** Returns whether setting this value would be a second press in one tick. */
  repeats(name: string, value: number): boolean {
    return value >= PRESS_THRESHOLD && this.pressed.has(name) && !this.isHeld(name);
  }

  set(name: string, value: number): void {
    if (value >= PRESS_THRESHOLD && !this.isHeld(name)) this.pressed.add(name);
    if (value > 0) this.#values.set(name, value);
    else this.#values.delete(name);
  }

  /** Undoes a control's press, as if it had never happened. */
  cancelPress(name: string): void {
    this.#values.delete(name);
    this.pressed.delete(name);
  }

  /** Returns a control's value. A tap shorter than a tick reads as 1 for one tick. */
  value(name: string): number {
    return this.pressed.has(name) && !this.isHeld(name) ? 1 : (this.#values.get(name) ?? 0);
  }

  isHeld(name: string): boolean {
    return (this.#values.get(name) ?? 0) >= PRESS_THRESHOLD;
  }

  wasDown(name: string): boolean {
    return this.#previous.has(name);
  }

  wasHeld(name: string): boolean {
    return this.#previous.get(name) === true;
  }
}
