import * as P from 'proscenium';
import { preferences } from './preferences.js';

export const RADIUS = 7;
export const GEMS = { Ruby: '#ff4d6a', Topaz: '#ffc04d', Jade: '#4de0a0', Sapphire: '#4da3ff', Amethyst: '#c084ff' };
export type GemName = keyof typeof GEMS;

export async function loadGarden(assets: P.Assets): Promise<void> {
  await Promise.all([P.loadSound(assets, 'chime', 'score.wav'), preferences.load(assets)]);
  const add = (name: string, geometry: P.Geometry, color: string, roughness = 0.9): unknown =>
    assets.models.add(name, { geometry, material: new P.Material({ color, roughness }) });
  add('lawn', P.cylinder({ radius: RADIUS + 1.6, height: 0.8, segments: 48 }), '#4f8a6b');
  add('tree', P.cone({ radius: 0.75, height: 2.4, segments: 7 }), '#2c6656');
  add('hero', P.capsule({ radius: 0.35, height: 1.2 }), 'white', 0.4);
  add('gem', P.sphere({ radius: 0.3, segments: 4 }), 'white', 0.25);
}

/** A round lawn in a ring of trees. */
export class Garden extends P.Entity {
  readonly lawn = new P.Mesh(this, 'lawn', { position: [0, -0.4, 0] });
  readonly sun = new P.DirectionalLight(this, {
    direction: [-1, -1.6, -0.7],
    color: '#ffe6c4',
    intensity: 3,
    shadows: { distance: 40 },
  });

  constructor(owner: P.Owner) {
    super(owner);
    this.scene.background = '#22304f';
    this.scene.ambient = [0.22, 0.26, 0.4];
    for (let i = 0; i < 15; i++) {
      const angle = 2.6 + i * 0.3;
      const scale = 0.8 + 0.25 * ((i * 7) % 3);
      new P.Mesh(this, 'tree', {
        position: [(RADIUS + 0.8) * P.cos(angle), 1.2 * scale, (RADIUS + 0.8) * P.sin(angle)],
        scale,
      });
    }
  }
}

export class Gem extends P.Entity {
  readonly name: GemName;
  readonly mesh: P.Mesh;

  constructor(owner: P.Owner, name: GemName, position: P.Vec3) {
    super(owner);
    this.name = name;
    this.mesh = new P.Mesh(this, 'gem', { position, tint: GEMS[name], scale: [1, 1.3, 1] });
  }

  override onForward(dt: number): void {
    this.mesh.pan(2 * dt);
  }
}

export function scatterGems(owner: P.Owner): Gem[] {
  const names = Object.keys(GEMS) as GemName[];
  return Array.from({ length: 10 }, (_, i) => {
    const angle = i * 2.4;
    const distance = 2.2 + 0.45 * i;
    return new Gem(owner, names[i % names.length], [distance * P.cos(angle), 0.6, distance * P.sin(angle)]);
  });
}
