import { integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { ORDER } from '../ticking-owner.js';
import { Component } from '../component.js';
import { Entity } from '../entity.js';
import { lifetimeOf } from '../owner.js';
import type { Owner } from '../owner.js';
import { censusOf, isWithin } from './component-index.js';
import type { Kind } from './component-index.js';

/** What can be found. */
export type Findable = Entity | Component;

const isThing = (value: unknown): value is Findable => value instanceof Entity || value instanceof Component;

function checkTag(thing: Findable, tag: string): void {
  if (!isThing(thing)) throw badArgument('What is tagged', 'an entity or a component', thing);
  if (typeof tag !== 'string' || tag === '') throw badArgument('A tag', 'a word', tag);
}

/**
 * The live entities or components of a class, or with a tag, that `within` owns, directly or not. In the engine, that is
 * all of them. Entities of a class come oldest first.
 *
 * @example for (const enemy of findAll(this.scene, Enemy)) enemy.flee();
 */
export function findAll<T extends Findable>(within: Owner, Class: Kind<T>, tag?: string): T[];
/** Everything within an owner that has a tag. */
export function findAll(within: Owner, tag: string): Findable[];
/** The same, where it is not known until run time whether a class or a tag is given. */
export function findAll(within: Owner, what: Kind | string, tag?: string): Owner[];
export function findAll(within: Owner, what: Kind | string, tag?: string): Owner[] {
  const { parent } = lifetimeOf(within);
  const census = censusOf(within);
  if (typeof what !== 'string' && what !== Entity && what !== Component && !isThing(what?.prototype))
    throw badArgument('What to find', 'a tag, or a class of entities or components', what);
  const isIn = (thing: Owner): boolean => isWithin(thing, within);
  if (typeof what === 'string') return census.withTag(what).filter(isIn);
  if (tag !== undefined) return census.withTag(tag).filter((thing) => thing instanceof what && isIn(thing));
  return parent ? census.ownedBy(within, what) : census.ofClass(what).filter(isIn);
}

/** The first that `findAll` would give. */
export function findOne<T extends Findable>(within: Owner, Class: Kind<T>, tag?: string): T | undefined;
/** The first thing within an owner that has a tag. */
export function findOne(within: Owner, tag: string): Findable | undefined;
export function findOne(within: Owner, what: Kind | string, tag?: string): Owner | undefined {
  return findAll(within, what, tag).at(0);
}

/** How many `findAll` would give. */
export function countAll(within: Owner, what: Kind<Findable> | string, tag?: string): number {
  return findAll(within, what, tag).length;
}

/** Returns the thing. A tag goes when it does. */
export function addTag<T extends Findable>(thing: T, tag: string): T {
  checkTag(thing, tag);
  censusOf(thing).setTag(thing, tag, true);
  return thing;
}

/** Takes a tag off a thing, if it has it. */
export function removeTag(thing: Findable, tag: string): void {
  checkTag(thing, tag);
  censusOf(thing).setTag(thing, tag, false);
}

/** The tags that a thing has been given. */
export function tagsOf(thing: Findable): string[] {
  return [...(censusOf(thing).tagsOf.get(thing) ?? [])];
}

/** A whole number that no other entity of its engine has had. It is the same in each run of the same game and input. */
export function idOf(entity: Entity): number {
  if (!(entity instanceof Entity)) throw badArgument('What has an id', 'an entity', entity);
  return entity[ORDER];
}

/** The live entity with this id, if `within` owns it. */
export function findById(within: Owner, id: number): Entity | undefined {
  integer('An id', id, 0);
  const found = censusOf(within).withId(id);
  return found && isWithin(found, within) ? found : undefined;
}
