import { integer } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { lookUp } from '../../core/look-up.js';
import { memoize } from '../../core/memoize.js';
import { FollowSystem } from '../../scene/follow-system.js';
import { Component } from '../../engine/component.js';
import { Entity } from '../../engine/entity.js';
import { rollbackOnThrow } from '../../engine/rollback-on-throw.js';
import { isAlive, lifetimeOf, assertAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Scene } from '../../engine/scene.js';
import { isPlain } from '../../formats/stored/stored-values.js';
import { byCreationOrder, descendantsOf, isWithin } from '../../engine/query/component-index.js';
import { restoreFields, restoreState, restoreValue, saveFields, saveState } from './fields.js';
import type { EntityRefTable } from './fields.js';
import type { SavedKind } from './kinds.js';
import { saveableOf } from './saveable.js';

/** One entity in a snapshot, or the scene or other owner that the snapshot was taken of. */
export interface SavedEntity {
  /** Its registered name. The first entry, which is the scope itself, may have none. */
  kind?: string;
  /** The index in `things` of its nearest saved owner, or -1 for the scope itself. */
  owner: number;
  /** The owner's field that holds it. An array index would not do, since arrays shrink as entities are destroyed. */
  place?: string;
  /** The id from its class's `key` option, if the class has one. */
  key?: string | number;
  /** The saved value of each listed field. */
  fields: Record<string, unknown>;
  /** The state from its own `save` method or its class's serializer, if it has either. */
  state?: unknown;
}

/** A snapshot, as plain data that can be put in a save. */
export interface WorldState {
  /** The version of the snapshot format, which is separate from the version of a game's saves. */
  version: 1;
  /** The scope and its entities. An owner comes before the entities that it owns. */
  things: SavedEntity[];
  /** The state of `scene.random`, if the scope is a scene. */
  random?: number[];
}

/** Saves an owner's entities as plain data, and restores them. {@link defineSnapshots} returns it. */
export interface Snapshots {
  /**
   * Takes a snapshot of each entity of a registered class that the scope owns, directly or indirectly. It includes the
   * scope's own fields if its class is registered, and `scene.random` if the scope is a scene.
   *
   * @param scope - The owner to save, usually a scene.
   * @returns The snapshot, as plain data that a save can hold.
   * @throws {@link ProsceniumError} `bad-argument` if a listed field cannot be saved, `limit` if it is nested over 50
   * levels deep, `unknown-name` if an entity's base class is registered but its own class is not, or `destroyed` if the
   * scope has been destroyed.
   */
  save(scope: Owner): WorldState;
  /**
   * Restores a snapshot. An entity that its owner holds in a field, or that has a key, is restored in place. Other
   * saved entities are created again, and registered entities that were not saved are destroyed without their
   * `onDestroy`. If it throws, its changes are undone.
   *
   * @param scope - The owner to restore into, usually a scene that has just been entered.
   * @param state - A result of {@link Snapshots.save}.
   * @throws {@link ProsceniumError} `bad-argument` if the snapshot is invalid or is of another class of scope,
   * `unknown-name` if it has an unregistered class or an entity whose key is missing, `unsupported` if a later format
   * version wrote it, or `destroyed` if a saved component has been destroyed since.
   */
  restore(scope: Owner, state: WorldState): void;
}

/** Maps each value in an owner's own fields to the name of the first field that holds it. */
const fieldsHoldingIn = (owner: Owner): Map<unknown, string> =>
  new Map(
    Object.entries(owner)
      .map(([field, value]): [unknown, string] => [value, field])
      .reverse(),
  );

const fieldOf = (owner: Owner, field: string | undefined): unknown =>
  field !== undefined && Object.hasOwn(owner, field) ? Reflect.get(owner, field) : undefined;

function createRefTable(owners: readonly Owner[]): EntityRefTable {
  const indices = new Map<unknown, number>(owners.map((owner, index) => [owner, index]));
  const fieldsHolding = memoize(fieldsHoldingIn);
  const entityAt = (index: unknown): Owner => owners[integer('A saved entity', index as number, 0, owners.length - 1)];
  return {
    entityAt,
    indexOf: (entity) => indices.get(entity),
    owningFieldOf(component) {
      const index = component instanceof Component ? indices.get(component.owner) : undefined;
      if (index === undefined) return undefined;
      const field = fieldsHolding(owners[index]).get(component);
      return field === undefined ? undefined : [index, field];
    },
    componentAt([index, field]) {
      const value = fieldOf(entityAt(index), field);
      return value instanceof Component ? value : undefined;
    },
  };
}

/**
 * Registers the classes whose instances are serialized in a snapshot of the game world.
 *
 * @param kinds - An entry from {@link saved} for each class. Saves store these names, so they must never change. The
 * classes can be renamed and minified.
 * @returns The object that saves and restores snapshots.
 * @throws {@link ProsceniumError} `bad-argument` if an entry is not from `saved`, or two entries have the same class.
 * @example
 * ```ts
 * const snapshots = defineSnapshots({
 *   level: saved(Level, { fields: ['score'] }),
 *   enemy: saved(Enemy, { fields: ['mesh'] }),
 * });
 *
 * // In the Level:
 * await saves.write(this, 'auto', snapshots.save(this));
 * ```
 */
export function defineSnapshots(kinds: Readonly<Record<string, SavedKind>>): Snapshots {
  const names = new Map<unknown, string>();
  for (const [name, kind] of Object.entries(kinds)) {
    if (!kind?.Class || names.has(kind.Class))
      throw badArgument(
        `The snapshot entry ${formatValue(name)}`,
        'saved(Class), with a class that no other entry has',
        kind?.Class ?? kind,
      );
    names.set(kind.Class, name);
  }
  const nameOf = (object: object): string | undefined => {
    const name = names.get(object.constructor);
    const base = name === undefined && [...names.keys()].find((Class) => object instanceof (Class as typeof Entity));
    if (!base) return name;
    const problem = `${object.constructor.name} extends ${(base as typeof Entity).name}, and would be restored as that class.`;
    throw new ProsceniumError('unknown-name', `${problem} Register it too.`);
  };
  const savedEntitiesIn = (scope: Owner): Entity[] =>
    descendantsOf(scope)
      .filter((object): object is Entity => object instanceof Entity && nameOf(object) !== undefined)
      .sort(byCreationOrder);

  function save(scope: Owner): WorldState {
    const all = [assertAlive(scope, 'take a snapshot of'), ...savedEntitiesIn(scope)];
    const entities = createRefTable(all);
    const fieldsHolding = memoize(fieldsHoldingIn);
    const things = all.map((object, i): SavedEntity => {
      const kind = nameOf(object);
      let owner = i === 0 ? -1 : undefined;
      let lifetime = object[LIFETIME];
      while (owner === undefined) {
        lifetime = lifetime.parent!;
        owner = lifetime ? entities.indexOf(lifetime.object) : 0;
      }
      if (kind === undefined) return { owner, fields: {} };
      const place = i > 0 && fieldsHolding(all[owner]).get(object);
      const key = kinds[kind].key?.(object as never);
      const saveable = saveableOf(object);
      const fields = saveFields(kind, object, kinds[kind].fields, entities);
      return {
        kind,
        owner,
        fields,
        ...(place && { place }),
        ...(key !== undefined && { key }),
        ...(saveable && { state: saveState(kind, saveable, entities) }),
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
      throw badArgument('The snapshot to restore', 'a result of save()', state);
    state.things.forEach(({ kind, owner, fields }, i) => {
      if (!isPlain(fields)) throw badArgument(`The fields of saved entity ${i}`, 'an object', fields);
      if (i === 0) return;
      integer(`The owner of saved entity ${i}`, owner, 0, i - 1);
      if (lookUp('kind of saved entity', kinds, kind!).Class.prototype instanceof Scene)
        throw badArgument(`The kind of saved entity ${i}`, 'an entity class, not a scene', kind);
    });
    const [{ kind }] = state.things;
    if (kind !== undefined && kind !== nameOf(scope))
      throw badArgument('The scope to restore into', `the ${formatValue(kind)} that was saved`, scope);
  }

  /** Returns the live object for each saved one, and appends those that it had to create to `created`. */
  function findOrCreateEntities(scope: Owner, things: readonly SavedEntity[], created: Entity[]): Owner[] {
    const all = [scope];
    const claimed = new Set<unknown>();
    const keyed = new Map<string, Entity>();
    const label = (kind: unknown, key: unknown): string => JSON.stringify([kind, key]);
    const index = (top: Owner): void =>
      savedEntitiesIn(top).forEach((each) =>
        keyed.set(label(nameOf(each), kinds[nameOf(each)!].key?.(each as never)), each),
      );
    index(scope);
    for (const { kind, owner, place, key, fields, state } of things.slice(1)) {
      const { Class, make } = kinds[kind!];
      let object = (key === undefined ? fieldOf(all[owner], place) : keyed.get(label(kind, key))) as Entity | undefined;
      if (object?.constructor !== Class || !isAlive(object) || claimed.has(object) || !isWithin(object, all[owner])) {
        const plain = Object.entries(fields).filter(([, value]) => !isPlain(value));
        object = make(all[owner], Object.fromEntries(plain) as never, state as never) as Entity;
        if (object?.constructor !== Class)
          throw badArgument(`The result of the make option of ${formatValue(kind)}`, `a ${Class.name}`, object);
        created.push(object);
        index(object);
      }
      claimed.add(object);
      all.push(object);
    }
    return all;
  }

  function restoreEntities(all: readonly Owner[], { things, random }: WorldState): void {
    const [scope] = all;
    const entities = createRefTable(all);
    things.forEach(({ kind, fields, state }, i) => {
      if (kind === undefined) return;
      restoreFields(kind, all[i], fields, kinds[kind].fields, entities);
      if (state !== undefined && saveableOf(all[i]))
        restoreState(kind, all[i], restoreValue(kind, undefined, state, entities));
    });
    if (random && scope instanceof Scene) restoreState('scene.random', scope.random, random);
    // A mesh that follows a body is then drawn at the restored position at once.
    lifetimeOf(scope).context.find(FollowSystem)?.onTick();
  }

  return {
    save,
    restore(scope, state) {
      check(scope, state);
      const before = save(scope);
      const old = [scope, ...savedEntitiesIn(scope)];
      const created = [] as Entity[];
      let kept: Set<Owner>;
      try {
        kept = rollbackOnThrow(lifetimeOf(scope).context.runtime, () => {
          const all = findOrCreateEntities(scope, state.things, created);
          restoreEntities(all, state);
          return new Set(all);
        });
      } catch (error) {
        created.forEach(destroySilently);
        restoreEntities(old, before);
        throw error;
      }
      for (const object of savedEntitiesIn(scope)) if (!kept.has(object)) destroySilently(object);
    },
  };
}

/** Destroys an entity without its `onDestroy`, which might add a score or drop an item as if it had died. */
function destroySilently(entity: Entity): void {
  for (const each of [entity, ...descendantsOf(entity)]) if (each instanceof Entity) each.onDestroy = () => {};
  entity.destroy();
}
