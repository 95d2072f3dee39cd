import type { Surface } from '../platform/platform.js';
import type { Owner } from './owner.js';

/** The phases that follow the forward pass of a tick, in order. */
export const PHASES = ['timers', 'behavior', 'animation', 'physics', 'contacts', 'follow', 'cameras'] as const;

/** When in a tick a system runs. `'input'` is just ahead of its own scene's or overlay's reverse pass. */
export type Phase = 'input' | (typeof PHASES)[number];

/** Work done once for a whole scene and not once for each thing in it. `scene.use(SystemClass)` makes it. */
export interface System {
  /** Default `'behavior'`. */
  readonly phase?: Phase;
  onTick?(dt: number): void;
  /** Draws over the meshes, through `engine.ports.device`. It is called under a modal overlay too. */
  onDraw?(surface: Surface): void;
  /** Runs after everything that the scene owned has gone. */
  onDestroy?(): void;
}

/** What `use` takes. It is constructed with the scene or the engine that asks. */
export type SystemClass<T extends object = object> = new (owner: Owner) => T & System;
