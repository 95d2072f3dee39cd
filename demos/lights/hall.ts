import { box, cylinder, Material, Mesh, plane, sphere, torus } from 'proscenium';
import type { Scene } from 'proscenium';

/** Between pillars, in meters. */
export const BAY = 5;
const BAYS = 5;

/** A field of pillars around a dais. Returns the rings on that, which the caller turns. */
export function buildHall(scene: Scene): Mesh[] {
  const { models, random } = scene;
  const stone = new Material({ color: '#c9c4bc', roughness: 0.7 });
  const steel = new Material({ color: '#e8e8ee', metallic: 1, roughness: 0.3 });
  models.add('floor', {
    geometry: plane({ width: 300, depth: 300 }),
    material: new Material({ color: '#8a8a90', roughness: 0.32 }),
  });
  models.add('block', { geometry: box(), material: stone });
  models.add('shaft', { geometry: cylinder({ segments: 20 }), material: stone });
  models.add('dais', { geometry: cylinder({ segments: 64 }), material: stone });
  models.add('ring', { geometry: torus({ radius: 1, tubeRadius: 0.07, segments: 48 }), material: steel });
  models.add('globe', { geometry: sphere(), material: steel });

  new Mesh(scene, 'floor');
  for (let i = 0; i < (2 * BAYS) ** 2; i++) {
    const [x, z] = [i % (2 * BAYS), Math.floor(i / (2 * BAYS))].map((bay) => (bay - BAYS + 0.5) * BAY);
    if (Math.hypot(x, z) < BAY) continue;
    const whole = random.next() < 0.6;
    const height = whole ? 4 : random.range(0.6, 2.6);
    new Mesh(scene, 'block', { position: [x, 0.15, z], scale: [1.2, 0.3, 1.2] });
    new Mesh(scene, 'shaft', { position: [x, height / 2, z], scale: [0.75, height, 0.75] });
    if (whole) new Mesh(scene, 'block', { position: [x, height + 0.12, z], scale: [1.1, 0.24, 1.1] });
  }
  for (const [size, y] of [
    [6.4, 0.1],
    [5, 0.3],
  ])
    new Mesh(scene, 'dais', { position: [0, y, 0], scale: [size, 0.2, size] });
  new Mesh(scene, 'globe', { position: [0, 2.4, 0], scale: 1.3 });
  return [1.1, 1.45, 1.8].map((scale) => new Mesh(scene, 'ring', { position: [0, 2.4, 0], scale }));
}
