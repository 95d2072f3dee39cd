import * as P from 'proscenium';
import { controls, items, progress } from './rules.js';

const PLATE = { background: 'rgb(14 18 34 / 0.78)', size: 15 };

export class Hud extends P.Overlay<never> {
  readonly health = new P.ProgressBar(this, { label: 'Health', anchor: 'top-left', width: 170, color: '#ff4f7b' });
  readonly quest = new P.Label(this, { anchor: 'top-left', role: 'status', ...PLATE });
  readonly bag = new P.Label(this, { anchor: 'top-left', ...PLATE });
  readonly hint = new P.Label(this, { anchor: 'bottom', role: 'status', ...PLATE });
  readonly stick = new P.TouchStick(this, { map: controls, action: 'move' });
  readonly buttons = (['strike', 'talk', 'drink'] as const).map(
    (action) => new P.TouchButton(this, { map: controls, action, label: action[0].toUpperCase() + action.slice(1) }),
  );

  override onEnter(): void {
    const { bag, quests } = progress.of(this);
    const show = (): void => {
      const steps = quests
        .progress('beacon')
        .map(({ description, count, required, met }) => `${met ? '✓' : `${count}/${required}`}  ${description}`);
      this.quest.text =
        quests.status('beacon') === 'unstarted'
          ? 'Speak to the warden'
          : [quests.quests.beacon.name, ...steps].join('\n');
      this.bag.text = bag.slots
        .flatMap((stack) => (stack ? `${items[stack.item].name} × ${stack.count}` : []))
        .join('   ');
    };
    bag.events.on(this, 'change', show);
    quests.events.on(this, 'change', show);
    show();
  }
}
