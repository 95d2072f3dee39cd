import { Backdrop, Button, Camera, Entity, Label, LoadFailedScreen, Scene, SceneNode, Sound } from 'proscenium';
import type { Score } from './level.js';
import { Crate, pyramid } from './pieces.js';
import { Deck, loadSet } from './set.js';

/** The set, slowly circled, behind a menu. */
class Scenery extends Entity {
  readonly deck = new Deck(this);
  readonly crates = [...pyramid(-3.6, -1), ...pyramid(3.6, 1)].map((position) => new Crate(this, position));
  readonly boom = new SceneNode(this);
  readonly camera = new Camera(this, { parent: this.boom, position: [0, 5, 13], fov: 45 }).lookAt([0, 1, 0]);
  readonly backdrop = new Backdrop(this, { color: 'rgba(16, 26, 48, 0.45)' });
  #angle = 0;

  override onForward(dt: number): void {
    this.boom.setAxisAngle([0, 1, 0], (this.#angle += dt / 12));
  }
}

export class Title extends Scene<'play'> {
  static override load = loadSet;

  readonly scenery = new Scenery(this);
  readonly heading = new Label(this, { text: 'CRATES', size: 64, weight: 800, color: '#ffcf7a' });
  readonly goal = new Label(this, {
    text: 'Knock every crate off the deck.\nYou have one minute and three balls.',
    size: 18,
  });
  readonly play = new Button(this, {
    label: 'Play',
    primary: true,
    autofocus: true,
    offset: [0, 10],
    onClick: () => this.exit('play'),
  });
}

export class Result extends Scene<'retry' | 'quit', Score> {
  static override load = loadSet;

  readonly won = this.data.cleared === this.data.total;
  readonly scenery = new Scenery(this);
  readonly heading = new Label(this, {
    text: this.won ? 'Deck cleared!' : 'Game over',
    size: 44,
    weight: 800,
    color: '#ffcf7a',
  });
  readonly detail = new Label(this, {
    text: this.won ? `${this.data.secondsLeft} s to spare` : `${this.data.cleared} of ${this.data.total} crates`,
  });
  readonly retry = new Button(this, {
    label: 'Play again',
    primary: true,
    autofocus: true,
    onClick: () => this.exit('retry'),
  });
  readonly quit = new Button(this, { label: 'Title', onClick: () => this.exit('quit') });
  readonly jingle = new Sound(this, this.won ? 'win' : 'lose').play();
}

/** The engine's screen for a failed load, in this game's color. */
export class Sorry extends LoadFailedScreen {
  override background = '#101a30';
}
