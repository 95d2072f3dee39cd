import { badArgument, formatValue } from './errors.js';
import { LIFETIME } from './lifetime.js';
import { isMisspelling, suggest } from './suggest.js';

interface WarningSink {
  warn(message: string): void;
}

/** An owner or a scene's assets. Its engine gets the warnings. */
interface WarningContext {
  readonly [LIFETIME]?: { readonly context: { readonly runtime: WarningSink } };
  readonly store?: WarningSink;
}

/**
 * A list of option names that must include every key of `Options`. Otherwise the compile error names the missing keys.
 */
export type OptionNameList<
  Options,
  Names extends readonly string[],
  Missing = Exclude<Options extends unknown ? keyof Options & string : never, Names[number]>,
> = Names & ([Missing] extends [never] ? unknown : { missing: Missing });

/** The key of a class's static list of option names. A subclass that adds options has its own list. */
export const OPTION_NAMES = /* @__PURE__ */ Symbol('option names');

/** The unknown names that each engine has examined, by the call that they were given to. */
const seenNames = /* @__PURE__ */ new WeakMap<object, Map<string, Set<string>>>();

function isFirstOccurrence(sink: object, what: string, name: string): boolean {
  const byCall = seenNames.get(sink) ?? new Map<string, Set<string>>();
  const seen = byCall.get(what) ?? new Set<string>();
  if (seen.has(name)) return false;
  seen.add(name);
  byCall.set(what, seen);
  seenNames.set(sink, byCall);
  return true;
}

/** Tests the length of the prototype chain, since in Jest each spec has an `Object` of its own. */
function isClassInstance(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}

function warnOfName(
  what: string,
  name: string,
  names: readonly string[],
  context: object | undefined,
  isLenient: boolean,
): void {
  const { [LIFETIME]: lifetime, store }: WarningContext = context ?? {};
  const engine = lifetime?.context.runtime ?? store;
  if (!isFirstOccurrence(engine ?? console, what, name)) return;
  if (isLenient && !isMisspelling(name, names)) return;
  const message = `${what} has no option ${formatValue(name)}, so it is ignored. ${suggest(name, names)}`;
  if (engine) engine.warn(message);
  else console.warn(`Proscenium: ${message}`);
}

/** Throws unless `options` is an object. Unlike `checkOptions`, it refuses `undefined` and checks no names. */
export function checkOptionsObject(what: string, options: unknown): asserts options is object {
  if (typeof options !== 'object' || options === null)
    throw badArgument(`The options of ${what}`, 'an object', options);
}

/** The fast path, which allocates nothing and costs a few comparisons. */
function hasOnlyKnownNames(options: unknown, names: readonly string[]): boolean {
  if (typeof options !== 'object' || options === null) return false;
  for (const name in options) {
    let index = 0;
    while (index < names.length && names[index] !== name) index++;
    if (index === names.length) return false;
  }
  return true;
}

function checkNames(
  what: string,
  options: unknown,
  names: readonly string[],
  context: object | undefined,
  isLenient: boolean,
): void {
  if (options === undefined || hasOnlyKnownNames(options, names)) return;
  checkOptionsObject(what, options);
  for (const name in options) {
    const isUnknown = !names.includes(name) && (options as Record<string, unknown>)[name] !== undefined;
    if (isUnknown) warnOfName(what, name, names, context, isLenient || isClassInstance(options));
  }
}

/**
 * Validates an options object, and warns once about each unknown option name. An instance of a class has other fields
 * too, so for an instance only a likely misspelling causes a warning.
 *
 * @param what - The name of the function or method, for messages.
 * @param options - The options that the caller passed, or `undefined`.
 * @param names - The name of every valid option.
 * @param context - An owner or a scene's assets, whose engine reports the warning. If omitted, the warning goes
 * straight to the console.
 * @throws {@link ProsceniumError} `bad-argument` if `options` is neither an object nor `undefined`.
 */
export function checkOptions<Options extends object, const Names extends readonly string[]>(
  what: string,
  options: Options | undefined,
  names: OptionNameList<Options, Names>,
  context?: object,
): void {
  checkNames(what, options, names, context, false);
}

/** Like `checkOptions`, for a record that may hold a game's own fields too. Only a likely misspelling warns. */
export function checkSpelling(what: string, record: unknown, names: readonly string[], context?: object): void {
  checkNames(what, record, names, context, true);
}

/**
 * Validates a constructor's options as {@link checkOptions} does. Call it on the first line of the constructor, and
 * store the same `names` array as the class's static `[OPTION_NAMES]`.
 *
 * In a class hierarchy, only the most derived class that has a list does the check. A subclass with no list may pass on
 * options of its own, so for its instances only a likely misspelling causes a warning.
 *
 * @param newTarget - The constructor's `new.target`.
 * @param options - The options that the caller passed, or `undefined`.
 * @param names - The name of every valid option.
 * @param context - An owner or a scene's assets, whose engine reports the warning. If omitted, the warning goes
 * straight to the console.
 * @throws {@link ProsceniumError} `bad-argument` if `options` is neither an object nor `undefined`.
 */
export function checkConstructorOptions<Options extends object, const Names extends readonly string[]>(
  newTarget: { readonly name: string; readonly [OPTION_NAMES]: readonly string[] },
  options: Options | undefined,
  names: OptionNameList<Options, Names>,
  context?: object,
): void {
  if (options === undefined || newTarget[OPTION_NAMES] !== names || hasOnlyKnownNames(options, names)) return;
  checkNames(newTarget.name, options, names, context, !Object.hasOwn(newTarget, OPTION_NAMES));
}
