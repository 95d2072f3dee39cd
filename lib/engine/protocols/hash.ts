/** Collects an object's state for the hash by which a replay checks each tick. */
export interface Hasher {
  /** Adds a value. Every bit of a number counts, and so does the order of the calls. */
  add(value: number | string | boolean): void;
}
