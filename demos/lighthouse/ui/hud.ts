import * as P from 'proscenium';
import type { Hearth } from '../entities/hearth.js';
import type { Hero } from '../entities/hero.js';
import { controls } from '../rules/controls.js';
import { nextStep, progress } from '../rules/progress.js';
import { hintFor } from './hints.js';
import { Icon } from './icon.js';
import { PLATE } from './theme.js';

export type Page = 'bag' | 'quests' | 'pause';

/** The side of the square of four touch buttons. */
const THUMBS = 152;

/** It only reads the game, and asks its scene to open pages. */
export class Hud extends P.Overlay<never> {
  readonly theme = new P.Theme(this, { row: 36 });
  /** All that it puts over the scene. */
  readonly parts: readonly P.Widget[];
  readonly #hero: Hero;
  readonly #hearth: Hearth;
  readonly #all = new P.Column(this, { width: '100%', height: '100%' });
  // In one row, so that on a narrow screen the status gives way to the buttons.
  readonly #top = new P.Row(this.#all, { gap: 6, align: 'start', justify: 'between' });
  readonly #status = new P.Panel(this.#top, {
    width: 244,
    background: PLATE,
    padding: 10,
    gap: 4,
    solid: false,
  });
  readonly #supplies = new P.Row(this.#status, { gap: 3, align: 'center' });
  readonly #hearts = Array.from({ length: 5 }, () => new Icon(this.#supplies, 'heart', 20));
  readonly #counts = (['ember', 'tea'] as const).map((item) => {
    new Icon(this.#supplies, item, 22, { offset: [6, 0] });
    return { item, label: new P.Label(this.#supplies, { offset: [4, 0], width: 20 }) };
  });
  readonly #step = new P.Label(this.#status, { size: 15, role: 'status' });
  readonly #flame = new P.ProgressBar(this.#status, { label: 'Flame', visible: false });
  readonly #bottom = new P.Column(this.#all, { anchor: 'bottom', align: 'center' });
  readonly #prompt = new P.Label(this.#bottom, { background: PLATE, align: 'center', role: 'status', visible: false });

  constructor(owner: P.Owner, hero: Hero, hearth: Hearth, open: (page: Page) => void) {
    super(owner);
    this.#hero = hero;
    this.#hearth = hearth;
    const pages = new P.Column(this.#top, { width: 76, gap: 4 });
    for (const [label, page] of Object.entries({ Pause: 'pause', Bag: 'bag', Quests: 'quests' } as const))
      new P.Button(pages, { label, size: 13, background: PLATE, onClick: () => open(page) });
    const stick = new P.TouchStick(this.#all, { map: controls, action: 'move' });
    const thumbs = new P.Grid(this.#all, { anchor: 'bottom-right', width: THUMBS });
    for (const [label, action] of Object.entries({
      Tea: 'drink',
      Use: 'interact',
      Jump: 'jump',
      Swing: 'flare',
    } as const))
      new P.TouchButton(thumbs, { map: controls, action, label, anchor: undefined });
    this.parts = [this.#status, pages, stick, thumbs, this.#prompt];
  }

  override onFrame(): void {
    const now = progress.of(this);
    const { health, hasControl } = this.#hero;
    const step = nextStep(now);
    const hint = hintFor(this.#hero);
    const { strength } = this.#hearth;
    this.#all.visible = hasControl && !health.dead;
    this.#hearts.forEach((heart, i) => (heart.opacity = i < health.current ? 1 : 0.2));
    for (const { item, label } of this.#counts) label.text = String(now.bag.count(item));
    this.#step.text = !step ? '' : step.description + (step.required > 1 ? `  ${step.count}/${step.required}` : '');
    this.#flame.visible = strength !== undefined;
    this.#flame.value = strength ?? 0;
    this.#prompt.visible = hint !== undefined;
    this.#prompt.text = hint ?? '';
    this.#placePrompt();
  }

  /** Clear of the thumbs: between them where there is room, and otherwise above them. */
  #placePrompt(): void {
    const between = this.#all.screenRect.width - 2 * (THUMBS + 8);
    if (this.scene.engine.use(P.InputDevices).last !== 'touch') this.#bottom.place({ width: '100%', offset: [0, -16] });
    else if (between < 240) this.#bottom.place({ width: '100%', offset: [0, -THUMBS - 8] });
    else this.#bottom.place({ width: between, offset: [0, 0] });
  }
}
