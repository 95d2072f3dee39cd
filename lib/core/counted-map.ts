/** Values shared by key, made for their first holder and disposed of after their last. */
export class CountedMap<Key, Value> {
  readonly #entries = new Map<Key, { value: Value; holders: number }>();
  readonly #dispose: (value: Value) => void;

  constructor(dispose: (value: Value) => void) {
    this.#dispose = dispose;
  }

  /** Pair each call with one of `drop`. If `create` throws, nothing is held. */
  hold(key: Key, create: () => Value): Value {
    const entry = this.#entries.get(key) ?? { value: create(), holders: 0 };
    if (entry.holders++ === 0) this.#entries.set(key, entry);
    return entry.value;
  }

  drop(key: Key): void {
    const entry = this.#entries.get(key);
    if (!entry || --entry.holders > 0) return;
    this.#entries.delete(key);
    this.#dispose(entry.value);
  }
}
