import * as P from 'proscenium';
import { tuning } from './rules.js';

export const RADIUS = 12;
export const BEACON: P.Vec3 = [0, 0, -3.5];

export async function loadHollow(assets: P.Assets): Promise<void> {
  await Promise.all([P.loadModel(assets, 'robot', 'runner.glb'), tuning.load(assets)]);
  const add = (name: string, geometry: P.Geometry, options: P.MaterialOptions = {}): unknown =>
    assets.models.add(name, { geometry, material: new P.Material(options) });
  add('drum', P.cylinder({ radius: 1, height: 1, segments: 40 }), { roughness: 1 });
  add('pine', P.cone({ radius: 1, height: 1, segments: 9 }), { roughness: 1 });
  add('slime', P.sphere({ radius: 0.5 }), { roughness: 0.25 });
  add('ember', P.sphere({ radius: 0.22 }), { color: 'black', emissive: '#ff7a1a', emissiveIntensity: 1.6 });
  add('tonic', P.capsule({ radius: 0.14, height: 0.5 }), { color: '#ff4f7b', emissive: '#601028', roughness: 0.2 });
  add('sweep', P.torus({ radius: 1, tubeRadius: 0.03 }), { unlit: true });
}

/** The set: a green in a ring of pines, at dusk, and a beacon that is out. */
export class Hollow extends P.Entity {
  readonly glow = new P.PointLight(this, { position: [0, 3.2, BEACON[2]], color: '#ff9a45', intensity: 0, range: 20 });

  constructor(owner: P.Owner) {
    super(owner);
    const place = (model: string, position: P.Vec3, scale: P.Vec3, tint: P.Color): unknown =>
      new P.Mesh(this, model, { position, scale, tint });
    Object.assign(this.scene, { background: '#27304f', ambient: '#77789e' });
    new P.DirectionalLight(this, {
      direction: [1.4, -1.3, -0.9],
      color: '#ffd2a0',
      intensity: 2.2,
      shadows: { distance: 40 },
    });
    new P.Fog(this, { color: '#27304f', start: 18, end: 42 });
    place('drum', [0, -0.5, 0], [60, 1, 60], '#4f8a55');
    place('drum', [0, 0, -2], [3.8, 0.04, 3.8], '#b39c78');
    place('drum', [0, 0.15, BEACON[2]], [1.1, 0.3, 1.1], '#8d8f9c');
    place('drum', [0, 1, BEACON[2]], [0.4, 1.8, 0.4], '#a5a7b5');
    place('drum', [0, 2, BEACON[2]], [0.75, 0.3, 0.75], '#3d3a44');
    const random = new P.Random('pines');
    for (let i = 0; i < 70; i++) {
      const angle = random.range(0, 7);
      const out = RADIUS + random.range(1.5, 9);
      const height = random.range(2.5, 5);
      const x = out * P.cos(angle);
      const z = out * P.sin(angle);
      // None stands between the camera and the green.
      if (z < 7)
        place(
          'pine',
          [x, height / 2, z],
          [height / 3, height, height / 3],
          random.pick(['#24553f', '#2f6b47', '#1f4a44']),
        );
    }
  }

  light(): P.Tween {
    const look = { colors: ['#ff8a2a', '#ffc24a'], size: [0.5, 0.9], lifetime: [0.5, 1], additive: true } as const;
    new P.ParticleEmitter(this, {
      ...look,
      position: [0, 2.2, BEACON[2]],
      rate: 70,
      gravity: -0.15,
      speed: [0.6, 1.5],
      shape: { type: 'cone', radius: 0.4 },
    });
    return P.tween(this, this.glow, { intensity: 70 }, { duration: 1.5, easing: 'cubicOut' });
  }
}

/** The nearest point at which something may stand: on the green, and out of the beacon. */
export function keptIn([x, y, z]: P.Vec3): P.Vec3 {
  const out = distance([x, 0, z], [0, 0, 0]);
  const gap = distance([x, 0, z], BEACON);
  if (gap < 1.4) return [(x * 1.4) / gap || 0, y, BEACON[2] + (((z - BEACON[2]) * 1.4) / gap || 1.4)];
  return out > RADIUS ? [(x * RADIUS) / out, y, (z * RADIUS) / out] : [x, y, z];
}

/** Over the ground. `Math.hypot` is not the same in every browser, and this is. */
export function distance(a: P.Vec3, b: P.Vec3): number {
  const x = a[0] - b[0];
  const z = a[2] - b[2];
  return Math.sqrt(x * x + z * z);
}
