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

/** A validated flow, as a graph of scenes. */
export interface CompiledFlow {
  readonly edges: ReadonlyMap<FlowNode, ReadonlyMap<string, FlowEdge>>;
  readonly loading?: FlowNode;
  readonly failed?: FlowNode;
  /** Whether `failed` has no routes of its own, and exits with `retry` or `restart`. */
  readonly retries: boolean;
  /** Awaited at the start of each run. */
  readonly setUp?: (engine: Engine) => Promise<void>;
  /** Throws if the node's scene does not accept the data. */
  check(node: FlowNode, data: unknown): void;
}

/** A scene, with the data to pass to it. */
type Destination = Pick<SceneEntry, 'node' | 'data'>;

/** The scene that follows an exit. With `override`, that scene receives the override's data instead of the exit's. */
export interface NextScene {
  readonly to: FlowNode | undefined;
  readonly origin: string;
  readonly override?: Pick<SceneEntry, 'data'>;
}

/** The parts of a run that only a flow needs: routes, transitions, a loading screen and recovery from a failed load. */
export class FlowRunner {
  readonly transitionPlayer: TransitionPlayer;
  readonly #flow: CompiledFlow;
  readonly #runtime: Runtime;
  readonly #mounter: SceneMounter;
  readonly #options: DirectorOptions;
  /** The loading screen's assets, which stay loaded for the whole run. */
  readonly #loadingScreenAssets: Assets;
  #isLoadingScreenReady = false;
  /** The edge being followed, while a transition covers the scene that exited. */
  #edge: FlowEdge | undefined;
  /** The first scene of the run, and the last scene that failed to load. */
  #first: Destination | undefined;
  #lastFailed: Destination | undefined;

  constructor(flow: CompiledFlow, runtime: Runtime, mounter: SceneMounter, options: DirectorOptions) {
    this.#flow = flow;
    this.#runtime = runtime;
    this.#mounter = mounter;
    this.#options = options;
    this.transitionPlayer = new TransitionPlayer(runtime);
    this.#loadingScreenAssets = new Assets(runtime.assets.store, runtime.assets);
  }

  /**
   * Runs before a scene's `static load`. It checks the data and, the first time, sets up the game and loads the loading
   * screen.
   */
  async beforeLoad({ node, data, assets, origin }: SceneEntry): Promise<void> {
    const { loading, setUp } = this.#flow;
    const isFirst = !this.#first;
    this.#first ??= { node, data };
    let activity = 'its data';
    this.#edge = undefined;
    try {
      this.#flow.check(node, data);
      activity = 'the setup of its game';
      if (isFirst && setUp) await setUp(this.#runtime.engine);
      activity = 'the load of its loading screen';
      if (!this.#isLoadingScreenReady) await loading?.scene.load(this.#loadingScreenAssets, assets.progress as never);
      this.#isLoadingScreenReady = true;
    } catch (thrown) {
      throw withLocation(thrown, `${titleOf(node)}, ${activity}${origin}`);
    }
  }

  /** Mounts the loading screen, if the flow has one and it is not mounted yet. */
  showLoadingScene(entry: SceneEntry): void {
    const { loading: node } = this.#flow;
    if (!node || !this.#isLoadingScreenReady || this.#runtime.sceneGroup) return;
    const assets = new Assets(this.#loadingScreenAssets.store, this.#loadingScreenAssets);
    this.#mounter.mount({ node, data: entry.assets.progress, origin: '', assets }, `${this.#runtime.seed} loading`);
  }

  /** Returns the scene to enter after a failed load. Rethrows the error if there is none. */
  routeLoadFailure(
    { node, data, assets }: SceneEntry,
    error: Error,
  ): [to: FlowNode, data: LoadFailure, origin: string] {
    const { failed, retries } = this.#flow;
    if (!failed || node === failed) throw error;
    const failure = { scene: node.name, data, error, ...(retries && { canRestart: node !== this.#first?.node }) };
    this.#lastFailed = { node, data };
    this.#mounter.unmount();
    assets.release();
    this.#options.onTransition?.({ from: node.name, code: 'load-failed', to: failed.name, data: failure });
    return [failed, failure, ` (after ${formatValue(node.name)} failed to load: ${error.message})`];
  }

  /**
   * Starts the transition out of a scene that has exited. Returns the next scene once the transition covers the screen,
   * and `undefined` until then. Throws if the exit has no route.
   */
  beginExit(from: FlowNode, { code, data }: Exit): NextScene | undefined {
    if (this.#flow.retries && from === this.#flow.failed) return this.#recover(code);
    if (!this.#edge) {
      const edges = this.#flow.edges.get(from);
      this.#edge = edges?.get(String(code));
      if (!this.#edge) {
        const problem = `The scene ${formatValue(from.name)} exited with ${formatValue(code)}, which has no route.`;
        throw new ProsceniumError(
          'unrouted-exit',
          `${problem} ${suggest(code, edges?.keys() ?? [])} Add it to routes.${from.name}.`,
        );
      }
      this.transitionPlayer.close(
        prefersReducedMotion(this.#runtime.ports.platform) ? undefined : this.#edge.transition,
      );
      this.#runtime.frozen = true;
    }
    if (this.transitionPlayer.closing) return undefined;
    return {
      to: this.#edge.to,
      origin: ` (after ${formatValue(from.name)} exited with ${formatValue(code)} and the data ${formatValue(data)})`,
    };
  }

  end(): void {
    this.#loadingScreenAssets.release();
    this.transitionPlayer.remove();
  }

  #recover(code: Exit['code']): NextScene {
    if (code !== 'retry' && code !== 'restart') {
      const problem = `The screen for a failed load exited with ${formatValue(code)}.`;
      throw new ProsceniumError('unrouted-exit', `${problem} Exit with "retry" or "restart".`);
    }
    const { node, data } = (code === 'retry' ? this.#lastFailed : this.#first)!;
    return { to: node, origin: ' (after a failed load)', override: { data } };
  }
}
