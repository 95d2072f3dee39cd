import { mat4 } from 'gl-matrix';
import {
  box,
  Entity,
  isAlive,
  Material,
  Mesh,
  Model,
  nodesFromJSON,
  onPoseChange,
  Random,
  rootNodes,
  SceneNode,
} from 'proscenium';
import { actor, bare, failure, near } from '../support/games.js';

const namesOf = (nodes) => nodes.map((node) => node.name).join(' ');

async function body() {
  const { game, scene, engine } = await bare();
  const add = (name, parent) => new Mesh(scene, 'cube', { name, parent, position: [0, 0.5, 0] });
  const torso = add('torso');
  const arm = add('arm', torso);
  const head = add('head', torso);
  const hand = add('hand', arm);
  return { game, scene, engine, torso, arm, head, hand };
}

/** The product of local matrices, with whatever a node does not inherit left out of its parent's. */
function expectedWorld(node) {
  const local = mat4.fromRotationTranslationScale([], node.getRotation(), node.getPosition(), node.getScale());
  if (!node.parent) return local;
  let above = expectedWorld(node.parent);
  const { position, rotation, scale } = node.inherit;
  if (!rotation) above = [...mat4.fromScaling([], mat4.getScaling([], above)).slice(0, 12), ...above.slice(12)];
  if (!scale)
    above = mat4.scale(
      [],
      above,
      mat4.getScaling([], above).map((size) => 1 / size),
    );
  if (!position) above = [...above.slice(0, 12), 0, 0, 0, 1];
  return mat4.multiply([], above, local);
}

// With negative scale or shear, what a parent's rotation and scale are is a matter of convention, so those scales are even.
test.each([
  [1, false],
  [2, false],
  [3, true],
])(
  'world matrices, read and as uploaded, equal gl-matrix under random edits (seed %d, inheriting in part: %s)',
  async (seed, partly) => {
    const { game, scene } = await bare();
    const random = new Random(seed);
    const point = (reach) => [0, 1, 2].map(() => random.range(-reach, reach));
    const scale = () => (partly ? random.range(0.6, 1.5) : point(1).map((size) => size / 2 + Math.sign(size) * 0.7));
    const nodes = Array.from({ length: 40 }, () => new Mesh(scene, 'cube', { position: point(2) }));
    new Mesh(scene, 'cube');
    const parentFor = (node) =>
      random.pick([null, ...nodes.filter((other) => other !== node && !other.ancestors.includes(node))]);
    const edits = [
      (node) => node.setPosition(point(2)),
      (node) => node.translate(point(1), 'own'),
      (node) => node.rotate(point(1), random.range(-3, 3)),
      (node) => node.setScale(scale()),
      (node) => node.teleport(point(2)),
      (node) => (node.parent = parentFor(node)),
      (node) => (node.parent = parentFor(node)),
      (node) => node.setParent(parentFor(node), { keepWorldPose: true }),
      (node) => (node.destroy(), (nodes[nodes.indexOf(node)] = new Mesh(scene, 'cube', { position: point(2) }))),
      (node) => partly && (node.inherit = { [random.pick(['position', 'rotation', 'scale'])]: random.next() < 0.3 }),
    ];
    const edit = () => Array.from({ length: 6 }, () => random.pick(edits)(random.pick(nodes)));
    const uploaded = new Float32Array(512 * 12);
    jest
      .spyOn(game.device, 'writeRows')
      .mockImplementation(({ width }, _first, _rows, data) => width === 512 * 3 && uploaded.set(data));
    actor(scene, { onForward: edit });

    for (let round = 0; round < 40; round++) {
      edit();
      for (const node of nodes) expect(node.getWorldMatrix()).toEqual(near(expectedWorld(node), 8));
      await game.step();
      const missing = nodes.map(expectedWorld).filter((matrix) => {
        const rows = mat4.transpose([], matrix).slice(0, 12);
        const isAt = (slot) => rows.every((value, i) => Math.abs(uploaded[slot * 12 + i] - value) < 1e-3);
        return !Array.from({ length: 64 }, (_, slot) => slot).some(isAt);
      });
      expect(missing).toEqual([]);
    }
  },
);

test('reparenting keeps the local pose, or if asked, the world pose', async () => {
  const { torso, head, hand } = await body();
  torso.setScale(-2, 2, 2).pan(1);
  head.tilt(0.5).setScale(0.5);
  const before = hand.getWorldMatrix();
  expect(hand.setParent(head, { keepWorldPose: true }).getWorldMatrix()).toEqual(near(before));
  const local = hand.getMatrix();
  expect(hand.setParent(null).getWorldMatrix()).toEqual(local);
});

test('a node that inherits only position hangs above its parent, however that turns', async () => {
  const { scene, torso } = await body();
  const bar = new SceneNode(scene, { parent: torso, position: [0, 2, 0], inherit: { rotation: false, scale: false } });
  torso.setPosition(3, 0, 0).roll(2).setScale(-5, 0, 1);
  expect(bar.getWorldMatrix()).toEqual(near(mat4.fromTranslation([], [3, 2, 0])));
});

test('children, ancestors, descendants, traversal and paths', async () => {
  const { scene, torso, arm, hand } = await body();
  const visited = [];
  torso.traverse((node) => visited.push(node) && node !== arm);
  expect([torso.children, hand.ancestors, torso.descendants, visited].map(namesOf)).toEqual([
    'arm head',
    'arm torso',
    'arm hand head',
    'torso arm head',
  ]);
  expect([torso.find('arm/hand'), hand.get('../../head'), torso.get('')].map(({ name }) => name)).toEqual([
    'hand',
    'head',
    'torso',
  ]);
  expect(torso.find('hand')).toBeUndefined();
  expect(torso.find('../x')).toBeUndefined();
  expect(() => torso.get('arm/hnad')).toThrow(
    failure('unknown-name', /"hnad" in the path "arm\/hnad". Did you mean "hand"/),
  );
  expect(namesOf(rootNodes(scene).filter((node) => node !== scene.camera))).toBe('torso');
});

test("a model's own nodes are not its mesh's children", async () => {
  const { game, scene, engine } = await bare();
  const parts = [{ geometry: box(), material: new Material({ unlit: true }) }];
  scene.models.add('pair', new Model([{ parts }, { parent: 0, position: [2, 0, 0], parts }]));
  const mesh = new Mesh(scene, 'pair');
  new Mesh(scene, 'cube', { name: 'rider', parent: mesh });
  expect(namesOf(mesh.descendants)).toBe('rider');
  mesh.destroy();
  await game.step();
  expect(engine.stats.triangles).toBe(12);
});

test('hiding a node hides all below it, wherever they are moved', async () => {
  const { game, scene, engine, torso, arm, head, hand } = await body();
  const shown = async () => (await game.step(), engine.stats.triangles / 12);
  await game.step(40);
  arm.visible = false;
  expect(await shown()).toBe(2);
  expect(hand.visible).toBe(true);
  expect(hand.visibleInWorld).toBe(false);
  head.parent = hand;
  new Mesh(scene, 'cube', { parent: head });
  expect(await shown()).toBe(1);
  torso.visible = false;
  arm.visible = true;
  expect(await shown()).toBe(0);
  torso.destroy();
  new Mesh(scene, 'cube');
  expect(await shown()).toBe(5);
});

test('the changed flag is set by a write, outlasts frames, and is cleared by hand', async () => {
  const { game, torso, arm } = await body();
  torso.changed = arm.changed = false;
  await game.step();
  expect(torso.changed).toBe(false);
  torso.pan(1);
  await game.step(3);
  expect(torso.changed).toBe(true);
  expect(arm.changed).toBe(false);
});

test("a listener hears once a tick of a change or an ancestor's, until its owner or its node is destroyed", async () => {
  const { game, scene, engine, torso, head, hand } = await body();
  const owner = new Entity(scene);
  const heard = [];
  const listeners = [hand, head].map((node) => onPoseChange(owner, node, ({ name }) => heard.push(name)));
  const step = async () => (await game.step(2), heard.splice(0).join(' '));
  expect(await step()).toBe('');
  expect(engine.stats.listeners).toBe(2);
  torso.translate(1, 0, 0).pan(1);
  expect(await step()).toBe('hand head');
  hand.roll(1);
  head.destroy();
  expect(await step()).toBe('hand');
  expect(isAlive(listeners[1])).toBe(false);
  owner.destroy();
  hand.roll(1);
  expect(await step()).toBe('');
  expect(engine.stats.listeners).toBe(0);
});

test('the JSON form makes the same nodes again, as whatever the game chooses', async () => {
  const { scene, torso, arm } = await body();
  Object.assign(arm.setEuler(1, 2, 3).setScale(1, -2, 3), { visible: false, inherit: { scale: false } });
  const json = JSON.parse(JSON.stringify(torso));
  const copy = nodesFromJSON(scene, json, (options) => options.name === 'hand' && new Mesh(scene, 'cube', options));
  expect(copy.toJSON().nodes).toEqual(json.nodes.map((node) => ({ ...node, rotation: near(node.rotation, 14) })));
  expect([copy, ...copy.descendants].map((node) => node instanceof Mesh)).toEqual([false, false, true, false]);
});

test('version 1 of the JSON form opens', async () => {
  const { scene } = await bare();
  const text = `{"version":1,"nodes":[
    {"name":"a","parent":-1,"position":[1,0,0],"rotation":[0,1,0,0],"scale":[2,2,2],
     "inherit":{"position":true,"rotation":true,"scale":true},"visible":false},
    {"name":"b","parent":0,"position":[0,0,3],"rotation":[0,0,0,1],"scale":[1,1,1],
     "inherit":{"position":true,"rotation":true,"scale":false},"visible":true}]}`;
  const node = nodesFromJSON(scene, JSON.parse(text)).get('b');
  expect(node.getWorldPosition()).toEqual(near([1, 0, -3]));
  expect(node.visibleInWorld).toBe(false);
});

test.each([
  [(json) => (json.nodes[2].position = [0, null, 0]), 'bad-argument', /position/],
  [(json) => (json.nodes[1].parent = 3), 'bad-argument', /parent of node 1/],
  [(json) => (json.nodes[3] = null), 'bad-argument', /node 3/],
  [(json) => delete json.nodes, 'bad-argument', /toJSON/],
  [(json) => (json.version = 2), 'unsupported', /version 2/],
])('damaged JSON %# is refused, and leaves no node', async (damage, code, message) => {
  const { scene, torso } = await body();
  const json = torso.toJSON();
  damage(json);
  expect(() => nodesFromJSON(scene, json)).toThrow(failure(code, message));
  expect(rootNodes(scene)).toHaveLength(2);
});

test('a chain 10,000 deep is read, drawn, walked, hidden, copied and destroyed', async () => {
  const { game, scene, engine } = await bare();
  const owner = new Entity(scene);
  const top = new SceneNode(owner);
  let parent = top;
  for (let i = 1; i < 10_000; i++) parent = new SceneNode(owner, { parent, position: [0.01, 0, 0] });
  const tip = new Mesh(scene, 'cube', { parent, position: [0.01, 0, 0], name: 'tip' });
  const shown = async () => (await game.step(), engine.stats.triangles);
  expect(tip.getWorldPosition()).toEqual(near([100, 0, 0]));
  expect(await shown()).toBe(0);
  top.pan(Math.PI / 2);
  expect(tip.getWorldPosition()).toEqual(near([0, 0, -100]));
  expect(await shown()).toBe(12);
  expect(tip.ancestors.length).toBe(10_000);
  expect(top.descendants.length).toBe(10_000);
  expect(nodesFromJSON(owner, JSON.parse(JSON.stringify(top))).descendants.at(-1).name).toBe('tip');
  top.visible = false;
  expect(await shown()).toBe(0);
  owner.destroy();
  expect(await shown()).toBe(12);
  expect(tip.getPosition()).toEqual(near([0, 0, -100]));
});

test('a mesh that would pass the limit on nodes is refused at once, by name', async () => {
  const { game, scene, engine } = await bare();
  const part = { geometry: box(), material: new Material() };
  scene.models.add('vast', new Model([{ parts: Array(2 ** 21).fill(part) }]));
  await game.step();
  const before = engine.stats;
  expect(() => new Mesh(scene, 'vast')).toThrow(failure('limit', /at most 2097151 nodes/));
  expect(engine.stats).toEqual(before);
});
