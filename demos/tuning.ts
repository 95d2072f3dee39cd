import { Button, Choice, Column, Overlay, Panel, Quality, Slider, Theme } from 'proscenium';
import type { QualityPreset } from 'proscenium';

/** A canvas narrower than this starts with the panel put away. */
const ROOMY = 640;

/** A demo's own controls: a panel in the corner, which a button puts away. Make widgets in `panel`. */
export class Tuning extends Overlay<never> {
  readonly theme = new Theme(this, { size: 14, row: 36, gap: 2, padding: 8, margin: 10, radius: 7 });
  readonly #corner = new Column(this, { anchor: 'top-right', align: 'end', gap: 6 });
  readonly #button = new Button(this.#corner, {
    label: 'Options',
    background: 'rgb(17 21 33 / 0.94)',
    onClick: () => (this.panel.visible = !this.panel.visible),
  });
  readonly panel = new Panel(this.#corner, { width: 250 });

  override onEnter(): void {
    this.panel.visible = this.#button.screenRect.x > ROOMY - 100;
  }

  addQuality(): this {
    const quality = this.scene.engine.use(Quality);
    const options: QualityPreset[] = ['low', 'medium', 'high', 'ultra'];
    const value = quality.set(quality.preset ?? 'high').preset;
    new Choice(this.panel, { label: 'Quality', options, value, onChange: (preset) => quality.set(preset) });
    return this;
  }

  /** A slider for how many there are of something. */
  addCount(label: string, value: number, [min, max, step]: number[], onChange: (count: number) => void): this {
    new Slider(this.panel, { label, value, min, max, step, format: (count) => count.toLocaleString('en'), onChange });
    return this;
  }
}
