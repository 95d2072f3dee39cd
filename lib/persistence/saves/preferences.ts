import type { Assets } from '../../resources/assets/assets.js';
import { callable, oneOf } from '../../core/checks.js';
import { badArgument, messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { typeOf } from '../../core/type-of.js';
import { pendingTasksOf } from '../../engine/pending-tasks.js';
import type { Owner } from '../../engine/owner.js';
import { SAVE } from '../../formats/stored/container.js';
import { copyValues } from '../../formats/stored/stored-values.js';
import type { Ports } from '../../gpu/ports.js';
import { portsOf } from '../../engine/protocols/record.js';
import { checkName } from './save-file.js';
import { StoredRecord } from './stored-record.js';

/** The storage name, default values and validation of a game's {@link Preferences}. */
export interface PreferencesOptions<Values extends object> {
  /**
   * The game's name, which separates its preferences from those of other games on the same site. From 1 to 100
   * characters, with no `/`. If it changes, stored preferences are no longer found.
   */
  game: string;
  /** Each preference, with the value that a new player has. Any data that a save can hold. */
  defaults: Values;
  /**
   * Validators by preference, such as for a range. A stored value that fails is replaced by the default, and `set`
   * throws for one. If omitted, a value only has to be of the same type as its default.
   */
  checks?: { readonly [Name in keyof Values]?: (value: NoInfer<Values[Name]>) => boolean };
  /** Whether to call {@link persistStorage} after the first change has been stored. @defaultValue `false` */
  persist?: boolean;
}

/** A player's choices, such as a name or a difficulty, that are kept between visits. Each engine has its own copy. */
export interface Preferences<Values extends object> {
  /**
   * Reads the stored values, once for each engine. A value that cannot be read keeps its default, with a warning.
   *
   * @param owner - Any owner, or the assets of a `static load`.
   * @returns A promise that resolves when `of` and `set` can be called. It never rejects.
   */
  load(owner: Owner | Assets): Promise<void>;
  /**
   * Reads the current values.
   *
   * @param owner - Any owner, which identifies the engine.
   * @returns A frozen object, which `set` replaces.
   * @throws {@link ProsceniumError} `busy` until `load` has finished.
   */
  of(owner: Owner): Readonly<Values>;
  /**
   * Changes some values immediately, and stores them in the background. If any value is invalid, none changes.
   *
   * @param owner - Any owner, which identifies the engine.
   * @param changes - The new values, by name.
   * @throws {@link ProsceniumError} `unknown-name` for an unknown preference, `bad-argument` for an invalid value, or
   * `busy` until `load` has finished.
   */
  set(owner: Owner, changes: Partial<Values>): void;
}

interface EngineCopy<Values> {
  readonly record: StoredRecord;
  loading?: Promise<void>;
  values?: Readonly<Values>;
}

const copyOf = <T>(values: T): T => copyValues('preferences', values, SAVE.maxBytes);

/**
 * Defines small values that are stored whenever they change, like Unity's `PlayerPrefs`. For progress that needs slots
 * or versions, use {@link defineSaves}.
 *
 * @param options - The game's name and the default values.
 * @returns The object that loads, reads and changes the preferences.
 * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `unknown-name` for an unknown option or a
 * check of an unknown preference.
 * @example
 * ```ts
 * const preferences = definePreferences({ game: 'crates', defaults: { name: 'Pip', hints: true } });
 *
 * // In a scene's static load:
 * await preferences.load(assets);
 *
 * // In a scene or an entity:
 * preferences.set(this, { hints: !preferences.of(this).hints });
 * ```
 */
export function definePreferences<Values extends object>(options: PreferencesOptions<Values>): Preferences<Values> {
  checkFields('The options of definePreferences', options, ['game', 'defaults', 'checks', 'persist']);
  const game = checkName("The preferences' game", options.game);
  const persist = oneOf("The preferences' persist", options.persist ?? false, [true, false]);
  const names = Object.keys(options.defaults ?? {}) as (keyof Values & string)[];
  checkFields("The preferences' defaults", options.defaults, names);
  const defaults = copyOf(options.defaults);
  const checks: NonNullable<typeof options.checks> = options.checks ?? {};
  checkFields("The preferences' checks", checks, names);
  for (const [name, check] of Object.entries(checks)) callable(`The check of ${formatValue(name)}`, check);
  const engines = new WeakMap<Ports, EngineCopy<Values>>();

  function checkValue<Name extends keyof Values & string>(name: Name, value: Values[Name]): Values[Name] {
    const what = `The preference ${formatValue(name)}`;
    // A default of null or undefined says nothing of the type.
    const isTyped = defaults[name] !== null && defaults[name] !== undefined;
    if (isTyped && typeOf(value) !== typeOf(defaults[name]))
      throw badArgument(what, `of the same type as its default, ${formatValue(defaults[name])}`, value);
    if (checks[name]?.(value) === false) throw badArgument(what, 'a value that its check accepts', value);
    return value;
  }

  async function restore(copy: EngineCopy<Values>): Promise<void> {
    const stored = Object(await copy.record.read()) as Values;
    const values = copyOf(defaults);
    for (const name of names.filter((each) => Object.hasOwn(stored, each))) {
      try {
        values[name] = checkValue(name, stored[name]);
      } catch (error) {
        copy.record.warn(`were not all restored. ${messageOf(error)}`);
      }
    }
    copy.values = Object.freeze(values);
  }

  function loadedCopy(owner: Owner): Required<EngineCopy<Values>> {
    const copy = engines.get(portsOf(owner));
    if (copy?.values) return copy as Required<EngineCopy<Values>>;
    const advice = "Await preferences.load(assets) in the scene's static load first.";
    throw new ProsceniumError('busy', `The preferences of ${formatValue(game)} have not been loaded. ${advice}`);
  }

  return {
    load(owner) {
      const ports = portsOf(owner);
      const copy = engines.get(ports) ?? { record: new StoredRecord(ports, { game, kind: 'preferences', persist }) };
      engines.set(ports, copy);
      copy.loading ??= restore(copy);
      return copy.loading;
    },
    of: (owner) => loadedCopy(owner).values,
    set(owner, changes) {
      const copy = loadedCopy(owner);
      checkFields('The preferences to set', changes, names);
      for (const name of names) if (Object.hasOwn(changes, name)) checkValue(name, (changes as Values)[name]);
      copy.values = Object.freeze({ ...copy.values, ...copyOf(changes) });
      void pendingTasksOf(owner).track(copy.record.write(copy.values));
    },
  };
}
