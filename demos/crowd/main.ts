import type { DemoHost } from '../demo.js';
import { qualityChoice, slider } from '../fields.js';
import { Crowd } from './crowd.js';

export async function start({ engine, panel }: DemoHost): Promise<unknown> {
  const quality = qualityChoice(engine);
  const ended = engine.run(Crowd);
  await engine.ready();
  const scene = engine.scene as Crowd;
  panel.append(
    slider('Characters', scene.count, [0, 3000, 50], (count) => (scene.count = count)),
    quality,
  );
  return ended;
}
