import type { RenderWorld } from './render-world.js';

/** A scene's clock. */
export interface Clock {
  readonly ticks: number;
  readonly stopped: boolean;
  readonly runtime: { readonly tickRate: number };
}

/** How far before a scene's latest tick its frame is drawn, for what is interpolated other than by its nodes. */
export class InterpolationClock {
  /** From 0 to 1. It is 0 from when the scene is stopped until it ticks again, as it is for the nodes. */
  ticks = 0;

  constructor(world: RenderWorld, clock: Clock) {
    let stoppedAt = -1;
    world.preparers.add(() => {
      if (clock.stopped) stoppedAt = clock.ticks;
      const lag = clock.ticks - world.seconds * clock.runtime.tickRate;
      this.ticks = lag < 1e-6 || stoppedAt === clock.ticks ? 0 : lag;
    });
  }
}
