import { messageOf, ProsceniumError } from '../base/errors.js';
import { LIFETIME } from '../base/lifetime.js';
import { Component } from '../engine/component.js';
import { EventBus } from '../engine/event-bus.js';
import type { Owner } from '../engine/owner.js';
import { isPlain, MAX_DEPTH, typeOf } from '../formats/stored-values.js';
import { needPiece, pieceOf } from './pieces.js';

// Live values to plain data and back. What is not plain data is marked, as in `{ $is: 'piece', value }`.

type Fields = Record<string, unknown>;
type Marked = { $is: 'piece' | 'entity' | 'gone' | 'object'; value?: unknown };

/** The entities of a snapshot, which fields refer to by number. */
export interface Cast {
  numberOf(entity: unknown): number | undefined;
  at(number: unknown): unknown;
}

const NOBODY: Cast = { numberOf: () => undefined, at: () => undefined };

const isGone = (value: unknown): boolean => (value as Partial<Owner> | undefined)?.[LIFETIME]?.alive === false;

/** A new collection of the same kind, with each value changed; or `undefined` if it is no collection. */
function mapAll(whole: unknown, change: (value: unknown, key: unknown) => unknown): unknown {
  if (Array.isArray(whole)) return whole.map(change);
  if (typeOf(whole) === 'Set') return new Set([...(whole as Set<unknown>)].map(change));
  if (typeOf(whole) === 'Map')
    return new Map(
      [...(whole as Map<unknown, unknown>)].map(([key, value]) => [change(key, undefined), change(value, key)]),
    );
  return isPlain(whole)
    ? Object.fromEntries(Object.entries(whole).map(([key, value]) => [key, change(value, key)]))
    : undefined;
}

const isLeaf = (value: unknown): boolean =>
  (typeof value !== 'object' && typeof value !== 'function') || value === null;
/** A copy of a date or of a typed array. */
const copyOf = (value: unknown): unknown =>
  typeOf(value) === 'Date'
    ? new Date(value as Date)
    : ArrayBuffer.isView(value)
      ? (value as Uint8Array).slice()
      : undefined;

function checkDepth(path: string, depth: number): void {
  if (depth > MAX_DEPTH / 2)
    throw new ProsceniumError('limit', `${path.slice(0, 80)}… is over ${MAX_DEPTH / 2} deep, or holds itself.`);
}

export function saveValue(path: string, value: unknown, cast: Cast, depth = 0): unknown {
  if (isLeaf(value)) return value;
  checkDepth(path, depth);
  if (isGone(value)) return { $is: 'gone' };
  const number = cast.numberOf(value);
  if (number !== undefined) return { $is: 'entity', value: number };
  const plain = pieceOf(value)
    ? undefined
    : (copyOf(value) ?? mapAll(value, (item, key) => saveValue(`${path}.${String(key)}`, item, cast, depth + 1)));
  if (plain === undefined)
    return { $is: 'piece', value: saveValue(path, needPiece(path, value).save(), cast, depth + 1) };
  return isPlain(plain) && Object.hasOwn(plain, '$is') ? { $is: 'object', value: plain } : plain;
}

/** Runs a piece's own `restore`, and says in any error where that piece is. */
export function restorePiece(path: string, live: unknown, state: unknown): void {
  try {
    if (isGone(live))
      throw new ProsceniumError('destroyed', 'It has gone since. Restore into a scene that has just been entered.');
    needPiece('What it is now', live).restore(state);
  } catch (cause) {
    throw new ProsceniumError(
      cause instanceof ProsceniumError ? cause.code : 'bad-argument',
      `Could not restore ${path}. ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** What a field is to hold, given what it holds now. A piece stays, and takes its saved state. */
export function restoreValue(path: string, live: unknown, saved: unknown, cast: Cast, depth = 0): unknown {
  if (isLeaf(saved)) return saved;
  checkDepth(path, depth);
  const { $is: mark, value } = (isPlain(saved) ? saved : {}) as Partial<Marked>;
  if (mark === 'entity') return cast.at(value);
  if (mark === 'piece') return (restorePiece(path, live, restoreValue(path, undefined, value, cast, depth + 1)), live);
  if (mark === 'gone') {
    if (live instanceof Component) live.destroy();
    return cast.numberOf(live) === undefined ? live : undefined;
  }
  const within = (key: unknown): unknown =>
    typeOf(live) === 'Map'
      ? (live as Map<unknown, unknown>).get(key)
      : !isLeaf(live) && Object.hasOwn(live as Fields, key as string)
        ? (live as Fields)[key as string]
        : undefined;
  return (
    copyOf(saved) ??
    mapAll(mark === 'object' ? value : saved, (item, key) =>
      restoreValue(`${path}.${String(key)}`, within(key), item, cast, depth + 1),
    )
  );
}

/** All of an object's own fields that are state. */
const stateOf = (holder: object): string[] =>
  Object.entries(holder).flatMap(([name, value]) =>
    typeof value === 'function' || value instanceof EventBus ? [] : name,
  );

export function saveFields(title: string, holder: object, names = stateOf(holder), cast = NOBODY): Fields {
  return Object.fromEntries(names.map((name) => [name, saveValue(`${title}.${name}`, (holder as Fields)[name], cast)]));
}

/** Only the fields that the game names are written, whatever else was saved. One that was not saved stays as it is. */
export function restoreFields(
  title: string,
  holder: object,
  saved: Fields,
  names = stateOf(holder),
  cast = NOBODY,
): void {
  for (const name of names.filter((each) => Object.hasOwn(saved, each))) {
    const live = (holder as Fields)[name];
    const value = restoreValue(`${title}.${name}`, live, saved[name], cast);
    if (!Object.is(value, live)) (holder as Fields)[name] = value;
  }
}
