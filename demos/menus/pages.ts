import * as P from 'proscenium';
import { GEMS } from './garden.js';
import type { GemName } from './garden.js';
import { frameImage, gemIcon } from './icons.js';
import { COLORS, controls, preferences } from './preferences.js';

/** A modal menu with a title. Make its widgets in `list`, which scrolls if it must. */
class Page extends P.Overlay<'back'> {
  override readonly modal = true;
  readonly list: P.ScrollList;
  readonly footer: P.Row;

  constructor(owner: P.Owner, title: string, options: P.MenuOptions = {}) {
    super(owner);
    const back = (): void => this.exit('back');
    new P.Backdrop(this, { animate: true });
    const menu = new P.Menu(this, { title, width: 460, animate: true, onCancel: back, ...options });
    this.list = new P.ScrollList(menu, { label: title });
    this.footer = new P.Row(menu);
    new P.Button(this.footer, { label: 'Back', grow: 1, primary: true, onClick: back });
  }
}

export class HeroPage extends Page {
  constructor(owner: P.Owner) {
    super(owner, 'Your hero');
    const { list } = this;
    const hero = preferences.of(this);
    const nameOf = (color: string): string => Object.entries(COLORS).find(([, each]) => each === color)![0];
    new P.TextField(list, {
      label: 'Name',
      value: hero.name,
      maxLength: 16,
      onChange: (name) => preferences.set(this, { name }),
    });
    const colors = new P.Choice(list, {
      label: 'Color',
      options: Object.values(COLORS),
      value: hero.color,
      format: nameOf,
      onChange: (color) => preferences.set(this, { color }),
    });
    new P.Slider(list, {
      label: 'Speed',
      min: 2,
      max: 8,
      step: 0.5,
      value: hero.speed,
      format: (speed) => `${speed} m/s`,
      onChange: (speed) => preferences.set(this, { speed }),
    });
    new P.Toggle(list, {
      label: 'Show the name',
      value: hero.showsName,
      onChange: (showsName) => preferences.set(this, { showsName }),
    });
    // The focus would start on the name, and a phone's keyboard would cover the page.
    if (this.scene.engine.use(P.InputDevices).last === 'touch') colors.focus();
  }
}

const STORIES = [
  'Ten gems lie on the lawn. Gather them before the light goes.',
  '草地上有十颗宝石。请在天黑之前，把它们全部收集起来。',
  '芝生には宝石が十個あります。暗くなる前に、ぜんぶ集めましょう。',
  'على العشب 10 جواهر. اجمعها كلها قبل أن يحل الظلام.',
  'על הדשא יש 10 אבני חן. אספו אותן לפני שיחשיך.',
  'घास पर दस रत्न पड़े हैं। अंधेरा होने से पहले उन्हें इकट्ठा करो।',
  '💎 🌲 👩‍👩‍👧 🏳️‍🌈 🇯🇵 🇧🇷 👍🏽',
];

/** The same story in several scripts, typed out. */
export class StoryPage extends Page {
  readonly banner = new P.Label(this.list, {
    text: 'Sharp at any size',
    size: 38,
    weight: 800,
    font: 'Georgia, serif',
    color: '#ffe9b8',
    align: 'center',
    outline: { color: '#b4521e', width: 0.05 },
    shadow: true,
  });
  readonly lines = STORIES.map((text) => new P.Label(this.list, { text, background: 'rgb(255 255 255 / 0.06)' }));
  #typed = 0;

  constructor(owner: P.Owner) {
    super(owner, 'Story');
  }

  override onFrame(dt: number): void {
    this.#typed += 45 * dt;
    for (const line of this.lines) line.revealed = Math.min(this.#typed, line.length);
  }
}

export class LevelsPage extends Page {
  readonly #buttons: P.Button[] = [];
  readonly #unlock = new P.Button(this.footer, { label: 'Unlock all', grow: 1, onClick: () => this.#setLocked([]) });

  constructor(owner: P.Owner) {
    super(owner, 'A thousand buttons', { height: 520 });
    const grid = new P.Grid(this.list, { cellWidth: 68, gap: 8 });
    for (let level = 1; level <= 1000; level++)
      this.#buttons.push(
        new P.Button(grid, { label: `Level ${level}`, text: `${level}`, onClick: () => this.#ask(level) }),
      );
    this.#showLocks();
  }

  #ask(level: number): void {
    const lock = (): void => this.#setLocked([...preferences.of(this).locked, level]);
    new P.Confirm(this, { title: `Lock level ${level}?`, yes: 'Lock' }).on({ yes: lock, no: () => {} });
  }

  #setLocked(locked: number[]): void {
    preferences.set(this, { locked });
    this.#showLocks();
  }

  #showLocks(): void {
    const locked = new Set(preferences.of(this).locked);
    this.#buttons.forEach((button, index) => (button.disabled = locked.has(index + 1)));
    this.#unlock.visible = locked.size > 0;
  }
}

export class BagPage extends Page {
  readonly #actions = new P.Actions(this, controls);

  constructor(owner: P.Owner, found: readonly GemName[]) {
    super(owner, 'Bag', { padding: 28, background: { texture: frameImage(), slice: 20 } });
    const grid = new P.Grid(this.list, { cellWidth: 96 });
    const texture = gemIcon();
    for (const [name, tint] of Object.entries(GEMS)) {
      const count = found.filter((each) => each === name).length;
      const cell = new P.Column(grid, { align: 'center', gap: 2, opacity: count > 0 ? 1 : 0.4 });
      new P.Picture(cell, { texture, tint, width: 48 });
      new P.Label(cell, { text: `${name}\n× ${count}`, size: 15, align: 'center' });
    }
  }

  override onReverse(): void {
    if (this.#actions.pop('bag')) this.exit('back');
  }
}
