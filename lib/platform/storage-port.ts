/** The bytes stored under each of a list of keys, or `undefined` for a missing key. */
export type Entries = (Uint8Array | undefined)[];

/** Persistent key-value storage of bytes. A call rejects with a `QuotaExceededError` or `ENOSPC` if it is full. */
export interface StoragePort {
  /** Returns all keys, in no particular order. */
  keys(): Promise<string[]>;
  read(keys: readonly string[]): Promise<Entries>;
  /**
   * Reads some keys and writes what `change` returns, with no other writer in between. An entry that is returned
   * unchanged is not written. If interrupted, each entry is wholly old or new, and is new only if all earlier ones are.
   */
  update(keys: readonly string[], change: (old: Entries) => Entries): Promise<void>;
  /** Requests that the entries never be evicted, and resolves to whether that was granted. Without this, it is not. */
  persist?(): Promise<boolean>;
}
