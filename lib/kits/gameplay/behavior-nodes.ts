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
 * A node of a behavior tree. It is stateless: each execution is a generator, so a branch is reset by dropping its
 * generator, and one node can appear in many places and many trees.
 */
export interface Behavior<Board> {
  readonly [RUN]: (context: TreeContext<Board>) => Execution;
}

/** Options of {@link BehaviorNodes.moveTo}. */
export interface MoveToOptions {
  /** In meters per second. Default 5. */
  speed?: number;
  /** The distance from the goal that counts as having arrived. Default 0.5. */
  within?: number;
}

const MOVE_TO_OPTIONS = ['speed', 'within'] as const;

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

/** A factory for the nodes of a behavior tree. */
export class BehaviorNodes<Board> {
  /** Runs the first child that does not fail. It starts over each tick, so an earlier child interrupts a later one. */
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

  /** Runs each child in turn until one fails. Each tick resumes at the child that is running. */
  sequence(...children: Behavior<Board>[]): Behavior<Board> {
    return node(children, function* (context) {
      for (const child of children) if (!(yield* child[RUN](context))) return false;
      return true;
    });
  }

  /**
   * Runs all children at once, until all (or `needed`) have succeeded or too many have failed. The children that are
   * still running are then interrupted.
   */
  parallel(...children: Behavior<Board>[]): Behavior<Board>;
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

  /** Calls `act` in each tick for as long as it returns `'running'`. Returning nothing or true means success. */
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

  condition(test: (board: Board) => unknown): Behavior<Board> {
    callable('A condition', test);
    return this.action((board) => Boolean(test(board)));
  }

  /** Runs its child only for as long as the test passes, and otherwise fails. */
  guard(test: (board: Board) => unknown, child: Behavior<Board>): Behavior<Board> {
    callable('A guard', test);
    return this.#while(child, (context) => test(context.board));
  }

  /** Interrupts its child and fails once the child has run for `seconds`. */
  timeout(child: Behavior<Board>, seconds: number): Behavior<Board> {
    positive("A timeout's seconds", seconds);
    return this.#while(child, (context, ticks) => ticks * context.dt < seconds - EPSILON);
  }

  invert(child: Behavior<Board>): Behavior<Board> {
    return node([child], function* (context) {
      return !(yield* child[RUN](context));
    });
  }

  /** Succeeds however its child ends. */
  succeed(child: Behavior<Board>): Behavior<Board> {
    return node([child], function* (context) {
      yield* child[RUN](context);
      return true;
    });
  }

  /** Runs its child `times` times, each starting in a new tick, unless the child fails. Default: forever. */
  repeat(child: Behavior<Board>, times = Infinity): Behavior<Board> {
    checkTimes("A repeat's times", times);
    return node([child], function* (context) {
      for (let count = 1; yield* child[RUN](context); yield) if (count++ === times) return true;
      return false;
    });
  }

  wait(seconds: number): Behavior<Board> {
    inRange('The seconds to wait', seconds, 0);
    return node([], function* (context) {
      for (let ticks = 0; ticks * context.dt < seconds - EPSILON; ticks++) yield;
      return true;
    });
  }

  /**
   * Moves in a straight line to a goal, given as a blackboard key or a function. Fails if there is no goal, or if the
   * goal has been destroyed.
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

  set<Key extends keyof Board>(key: Key, value: Board[Key]): Behavior<Board> {
    return this.action((board) => {
      board[key] = value;
    });
  }

  /** Succeeds unless the blackboard's value for `key` is `undefined` or `null`. */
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
