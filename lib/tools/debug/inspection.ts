import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { SceneNode } from '../../scene/scene-node.js';
import { Entity } from '../../engine/entity.js';
import { isAlive } from '../../engine/owner.js';
import { idOf } from '../../engine/query/find.js';

type Fields = Record<string, unknown>;

/** The fields common to all scenes, entities or components, and those that lead to a class. */
const UNLISTED = ['constructor', '__proto__', 'prototype', 'input', 'scene', 'engine', 'owner', 'models', 'random'];
const MAX_ITEMS = 8;

/** Returns the names of an object's own fields and its classes' getters, without methods. */
export function fieldsOf(object: unknown): string[] {
  if (typeof object !== 'object' || !object) return [];
  const names = Object.keys(object).filter((name) => typeof (object as Fields)[name] !== 'function');
  for (
    let prototype = Object.getPrototypeOf(object) as object | null;
    prototype;
    prototype = Object.getPrototypeOf(prototype) as object | null
  ) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype)))
      if ('get' in descriptor) names.push(name);
  }
  return [...new Set(names)].filter((name) => !UNLISTED.includes(name));
}

/** Formats any value as one line. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(Number.isInteger(value) ? 21 : 5)));
  if (typeof value !== 'object' || !value) return formatValue(value);
  const list = (items: string[], count: number): string =>
    [...items, ...(count > MAX_ITEMS ? [`… ${count} in all`] : [])].join(', ');
  const kind = (value as { constructor?: { name: string } }).constructor?.name ?? 'Object';
  if (value instanceof Entity) return `${kind} ${idOf(value)}`;
  if (value instanceof SceneNode && isAlive(value)) return `${kind} at ${describe(value.getWorldPosition())}`;
  if (depth > 1) return kind;
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)) {
    const items = value as ArrayLike<unknown>;
    const count = Math.min(items.length, MAX_ITEMS);
    const shown = Array.from({ length: count }, (_, i) => describe(items[i], depth + 1));
    return `[${list(shown, items.length)}]`;
  }
  const names = kind === 'Object' ? Object.keys(value) : undefined;
  const fields = names?.slice(0, MAX_ITEMS).map((name) => `${name}: ${describe((value as Fields)[name], depth + 1)}`);
  return fields ? `{ ${list(fields, names!.length)} }` : kind;
}

/** Returns a field of an object. It must be one that `fieldsOf` lists, so a path cannot reach a prototype. */
export function fieldOf(object: unknown, name: string): unknown {
  const names = fieldsOf(object);
  if (names.includes(name)) return (object as Fields)[name];
  throw new ProsceniumError(
    'unknown-name',
    `${describe(object, 2)} has no field ${formatValue(name)}. ${suggest(name, names)}`,
  );
}

/** Sets a field from `text`, parsed as JSON or else plain text. Throws if the type differs from the field's. */
export function setField(object: unknown, name: string, text: string): void {
  const old = fieldOf(object, name);
  let value: unknown = text;
  try {
    value = JSON.parse(text);
  } catch {
    // It is plain text.
  }
  if (typeof old === 'string' && !Array.isArray(value)) value = typeof value === 'string' ? value : text;
  // A color is a string or an array.
  const kindOf = (each: unknown): string => (Array.isArray(each) ? 'string' : typeof each);
  if (kindOf(old) === 'object' && old !== null)
    throw badArgument('The field to set', 'a number, a boolean, a string or an array', old);
  if (old !== undefined && old !== null && kindOf(old) !== kindOf(value))
    throw badArgument(`The value of ${formatValue(name)}`, Array.isArray(old) ? 'an array' : `a ${typeof old}`, value);
  if (!Reflect.set(object as object, name, value))
    throw new ProsceniumError('bad-argument', `${formatValue(name)} is read-only.`);
}
