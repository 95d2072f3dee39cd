/**
 * A journal that is being written or played. Whatever a game can learn from outside goes through it, other than raw
 * input and assets, so that a replay can give the same answers.
 */
export interface ReplayPort {
  readonly isPlaying: boolean;
  beginTick(): void;
  endTick(): void;
  /** What may be asked any number of times, and seldom changes. A replay gives what it was at this tick. */
  sample<T extends string | number | undefined>(name: string, read: () => T): T;
  /** A replay gives the same answers in turn, and does not ask. A promise settles before the same tick. */
  recordCall<T>(name: string, ask: () => T): T;
  /** Work that a replay does too. Only when it ended is kept. */
  recordCompletion<T>(name: string, work: Promise<T>): Promise<T>;
  /** Adds to the hash of this tick. */
  hash(value: number | string): void;
}
