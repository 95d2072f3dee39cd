import { Choice } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { Tuning } from '../tuning.js';
import { Gallery } from './renderers.js';

class TunedGallery extends Gallery {
  readonly blades = new Choice(new Tuning(this).frame(this.camera, 1.7).panel, {
    label: 'Blades of grass',
    options: [20_000, 100_000, 1_000_000],
    format: (count) => count.toLocaleString('en'),
    onChange: (count) => (this.data.blades = count),
  });
}

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(TunedGallery, { blades: 20_000 });
}
