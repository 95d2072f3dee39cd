import * as P from 'proscenium';
import { Bonfire, Firework, puffs } from './effects.js';

export const SNOW_LIFE = 10;
const NIGHT = '#0b1126';

export class Particles extends P.Scene {
  static override load(assets: P.Assets): void {
    assets.models.add('snow', {
      geometry: P.plane({ width: 400, depth: 400 }),
      material: new P.Material({ color: '#cdd6ea' }),
    });
    assets.models.add('log', {
      geometry: P.cylinder({ radius: 0.07, height: 1.2, segments: 7 }),
      material: new P.Material({ color: '#2a1a12' }),
    });
    assets.models.add('basin', {
      geometry: P.torus({ radius: 1.7, tubeRadius: 0.16 }),
      material: new P.Material({ color: '#7d8498' }),
    });
  }

  readonly camera = new P.OrbitCamera(this, {
    fov: 50,
    far: 300,
    focus: [0, 3.6, 0],
    distance: 15,
    pitch: -0.02,
    maxPitch: 0.1,
    maxDistance: 40,
  });
  readonly fire = new Bonfire(this, [-4.5, 0, 2], puffs());
  readonly snow = new P.ParticleEmitter(this, {
    position: [-3, 13, 0],
    rate: 6000 / SNOW_LIFE,
    warmUp: SNOW_LIFE,
    shape: { type: 'box', size: [44, 0, 44] },
    lifetime: SNOW_LIFE,
    velocity: { min: [0.1, -1.7, -0.3], max: [0.7, -1.2, 0.3] },
    gravity: 0,
    size: [0.04, 0.08],
    sizeOverLife: [1],
    alphaOverLife: [0, 0.6, 0.6, 0.6, 0.6],
    colors: ['#b9c8ee'],
  });
  readonly fountain = new P.ParticleEmitter(this, {
    position: [4.5, 0.1, 2],
    rate: 1200,
    warmUp: 2,
    shape: { type: 'cone', radius: 0.05, angle: 0.13 },
    speed: [7, 8.4],
    lifetime: 1.7,
    size: [0.04, 0.08],
    stretch: 0.025,
    sizeOverLife: [1],
    colorOverLife: ['#d8f6ff', '#54c4ff', '#3560ff'],
    alphaOverLife: [0.25, 0.7, 0.5],
    additive: true,
  });
  /** Its particles are in its own space, so they turn with it. */
  readonly halo = new P.ParticleEmitter(this, {
    position: [0, 2.4, -1],
    space: 'local',
    rate: 500,
    warmUp: 2,
    shape: { type: 'circle', radius: 1.5, hollow: true },
    speed: [-0.45, 0.1],
    gravity: 0,
    size: [0.06, 0.16],
    colorOverLife: [
      [2.4, 1.4, 4],
      [0.9, 0.2, 2.5],
    ],
    additive: true,
  }).tilt(1.3);

  override onEnter(): void {
    this.background = NIGHT;
    this.ambient = [0.025, 0.035, 0.075];
    new P.Fog(this, { color: NIGHT, density: 0.045, start: 14 });
    new P.Msaa(this);
    new P.Bloom(this, { intensity: 0.4 });
    new P.ToneMapping(this, { curve: 'aces' });
    new P.Mesh(this, 'snow');
    new P.Mesh(this, 'basin', { position: [4.5, 0.1, 2] });
    new P.PointLight(this, { position: [4.5, 1.5, 2], color: '#4aa8ff', intensity: 9, range: 9 });
    new P.PointLight(this, { parent: this.halo, color: '#a066ff', intensity: 12, range: 9 });
    const launch = (): unknown => new Firework(this, [this.random.range(-10, 10), 0, this.random.range(-12, -7)]);
    launch();
    P.every(this, 0.8, launch);
  }

  override onForward(dt: number): void {
    this.halo.pan(1.5 * dt).rotate([0, 1, 0], 0.3 * dt);
    const click = this.input.popPointer('click');
    const hit = click && P.pick(this.camera, click.x, click.y);
    if (hit) new Firework(this, hit.point);
  }
}
