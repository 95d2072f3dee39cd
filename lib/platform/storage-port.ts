/** The bytes stored under each of a list of keys, or `undefined` for a missing key. */
export type StorageEntries = (Uint8Array | undefined)[];

/**
 * Persistent key-value storage of bytes, for saves and settings. When it is full, a write rejects with an error that
 * has the name `QuotaExceededError` or the code `ENOSPC`.
 */
export interface StoragePort {
  /**
   * Lists the stored keys.
   *
   * @returns A promise of all the keys, in no particular order.
   */
  keys(): Promise<string[]>;
  /**
   * Reads several entries.
   *
   * @param keys - The keys to read.
   * @returns A promise of the bytes of each key in the same order, with `undefined` for a missing key.
   */
  read(keys: readonly string[]): Promise<StorageEntries>;
  /**
   * Reads and rewrites several entries, with no other writer in between. If the update is interrupted, each entry is
   * either wholly old or wholly new, and an entry is new only if all earlier entries are new.
   *
   * @param keys - The keys to update.
   * @param change - Receives the old entries and returns the new entries. `undefined` deletes an entry, and an entry
   * that is returned unchanged is not written.
   * @returns A promise that resolves when the entries have been stored.
   */
  update(keys: readonly string[], change: (old: StorageEntries) => StorageEntries): Promise<void>;
  /**
   * Requests that the entries never be evicted. If it is omitted, the request counts as denied.
   *
   * @returns A promise of whether the request was granted.
   */
  persist?(): Promise<boolean>;
}
