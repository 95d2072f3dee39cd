import type { DemoHost } from '../demo.js';
import { Tuning } from '../tuning.js';
import { Particles, SNOW_LIFE } from './particles.js';

class TunedParticles extends Particles {
  readonly tuning = new Tuning(this)
    .frame(this.camera, 1.3)
    .addCount(
      'Snowflakes',
      this.snow.rate * SNOW_LIFE,
      [0, 200_000, 2000],
      (count) => (this.snow.rate = count / SNOW_LIFE),
    );
}

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(TunedParticles);
}
