import {
  Body,
  box,
  DirectionalLight,
  Entity,
  loadModel,
  loadSound,
  loadTexture,
  Material,
  Mesh,
  plane,
  sphere,
} from 'proscenium';
import type { Assets, Owner } from 'proscenium';

/** The width of the square deck, whose top is at y = 0. */
export const DECK = 12;
export const BALL_RADIUS = 0.6;

/** Every scene calls this. What one has loaded, the next is handed without a second fetch. */
export async function loadSet(assets: Assets): Promise<void> {
  const [floor, ball] = await Promise.all([
    loadTexture(assets, 'floor.png'),
    loadTexture(assets, 'ball.png'),
    loadModel(assets, 'crate', 'crate.glb'),
    ...['thud', 'score', 'win', 'lose'].map((name) => loadSound(assets, name, `${name}.wav`)),
  ]);
  const { models } = assets;
  const tiles = new Material({ colorMap: { texture: floor, scale: [DECK / 3, DECK / 3] } });
  models.add('tiles', { geometry: plane({ width: DECK, depth: DECK }), material: tiles });
  models.add('slab', { geometry: box(), material: new Material({ color: '#34507a' }) });
  models.add('ball', {
    geometry: sphere({ radius: BALL_RADIUS }),
    material: new Material({ colorMap: ball, roughness: 0.3 }),
  });
}

/** The deck, and the light on it. */
export class Deck extends Entity {
  readonly tiles = new Mesh(this, 'tiles');
  readonly slab = new Mesh(this, 'slab', { position: [0, -0.52, 0], scale: [DECK, 1, DECK] });
  readonly body = new Body(this, {
    type: 'static',
    shape: { type: 'box', size: [DECK, 1, DECK] },
    position: [0, -0.5, 0],
  });
  readonly sun = new DirectionalLight(this, {
    direction: [-1, -2.2, -1.4],
    color: '#fff1dc',
    intensity: 2.8,
    shadows: { distance: 40 },
  });

  constructor(owner: Owner) {
    super(owner);
    this.scene.background = '#101a30';
    this.scene.ambient = [0.24, 0.28, 0.38];
  }
}
