import type { Surface } from '../platform/platform.js';
import type { Owner } from './owner.js';

/** The phases that follow the forward pass of a tick, in order. */
export const PHASES: readonly Phase[] = ['timers', 'behavior', 'animation', 'physics', 'contacts', 'follow', 'cameras'];

/** The part of a tick in which a system runs. `'input'` is just before its scene's or overlay's reverse pass. */
export type Phase = 'input' | 'timers' | 'behavior' | 'animation' | 'physics' | 'contacts' | 'follow' | 'cameras';

/** Logic that runs once for a whole scene, instead of once per object. `scene.use(SystemClass)` creates it. */
export interface System {
  /** Default `'behavior'`. */
  readonly phase?: Phase;
  onTick?(dt: number): void;
  /** Draws over the meshes, through `engine.ports.device`. It is called under a modal overlay too. */
  onDraw?(surface: Surface): void;
  /** Runs after everything that the scene owned has been destroyed. */
  onDestroy?(): void;
}

/** A system's class, as passed to `use`. Its constructor receives the scene or engine that `use` was called on. */
export type SystemClass<T extends object = object> = new (owner: Owner) => T & System;
