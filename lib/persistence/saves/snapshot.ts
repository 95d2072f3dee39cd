import { integer } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { lookUp } from '../../core/look-up.js';
import { once } from '../../core/once.js';
import { FollowSystem } from '../../scene/follow-system.js';
import { Component } from '../../engine/component.js';
import { Entity } from '../../engine/entity.js';
import { rollbackOnThrow } from '../../engine/rollback-on-throw.js';
import { isAlive, lifetimeOf, assertAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Scene } from '../../engine/scene.js';
import { isPlain } from '../../formats/stored/stored-values.js';
import { byAge, everythingIn, isWithin } from '../../engine/query/component-index.js';
import { restoreFields, restorePiece, restoreValue, saveFields, saveState } from './fields.js';
import type { EntityRefTable } from './fields.js';
import type { SavedKind } from './kinds.js';
import { saveAdapterFor } from './pieces.js';

interface SavedThing {
  /** The first, which is the scope itself, may have none. */
  kind?: string;
  /** The nearest of its owners that is in the list. */
  owner: number;
  /** The field of that owner that holds it. A place in a list would not do: a list closes up as its members go. */
  place?: string;
  key?: string | number;
  fields: Record<string, unknown>;
  state?: unknown;
}

/** Plain data, for a save. */
export interface WorldState {
  version: 1;
  /** Owners first. */
  things: SavedThing[];
  /** Of `scene.random`. */
  random?: number[];
}

/** Saves an owner's entities as plain data, and puts them back. */
export interface Snapshots {
  /** The scope's own fields, if its class is registered, and each registered entity that it owns, directly or not. */
  save(scope: Owner): WorldState;
  /**
   * Makes it so again. An entity that its owner holds in a field, or that has a key, is restored where it is; the rest
   * are made afresh, and those that were not saved are destroyed. If any of it is refused, what was made is undone.
   */
  restore(scope: Owner, state: WorldState): void;
}

/** The first of an owner's own fields that holds each thing. */
const placesIn = (owner: Owner): Map<unknown, string> =>
  new Map(
    Object.entries(owner)
      .map(([field, value]): [unknown, string] => [value, field])
      .reverse(),
  );

const fieldOf = (owner: Owner, field: string | undefined): unknown =>
  field !== undefined && Object.hasOwn(owner, field) ? Reflect.get(owner, field) : undefined;

function castOf(things: readonly Owner[]): EntityRefTable {
  const numbers = new Map<unknown, number>(things.map((thing, i) => [thing, i]));
  const places = once(placesIn);
  const at = (number: unknown): Owner => things[integer('A saved entity', number as number, 0, things.length - 1)];
  return {
    at,
    numberOf: (thing) => numbers.get(thing),
    homeOf(thing) {
      const number = thing instanceof Component ? numbers.get(thing.owner) : undefined;
      const field = number === undefined ? undefined : places(things[number]).get(thing);
      return field === undefined ? undefined : [number!, field];
    },
    partAt: ([number, field]) => ((part) => (part instanceof Component ? part : undefined))(fieldOf(at(number), field)),
  };
}

/**
 * Registers the classes that are saved, each under a name that must not change, as a class's own does when it is minified.
 *
 * @example
 * const world = defineSnapshots({ level: saved(Level, { fields: ['score'] }), coin: saved(Coin, { fields: ['mesh'] }) });
 * await saves.write(this, 'auto', world.save(this));
 */
export function defineSnapshots(kinds: Readonly<Record<string, SavedKind>>): Snapshots {
  const names = new Map<unknown, string>();
  for (const [name, kind] of Object.entries(kinds)) {
    if (!kind?.Class || names.has(kind.Class))
      throw badArgument(`The kind ${formatValue(name)}`, 'saved(Class), of a class of its own', kind?.Class ?? kind);
    names.set(kind.Class, name);
  }
  const nameOf = (thing: object): string | undefined => {
    const name = names.get(thing.constructor);
    const base = name === undefined && [...names.keys()].find((Class) => thing instanceof (Class as typeof Entity));
    if (!base) return name;
    const problem = `${thing.constructor.name} extends ${(base as typeof Entity).name}, and would come back as one.`;
    throw new ProsceniumError('unknown-name', `${problem} Register it too.`);
  };
  const everyoneIn = (scope: Owner): Entity[] =>
    everythingIn(scope)
      .filter((thing): thing is Entity => thing instanceof Entity && nameOf(thing) !== undefined)
      .sort(byAge);

  function save(scope: Owner): WorldState {
    const all = [assertAlive(scope, 'take a snapshot of'), ...everyoneIn(scope)];
    const cast = castOf(all);
    const places = once(placesIn);
    const things = all.map((thing, i): SavedThing => {
      const kind = nameOf(thing);
      let owner = i === 0 ? -1 : undefined;
      let link = thing[LIFETIME];
      while (owner === undefined) {
        link = link.parent!;
        owner = link ? cast.numberOf(link.object) : 0;
      }
      if (kind === undefined) return { owner, fields: {} };
      const place = i > 0 && places(all[owner]).get(thing);
      const key = kinds[kind].key?.(thing as never);
      const piece = saveAdapterFor(thing);
      const fields = saveFields(kind, thing, kinds[kind].fields, cast);
      return {
        kind,
        owner,
        fields,
        ...(place && { place }),
        ...(key !== undefined && { key }),
        ...(piece && { state: saveState(kind, piece, cast) }),
      };
    });
    return { version: 1, things, ...(scope instanceof Scene && { random: [...scope.random.state] }) };
  }

  function check(scope: Owner, state: WorldState): void {
    if (state?.version > 1)
      throw new ProsceniumError(
        'unsupported',
        `This snapshot is of version ${formatValue(state.version)}, and this Proscenium reads version 1. Update the game.`,
      );
    if (state?.version !== 1 || !Array.isArray(state.things) || state.things.length === 0)
      throw badArgument('What to restore', 'what save() gave', state);
    state.things.forEach(({ kind, owner, fields }, i) => {
      if (!isPlain(fields)) throw badArgument(`The fields of saved entity ${i}`, 'an object', fields);
      if (i === 0) return;
      integer(`The owner of saved entity ${i}`, owner, 0, i - 1);
      if (lookUp('kind of saved entity', kinds, kind!).Class.prototype instanceof Scene)
        throw badArgument(`The kind of saved entity ${i}`, 'no scene', kind);
    });
    const [{ kind }] = state.things;
    if (kind !== undefined && kind !== nameOf(scope))
      throw badArgument('What to restore into', `the ${formatValue(kind)} that was saved`, scope);
  }

  /** Finds or makes each. */
  function gather(scope: Owner, things: readonly SavedThing[], made: Entity[]): Owner[] {
    const all = [scope];
    const taken = new Set<unknown>();
    const keyed = new Map<string, Entity>();
    const label = (kind: unknown, key: unknown): string => JSON.stringify([kind, key]);
    const index = (top: Owner): void =>
      everyoneIn(top).forEach((each) =>
        keyed.set(label(nameOf(each), kinds[nameOf(each)!].key?.(each as never)), each),
      );
    index(scope);
    for (const { kind, owner, place, key, fields, state } of things.slice(1)) {
      const { Class, make } = kinds[kind!];
      let thing = (key === undefined ? fieldOf(all[owner], place) : keyed.get(label(kind, key))) as Entity | undefined;
      if (thing?.constructor !== Class || !isAlive(thing) || taken.has(thing) || !isWithin(thing, all[owner])) {
        const plain = Object.entries(fields).filter(([, value]) => !isPlain(value));
        thing = make(all[owner], Object.fromEntries(plain) as never, state as never) as Entity;
        if (thing?.constructor !== Class)
          throw badArgument(`What the make of ${formatValue(kind)} returns`, `a ${Class.name}`, thing);
        made.push(thing);
        index(thing);
      }
      taken.add(thing);
      all.push(thing);
    }
    return all;
  }

  function fill(all: readonly Owner[], { things, random }: WorldState): void {
    const [scope] = all;
    const cast = castOf(all);
    things.forEach(({ kind, fields, state }, i) => {
      if (kind === undefined) return;
      restoreFields(kind, all[i], fields, kinds[kind].fields, cast);
      if (state !== undefined && saveAdapterFor(all[i]))
        restorePiece(kind, all[i], restoreValue(kind, undefined, state, cast));
    });
    if (random && scope instanceof Scene) restorePiece('scene.random', scope.random, random);
    // So that a mesh is drawn with its body at once.
    lifetimeOf(scope).context.find(FollowSystem)?.onTick();
  }

  return {
    save,
    restore(scope, state) {
      check(scope, state);
      const before = save(scope);
      const old = [scope, ...everyoneIn(scope)];
      const made = [] as Entity[];
      let kept: Set<Owner>;
      try {
        kept = rollbackOnThrow(lifetimeOf(scope).context.runtime, () => {
          const all = gather(scope, state.things, made);
          fill(all, state);
          return new Set(all);
        });
      } catch (error) {
        made.forEach(erase);
        fill(old, before);
        throw error;
      }
      for (const thing of everyoneIn(scope)) if (!kept.has(thing)) erase(thing);
    },
  };
}

/** It has not died, so it must not score or drop anything as it goes. */
function erase(entity: Entity): void {
  for (const each of [entity, ...everythingIn(entity)]) if (each instanceof Entity) each.onDestroy = () => {};
  entity.destroy();
}
