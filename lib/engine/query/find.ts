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
  if (!isFindable(object)) throw badArgument('What is tagged', 'an entity or a component', object);
  if (typeof tag !== 'string' || tag === '') throw badArgument('A tag', 'a word', tag);
}

/**
 * Returns the live entities or components of a class, or with a tag, that `within` owns directly or indirectly. Pass
 * the engine to search everything. Entities found by class are sorted oldest first.
 *
 * @example for (const enemy of findAll(this.scene, Enemy)) enemy.flee();
 */
export function findAll<T extends Findable>(within: Owner, Class: ClassOf<T>, tag?: string): T[];
/** Returns every object within an owner that has a tag. */
export function findAll(within: Owner, tag: string): Findable[];
/** The overload for an argument that may be either a class or a tag. */
export function findAll(within: Owner, query: ClassOf<Owner> | string, tag?: string): Owner[];
export function findAll(within: Owner, query: ClassOf<Owner> | string, tag?: string): Owner[] {
  const { parent } = lifetimeOf(within);
  const index = componentIndexOf(within);
  if (typeof query !== 'string' && query !== Entity && query !== Component && !isFindable(query?.prototype))
    throw badArgument('What to find', 'a tag, or a class of entities or components', query);
  const isIn = (object: Owner): boolean => isWithin(object, within);
  if (typeof query === 'string') return index.withTag(query).filter(isIn);
  if (tag !== undefined) return index.withTag(tag).filter((object) => object instanceof query && isIn(object));
  return parent ? index.ownedBy(within, query) : index.ofClass(query).filter(isIn);
}

/** Returns the first object that `findAll` would return. */
export function findOne<T extends Findable>(within: Owner, Class: ClassOf<T>, tag?: string): T | undefined;
/** Returns the first object within an owner that has a tag. */
export function findOne(within: Owner, tag: string): Findable | undefined;
export function findOne(within: Owner, query: ClassOf<Owner> | string, tag?: string): Owner | undefined {
  return findAll(within, query, tag).at(0);
}

/** Returns how many objects `findAll` would return. */
export function countAll(within: Owner, query: ClassOf<Findable> | string, tag?: string): number {
  return findAll(within, query, tag).length;
}

/** Adds a tag to an entity or component, and returns that object. The tag is removed when the object is destroyed. */
export function addTag<T extends Findable>(object: T, tag: string): T {
  checkTag(object, tag);
  componentIndexOf(object).setTag(object, tag, true);
  return object;
}

/** Removes a tag from an entity or component, if it has the tag. */
export function removeTag(object: Findable, tag: string): void {
  checkTag(object, tag);
  componentIndexOf(object).setTag(object, tag, false);
}

/** Returns the tags of an entity or component. */
export function tagsOf(object: Findable): string[] {
  return [...(componentIndexOf(object).tagsOf.get(object) ?? [])];
}

/** Returns an entity's id: an integer that is unique in its engine, and the same in each run with the same input. */
export function idOf(entity: Entity): number {
  if (!(entity instanceof Entity)) throw badArgument('What has an id', 'an entity', entity);
  return entity[ORDER];
}

/** Returns the live entity with this id, if `within` owns it. */
export function findById(within: Owner, id: number): Entity | undefined {
  integer('An id', id, 0);
  const found = componentIndexOf(within).withId(id);
  return found && isWithin(found, within) ? found : undefined;
}
