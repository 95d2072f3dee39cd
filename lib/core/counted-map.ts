/** A reference-counted cache. A value is created on its first `acquire` and disposed of on its last `release`. */
export class CountedMap<Key, Value> {
  readonly #entries = new Map<Key, { value: Value; refCount: number }>();
  readonly #dispose: (value: Value) => void;

  constructor(dispose: (value: Value) => void) {
    this.#dispose = dispose;
  }

  /** Pair each call with a call to `release`. If `create` throws, no reference is added. */
  acquire(key: Key, create: () => Value): Value {
    const entry = this.#entries.get(key) ?? { value: create(), refCount: 0 };
    if (entry.refCount === 0) this.#entries.set(key, entry);
    entry.refCount++;
    return entry.value;
  }

  release(key: Key): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    entry.refCount--;
    if (entry.refCount > 0) return;
    this.#entries.delete(key);
    this.#dispose(entry.value);
  }
}
