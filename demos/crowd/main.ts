import { Button } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { Tuning } from '../tuning.js';
import { Crowd } from './crowd.js';

class TunedCrowd extends Crowd {
  readonly tuning = new Tuning(this)
    .frame(this.camera, 1)
    .addCount('Characters', this.count, [0, 3000, 50], (count) => (this.count = count))
    .addQuality();
  readonly wave = new Button(this.tuning.panel, {
    label: 'All wave',
    onClick: () => this.runners.forEach((each) => each.wave()),
  });
}

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(TunedCrowd);
}
