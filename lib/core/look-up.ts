import { ProsceniumError, formatValue } from './errors.js';
import { suggest } from './suggest.js';

/** One of a table's own entries. For any other name it throws, and suggests the nearest. */
export function lookUp<Entry>(kind: string, table: Readonly<Record<string, Entry>>, name: string): Entry {
  if (Object.hasOwn(table, name)) return table[name];
  throw new ProsceniumError(
    'unknown-name',
    `No ${kind} is named ${formatValue(name)}. ${suggest(name, Object.keys(table))}`,
  );
}

/** Throws for a field that is not one of those allowed. `what` names the object. */
export function checkFields(what: string, object: object, allowed: readonly string[]): void {
  if (typeof object !== 'object' || !object || Array.isArray(object))
    throw new ProsceniumError('bad-argument', `${what} must be an object, but got ${formatValue(object)}.`);
  const stray = Object.keys(object).find((name) => !allowed.includes(name));
  if (stray !== undefined)
    throw new ProsceniumError(
      'unknown-name',
      `${what} has the unknown field ${formatValue(stray)}. ${suggest(stray, allowed)}`,
    );
}
