import { LIFETIME } from '../../core/lifetime.js';
import { ORDER } from '../ticking-owner.js';
import { Entity } from '../entity.js';
import { lifetimeOf } from '../owner.js';
import type { Owner } from '../owner.js';
import type { Runtime } from '../runtime.js';
import type { System } from '../system.js';

/** Any class of entities or components, abstract ones included. */
export type Kind<T = Owner> = abstract new (...parameters: never) => T;

/** An owner of no more things than this is always walked. */
const SMALL = 32;

const isAlive = (thing: Owner): boolean => thing[LIFETIME].alive;

/** All that is alive under an owner, but not the owner itself; and for the engine, the scene and all in that too. */
export function everythingIn(owner: Owner): Owner[] {
  const lifetime = lifetimeOf(owner);
  const { engine, stage } = lifetime.context.runtime;
  const tops = owner === engine && stage?.scene ? [stage.scene[LIFETIME], lifetime] : [lifetime];
  const things = tops.flatMap((top) => top.subtree().slice(0, -1)).map(({ object }) => object as Owner);
  return things.filter(isAlive).reverse();
}

/** Whether an owner has a thing, directly or not. As in `everythingIn`, the engine has all. */
export function isWithin(thing: Owner, owner: Owner): boolean {
  const lifetime = owner[LIFETIME];
  if (owner === lifetime.context.runtime.engine) return true;
  for (let link = thing[LIFETIME].parent; link; link = link.parent) if (link === lifetime) return true;
  return false;
}

/** Entities go oldest first. Components keep the order that they have. */
export const byAge = (a: Owner, b: Owner): number =>
  a instanceof Entity && b instanceof Entity ? a[ORDER] - b[ORDER] : 0;

/** What has gone stays in it until it is next read, or has doubled. */
class IndexBucket {
  unswept: Owner[];
  #limit = 0;

  constructor(members: Owner[]) {
    this.unswept = members;
  }

  get members(): readonly Owner[] {
    if (!this.unswept.every(isAlive)) this.unswept = this.unswept.filter(isAlive);
    return this.unswept;
  }

  add(thing: Owner): void {
    if (this.unswept.length >= this.#limit) this.#limit = 2 * this.members.length + 16;
    this.unswept.push(thing);
  }
}

/** An engine's index. A class is found by one walk the first time that it is asked for, and is kept up from then on. */
export class ComponentIndex implements System {
  readonly tagsOf = new WeakMap<Owner, Set<string>>();
  readonly #runtime: Runtime;
  readonly #classes = new Map<Kind, IndexBucket>();
  readonly #tags = new Map<string, Set<Owner>>();
  /** How much each owner had when it was last walked. */
  readonly #sizes = new WeakMap<Owner, number>();
  /** The tags that the last sweep kept, and those set since. */
  #kept = 0;
  #added = 0;
  #scene: object | undefined;

  constructor(engine: Owner) {
    this.#runtime = lifetimeOf(engine).context.runtime;
    this.#runtime.onCreate = (thing) =>
      this.#classes.forEach((roll, Class) => thing instanceof Class && roll.add(thing));
  }

  ofClass(Class: Kind): readonly Owner[] {
    return this.#rollOf(Class).members;
  }

  /** A small owner is walked. One that is larger than a class of entities, as a level is, has its own picked from that. */
  ownedBy(owner: Owner, Class: Kind): Owner[] {
    const size = this.#sizes.get(owner) ?? 0;
    if (size > SMALL && Class.prototype instanceof Entity && this.#rollOf(Class).unswept.length < size)
      return this.ofClass(Class).filter((thing) => isWithin(thing, owner));
    const all = everythingIn(owner);
    if (Math.max(all.length, size) > SMALL) this.#sizes.set(owner, all.length);
    return all.filter((thing) => thing instanceof Class).sort(byAge);
  }

  /** The entities are in the order of their ids, so it halves its way there. */
  withId(id: number): Entity | undefined {
    const all = this.#rollOf(Entity).unswept as Entity[];
    let low = 0;
    for (let high = all.length; low < high;) {
      const middle = (low + high) >> 1;
      if (all[middle][ORDER] < id) low = middle + 1;
      else high = middle;
    }
    return all[low]?.[ORDER] === id && isAlive(all[low]) ? all[low] : undefined;
  }

  /** In the order that they were tagged. */
  withTag(tag: string): Owner[] {
    return [...(this.#tags.get(tag) ?? [])].filter(isAlive);
  }

  setTag(thing: Owner, tag: string, isOn: boolean): void {
    const own = this.tagsOf.get(thing) ?? new Set<string>();
    const bearers = this.#tags.get(tag) ?? new Set<Owner>();
    this.tagsOf.set(thing, own);
    this.#tags.set(tag, bearers);
    own[isOn ? 'add' : 'delete'](tag);
    bearers[isOn ? 'add' : 'delete'](thing);
    if (++this.#added > this.#kept + 16) this.#sweep();
  }

  /** A scene that has left is not kept in memory by the index. */
  onTick(): void {
    if (this.#scene === this.#runtime.scene) return;
    this.#scene = this.#runtime.scene;
    for (const roll of this.#classes.values()) void roll.members;
    this.#sweep();
  }

  #rollOf(Class: Kind): IndexBucket {
    let roll = this.#classes.get(Class);
    if (!roll) {
      roll = new IndexBucket(
        everythingIn(this.#runtime.engine)
          .filter((thing) => thing instanceof Class)
          .sort(byAge),
      );
      this.#classes.set(Class, roll);
    }
    return roll;
  }

  #sweep(): void {
    this.#added = this.#kept = 0;
    for (const [tag, bearers] of this.#tags) {
      for (const thing of bearers) if (!isAlive(thing)) bearers.delete(thing);
      this.#kept += bearers.size;
      if (bearers.size === 0) this.#tags.delete(tag);
    }
  }
}

export const censusOf = (owner: Owner): ComponentIndex => lifetimeOf(owner).context.runtime.root.use(ComponentIndex);
