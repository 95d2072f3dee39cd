import type { StorageEntries, StoragePort } from '../storage-port.js';

/** In-memory storage that a test can share between games, inspect, corrupt and fill up. */
export class MemoryStorage implements StoragePort {
  /** The stored bytes by key. A test can read and change them directly. */
  readonly entries = new Map<string, Uint8Array>();
  /**
   * The maximum total size in bytes. A write that would exceed it rejects with a `QuotaExceededError`.
   *
   * @defaultValue `Infinity`
   */
  quota = Infinity;
  /** Whether a game has requested persistent storage. */
  persisted = false;

  persist(): Promise<boolean> {
    this.persisted = true;
    return Promise.resolve(true);
  }

  keys(): Promise<string[]> {
    return Promise.resolve([...this.entries.keys()]);
  }

  read(keys: readonly string[]): Promise<StorageEntries> {
    return Promise.resolve(keys.map((key) => this.entries.get(key)?.slice()));
  }

  async update(keys: readonly string[], change: (old: StorageEntries) => StorageEntries): Promise<void> {
    await Promise.resolve();
    const { entries } = this;
    const sizeOf = (all: StorageEntries): number => all.reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0);
    const old = keys.map((key) => entries.get(key));
    const next = change([...old]);
    const growth = sizeOf(next) - sizeOf(old);
    if (growth > 0 && sizeOf([...entries.values()]) + growth > this.quota)
      throw Object.assign(new Error(`the quota is ${this.quota} bytes`), { name: 'QuotaExceededError' });
    next.forEach((bytes, i) => {
      if (bytes) entries.set(keys[i], bytes.slice());
      else entries.delete(keys[i]);
    });
  }
}
