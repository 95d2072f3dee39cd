import { callable, checkTimes, inRange, integer, oneOf, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import type { Owner } from '../../engine/owner.js';
import { checkMover, halt, worldPositionOf, stepTowards } from './steering.js';
import type { Mover, Place } from './steering.js';
import { isDestroyed } from '../../engine/extension.js';

/** The status of a {@link BehaviorTree} node after a tick. */
export type BehaviorStatus = 'success' | 'failure' | 'running';

/** One execution of a node. It is resumed in each tick for as long as it yields, and returns whether it succeeded. */
type Execution = Generator<void, boolean, void>;

export const RUN = /* @__PURE__ */ Symbol('run');

/** The state that all the nodes of one tree share. */
export interface TreeContext<Board> {
  readonly board: Board;
  dt: number;
  isAlive(): boolean;
}

/**
 * A node of a {@link BehaviorTree}, as the methods of {@link BehaviorNodes} return it. A node has no state of its own,
 * so the same node can appear in many places and in many trees.
 */
export interface Behavior<Board> {
  readonly [RUN]: (context: TreeContext<Board>) => Execution;
}

/** How fast {@link BehaviorNodes.moveTo} moves, and where it stops. */
export interface MoveToOptions {
  /** The speed, in meters per second. Greater than 0. @defaultValue 5 */
  speed?: number;
  /** The distance from the goal that counts as having arrived, in meters. 0 or more. @defaultValue 0.5 */
  within?: number;
}

const MOVE_TO_OPTIONS = ['speed', 'within'] as const;

/** The keys of a blackboard whose values are a {@link Place}, `undefined` or `null`. */
export type BlackboardPlaceKey<Board> = {
  [Key in keyof Board]-?: Board[Key] extends Place | undefined | null ? Key : never;
}[keyof Board];

/** The tolerance for rounding errors, in seconds. */
const EPSILON = 1e-8;
const RESULTS = ['success', 'failure', 'running', true, false, undefined];

export function checkNodes<Board>(nodes: readonly Behavior<Board>[]): void {
  for (const node of nodes)
    if (!node?.[RUN]) throw badArgument('A behavior tree node', 'a node from a method such as action()', node);
}

function node<Board>(
  children: readonly Behavior<Board>[],
  run: (context: TreeContext<Board>) => Execution,
): Behavior<Board> {
  checkNodes(children);
  return { [RUN]: run };
}

/**
 * Creates the composite, decorator and leaf nodes of a behavior tree. The `build` function of a {@link BehaviorTree}
 * receives an instance.
 */
export class BehaviorNodes<Board> {
  /**
   * Creates a selector, also called a fallback node, which runs the first child that does not fail. It tries the
   * children from the first in every tick, so an earlier child interrupts a later child that is running.
   *
   * @param children - The alternatives, highest priority first.
   * @returns A node that succeeds when a child succeeds, and fails if every child fails.
   * @throws {@link ProsceniumError} `bad-argument` if a child is not a node.
   */
  selector(...children: Behavior<Board>[]): Behavior<Board> {
    return node(children, function* (context) {
      let chosen = -1;
      let run = undefined as Execution | undefined;
      try {
        for (let i = 0; i < children.length; i++) {
          const next = i === chosen ? run! : children[i][RUN](context);
          const { done, value } = next.next();
          if (done && !value) continue;
          if (done) return true;
          if (next !== run) run?.return(false);
          chosen = i;
          run = next;
          yield;
          i = -1;
        }
        return false;
      } finally {
        run?.return(false);
      }
    });
  }

  /**
   * Creates a sequence, which runs its children in order. Each tick resumes at the running child, so earlier conditions
   * are not tested again. To keep testing a condition, use {@link BehaviorNodes.guard}.
   *
   * @param children - The steps, in order.
   * @returns A node that fails when a child fails, and succeeds when every child has succeeded.
   * @throws {@link ProsceniumError} `bad-argument` if a child is not a node.
   */
  sequence(...children: Behavior<Board>[]): Behavior<Board> {
    return node(children, function* (context) {
      for (const child of children) if (!(yield* child[RUN](context))) return false;
      return true;
    });
  }

  /**
   * Creates a node that runs all of its children in each tick. When it ends, it interrupts the children that are still
   * running.
   *
   * @param children - The nodes to run together.
   * @returns A node that fails when a child fails, and succeeds when every child has succeeded.
   * @throws {@link ProsceniumError} `bad-argument` if a child is not a node.
   */
  parallel(...children: Behavior<Board>[]): Behavior<Board>;
  /**
   * Creates a node that runs all of its children in each tick, until enough of them have succeeded. When it ends, it
   * interrupts the children that are still running.
   *
   * @param needed - How many children must succeed, from 1 to the number of children.
   * @param children - The nodes to run together.
   * @returns A node that succeeds when `needed` children have succeeded, and fails once that is impossible.
   * @throws {@link ProsceniumError} `bad-argument` if `needed` is out of range, or a child is not a node.
   */
  parallel(needed: number, ...children: Behavior<Board>[]): Behavior<Board>;
  parallel(...args: (number | Behavior<Board>)[]): Behavior<Board> {
    const children = args.slice(typeof args[0] === 'number' ? 1 : 0) as Behavior<Board>[];
    const needed =
      typeof args[0] === 'number' ? integer("A parallel node's needed", args[0], 1, children.length) : children.length;
    return node(children, function* (context) {
      const runs = new Set(children.map((child) => child[RUN](context)));
      try {
        for (let remaining = needed; ; yield) {
          for (const run of runs) {
            const { done, value } = run.next();
            if (!done) continue;
            runs.delete(run);
            if (value) remaining--;
          }
          if (remaining <= 0 || remaining > runs.size) return remaining <= 0;
        }
      } finally {
        for (const run of runs) run.return(false);
      }
    });
  }

  /**
   * Creates a leaf node that calls a function in each tick, for as long as the function returns `'running'`.
   *
   * @param act - Receives the blackboard and the tick's length in seconds. To succeed, it returns `'success'`, `true`
   * or nothing. To fail, it returns `'failure'` or `false`.
   * @param onInterrupt - Called if the action is interrupted while it is running.
   * @returns The node.
   * @throws {@link ProsceniumError} `bad-argument` if an argument is not a function. The tree throws the same error if
   * `act` returns any other value.
   */
  action(
    act: (board: Board, dt: number) => BehaviorStatus | boolean | void,
    onInterrupt?: (board: Board) => void,
  ): Behavior<Board> {
    callable('An action', act);
    if (onInterrupt) callable("An action's onInterrupt", onInterrupt);
    return node([], function* (context) {
      for (;;) {
        // An earlier action in this tick may have destroyed the tree.
        while (!context.isAlive()) yield;
        const result = oneOf<unknown>("An action's result", act(context.board, context.dt), RESULTS);
        if (result !== 'running') return result !== false && result !== 'failure';
        let wasResumed = false;
        try {
          yield;
          wasResumed = true;
        } finally {
          if (!wasResumed) onInterrupt?.(context.board);
        }
      }
    });
  }

  /**
   * Creates a leaf node that tests a condition once, and ends in the same tick.
   *
   * @param test - Receives the blackboard.
   * @returns A node that succeeds if `test` returns a truthy value, and otherwise fails.
   * @throws {@link ProsceniumError} `bad-argument` if `test` is not a function.
   */
  condition(test: (board: Board) => unknown): Behavior<Board> {
    callable('A condition', test);
    return this.action((board) => Boolean(test(board)));
  }

  /**
   * Creates a decorator that tests a condition in every tick, and runs its child only while the condition holds.
   *
   * @param test - Receives the blackboard. A falsy result interrupts the child.
   * @param child - The node to run.
   * @returns A node that has the child's result, or fails as soon as the condition does not hold.
   * @throws {@link ProsceniumError} `bad-argument` if `test` is not a function, or `child` is not a node.
   */
  guard(test: (board: Board) => unknown, child: Behavior<Board>): Behavior<Board> {
    callable('A guard', test);
    return this.#while(child, (context) => test(context.board));
  }

  /**
   * Creates a decorator that limits how long its child may run.
   *
   * @param child - The node to run.
   * @param seconds - The time after which the child is interrupted. Greater than 0.
   * @returns A node that has the child's result, or fails when the time is up.
   * @throws {@link ProsceniumError} `bad-argument` if `seconds` is out of range, or `child` is not a node.
   */
  timeout(child: Behavior<Board>, seconds: number): Behavior<Board> {
    positive("A timeout's seconds", seconds);
    return this.#while(child, (context, ticks) => ticks * context.dt < seconds - EPSILON);
  }

  /**
   * Creates a decorator that inverts the result of its child.
   *
   * @param child - The node to run.
   * @returns A node that succeeds if the child fails, and fails if the child succeeds.
   * @throws {@link ProsceniumError} `bad-argument` if `child` is not a node.
   */
  invert(child: Behavior<Board>): Behavior<Board> {
    return node([child], function* (context) {
      return !(yield* child[RUN](context));
    });
  }

  /**
   * Creates a decorator that ignores the result of its child, such as for an optional step of a sequence.
   *
   * @param child - The node to run.
   * @returns A node that succeeds when the child ends.
   * @throws {@link ProsceniumError} `bad-argument` if `child` is not a node.
   */
  succeed(child: Behavior<Board>): Behavior<Board> {
    return node([child], function* (context) {
      yield* child[RUN](context);
      return true;
    });
  }

  /**
   * Creates a decorator that runs its child repeatedly. Each repetition starts in a new tick.
   *
   * @param child - The node to run.
   * @param times - The total number of runs: an integer of 1 or more. The default is `Infinity`.
   * @returns A node that fails when the child fails, and succeeds after the last run.
   * @throws {@link ProsceniumError} `bad-argument` if `times` is out of range, or `child` is not a node.
   */
  repeat(child: Behavior<Board>, times = Infinity): Behavior<Board> {
    checkTimes("A repeat's times", times);
    return node([child], function* (context) {
      for (let count = 1; yield* child[RUN](context); yield) if (count++ === times) return true;
      return false;
    });
  }

  /**
   * Creates a leaf node that waits in game time.
   *
   * @param seconds - The time to wait. 0 or more.
   * @returns A node that succeeds after that time.
   * @throws {@link ProsceniumError} `bad-argument` if `seconds` is out of range.
   */
  wait(seconds: number): Behavior<Board> {
    inRange('The seconds to wait', seconds, 0);
    return node([], function* (context) {
      for (let ticks = 0; ticks * context.dt < seconds - EPSILON; ticks++) yield;
      return true;
    });
  }

  /**
   * Creates a leaf node that moves an object in a straight line to a goal, with no pathfinding. Characters and dynamic
   * bodies move horizontally, and ignore the goal's height.
   *
   * @param mover - A scene node, a character controller, or a body that is not static.
   * @param goal - A key of the blackboard, or a function that returns the goal. It is read in every tick, so the goal
   * may move.
   * @param options - The speed and the arrival distance.
   * @returns A node that succeeds on arrival. It fails if there is no goal, or if the goal has been destroyed.
   * @throws {@link ProsceniumError} `bad-argument` if `mover` cannot be moved, or an option is out of range.
   */
  moveTo(
    mover: Mover,
    goal: BlackboardPlaceKey<Board> | ((board: Board) => Place | undefined),
    options: MoveToOptions = {},
  ): Behavior<Board> {
    checkOptions('BehaviorNodes.moveTo', options, MOVE_TO_OPTIONS, mover);
    const { speed = 5, within = 0.5 } = options;
    checkMover(mover);
    positive('The speed of moveTo', speed);
    inRange('The within option of moveTo', within, 0);
    return this.action(
      (board, dt) => {
        const place = (typeof goal === 'function' ? goal(board) : board[goal]) as (Place & Partial<Owner>) | undefined;
        const hasGoal = !!place && !isDestroyed(place);
        if (hasGoal && !stepTowards(mover, worldPositionOf('The goal of moveTo', place), speed, within, dt))
          return 'running';
        halt(mover);
        return hasGoal;
      },
      () => halt(mover),
    );
  }

  /**
   * Creates a leaf node that writes a value to the blackboard.
   *
   * @param key - The key to set.
   * @param value - The value to store. An object is not copied.
   * @returns A node that succeeds immediately.
   */
  set<Key extends keyof Board>(key: Key, value: Board[Key]): Behavior<Board> {
    return this.action((board) => {
      board[key] = value;
    });
  }

  /**
   * Creates a leaf node that tests whether the blackboard has a value.
   *
   * @param key - The key to test.
   * @returns A node that fails if the value is `undefined` or `null`, and otherwise succeeds.
   */
  has(key: keyof Board): Behavior<Board> {
    return this.condition((board) => board[key] !== undefined && board[key] !== null);
  }

  #while(child: Behavior<Board>, condition: (context: TreeContext<Board>, ticks: number) => unknown): Behavior<Board> {
    return node([child], function* (context) {
      const run = child[RUN](context);
      try {
        for (let ticks = 0; condition(context, ticks++); yield) {
          const { done, value } = run.next();
          if (done) return value;
        }
        return false;
      } finally {
        run.return(false);
      }
    });
  }
}
