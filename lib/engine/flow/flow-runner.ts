import { Assets } from '../../resources/assets/assets.js';
import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { prefersReducedMotion } from '../../platform/reduced-motion.js';
import { withLocation } from '../error-context.js';
import { TransitionPlayer } from './transition-player.js';
import type { DirectorOptions } from './director.js';
import type { Engine } from '../engine.js';
import type { Exit } from '../exits.js';
import type { FlowEdge, LoadFailure, FlowNode } from './run-plan.js';
import type { Runtime } from '../runtime.js';
import { titleOf } from './scene-mounter.js';
import type { SceneEntry, SceneMounter } from './scene-mounter.js';

/** A flow, once it has been checked. */
export interface CompiledFlow {
  readonly legs: ReadonlyMap<FlowNode, ReadonlyMap<string, FlowEdge>>;
  readonly loading?: FlowNode;
  readonly failed?: FlowNode;
  /** Whether `failed` has no routes of its own, and exits with `retry` or `restart`. */
  readonly retries: boolean;
  /** Awaited at the start of each run. */
  readonly setUp?: (engine: Engine) => Promise<void>;
  /** Throws if the stop will not take the data. */
  check(stop: FlowNode, data: unknown): void;
}

/** A scene, with the data that it was to be given. */
type Destination = Pick<SceneEntry, 'stop' | 'data'>;

/** Where the run goes after an exit. With `override`, the next scene gets that data in place of the exit's. */
export interface NextScene {
  readonly to: FlowNode | undefined;
  readonly origin: string;
  readonly override?: Pick<SceneEntry, 'data'>;
}

/** What a flow adds to one run: routes, transitions, a loading screen and a way on from a failed load. */
export class FlowRunner {
  readonly curtain: TransitionPlayer;
  readonly #itinerary: CompiledFlow;
  readonly #runtime: Runtime;
  readonly #stages: SceneMounter;
  readonly #options: DirectorOptions;
  /** What the loading screen needs, held for the whole run. */
  readonly #screenAssets: Assets;
  #isScreenReady = false;
  /** Where the exit leads, while a transition covers the scene. */
  #leg: FlowEdge | undefined;
  /** Where the run started, and the last scene that failed to load. */
  #first: Destination | undefined;
  #unloaded: Destination | undefined;

  constructor(itinerary: CompiledFlow, runtime: Runtime, stages: SceneMounter, options: DirectorOptions) {
    this.#itinerary = itinerary;
    this.#runtime = runtime;
    this.#stages = stages;
    this.#options = options;
    this.curtain = new TransitionPlayer(runtime);
    this.#screenAssets = new Assets(runtime.assets.store, runtime.assets);
  }

  /** Goes ahead of a scene's own load. */
  async beforeLoad({ stop, data, assets, origin }: SceneEntry): Promise<void> {
    const { loading, setUp } = this.#itinerary;
    const isFirst = !this.#first;
    this.#first ??= { stop, data };
    let activity = 'its data';
    this.#leg = undefined;
    try {
      this.#itinerary.check(stop, data);
      activity = 'the setup of its game';
      if (isFirst && setUp) await setUp(this.#runtime.engine);
      activity = 'the load of its loading screen';
      if (!this.#isScreenReady) await loading?.scene.load(this.#screenAssets, assets.progress as never);
      this.#isScreenReady = true;
    } catch (thrown) {
      throw withLocation(thrown, `${titleOf(stop)}, ${activity}${origin}`);
    }
  }

  /** Puts up the loading screen, if there is one and it is not up yet. */
  showLoadingScene(at: SceneEntry): void {
    const { loading: stop } = this.#itinerary;
    if (!stop || !this.#isScreenReady || this.#runtime.scene) return;
    const assets = new Assets(this.#screenAssets.store, this.#screenAssets);
    this.#stages.mount({ stop, data: at.assets.progress, origin: '', assets }, `${this.#runtime.seed} loading`);
  }

  /** Where to go after a failed load. With nowhere, it throws the error on. */
  routeLoadFailure(
    { stop, data, assets }: SceneEntry,
    error: Error,
  ): [to: FlowNode, data: LoadFailure, origin: string] {
    const { failed, retries } = this.#itinerary;
    if (!failed || stop === failed) throw error;
    const failure = { scene: stop.name, data, error, ...(retries && { canRestart: stop !== this.#first?.stop }) };
    this.#unloaded = { stop, data };
    this.#stages.unmount();
    assets.release();
    this.#options.onTransition?.({ from: stop.name, code: 'load-failed', to: failed.name, data: failure });
    return [failed, failure, ` (after ${formatValue(stop.name)} failed to load: ${error.message})`];
  }

  /** Starts to cover a scene that has exited, and gives the way on once it is covered. Throws if the exit has no route. */
  beginExit(from: FlowNode, { code, data }: Exit): NextScene | undefined {
    if (this.#itinerary.retries && from === this.#itinerary.failed) return this.#recover(code);
    if (!this.#leg) {
      const legs = this.#itinerary.legs.get(from);
      this.#leg = legs?.get(String(code));
      if (!this.#leg) {
        const problem = `The scene ${formatValue(from.name)} exited with ${formatValue(code)}, which has no route.`;
        throw new ProsceniumError(
          'unrouted-exit',
          `${problem} ${suggest(code, legs?.keys() ?? [])} Add it to routes.${from.name}.`,
        );
      }
      this.curtain.close(prefersReducedMotion(this.#runtime.ports.platform) ? undefined : this.#leg.transition);
      this.#runtime.frozen = true;
    }
    if (this.curtain.closing) return undefined;
    return {
      to: this.#leg.to,
      origin: ` (after ${formatValue(from.name)} exited with ${formatValue(code)} and the data ${formatValue(data)})`,
    };
  }

  end(): void {
    this.#screenAssets.release();
    this.curtain.remove();
  }

  #recover(code: Exit['code']): NextScene {
    if (code !== 'retry' && code !== 'restart') {
      const problem = `The screen for a failed load exited with ${formatValue(code)}.`;
      throw new ProsceniumError('unrouted-exit', `${problem} Exit with "retry" or "restart".`);
    }
    const { stop, data } = (code === 'retry' ? this.#unloaded : this.#first)!;
    return { to: stop, origin: ' (after a failed load)', override: { data } };
  }
}
