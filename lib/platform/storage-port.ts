/** The bytes under each of some keys, or `undefined` where there are none. */
export type Entries = (Uint8Array | undefined)[];

/** Bytes by key, which outlast the page. A call rejects with a `QuotaExceededError`, or `ENOSPC`, if there is no room. */
export interface StoragePort {
  /** In no set order. */
  keys(): Promise<string[]>;
  read(keys: readonly string[]): Promise<Entries>;
  /**
   * Reads some keys, and writes what `change` returns, with no other writer in between. An entry that comes back as it was
   * given is left alone. If it is cut off, each entry is whole, old or new, and none is new unless those before it are.
   */
  update(keys: readonly string[], change: (old: Entries) => Entries): Promise<void>;
  /** Asks that the entries never be deleted to make room, and resolves with the answer. Without this, the answer is no. */
  persist?(): Promise<boolean>;
}
