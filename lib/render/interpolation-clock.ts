import type { RenderWorld } from './render-world.js';

/** A scene's clock. */
export interface Clock {
  readonly ticks: number;
  readonly stopped: boolean;
  readonly runtime: { readonly tickRate: number };
}

/** In ticks. A smaller lag is rounding error. */
const MIN_LAG = 1e-6;

/** Tracks how far a frame lags behind its scene's latest tick, for state that is interpolated outside the nodes. */
export class InterpolationClock {
  /** The lag, from 0 to 1. As for nodes, it is 0 from the moment the scene is paused until it ticks again. */
  ticks = 0;

  constructor(world: RenderWorld, clock: Clock) {
    let stoppedAt = -1;
    world.beforeUpdate.add(() => {
      if (clock.stopped) stoppedAt = clock.ticks;
      const lag = clock.ticks - world.seconds * clock.runtime.tickRate;
      this.ticks = lag < MIN_LAG || stoppedAt === clock.ticks ? 0 : lag;
    });
  }
}
