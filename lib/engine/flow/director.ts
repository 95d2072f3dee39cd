import { Assets } from '../../resources/assets/assets.js';
import { Deferred } from '../../core/deferred.js';
import { messageOf, ProsceniumError } from '../../core/errors.js';
import { withLocation } from '../error-context.js';
import type { TransitionPlayer } from './transition-player.js';
import type { Exit, ExitCode } from '../exits.js';
import type { RunPlan, FlowNode, TransitionRecord } from './run-plan.js';
import type { Runtime } from '../runtime.js';
import { SceneMounter, titleOf } from './scene-mounter.js';
import type { SceneEntry } from './scene-mounter.js';
import type { NextScene, FlowRunner } from './flow-runner.js';

interface ActiveRun {
  /** Unset when running a single scene, so that a one-scene game does not bundle the flow code. */
  readonly flowRunner: FlowRunner | undefined;
  readonly outcome: Deferred<ExitCode | undefined>;
  /** The entry of the scene that is loading or playing. */
  entry: SceneEntry;
  loading: boolean;
}

export interface DirectorOptions {
  readonly onTransition?: (record: TransitionRecord) => void;
  /** Runs a task that calls game code, outside a frame, and passes any error to `fail`. */
  readonly perform: (task: () => void) => void;
  /** Draws a scene's first frame, once its shaders have compiled. No tick runs until then. */
  readonly drawWhenCompiled: (onDrawn: () => void) => void;
}

/** Drives a run from scene to scene. For each scene it loads, constructs, plays, exits and follows the route. */
export class Director {
  exitData: unknown;

  readonly #runtime: Runtime;
  readonly #options: DirectorOptions;
  readonly #mounter: SceneMounter;
  #run: ActiveRun | undefined;
  /** Settles when the latest scene to start loading has been entered. */
  #entered: Deferred<void> | undefined;
  #entryCount = 0;
  #outcome: Deferred<ExitCode | undefined> | undefined;

  constructor(runtime: Runtime, options: DirectorOptions) {
    this.#runtime = runtime;
    this.#options = options;
    this.#mounter = new SceneMounter(runtime);
  }

  get transitionPlayer(): TransitionPlayer | undefined {
    return this.#run?.flowRunner?.transitionPlayer;
  }

  get running(): boolean {
    return this.#run !== undefined;
  }

  get loading(): boolean {
    return this.#run?.loading ?? false;
  }

  start(plan: RunPlan, data: unknown): Promise<ExitCode | undefined> {
    const outcome = new Deferred<ExitCode | undefined>();
    this.#outcome = outcome;
    const at = this.#createEntry(plan.first, data);
    this.#run = {
      flowRunner: plan.createRunner?.(this.#runtime, this.#mounter, this.#options),
      outcome,
      entry: at,
      loading: true,
    };
    this.#entered = new Deferred<void>().markHandled();
    void this.#load(this.#run);
    return outcome.promise;
  }

  async ready(): Promise<void> {
    // A loop that awaits run() starts its next run just after the last one ends, so check again after each wait.
    let seen: Deferred<void> | undefined;
    while (seen !== this.#entered) {
      seen = this.#entered;
      const outcome = this.#outcome;
      try {
        await seen?.promise;
      } catch (error) {
        outcome?.markHandled();
        throw error;
      }
    }
  }

  beforeFrame(): void {
    const run = this.#run;
    // By now, a loop that awaits run() has had its chance to start the next scene and reuse the last scene's assets.
    if (!run) this.#mounter.releaseRetiredAssets();
    else if (run.loading) run.flowRunner?.showLoadingScene(run.entry);
  }

  afterTick(): void {
    const run = this.#run;
    const exit = this.#runtime.sceneState?.exit;
    this.transitionPlayer?.tick();
    if (!run || run.loading || !exit) return;
    const next: Partial<NextScene> | undefined = run.flowRunner ? run.flowRunner.beginExit(run.entry.node, exit) : {};
    if (next) this.#leave(run, { ...exit, ...next.override }, next);
  }

  /** Ends the run with an error. If there is no run to reject, the error is rethrown. */
  fail(thrown: unknown): void {
    const run = this.#run;
    const error =
      thrown instanceof ProsceniumError
        ? thrown
        : withLocation(thrown, this.#runtime.sceneState?.title ?? 'the engine');
    this.#runtime.abandonPendingObjects();
    if (!run) throw error;
    this.#entered?.reject(error);
    run.outcome.reject(error);
    this.stop();
  }

  /** Ends the run with no exit code, and releases its scene and assets. */
  stop(): void {
    const run = this.#run;
    this.#run = undefined;
    for (const step of [() => this.#mounter.unmount(), () => run?.flowRunner?.end()]) {
      try {
        step();
      } catch (error) {
        this.#runtime.warn(messageOf(error));
      }
    }
    this.#mounter.releaseRetiredAssets();
    run?.entry.assets.release();
    run?.outcome.resolve(undefined);
    this.#entered?.resolve();
  }

  #leave(run: ActiveRun, { code, data }: Exit, { to, origin }: { to?: FlowNode; origin?: string }): void {
    const from = run.entry.node.name;
    this.#mounter.unmount();
    this.#options.onTransition?.({ from, code, to: to?.name ?? null, data });
    if (to) {
      run.entry = this.#createEntry(to, data, origin);
      run.loading = true;
      this.#entered = new Deferred<void>().markHandled();
      void this.#load(run);
      return;
    }
    this.#run = undefined;
    this.exitData = data;
    run.flowRunner?.end();
    run.outcome.resolve(code);
  }

  async #load(run: ActiveRun): Promise<void> {
    const { flowRunner, entry } = run;
    const performIfActive = (task: () => void): void => {
      if (this.#run === run) this.#options.perform(task);
    };
    let isPrepared = false;
    try {
      await Promise.resolve(); // so that no game code runs inside run(), or in the middle of a frame
      if (this.#run === run && flowRunner) await flowRunner.beforeLoad(entry);
      isPrepared = true;
      if (this.#run === run) await entry.node.scene.load(entry.assets, entry.data as never);
    } catch (thrown) {
      const error = withLocation(thrown, `${titleOf(entry.node)}, static load${entry.origin}`);
      return performIfActive(() => {
        if (!flowRunner || !isPrepared) throw error;
        run.entry = this.#createEntry(...flowRunner.routeLoadFailure(entry, error));
        void this.#load(run);
      });
    }
    performIfActive(() => this.#enter(run));
  }

  #enter(run: ActiveRun): void {
    run.entry.assets.tally.fraction = 1;
    this.#mounter.unmount(); // the loading screen, if it was needed
    run.loading = false;
    this.#mounter.mount(run.entry, `${this.#runtime.seed} ${this.#entryCount++}`);
    this.transitionPlayer?.open();
    this.#options.drawWhenCompiled(() => {
      this.#mounter.releaseRetiredAssets();
      this.#entered?.resolve();
    });
  }

  #createEntry(node: FlowNode, data: unknown, origin = ''): SceneEntry {
    const { assets } = this.#runtime;
    return { node, data, origin, assets: new Assets(assets.store, assets) };
  }
}
