import type { ClassOf } from '../../core/class-of.js';
import { LIFETIME } from '../../core/lifetime.js';
import { ORDER } from '../ticking-owner.js';
import { Entity } from '../entity.js';
import { lifetimeOf } from '../owner.js';
import type { Owner } from '../owner.js';
import type { Runtime } from '../runtime.js';
import type { System } from '../system.js';

/** An owner with at most this many descendants is always traversed, instead of being looked up in the index. */
const SMALL_OWNER_SIZE = 32;
/** Added to the thresholds for removing destroyed objects, so that small collections are not swept constantly. */
const SWEEP_SLACK = 16;

const isAlive = (object: Owner): boolean => object[LIFETIME].alive;

/** Returns the live descendants of an owner. For the engine, that includes the scene and its descendants. */
export function descendantsOf(owner: Owner): Owner[] {
  const lifetime = lifetimeOf(owner);
  const { engine, sceneState } = lifetime.context.runtime;
  const roots = owner === engine && sceneState?.scene ? [sceneState.scene[LIFETIME], lifetime] : [lifetime];
  const objects = roots.flatMap((root) => root.subtree().slice(0, -1)).map(({ object }) => object as Owner);
  return objects.filter(isAlive).reverse();
}

/** Returns whether `owner` owns `object`, directly or indirectly. As in `descendantsOf`, the engine owns everything. */
export function isWithin(object: Owner, owner: Owner): boolean {
  const lifetime = owner[LIFETIME];
  if (owner === lifetime.context.runtime.engine) return true;
  for (let ancestor = object[LIFETIME].parent; ancestor; ancestor = ancestor.parent)
    if (ancestor === lifetime) return true;
  return false;
}

/** A comparator that sorts entities oldest first. Components keep their existing order. */
export const byCreationOrder = (a: Owner, b: Owner): number =>
  a instanceof Entity && b instanceof Entity ? a[ORDER] - b[ORDER] : 0;

/** The instances of one class. Destroyed objects stay in it until it is next read, or has doubled in size. */
class IndexBucket {
  unswept: Owner[];
  #limit = 0;

  constructor(members: Owner[]) {
    this.unswept = members;
  }

  get members(): readonly Owner[] {
    this.sweep();
    return this.unswept;
  }

  sweep(): void {
    if (!this.unswept.every(isAlive)) this.unswept = this.unswept.filter(isAlive);
  }

  add(object: Owner): void {
    if (this.unswept.length >= this.#limit) this.#limit = 2 * this.members.length + SWEEP_SLACK;
    this.unswept.push(object);
  }
}

/**
 * Indexes an engine's entities and components by class and by tag. The first query for a class traverses the ownership
 * tree, and the result is updated incrementally from then on.
 */
export class ComponentIndex implements System {
  readonly tagsOf = new WeakMap<Owner, Set<string>>();
  readonly #runtime: Runtime;
  readonly #classes = new Map<ClassOf<Owner>, IndexBucket>();
  readonly #tags = new Map<string, Set<Owner>>();
  /** How many descendants each owner had when it was last traversed. */
  readonly #sizes = new WeakMap<Owner, number>();
  /** The number of tags that the last sweep kept, and the number set since. */
  #kept = 0;
  #added = 0;
  #scene: object | undefined;

  constructor(engine: Owner) {
    this.#runtime = lifetimeOf(engine).context.runtime;
    this.#runtime.onCreate = (object) => {
      this.#classes.forEach((bucket, Class) => {
        if (object instanceof Class) bucket.add(object);
      });
    };
  }

  ofClass(Class: ClassOf<Owner>): readonly Owner[] {
    return this.#bucketOf(Class).members;
  }

  /** Traverses the owner, unless it has more descendants than the entity class has instances: then it filters those. */
  ownedBy(owner: Owner, Class: ClassOf<Owner>): Owner[] {
    const size = this.#sizes.get(owner) ?? 0;
    if (size > SMALL_OWNER_SIZE && Class.prototype instanceof Entity && this.#bucketOf(Class).unswept.length < size)
      return this.ofClass(Class).filter((object) => isWithin(object, owner));
    const all = descendantsOf(owner);
    if (Math.max(all.length, size) > SMALL_OWNER_SIZE) this.#sizes.set(owner, all.length);
    return all.filter((object) => object instanceof Class).sort(byCreationOrder);
  }

  /** Finds an entity by binary search, since the entities are sorted by id. */
  withId(id: number): Entity | undefined {
    const all = this.#bucketOf(Entity).unswept as Entity[];
    let low = 0;
    let high = all.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (all[middle][ORDER] < id) low = middle + 1;
      else high = middle;
    }
    return all[low]?.[ORDER] === id && isAlive(all[low]) ? all[low] : undefined;
  }

  /** Returns the live objects with a tag, in the order that they were tagged. */
  withTag(tag: string): Owner[] {
    return [...(this.#tags.get(tag) ?? [])].filter(isAlive);
  }

  setTag(object: Owner, tag: string, isOn: boolean): void {
    const objectTags = this.tagsOf.get(object) ?? new Set<string>();
    const tagged = this.#tags.get(tag) ?? new Set<Owner>();
    this.tagsOf.set(object, objectTags);
    this.#tags.set(tag, tagged);
    if (isOn) {
      objectTags.add(tag);
      tagged.add(object);
    } else {
      objectTags.delete(tag);
      tagged.delete(object);
    }
    this.#added++;
    if (this.#added > this.#kept + SWEEP_SLACK) this.#sweepTags();
  }

  /** Sweeps the index after a scene change, so that it does not keep the previous scene in memory. */
  onTick(): void {
    if (this.#scene === this.#runtime.sceneGroup) return;
    this.#scene = this.#runtime.sceneGroup;
    for (const bucket of this.#classes.values()) bucket.sweep();
    this.#sweepTags();
  }

  #bucketOf(Class: ClassOf<Owner>): IndexBucket {
    let bucket = this.#classes.get(Class);
    if (!bucket) {
      bucket = new IndexBucket(
        descendantsOf(this.#runtime.engine)
          .filter((object) => object instanceof Class)
          .sort(byCreationOrder),
      );
      this.#classes.set(Class, bucket);
    }
    return bucket;
  }

  #sweepTags(): void {
    this.#added = 0;
    this.#kept = 0;
    for (const [tag, tagged] of this.#tags) {
      for (const object of tagged) if (!isAlive(object)) tagged.delete(object);
      this.#kept += tagged.size;
      if (tagged.size === 0) this.#tags.delete(tag);
    }
  }
}

export const componentIndexOf = (owner: Owner): ComponentIndex =>
  lifetimeOf(owner).context.runtime.root.use(ComponentIndex);
