import * as P from 'proscenium';
import { Tuning } from '../tuning.js';
import { addModels, addScenery, Bells, Car, Equaliser, Fountain, Walker } from './things.js';

function addControls(square: Square, other: string): void {
  const { panel } = new Tuning(square).frame(square.camera);
  const acoustics = square.use(P.Acoustics);
  const slider = (label: string, value: number, max: number, onChange: (value: number) => unknown): unknown =>
    new P.Slider(panel, { label, value, max, onChange });
  slider('Speed, m/s', square.car.speed, 40, (speed) => (square.car.speed = speed));
  slider('Doppler', 1, 4, (factor) => (acoustics.dopplerFactor = factor));
  slider('Roll-off', 1, 4, (rolloff) => square.car.source.set({ rolloff }));
  new P.Button(panel, { label: 'Ring a bell', onClick: () => square.bells.ring() });
  new P.Button(panel, { label: other, onClick: () => square.exit('turn') });
  new P.Button(panel, { label: 'Volumes', onClick: () => new P.SettingsMenu(square, SETTINGS) });
}

const SETTINGS = { quality: false, fullScreen: false };

export class Square extends P.Scene<'turn'> {
  static override async load(assets: P.Assets): Promise<void> {
    addModels(assets.models);
    await Promise.all([
      P.loadSound(assets, 'horn', 'horn.wav'),
      P.loadSound(assets, 'water', 'water.wav'),
      P.loadSound(assets, 'bells', 'bells.wav', { sprites: Bells.SPRITES }),
    ]);
  }

  readonly camera = new P.Camera(this, { fov: 40, position: [2, 13, 23] }).lookAt([2, 0, 0.5]);
  readonly fit = new P.AspectFit(this.camera, { minAspect: 1.3 });
  readonly walker = new Walker(this);
  readonly car = new Car(this);
  readonly fountain = new Fountain(this);
  readonly bells = new Bells(this);
  readonly equaliser = new Equaliser(this);
  readonly hint = new P.Label(this, { anchor: 'center', background: 'rgb(17 21 33 / 0.94)' });
  readonly stick = new P.TouchStick(this, { action: 'move' });
  readonly hints = new P.ControlHints(this, {
    actions: this.walker.actions,
    names: { move: 'Walk', jump: 'Ring a bell', pause: 'Volumes' },
  });

  constructor(context: P.SceneContext) {
    super(context);
    addScenery(this);
  }

  override onForward(): void {
    const advice =
      this.engine.use(P.InputDevices).last === 'touch' ? 'Tap for sound' : 'Click, or press a key, for sound';
    this.hint.text = this.engine.use(P.Mixer).state === 'locked' ? advice : '';
    if (this.walker.actions.pop('jump')) this.bells.ring();
    if (this.walker.actions.pop('pause')) new P.SettingsMenu(this, SETTINGS);
  }
}

export class Day extends Square {
  static override async load(assets: P.Assets): Promise<void> {
    await Promise.all([super.load(assets), P.loadSound(assets, 'day', 'day.wav')]);
  }

  override onEnter(): void {
    this.background = '#9ec9ee';
    this.ambient = [0.35, 0.38, 0.45];
    new P.DirectionalLight(this, { direction: [-1, -1.6, -0.8], intensity: 2.2, shadows: true });
    this.engine.use(P.Music).play('day', { fade: 3, volume: 0.5 });
    addControls(this, 'Go to night');
  }
}

export class Night extends Square {
  static override async load(assets: P.Assets): Promise<void> {
    await Promise.all([super.load(assets), P.loadSound(assets, 'night', 'night.wav')]);
  }

  override onEnter(): void {
    this.background = '#0b1230';
    this.ambient = [0.03, 0.04, 0.1];
    new P.DirectionalLight(this, { direction: [1, -2, -0.6], color: '#8ea8ff', intensity: 0.5, shadows: true });
    this.engine.use(P.Music).play('night', { fade: 3, volume: 0.5 });
    addControls(this, 'Go to day');
  }
}

export const flow = P.defineGame({
  name: 'proscenium sound demo',
  start: 'day',
  scenes: { day: Day, night: Night },
  routes: { day: { turn: 'night' }, night: { turn: 'day' } },
});
