import {
  Actions,
  AspectFit,
  Body,
  box,
  Button,
  Camera,
  ControlHints,
  countAll,
  DirectionalLight,
  Label,
  Material,
  Mesh,
  PauseMenu,
  playerActions,
  Scene,
  sphere,
  TouchStick,
} from 'proscenium';
import type { Assets } from 'proscenium';
import { Ball } from './ball';
import { Gem } from './gem';

const FLOOR = [14, 1, 14];
const CONTROLS = { move: playerActions.move, pause: playerActions.pause };

export class Level extends Scene<{ over: string; quit: void }> {
  // To use a file from public/: await loadModel(assets, 'gem', 'gem.glb');
  static override async load({ models }: Assets): Promise<void> {
    models.add('floor', { geometry: box({ size: FLOOR }), material: new Material({ color: '#4f8f7b' }) });
    models.add('ball', { geometry: sphere(), material: new Material({ color: 'tomato', roughness: 0.4 }) });
    models.add('gem', { geometry: box({ size: [0.5, 0.5, 0.5] }), material: new Material({ color: 'gold' }) });
  }

  readonly camera = new Camera(this, { position: [0, 12, 14], fov: 45 }).lookAt([0, -1, 0]);
  // Keeps the whole floor in view on a phone in portrait orientation.
  readonly fit = new AspectFit(this.camera, { minAspect: 1.3 });
  readonly sun = new DirectionalLight(this, { direction: [-1, -2, -1], intensity: 2.5, shadows: { distance: 40 } });
  readonly floor = new Mesh(this, 'floor').follow(
    new Body(this, { type: 'static', shape: { type: 'box', size: FLOOR }, position: [0, -0.5, 0] }),
  );
  readonly ball = new Ball(this, [0, 0.5, 4]);
  readonly gems = [1, -2, -5].map((z) => new Gem(this, [0, 0.6, z]));
  readonly score = new Label(this, { anchor: 'top-left' });
  readonly stick = new TouchStick(this, { action: 'move' });
  readonly actions = new Actions(this, CONTROLS);
  readonly hints = new ControlHints(this, { actions: this.actions, names: { move: 'Roll', pause: 'Pause' } });
  readonly pause = new Button(this, { label: 'Pause', anchor: 'top-right', onClick: () => this.#pause() });

  override onEnter(): void {
    this.background = '#1d2440';
    this.ambient = '#8088aa';
  }

  override onForward(): void {
    const left = countAll(this, Gem);
    this.score.text = `Gems left: ${left}`;
    if (left === 0) this.exit('over', 'You got them all!');
    if (this.ball.body.getPosition()[1] < -5) this.exit('over', 'You fell off.');
    if (this.actions.pop('pause')) this.#pause();
  }

  #pause(): void {
    const menu = new PauseMenu(this, { confirm: false, settings: { actions: CONTROLS } });
    menu.on({ resume: () => {}, quit: () => this.exit('quit') });
  }
}
