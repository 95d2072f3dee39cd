import type { LoadProgress } from '../../resources/assets/load-progress.js';
import type { AnyExits, CodeOf, ExitCode, ExitData } from '../exits.js';
import type { LoadFailure, RunPlan, PLAN, Transition } from './run-plan.js';
import type { DataOf, ExitsOf, Scene, SceneClass } from '../scene.js';

export type Scenes = Record<string, SceneClass>;

/** The names of the scenes whose `Data` accepts `Given`. */
type Accepting<All extends Scenes, Given> = {
  [Name in keyof All & string]: [Given] extends [DataOf<All[Name]>] ? Name : never;
}[keyof All & string];

/** Where an exit leads: a scene, or `null` to end the run. The long form sets its own transition; `null` is a cut. */
export type Route<Name extends string = string> = Name | null | { to: Name | null; transition?: Transition | null };

type Routes<All extends Scenes> = {
  [From in keyof All]: {
    [Code in CodeOf<ExitsOf<All[From]>>]: Route<Accepting<All, ExitData<ExitsOf<All[From]>, Code>>>;
  };
};

/** What `defineFlow` takes: the scenes by name, and where each exit code leads. */
export interface FlowOptions<All extends Scenes, Start extends keyof All> {
  start: Start;
  scenes: All;
  /** For each scene, a route for each of its exit codes, to a scene that accepts that code's data. */
  routes: NoInfer<Routes<All>>;
  /** For every route that does not set its own. Default: a cut. */
  transition?: Transition;
  /** Shown while another scene loads. Its `data` is that load's progress, and its own exits are ignored. */
  loading?: SceneClass<Scene<AnyExits, LoadProgress>>;
  /**
   * Where to go when a scene's `static load` fails: the name of a scene, or a class such as `LoadFailedScreen`. A class needs
   * no routes: `retry` loads the same scene with the same data, and `restart` goes to the first. Without this, the
   * failure rejects `run()`.
   */
  failed?: NoInfer<Accepting<All, LoadFailure>> | SceneClass<Scene<'retry' | 'restart', LoadFailure>>;
  /** Checks on a scene's data at run time, for JavaScript, which has no compiler to make them. */
  accepts?: NoInfer<{ [Name in keyof All]?: (data: unknown) => boolean }>;
}

declare const TYPES: unique symbol;

/** A game's scenes and the routes between them. `Data` is what its first scene needs; `Code` is what a run can end with. */
export interface Flow<Data = unknown, Code extends ExitCode = ExitCode> {
  readonly start: string;
  readonly routes: Readonly<Record<string, Readonly<Record<string, Route>>>>;
  readonly failed: string | undefined;
  readonly [PLAN]: RunPlan;
  readonly [TYPES]?: [Data, Code];
}

/** What `run` and `play` take. */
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
