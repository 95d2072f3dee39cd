import type { DemoHost } from '../demo.js';
import { choice, qualityChoice, slider, toggle } from '../fields.js';
import { Lights } from './lights.js';

export async function start({ engine, panel }: DemoHost): Promise<unknown> {
  const quality = qualityChoice(engine);
  const ended = engine.run(Lights);
  await engine.ready();
  const scene = engine.scene as Lights;
  panel.append(
    slider('Lights', scene.count, [0, 1000, 50], (count) => (scene.count = count)),
    choice('Pipeline', ['Forward', 'Deferred'], (name) => scene.setDeferred(name === 'Deferred')),
    quality,
    ...Object.entries(scene.effects).map(([name, effect]) =>
      toggle(name, effect.enabled, (on) => (effect.enabled = on)),
    ),
  );
  return ended;
}
