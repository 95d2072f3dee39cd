import * as P from 'proscenium';
import { BAY, buildHall } from './hall.js';

const COLORS = ['#ff5a3c', '#ffa928', '#ffd98a', '#35e0b4', '#2f9bff', '#9a5cff', '#ff4fa8'];
const REACH = 27;

/** A light, and a small bright ball to show where it is. It drifts up and down one of the aisles. */
class Wisp extends P.Entity {
  readonly mesh: P.Mesh;
  readonly #alongX: boolean;
  readonly #aisle: number;
  readonly #speed: number;
  readonly #phase: number;
  #along: number;

  constructor(owner: P.Owner) {
    super(owner);
    const { random } = this.scene;
    const lane = random.int(-5, 5);
    this.#alongX = random.next() < 0.5;
    this.#aisle = lane * BAY + random.range(-1, 1);
    this.#along = random.range(-REACH, REACH);
    this.#speed = random.range(0.8, 2.4) * (lane % 2 === 0 ? 1 : -1);
    this.#phase = random.range(0, 7);
    const color = COLORS[(lane + (this.#alongX ? 7 : 10)) % COLORS.length];
    this.mesh = new P.Mesh(this, 'wisp', { tint: color });
    new P.PointLight(this, { parent: this.mesh, color, intensity: 1.8, range: 3.2 });
    this.onForward(0);
  }

  override onForward(dt: number): void {
    this.#along += this.#speed * dt;
    const wraps = Math.abs(this.#along) > REACH;
    if (wraps) this.#along = -Math.sign(this.#along) * REACH;
    const across = this.#aisle + 0.5 * P.sin(this.#along + this.#phase);
    const [x, z] = this.#alongX ? [this.#along, across] : [across, this.#along];
    this.mesh.setPosition(x, 1 + 0.45 * P.sin(0.7 * this.#along + 2 * this.#phase), z);
    if (wraps) this.mesh.teleport();
  }
}

export class Lights extends P.Scene {
  readonly camera = new P.OrbitCamera(this, {
    fov: 45,
    near: 0.3,
    far: 200,
    focus: [0, 1.6, 0],
    distance: 15,
    pitch: -0.3,
    maxPitch: -0.03,
    maxDistance: 45,
  });
  readonly fog = new P.Fog(this, { color: '#161d3c', density: 0.035, start: 12 });
  readonly spots = ['#cfe2ff', '#ffe2bd'].map(
    (color) =>
      new P.SpotLight(this, { color, intensity: 130, range: 22, innerAngle: 0.3, outerAngle: 0.45, shadows: true }),
  );
  readonly effects = {
    SSAO: new P.Ssao(this, { enabled: false }),
    'Motion blur': new P.MotionBlur(this, { enabled: false }),
    'Depth of field': new P.DepthOfField(this, { enabled: false, range: 12, radius: 6 }),
    Bloom: new P.Bloom(this, { intensity: 0.5 }),
    Vignette: new P.Vignette(this, { intensity: 0.6 }),
    'Tone mapping': new P.ToneMapping(this, { curve: 'aces' }),
    'Color grading': new P.ColorGrading(this, { enabled: false, contrast: 1.08, saturation: 0.55, tint: '#ffe9cf' }),
    FXAA: new P.Fxaa(this, { enabled: false }),
    MSAA: new P.Msaa(this),
  };
  count = 400;

  readonly #wisps: Wisp[] = [];
  #rings: P.Mesh[] = [];
  #deferred: P.DeferredPipeline | undefined;
  #time = 0;

  override onEnter(): void {
    this.background = this.fog.color;
    this.ambient = [0.045, 0.055, 0.1];
    const material = new P.Material({ color: 'black', emissive: 'white', emissiveIntensity: 14, castShadows: false });
    this.models.add('wisp', { geometry: P.sphere({ radius: 0.06, segments: 8 }), material });
    this.#rings = buildHall(this);
    this.onForward(0);
  }

  override onForward(dt: number): void {
    this.#time += dt;
    const time = this.#time;
    while (this.#wisps.length < this.count) this.#wisps.push(new Wisp(this));
    for (const wisp of this.#wisps.splice(this.count)) wisp.destroy();
    this.#rings.forEach((ring, i) => ring.setEuler(1 + time * (0.9 - 0.3 * i), 2 * i + time * (0.4 + 0.3 * i), 0));
    this.spots.forEach((spot, i) => {
      const angle = 0.25 * time + 1 + 2.6 * i;
      spot.setPosition(5 * P.cos(angle), 9, 5 * P.sin(angle)).lookAt([0, 1.6, 0]);
    });
    this.camera.yaw += 0.04 * dt;
    this.effects['Depth of field'].focus = this.camera.distance;
  }

  setDeferred(deferred: boolean): void {
    this.#deferred?.destroy();
    this.#deferred = deferred ? new P.DeferredPipeline(this) : undefined;
  }
}
