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

/** Options of {@link definePreferences}. */
export interface PreferencesOptions<Values extends object> {
  /** Keeps them apart from those of other games on the same site. From 1 to 100 characters. Never change it. */
  game: string;
  /** Each preference, with the value that a new player has. Any data that a save can hold. */
  defaults: Values;
  /**
   * A test for each preference that needs more than to be of its default's type, such as a range. A stored value that
   * fails is replaced by the default, and `set` refuses one.
   */
  checks?: { readonly [Name in keyof Values]?: (value: NoInfer<Values[Name]>) => boolean };
  /** Whether to call `persistStorage` after the first change has been stored. Default false. */
  persist?: boolean;
}

/** A player's choices, such as a name or a difficulty, that outlast the page. Each engine has its own copy. */
export interface Preferences<Values extends object> {
  /**
   * Reads the stored values, once for each engine. It never rejects: what cannot be read keeps its default, with a warning.
   *
   * @param owner Any owner, or the assets that a `static load` is given.
   */
  load(owner: Owner | Assets): Promise<void>;
  /**
   * Returns the current values.
   *
   * @throws `busy` until `load` has finished.
   */
  of(owner: Owner): Readonly<Values>;
  /**
   * Changes some values, and starts to store them. If any is refused, none changes.
   *
   * @throws `unknown-name` or `bad-argument` for a name or a value that is refused, and `busy` until `load` has finished.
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
 * Declares small values that are stored whenever they change. For progress that needs slots or versions, use `defineSaves`.
 *
 * @example
 * const preferences = definePreferences({ game: 'crates', defaults: { name: 'Pip', hints: true } });
 * await preferences.load(assets); // in static load
 * preferences.set(this, { hints: false });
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
