import { ProsceniumError } from './errors.js';

/** The key under which owners and owned things keep their `Lifetime`. */
export const LIFETIME = /* @__PURE__ */ Symbol('lifetime');
export const END = /* @__PURE__ */ Symbol('end');
export const ON_CLOSE = /* @__PURE__ */ Symbol('farewell');
export const RELEASE = /* @__PURE__ */ Symbol('release');

/** The thing whose life a `Lifetime` tracks. A whole subtree passes each stage before any of it starts the next. */
export interface LifetimeHooks {
  /** Stop acting, now. Runs no game code. */
  [END]?(): void;
  /** Run the game's closing hook, while everything that it may read still exists. */
  [ON_CLOSE]?(): void;
  /** Give back slots, GPU objects and the like. Runs no game code. */
  [RELEASE]?(): void;
}

/** What a closing hook threw. */
export interface Failure<Context> {
  readonly error: unknown;
  readonly source: Lifetime<Context>;
}

const ALIVE = 0;
const ENDED = 1;
const PARTED = 2;
const RELEASED = 3;

export function ownerGone(thing: string): ProsceniumError {
  const advice = 'Choose an owner that lives longer, or check isAlive(owner) first.';
  return new ProsceniumError('destroyed', `The owner of this ${thing} has gone. ${advice}`);
}

/**
 * A node of the ownership tree. The links are intrusive, so joining and leaving cost O(1) and allocate nothing.
 * `Context` is what a thing inherits from its owner.
 */
export class Lifetime<Context> {
  // Behind getters, or Jest would follow them and print the whole engine when a comparison fails.
  readonly #context: Context;
  readonly #tenant: LifetimeHooks;
  readonly #parent: Lifetime<Context> | undefined;
  #stage = ALIVE;
  #youngest: Lifetime<Context> | undefined;
  #older: Lifetime<Context> | undefined;
  #younger: Lifetime<Context> | undefined;

  constructor(tenant: LifetimeHooks, context: Context, parent?: Lifetime<Context>) {
    this.#tenant = tenant;
    this.#context = context;
    this.#parent = parent;
    if (!parent) return;
    if (parent.released) throw ownerGone(tenant.constructor.name);
    // What is made under an owner on its way out is born ended, and goes with it.
    this.#stage = parent.#stage;
    this.#older = parent.#youngest;
    if (this.#older) this.#older.#younger = this;
    parent.#youngest = this;
  }

  get context(): Context {
    return this.#context;
  }

  get object(): LifetimeHooks {
    return this.#tenant;
  }

  get parent(): Lifetime<Context> | undefined {
    return this.#parent;
  }

  get alive(): boolean {
    return this.#stage === ALIVE;
  }

  /** Whether its closing hook has had its turn. */
  get closed(): boolean {
    return this.#stage >= PARTED;
  }

  get released(): boolean {
    return this.#stage === RELEASED;
  }

  /** Marks this and all that it owns as ended. `finish` must follow. */
  end(): void {
    if (this.#stage !== ALIVE) return;
    for (let node = this.#deepest(); ; node = node.#after()) {
      if (node.#stage === ALIVE) {
        node.#stage = ENDED;
        node.object[END]?.();
      }
      if (node === this) return;
    }
  }

  /** Ends this without its closing hook, for a tenant whose constructor may not have finished. */
  abandon(): void {
    this.end();
    if (this.#stage === ENDED) this.#stage = PARTED;
  }

  /**
   * Ends the subtree, runs its closing hooks and releases it, children first. A hook that throws stops nothing, and
   * what any threw is returned.
   */
  finish(): Failure<Context>[] | undefined {
    let failures: Failure<Context>[] | undefined;
    this.end();
    const nodes = this.subtree(); // A list, since the hooks may change the tree.
    for (let i = 0; i < nodes.length; i++) {
      if (nodes[i].#stage !== ENDED) continue;
      nodes[i].#stage = PARTED;
      try {
        nodes[i].object[ON_CLOSE]?.();
      } catch (error) {
        (failures ??= []).push({ error, source: nodes[i] });
      }
    }
    for (let node = this.#deepest(); !this.released; node = (node === this ? this : node.parent!).#deepest())
      node.#release();
    return failures;
  }

  /** This and all that it owns: the owned before their owners, and younger before older. */
  subtree(): Lifetime<Context>[] {
    let count = 1;
    for (let node = this.#deepest(); node !== this; node = node.#after()) count++;
    const nodes = new Array<Lifetime<Context>>(count);
    for (let i = 0; i < count; i++) nodes[i] = i === 0 ? this.#deepest() : nodes[i - 1].#after();
    return nodes;
  }

  #release(): void {
    if (this.#stage === RELEASED) return;
    this.#stage = RELEASED;
    if (this.#older) this.#older.#younger = this.#younger;
    if (this.#younger) this.#younger.#older = this.#older;
    else if (this.parent) this.parent.#youngest = this.#older;
    this.#older = this.#younger = undefined;
    this.object[RELEASE]?.();
  }

  // A walk of a subtree starts at its `#deepest`, and steps to `#after` until it reaches the top. That gives the owned
  // before their owners and younger before older, with no recursion, so any depth is safe.

  #deepest(): Lifetime<Context> {
    let node = this.#youngest;
    if (!node) return this;
    while (node.#youngest) node = node.#youngest;
    return node;
  }

  #after(): Lifetime<Context> {
    return this.#older ? this.#older.#deepest() : this.parent!;
  }
}
