/** Collects an object's state for the hash by which a replay checks each tick. */
export interface Hasher {
  /**
   * Adds a value to the hash. Every bit of a number affects the hash, and so does the order of the calls.
   *
   * @param value - A part of the state that must be the same in a replay.
   */
  add(value: number | string | boolean): void;
}
