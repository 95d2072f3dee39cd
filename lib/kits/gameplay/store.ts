import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { Component } from '../../engine/component.js';
import { PERSISTENT } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { restoreObject, saveObject } from '../../persistence/saves/object-state.js';
import { engineOf } from '../../engine/extension.js';

/** A store as plain data, for a save. */
export type StoreState = Record<string, unknown>;

/**
 * Game state that lasts across scenes, from {@link defineStore}. This object is only a key: each engine creates its own
 * copy of the state on first use.
 */
export interface Store<State extends object> {
  /**
   * Finds the engine's copy of the state, and creates it on first use.
   *
   * @param owner - Any owner, which identifies the engine.
   * @returns The state. It is the same object until `reset` or `restore` replaces it.
   * @throws {@link ProsceniumError} `bad-argument` if the store's function does not return an object.
   */
  of(owner: Owner): State;
  /**
   * Recreates the state, as for a new game, and destroys the components of the old state.
   *
   * @param owner - Any owner, which identifies the engine.
   * @returns The new state.
   */
  reset(owner: Owner): State;
  /**
   * Captures the state for a save.
   *
   * @param owner - Any owner, which identifies the engine.
   * @returns All fields as plain data, except those that hold a function or an event bus.
   * @throws {@link ProsceniumError} `bad-argument` if a field cannot be saved, or `limit` if it is nested over 50
   * levels deep or contains itself.
   */
  save(owner: Owner): StoreState;
  /**
   * Recreates the state and fills it in from a save, so a top-level field that the save lacks has its initial value.
   *
   * @param owner - Any owner, which identifies the engine.
   * @param state - A result of {@link Store.save}.
   * @returns The new state.
   * @throws {@link ProsceniumError} `bad-argument` or `unknown-name` if a field cannot be restored. The old state is
   * then kept.
   */
  restore(owner: Owner, state: StoreState): State;
}

/** Owns the components in a store. */
class StoreOwner extends Component {
  readonly [PERSISTENT] = true;
}

/**
 * Defines global game state that lasts across scenes, like an autoload in Godot. Each engine has its own copy, so tests
 * share nothing.
 *
 * @param make - Creates the initial state. It receives the owner for the state's components, which run on the engine's
 * clock.
 * @returns The key by which scenes and entities reach the state.
 * @throws {@link ProsceniumError} `bad-argument` if `make` is not a function.
 * @example
 * ```ts
 * const progress = defineStore((owner) => ({ gold: 0, bag: new Inventory(owner, items) }));
 *
 * // In any scene or entity:
 * progress.of(this).gold += 5;
 * ```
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
