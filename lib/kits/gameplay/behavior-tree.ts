import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import { BehaviorPhaseSystem, TickedComponent, TICK } from '../../engine/ticked-component.js';
import { BehaviorNodes, checkNodes, RUN } from './behavior-nodes.js';
import type { Behavior, BehaviorStatus, TreeContext } from './behavior-nodes.js';

/**
 * Runs a tree in every tick. One that has succeeded or failed starts again in the next.
 *
 * @example
 * readonly brain = new BehaviorTree(this, { prey: undefined as Mesh | undefined }, (bt) =>
 *   bt.selector(bt.moveTo(this.mesh, 'prey', { speed: 3 }), bt.wait(1)),
 * );
 */
export class BehaviorTree<Board extends object> extends TickedComponent {
  /** What its nodes share. The game may read and write it too. */
  readonly blackboard: Board;
  paused = false;
  readonly #mind: TreeContext<Board>;
  readonly #root: Behavior<Board>;
  #run: Generator<void, boolean, void> | undefined;
  #status: BehaviorStatus | undefined;
  #isTicking = false;

  constructor(owner: Owner, blackboard: Board, build: (nodes: BehaviorNodes<Board>) => Behavior<Board>) {
    if (typeof blackboard !== 'object' || !blackboard) throw badArgument('A blackboard', 'an object', blackboard);
    const root = callable('What builds a tree', build)(new BehaviorNodes());
    checkNodes([root]);
    super(owner, BehaviorPhaseSystem);
    this.blackboard = blackboard;
    this.#mind = { board: blackboard, dt: 0, isAlive: () => this[LIFETIME].alive };
    this.#root = root;
  }

  /** Of its last tick. */
  get status(): BehaviorStatus | undefined {
    return this.#status;
  }

  /** Interrupts whatever is running, so that the next tick starts from the top. */
  reset(): void {
    const run = this.#run;
    this.#run = undefined;
    if (!this.#isTicking) run?.return(false);
  }

  /** The blackboard is kept, and what was running starts again. */
  save(): { blackboard: Board; paused: boolean } {
    return { blackboard: { ...this.blackboard }, paused: this.paused };
  }

  restore({ blackboard, paused }: { blackboard: Board; paused: boolean }): void {
    this.reset();
    Object.assign(this.blackboard, blackboard);
    this.paused = paused;
  }

  [TICK](dt: number): void {
    if (this.paused) return;
    const run = (this.#run ??= this.#root[RUN](this.#mind));
    this.#mind.dt = dt;
    this.#isTicking = true;
    const { done, value } = run.next();
    this.#isTicking = false;
    this.#status = done ? (value ? 'success' : 'failure') : 'running';
    if (done) this.#run = undefined;
    // One of its own actions has reset it or destroyed it, and it could not be unwound then.
    else if (run !== this.#run || this[LIFETIME].closed) run.return(false);
  }

  protected override onDestroy(): void {
    this.reset();
  }
}
