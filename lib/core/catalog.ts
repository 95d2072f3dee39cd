import { badArgument, ProsceniumError, formatValue } from './errors.js';
import { suggest } from './suggest.js';

/** Things of one kind by name. A name that is missing here is looked up in the fallback. */
export class Catalog<T> {
  readonly #entries = new Map<string, T>();
  readonly #kind: string;
  readonly #fallback: Catalog<T> | undefined;

  constructor(kind: string, fallback?: Catalog<T>) {
    this.#kind = kind;
    this.#fallback = fallback;
  }

  /** Gives `value` a name. It may hide one of the fallback's, but not replace one of this catalog's own. */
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

  /** Throws for an unknown name, and suggests the nearest. */
  get(name: string): T {
    const value = this.find(name);
    if (value !== undefined) return value;
    const choices = suggest(name, this.names());
    const advice = "Add or load it first, usually in the scene's static load().";
    throw new ProsceniumError('unknown-name', `No ${this.#kind} is named ${formatValue(name)}. ${choices} ${advice}`);
  }

  /** Like `get`, but `undefined` for an unknown name. */
  find(name: string): T | undefined {
    return this.#entries.get(name) ?? this.#fallback?.find(name);
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** Forgets one of this catalog's own names, never the fallback's. Whatever uses the thing keeps it. */
  delete(name: string): boolean {
    return this.#entries.delete(name);
  }

  names(): string[] {
    return [...new Set([...this.#entries.keys(), ...(this.#fallback?.names() ?? [])])];
  }
}
