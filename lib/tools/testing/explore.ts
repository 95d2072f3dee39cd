import { setImmediate as nextTurn } from 'node:timers/promises';
import { integer } from '../../core/checks.js';
import type { ClassOf } from '../../core/class-of.js';
import { messageOf } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Random } from '../../core/random.js';
import { checkOptions } from '../../core/options.js';
import type { Engine } from '../../engine/engine.js';
import type { Playable, StartData } from '../../engine/flow/flow-types.js';
import { expandRoute } from '../../engine/flow/flow.js';
import type { Owner } from '../../engine/owner.js';
import { isSceneClass } from '../../engine/scene.js';
import { MemoryStorage } from '../../platform/headless/memory-storage.js';
import { Recorder } from '../../persistence/replay/recorder.js';
import { Game, PLAY_OPTIONS } from './game.js';
import type { PlayOptions } from './game.js';
import { LeakDetector } from './leak-detector.js';
import type { Leak } from './leak-detector.js';
import { Monkey } from './monkey.js';

/** How long {@link explore} plays, and which objects it does not report as leaks. */
export interface ExploreOptions<Data = unknown> extends PlayOptions<Data> {
  /** The total number of ticks to play, over all runs. @defaultValue 20000 */
  ticks?: number;
  /** The number of ticks after which the game is restarted, in case it is stuck. @defaultValue 4000 */
  ticksPerRun?: number;
  /**
   * The classes whose instances scenes deliberately give to the engine to own, which are not leaks.
   *
   * @defaultValue `[]`
   */
  lasting?: readonly ClassOf<Owner>[];
}

const EXPLORE_OPTIONS = [...PLAY_OPTIONS, 'ticks', 'ticksPerRun', 'lasting'] as const;

/** One route of a flow: from a scene, by an exit code. */
export interface FlowRoute {
  /** The name of the scene that exits. */
  readonly from: string;
  /** The exit code, as a string. */
  readonly code: string;
  /** The name of the next scene, or `null` if the route ends the run. */
  readonly to: string | null;
}

/** The results of {@link explore}. */
export interface Exploration {
  /** The routes of the flow that were taken at least once. */
  readonly reached: FlowRoute[];
  /** The routes of the flow that were never taken. */
  readonly unreached: FlowRoute[];
  /** An entry for each distinct error message, with the shortest journal that led to it. `replay` reproduces it. */
  readonly errors: {
    /** The error that ended the run. */
    readonly error: Error;
    /** The bytes of a journal file that leads to the error. */
    readonly journal: Uint8Array;
  }[];
  /**
   * The leaks: engine-owned objects that a scene created and that are still alive 10 seconds after the end of a run,
   * and GPU resources whose count grew on three visits to a scene in a row.
   */
  readonly leftovers: Leak[];
  /** The engine's warnings, such as for a script that was disabled. */
  readonly warnings: string[];
  /** The number of ticks that were played, over all runs. */
  readonly ticks: number;
  /** The number of times that the game was started. */
  readonly runs: number;
}

/** An engine-owned object, such as a message or a last sound, has this many seconds to end before it is a leak. */
const GRACE_PERIOD = 10;

function routesOf(playable: Playable): FlowRoute[] {
  const routes = isSceneClass(playable) ? {} : playable.routes;
  return Object.entries(routes).flatMap(([from, codes]) =>
    Object.entries(codes).map(([code, route]) => ({ from, code, to: expandRoute(route).to })),
  );
}

/**
 * Monkey-tests a game: plays it at random with its keys and visible widgets, to find errors, leaks and unreachable
 * routes. The same seed plays the same way. The runs share one storage, so a later run can continue from an earlier
 * run's save.
 *
 * @param playable - A flow or a scene class.
 * @param options - The options of {@link play}, and how long to play.
 * @returns A promise of the findings. An error in game code is listed there, and does not reject the promise.
 * @throws {@link ProsceniumError} Rejects with `bad-argument` if an option is out of range.
 * @example
 * ```ts
 * expect(await explore(flow, { root: 'public' })).toMatchObject({ errors: [], leftovers: [] });
 * ```
 */
export async function explore<P extends Playable>(
  playable: P,
  options: ExploreOptions<StartData<P>> = {},
): Promise<Exploration> {
  checkOptions('explore', options, EXPLORE_OPTIONS);
  const {
    ticks: budget = 20_000,
    ticksPerRun = 4000,
    lasting = [],
    seed = 0,
    storage = new MemoryStorage(),
    setup,
    ...rest
  } = options;
  integer('The ticks to explore for', budget, 1);
  integer('The ticks of a run', ticksPerRun, 1);
  const random = new Random(`explore ${seed}`);
  const tries = new Map<string, number>();
  const taken = new Set<string>();
  const warnings = new Set<string>();
  const errors = new Map<string, { error: Error; journal: Uint8Array; ticks: number }>();
  const leftovers = new Map<string, Leak>();
  let ticks = 0;
  let runs = 0;

  while (ticks < budget) {
    let recorder!: Recorder;
    let leakDetector!: LeakDetector;
    const prepare = (engine: Engine): void => {
      recorder = engine.use(Recorder);
      setup?.(engine);
      leakDetector = new LeakDetector(engine, lasting);
    };
    runs++;
    const game = new Game<Playable>(playable, {
      ...rest,
      storage,
      seed: runs === 1 ? seed : `${seed} ${runs}`,
      setup: prepare,
    });
    const { engine, transitions } = game;
    const { root, tickRate } = engine[LIFETIME].context.runtime;
    game.onTransition = ({ from, code }) => {
      leakDetector.attributeTo(from);
      taken.add(`${from} ${code}`);
    };
    try {
      const monkey = new Monkey(game, random, tries);
      await game.settle();
      while (engine.state !== 'idle' && root.ticks < Math.min(ticksPerRun, budget - ticks))
        await monkey.move().then(() => nextTurn());
      if (engine.state !== 'idle')
        leakDetector.attributeTo(transitions.at(-1)?.to ?? (isSceneClass(playable) ? playable.name : playable.start));
      game.onTransition = undefined;
      if (leakDetector.find().length > 0) await game.step(Math.ceil(GRACE_PERIOD * tickRate));
      for (const each of leakDetector.find())
        if (each.count > (leftovers.get(each.scene + each.what)?.count ?? 0))
          leftovers.set(each.scene + each.what, each);
    } catch (error) {
      const known = errors.get(messageOf(error));
      if (root.ticks < (known?.ticks ?? Infinity))
        errors.set(messageOf(error), { error: error as Error, journal: recorder.toBytes(), ticks: root.ticks });
    }
    game.destroy();
    for (const warning of game.platform.warnings) warnings.add(warning);
    ticks += root.ticks;
    // A game that fails before its first tick will do so every time.
    if (root.ticks === 0) break;
  }

  const isReached = ({ from, code }: FlowRoute): boolean => taken.has(`${from} ${code}`);
  return {
    reached: routesOf(playable).filter(isReached),
    unreached: routesOf(playable).filter((route) => !isReached(route)),
    errors: [...errors.values()].map(({ error, journal }) => ({ error, journal })),
    leftovers: [...leftovers.values()],
    warnings: [...warnings],
    ticks,
    runs,
  };
}
