import { Bloom, cos, cylinder, DirectionalLight, Entity, Label, Material, Mesh, Msaa } from 'proscenium';
import { OrbitCamera, pick, Scene, sin, Sky, Skybox, Ssao, ToneMapping } from 'proscenium';
import type { Owner, SceneNode, Texture } from 'proscenium';
import { exhibits } from './exhibits.js';
import { tiles } from './textures.js';

const HINT = 'Point at or tap a material';
const COLUMNS = 4;
const SPACING = 1.6;

class Exhibit extends Entity {
  readonly mesh: Mesh;

  constructor(owner: Owner, name: string, index: number) {
    super(owner);
    const row = Math.floor(index / COLUMNS);
    const x = ((index % COLUMNS) - 1.5 + (row === 1 ? 0.3 : -0.15)) * SPACING;
    const z = (row - 1) * SPACING;
    const height = 1.4 - 0.6 * row;
    new Mesh(this, 'plinth', { position: [x, height / 2, z], scale: [1, height, 1] });
    const lift = name.startsWith('Bricks') ? 0.38 : 0.5;
    this.mesh = new Mesh(this, name, { name, position: [x, height + lift, z] });
    if (name.startsWith('Neon')) this.mesh.tilt(Math.PI / 2);
  }

  override onForward(dt: number): void {
    this.mesh.rotate([0, 1, 0], 0.15 * dt);
  }
}

export class Materials extends Scene {
  readonly camera = new OrbitCamera(this, {
    fov: 32,
    focus: [0, 1, 0],
    distance: 8.6,
    yaw: 0.12,
    pitch: -0.22,
    maxPitch: 0.05,
    maxDistance: 20,
  });
  readonly sun = new DirectionalLight(this, { intensity: 3.2, shadows: { distance: 30 } });
  readonly sky = new Sky(this, { intensity: 1.3, ground: '#c9b79c' });
  readonly msaa = new Msaa(this);
  readonly ssao = new Ssao(this);
  readonly bloom = new Bloom(this, { threshold: 1.5, intensity: 0.2 });
  readonly tone = new ToneMapping(this, { curve: 'neutral' });
  readonly caption = new Label(this, { text: HINT, anchor: 'bottom', size: 16, background: '#0009' });
  #skybox: Skybox | undefined;
  #named = new Set<SceneNode>();

  override onEnter(): void {
    const maps = Object.entries(tiles()).map(([name, texture]) => [name, { texture, scale: [4, 4] }] as const);
    const floor = new Material({ ...Object.fromEntries(maps), roughness: 1 });
    this.models.add('terrace', { geometry: cylinder({ radius: 7, height: 0.4, segments: 96 }), material: floor });
    this.models.add('plinth', {
      geometry: cylinder({ radius: 0.56, segments: 48 }),
      material: new Material({ color: '#d9d4cb' }),
    });
    new Mesh(this, 'terrace', { position: [0, -0.2, 0] });
    Object.entries(exhibits()).forEach(([name, part], index) => {
      this.models.add(name, part);
      this.#named.add(new Exhibit(this, name, index).mesh);
    });
    this.setHour(15.5);
  }

  override onForward(): void {
    const { x, y } = this.input.pointer;
    const node = pick(this.camera, x, y)?.mesh;
    this.caption.text = node && this.#named.has(node) ? node.name : HINT;
  }

  /** The sun rises on the left at 6, and sets on the right at 18. */
  setHour(hour: number): void {
    const angle = ((hour - 6) / 12) * Math.PI;
    this.sun.setDirection([cos(angle), -0.8 * sin(angle), -0.2 - 0.5 * sin(angle)]);
  }

  /** A scene uses its newest sky, so the first comes back when this one goes. */
  showPanorama(picture: Texture | undefined): void {
    this.#skybox?.destroy();
    this.#skybox = picture && new Skybox(this, picture, { intensity: 1.5 });
    this.sun.visible = !picture;
  }
}
