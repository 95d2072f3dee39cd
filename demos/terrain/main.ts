import type { DemoHost } from '../demo.js';
import { qualityChoice, toggle } from '../fields.js';
import { Island } from './terrain.js';

export async function start({ engine, panel }: DemoHost): Promise<unknown> {
  const quality = qualityChoice(engine);
  const ended = engine.run(Island);
  await engine.ready();
  const { outlines } = engine.scene as Island;
  panel.append(
    toggle('Show chunks', outlines.visible, (on) => (outlines.visible = on)),
    quality,
  );
  return ended;
}
