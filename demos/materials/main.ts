import { assetsOf, Choice, loadTexture, Slider } from 'proscenium';
import type { Assets, Texture } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { Tuning } from '../tuning.js';
import { Materials } from './materials.js';

const clock = (hour: number): string => `${Math.floor(hour)}:${String((hour % 1) * 60).padStart(2, '0')}`;

class TunedMaterials extends Materials {
  static override async load(assets: Assets): Promise<void> {
    assets.catalog<Texture>('texture').add('studio', await loadTexture(assets, 'studio.hdr'));
  }

  override onEnter(): void {
    super.onEnter();
    const { panel } = new Tuning(this).frame(this.camera, 1.6).addQuality();
    const studio = assetsOf(this).catalog<Texture>('texture').get('studio');
    new Slider(panel, {
      label: 'Hour',
      value: 15.5,
      min: 5,
      max: 19,
      step: 0.25,
      format: clock,
      onChange: (hour) => this.setHour(hour),
    });
    new Choice(panel, {
      label: 'Light',
      options: ['Sky', 'HDR image'],
      onChange: (name) => this.showPanorama(name === 'Sky' ? undefined : studio),
    });
    new Choice(panel, {
      label: 'Tone mapping',
      options: ['neutral', 'aces', 'uncharted2', 'reinhard', 'none'],
      onChange: (curve) => (this.tone.curve = curve),
    });
  }
}

export function start({ engine }: DemoHost): Promise<unknown> {
  return engine.run(TunedMaterials);
}
