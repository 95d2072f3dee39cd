import {
  Actions,
  AspectFit,
  Backdrop,
  Button,
  Camera,
  ControlHints,
  EventBus,
  every,
  Label,
  Menu,
  Overlay,
  playerActions,
  Scene,
  SettingsMenu,
  Sound,
} from 'proscenium';
import { Ball, Crate, pyramid } from './pieces.js';
import type { Events } from './pieces.js';
import { Deck, loadSet } from './set.js';

export interface Score {
  cleared: number;
  total: number;
  secondsLeft: number;
}

const PLATE = { background: 'rgba(8, 12, 26, 0.7)', weight: 600 };
const controls = { move: playerActions.move, pause: playerActions.pause };
const SETTINGS = { actions: controls, buses: [] };

export class Hud extends Overlay<never> {
  readonly crates = new Label(this, { anchor: 'top-left', ...PLATE });
  readonly balls = new Label(this, { anchor: 'top-left', ...PLATE });
  readonly time = new Label(this, { anchor: 'top-right', ...PLATE });
}

export class Pause extends Overlay<'resume' | 'restart' | 'quit'> {
  override readonly modal = true;
  readonly backdrop = new Backdrop(this);
  readonly menu = new Menu(this, {
    title: 'Paused',
    items: {
      Resume: () => this.exit('resume'),
      Restart: () => this.exit('restart'),
      Settings: () => new SettingsMenu(this, SETTINGS),
      Quit: () => this.exit('quit'),
    },
    onCancel: () => this.exit('resume'),
  });
}

export class Level extends Scene<{ won: Score; lost: Score; restart: void; quit: void }> {
  static override load = loadSet;

  readonly events: Events = new EventBus();
  readonly camera = new Camera(this, { position: [0, 10.5, 13.5], fov: 45 }).lookAt([0, -0.6, 0.6]);
  readonly fit = new AspectFit(this.camera, { minAspect: 1.2 });
  readonly deck = new Deck(this);
  readonly ball = new Ball(this, this.events);
  readonly crates = [...pyramid(0, -3), [-4, 0.5, 1], [4, 0.5, 1]].map(
    ([x, y, z]) => new Crate(this, [x, y, z], this.events),
  );
  readonly hud = new Hud(this);
  readonly pause = new Button(this.hud, {
    label: 'Pause',
    anchor: 'top-right',
    width: 92,
    onClick: () => this.#pause(),
  });
  readonly actions = new Actions(this, controls);
  readonly hints = new ControlHints(this.hud, {
    actions: this.actions,
    names: { move: 'Roll', pause: 'Pause' },
    touch: 'Drag to roll the ball',
  });
  readonly chime = new Sound(this, 'score');
  readonly score: Score = { cleared: 0, total: this.crates.length, secondsLeft: 60 };
  balls = 3;

  override onEnter(): void {
    const { score, events } = this;
    events.on(this, 'crateFell', () => {
      this.chime.play({ rate: 1 + score.cleared / 16 });
      if (++score.cleared === score.total) this.exit('won', score);
    });
    events.on(this, 'ballFell', () => {
      if (--this.balls === 0) this.exit('lost', score);
    });
    every(this, 1, () => {
      if (--score.secondsLeft === 0) this.exit('lost', score);
    });
    this.onFrame();
  }

  override onForward(): void {
    if (this.actions.pop('pause')) this.#pause();
  }

  override onFrame(): void {
    this.hud.crates.text = `Crates ${this.score.cleared} / ${this.score.total}`;
    this.hud.balls.text = `Balls ${this.balls}`;
    this.hud.time.text = `${this.score.secondsLeft} s`;
  }

  #pause(): void {
    new Pause(this).on({ resume: () => {}, restart: () => this.exit('restart'), quit: () => this.exit('quit') });
  }
}
