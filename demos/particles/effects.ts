import * as P from 'proscenium';

const FIREWORKS = [
  ['#ff5c8a', '#ffd0dc'],
  ['#57c7ff', '#d6f1ff'],
  ['#ffc247', '#fff0c2'],
  ['#8dff7a', '#e4ffd9'],
];

/** Four ragged puffs, two by two. */
export function puffs(): P.Texture {
  const noise = P.fractalNoise({ height: 2, frequency: 0.06, octaves: 4 });
  const pixels = new Uint8ClampedArray(4 * 128 * 128).fill(255);
  for (let i = 0; i < 128 * 128; i++) {
    const x = i % 128;
    const y = i >> 7;
    const inside = Math.max(0, 1 - (((x % 64) - 31.5) ** 2 + ((y % 64) - 31.5) ** 2) / 900);
    pixels[4 * i + 3] = 255 * inside * inside * noise(x, y) ** 2;
  }
  return new P.Texture({ width: 128, height: 128, pixels });
}

/** Flames that add their light, smoke that is sorted, and sparks that stretch. */
export class Bonfire extends P.Entity {
  readonly light: P.PointLight;

  constructor(owner: P.Owner, position: P.Vec3, texture: P.Texture) {
    super(owner);
    const parent = new P.SceneNode(this, { position });
    const puff = {
      parent,
      texture,
      flipbook: { columns: 2, rows: 2, fps: 0, shuffle: true },
      angle: [0, 6.3],
      warmUp: 6,
    } as const;
    for (let i = 0; i < 7; i++)
      new P.Mesh(this, 'log', { parent })
        .setEuler(0.85, 0.9 * i, 0)
        .translate(0, -0.35, 0, 'own')
        .translate(0, 0.55, 0);
    this.light = new P.PointLight(this, { parent, position: [0, 1.2, 0], color: '#ff8a3c', range: 14 });
    new P.ParticleEmitter(this, {
      ...puff,
      position: [0, 1.4, 0],
      rate: 14,
      lifetime: [4, 6],
      velocity: { min: [-0.15, 0.8, -0.15], max: [0.15, 1.2, 0.15] },
      gravity: [0.18, 0, 0],
      size: [0.9, 1.3],
      spin: [-0.4, 0.4],
      sizeOverLife: [0.6, 2, 3],
      colorOverLife: ['#b0643a', '#4c4652', '#3a4058', '#303852'],
      alphaOverLife: [0, 0.5, 0.3, 0],
    });
    new P.ParticleEmitter(this, {
      ...puff,
      position: [0, 0.35, 0],
      rate: 130,
      shape: { type: 'circle', radius: 0.42 },
      speed: -0.4,
      lifetime: [0.6, 1.1],
      gravity: -0.36,
      size: [0.6, 0.95],
      spin: [-2, 2],
      sizeOverLife: [0.7, 1, 0.7, 0.2],
      colorOverLife: ['#ffb347', '#ff6a1a', '#c42408'],
      alphaOverLife: [0, 0.7, 0.5, 0],
      additive: true,
    });
    new P.ParticleEmitter(this, {
      parent,
      position: [0, 0.6, 0],
      rate: 25,
      warmUp: 3,
      shape: { type: 'cone', radius: 0.3, angle: 0.5 },
      speed: [2, 5],
      damping: 1.2,
      gravity: [0.5, 0.3, 0],
      size: [0.03, 0.06],
      stretch: 0.06,
      colors: [[6, 2, 0.4]],
      additive: true,
    });
  }

  override onForward(): void {
    this.light.intensity = Math.max(
      20,
      this.light.intensity + this.scene.random.range(-3, 3) + 0.1 * (32 - this.light.intensity),
    );
  }
}

/** A rocket whose trail stays in the world behind it, and a burst that ends the entity when it has burnt out. */
export class Firework extends P.Entity {
  readonly trail: P.ParticleEmitter;

  constructor(owner: P.Owner, position: P.Vec3) {
    super(owner);
    const { random } = this.scene;
    const trail = {
      rate: 160,
      lifetime: [0.3, 0.7],
      speed: [0, 0.5],
      gravity: 0.1,
      size: 0.12,
      additive: true,
    } as const;
    this.trail = new P.ParticleEmitter(this, { ...trail, position, colors: [[3, 1.6, 0.6]] });
    P.after(this, random.range(0.8, 1.15), () => {
      this.trail.emitting = false;
      new P.ParticleEmitter(this, {
        parent: this.trail,
        rate: 0,
        burst: 500,
        speed: [7, 8],
        damping: 2.2,
        gravity: 0.2,
        lifetime: [1.2, 2.2],
        size: [0.1, 0.16],
        stretch: 0.12,
        colors: random.pick(FIREWORKS),
        colorOverLife: [
          [5, 5, 5],
          [2.5, 2.5, 2.5],
          [1, 1, 1],
        ],
        alphaOverLife: [1, 1, 0],
        additive: true,
        onEnd: () => this.destroy(),
      });
    });
  }

  override onForward(dt: number): void {
    if (this.trail.emitting) this.trail.translate(0, 9 * dt, 0);
  }
}
