import { after, Column, isAlive, Label, Overlay } from 'proscenium';
import type { Owner } from 'proscenium';
import { progress } from '../rules/progress.js';
import { PLATE } from './theme.js';

/** Lines that come, and soon go. */
export class Notices extends Overlay<never> {
  readonly column = new Column(this, { anchor: 'top', offset: [0, 120], align: 'center', gap: 4 });
  #latest: Label | undefined;

  constructor(owner: Owner) {
    super(owner);
    const { events, quests } = progress.of(this);
    events.on(this, 'notice', (text) => this.#add(text));
    quests.events.on(this, 'complete', (quest) => this.#add(`${quests.quests[quest].name}: done`));
  }

  #add(text: string): void {
    if (this.#latest && isAlive(this.#latest) && this.#latest.text === text) return;
    const line = new Label(this.column, { text, background: PLATE, role: 'status', animate: true });
    after(line, 2.6, () => line.destroy());
    this.#latest = line;
  }
}
