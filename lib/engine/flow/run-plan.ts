import type { Surface } from '../../platform/platform.js';
import type { DirectorOptions } from './director.js';
import type { Engine } from '../engine.js';
import type { ExitCode } from '../exits.js';
import type { Runtime } from '../runtime.js';
import type { SceneClass } from '../scene.js';
import type { SceneMounter } from './scene-mounter.js';
import type { FlowRunner } from './flow-runner.js';

/** A way to hide one scene and then reveal the next, such as `fade()`. */
export interface Transition {
  /** How long each half takes, in game time. */
  readonly duration: number;
  /** Called as a scene starts to leave. */
  begin(engine: Engine): TransitionInstance;
}

/** One showing of a transition. */
export interface TransitionInstance {
  /** Draws over everything. `cover` rises from 0 to 1 over the old scene, and falls back over the new. */
  draw(cover: number, surface: Surface): void;
  end(): void;
}

/** One move from scene to scene. Scenes go by their names in the flow, or by their classes' names outside one. */
export interface TransitionRecord {
  readonly from: string;
  /** `'load-failed'` where the flow's `failed` route was taken. */
  readonly code: ExitCode;
  /** `null` where the run ended. */
  readonly to: string | null;
  readonly data?: unknown;
}

/** The data of a flow's `failed` scene. */
export interface LoadFailure {
  /** The scene that did not load, and the data it was to be given. */
  readonly scene: string;
  readonly data: unknown;
  readonly error: Error;
  /** Where `failed` is a class: whether `restart` leads to another scene than the one that did not load. */
  readonly canRestart?: boolean;
}

export interface FlowNode {
  readonly name: string;
  readonly scene: SceneClass;
}

export interface FlowEdge {
  /** Unset where the run ends. */
  readonly to?: FlowNode;
  readonly transition?: Transition;
}

/** All that the director needs to know of what it runs. A lone scene class is a plan with no usher. */
export interface RunPlan {
  readonly first: FlowNode;
  /** @internal */
  hire?(runtime: Runtime, stages: SceneMounter, options: DirectorOptions): FlowRunner;
}

export const PLAN = /* @__PURE__ */ Symbol('plan');
