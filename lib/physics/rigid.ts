import * as Cannon from 'cannon-es';
import type { Vec3 } from '../math/vectors.js';

/** Where two bodies first touched, as one of them sees it. */
export interface Contact {
  readonly point: Vec3;
  /** Of length 1, from the other body towards this one: up, for a crate on a floor. */
  readonly normal: Vec3;
  /** How fast they were closing along the normal, in metres a second. */
  readonly speed: number;
}

/** @internal The side of a `Body` that the simulation knows. */
export interface RigidHandle {
  readonly alive: boolean;
  enter(other: Rigid, contact: Contact): void;
  exit(other: Rigid): void;
}

/** @internal A cannon-es body, with what this engine's solver and events need to know of it. */
export class Rigid extends Cannon.Body {
  handle!: RigidHandle;
  friction = 0;
  restitution = 0;
  /** What is left of each velocity after one tick's damping. */
  linearKeep = 1;
  angularKeep = 1;
  /** Whether it was awake, or had been moved by hand, when the last step began. */
  restless = true;
  placed = false;
}
