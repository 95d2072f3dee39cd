import { ProsceniumError } from './errors.js';

/** The key under which owners and owned objects store their `Lifetime`. */
export const LIFETIME = /* @__PURE__ */ Symbol('lifetime');
export const END = /* @__PURE__ */ Symbol('end');
export const ON_CLOSE = /* @__PURE__ */ Symbol('on close');
export const RELEASE = /* @__PURE__ */ Symbol('release');

/** Teardown hooks of the object that a `Lifetime` tracks. A whole subtree finishes each step before the next starts. */
export interface LifetimeHooks {
  /** Deactivates the object immediately. Runs no game code. */
  [END]?(): void;
  /** Runs the game's closing hook (`onDestroy` or `onExit`), while everything that it may read still exists. */
  [ON_CLOSE]?(): void;
  /** Frees slots, GPU objects and other resources. Runs no game code. */
  [RELEASE]?(): void;
}

/** An error thrown by a closing hook, and the lifetime whose hook threw it. */
export interface HookFailure<Context> {
  readonly error: unknown;
  readonly source: Lifetime<Context>;
}

const ALIVE = 0;
const ENDED = 1;
const CLOSED = 2;
const RELEASED = 3;

export function ownerDestroyedError(typeName: string): ProsceniumError {
  const advice = 'Choose an owner that lives longer, or check isAlive(owner) first.';
  return new ProsceniumError('destroyed', `The owner of this ${typeName} has been destroyed. ${advice}`);
}

/**
 * A node of the ownership tree. The links are intrusive, so insertion and removal cost O(1) and allocate nothing.
 * `Context` is the value that an object inherits from its owner.
 */
export class Lifetime<Context> {
  // Behind getters, or Jest would follow them and print the whole engine when a comparison fails.
  readonly #context: Context;
  readonly #object: LifetimeHooks;
  readonly #parent: Lifetime<Context> | undefined;
  #state = ALIVE;
  #lastChild: Lifetime<Context> | undefined;
  #previousSibling: Lifetime<Context> | undefined;
  #nextSibling: Lifetime<Context> | undefined;

  constructor(object: LifetimeHooks, context: Context, parent?: Lifetime<Context>) {
    this.#object = object;
    this.#context = context;
    this.#parent = parent;
    if (!parent) return;
    if (parent.released) throw ownerDestroyedError(object.constructor.name);
    // An object created while its owner is being destroyed starts out ended, and is released with the owner.
    this.#state = parent.#state;
    this.#previousSibling = parent.#lastChild;
    if (this.#previousSibling) this.#previousSibling.#nextSibling = this;
    parent.#lastChild = this;
  }

  get context(): Context {
    return this.#context;
  }

  get object(): LifetimeHooks {
    return this.#object;
  }

  get parent(): Lifetime<Context> | undefined {
    return this.#parent;
  }

  get alive(): boolean {
    return this.#state === ALIVE;
  }

  /** Whether its closing hook has run or has been skipped. */
  get closed(): boolean {
    return this.#state >= CLOSED;
  }

  get released(): boolean {
    return this.#state === RELEASED;
  }

  /** Marks this node and all its descendants as ended. `finish` must follow. */
  end(): void {
    if (this.#state !== ALIVE) return;
    for (let node = this.#firstInPostOrder(); ; node = node.#nextInPostOrder()) {
      if (node.#state === ALIVE) {
        node.#state = ENDED;
        node.object[END]?.();
      }
      if (node === this) return;
    }
  }

  /** Ends this node and skips its closing hook, for an object whose constructor may not have finished. */
  abandon(): void {
    this.end();
    if (this.#state === ENDED) this.#state = CLOSED;
  }

  /**
   * Ends the subtree, runs its closing hooks and releases it, children first. A hook that throws does not stop the
   * teardown. Returns the errors that the hooks threw, if any.
   */
  finish(): HookFailure<Context>[] | undefined {
    let failures: HookFailure<Context>[] | undefined;
    this.end();
    const nodes = this.subtree(); // A snapshot, since the hooks may change the tree.
    for (let i = 0; i < nodes.length; i++) {
      if (nodes[i].#state !== ENDED) continue;
      nodes[i].#state = CLOSED;
      try {
        nodes[i].object[ON_CLOSE]?.();
      } catch (error) {
        failures ??= [];
        failures.push({ error, source: nodes[i] });
      }
    }
    for (
      let node = this.#firstInPostOrder();
      !this.released;
      node = (node === this ? this : node.parent!).#firstInPostOrder()
    )
      node.#release();
    return failures;
  }

  /** Returns this node and all its descendants in post-order: children before parents, newest sibling first. */
  subtree(): Lifetime<Context>[] {
    let count = 1;
    for (let node = this.#firstInPostOrder(); node !== this; node = node.#nextInPostOrder()) count++;
    const nodes = new Array<Lifetime<Context>>(count);
    for (let i = 0; i < count; i++) nodes[i] = i === 0 ? this.#firstInPostOrder() : nodes[i - 1].#nextInPostOrder();
    return nodes;
  }

  #release(): void {
    if (this.#state === RELEASED) return;
    this.#state = RELEASED;
    if (this.#previousSibling) this.#previousSibling.#nextSibling = this.#nextSibling;
    if (this.#nextSibling) this.#nextSibling.#previousSibling = this.#previousSibling;
    else if (this.parent) this.parent.#lastChild = this.#previousSibling;
    this.#previousSibling = undefined;
    this.#nextSibling = undefined;
    this.object[RELEASE]?.();
  }

  // A post-order traversal starts at `#firstInPostOrder` and follows `#nextInPostOrder` until it reaches the root of
  // the subtree. It visits the newest sibling first and uses no recursion, so any depth is safe.

  #firstInPostOrder(): Lifetime<Context> {
    let node = this.#lastChild;
    if (!node) return this;
    while (node.#lastChild) node = node.#lastChild;
    return node;
  }

  #nextInPostOrder(): Lifetime<Context> {
    return this.#previousSibling ? this.#previousSibling.#firstInPostOrder() : this.parent!;
  }
}
