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
  /**
   * Starts the effect. The engine calls it when a scene has exited, while that scene is still on the screen.
   *
   * @param engine - The engine, whose `ports.device` the effect can draw with.
   * @returns The state of this use of the transition.
   */
  begin(engine: Engine): TransitionInstance;
}

/** One use of a {@link Transition}, from the exit of a scene until the next scene is fully revealed. */
export interface TransitionInstance {
  /**
   * Draws the effect over the scene and its overlays. The engine calls it in each frame, inside a render pass.
   *
   * @param cover - How much of the screen to hide. It rises from 0 to 1 over the old scene, and falls back to 0 over
   * the new scene.
   * @param surface - The size and pixel ratio of the canvas.
   */
  draw(cover: number, surface: Surface): void;
  /** Frees the effect's resources. The engine calls it once, when the transition finishes or is interrupted. */
  end(): void;
}

/** A record of one scene change. Scenes are identified by their names in the flow, or else by their class names. */
export interface TransitionRecord {
  /** The name of the scene that exited or failed to load. */
  readonly from: string;
  /** The exit code, or `'load-failed'` if the flow's `failed` route was taken. */
  readonly code: ExitCode;
  /** The next scene, or `null` if the run ended. */
  readonly to: string | null;
  /** The data that the next scene receives, or the exit's data if the run ended. */
  readonly data?: unknown;
}

/** The data that a flow's `failed` scene receives, which describes the load that failed. */
export interface LoadFailure {
  /** The name of the scene that failed to load. */
  readonly scene: string;
  /** The data that the scene would have received. */
  readonly data: unknown;
  /** The reason for the failure. It is a `ProsceniumError`, whose `cause` is the error that `static load` threw. */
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
