import { Button, Choice, Column, isAlive, Overlay, Panel, Quality, Slider, Theme } from 'proscenium';
import type { Camera, Owner, QualityPreset } from 'proscenium';
import { Framing } from './framing.js';
import type { Area } from './framing.js';

// Lengths are in CSS pixels.
/** On a canvas at least this large, the panel starts open. */
const ROOMY = { width: 640, height: 375 };
/** On a roomy canvas at least this wide, it floats over a corner. */
const MIN_FLOATING_WIDTH = 780;
/** Otherwise, on a canvas at least this wide, it docks at the right. On a narrower one it docks at the top. */
const MIN_SIDE_WIDTH = 520;
const PANEL_WIDTH = 250;
const MARGIN = 10;
/** The most of the canvas's height that the button and a panel at the top take. The panel scrolls if it needs more. */
const TOP_SHARE = '46%';
/** Kept clear under a panel at the right, for a demo's caption. */
const CAPTION_HEIGHT = 48;

type Dock = 'floating' | 'right' | 'top';

export interface TuningOptions {
  /** Whether the panel starts open. Default: only on a roomy canvas. */
  open?: boolean;
}

/**
 * A demo's own controls: a panel that an Options button opens and closes. Make widgets in `panel`. On a narrow canvas the
 * open panel docks at an edge, and a camera that is given to `frame` draws in the rest.
 */
export class Tuning extends Overlay<never> {
  readonly theme = new Theme(this, { size: 14, row: 36, gap: 2, padding: 8, margin: MARGIN, radius: 7 });
  readonly #corner = new Column(this, { anchor: 'top-right', align: 'end', gap: 6 });
  readonly button = new Button(this.#corner, {
    label: 'Options',
    background: 'rgb(17 21 33 / 0.94)',
    onClick: () => {
      this.#chosen = !this.panel.visible;
      this.panel.visible = this.#chosen;
    },
  });
  readonly panel = new Panel(this.#corner, { width: PANEL_WIDTH });
  #framings: Framing[] = [];
  #wasRoomy: boolean | undefined;
  /** Whether the visitor wants the panel open. Until they say, that follows the canvas's size. */
  #chosen: boolean | undefined;

  constructor(owner: Owner, { open }: TuningOptions = {}) {
    super(owner);
    this.#chosen = open;
  }

  /** The whole canvas. */
  get canvas(): Area {
    const { width, height } = this.scene.engine.ports.platform.fitSurface();
    return { x: 0, y: 0, width, height };
  }

  /** Whether the panel lies over a corner of the scene when it is open, and is not docked. */
  get floats(): boolean {
    return this.#isRoomy && this.canvas.width >= MIN_FLOATING_WIDTH;
  }

  /** The part of the canvas that a docked panel leaves clear. */
  get content(): Area {
    const { canvas } = this;
    if (!this.panel.visible || this.floats) return canvas;
    const { x, y, height } = this.panel.screenRect;
    const top = y + height + MARGIN / 2;
    return this.#dock === 'top'
      ? { ...canvas, y: top, height: canvas.height - top }
      : { ...canvas, width: x - MARGIN / 2 };
  }

  /**
   * Keeps a camera's picture clear of a docked panel.
   *
   * @param minAspect - The width over the height that the scene needs. In a narrower area, the camera zooms out to match.
   */
  frame(camera: Camera, minAspect = 0): this {
    this.#framings.push(new Framing(camera, minAspect));
    return this;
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

  override onEnter(): void {
    this.#layOut();
  }

  override onForward(): void {
    this.#layOut();
  }

  get #isRoomy(): boolean {
    const { width, height } = this.canvas;
    return width >= ROOMY.width && height >= ROOMY.height;
  }

  get #dock(): Dock {
    if (this.floats) return 'floating';
    return this.canvas.width >= MIN_SIDE_WIDTH ? 'right' : 'top';
  }

  #layOut(): void {
    const { canvas } = this;
    const dock = this.#dock;
    if (this.#isRoomy !== this.#wasRoomy) this.panel.visible = this.#chosen ?? this.#isRoomy;
    this.#wasRoomy = this.#isRoomy;
    const sideHeight = Math.max(0, canvas.height - 2 * MARGIN - CAPTION_HEIGHT);
    this.#corner.place({ height: ({ floating: undefined, right: sideHeight, top: TOP_SHARE } as const)[dock] });
    this.panel.place({ width: dock === 'top' ? '100%' : PANEL_WIDTH });
    this.#framings = this.#framings.filter(({ camera }) => isAlive(camera));
    for (const framing of this.#framings) framing.fit(this.content, canvas);
  }
}
