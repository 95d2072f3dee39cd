import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import { PERSISTENT, lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { restoreFields, saveFields } from '../../persistence/saves/fields.js';

/** A store as plain data, for a save. */
export type StoreState = Record<string, unknown>;

/** State that lasts from scene to scene. It is only a key: each engine has a copy of its own, made on first use. */
export interface Store<State extends object> {
  of(owner: Owner): State;
  /** Ends all that it owns, and makes it afresh, as for a new game. */
  reset(owner: Owner): State;
  /** All of its fields, but for functions and event buses. */
  save(owner: Owner): StoreState;
  /** Makes it afresh and fills that in, so a field that the save lacks has its default. If any is refused, the old one stays. */
  restore(owner: Owner, state: StoreState): State;
}

/** Owns what a store holds. */
class StoreOwner extends Component {
  readonly [PERSISTENT] = true;
}

/**
 * Declares state that lasts from scene to scene, of which each engine has its own.
 *
 * @example
 * const progress = defineStore((owner) => ({ gold: 0, bag: new Inventory(owner, items) }));
 * progress.of(this).gold += 5;
 */
export function defineStore<State extends object>(make: (owner: Owner) => State): Store<State> {
  callable('What makes a store', make);
  /** As a system, one to an engine. */
  class Shelf {
    keeper: StoreOwner | undefined;
    state: State | undefined;
  }
  const shelfOf = (owner: Owner): Shelf => lifetimeOf(owner).context.runtime.root.use(Shelf);
  const renew = (owner: Owner, saved?: StoreState): State => {
    const shelf = shelfOf(owner);
    const keeper = new StoreOwner(owner[LIFETIME].context.runtime.engine);
    let state: State;
    try {
      state = make(keeper);
      if (typeof state !== 'object' || !state) throw badArgument('What a store is made of', 'an object', state);
      if (saved) restoreFields('the store', state, saved);
    } catch (error) {
      keeper.destroy();
      throw error;
    }
    const old = shelf.keeper;
    Object.assign(shelf, { keeper, state });
    old?.destroy();
    return state;
  };
  const of = (owner: Owner): State => shelfOf(owner).state ?? renew(owner);
  return {
    of,
    reset: (owner) => renew(owner),
    save: (owner) => saveFields('the store', of(owner)),
    restore(owner, state) {
      if (typeof state !== 'object' || !state)
        throw badArgument('What to restore', "what the store's save() gave", state);
      return renew(owner, state);
    },
  };
}
