import * as P from 'proscenium';
import type { Hero } from '../entities/hero.js';
import type { Keeper } from '../entities/keeper.js';
import type { KeeperLine } from '../rules/dialogue.js';
import { toward } from '../world/space.js';
import { COLORS, PLATE } from './theme.js';

const FLIGHT: P.CameraKey[] = [
  { time: 0, position: [26, 40, -38], lookAt: [0, 33, -60], fov: 45 },
  { time: 4, position: [34, 24, 2], lookAt: [-4, 14, -42] },
  { time: 8, position: [20, 10, 62], lookAt: [3, 4, 40] },
  { time: 11.5, position: [0, 4.7, 77.4], lookAt: [0, 3.65, 70], fov: 55 },
];

const LINES = [
  'The storm has blown over, and taken the light with it.',
  'Somewhere out in the dusk, a ship is coming in.',
];

/** Flies from the dark lamp down to the jetty. */
export class Opening extends P.Overlay<'done'> {
  readonly line = new P.Label(this, {
    anchor: 'bottom',
    offset: [0, -28],
    size: 20,
    italic: true,
    background: PLATE,
    role: 'status',
  });
  readonly skip = new P.Button(this, {
    label: 'Skip',
    anchor: 'top-right',
    width: 80,
    background: PLATE,
    autofocus: true,
    onClick: () => this.exit('done'),
  });
  readonly camera = new P.CinematicCamera(this, { path: FLIGHT, far: 3000, onEnd: () => this.exit('done') }).activate();

  override onFrame(): void {
    this.line.text = LINES[this.camera.time < 5.5 ? 0 : 1];
  }
}

/** The sea goes on behind it, and its camera keeps both speakers above the box. */
export class Talk extends P.DialogueBox<KeeperLine> {
  override readonly modal = false;

  constructor(owner: P.Owner, keeper: Keeper, hero: Hero) {
    super(owner, keeper.dialogue, { skippable: true });
    const [x, y, z] = keeper.mesh.getPosition();
    const [across, , along] = toward(keeper.mesh, hero.mesh, 1);
    const position = [x + 7.5 * across + 3 * along, y + 2.4, z + 7.5 * along - 3 * across];
    new P.Camera(this, { position, fov: 40, far: 3000 }).lookAt([x + across, y - 0.3, z + along]).activate();
  }
}

export class Defeat extends P.Overlay<'retry' | 'quit'> {
  override readonly modal = true;
  readonly backdrop = new P.Backdrop(this, { color: 'rgb(16 30 64 / 0.7)', animate: true });
  readonly menu = new P.Menu(this, { title: 'Your lantern is out', width: 380, animate: true });
  readonly advice = new P.Label(this.menu, {
    text: 'Swing before a wisp darts, and drink your tea while it can help.',
    size: 15,
    align: 'center',
    color: COLORS.haze,
  });
  readonly retry = new P.Button(this.menu, { label: 'Try again', primary: true, onClick: () => this.exit('retry') });
  readonly quit = new P.Button(this.menu, { label: 'Give up', onClick: () => this.exit('quit') });
}
