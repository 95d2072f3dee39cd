import {
  box,
  cos,
  defineRenderer,
  Entity,
  LodMesh,
  Material,
  Mesh,
  Model,
  plane,
  sin,
  sphere,
  cylinder,
} from 'proscenium';
import type { Color, Geometry, ModelPart, Owner, Scene } from 'proscenium';
import fragment from './city.frag.glsl';
import vertex from './city.vert.glsl';

/** Each block is two lots by two, with a street around it. */
const BLOCKS = 164;
const BLOCK = 44;
export const SIDE = BLOCKS * BLOCK;

const WALLS = ['#8d8aa3', '#a8929a', '#6f7d9c', '#b5a394', '#7c6f8f', '#94a0b3'];
const TREE = [
  { model: 'tree', until: 180 },
  { model: 'far tree', until: 700 },
];

const hazy = defineRenderer({ name: 'hazy', layout: { seed: 'float' }, vertex, fragment, lit: true });
const part = (geometry: Geometry, color: Color): ModelPart => ({
  geometry,
  material: new Material({ color }),
  renderer: hazy,
});

/** Nothing marks it as static: it is found to be still, and then costs nothing until it is in view. */
export class Building extends Entity {
  readonly mesh: Mesh;

  constructor(owner: Owner, x: number, z: number) {
    super(owner);
    const { random } = this.scene;
    const downtown = Math.max(0, sin(x / 190) * cos(z / 230)) ** 2;
    const height = 3 * Math.round(2 + random.next() ** 3 * 6 + random.next() ** 2 * 30 * downtown);
    const scale = [3 * random.int(4, 5), height, 3 * random.int(4, 5)];
    this.mesh = new Mesh(this, random.pick(WALLS), { position: [x, height / 2, z], scale });
    this.mesh.setAttributes(hazy, { seed: random.range(1, 99) });
  }
}

function plantPark(scene: Scene, x: number, z: number): void {
  const { random } = scene;
  new Mesh(scene, 'lawn', { position: [x, 0.25, z] });
  for (let i = 0; i < 6; i++) {
    const position = [x + random.range(-14, 14), 0, z + random.range(-14, 14)];
    new LodMesh(scene, TREE, { position, scale: random.range(0.8, 1.4), fade: 0.4 });
  }
}

export function buildCity(scene: Scene): void {
  const { models, random } = scene;
  const cube = box();
  for (const color of WALLS) models.add(color, part(cube, color));
  models.add('ground', part(plane({ width: SIDE, depth: SIDE, segments: 16 }), '#38364a'));
  models.add('lawn', part(box({ size: [36, 0.5, 36] }), '#4d7a4a'));
  const crown = (segments: number) => ({
    position: [0, 7, 0],
    parts: [part(sphere({ radius: 4, segments }), '#4f9150')],
  });
  const trunk = { position: [0, 2, 0], parts: [part(cylinder({ height: 4, segments: 6 }), '#5b4030')] };
  models.add('tree', new Model([crown(14), trunk]));
  models.add('far tree', new Model([crown(5)]));

  new Mesh(scene, 'ground');
  for (let block = 0, buildings = 0; buildings < 100_000; block++) {
    const [x, z] = [block % BLOCKS, Math.floor(block / BLOCKS)].map((cell) => (cell + 0.5) * BLOCK - SIDE / 2);
    if (random.next() < 0.07) plantPark(scene, x, z);
    else
      for (let lot = 0; lot < 4; lot++, buildings++)
        new Building(scene, x + (lot & 1 ? 9 : -9), z + (lot & 2 ? 9 : -9));
  }
}
