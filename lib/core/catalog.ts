import { badArgument, ProsceniumError, formatValue } from './errors.js';
import { suggest } from './suggest.js';

/**
 * A registry of named values of one type, such as a scene's textures. A name that is missing here is looked up in the
 * fallback catalog, which for a scene is the engine's.
 */
export class Catalog<T> {
  readonly #entries = new Map<string, T>();
  readonly #kind: string;
  readonly #fallback: Catalog<T> | undefined;

  /**
   * Creates an empty catalog.
   *
   * @param kind - The noun for a value in error messages, such as `'texture'`.
   * @param fallback - The catalog in which missing names are looked up.
   */
  constructor(kind: string, fallback?: Catalog<T>) {
    this.#kind = kind;
    this.#fallback = fallback;
  }

  /**
   * Registers a value under a name. The name may shadow an entry of the fallback catalog.
   *
   * @param name - The name to register.
   * @param value - The value to store.
   * @returns The value that was stored.
   * @throws {@link ProsceniumError} `duplicate-name` if this catalog has a different value with this name, or
   * `bad-argument` if the name is not a string.
   */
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

  /**
   * Looks up a value that must exist.
   *
   * @param name - The name that the value was registered under.
   * @returns The value from this catalog, or else from the fallback catalog.
   * @throws {@link ProsceniumError} `unknown-name` if neither catalog has the name. The message suggests the closest
   * name.
   */
  get(name: string): T {
    const value = this.find(name);
    if (value !== undefined) return value;
    const choices = suggest(name, this.names());
    const advice = "Add or load it first, usually in the scene's static load().";
    throw new ProsceniumError('unknown-name', `No ${this.#kind} is named ${formatValue(name)}. ${choices} ${advice}`);
  }

  /**
   * Looks up a value that may not exist.
   *
   * @param name - The name that the value was registered under.
   * @returns The value from this catalog or the fallback catalog, or `undefined` if neither has the name.
   */
  find(name: string): T | undefined {
    return this.#entries.get(name) ?? this.#fallback?.find(name);
  }

  /**
   * Tests whether a name is registered.
   *
   * @param name - The name to look for.
   * @returns Whether this catalog or the fallback catalog has the name.
   */
  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /**
   * Removes a name from this catalog, but never from the fallback. Objects that already use the value keep it.
   *
   * @param name - The name to remove.
   * @returns Whether this catalog had the name.
   */
  delete(name: string): boolean {
    return this.#entries.delete(name);
  }

  /**
   * Lists the registered names.
   *
   * @returns The names in this catalog, followed by the other names in the fallback catalog.
   */
  names(): string[] {
    return [...new Set([...this.#entries.keys(), ...(this.#fallback?.names() ?? [])])];
  }
}
