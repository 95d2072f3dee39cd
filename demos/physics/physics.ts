import {
  after,
  Button,
  Choice,
  ColliderView,
  defineFlow,
  DirectionalLight,
  Label,
  loadTexture,
  Material,
  Mesh,
  OrbitCamera,
  PhysicsWorld,
  plane,
  Scene,
  Toggle,
} from 'proscenium';
import type { Assets, Vec3 } from 'proscenium';
import { Tuning } from '../tuning.js';
import { bridge, lift, Mixer, pyramid, tower, wreckingBall } from './exhibits.js';
import { addForms, Thing } from './thing.js';

const WIDTH = 27;
const DEPTH = 18;
const SHOTS = { Ball: { size: 0.7, speed: 35, mass: 6 }, Bullet: { size: 0.12, speed: 300, mass: 0.1 } };

export class Yard extends Scene<'again'> {
  static override async load(assets: Assets): Promise<void> {
    const texture = await loadTexture(assets, 'floor.png');
    const material = new Material({ colorMap: { texture, scale: [WIDTH / 3, DEPTH / 3] }, color: '#9aa6bd' });
    assets.models.add('tiles', { geometry: plane({ width: WIDTH, depth: DEPTH }), material });
    addForms(assets.models);
  }

  readonly camera = new OrbitCamera(this, {
    focus: [0.5, 1.2, 0.5],
    distance: 27,
    yaw: 0.25,
    pitch: -0.42,
    maxPitch: -0.05,
    maxDistance: 60,
    fov: 38,
  });
  readonly sun = new DirectionalLight(this, {
    direction: [-1, -2, -1.5],
    color: '#fff1dc',
    intensity: 2.8,
    shadows: { distance: 60 },
  });
  readonly tiles = new Mesh(this, 'tiles', { position: [0, 0.01, 0] });
  readonly floor = new Thing(this, {
    type: 'static',
    size: [WIDTH, 1, DEPTH],
    position: [0, -0.5, 0],
    color: '#34507a',
  });
  readonly mixer = new Mixer(this, 5, 4.5);
  readonly status = new Label(this, {
    anchor: 'bottom-left',
    background: 'rgba(8, 12, 26, 0.6)',
    size: 15,
    weight: 600,
  });
  /** Far below the yard, it clears away whatever has fallen off. */
  readonly pit = new Thing(this, {
    size: [2000, 20, 2000],
    position: [0, -50, 0],
    color: 'black',
    trigger: true,
    onTriggerEnter: (other) => other.entity?.destroy(),
  });

  readonly #panel = new Tuning(this).frame(this.camera, 1.5).panel;
  readonly shot = new Choice(this.#panel, { label: 'A click throws', options: ['Ball', 'Bullet'] });

  override onEnter(): void {
    const { lines } = new ColliderView(this);
    lines.visible = false;
    new Toggle(this.#panel, { label: 'Show colliders', onChange: (on) => (lines.visible = on) });
    new Button(this.#panel, { label: 'Reset', onClick: () => this.exit('again') });
    this.background = '#101a30';
    this.ambient = [0.26, 0.3, 0.4];
    this.pit.mesh.visible = false;
    tower(this, -10, -4);
    pyramid(this, -4, -5.5);
    wreckingBall(this, 4.5, -3);
    bridge(this, -5.5, 4);
    lift(this, 11, 0);
  }

  override onForward(): void {
    const click = this.input.popPointer('click');
    if (click) this.#shoot(click.x, click.y, SHOTS[this.shot.value]);
    const { x, y } = this.input.pointer;
    if (this.input.popKey('Space')) this.#shoot(x, y, SHOTS.Bullet);
    if (this.input.popKey('KeyR')) this.exit('again');
  }

  override onFrame(): void {
    this.status.text = `Awake ${this.use(PhysicsWorld).stats.awake} · In the trigger ${this.mixer.count}`;
  }

  #shoot(x: number, y: number, { size, speed, mass }: Record<'size' | 'speed' | 'mass', number>): void {
    const { origin, direction } = this.camera.screenToRay(x, y);
    const velocity = direction.map((value) => value * speed) as Vec3;
    const flight = { position: origin, velocity, mass, ccd: true };
    const shot = new Thing(this, {
      form: 'sphere',
      size: [size, size, size],
      ...flight,
      restitution: 0.2,
      color: '#fff3c4',
    });
    after(shot, 10, () => shot.destroy());
  }
}

export const flow = defineFlow({ start: 'yard', scenes: { yard: Yard }, routes: { yard: { again: 'yard' } } });
