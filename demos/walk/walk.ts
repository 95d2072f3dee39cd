import {
  Body,
  box,
  Button,
  capsule,
  CinematicCamera,
  cos,
  InputDevices,
  DirectionalLight,
  Entity,
  FirstPersonPlayer,
  fitShape,
  FreeCamera,
  HingeJoint,
  Label,
  loadModel,
  Material,
  Mesh,
  Row,
  Scene,
  SceneNode,
  Sky,
  ThirdPersonCamera,
  TouchButton,
  TouchStick,
} from 'proscenium';
import type { Assets, Camera, Owner, Vec3 } from 'proscenium';
import { courtyard } from './courtyard.js';

/** A ready first-person player, given a body to be seen in, and a second camera to see it from. */
class Hero extends FirstPersonPlayer {
  readonly feet = new SceneNode(this).follow(this.character);
  readonly figure = new Mesh(this, 'figure', { parent: this.feet, position: [0, 0.9, 0] });
  readonly pack = new Mesh(this, 'plank', {
    parent: this.figure,
    position: [0, 0.2, 0.3],
    scale: [0.4, 0.5, 0.25],
    tint: '#f2b84b',
  });
  readonly behind = new ThirdPersonCamera(this, { focus: this.character, distance: 4.5, controls: false });

  override onForward(dt: number): void {
    super.onForward(dt);
    Object.assign(this.behind, { yaw: this.yaw, pitch: this.pitch - 0.2 });
    this.figure.visible = !this.camera.active;
  }
}

/** A slab that goes to and fro between two places. */
class Ferry extends Entity {
  readonly body: Body;
  readonly #ends: Vec3[];
  #time = 0;

  constructor(owner: Owner, from: Vec3, to: Vec3) {
    super(owner);
    this.#ends = [from, to];
    this.body = new Body(this, { type: 'kinematic', shape: { type: 'box', size: [2.4, 0.2, 2.4] }, position: from });
    new Mesh(this, 'plank', { scale: [2.4, 0.2, 2.4], tint: '#f2b84b' }).follow(this.body);
  }

  override onForward(dt: number): void {
    const [from, to] = this.#ends;
    const share = (1 - cos(0.9 * (this.#time += dt))) / 2;
    this.body.moveTo(from.map((value, axis) => value + share * (to[axis] - value)));
  }
}

const FLIGHT = [
  { time: 0, position: [13, 13, 20], lookAt: [0, 1, -4] },
  { time: 2, position: [7, 6, 13] },
  { time: 4, position: [0, 2.4, 11.4], lookAt: [0, 1.5, 7] },
];

export class Walk extends Scene {
  static override async load(assets: Assets): Promise<void> {
    await loadModel(assets, 'crate', 'crate.glb');
    const { models } = assets;
    models.add('level', { geometry: courtyard(), material: new Material() });
    models.add('plank', { geometry: box(), material: new Material() });
    models.add('figure', {
      geometry: capsule({ radius: 0.3, height: 1.8 }),
      material: new Material({ color: '#2f8fe8', roughness: 0.4 }),
    });
  }

  readonly flight = new CinematicCamera(this, { path: FLIGHT, onEnd: () => this.#land() });
  readonly sun = new DirectionalLight(this, {
    direction: [1.5, -1.9, -0.8],
    color: '#fff0d8',
    intensity: 2.7,
    shadows: { distance: 50 },
  });
  readonly level = new Mesh(this, 'level');
  readonly ground = new Body(this, { type: 'static', shape: fitShape('mesh', this.models.get('level')) });
  readonly hero = new Hero(this, { position: [0, 0, 7] });
  readonly drone = new FreeCamera(this);
  readonly ferry = new Ferry(this, [5.2, 2.3, -9], [8.8, 2.3, -9]);
  readonly lift = new Ferry(this, [12, -0.08, -5.75], [12, 2.3, -5.75]);
  readonly hint = new Label(this, { anchor: 'bottom', background: 'rgba(8, 12, 26, 0.6)', weight: 600 });
  readonly touchHint = new Label(this, {
    text: 'Drag to look',
    anchor: 'top-left',
    background: 'rgba(8, 12, 26, 0.6)',
    size: 14,
  });
  readonly stick = new TouchStick(this, { action: 'move' });
  readonly jump = new TouchButton(this, { action: 'jump', label: 'Jump' });
  readonly #corner = new Row(this, { anchor: 'top-right', gap: 8 });
  readonly view = new Button(this.#corner, { label: 'View', onClick: () => this.#changeView() });
  readonly fly = new Button(this.#corner, { label: 'Fly', onClick: () => this.#changeFlying() });

  override onEnter(): void {
    new Sky(this, { intensity: 1.5 });
    for (const position of [
      [-5, 0.5, 2],
      [-6.2, 0.5, 2.3],
      [-5.5, 1.5, 2.1],
      [4, 0.5, -1],
    ]) {
      new Mesh(this, 'crate').follow(new Body(this, { shape: { type: 'box' }, position, mass: 20 }));
    }
    const size = [2.4, 2.1, 0.1];
    const door = new Body(this, {
      shape: { type: 'box', size },
      position: [9.7, 1.15, 7.8],
      mass: 25,
      angularDamping: 0.9,
    });
    new Mesh(this, 'plank', { scale: size, tint: '#3d7a8f' }).follow(door);
    new HingeJoint(this, door, null, { anchorA: [-1.2, 0, 0], limits: [-1.5, 1.5] });
  }

  override onForward(): void {
    const { hero, drone, input } = this;
    if (!this.flight.paused && hero.actions.vector('move').some(Boolean)) this.#land();
    if (input.popKey('KeyV')) this.#changeView();
    if (input.popKey('KeyF')) this.#changeFlying();
    hero.controls = !drone.active;
  }

  override onFrame(): void {
    const device = this.engine.use(InputDevices).last;
    this.touchHint.visible = device === 'touch';
    this.hint.visible = device === 'mouse' || device === 'keyboard';
    this.hint.text = this.hero.lock.locked ? 'V changes the view · Esc frees the pointer' : 'Click to look around';
  }

  #changeView(): void {
    this.#land(this.hero.camera.active ? this.hero.behind : this.hero.camera);
  }

  #changeFlying(): void {
    this.#land(this.drone.active ? this.hero.behind : this.drone.copyPose(this.hero.behind));
  }

  #land(camera: Camera = this.hero.behind): void {
    this.flight.paused = true;
    camera.activate();
  }
}
