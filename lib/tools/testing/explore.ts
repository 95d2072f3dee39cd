import { setImmediate as nextTurn } from 'node:timers/promises';
import { integer } from '../../core/checks.js';
import { messageOf } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Random } from '../../core/random.js';
import type { Engine } from '../../engine/engine.js';
import type { Playable, StartData } from '../../engine/flow/flow-types.js';
import { expand } from '../../engine/flow/flow.js';
import { isSceneClass } from '../../engine/scene.js';
import { MemoryStorage } from '../../platform/headless/memory-storage.js';
import type { Kind } from '../../engine/query/component-index.js';
import { Recorder } from '../../persistence/replay/recorder.js';
import { Game } from './game.js';
import type { PlayOptions } from './game.js';
import { LeakDetector } from './leak-detector.js';
import type { Leak } from './leak-detector.js';
import { Monkey } from './monkey.js';

/** What `explore` takes. */
export interface ExploreOptions<Data = unknown> extends PlayOptions<Data> {
  /** How long it plays, over all of its runs. Default 20,000. */
  ticks?: number;
  /** After so many it starts a new run, in case it is stuck. Default 4,000. */
  ticksPerRun?: number;
  /** The classes that scenes hand to the engine on purpose. */
  lasting?: readonly Kind[];
}

/** One route of a flow: from a scene, by an exit code. */
export interface FlowRoute {
  readonly from: string;
  readonly code: string;
  /** `null` ends the run. */
  readonly to: string | null;
}

/** What `explore` found. */
export interface Exploration {
  readonly reached: FlowRoute[];
  readonly unreached: FlowRoute[];
  /** One for each different message, with the shortest journal that led to it. `replay` throws it again. */
  readonly errors: { readonly error: Error; readonly journal: Uint8Array }[];
  readonly leftovers: Leak[];
  /** The engine's, such as of a script that was switched off. */
  readonly warnings: string[];
  readonly ticks: number;
  readonly runs: number;
}

/** What a scene hands to the engine gets this many seconds to end by itself, as a message or a last sound would. */
const GRACE = 10;

function routesOf(playable: Playable): FlowRoute[] {
  const routes = isSceneClass(playable) ? {} : playable.routes;
  return Object.entries(routes).flatMap(([from, codes]) =>
    Object.entries(codes).map(([code, route]) => ({ from, code, to: expand(route).to })),
  );
}

/**
 * Plays a game at random, by its bound keys and its visible widgets, and reports what it found. The same seed plays the
 * same way. Its runs share one storage, so a later one can continue an earlier one's save.
 *
 * @example expect(await explore(flow, { root: 'public' })).toMatchObject({ errors: [], leftovers: [] });
 */
export async function explore<P extends Playable>(
  playable: P,
  options: ExploreOptions<StartData<P>> = {},
): Promise<Exploration> {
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
    let [recorder, watch] = [] as unknown as [Recorder, LeakDetector];
    const prepare = (engine: Engine): void => {
      recorder = engine.use(Recorder);
      setup?.(engine);
      watch = new LeakDetector(engine, lasting);
    };
    const game = new Game<Playable>(playable, {
      ...rest,
      storage,
      seed: runs++ === 0 ? seed : `${seed} ${runs}`,
      setup: prepare,
    });
    const { engine, transitions } = game;
    const { root, tickRate } = engine[LIFETIME].context.runtime;
    game.onTransition = ({ from, code }) => (watch.blame(from), taken.add(`${from} ${code}`));
    try {
      const monkey = new Monkey(game, random, tries);
      await game.settle();
      while (engine.state !== 'idle' && root.ticks < Math.min(ticksPerRun, budget - ticks))
        await monkey.move().then(() => nextTurn());
      if (engine.state !== 'idle')
        watch.blame(transitions.at(-1)?.to ?? (isSceneClass(playable) ? playable.name : playable.start));
      game.onTransition = undefined;
      if (watch.find().length > 0) await game.step(Math.ceil(GRACE * tickRate));
      for (const each of watch.find())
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
    ...{ warnings: [...warnings], ticks, runs },
  };
}
