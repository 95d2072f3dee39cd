import * as P from 'proscenium';

/** The middle of the road is this far from the middle of the square. */
const ROAD = 9;
const BANDS = 36;

export function addModels(models: P.ModelsManager): void {
  const add = (name: string, geometry: P.Geometry, material: P.MaterialOptions): unknown =>
    models.add(name, { geometry, material: new P.Material(material) });
  add('grass', P.plane({ width: 200, depth: 200 }), { color: '#7fae6b' });
  add('road', P.cylinder({ radius: ROAD + 1.3, height: 0.04, segments: 96 }), { color: '#4a4e5c' });
  add('paving', P.cylinder({ radius: ROAD - 1.3, height: 0.1, segments: 96 }), { color: '#d9cbb0' });
  add('block', P.box(), { color: 'white' });
  add('ball', P.sphere({ radius: 0.5 }), { color: 'white' });
  add('basin', P.cylinder({ radius: 1.2, height: 0.5 }), { color: '#8fa3b8' });
  add('bell', P.cone({ radius: 0.4, height: 0.8 }), { color: '#f2b441', roughness: 0.35 });
  add('tree', P.cone({ radius: 1, height: 3, segments: 7 }), { color: '#3d7d52' });
  add('glow', P.box(), { unlit: true });
}

export function addScenery(scene: P.Scene): void {
  const around = (angle: number, radius: number, y: number): P.Vec3 => [
    radius * Math.sin(angle),
    y,
    radius * Math.cos(angle),
  ];
  for (const name of ['grass', 'road', 'paving']) new P.Mesh(scene, name);
  for (let i = 0; i < 30; i++) {
    const angle = (i * Math.PI) / 15;
    const scale = scene.random.range(0.8, 1.4);
    new P.Mesh(scene, 'block', { position: around(angle, ROAD, 0), scale: [0.8, 0.06, 0.12] }).pan(angle);
    if (Math.cos(angle) < 0.5)
      new P.Mesh(scene, 'tree', { position: around(angle, scene.random.range(12, 17), 1.5 * scale), scale });
  }
}

/** Drives round the square. Its source moves with it, so its note rises as it comes and falls as it goes. */
export class Car extends P.Entity {
  speed = 14;
  readonly #hub = new P.SceneNode(this).pan(-0.9);
  readonly #body = new P.SceneNode(this, { parent: this.#hub, position: [0, 0, ROAD] });
  readonly source = new P.SoundSource(this, { parent: this.#body, referenceDistance: 3 });
  readonly horn = new P.Sound(this, 'horn', { source: this.source, loop: true, volume: 0.5 }).play();

  constructor(owner: P.Owner) {
    super(owner);
    const part = (position: P.Vec3, scale: P.Vec3, tint: string, model = 'block'): unknown =>
      new P.Mesh(this, model, { parent: this.#body, position, scale, tint });
    part([0, 0.5, 0], [2.6, 0.55, 1.2], '#e5484d');
    part([-0.2, 1, 0], [1.3, 0.5, 1.05], '#cfe6f5');
    part([1.3, 0.55, 0], [0.06, 0.16, 1], '#fff3c4', 'glow');
    for (const x of [-0.8, 0.8]) part([x, 0.28, 0], [0.56, 0.56, 1.3], '#22242c');
  }

  override onForward(dt: number): void {
    this.#hub.pan((this.speed * dt) / ROAD);
  }
}

/** A loop that fades to nothing a few steps away. */
export class Fountain extends P.Entity {
  readonly #basin = new P.Mesh(this, 'basin', { position: [-4.5, 0.25, 0] });
  readonly source = new P.SoundSource(this, { parent: this.#basin, falloff: 'linear', maxDistance: 7 });
  readonly water = this.source.play('water', { loop: true, fade: 1 });
  readonly spray = new P.ParticleEmitter(this, {
    parent: this.#basin,
    rate: 260,
    warmUp: 1,
    shape: { type: 'cone', radius: 0.05, angle: 0.18 },
    speed: [5, 6],
    lifetime: 1.1,
    size: [0.1, 0.18],
    colors: ['#7fd4ff', '#ffffff'],
  });
}

/** Three notes from one file. */
export class Bells extends P.Entity {
  static readonly SPRITES = { low: [0, 1.2], middle: [1.2, 2.4], high: [2.4, 3.6] } as const;
  readonly source = new P.SoundSource(this, { position: [4.5, 2, 0], referenceDistance: 2 });
  readonly #bells = [-1, 0, 1].map((x) => new P.Mesh(this, 'bell', { parent: this.source, position: [x, -0.4, 0] }));
  #last = 0;

  constructor(owner: P.Owner) {
    super(owner);
    const wood = { parent: this.source, tint: '#7a5238' };
    new P.Mesh(this, 'block', { ...wood, scale: [3.4, 0.18, 0.18] });
    for (const x of [-1.6, 1.6]) new P.Mesh(this, 'block', { ...wood, position: [x, -1, 0], scale: [0.18, 2, 0.18] });
  }

  ring(): void {
    this.#bells[this.#last].setScale(1);
    this.#last = (this.#last + 1) % 3;
    this.#bells[this.#last].setScale(1.25);
    this.source.play('bells', { sprite: Object.keys(Bells.SPRITES)[this.#last] });
  }
}

/** The figure whose ears the scene is heard with. They keep facing as the camera does, so left stays left. */
export class Walker extends P.Entity {
  readonly actions = new P.Actions(this, P.playerActions);
  readonly ears = new P.SoundListener(this, { position: [0, 1.5, 4.5] });

  constructor(owner: P.Owner) {
    super(owner);
    const part = (position: P.Vec3, scale: P.Vec3 | number, tint: string): unknown =>
      new P.Mesh(this, 'ball', { parent: this.ears, position, scale, tint });
    part([0, 0, 0], 0.7, '#ffd9b8');
    part([0, -0.85, 0], [0.8, 1.2, 0.7], '#3e63dd');
    for (const x of [-0.37, 0.37]) part([x, 0, 0], [0.2, 0.4, 0.4], '#22242c');
  }

  override onForward(dt: number): void {
    const [right, up] = this.actions.vector('move');
    const [x, y, z] = this.ears.translate(5 * right * dt, 0, -5 * up * dt).getPosition();
    const reach = Math.min(1, (ROAD - 1.8) / Math.hypot(x, z));
    this.ears.setPosition(x * reach, y, z * reach);
  }
}

/** An arc of bars, from low notes at the left to high ones at the right. */
export class Equaliser extends P.Entity {
  readonly #spectrum = new P.Spectrum(this, { bands: BANDS, from: 80, to: 8000 });
  readonly #bars = Array.from({ length: BANDS }, (_, band) => {
    const angle = (band / (BANDS - 1) - 0.5) * 2.1;
    const position = [6.6 * Math.sin(angle), 0, -6.6 * Math.cos(angle)];
    return new P.Mesh(this, 'glow', { position, tint: `hsl(${330 - band * 5} 85% 60%)` }).pan(-angle);
  });

  override onFrame(): void {
    // Half of each bar is under the ground.
    this.#bars.forEach((bar, band) => bar.setScale(0.3, 0.5 + 10 * this.#spectrum.levels[band], 0.3));
  }
}
