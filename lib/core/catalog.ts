import { badArgument, ProsceniumError, formatValue } from './errors.js';
import { suggest } from './suggest.js';

/** A registry of named values of one type. A name that is missing here is looked up in the fallback catalog. */
export class Catalog<T> {
  readonly #entries = new Map<string, T>();
  readonly #kind: string;
  readonly #fallback: Catalog<T> | undefined;

  constructor(kind: string, fallback?: Catalog<T>) {
    this.#kind = kind;
    this.#fallback = fallback;
  }

  /** Registers `value` under `name`. It may shadow an entry of the fallback, but not replace one of this catalog. */
  add(name: string, value: T): T {
    if (typeof name !== 'string') throw badArgument(`A ${this.#kind} name`, 'a string', name);
    if ((this.#entries.get(name) ?? value) !== value) {
      const advice = 'Choose another name, or delete the old one first.';
      throw new ProsceniumError(
        'duplicate-name',
        `There is already a ${this.#kind} named ${formatValue(name)}. ${advice}`,
      );
    }
    this.#entries.set(name, value);
    return value;
  }

  /** Returns the value with this name. Throws for an unknown name, and suggests the closest match. */
  get(name: string): T {
    const value = this.find(name);
    if (value !== undefined) return value;
    const choices = suggest(name, this.names());
    const advice = "Add or load it first, usually in the scene's static load().";
    throw new ProsceniumError('unknown-name', `No ${this.#kind} is named ${formatValue(name)}. ${choices} ${advice}`);
  }

  /** Like `get`, but returns `undefined` for an unknown name. */
  find(name: string): T | undefined {
    return this.#entries.get(name) ?? this.#fallback?.find(name);
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** Removes a name from this catalog, never from the fallback. Objects that already use the value keep it. */
  delete(name: string): boolean {
    return this.#entries.delete(name);
  }

  names(): string[] {
    return [...new Set([...this.#entries.keys(), ...(this.#fallback?.names() ?? [])])];
  }
}
