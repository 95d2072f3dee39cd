import { Choice, Toggle } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { Tuning } from '../tuning.js';
import { Lights } from './lights.js';

class TunedLights extends Lights {
  override onEnter(): void {
    super.onEnter();
    const { panel } = new Tuning(this)
      .frame(this.camera, 1)
      .addCount('Lights', this.count, [0, 1000, 50], (count) => (this.count = count))
      .addQuality();
    const onChange = (name: string): void => this.setDeferred(name === 'Deferred');
    new Choice(panel, { label: 'Pipeline', options: ['Forward', 'Deferred'], onChange });
    for (const [label, effect] of Object.entries(this.effects))
      new Toggle(panel, { label, value: effect.enabled, onChange: (on) => (effect.enabled = on) });
  }
}

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(TunedLights);
}
