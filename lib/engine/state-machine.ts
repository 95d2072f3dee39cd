import { badArgument, ProsceniumError, formatValue } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { lookUp } from '../core/look-up.js';
import { TickingOwner, ORDER } from './ticking-owner.js';
import { invokeHook } from './error-context.js';
import { Component } from './component.js';
import type { HookTarget } from './hook-list.js';
import type { Owner } from './owner.js';
import { ON_COMMIT } from './runtime.js';
import { defineSerializer } from './protocols/serialize.js';

/** One state of a `StateMachine`. Each hook is optional. */
export interface State {
  enter?(): void;
  /** Runs in the reverse pass, just before the owner's `onReverse`. */
  reverse?(dt: number): void;
  /** Runs in the forward pass, just after the owner's `onForward`. */
  forward?(dt: number): void;
  /** Runs once for every `enter`, at the latest when the owner is destroyed. */
  exit?(): void;
}

/**
 * A finite state machine for a scene, an overlay or an entity. The first `enter` is deferred to the next commit, when
 * the owner's fields are all initialized.
 *
 * @example
 * readonly states: StateMachine<'idle' | 'run'> = new StateMachine(this, {
 *   idle: { forward: () => this.input.isDown('KeyW') && this.states.go('run') },
 *   run: { enter: () => this.steps.play(), exit: () => this.steps.stop() },
 * }, 'idle');
 */
export class StateMachine<Name extends string = string> extends Component {
  readonly #states: Record<Name, State>;
  readonly #hooks: HookTarget;
  readonly #order: number = 0;
  #current: Name;
  #phase: 'new' | 'inside' | 'leaving' = 'new';

  constructor(owner: Owner, states: Record<Name, State>, initial: NoInfer<Name>) {
    if (typeof states !== 'object' || !states) throw badArgument('The states', 'an object of states by name', states);
    lookUp('state', states, initial);
    super(owner);
    this.#states = states;
    this.#current = initial;
    this.#hooks = {
      [LIFETIME]: this[LIFETIME],
      onReverse: (dt) => states[this.#current].reverse?.(dt),
      onForward: (dt) => states[this.#current].forward?.(dt),
      onFrame: () => {},
    };
    let host = owner;
    while (host instanceof Component) host = host.owner;
    if (host instanceof TickingOwner) this.#order = host[ORDER];
    this[LIFETIME].context.runtime.pendingStarts.push(this);
  }

  get current(): Name {
    return this.#current;
  }

  /** Exits the current state and enters `name` immediately, even if they are the same. Does nothing once destroyed. */
  go(name: Name): void {
    lookUp('state', this.#states, name);
    if (!this[LIFETIME].alive) return;
    if (this.#phase === 'leaving') {
      const problem = `go(${formatValue(name)}) was called from the exit of ${formatValue(this.#current)}, which is already on its way.`;
      throw new ProsceniumError('busy', `${problem} Call it from the next state's enter.`);
    }
    this.#leave();
    if (!this[LIFETIME].alive) return;
    this.#current = name;
    this.#phase = 'inside';
    this.#states[name].enter?.();
  }

  [ON_COMMIT](): void {
    const tickGroup = this[LIFETIME].context;
    tickGroup.onReverse.add(this.#hooks, this.#order);
    tickGroup.onForward.add(this.#hooks, this.#order);
    if (this.#phase === 'new') invokeHook(this[LIFETIME], 'enter', () => this.go(this.#current));
  }

  [END](): void {
    const tickGroup = this[LIFETIME].context;
    tickGroup.onReverse.remove(this.#hooks, this.#order);
    tickGroup.onForward.remove(this.#hooks, this.#order);
  }

  protected override onDestroy(): void {
    this.#leave();
  }

  #leave(): void {
    if (this.#phase !== 'inside') return;
    this.#phase = 'leaving';
    try {
      this.#states[this.#current].exit?.();
    } finally {
      this.#phase = 'new';
    }
  }
}

defineSerializer(StateMachine, {
  save: (machine) => machine.current,
  restore(machine, name) {
    if (name !== machine.current) machine.go(name);
  },
});
