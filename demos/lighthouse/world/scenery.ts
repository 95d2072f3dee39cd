import {
  assetsOf,
  Bloom,
  DirectionalLight,
  Entity,
  Fog,
  Mesh,
  Msaa,
  Quality,
  scatter,
  SimpleLighting,
  Skybox,
  Sound,
  Terrain,
  Vignette,
} from 'proscenium';
import type { Heightmap, Owner } from 'proscenium';
import { textureOf } from './assets.js';

const HOURS = {
  dusk: { color: '#ffb184', intensity: 3.4, ambient: '#958fc2', haze: '#c9869b' },
  night: { color: '#c79ad6', intensity: 0.9, ambient: '#5f66a3', haze: '#4d4680' },
};

export type Hour = keyof typeof HOURS;

/** Nothing grows in the yard, which is paved. */
const isWild = (x: number, z: number): number => Number(Math.abs(x) > 13 || z > -19 || z < -46);

/** The land, the sea and the sky, and how finely they are drawn. */
export class Scenery extends Entity {
  readonly land = new Terrain(this, {
    heightmap: assetsOf(this.scene).catalog<Heightmap>('heightmap').get('heights'),
    flatShading: true,
    chunkSize: 9,
    levels: 1,
    layers: [{ colorMap: textureOf(this, 'ground'), tile: 192 }],
  });
  readonly sea = new Mesh(this, 'sea');
  readonly sun = new DirectionalLight(this, { direction: [0.75, -0.3, 0.66] });
  readonly surf = new Sound(this, 'sounds', { sprite: 'surf', loop: true, volume: 0.35, fade: 1 }).play();

  readonly #plants = [
    scatter(this, this.land, 'tuft', {
      count: 2600,
      seed: 1,
      height: [1.7, 16],
      slope: [0, 0.6],
      scale: [0.7, 1.3],
      density: isWild,
    }),
    scatter(this, this.land, 'heather', { count: 700, seed: 2, height: [2.4, 16], slope: [0, 0.6], density: isWild }),
  ];
  readonly #effects = [new Msaa(this), new Bloom(this, { intensity: 0.45 }), new Vignette(this, { color: '#191533' })];
  #simple: SimpleLighting | undefined;
  #isFine: boolean | undefined;

  constructor(owner: Owner, hour: Hour) {
    super(owner);
    const { ambient, haze, ...sunlight } = HOURS[hour];
    this.scene.ambient = ambient;
    Object.assign(this.sun, sunlight);
    new Skybox(this, textureOf(this, hour), { lightingIntensity: 0, horizonCutoff: -0.03 });
    new Fog(this, { color: haze, density: 0.006, start: 30, falloff: 0.16 });
    // Before the scene's programs are linked, so that they are the ones that it will draw with.
    this.#followQuality();
  }

  /** The quality is looked at each frame, and never in a tick: the game is the same at any. */
  override onFrame(): void {
    this.#followQuality();
  }

  #followQuality(): void {
    const isFine = this.scene.engine.use(Quality).preset !== 'low';
    if (isFine === this.#isFine) return;
    this.#isFine = isFine;
    this.sun.shadows = isFine && { distance: 90 };
    this.#simple?.destroy();
    this.#simple = isFine ? undefined : new SimpleLighting(this);
    for (const plants of this.#plants) plants.visible = isFine;
    for (const effect of this.#effects) effect.enabled = isFine;
  }
}
