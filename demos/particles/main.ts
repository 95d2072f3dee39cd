import type { DemoHost } from '../demo.js';
import { slider } from '../fields.js';
import { Particles, SNOW_LIFE } from './particles.js';

export async function start({ engine, panel }: DemoHost): Promise<unknown> {
  const ended = engine.run(Particles);
  await engine.ready();
  const { snow } = engine.scene as Particles;
  panel.append(
    slider('Snowflakes', snow.rate * SNOW_LIFE, [0, 200_000, 2000], (count) => (snow.rate = count / SNOW_LIFE)),
  );
  return ended;
}
