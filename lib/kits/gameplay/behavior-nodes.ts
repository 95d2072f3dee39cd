import { callable, inRange, integer, oneOf, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import { checkTimes } from '../../engine/timers.js';
import { checkMover, halt, pointOf, stepTowards } from './travel.js';
import type { Mover, Place } from './travel.js';

/** How a node of a `BehaviorTree` stands after a tick. */
export type BehaviorStatus = 'success' | 'failure' | 'running';

/** One run of a node: it is resumed with each tick's `dt` for as long as it yields, and returns whether it succeeded. */
type Run = Generator<void, boolean, void>;

export const RUN = /* @__PURE__ */ Symbol('run');

/** What all the nodes of one tree share. */
export interface TreeContext<Board> {
  readonly board: Board;
  dt: number;
  isAlive(): boolean;
}

/**
 * A node of a behaviour tree. It has no state: each run of it is a generator, so a branch is reset by dropping its run,
 * and one node can be in many places and many trees.
 */
export interface Behavior<Board> {
  readonly [RUN]: (mind: TreeContext<Board>) => Run;
}

/** What a behaviour tree's `moveTo` takes. */
export interface MoveToOptions {
  /** In metres a second. Default 5. */
  speed?: number;
  /** How near counts as there. Default 0.5. */
  within?: number;
}

type Test<Board> = (board: Board) => unknown;
type PlaceKey<Board> = {
  [Key in keyof Board]-?: Board[Key] extends Place | undefined | null ? Key : never;
}[keyof Board];

/** In seconds. */
const ROUNDING = 1e-8;
const RESULTS = ['success', 'failure', 'running', true, false, undefined];

export function checkNodes<Board>(nodes: readonly Behavior<Board>[]): void {
  for (const node of nodes)
    if (!node?.[RUN]) throw badArgument('A node of a tree', 'one such as action(…) makes', node);
}

function node<Board>(children: readonly Behavior<Board>[], run: (mind: TreeContext<Board>) => Run): Behavior<Board> {
  checkNodes(children);
  return { [RUN]: run };
}

/** Makes the nodes of a tree. */
export class BehaviorNodes<Board> {
  /** The first child that does not fail. It looks from the top in every tick, so an earlier one interrupts a later. */
  selector(...children: Behavior<Board>[]): Behavior<Board> {
    return node(children, function* (mind) {
      let chosen = -1;
      let run = undefined as Run | undefined;
      try {
        for (let i = 0; i < children.length; i++) {
          const next = i === chosen ? run! : children[i][RUN](mind);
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

  /** Each child in turn, until one fails. It goes on from the one that is running. */
  sequence(...children: Behavior<Board>[]): Behavior<Board> {
    return node(children, function* (mind) {
      for (const child of children) if (!(yield* child[RUN](mind))) return false;
      return true;
    });
  }

  /** All at once, until they have all succeeded, or `needed` of them; or until too many have failed. The rest are interrupted. */
  parallel(...children: Behavior<Board>[]): Behavior<Board>;
  parallel(needed: number, ...children: Behavior<Board>[]): Behavior<Board>;
  parallel(...given: (number | Behavior<Board>)[]): Behavior<Board> {
    const children = given.slice(typeof given[0] === 'number' ? 1 : 0) as Behavior<Board>[];
    const needed =
      typeof given[0] === 'number' ? integer('The successes needed', given[0], 1, children.length) : children.length;
    return node(children, function* (mind) {
      const runs = new Set(children.map((child) => child[RUN](mind)));
      try {
        for (let wanted = needed; ; yield) {
          for (const run of runs) {
            const { done, value } = run.next();
            if (done && runs.delete(run) && value) wanted--;
          }
          if (wanted <= 0 || wanted > runs.size) return wanted <= 0;
        }
      } finally {
        for (const run of runs) run.return(false);
      }
    });
  }

  /** Is called in each tick for as long as it returns `'running'`. Nothing, or true, is success. */
  action(
    act: (board: Board, dt: number) => BehaviorStatus | boolean | void,
    onInterrupt?: (board: Board) => void,
  ): Behavior<Board> {
    callable('An action', act);
    if (onInterrupt) callable("An action's onInterrupt", onInterrupt);
    return node([], function* (mind) {
      for (;;) {
        // An earlier action of this tick has destroyed it.
        while (!mind.isAlive()) yield;
        const result = oneOf<unknown>('What an action returns', act(mind.board, mind.dt), RESULTS);
        if (result !== 'running') return result !== false && result !== 'failure';
        let wasResumed = false;
        try {
          yield;
          wasResumed = true;
        } finally {
          if (!wasResumed) onInterrupt?.(mind.board);
        }
      }
    });
  }

  condition(test: Test<Board>): Behavior<Board> {
    callable('A condition', test);
    return this.action((board) => Boolean(test(board)));
  }

  /** Runs its child only for as long as the test passes, and otherwise fails. */
  guard(test: Test<Board>, child: Behavior<Board>): Behavior<Board> {
    callable('A guard', test);
    return this.#while(child, (mind) => test(mind.board));
  }

  /** Interrupts its child and fails, once that has run for so long. */
  timeout(child: Behavior<Board>, seconds: number): Behavior<Board> {
    positive("A timeout's seconds", seconds);
    return this.#while(child, (mind, ticks) => ticks * mind.dt < seconds - ROUNDING);
  }

  invert(child: Behavior<Board>): Behavior<Board> {
    return node([child], function* (mind) {
      return !(yield* child[RUN](mind));
    });
  }

  /** Succeeds however its child ends. */
  succeed(child: Behavior<Board>): Behavior<Board> {
    return node([child], function* (mind) {
      yield* child[RUN](mind);
      return true;
    });
  }

  /** Runs its child so many times, each from a new tick, unless it fails. Default: for ever. */
  repeat(child: Behavior<Board>, times = Infinity): Behavior<Board> {
    checkTimes("A repeat's times", times);
    return node([child], function* (mind) {
      for (let count = 1; yield* child[RUN](mind); yield) if (count++ === times) return true;
      return false;
    });
  }

  wait(seconds: number): Behavior<Board> {
    inRange('The seconds to wait', seconds, 0);
    return node([], function* (mind) {
      for (let ticks = 0; ticks * mind.dt < seconds - ROUNDING; ticks++) yield;
      return true;
    });
  }

  /** Goes straight to a place: one on the blackboard, or one that a function gives. It fails if there is none, or that has gone. */
  moveTo(
    mover: Mover,
    goal: PlaceKey<Board> | ((board: Board) => Place | undefined),
    { speed = 5, within = 0.5 }: MoveToOptions = {},
  ): Behavior<Board> {
    checkMover(mover);
    positive("A move's speed", speed);
    inRange("A move's within", within, 0);
    return this.action(
      (board, dt) => {
        const place = (typeof goal === 'function' ? goal(board) : board[goal]) as (Place & Partial<Owner>) | undefined;
        const isThere = !!place && place[LIFETIME]?.alive !== false;
        if (isThere && !stepTowards(mover, pointOf("A move's goal", place), speed, within, dt)) return 'running';
        halt(mover);
        return isThere;
      },
      () => halt(mover),
    );
  }

  set<Key extends keyof Board>(key: Key, value: Board[Key]): Behavior<Board> {
    return this.action((board) => void (board[key] = value));
  }

  /** Succeeds unless that is `undefined` or `null`. */
  has(key: keyof Board): Behavior<Board> {
    return this.condition((board) => board[key] !== undefined && board[key] !== null);
  }

  #while(child: Behavior<Board>, holds: (mind: TreeContext<Board>, ticks: number) => unknown): Behavior<Board> {
    return node([child], function* (mind) {
      const run = child[RUN](mind);
      try {
        for (let ticks = 0; holds(mind, ticks++); yield) {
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
