import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { Component } from '../../engine/component.js';
import { PERSISTENT } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { restoreObject, saveObject } from '../../persistence/saves/object-state.js';
import { engineOf } from '../../engine/extension.js';

/** A store as plain data, for a save. */
export type StoreState = Record<string, unknown>;

/** State that persists across scenes. This object is only a key: each engine creates its own copy on first use. */
export interface Store<State extends object> {
  of(owner: Owner): State;
  /** Destroys everything that the store owns and recreates its state, as for a new game. */
  reset(owner: Owner): State;
  /** Returns all of the store's fields, except functions and event buses. */
  save(owner: Owner): StoreState;
  /**
   * Recreates the state and fills it in from a save, so a field that the save lacks has its default. If any field is
   * invalid, this throws and the old state is kept.
   */
  restore(owner: Owner, state: StoreState): State;
}

/** Owns the components in a store. */
class StoreOwner extends Component {
  readonly [PERSISTENT] = true;
}

/**
 * Declares state that persists across scenes. Each engine has its own copy.
 *
 * @example
 * const progress = defineStore((owner) => ({ gold: 0, bag: new Inventory(owner, items) }));
 * progress.of(this).gold += 5;
 */
export function defineStore<State extends object>(make: (owner: Owner) => State): Store<State> {
  callable('The argument of defineStore', make);
  /** Holds the state. It is a system so that each engine has one instance. */
  class StoreHolder {
    storeOwner: StoreOwner | undefined;
    state: State | undefined;
  }
  const holderOf = (owner: Owner): StoreHolder => engineOf(owner).use(StoreHolder);
  const recreate = (owner: Owner, saved?: StoreState): State => {
    const holder = holderOf(owner);
    const storeOwner = new StoreOwner(engineOf(owner));
    let state: State;
    try {
      state = make(storeOwner);
      if (typeof state !== 'object' || !state) throw badArgument("A store's initial state", 'an object', state);
      if (saved) restoreObject('the store', state, saved);
    } catch (error) {
      storeOwner.destroy();
      throw error;
    }
    const old = holder.storeOwner;
    holder.storeOwner = storeOwner;
    holder.state = state;
    old?.destroy();
    return state;
  };
  const of = (owner: Owner): State => holderOf(owner).state ?? recreate(owner);
  return {
    of,
    reset: (owner) => recreate(owner),
    save: (owner) => saveObject('the store', of(owner)),
    restore(owner, state) {
      if (typeof state !== 'object' || !state)
        throw badArgument('The state to restore', "a result of the store's save()", state);
      return recreate(owner, state);
    },
  };
}
