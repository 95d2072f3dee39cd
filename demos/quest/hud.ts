import * as P from 'proscenium';
import { controls, items, progress } from './rules.js';

const PLATE = { background: 'rgb(14 18 34 / 0.78)', size: 15 };

export class Hud extends P.Overlay<never> {
  // It leaves room for the Pause button on a narrow screen.
  readonly #status = new P.Column(this, { anchor: 'top-left', width: '66%', align: 'start', gap: 8 });
  readonly health = new P.ProgressBar(this.#status, { label: 'Health', width: 170, color: '#ff4f7b' });
  readonly quest = new P.Label(this.#status, { role: 'status', ...PLATE });
  readonly bag = new P.Label(this.#status, PLATE);
  readonly #bottom = new P.Column(this, { anchor: 'bottom', align: 'center' });
  readonly hint = new P.Label(this.#bottom, { align: 'center', role: 'status', ...PLATE });
  readonly stick = new P.TouchStick(this, { map: controls, action: 'move' });
  readonly #thumbs = new P.Grid(this, { anchor: 'bottom-right', width: 152, gap: 8 });

  constructor(owner: P.Owner, actions: P.Actions<typeof controls>) {
    super(owner);
    const names = { talk: 'Talk', drink: 'Drink', strike: 'Strike' };
    new P.ControlHints(this, { actions, names: { move: 'Walk', ...names }, background: PLATE.background });
    // An empty cell, so that Strike is in the corner.
    new P.Column(this.#thumbs);
    for (const action of ['talk', 'drink', 'strike'] as const)
      new P.TouchButton(this.#thumbs, { map: controls, action, label: names[action], anchor: undefined });
  }

  override onFrame(): void {
    // The hint goes between the controls at the two corners, or on a narrow screen above them.
    const between = this.#thumbs.screenRect.x - 184;
    this.#bottom.place(between < 240 ? { width: '100%', offset: [0, -164] } : { width: between, offset: [0, 0] });
  }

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
