// The levels of the prefab demo, written as Blender would export them: named objects with custom properties.
import { Document, NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRLightsPunctual } from '@gltf-transform/extensions';
import { quat } from 'gl-matrix';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { ball, block, lathe, moved, prism, tipped } from './solids.mjs';

const WIDTH = 20;
const DEPTH = 12;
const TO_SUN = [-0.55, 0.72, 0.42];

const ISLANDS = {
  meadow: {
    colors: { ground: '#7fbf57', cliff: '#7a5a45', leaves: '#2f8f5b', stone: '#d9d2c5' },
    wall: 2,
    trees: [
      [-8.4, -4.4],
      [-6.2, -4.8],
      [-8.7, 1.6],
      [8.4, -4.3],
      [6, -4.8],
      [8.6, 3.9],
      [-1, -4.6],
    ],
    rocks: [
      [-3.6, 4.4],
      [4.6, 4.6],
      [-8.6, 4.8],
    ],
    crates: [
      [-3, 0, -1.9],
      [-1.85, 0, -1.8],
      [-2.4, 1, -1.85],
      [5.2, 0, 1.9],
    ],
    coins: [
      [-5.5, -2],
      [-4.6, 0.4],
      [-1, 3],
      [5, -1.8],
      [6.6, -0.6],
      [7.4, 1.2],
    ],
    key: [-3.6, -4.2],
    start: [-6, 3],
  },
  dunes: {
    colors: { ground: '#e9c07a', cliff: '#b0653f', leaves: '#5d9a48', stone: '#c9805a' },
    wall: -2.5,
    trees: [
      [-8.4, -4.4],
      [-8.5, 3.9],
      [8.4, -4.3],
      [3, -4.7],
      [8.6, 2],
    ],
    rocks: [
      [-5.4, -4.6],
      [1, 4.7],
      [5.8, -4.4],
      [-5.2, 4.6],
    ],
    crates: [
      [3, 0, -1],
      [3.1, 0, 0.2],
      [3, 1, -0.4],
      [-6.6, 0, 0],
    ],
    coins: [
      [-8.3, 0],
      [-5.6, 2.4],
      [-5.6, -2.4],
      [0.4, 2],
      [0.6, -3],
      [5.6, -2],
    ],
    key: [8.4, -1.4],
    start: [5.5, 3.5],
  },
};

const linear = (hex) => [1, 3, 5].map((at) => (parseInt(hex.slice(at, at + 2), 16) / 255) ** 2.2);
const fade = (from, to, x) => Math.min(1, Math.max(0, (x - from) / (to - from)));

/** How much light reaches a point of the ground, past upright shapes given as `[x, z, reach at a height]`. */
function lightAt(x, z, casters) {
  let sun = 1;
  let sky = 1;
  for (const { distance, height } of casters) {
    sky *= 0.72 + 0.28 * fade(-0.1, 0.7, distance(x, 0.2, z));
    for (let y = 0.05; y < height; y += 0.1) {
      const along = y / TO_SUN[1];
      sun = Math.min(sun, fade(-0.08, 0.12, distance(x + TO_SUN[0] * along, y, z + TO_SUN[2] * along)));
    }
  }
  return [0.42, 0.48, 0.66].map((shade) => sky * (shade + (1 - shade) * sun));
}

/** A grid with the shadows of what stands still baked into its colours. */
function groundOf(casters) {
  const columns = WIDTH * 6;
  const rows = DEPTH * 6;
  const corners = [];
  const colors = [];
  const indices = [];
  for (let i = 0; i < (columns + 1) * (rows + 1); i++) {
    const column = i % (columns + 1);
    const row = Math.floor(i / (columns + 1));
    const x = WIDTH * (column / columns - 0.5);
    const z = DEPTH * (row / rows - 0.5);
    const patches = 0.93 + 0.07 * Math.sin(x * 0.9 + Math.sin(z * 1.3) * 1.5) * Math.cos(z * 0.8 + x * 0.3);
    corners.push([x, 0, z]);
    colors.push(lightAt(x, z, casters).map((light) => light * patches));
    if (column < columns && row < rows)
      indices.push(i, i + columns + 1, i + 1, i + 1, i + columns + 1, i + columns + 2);
  }
  return { corners, colors, indices };
}

export async function islandModel(name) {
  const { colors, wall, trees, rocks, crates, coins, key, start } = ISLANDS[name];
  const file = new Document();
  const buffer = file.createBuffer();
  const scene = file.createScene(name);
  const accessor = (type, array) => file.createAccessor().setBuffer(buffer).setType(type).setArray(array);
  const paint = (title, hex, glow = 0) =>
    file
      .createMaterial(title)
      .setBaseColorFactor([...linear(hex), 1])
      .setEmissiveFactor(linear(hex).map((channel) => channel * glow))
      .setMetallicFactor(0)
      .setRoughnessFactor(glow ? 0.4 : 0.9);
  const mesh = (...parts) =>
    parts.reduce((made, [solid, material]) => {
      const { corners = solid, colors, indices } = solid;
      const primitive = file.createPrimitive().setMaterial(material);
      primitive.setAttribute('POSITION', accessor('VEC3', new Float32Array(corners.flat())));
      if (colors) primitive.setAttribute('COLOR_0', accessor('VEC3', new Float32Array(colors.flat())));
      return made.addPrimitive(primitive.setIndices(indices ? accessor('SCALAR', new Uint16Array(indices)) : null));
    }, file.createMesh());
  const object = (title, position, shown = null, extras = {}, parent = scene) => {
    const node = file.createNode(title).setTranslation(position).setMesh(shown).setExtras(extras);
    parent.addChild(node);
    return node;
  };
  const numbered = (title, i) => (i ? `${title}.${String(i).padStart(3, '0')}` : title);

  const stone = paint('Stone', colors.stone);
  const wood = paint('Wood', '#8a5a34');
  const gold = paint('Gold', '#ffc53d', 0.25);
  const iron = paint('Iron', '#39435f');
  const rough = { wobble: (ring, side) => 1 + 0.16 * Math.sin(ring * 7.3 + side * 12.9) };
  const leaves = paint('Leaves', colors.leaves);
  const crown = [0, 1, 2].flatMap((tier) =>
    moved(
      lathe(
        [
          [0, 0],
          [1.15 - 0.28 * tier, 0],
          [0, 1.4],
        ],
        7,
        { turn: tier / 2 },
      ),
      [0, 0.7 + 0.65 * tier, 0],
    ),
  );
  const tree = mesh([prism(0.2, 0.8, 6), wood], [crown, leaves]);
  const rock = mesh([moved(ball(0.65, 4, 6, rough), [0, 0.2, 0]), paint('Rock', '#9a9aa5')]);
  const slats = [0, 0.86].flatMap((y) => moved(block(1, 0.14, 1), [0, y, 0]));
  const crate = mesh([moved(block(0.92, 0.96, 0.92), [0, 0.02, 0]), paint('Planks', '#dba05c')], [slats, wood]);
  const coin = mesh([
    tipped(
      lathe(
        [
          [0, -0.03],
          [0.28, -0.03],
          [0.32, -0.07],
          [0.4, -0.05],
          [0.4, 0.05],
          [0.32, 0.07],
          [0.28, 0.03],
          [0, 0.03],
        ],
        14,
      ),
    ),
    gold,
  ]);
  const length = DEPTH / 2 - 1.5;
  const rampart = mesh([[...block(0.7, 1.1, length), ...moved(block(0.9, 0.16, length), [0, 1.1, 0])], stone]);
  const tower = mesh(
    [prism(0.55, 2, 8), stone],
    [
      moved(
        lathe(
          [
            [0, 0],
            [0.75, 0],
            [0, 0.9],
          ],
          8,
        ),
        [0, 2, 0],
      ),
      paint('Roof', '#d9534a'),
    ],
  );
  const bars = [-2, -1, 0, 1, 2].flatMap((i) => moved(block(0.12, 1.6, 0.12), [0, 0, 0.42 * i]));
  const rails = [0.3, 1.2].flatMap((y) => moved(block(0.16, 0.12, 2.2), [0, y, 0]));
  const bow = moved(
    tipped(
      lathe(
        [
          [0.14, -0.06],
          [0.32, -0.06],
          [0.32, 0.06],
          [0.14, 0.06],
          [0.14, -0.06],
        ],
        10,
      ),
    ),
    [0, 0.4, 0],
  );
  const bit = [
    moved(block(0.12, 0.8, 0.12), [0, -0.65, 0]),
    ...[-0.65, -0.42].map((y) => moved(block(0.26, 0.12, 0.1), [0.16, y, 0])),
  ];

  const round = (at, reach, height) => ({ height, distance: (x, y, z) => Math.hypot(x - at[0], z - at[1]) - reach(y) });
  const casters = [
    ...trees.map((at) => round(at, (y) => (y < 0.7 ? 0.2 : 0.4 * (3.4 - y)), 3.4)),
    ...rocks.map((at) => round(at, (y) => 0.65 - 0.5 * y * y, 0.85)),
    ...[-1.6, 1.6].map((z) => round([wall, z], (y) => (y < 2 ? 0.55 : 0.8 * (2.9 - y)), 2.9)),
    { height: 1.26, distance: (x, _, z) => Math.max(Math.abs(x - wall) - 0.4, 1.5 - Math.abs(z)) },
  ];
  const under = lathe(
    [
      [0, -7],
      [0.3, -4.4],
      [0.56, -2],
      [Math.SQRT1_2, -0.5],
    ],
    4,
    { turn: 0.5 },
  ).map(([x, y, z]) => [x * WIDTH, y, z * DEPTH]);
  const grass = paint('Ground', colors.ground);
  const turf = moved(block(WIDTH, 0.48, DEPTH), [0, -0.5, 0]);
  const island = object(
    'Island',
    [0, 0, 0],
    mesh([groundOf(casters), grass], [turf, grass], [under, paint('Cliff', colors.cliff)]),
  );
  object('UBX_Island', [0, -1, 0], null, { friction: 0.8 }, island).setScale([WIDTH / 2, 1, DEPTH / 2]);

  trees.forEach(([x, z], i) =>
    object(numbered('UBX_Trunk', i), [0, 1, 0], null, {}, object(numbered('Tree', i), [x, 0, z], tree)).setScale([
      0.3, 1, 0.3,
    ]),
  );
  rocks.forEach(([x, z], i) => object(numbered('Rock', i), [x, 0, z], rock, { collider: 'sphere' }));
  crates.forEach((at, i) => object(numbered('Crate', i), at, crate, { body: 'dynamic', mass: 0.5, friction: 0.2 }));
  coins.forEach(([x, z], i) => object(numbered('@coin', i), [x, 0.7, z], coin));
  [-1, 1].forEach((side, i) => {
    object(numbered('Wall', i), [wall, 0, side * (DEPTH / 2 - length / 2)], rampart, { collider: 'box' });
    object(numbered('Tower', i), [wall, 0, side * 1.6], tower, { collider: 'box' });
  });
  const gate = object('Gate', [wall, 0, 0], mesh([[...bars, ...rails], iron]), {
    type: 'gate',
    body: 'kinematic',
    speed: 1.5,
  });
  object(
    'Key',
    [key[0] - wall, 1, key[1]],
    mesh([[...bow, ...bit.flat()], paint('Key', '#4fd8ff', 0.4)]),
    { type: 'key' },
    gate,
  );
  const skin = ball(0.5, 8, 12);
  const stripes = [0, 1].map((odd) =>
    skin.filter((_, i) => Math.abs(skin[i - (i % 3)][1] + skin[i - (i % 3) + 2][1]) < 0.3 === !odd),
  );
  const player = { type: 'player', body: 'dynamic', collider: 'sphere', mass: 3, friction: 1, push: 45 };
  object(
    'Player',
    [start[0], 0.5, start[1]],
    mesh([stripes[0], paint('Stripe', '#fbf6ee')], [stripes[1], paint('Ball', '#f03e48')]),
    player,
  );

  const lens = file.createCamera().setType('perspective').setYFov(0.62).setZNear(1).setZFar(400);
  object('Camera', [-9.5, 14.6, 20.4])
    .setCamera(lens)
    .setRotation(quat.fromEuler([], -33.5, -23.5, 0, 'yxz'));
  const sun = file
    .createExtension(KHRLightsPunctual)
    .createLight()
    .setType('directional')
    .setIntensity(2.9)
    .setColor([1, 0.95, 0.86]);
  const angles = [-Math.asin(TO_SUN[1]), Math.atan2(TO_SUN[0], TO_SUN[2])].map((angle) => (angle * 180) / Math.PI);
  object('Sun', [0, 10, 0])
    .setExtension('KHR_lights_punctual', sun)
    .setRotation(quat.fromEuler([], ...angles, 0, 'yxz'));

  file.createExtension(EXTMeshoptCompression).setRequired(true);
  await MeshoptEncoder.ready;
  const io = new NodeIO().registerExtensions([KHRLightsPunctual, EXTMeshoptCompression]);
  return io.registerDependencies({ 'meshopt.encoder': MeshoptEncoder }).writeBinary(file);
}
