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
  /** Runs when the machine enters this state. */
  enter?(): void;
  /**
   * Runs in each tick while this state is current, just before the owner's `onReverse`.
   *
   * @param dt - The length of a tick, in seconds.
   */
  reverse?(dt: number): void;
  /**
   * Runs in each tick while this state is current, just after the owner's `onForward`.
   *
   * @param dt - The length of a tick, in seconds.
   */
  forward?(dt: number): void;
  /** Runs when the machine leaves this state, or is destroyed while this state is current. */
  exit?(): void;
}

/**
 * A finite state machine (FSM) for a scene, an overlay or an entity. The first state's `enter` is deferred to the end
 * of the current tick, when the owner's fields are all initialized.
 *
 * @example
 * ```ts
 * readonly states: StateMachine<'idle' | 'run'> = new StateMachine(this, {
 *   idle: { forward: () => this.input.isDown('KeyW') && this.states.go('run') },
 *   run: { enter: () => console.log('Running'), exit: () => console.log('Stopped') },
 * }, 'idle');
 * ```
 */
export class StateMachine<Name extends string = string> extends Component {
  readonly #states: Record<Name, State>;
  readonly #hooks: HookTarget;
  readonly #order: number = 0;
  #current: Name;
  #phase: 'new' | 'inside' | 'leaving' = 'new';

  /**
   * Creates a state machine that runs with its owner's update hooks.
   *
   * @param owner - The owner, which the machine is destroyed with.
   * @param states - The hooks of each state, by the state's name.
   * @param initial - The name of the first state.
   * @throws {@link ProsceniumError} `unknown-name` if `initial` is not a state, `bad-argument` if `states` is not an
   * object, or `destroyed` if the owner has been destroyed.
   */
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

  /** The name of the current state. During an `exit` hook, it is still the state that is being left. */
  get current(): Name {
    return this.#current;
  }

  /**
   * Exits the current state and enters another state immediately, even if they are the same state. It does nothing once
   * the machine has been destroyed.
   *
   * @param name - The name of the state to enter.
   * @throws {@link ProsceniumError} `unknown-name` if no state has the name, or `busy` if it is called from a state's
   * `exit` hook.
   */
  go(name: Name): void {
    lookUp('state', this.#states, name);
    if (!this[LIFETIME].alive) return;
    if (this.#phase === 'leaving') {
      const problem = `go(${formatValue(name)}) was called from the exit hook of ${formatValue(this.#current)}, during a state change.`;
      throw new ProsceniumError('busy', `${problem} Call it from the next state's enter hook.`);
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
