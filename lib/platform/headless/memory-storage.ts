import type { Entries, StoragePort } from '../storage-port.js';

/** Storage that a test can share between games, look into, damage and fill up. */
export class MemoryStorage implements StoragePort {
  readonly entries = new Map<string, Uint8Array>();
  /** The most bytes that it holds in all. */
  quota = Infinity;
  /** Whether a game has asked for it to be kept. */
  persisted = false;

  persist(): Promise<boolean> {
    this.persisted = true;
    return Promise.resolve(true);
  }

  keys(): Promise<string[]> {
    return Promise.resolve([...this.entries.keys()]);
  }

  read(keys: readonly string[]): Promise<Entries> {
    return Promise.resolve(keys.map((key) => this.entries.get(key)?.slice()));
  }

  async update(keys: readonly string[], change: (old: Entries) => Entries): Promise<void> {
    await Promise.resolve();
    const { entries } = this;
    const sizeOf = (all: Entries): number => all.reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0);
    const old = keys.map((key) => entries.get(key));
    const next = change([...old]);
    const growth = sizeOf(next) - sizeOf(old);
    if (growth > 0 && sizeOf([...entries.values()]) + growth > this.quota)
      throw Object.assign(new Error(`the quota is ${this.quota} bytes`), { name: 'QuotaExceededError' });
    next.forEach((bytes, i) => (bytes ? entries.set(keys[i], bytes.slice()) : entries.delete(keys[i])));
  }
}
