import {
  after,
  Entity,
  findAll,
  ParticleEmitter,
  PointLight,
  SceneNode,
  sin,
  Sound,
  SoundSource,
  Sprite,
  tween,
} from 'proscenium';
import type { Color, Mesh, Owner } from 'proscenium';
import { distance } from './space.js';

const AMBER = '#ffa347';

interface GlowOptions {
  color?: Color;
  intensity?: number;
  range?: number;
  /** Of the halo, in meters. */
  size?: number;
}

/** A light, and a halo that shows it where there is no bloom. */
export class Glow extends Entity {
  readonly light: PointLight;
  readonly halo: Sprite;

  constructor(owner: Owner, parent: SceneNode, { color = AMBER, intensity = 8, range = 5, size = 1.5 }: GlowOptions) {
    super(owner);
    this.light = new PointLight(this, { parent, color, intensity, range });
    this.halo = new Sprite(this, 'halo', { parent, tint: color, scale: size, opacity: 0.75 });
  }
}

/** A lamp beside a path. It is dark until the `fire` that it belongs to burns. */
export class PathLamp extends Entity {
  constructor(
    owner: Owner,
    readonly glass: Mesh,
    readonly fire: string,
  ) {
    super(owner);
    glass.tint = '#33304d';
  }

  light(): void {
    new Glow(this, this.glass, { intensity: 26, range: 6.5, size: 1.2 });
    tween(this, this.glass, { tint: [2, 2, 2] }, { duration: 0.3 });
  }
}

/** Lights a fire's lamps: at once, or one after another from a place. */
export function lightLamps(owner: Entity, fire: string, from?: SceneNode): void {
  for (const lamp of findAll(owner.scene, PathLamp).filter((each) => each.fire === fire))
    after(lamp, from ? distance(from, lamp.glass) / 22 : 0, () => lamp.light());
}

/** What burns in a brazier. */
export class Fire extends Entity {
  readonly glow: Glow;
  /** How well it burns, from 0 to 1. */
  vigour = 1;
  readonly #flames: ParticleEmitter;
  #time = 0;

  constructor(owner: Owner, brazier: SceneNode) {
    super(owner);
    const parent = new SoundSource(this, {
      parent: brazier,
      position: [0, 1.4, 0],
      referenceDistance: 3,
      maxDistance: 22,
      falloff: 'linear',
    });
    this.glow = new Glow(this, new SceneNode(this, { parent, position: [0, 0.9, 0] }), { range: 11, size: 3.2 });
    const rising = { parent, shape: { type: 'cone', radius: 0.45, angle: 0.15 }, gravity: -0.2 } as const;
    this.#flames = new ParticleEmitter(this, {
      ...rising,
      speed: [0.6, 1.4],
      lifetime: [0.5, 0.9],
      size: [0.6, 1],
      colorOverLife: ['#ffd98a', '#ff7a24', '#c8281e'],
      additive: true,
    });
    new ParticleEmitter(this, {
      ...rising,
      rate: 7,
      speed: [1.5, 3],
      size: 0.09,
      colors: [[4, 1.6, 0.4]],
      additive: true,
    });
    new Sound(this, 'sounds', { sprite: 'fire', source: parent, loop: true }).play();
  }

  override onForward(dt: number): void {
    this.#time += dt;
    const time = this.#time;
    this.#flames.rate = 50 * this.vigour;
    this.glow.light.intensity = 75 * this.vigour * (1 + 0.07 * sin(11 * time) + 0.05 * sin(17.3 * time));
  }
}
