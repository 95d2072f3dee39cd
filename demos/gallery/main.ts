import { Quality, Slider, Toggle } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { Tuning } from '../tuning.js';
import { Gallery } from './gallery.js';

class TunedGallery extends Gallery {
  readonly #quality = this.engine.use(Quality);
  readonly tuning = new Tuning(this).frame(this.camera, 1);
  readonly lodError = new Slider(this.tuning.panel, {
    label: 'LOD error',
    value: this.#quality.settings.lodError,
    min: 0,
    max: 16,
    step: 0.5,
    format: (pixels) => (pixels > 0 ? `${pixels} px` : 'Off'),
    onChange: (lodError) => this.#quality.set({ lodError }),
  });
  readonly occlusionCulling = new Toggle(this.tuning.panel, {
    label: 'Occlusion culling',
    value: this.#quality.settings.occlusionCulling,
    onChange: (occlusionCulling) => this.#quality.set({ occlusionCulling }),
  });
}

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(TunedGallery);
}
