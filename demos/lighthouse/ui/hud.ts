import * as P from 'proscenium';
import type { Hearth } from '../entities/hearth.js';
import type { Hero } from '../entities/hero.js';
import { controls } from '../rules/controls.js';
import { nextStep, progress } from '../rules/progress.js';
import { Icon } from './icon.js';
import { COLORS, PLATE } from './theme.js';

export type Page = 'bag' | 'quests' | 'pause';

/** It only reads the game, and asks its scene to open pages. */
export class Hud extends P.Overlay<never> {
  readonly #hero: Hero;
  readonly #hearth: Hearth;
  readonly #all = new P.Column(this, { width: '100%', height: '100%' });
  readonly #status = new P.Panel(this.#all, {
    anchor: 'top-left',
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
  readonly #notice = new P.Label(this, {
    anchor: 'top',
    offset: [0, 96],
    size: 22,
    shadow: true,
    outline: { color: COLORS.night, width: 0.08 },
    role: 'status',
  });
  readonly #prompt = new P.Label(this.#all, {
    anchor: 'bottom',
    offset: [0, -24],
    background: PLATE,
    role: 'status',
    visible: false,
  });
  readonly #notices: string[] = [];

  constructor(owner: P.Owner, hero: Hero, hearth: Hearth, open: (page: Page) => void) {
    super(owner);
    [this.#hero, this.#hearth] = [hero, hearth];
    const pages = new P.Row(this.#all, { anchor: 'top-right', gap: 6 });
    for (const [label, page] of Object.entries({ Bag: 'bag', Quests: 'quests', Pause: 'pause' } as const))
      new P.Button(pages, { label, size: 14, background: PLATE, onClick: () => open(page) });
    new P.TouchStick(this.#all, { map: controls, action: 'move' });
    for (const [label, action] of Object.entries({ Use: 'interact', Jump: 'jump', Swing: 'flare' } as const))
      new P.TouchButton(this.#all, { map: controls, action, label });

    const { events, quests } = progress.of(this);
    events.on(this, 'notice', (text) => this.#notices.at(-1) !== text && this.#notices.push(text));
    quests.events.on(this, 'complete', (quest) => this.#notices.push(`${quests.quests[quest].name}: done`));
    new P.Coroutine(this, this.#announce());
  }

  override onFrame(): void {
    const [now, { health, hasControl, atHand, actions }] = [progress.of(this), this.#hero];
    const [step, offer, { strength }] = [nextStep(now), atHand?.offer(), this.#hearth];
    this.#all.visible = hasControl && !health.dead;
    this.#hearts.forEach((heart, i) => (heart.opacity = i < health.current ? 1 : 0.2));
    for (const { item, label } of this.#counts) label.text = String(now.bag.count(item));
    this.#step.text = !step ? '' : step.description + (step.required > 1 ? `  ${step.count}/${step.required}` : '');
    this.#flame.visible = strength !== undefined;
    this.#flame.value = strength ?? 0;
    this.#prompt.visible = offer !== undefined;
    if (offer) this.#prompt.text = `${actions.prompt('interact')}  ·  ${offer}`;
  }

  *#announce(): P.Routine {
    for (;;) {
      yield* P.waitUntil(() => this.#notices.length > 0);
      this.#notice.text = this.#notices[0];
      yield* P.wait(this.#notices.length > 1 ? 1.6 : 2.6);
      this.#notices.shift();
      this.#notice.text = '';
    }
  }
}
