import * as P from 'proscenium';
import { GEMS } from './garden.js';
import type { GemName } from './garden.js';
import { frameImage, gemIcon } from './icons.js';
import { controls, Preferences } from './preferences.js';

/** A modal menu with a title. Make its widgets in `list`, which scrolls if it must. */
class Page extends P.Overlay<'back'> {
  override readonly modal = true;
  readonly list: P.ScrollList;

  constructor(owner: P.Owner, title: string, options: P.MenuOptions = {}) {
    super(owner);
    const back = (): void => this.exit('back');
    new P.Backdrop(this, { animate: true });
    const menu = new P.Menu(this, { title, width: 460, animate: true, onCancel: back, ...options });
    this.list = new P.ScrollList(menu, { label: title });
    new P.Button(menu, { label: 'Back', primary: true, onClick: back });
  }
}

const COLORS = { Amber: '#f0b24a', Coral: '#ff7a6b', Mint: '#7fe0c0', Sky: '#7ab8ff' };

export class HeroPage extends Page {
  constructor(owner: P.Owner) {
    super(owner, 'Your hero');
    const [hero, { list }] = [this.scene.engine.use(Preferences), this];
    const nameOf = (color: string): string => Object.entries(COLORS).find(([, each]) => each === color)![0];
    new P.TextField(list, { label: 'Name', value: hero.name, maxLength: 16, onChange: (name) => (hero.name = name) });
    new P.Choice(list, {
      label: 'Colour',
      options: Object.values(COLORS),
      value: hero.color,
      format: nameOf,
      onChange: (color) => (hero.color = color),
    });
    new P.Slider(list, {
      label: 'Speed',
      min: 2,
      max: 8,
      step: 0.5,
      value: hero.speed,
      format: (speed) => `${speed} m/s`,
      onChange: (speed) => (hero.speed = speed),
    });
    new P.Toggle(list, { label: 'Show the name', value: hero.showsName, onChange: (on) => (hero.showsName = on) });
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
  constructor(owner: P.Owner) {
    super(owner, 'A thousand buttons', { height: 520 });
    const grid = new P.Grid(this.list, { cellWidth: 68, gap: 8 });
    for (let number = 1; number <= 1000; number++) {
      const ask = (): unknown =>
        new P.Confirm(this, { title: `Lock level ${number}?`, yes: 'Lock' }).on({
          yes: () => (button.disabled = true),
          no: () => {},
        });
      const button: P.Button = new P.Button(grid, { label: `Level ${number}`, text: `${number}`, onClick: ask });
    }
  }
}

export class BagPage extends Page {
  readonly #actions = new P.Actions(this, controls);

  constructor(owner: P.Owner, found: readonly GemName[]) {
    super(owner, 'Bag', { padding: 28, background: { texture: frameImage(), slice: 20 } });
    const [grid, texture] = [new P.Grid(this.list, { cellWidth: 96 }), gemIcon()];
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
