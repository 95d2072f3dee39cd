import * as P from 'proscenium';
import { AppSource, MediaPlayer } from 'proscenium/media';
import { Tuning } from '../tuning.js';
import { Oscillator, SAMPLE_RATE, SHAPE_NAMES } from './oscillator.js';

/** Samples in a push, and the most bytes that wait in the source. */
const BLOCK = 1024;
const MAX_BYTES = 4 * 4 * BLOCK;
const POINTS = 400;
const BANDS = 64;
const LEFT = -8;
const WIDTH = 12;

/** The wave that is being played, over its spectrum. */
class Scope extends P.Entity {
  readonly #spectrum = new P.Spectrum(this, { bands: BANDS, from: 100, to: 12_000, decay: 0.3 });
  readonly #trace = new P.Lines(this, {
    color: '#5ef2c0',
    width: 3,
    lines: Array.from({ length: POINTS }, () => ({ from: [0, 0, 0], to: [0, 0, 0] })),
  });
  readonly #bars = Array.from(
    { length: BANDS },
    (_, band) => new P.Mesh(this, 'bar', { tint: `hsl(${170 + 2.5 * band} 85% 62%)` }),
  );
  readonly grid = new P.Lines(this, {
    color: '#1f2c44',
    position: [0, 0, -0.1],
    lines: [
      ...Array.from({ length: WIDTH + 1 }, (_, i) => ({ from: [LEFT + i, 0, 0], to: [LEFT + i, 4, 0] })),
      ...Array.from({ length: 5 }, (_, y) => ({ from: [LEFT, y, 0], to: [LEFT + WIDTH, y, 0] })),
    ],
  });

  override onFrame(): void {
    const { wave, levels } = this.#spectrum;
    // It starts at a rising zero, as an oscilloscope's does, so that the wave stands still.
    const trigger = wave.subarray(0, 2048).findIndex((sample, i) => sample <= 0 && wave[i + 1] > 0) + 1;
    const pointAt = (i: number): P.Vec3 => [LEFT + (WIDTH * i) / POINTS, 2 + 8 * wave[trigger + 2 * i], 0];
    for (let i = 0; i < POINTS; i++) this.#trace.set(i, { from: pointAt(i), to: pointAt(i + 1) });
    this.#bars.forEach((bar, band) => {
      const height = 0.06 + 4.4 * levels[band];
      bar
        .setPosition(LEFT + (WIDTH * (band + 0.5)) / BANDS, height / 2 - 4, 0)
        .setScale((0.75 * WIDTH) / BANDS, height, 1);
    });
  }
}

export class Synth extends P.Scene {
  static override load(assets: P.Assets): void {
    assets.models.add('bar', { geometry: P.quad(), material: new P.Material({ unlit: true }) });
  }

  readonly camera = new P.Camera(this, { projection: 'orthographic', height: 11.5, position: [0, 0, 5] });
  readonly oscillator = new Oscillator();
  readonly source: AppSource = new AppSource(this, {
    format: { type: 'audio', sampleRate: SAMPLE_RATE, channels: 1 },
    latency: 0.2,
    maxBytes: MAX_BYTES,
    minFraction: 0.5,
    onNeedData: () => {
      while (this.source.queuedBytes < MAX_BYTES) this.source.push(this.oscillator.next(BLOCK));
    },
  });
  readonly player = new MediaPlayer(this, this.source, { bus: 'music' });
  readonly scope = new Scope(this);
  readonly status = new P.Label(this, { anchor: 'bottom-left', size: 13, color: '#93a4c4' });
  readonly tuning = new Tuning(this).frame(this.camera, 1.15);

  override onEnter(): void {
    const { oscillator, player } = this;
    const { panel } = this.tuning;
    this.background = '#0a101d';
    const slider = (label: string, field: 'hertz' | 'harmonics', min: number, max: number, step: number): unknown =>
      new P.Slider(panel, {
        label,
        min,
        max,
        step,
        value: oscillator[field],
        onChange: (value) => (oscillator[field] = value),
      });
    new P.Choice(panel, {
      label: 'Shape',
      options: SHAPE_NAMES,
      value: oscillator.shape,
      onChange: (shape) => (oscillator.shape = shape),
    });
    slider('Frequency (Hz)', 'hertz', 110, 880, 10);
    slider('Harmonics', 'harmonics', 1, 24, 1);
    new P.Toggle(panel, { label: 'Arpeggio', value: true, onChange: (on) => (oscillator.arpeggio = on) });
    new P.Toggle(panel, { label: 'Paused', onChange: (on) => void (on ? player.pause() : player.play()) });
    P.every(this, 0.25, () => {
      const queue = `${player.time.toFixed(0)} s played, ${this.source.queuedBytes} of ${MAX_BYTES} bytes queued`;
      this.status.text = this.engine.use(P.Mixer).state === 'locked' ? 'Click, tap or press a key for sound' : queue;
    });
    void player.play();
  }

  /** The scope is left of a floating Options panel, and otherwise in the middle. */
  override onFrame(): void {
    this.camera.teleport([this.tuning.floats ? 0 : LEFT + WIDTH / 2, 0, 5]);
  }
}
