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
  /** A lone scene has none, and so a game of one scene carries none of what a flow needs. */
  readonly usher: FlowRunner | undefined;
  readonly outcome: Deferred<ExitCode | undefined>;
  /** The stop that is loading or playing. */
  at: SceneEntry;
  loading: boolean;
}

export interface DirectorOptions {
  readonly onTransition?: (record: TransitionRecord) => void;
  /** Runs a task that calls game code, outside a frame, and passes any error to `fail`. */
  readonly perform: (task: () => void) => void;
  /** Draws a scene's first frame, once its programs have been linked. No tick runs until then. */
  readonly drawWhenLinked: (onDrawn: () => void) => void;
}

/** Takes a run from scene to scene: load, construct, play, exit, route, and round again. */
export class Director {
  exitData: unknown;

  readonly #runtime: Runtime;
  readonly #options: DirectorOptions;
  readonly #stages: SceneMounter;
  #run: ActiveRun | undefined;
  /** Settles when the latest scene to start loading has been entered. */
  #entry: Deferred<void> | undefined;
  #entries = 0;
  #outcome: Deferred<ExitCode | undefined> | undefined;

  constructor(runtime: Runtime, options: DirectorOptions) {
    this.#runtime = runtime;
    this.#options = options;
    this.#stages = new SceneMounter(runtime);
  }

  get curtain(): TransitionPlayer | undefined {
    return this.#run?.usher?.curtain;
  }

  get running(): boolean {
    return this.#run !== undefined;
  }

  get loading(): boolean {
    return this.#run?.loading ?? false;
  }

  start(plan: RunPlan, data: unknown): Promise<ExitCode | undefined> {
    const outcome = (this.#outcome = new Deferred<ExitCode | undefined>());
    const at = this.#entrance(plan.first, data);
    this.#run = { usher: plan.hire?.(this.#runtime, this.#stages, this.#options), outcome, at, loading: true };
    this.#entry = new Deferred<void>().markHandled();
    void this.#load(this.#run);
    return outcome.promise;
  }

  async ready(): Promise<void> {
    // A plain loop starts its next run a moment after the last one ends, so look again after each wait.
    for (let seen; seen !== this.#entry;) {
      seen = this.#entry;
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
    // A plain loop has had its chance to run the next scene, and to share what the last one loaded.
    if (!run) this.#stages.clearLeftovers();
    else if (run.loading) run.usher?.showLoadingScene(run.at);
  }

  afterTick(): void {
    const run = this.#run;
    const exit = this.#runtime.stage?.exit;
    this.curtain?.tick();
    if (!run || run.loading || !exit) return;
    const next: Partial<NextScene> | undefined = run.usher ? run.usher.beginExit(run.at.stop, exit) : {};
    if (next) this.#leave(run, { ...exit, ...next.override }, next);
  }

  /** Ends the run with an error. With no run to reject, it is thrown on. */
  fail(thrown: unknown): void {
    const run = this.#run;
    const error =
      thrown instanceof ProsceniumError ? thrown : withLocation(thrown, this.#runtime.stage?.title ?? 'the engine');
    this.#runtime.abandonNewcomers();
    if (!run) throw error;
    this.#entry?.reject(error);
    run.outcome.reject(error);
    this.stop();
  }

  /** Ends the run with no code, and lets go of everything. */
  stop(): void {
    const run = this.#run;
    this.#run = undefined;
    for (const step of [() => this.#stages.unmount(), () => run?.usher?.end()]) {
      try {
        step();
      } catch (error) {
        this.#runtime.warn(messageOf(error));
      }
    }
    this.#stages.clearLeftovers();
    run?.at.assets.release();
    run?.outcome.resolve(undefined);
    this.#entry?.resolve();
  }

  #leave(run: ActiveRun, { code, data }: Exit, { to, origin }: { to?: FlowNode; origin?: string }): void {
    const from = run.at.stop.name;
    this.#stages.unmount();
    this.#options.onTransition?.({ from, code, to: to?.name ?? null, data });
    if (to) {
      run.at = this.#entrance(to, data, origin);
      run.loading = true;
      this.#entry = new Deferred<void>().markHandled();
      return void this.#load(run);
    }
    this.#run = undefined;
    this.exitData = data;
    run.usher?.end();
    run.outcome.resolve(code);
  }

  async #load(run: ActiveRun): Promise<void> {
    const { usher, at } = run;
    const then = (task: () => void): void => void (this.#run === run && this.#options.perform(task));
    let received = false;
    try {
      await Promise.resolve(); // so that no game code runs inside run(), or in the middle of a frame
      if (this.#run === run && usher) await usher.beforeLoad(at);
      received = true;
      if (this.#run === run) await at.stop.scene.load(at.assets, at.data as never);
    } catch (thrown) {
      const error = withLocation(thrown, `${titleOf(at.stop)}, static load${at.origin}`);
      return then(() => {
        if (!usher || !received) throw error;
        run.at = this.#entrance(...usher.routeLoadFailure(at, error));
        void this.#load(run);
      });
    }
    then(() => this.#enter(run));
  }

  #enter(run: ActiveRun): void {
    run.at.assets.tally.fraction = 1;
    this.#stages.unmount(); // the loading screen, if it was needed
    run.loading = false;
    this.#stages.mount(run.at, `${this.#runtime.seed} ${this.#entries++}`);
    this.curtain?.open();
    this.#options.drawWhenLinked(() => {
      this.#stages.clearLeftovers();
      this.#entry?.resolve();
    });
  }

  #entrance(stop: FlowNode, data: unknown, origin = ''): SceneEntry {
    const { assets } = this.#runtime;
    return { stop, data, origin, assets: new Assets(assets.store, assets) };
  }
}
