import type { Surface } from '../../platform/platform.js';
import type { DirectorOptions } from './director.js';
import type { Engine } from '../engine.js';
import type { ExitCode } from '../exits.js';
import type { Runtime } from '../runtime.js';
import type { SceneClass } from '../scene.js';
import type { SceneMounter } from './scene-mounter.js';
import type { FlowRunner } from './flow-runner.js';

/** An effect that hides one scene and then reveals the next, such as `fade()`. */
export interface Transition {
  /** The duration of each half, in seconds of game time. */
  readonly duration: number;
  /** Called as a scene starts to leave. */
  begin(engine: Engine): TransitionInstance;
}

/** A transition in progress. */
export interface TransitionInstance {
  /** Draws over everything. `cover` rises from 0 to 1 over the old scene, and falls back over the new. */
  draw(cover: number, surface: Surface): void;
  end(): void;
}

/** A record of one scene change. Scenes are identified by their names in the flow, or else by their class names. */
export interface TransitionRecord {
  readonly from: string;
  /** The exit code, or `'load-failed'` if the flow's `failed` route was taken. */
  readonly code: ExitCode;
  /** The next scene, or `null` if the run ended. */
  readonly to: string | null;
  readonly data?: unknown;
}

/** The data of a flow's `failed` scene. */
export interface LoadFailure {
  /** The name of the scene that failed to load. `data` is the data that it would have received. */
  readonly scene: string;
  readonly data: unknown;
  readonly error: Error;
  /** Set if `failed` is a class: whether `restart` leads to a different scene from the one that failed to load. */
  readonly canRestart?: boolean;
}

export interface FlowNode {
  readonly name: string;
  readonly scene: SceneClass;
}

export interface FlowEdge {
  /** Unset if the edge ends the run. */
  readonly to?: FlowNode;
  readonly transition?: Transition;
}

/** Describes a run to the director. The plan for a single scene class has no `FlowRunner`. */
export interface RunPlan {
  readonly first: FlowNode;
  /** @internal */
  createRunner?(runtime: Runtime, mounter: SceneMounter, options: DirectorOptions): FlowRunner;
}

export const PLAN = /* @__PURE__ */ Symbol('plan');
