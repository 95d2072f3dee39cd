import { ProsceniumError, formatValue } from './errors.js';
import { suggest } from './suggest.js';

/** Returns an own property of `table`. Throws for any other name, and suggests the closest match. */
export function lookUp<Entry>(kind: string, table: Readonly<Record<string, Entry>>, name: string): Entry {
  if (Object.hasOwn(table, name)) return table[name];
  throw new ProsceniumError(
    'unknown-name',
    `No ${kind} is named ${formatValue(name)}. ${suggest(name, Object.keys(table))}`,
  );
}

/** Throws if `object` has a field that is not in `allowed`. `what` names the object in the error. */
export function checkFields(what: string, object: object, allowed: readonly string[]): void {
  if (typeof object !== 'object' || !object || Array.isArray(object))
    throw new ProsceniumError('bad-argument', `${what} must be an object, but got ${formatValue(object)}.`);
  const unknownField = Object.keys(object).find((name) => !allowed.includes(name));
  if (unknownField !== undefined)
    throw new ProsceniumError(
      'unknown-name',
      `${what} has the unknown field ${formatValue(unknownField)}. ${suggest(unknownField, allowed)}`,
    );
}
