import { assetsOf, Body, box, definePrefab, Entity, isAlive, loadModel, Mesh, Prefab, Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { bare, failure, near } from '../../support/games.js';
import { addAccessor, gltf } from '../../support/gltf.js';
import { hushWarnings } from '../../support/models.js';

hushWarnings();

const QUARTER_TURN = [0, Math.SQRT1_2, 0, Math.SQRT1_2];

/** A level whose mesh 0 is a metre cube that stands on its origin. Nodes that no other lists are the roots. */
function level(nodes, edit) {
  const { positions, indices } = box();
  const json = gltf(
    (json) => Object.assign(json, { nodes, scenes: undefined }),
    Array.from(indices).flatMap((i) => [positions[3 * i], positions[3 * i + 1] + 0.5, positions[3 * i + 2]]),
  );
  edit?.(json);
  return Buffer.from(JSON.stringify(json));
}

async function open(file, options, Class = Prefab) {
  const { game, scene } = await bare();
  scene.ambient = 'white';
  await loadModel(assetsOf(scene), 'level', file);
  return { game, scene, prefab: new Class(scene, 'level', options) };
}

/** The height at which a small ball comes to rest, or `undefined` if it falls past. */
async function restingHeight(game, x, z) {
  const ball = new Body(game.scene, { shape: { type: 'sphere', radius: 0.25 }, position: [x, 4, z] });
  await game.step(100);
  const height = ball.getPosition()[1] - 0.25;
  ball.destroy();
  return height > -1 ? height : undefined;
}

const FAMILY = level([
  {
    name: 'House',
    translation: [1, 0, 0],
    rotation: QUARTER_TURN,
    scale: [2, 2, 2],
    children: [1],
    extras: { type: 'house' },
  },
  { name: 'Wall', mesh: 0, children: [2] },
  { name: 'Door', mesh: 0, translation: [1, 0, 0], children: [3, 4], extras: { type: 'door', speed: 2 } },
  { name: '@handle.001', mesh: 0 },
  { name: 'UBX_Door' },
]);

test('typed objects reach the hook parents first, with their poses and the entities above, before onEnter', async () => {
  const log = [];
  class Town extends Prefab {
    seen = [];
    onLoadObject(object) {
      this.seen.push({ ...object, ancestors: object.ancestors.map((entity) => entity.title) });
      return object.type === 'handle' ? undefined : Object.assign(new Entity(this), { title: object.name });
    }
  }
  class Level extends Scene {
    static load = (assets) => loadModel(assets, 'town', FAMILY);
    town = new Town(this, 'town', { position: [0, 10, 0] });
    atOnce = log.push(this.town.seen.length, this.town.objects.length);
    onEnter = () => log.push(this.town.seen.length);
  }
  const { town } = (await play(Level)).scene;
  expect(log).toEqual([0, 5, 3]);
  expect(town.seen).toMatchObject([
    { name: 'House', type: 'house', ancestors: [] },
    { name: 'Door', type: 'door', ancestors: ['House'] },
    { name: '@handle.001', type: 'handle', ancestors: ['Door', 'House'] },
  ]);
  const { position, rotation, scale, properties, node, parent } = town.seen[1];
  expect(position).toEqual(near([1, 10, -2]));
  expect(rotation).toEqual(near(QUARTER_TURN));
  expect(scale).toEqual(near([2, 2, 2]));
  expect(properties.speed).toBe(2);
  expect(node === town.root.get('House/Wall/Door')).toBe(true);
  expect(node instanceof Mesh).toBe(true);
  expect(parent.name).toBe('Wall');
  expect(() => town.getObject('Dor')).toThrow(failure('unknown-name', /Did you mean "Door"/));
});

test("what was made for an object, and below it, is destroyed with its entity, after that entity's closing hook", async () => {
  let lastSeen;
  class Town extends Prefab {
    onLoadObject = ({ type, node }) =>
      type === 'door'
        ? Object.assign(new Entity(this), { onDestroy: () => (lastSeen = node.getPosition()) })
        : undefined;
  }
  const { game, prefab } = await open(FAMILY, {}, Town);
  await game.step();
  expect(game.engine.stats.triangles).toBe(36);
  expect(prefab.getObject('UBX_Door').body.entity).toBe(prefab.getObject('Door').entity);
  prefab.getObject('Door').entity.destroy();
  await game.step();
  expect(game.engine.stats.triangles).toBe(12);
  expect(isAlive(prefab.getObject('UBX_Door').body)).toBe(false);
  expect(lastSeen).toEqual([1, 0, 0]);
  prefab.destroy();
  await game.step();
  expect(game.engine.stats).toMatchObject({ triangles: 0, entities: 0 });
});

test('a prefab shows just what a mesh of the same model does, instances included, and its copies share their draws', async () => {
  const file = level(
    [
      { mesh: 0, scale: [-1, 2, 1], children: [1] },
      { mesh: 0, translation: [1, 0, 0] },
    ],
    (json) => {
      const TRANSLATION = addAccessor(json, 'VEC3', new Float32Array([0, 0, 0, 0, 1, -3]));
      json.nodes[1].extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION } } };
    },
  );
  const { game, scene, prefab } = await open(file);
  await game.step();
  const { drawCalls, buffers, triangles } = game.engine.stats;
  const boxes = prefab.objects.map(({ node }) => node.getWorldBounds());
  const whole = {
    min: [0, 1, 2].map((i) => Math.min(...boxes.map(({ min }) => min[i]))),
    max: [0, 1, 2].map((i) => Math.max(...boxes.map(({ max }) => max[i]))),
  };
  const copy = new Prefab(scene, 'level');
  await game.step();
  expect(triangles).toBe(36);
  expect(game.engine.stats).toMatchObject({ drawCalls, buffers, triangles: 72 });
  expect(copy.objects[0].model).toBe(prefab.objects[0].model);
  expect(new Mesh(scene, 'level').getWorldBounds()).toEqual(whole);
});

test("a file's point and spot lights are made, with glTF's endless range and any shadows asked for", async () => {
  const lights = [
    { type: 'point', color: [1, 0, 0], intensity: 7 },
    { type: 'spot', range: 4, spot: { innerConeAngle: 0.1, outerConeAngle: 0.2 } },
  ];
  const file = level(
    lights.map((_, light) => ({ extensions: { KHR_lights_punctual: { light } }, extras: { shadows: light } })),
    (json) => Object.assign(json, { extensions: { KHR_lights_punctual: { lights } } }),
  );
  class Level extends Scene {
    static load = (assets) => loadModel(assets, 'level', file);
    prefab = new Prefab(this, 'level');
  }
  expect((await play(Level)).scene.prefab.objects.map(({ light }) => light)).toMatchObject([
    { color: [1, 0, 0, 1], intensity: 7, range: Infinity, shadows: false },
    { intensity: 1, range: 4, innerAngle: 0.1, outerAngle: 0.2, shadows: true },
  ]);
});

test("a file's camera and directional light are made unless turned off, and a hidden object is hidden", async () => {
  const file = level(
    [
      { name: 'Eye', camera: 0, translation: [0, 0, 5], scale: [3, 3, 3] },
      { name: 'Sun', extensions: { KHR_lights_punctual: { light: 0 } } },
      { mesh: 0 },
      { mesh: 0, extras: { visible: 0 } },
    ],
    (json) =>
      Object.assign(json, {
        cameras: [{ perspective: { yfov: Math.PI / 6, znear: 1, zfar: 50 } }],
        extensions: { KHR_lights_punctual: { lights: [{ type: 'directional', intensity: 3 }] } },
      }),
  );
  class Level extends Scene {
    static load = (assets) => loadModel(assets, 'level', file);
    prefab = new Prefab(this, 'level');
    plain = new Prefab(this, 'level', { cameras: false, lights: false, visible: false });
  }
  const { scene, engine, platform } = await play(Level);
  const [{ camera }, { light }] = scene.prefab.objects;
  expect(camera.fov).toEqual(expect.closeTo(30));
  expect(camera.getWorldPosition()).toEqual([0, 0, 5]);
  expect(camera.getWorldScale()).toEqual([1, 1, 1]);
  expect(light.intensity).toBe(3);
  expect(engine.stats.triangles).toBe(12);
  expect(platform.warnings).toEqual([]);
  expect(scene.plain.objects.some((object) => object.camera ?? object.light)).toBe(false);
});

test('colliders lie where their meshes do, by property or by name, and only those by property are drawn', async () => {
  const file = level([
    { name: 'Table', mesh: 0, scale: [4, 1.5, 1], rotation: QUARTER_TURN, extras: { collider: 'Box' } },
    { name: 'usp_Boulder', mesh: 0, translation: [3, 0, 0], scale: [2, 2, 2] },
    { name: 'UBX_Empty', translation: [-3, 0, 0], scale: [1, 0.5, 1] },
  ]);
  const { game } = await open(file, { position: [0, 1, 0] });
  const heights = [];
  for (const [x, z] of [
    [0, 1.8],
    [1.2, 0],
    [3, 0],
    [-3.8, 0.8],
  ])
    heights.push(await restingHeight(game, x, z));
  expect(heights).toEqual([
    expect.closeTo(2.5, 1),
    undefined,
    expect.closeTo(2 + Math.sqrt(3), 1),
    expect.closeTo(1.5, 1),
  ]);
  expect(game.engine.stats.triangles).toBe(12);
  expect(await restingHeight((await open(file, { colliders: false })).game, 0, 0)).toBeUndefined();
});

test.each([
  ['UME_Step', undefined, 2],
  ['UCX_Step', undefined, 2],
  ['Step', 'mesh', 2],
  ['Step', 'convex', 2],
  ['Step', 'cylinder', 2],
  ['UCP_Step', undefined, 2],
])('%s with the collider %s holds a ball %d m up', async (name, collider, height) => {
  const { game } = await open(level([{ name, mesh: 0, scale: [0.5, 2, 0.5], extras: { collider } }]));
  expect(await restingHeight(game, 0, 0)).toBeCloseTo(height, 2);
});

test('a trigger from a file reports what falls through it', async () => {
  const { game, prefab } = await open(level([{ name: 'UBX_Zone', mesh: 0, extras: { trigger: true } }]));
  const enter = (prefab.getObject('UBX_Zone').body.onTriggerEnter = jest.fn());
  expect(await restingHeight(game, 0, 0)).toBeUndefined();
  expect(enter.mock.calls.length).toBe(1);
});

test("a dynamic object rides on its collider, whose centre need not be the object's origin", async () => {
  const { game, prefab } = await open(
    level([
      { name: 'UBX_Floor', translation: [0, -1, 0], scale: [9, 1, 9] },
      { name: 'Crate', mesh: 0, translation: [0, 2, 0], extras: { body: 'dynamic', mass: 7 } },
      { name: 'Lamp', translation: [3, 2, 0], children: [3], extras: { body: 'dynamic' } },
      { name: 'UBX_Lamp', translation: [0, -0.25, 0], scale: [0.5, 0.5, 0.5] },
    ]),
  );
  await game.step(120);
  const [crate, lamp] = ['Crate', 'Lamp'].map((name) => prefab.getObject(name));
  expect(crate.body.mass).toBe(7);
  expect(crate.node.getWorldPosition()).toEqual(near([0, 0, 0], 1));
  expect(lamp.node.getWorldPosition()).toEqual(near([3, 0.75, 0], 1));
});

test("an OBJ level's names say the same, and each object has the centre of its box as its origin", async () => {
  const objects = 'o UBX_Floor\nf 4 3 2 1\no @coin\nl 1 2\no @coin\ng Rim\nl 2 3\n';
  const { game, prefab } = await open(Buffer.from(`v -2 1 -2\nv 2 1 -2\nv 2 1 2\nv -2 1 2\n${objects}`));
  expect(await restingHeight(game, 1, 1)).toBeCloseTo(1, 1);
  expect(prefab.objects.slice(1, 3)).toMatchObject([
    { type: 'coin', position: [0, 1, -2] },
    { type: 'coin', position: [2, 1, 0] },
  ]);
  expect(prefab.getObject('Rim').node.getWorldBounds()).toEqual({ min: [2, 1, -2], max: [2, 1, 2] });
});

test('a new entity is destroyed with the entity above it, but one that was there before stays', async () => {
  class Town extends Prefab {
    keeper = new Entity(this);
    onLoadObject = ({ type }) => (type === 'handle' ? this.keeper : new Entity(this));
  }
  const { game, prefab } = await open(FAMILY, {}, Town);
  await game.step();
  prefab.getObject('House').entity.destroy();
  await game.step();
  const { entity, node } = prefab.getObject('Door');
  expect([entity, node, prefab.keeper].map(isAlive)).toEqual([false, false, true]);
});

test('a camera that is marked as active comes before the others', async () => {
  const file = level([{ camera: 0 }, { camera: 0, extras: { active: 1 } }], (json) => (json.cameras = [{}]));
  const { scene } = await play(Scene);
  const { objects } = new Prefab(scene, await loadModel(assetsOf(scene), 'level', file));
  expect(objects.map(({ camera }) => camera.active)).toEqual([false, true]);
});

test('a bad property is an error that names its object, and leaves nothing of the prefab', async () => {
  const { game, scene } = await bare();
  await loadModel(
    assetsOf(scene),
    'level',
    level([
      { mesh: 0, extras: { collider: 'box' } },
      { name: 'Crate', mesh: 0, extras: { body: 'dynamic', mass: 'heavy' } },
    ]),
  );
  expect(() => new Prefab(scene, 'level')).toThrow(failure('bad-argument', /object "Crate".*mass.*"heavy"/));
  expect(await restingHeight(game, 0, 0)).toBeUndefined();
  expect(game.engine.stats).toMatchObject({ entities: 0, triangles: 0 });
});

test('an error in the hook names the prefab and the object', async () => {
  class Town extends Prefab {
    onLoadObject = () => 'a door';
  }
  await expect((await open(FAMILY, {}, Town)).game.step()).rejects.toThrow(
    failure('bad-argument', /Town, onLoadObject of "House".*an Entity, or nothing/),
  );
});

describe('definePrefab', () => {
  const ball = definePrefab({ height: 0, mass: 1 }, (self, { height, mass }) => {
    const mesh = new Mesh(self, 'cube');
    const body = new Body(self, { shape: { type: 'sphere' }, position: [0, height, 0], mass });
    return {
      body,
      ticks: 0,
      onForward() {
        mesh.copyPose(body);
        this.ticks++;
      },
    };
  });

  test('parameters have defaults, which a variant changes, and what is built is the fields and hooks of an entity', async () => {
    const { game, scene } = await bare();
    const made = [ball(scene), ball.with({ mass: 5 })(scene, { height: 3, mass: undefined })];
    expect(made.map(({ body }) => [body.mass, body.getPosition()[1]])).toEqual([
      [1, 0],
      [5, 3],
    ]);
    made[0].destroy();
    await game.step(2);
    expect(made[0].ticks).toBe(0);
    expect(made[1].ticks).toBe(2);
    expect(game.engine.stats.triangles).toBe(12);
    expect(ball.defaults.mass).toBe(1);
  });

  test('defaults are not shared, getters stay live, and a field may not hide a member', async () => {
    const { scene } = await bare();
    const chest = definePrefab({ items: [] }, (_, { items }) => ({
      items,
      get isEmpty() {
        return items.length === 0;
      },
    }));
    const first = chest(scene);
    first.items.push('key');
    expect(first.isEmpty).toBe(false);
    expect(chest(scene).isEmpty).toBe(true);
    expect(() => definePrefab({}, () => ({ scene: 1 }))(scene)).toThrow(failure('bad-argument', /"scene"/));
    expect(() => definePrefab({}, async () => ({}))(scene)).toThrow(failure('bad-argument', /not a promise/));
  });

  test('an unknown parameter, or a build that throws, leaves nothing', async () => {
    const { game, scene } = await bare();
    expect(() => ball(scene, { mas: 2 })).toThrow(failure('unknown-name', /Did you mean "mass"/));
    expect(() => ball(scene, { mass: -1 })).toThrow(failure('bad-argument'));
    await game.step();
    expect(game.engine.stats).toMatchObject({ entities: 0, triangles: 0 });
  });
});
