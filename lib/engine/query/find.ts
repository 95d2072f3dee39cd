import { integer } from '../../core/checks.js';
import type { ClassOf } from '../../core/class-of.js';
import { badArgument } from '../../core/errors.js';
import { ORDER } from '../ticking-owner.js';
import { Component } from '../component.js';
import { Entity } from '../entity.js';
import { lifetimeOf } from '../owner.js';
import type { Owner } from '../owner.js';
import { componentIndexOf, isWithin } from './component-index.js';

/** An object that queries can find and that can be tagged. */
export type Findable = Entity | Component;

const isFindable = (value: unknown): value is Findable => value instanceof Entity || value instanceof Component;

function checkTag(object: Findable, tag: string): void {
  if (!isFindable(object)) throw badArgument('The object to tag', 'an entity or a component', object);
  if (typeof tag !== 'string' || tag === '') throw badArgument('A tag', 'a non-empty string', tag);
}

/**
 * Finds the live entities or components of a class that an owner owns, directly or indirectly.
 *
 * @param within - The owner to search. Pass the engine to search everything.
 * @param Class - The class to find. Instances of its subclasses are included.
 * @param tag - If given, only objects with this tag are returned.
 * @returns A new array. Without a tag, entities are sorted oldest first. With a tag, objects are in the order that they
 * were tagged.
 * @throws {@link ProsceniumError} `bad-argument` if `Class` is not a class of entities or components.
 * @example
 * ```ts
 * for (const enemy of findAll(this.scene, Enemy)) enemy.flee();
 * ```
 */
export function findAll<T extends Findable>(within: Owner, Class: ClassOf<T>, tag?: string): T[];
/**
 * Finds the live entities and components with a tag that an owner owns, directly or indirectly.
 *
 * @param within - The owner to search. Pass the engine to search everything.
 * @param tag - The tag to find.
 * @returns A new array, in the order that the objects were tagged.
 * @throws {@link ProsceniumError} `bad-argument` if `within` is not an owner.
 */
export function findAll(within: Owner, tag: string): Findable[];
/**
 * Finds the live entities or components that match a query which may be either a class or a tag.
 *
 * @param within - The owner to search. Pass the engine to search everything.
 * @param query - The class or the tag to find.
 * @param tag - If given with a class, only objects with this tag are returned.
 * @returns A new array of the matching objects.
 * @throws {@link ProsceniumError} `bad-argument` if `query` is neither a string nor a class of entities or components.
 */
export function findAll(within: Owner, query: ClassOf<Owner> | string, tag?: string): Owner[];
export function findAll(within: Owner, query: ClassOf<Owner> | string, tag?: string): Owner[] {
  const { parent } = lifetimeOf(within);
  const index = componentIndexOf(within);
  if (typeof query !== 'string' && query !== Entity && query !== Component && !isFindable(query?.prototype))
    throw badArgument('The query', 'a tag, or a class of entities or components', query);
  const isIn = (object: Owner): boolean => isWithin(object, within);
  if (typeof query === 'string') return index.withTag(query).filter(isIn);
  if (tag !== undefined) return index.withTag(tag).filter((object) => object instanceof query && isIn(object));
  return parent ? index.ownedBy(within, query) : index.ofClass(query).filter(isIn);
}

/**
 * Finds the first entity or component of a class that {@link findAll} would return.
 *
 * @param within - The owner to search. Pass the engine to search everything.
 * @param Class - The class to find. Instances of its subclasses are included.
 * @param tag - If given, only an object with this tag is returned.
 * @returns The object, or `undefined` if there is none.
 * @throws {@link ProsceniumError} `bad-argument` if `Class` is not a class of entities or components.
 */
export function findOne<T extends Findable>(within: Owner, Class: ClassOf<T>, tag?: string): T | undefined;
/**
 * Finds the first entity or component with a tag that {@link findAll} would return.
 *
 * @param within - The owner to search. Pass the engine to search everything.
 * @param tag - The tag to find.
 * @returns The object, or `undefined` if there is none.
 * @throws {@link ProsceniumError} `bad-argument` if `within` is not an owner.
 */
export function findOne(within: Owner, tag: string): Findable | undefined;
export function findOne(within: Owner, query: ClassOf<Owner> | string, tag?: string): Owner | undefined {
  return findAll(within, query, tag).at(0);
}

/**
 * Counts the objects that {@link findAll} would return.
 *
 * @param within - The owner to search. Pass the engine to search everything.
 * @param query - The class or the tag to count.
 * @param tag - If given with a class, only objects with this tag are counted.
 * @returns The number of matching live objects.
 * @throws {@link ProsceniumError} `bad-argument` if `query` is neither a string nor a class of entities or components.
 */
export function countAll(within: Owner, query: ClassOf<Findable> | string, tag?: string): number {
  return findAll(within, query, tag).length;
}

/**
 * Adds a tag by which {@link findAll} can find an object, like a group in Godot. An object can have any number of tags.
 *
 * @param object - The entity or component to tag.
 * @param tag - Any string that is not empty.
 * @returns The same object, for chaining.
 * @throws {@link ProsceniumError} `bad-argument` if the object is not an entity or a component, or the tag is empty.
 */
export function addTag<T extends Findable>(object: T, tag: string): T {
  checkTag(object, tag);
  componentIndexOf(object).setTag(object, tag, true);
  return object;
}

/**
 * Removes a tag from an object. It does nothing if the object does not have the tag.
 *
 * @param object - The tagged entity or component.
 * @param tag - The tag to remove.
 * @throws {@link ProsceniumError} `bad-argument` if the object is not an entity or a component, or the tag is empty.
 */
export function removeTag(object: Findable, tag: string): void {
  checkTag(object, tag);
  componentIndexOf(object).setTag(object, tag, false);
}

/**
 * Lists the tags of an object.
 *
 * @param object - An entity or a component.
 * @returns A new array of the tags, in the order that they were added.
 */
export function tagsOf(object: Findable): string[] {
  return [...(componentIndexOf(object).tagsOf.get(object) ?? [])];
}

/**
 * Returns an entity's id, which {@link findById} can look up.
 *
 * @param entity - The entity to identify.
 * @returns An integer that is unique in the engine, and the same in every run with the same input.
 * @throws {@link ProsceniumError} `bad-argument` if the argument is not an entity.
 */
export function idOf(entity: Entity): number {
  if (!(entity instanceof Entity)) throw badArgument('The argument of idOf()', 'an entity', entity);
  return entity[ORDER];
}

/**
 * Finds an entity by its id.
 *
 * @param within - The owner to search. Pass the engine to search everything.
 * @param id - An id that {@link idOf} returned.
 * @returns The entity, or `undefined` if it has been destroyed or `within` does not own it.
 * @throws {@link ProsceniumError} `bad-argument` if the id is not an integer of 0 or more.
 */
export function findById(within: Owner, id: number): Entity | undefined {
  integer('An id', id, 0);
  const found = componentIndexOf(within).withId(id);
  return found && isWithin(found, within) ? found : undefined;
}
