import { Toggle } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { Tuning } from '../tuning.js';
import { Island } from './terrain.js';

class TunedIsland extends Island {
  readonly tuning = new Tuning(this).frame(this.camera, 1.4).addQuality();
  readonly chunks = new Toggle(this.tuning.panel, {
    label: 'Show chunks',
    onChange: (on) => (this.outlines.visible = on),
  });
}

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(TunedIsland);
}
