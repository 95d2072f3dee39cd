import type { Surface } from '../platform/platform.js';
import type { Owner } from './owner.js';

/** The phases that follow the forward pass of a tick, in order. */
export const PHASES: readonly Phase[] = ['timers', 'behavior', 'animation', 'physics', 'contacts', 'follow', 'cameras'];

/**
 * The part of a tick in which a system runs. `'input'` is just before the `onReverse` hooks of the system's scene or
 * overlay. The other phases follow the `onForward` hooks, in the order listed.
 */
export type Phase = 'input' | 'timers' | 'behavior' | 'animation' | 'physics' | 'contacts' | 'follow' | 'cameras';

/**
 * Logic that runs once per tick for a whole scene, instead of once per object. `Scene.use` creates a system for one
 * scene, and `Engine.use` creates a system that runs in every scene.
 *
 * @example
 * ```ts
 * class Wind implements System {
 *   readonly bodies = new Set<Body>();
 *
 *   onTick(): void {
 *     for (const body of this.bodies) if (isAlive(body)) body.applyForce(2, 0, 0);
 *   }
 * }
 *
 * scene.use(Wind).bodies.add(body);
 * ```
 */
export interface System {
  /** The part of the tick in which `onTick` runs. @defaultValue `'behavior'` */
  readonly phase?: Phase;
  /**
   * Runs once in each tick, unless a modal overlay has paused the system's scene or overlay.
   *
   * @param dt - The length of a tick, in seconds.
   */
  onTick?(dt: number): void;
  /**
   * Draws over the scene's meshes through `engine.ports.device`, inside a render pass. It is called in each frame, even
   * under a modal overlay.
   *
   * @param surface - The size and pixel ratio of the canvas.
   */
  onDraw?(surface: Surface): void;
  /** Runs once, after everything that the system's scene, overlay or engine owned has been destroyed. */
  onDestroy?(): void;
}

/** A system's class, as passed to `use`. Its constructor receives the scene or engine that `use` was called on. */
export type SystemClass<T extends object = object> = new (owner: Owner) => T & System;
