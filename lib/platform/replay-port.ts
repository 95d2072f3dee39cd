/**
 * A replay journal that is being recorded or played back. Everything that a game can learn from outside, other than raw
 * input and assets, goes through it, so that a replay returns the same values.
 */
export interface ReplayPort {
  readonly isPlaying: boolean;
  beginTick(): void;
  endTick(): void;
  /** Reads a value that is polled often and seldom changes. A replay returns the value that it had at this tick. */
  sample<T extends string | number | undefined>(name: string, read: () => T): T;
  /** Records a result. A replay returns each in order, with no call. Promises settle before the same tick. */
  recordCall<T>(name: string, ask: () => T): T;
  /** Records only when a task completed. A replay runs the task too. */
  recordCompletion<T>(name: string, work: Promise<T>): Promise<T>;
  /** Adds to the hash of this tick. */
  hash(value: number | string): void;
}
