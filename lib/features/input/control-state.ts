/** A control is down from this value up. */
export const DOWN = 0.5;

/** The values of named controls in this tick, with what they were in the last. It reads keys as `InputState` does. */
export class ControlState {
  /** Those that went down in this tick, and those of them that have been consumed. */
  readonly pressed = new Set<string>();
  readonly popped = new Set<string>();
  readonly #values = new Map<string, number>();
  /** What was down in the last tick: true if it was still held at the end. */
  readonly #before = new Map<string, boolean>();

  /** The controls that are not at rest. */
  get active(): string[] {
    return [...this.#values.keys()];
  }

  beginTick(): void {
    if (this.#before.size + this.pressed.size + this.#values.size === 0) return;
    this.#before.clear();
    for (const name of this.pressed) this.#before.set(name, false);
    for (const [name, value] of this.#values) if (value >= DOWN) this.#before.set(name, true);
    this.pressed.clear();
    this.popped.clear();
  }

  /** Whether this value would be a second press in one tick. */
  repeats(name: string, value: number): boolean {
    return value >= DOWN && this.pressed.has(name) && !this.isHeld(name);
  }

  set(name: string, value: number): void {
    if (value >= DOWN && !this.isHeld(name)) this.pressed.add(name);
    if (value > 0) this.#values.set(name, value);
    else this.#values.delete(name);
  }

  /** As if its press had never been. */
  withdraw(name: string): void {
    this.#values.delete(name);
    this.pressed.delete(name);
  }

  /** A tap shorter than a tick counts in full for one. */
  value(name: string): number {
    return this.pressed.has(name) && !this.isHeld(name) ? 1 : (this.#values.get(name) ?? 0);
  }

  isHeld(name: string): boolean {
    return (this.#values.get(name) ?? 0) >= DOWN;
  }

  wasDown(name: string): boolean {
    return this.#before.has(name);
  }

  wasHeld(name: string): boolean {
    return this.#before.get(name) === true;
  }
}
