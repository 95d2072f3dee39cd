import type { LoadProgress } from '../../resources/assets/load-progress.js';
import type { AnyExits, CodeOf, ExitCode, ExitData } from '../exits.js';
import type { LoadFailure, RunPlan, PLAN, Transition } from './run-plan.js';
import type { DataOf, ExitsOf, Scene, SceneClass } from '../scene.js';

export type Scenes = Record<string, SceneClass>;

/** The names of the scenes whose `Data` accepts `Given`. */
export type SceneNameAccepting<All extends Scenes, Given> = {
  [Name in keyof All & string]: [Given] extends [DataOf<All[Name]>] ? Name : never;
}[keyof All & string];

/** The target of an exit: a scene, or `null` to end the run. The object form sets a transition, or `null` for a cut. */
export type Route<Name extends string = string> = Name | null | { to: Name | null; transition?: Transition | null };

export type RouteTable<All extends Scenes> = {
  [From in keyof All]: {
    [Code in CodeOf<ExitsOf<All[From]>>]: Route<SceneNameAccepting<All, ExitData<ExitsOf<All[From]>, Code>>>;
  };
};

/** Options of {@link defineFlow}: the scenes by name, and the target of each exit code. */
export interface FlowOptions<All extends Scenes, Start extends keyof All> {
  start: Start;
  scenes: All;
  /** For each scene, a route for each of its exit codes, to a scene that accepts that code's data. */
  routes: NoInfer<RouteTable<All>>;
  /** The transition for every route that does not set its own. Default: a cut. */
  transition?: Transition;
  /** Shown while another scene loads. Its `data` is that load's progress, and its own exits are ignored. */
  loading?: SceneClass<Scene<AnyExits, LoadProgress>>;
  /**
   * The scene to enter when a scene's `static load` fails: a scene name, or a class such as `LoadFailedScreen`. A class
   * needs no routes: `retry` loads the same scene with the same data, and `restart` returns to the first scene. Without
   * this option, the failure rejects `run()`.
   */
  failed?: NoInfer<SceneNameAccepting<All, LoadFailure>> | SceneClass<Scene<'retry' | 'restart', LoadFailure>>;
  /** Run-time validators of each scene's data, for JavaScript, where no compiler checks it. */
  accepts?: NoInfer<{ [Name in keyof All]?: (data: unknown) => boolean }>;
}

export const FLOW_OPTIONS = ['start', 'scenes', 'routes', 'transition', 'loading', 'failed', 'accepts'] as const;

declare const TYPES: unique symbol;

/** A game's scenes and the routes between them. `Data` is its first scene's data; `Code` is a run's final exit code. */
export interface Flow<Data = unknown, Code extends ExitCode = ExitCode> {
  readonly start: string;
  readonly routes: Readonly<Record<string, Readonly<Record<string, Route>>>>;
  readonly failed: string | undefined;
  readonly [PLAN]: RunPlan;
  readonly [TYPES]?: [Data, Code];
}

/** A scene class or a flow, as accepted by `run` and `play`. */
export type Playable = SceneClass | Flow;

export type StartData<P extends Playable> = P extends SceneClass
  ? DataOf<P>
  : P extends Flow<infer Data>
    ? Data
    : never;

export type EndCode<P extends Playable> = P extends SceneClass
  ? CodeOf<ExitsOf<P>>
  : P extends Flow<unknown, infer Code>
    ? Code
    : never;
