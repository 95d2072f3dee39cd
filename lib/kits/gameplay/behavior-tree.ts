import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import { TickedComponent, TICK } from '../../engine/ticked-component.js';
import { BehaviorNodes, checkNodes, RUN } from './behavior-nodes.js';
import type { Behavior, BehaviorStatus, TreeContext } from './behavior-nodes.js';
import { isAlive } from '../../engine/owner.js';

/**
 * A behavior tree for game AI, with a typed blackboard. It runs in every tick. After it succeeds or fails, it restarts
 * in the next tick.
 *
 * @example
 * ```ts
 * // In an entity that has a mesh. It chases its prey, and waits while it has none.
 * readonly brain = new BehaviorTree(this, { prey: undefined as Mesh | undefined }, (bt) =>
 *   bt.selector(bt.moveTo(this.mesh, 'prey', { speed: 3 }), bt.wait(1)),
 * );
 * ```
 */
export class BehaviorTree<Board extends object> extends TickedComponent {
  /** The data that the tree's nodes share. The game may read and write it too. */
  readonly blackboard: Board;
  /** Whether the tree is paused. Its running nodes are not interrupted, and resume later. @defaultValue `false` */
  paused = false;
  readonly #context: TreeContext<Board>;
  readonly #root: Behavior<Board>;
  #execution: Generator<void, boolean, void> | undefined;
  #status: BehaviorStatus | undefined;
  #isTicking = false;

  /**
   * Creates a behavior tree, which first runs in the next tick.
   *
   * @param owner - The owner, usually the entity that the tree controls.
   * @param blackboard - The data that the nodes share. The object is used directly, and is not copied.
   * @param build - Called once, immediately. It receives the node factory, and returns the root node.
   * @throws {@link ProsceniumError} `bad-argument` if `blackboard` is not an object or `build` does not return a node,
   * or `destroyed` if the owner has been destroyed.
   */
  constructor(owner: Owner, blackboard: Board, build: (nodes: BehaviorNodes<Board>) => Behavior<Board>) {
    if (typeof blackboard !== 'object' || !blackboard) throw badArgument('A blackboard', 'an object', blackboard);
    const root = callable("A behavior tree's build", build)(new BehaviorNodes());
    checkNodes([root]);
    super(owner, 'behavior');
    this.blackboard = blackboard;
    this.#context = { board: blackboard, dt: 0, isAlive: () => isAlive(this) };
    this.#root = root;
  }

  /** The root node's status after the last tick, or `undefined` before the first tick. */
  get status(): BehaviorStatus | undefined {
    return this.#status;
  }

  /** Interrupts the running nodes, so that the next tick starts from the root. */
  reset(): void {
    const execution = this.#execution;
    this.#execution = undefined;
    if (!this.#isTicking) execution?.return(false);
  }

  /**
   * Captures the tree's state for a save. Running nodes are not saved, so a restored tree starts from the root.
   *
   * @returns A shallow copy of the blackboard, and whether the tree is paused.
   */
  save(): { blackboard: Board; paused: boolean } {
    return { blackboard: { ...this.blackboard }, paused: this.paused };
  }

  /**
   * Interrupts the running nodes, and copies a saved state into the tree.
   *
   * @param state - A result of {@link BehaviorTree.save}.
   */
  restore(state: { blackboard: Board; paused: boolean }): void {
    const { blackboard, paused } = state;
    this.reset();
    Object.assign(this.blackboard, blackboard);
    this.paused = paused;
  }

  /**
   * Runs the nodes for one tick. The engine calls it.
   *
   * @param dt - The length of a tick, in seconds.
   */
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
