import type { LoadProgress } from '../../resources/assets/load-progress.js';
import type { AnyExits, CodeOf, ExitCode, ExitData } from '../exits.js';
import type { LoadFailure, RunPlan, PLAN, Transition } from './run-plan.js';
import type { DataOf, ExitsOf, Scene, SceneClass } from '../scene.js';

/** The scene classes of a flow, by the names that its routes use. */
export type SceneMap = Record<string, SceneClass>;

/** The names of the scenes in `All` whose `Data` type accepts a value of the type `Given`. */
export type SceneNameAccepting<All extends SceneMap, Given> = {
  [Name in keyof All & string]: [Given] extends [DataOf<All[Name]>] ? Name : never;
}[keyof All & string];

/** Where an exit code leads: a scene's name, `null` to end the run, or an object that also sets the transition. */
export type Route<Name extends string = string> =
  | Name
  | null
  | {
      /** The name of the next scene, or `null` to end the run. */
      to: Name | null;
      /** The transition for this route, or `null` for a cut. If omitted, the flow's `transition` is used. */
      transition?: Transition | null;
    };

/** The routes of a flow: for each scene's name, a {@link Route} for each of that scene's exit codes. */
export type RouteTable<All extends SceneMap> = {
  [From in keyof All]: {
    [Code in CodeOf<ExitsOf<All[From]>>]: Route<SceneNameAccepting<All, ExitData<ExitsOf<All[From]>, Code>>>;
  };
};

/** The scenes of a game and the routes between them, as passed to {@link defineFlow}. */
export interface FlowOptions<All extends SceneMap, Start extends keyof All> {
  /** The name of the first scene, which is a key of `scenes`. */
  start: Start;
  /** The scene classes, by the names that `start` and `routes` use. */
  scenes: All;
  /** For each scene, a route for each of its exit codes, to a scene that accepts that code's data. */
  routes: NoInfer<RouteTable<All>>;
  /**
   * The transition for every route that does not set its own, such as `fade()`. If omitted, scenes change with a cut.
   */
  transition?: Transition;
  /**
   * The scene to show while another scene loads, such as `LoadingScreen`. Its `data` is the live progress of that load,
   * and its exits are ignored. If omitted, the last frame stays on the canvas.
   */
  loading?: SceneClass<Scene<AnyExits, LoadProgress>>;
  /**
   * The scene to enter when a scene's `static load` fails: a name in `scenes`, or a class such as `LoadFailedScreen`. A
   * class needs no routes: its exit code `retry` loads the same scene with the same data, and `restart` returns to the
   * first scene. If omitted, a failed load rejects `run()`.
   */
  failed?: NoInfer<SceneNameAccepting<All, LoadFailure>> | SceneClass<Scene<'retry' | 'restart', LoadFailure>>;
  /**
   * Run-time validators of each scene's data, for JavaScript projects. If a validator returns `false`, `run()` rejects
   * with `bad-flow`. If omitted, data is not checked at run time.
   */
  accepts?: NoInfer<{ [Name in keyof All]?: (data: unknown) => boolean }>;
}

export const FLOW_OPTIONS = ['start', 'scenes', 'routes', 'transition', 'loading', 'failed', 'accepts'] as const;

declare const TYPES: unique symbol;

/**
 * A game's scenes and the routes between them, as returned by {@link defineFlow}. `Data` is the first scene's data, and
 * `Code` is the type of a run's final exit code.
 */
export interface Flow<Data = unknown, Code extends ExitCode = ExitCode> {
  /** The name of the first scene. */
  readonly start: string;
  /** The routes, by the name of the scene and then by exit code. */
  readonly routes: Readonly<Record<string, Readonly<Record<string, Route>>>>;
  /** The name of the scene that follows a failed load. It is `undefined` if the option was omitted or is a class. */
  readonly failed: string | undefined;
  readonly [PLAN]: RunPlan;
  readonly [TYPES]?: [Data, Code];
}

/** A scene class or a flow, as accepted by `run` and `play`. */
export type Playable = SceneClass | Flow;

/** The type of the data that a scene class, or the first scene of a flow, requires. */
export type StartData<P extends Playable> = P extends SceneClass
  ? DataOf<P>
  : P extends Flow<infer Data>
    ? Data
    : never;

/** The type of the exit code that a run of a scene class or a flow can end with. */
export type EndCode<P extends Playable> = P extends SceneClass
  ? CodeOf<ExitsOf<P>>
  : P extends Flow<unknown, infer Code>
    ? Code
    : never;
