import * as P from 'proscenium';
import { controls } from '../rules/controls.js';
import { items } from '../rules/items.js';
import { progress } from '../rules/progress.js';
import { Icon } from './icon.js';
import { COLORS } from './theme.js';

/** A list over the stopped game, which the action that opened it closes. */
abstract class Page extends P.Overlay<'closed'> {
  override readonly modal = true;
  protected readonly list: P.ScrollList;
  readonly #actions = new P.Actions(this, controls);
  readonly #action: 'bag' | 'quests';

  constructor(owner: P.Owner, title: string, action: 'bag' | 'quests') {
    super(owner);
    const close = (): void => this.exit('closed');
    new P.Backdrop(this, { animate: true });
    const menu = new P.Menu(this, { title, width: 500, animate: true, onCancel: close });
    this.list = new P.ScrollList(menu, { gap: 14 });
    new P.Button(menu, { label: 'Close', onClick: close });
    this.#action = action;
  }

  override onReverse(): void {
    if (this.#actions.pop(this.#action)) this.exit('closed');
  }
}

export class Bag extends Page {
  constructor(owner: P.Owner, health: P.Health) {
    super(owner, 'Bag', 'bag');
    const { bag } = progress.of(this);
    const stacks = bag.slots.filter((stack) => !!stack);
    if (stacks.length === 0) new P.Label(this.list, { text: 'Nothing but sand.', color: COLORS.haze, align: 'center' });
    for (const { item, count } of stacks) {
      const row = new P.Row(this.list, { align: 'center', gap: 12 });
      new Icon(row, item, 40);
      const words = new P.Column(row, { grow: 1, gap: 0 });
      new P.Label(words, { text: items[item].name + (count > 1 ? ` × ${count}` : '') });
      new P.Label(words, { text: items[item].description, size: 14, color: COLORS.haze });
      const onClick = (): unknown => bag.use(item, health) && this.exit('closed');
      if (item === 'tea')
        new P.Button(row, { label: 'Drink', width: 84, primary: true, disabled: health.fraction === 1, onClick });
    }
  }
}

export class Journal extends Page {
  constructor(owner: P.Owner) {
    super(owner, 'Quests', 'quests');
    const { quests } = progress.of(this);
    const names = Object.keys(quests.quests) as (keyof typeof quests.quests)[];
    for (const name of names.filter((each) => quests.status(each) === 'active')) {
      const entry = new P.Column(this.list, { gap: 2 });
      new P.Label(entry, { text: quests.quests[name].name, size: 19, color: COLORS.amber });
      new P.Label(entry, { text: quests.quests[name].description, size: 14, italic: true, color: COLORS.haze });
      for (const { description, count, required, met } of quests.progress(name))
        new P.Label(entry, { text: `${met ? 'Done' : `${count}/${required}`}  ·  ${description}`, size: 15 });
    }
    const done = names.filter((name) => quests.status(name) === 'completed').map((name) => quests.quests[name].name);
    if (done.length > 0) new P.Label(this.list, { text: `Done: ${done.join(', ')}`, size: 14, color: COLORS.haze });
  }
}
