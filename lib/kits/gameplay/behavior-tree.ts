import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import { TickedComponent, TICK } from '../../engine/ticked-component.js';
import { BehaviorNodes, checkNodes, RUN } from './behavior-nodes.js';
import type { Behavior, BehaviorStatus, TreeContext } from './behavior-nodes.js';
import { isAlive } from '../../engine/owner.js';

/**
 * A behavior tree that runs in every tick. After it succeeds or fails, it restarts in the next tick.
 *
 * @example
 * readonly brain = new BehaviorTree(this, { prey: undefined as Mesh | undefined }, (bt) =>
 *   bt.selector(bt.moveTo(this.mesh, 'prey', { speed: 3 }), bt.wait(1)),
 * );
 */
export class BehaviorTree<Board extends object> extends TickedComponent {
  /** The data that the tree's nodes share. The game may read and write it too. */
  readonly blackboard: Board;
  paused = false;
  readonly #context: TreeContext<Board>;
  readonly #root: Behavior<Board>;
  #execution: Generator<void, boolean, void> | undefined;
  #status: BehaviorStatus | undefined;
  #isTicking = false;

  constructor(owner: Owner, blackboard: Board, build: (nodes: BehaviorNodes<Board>) => Behavior<Board>) {
    if (typeof blackboard !== 'object' || !blackboard) throw badArgument('A blackboard', 'an object', blackboard);
    const root = callable("A behavior tree's build", build)(new BehaviorNodes());
    checkNodes([root]);
    super(owner, 'behavior');
    this.blackboard = blackboard;
    this.#context = { board: blackboard, dt: 0, isAlive: () => isAlive(this) };
    this.#root = root;
  }

  /** The result of the last tick. */
  get status(): BehaviorStatus | undefined {
    return this.#status;
  }

  /** Interrupts the running nodes, so that the next tick starts from the root. */
  reset(): void {
    const execution = this.#execution;
    this.#execution = undefined;
    if (!this.#isTicking) execution?.return(false);
  }

  /** Saves the blackboard. Running nodes are not saved, so a restored tree starts from the root. */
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
    this.#execution ??= this.#root[RUN](this.#context);
    const execution = this.#execution;
    this.#context.dt = dt;
    this.#isTicking = true;
    const { done, value } = execution.next();
    this.#isTicking = false;
    if (done) {
      this.#status = value ? 'success' : 'failure';
      this.#execution = undefined;
      return;
    }
    this.#status = 'running';
    // An action may have reset or destroyed the tree, and a generator cannot be unwound while it runs.
    if (execution !== this.#execution) execution.return(false);
  }

  protected override onDestroy(): void {
    this.reset();
  }
}
