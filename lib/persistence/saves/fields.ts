import { badArgument, messageOf, ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import { EventBus } from '../../engine/event-bus.js';
import type { Owner } from '../../engine/owner.js';
import { typeOf } from '../../core/type-of.js';
import { isPlain, MAX_DEPTH } from '../../formats/stored/stored-values.js';
import { needPiece, saveAdapterFor } from './pieces.js';
import type { Saveable } from './pieces.js';

// Live values to plain data and back. What is not plain data is marked, as in `{ $is: 'piece', value }`.

type Fields = Record<string, unknown>;
type Marked = { $is: 'piece' | 'entity' | 'part' | 'gone' | 'object'; value?: unknown };

type Home = [entity: number, field: string];

/** The entities of a snapshot, which fields refer to by number. */
export interface EntityRefTable {
  numberOf(entity: unknown): number | undefined;
  at(number: unknown): unknown;
  /** Which of them holds a component of its own, and in which field. Anywhere else, the component is only referred to. */
  homeOf(thing: unknown): Home | undefined;
  partAt(home: Home): unknown;
}

const none = (): undefined => undefined;
const NOBODY: EntityRefTable = { numberOf: none, at: none, homeOf: none, partAt: none };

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

/** What a piece's own `save` gives. No piece within that could be restored, since nothing would be there to take it. */
export const saveState = (path: string, piece: Saveable, cast: EntityRefTable, depth = 0): unknown =>
  saveValue(path, piece.save(), cast, depth + 1, false);

const savePiece = (path: string, value: unknown, cast: EntityRefTable, depth = 0): Marked => ({
  $is: 'piece',
  value: saveState(path, needPiece(path, value), cast, depth),
});

function saveValue(path: string, value: unknown, cast: EntityRefTable, depth = 0, mayBePiece = true): unknown {
  if (isLeaf(value)) return value;
  checkDepth(path, depth);
  if (isGone(value)) return { $is: 'gone' };
  const number = cast.numberOf(value);
  const home = cast.homeOf(value);
  if (number !== undefined) return { $is: 'entity', value: number };
  if (home) return { $is: 'part', value: home };
  const each = (item: unknown, key: unknown): unknown =>
    saveValue(`${path}.${String(key)}`, item, cast, depth + 1, mayBePiece);
  const plain = saveAdapterFor(value) ? undefined : (copyOf(value) ?? mapAll(value, each));
  if (plain !== undefined)
    return isPlain(plain) && Object.hasOwn(plain, '$is') ? { $is: 'object', value: plain } : plain;
  if (mayBePiece) return savePiece(path, value, cast, depth);
  throw badArgument(path, 'plain data, a registered entity, or a component in a field of one', value);
}

/** Runs a piece's own `restore`, and says in any error where that piece is. */
export function restorePiece(path: string, live: unknown, state: unknown): void {
  try {
    if (isGone(live))
      throw new ProsceniumError('destroyed', 'It has gone since. Restore into a scene that has just been entered.');
    if (live === undefined)
      throw new ProsceniumError(
        'bad-argument',
        'Nothing is there to take it. Make it in the constructor, paused if need be.',
      );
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
export function restoreValue(path: string, live: unknown, saved: unknown, cast: EntityRefTable, depth = 0): unknown {
  if (isLeaf(saved)) return saved;
  checkDepth(path, depth);
  const { $is: mark, value } = (isPlain(saved) ? saved : {}) as Partial<Marked>;
  if (mark === 'entity') return cast.at(value);
  if (mark === 'part') return cast.partAt(value as Home);
  if (mark === 'piece') return (restorePiece(path, live, restoreValue(path, undefined, value, cast, depth + 1)), live);
  if (mark === 'gone') {
    // Only what this field is the home of is ended. What it merely refers to is let go.
    const isElsewhere = cast.numberOf(live) !== undefined || (depth > 0 && cast.homeOf(live) !== undefined);
    if (live instanceof Component && !isElsewhere) live.destroy();
    return isElsewhere ? undefined : live;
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

function isAtHome(holder: object, name: string, cast: EntityRefTable): boolean {
  const home = cast.homeOf((holder as Fields)[name]);
  return home?.[1] === name && cast.at(home[0]) === holder;
}

export function saveFields(title: string, holder: object, names = stateOf(holder), cast = NOBODY): Fields {
  const save = (name: string): unknown => {
    const value = (holder as Fields)[name];
    return (isAtHome(holder, name, cast) && !isGone(value) ? savePiece : saveValue)(`${title}.${name}`, value, cast);
  };
  return Object.fromEntries(names.map((name) => [name, save(name)]));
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
    const isBorrowed = cast.homeOf(live) !== undefined && !isAtHome(holder, name, cast);
    const value = restoreValue(`${title}.${name}`, isBorrowed ? undefined : live, saved[name], cast);
    if (Object.is(value, live)) continue;
    // Such as a timer that has been made since.
    if (isAtHome(holder, name, cast)) (live as Component).destroy();
    (holder as Fields)[name] = value;
  }
}
