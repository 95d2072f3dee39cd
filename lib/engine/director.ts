import { Assets } from '../assets/assets.js';
import { Deferred } from '../base/deferred.js';
import { messageOf, ProsceniumError, show } from '../base/errors.js';
import { locate } from './blame.js';
import { CurtainRail } from './curtain-rail.js';
import type { Exit, ExitCode } from './exits.js';
import type { Leg, LoadFailure, Plan, Stop, TransitionRecord } from './plan.js';
import type { Runtime } from './runtime.js';
import { StageManager, titleOf } from './stage-manager.js';
import type { Entrance } from './stage-manager.js';

interface Run {
  readonly plan: Plan;
  readonly outcome: Deferred<ExitCode | undefined>;
  /** What the loading screen needs, held for the whole run. */
  readonly screenAssets: Assets;
  screenReady: boolean;
  /** The stop that is loading or playing. */
  at: Entrance;
  loading: boolean;
  /** Where the exit leads, while a transition covers the scene. */
  leg?: Leg;
}

export interface DirectorOptions {
  readonly seed: number | string;
  readonly onTransition?: (record: TransitionRecord) => void;
  /** Runs a task that calls game code, outside a frame, and passes any error to `fail`. */
  readonly perform: (task: () => void) => void;
  readonly draw: () => void;
}

/** Takes a run from scene to scene: load, construct, play, exit, route, and round again. */
export class Director {
  readonly curtain: CurtainRail;
  exitData: unknown;

  readonly #runtime: Runtime;
  readonly #options: DirectorOptions;
  readonly #stages: StageManager;
  #run: Run | undefined;
  /** Settles when the latest scene to start loading has been entered. */
  #entry: Deferred<void> | undefined;
  #entries = 0;
  #outcome: Deferred<ExitCode | undefined> | undefined;

  constructor(runtime: Runtime, options: DirectorOptions) {
    this.#runtime = runtime;
    this.#options = options;
    this.#stages = new StageManager(runtime);
    this.curtain = new CurtainRail(runtime);
  }

  get running(): boolean {
    return this.#run !== undefined;
  }

  get loading(): boolean {
    return this.#run?.loading ?? false;
  }

  start(plan: Plan, data: unknown): Promise<ExitCode | undefined> {
    const outcome = (this.#outcome = new Deferred<ExitCode | undefined>());
    const at = this.#entrance(plan.first, data, '');
    this.#run = { plan, outcome, at, loading: true, screenAssets: this.#newAssets(), screenReady: false };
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
    if (!run) return this.#stages.clearLeftovers();
    if (!run.loading || !run.screenReady || !run.plan.loading || this.#runtime.scene) return;
    const screen = { stop: run.plan.loading, data: run.at.assets.progress, origin: '' };
    this.#stages.raise({ ...screen, assets: this.#newAssets(run.screenAssets) }, `${this.#options.seed} loading`);
  }

  afterTick(): void {
    const run = this.#run;
    const exit = this.#runtime.stage?.exit;
    this.curtain.tick();
    if (!run || run.loading || !exit) return;
    if (!run.leg) {
      run.leg = run.plan.next(run.at.stop, exit);
      this.curtain.close(run.leg.transition);
      this.#runtime.frozen = true;
    }
    if (!this.curtain.closing) this.#leave(run, exit, run.leg.to);
  }

  /** Ends the run with an error. With no run to reject, it is thrown on. */
  fail(thrown: unknown): void {
    const run = this.#run;
    const error =
      thrown instanceof ProsceniumError ? thrown : locate(thrown, this.#runtime.stage?.title ?? 'the engine');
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
    for (const step of [() => this.#stages.strike(), () => this.curtain.remove()]) {
      try {
        step();
      } catch (error) {
        this.#runtime.warn(messageOf(error));
      }
    }
    this.#stages.clearLeftovers();
    run?.at.assets.release();
    run?.screenAssets.release();
    run?.outcome.resolve(undefined);
    this.#entry?.resolve();
  }

  #leave(run: Run, { code, data }: Exit, to: Stop | undefined): void {
    const from = run.at.stop.name;
    run.leg = undefined;
    this.#stages.strike();
    this.#options.onTransition?.({ from, code, to: to?.name ?? null, data });
    if (to) {
      run.at = this.#entrance(to, data, ` (after ${show(from)} exited with ${show(code)} and the data ${show(data)})`);
      run.loading = true;
      this.#entry = new Deferred<void>().markHandled();
      return void this.#load(run);
    }
    this.#run = undefined;
    this.exitData = data;
    this.curtain.remove();
    run.screenAssets.release();
    run.outcome.resolve(code);
  }

  async #load(run: Run): Promise<void> {
    const { plan, at } = run;
    const { perform } = this.#options;
    let [activity, routable] = ['its data', false];
    try {
      await Promise.resolve(); // so that no game code runs inside run(), or in the middle of a frame
      if (this.#run !== run) return;
      plan.check?.(at.stop, at.data);
      activity = 'the load of its loading screen';
      if (plan.loading && !run.screenReady)
        await plan.loading.scene.load(run.screenAssets, at.assets.progress as never);
      if (this.#run !== run) return;
      run.screenReady = true;
      [activity, routable] = ['static load', at.stop !== plan.failed];
      await at.stop.scene.load(at.assets, at.data as never);
    } catch (thrown) {
      const error = locate(thrown, `${titleOf(at.stop)}, ${activity}${at.origin}`);
      if (this.#run === run) perform(() => this.#divert(run, error, routable ? plan.failed : undefined));
      return;
    }
    if (this.#run === run) perform(() => this.#enter(run));
  }

  #divert(run: Run, error: Error, failed: Stop | undefined): void {
    if (!failed) throw error;
    const { stop, data, assets } = run.at;
    const failure: LoadFailure = { scene: stop.name, data, error };
    this.#stages.strike();
    assets.release();
    this.#options.onTransition?.({ from: stop.name, code: 'load-failed', to: failed.name, data: failure });
    run.at = this.#entrance(failed, failure, ` (after ${show(stop.name)} failed to load: ${error.message})`);
    void this.#load(run);
  }

  #enter(run: Run): void {
    run.at.assets.tally.fraction = 1;
    this.#stages.strike(); // the loading screen, if it was needed
    run.loading = false;
    this.#stages.raise(run.at, `${this.#options.seed} ${this.#entries++}`);
    this.curtain.open();
    this.#options.draw();
    this.#stages.clearLeftovers();
    this.#entry?.resolve();
  }

  #entrance(stop: Stop, data: unknown, origin: string): Entrance {
    return { stop, data, origin, assets: this.#newAssets() };
  }

  #newAssets(fallback = this.#runtime.assets): Assets {
    return new Assets(fallback.store, fallback);
  }
}
