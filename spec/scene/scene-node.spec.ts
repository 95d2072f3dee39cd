import fc from 'fast-check';
import { mat4, quat, vec3 } from 'gl-matrix';
import { Camera, DirectionalLight, Entity, Mesh, SceneNode } from 'proscenium';
import { bare, failure, near } from '../support/games.js';

const number = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100);
const triple = (min, max) => fc.tuple(number(min, max), number(min, max), number(min, max));
const forward = (node) => vec3.transformQuat([], [0, 0, -1], node.getWorldRotation());

test('world positions equal a plain gl-matrix product, straight after the writes', async () => {
  const { scene } = await bare();
  const link = fc.record({ position: triple(-9, 9), axis: triple(0.1, 1), angle: number(-7, 7), scale: triple(-2, 2) });
  const property = fc.property(fc.array(link, { minLength: 1, maxLength: 5 }), (chain) => {
    const expected = mat4.identity([]);
    let parent = null;
    for (const { position, axis, angle, scale } of chain) {
      parent = new SceneNode(scene, { parent })
        .setPosition(position)
        .setAxisAngle(axis, angle)
        .setScale(...scale);
      mat4.scale(expected, mat4.rotate(expected, mat4.translate(expected, expected, position), angle, axis), scale);
    }
    expect(parent.getWorldPosition()).toEqual(near(expected.slice(12, 15), 9));
  });
  fc.assert(property, { seed: 1 });
});

test('getters fill an out array or make a new one, in doubles', async () => {
  const { scene } = await bare();
  const node = new SceneNode(scene, { position: [1e6 + 0.001, 2, 3], rotation: [0, 0, 0, 2], scale: 0.1 });
  const out = vec3.create();
  expect(node.getPosition(out)).toBe(out);
  expect(node.getPosition()).toEqual([1e6 + 0.001, 2, 3]);
  expect(node.getRotation()).toEqual([0, 0, 0, 1]);
  expect(node.getScale()).toEqual([0.1, 0.1, 0.1]);
  expect(node.setAxisAngle([0, 3, 0], 4).getRotation()).toEqual(near(quat.setAxisAngle([], [0, 1, 0], 4), 12));
});

test.each([[[3, 1, -4]], [[1, 9, 3]], [[1, -9, 3]]])(
  'lookAt turns -Z to %j, with or without a parent',
  async (target) => {
    const { scene } = await bare();
    const parent = new SceneNode(scene, { position: [1, 2, 3], scale: 2 }).setAxisAngle([1, 1, 0], 1);
    for (const node of [new SceneNode(scene, { position: [1, 2, 3] }), new SceneNode(scene, { parent })]) {
      expect(forward(node.lookAt(target))).toEqual(near(vec3.normalize([], vec3.sub([], target, [1, 2, 3]))));
    }
  },
);

test('when a parent is destroyed, a child with another owner stays in its world pose', async () => {
  const { game, scene } = await bare();
  const owner = new Entity(scene);
  const top = new SceneNode(owner, { position: [5, 0, 0], scale: [-2, 2, 2] }).setAxisAngle([0, 1, 0], 1);
  const middle = new SceneNode(owner, { parent: top, position: [0, 1, 1] });
  const child = new Mesh(scene, 'cube', { parent: middle, position: [1, 0, 0] });
  const late = new SceneNode(owner, { position: [0, 7, 0] });
  top.parent = late;
  const { min, max } = child.getWorldBounds();
  owner.destroy();
  await game.step();
  expect(child.parent).toBeNull();
  expect(child.getWorldBounds()).toEqual({ min: near(min), max: near(max) });
});

test('a closing hook reads a world pose, though the parent went earlier in the same commit', async () => {
  const { game, scene } = await bare();
  const ship = new Entity(scene);
  const turret = new Entity(scene);
  const node = new SceneNode(turret, { position: [0, 1, 0], parent: new SceneNode(ship, { position: [5, 0, 0] }) });
  turret.onDestroy = jest.fn(() => node.getWorldPosition());
  ship.destroy();
  turret.destroy();
  await game.step();
  expect(turret.onDestroy).toHaveReturnedWith([5, 1, 0]);
});

test('a mesh for a scene that has been destroyed is refused before it takes anything from the GPU', async () => {
  const { game, scene, engine } = await bare();
  scene.exit('done');
  await game.step(2);
  const before = engine.stats;
  expect(() => new Mesh(scene, 'cube')).toThrow(failure('destroyed', /owner of this Mesh has been destroyed/));
  expect(engine.stats).toEqual(before);
});

test('a parent cycle is refused and changes nothing', async () => {
  const { scene } = await bare();
  const a = new SceneNode(scene);
  const c = new SceneNode(scene, { parent: new SceneNode(scene, { parent: a }) });
  expect(() => (a.parent = c)).toThrow(failure('parent-cycle', /cycle/));
  expect(() => (c.parent = c)).toThrow(failure('parent-cycle'));
  expect(a.parent).toBe(null);
  expect(c.parent.parent).toEqual(a);
});

test.each([
  [(node) => node.setPosition(1, NaN, 3), /position must be 3 finite numbers, but got \[1, NaN, 3\]/],
  [(node) => node.setPosition([1, 2]), /position/],
  [(node) => node.setPosition(1, 2), /position/],
  [(node) => node.setPosition(1, '2', 3), /position/],
  [(node) => node.setPosition(1, null, 3), /position/],
  [(node) => node.setScale(Infinity), /scale/],
  [(node) => node.setRotation([0, 0, 0, 0]), /quaternion/],
  [(node) => node.setAxisAngle([0, 0, 0], 1), /axis/],
  [(node) => node.setAxisAngle([0, 1, 0], NaN), /angle/],
  [(node) => node.setAxisAngle([0, 1, 0], null), /angle/],
  [(node) => node.lookAt([NaN, 0, 0]), /look at/],
  [(node) => node.follow({}), /getPosition/],
  [(node) => (node.parent = new Entity(node.scene)), /entity has no transform/],
])('bad value %# is refused, and the pose is kept', async (change, message) => {
  const node = new SceneNode((await bare()).scene, { position: [4, 5, 6] });
  expect(() => change(node)).toThrow(failure('bad-argument', message));
  expect(node.getPosition()).toEqual([4, 5, 6]);
  expect(node.getRotation()).toEqual([0, 0, 0, 1]);
  expect(node.getScale()).toEqual([1, 1, 1]);
});

test('a component that is refused leaves nothing half made', async () => {
  const { game, scene, engine } = await bare();
  await game.step();
  const before = engine.stats;
  expect(() => new Mesh(scene, 'cub')).toThrow(failure('unknown-name', /Did you mean "cube"/));
  expect(() => new Mesh(scene, 'cube', { position: [0, NaN, 0] })).toThrow(failure('bad-argument', /NaN/));
  expect(() => new Camera(scene, { near: 5, far: 1 })).toThrow(failure('bad-argument', /near and far/));
  expect(() => new DirectionalLight(scene, { direction: [0, 0, 0] })).toThrow(failure('bad-argument'));
  await game.step();
  expect(engine.stats).toEqual(before);
});

test('a destroyed node cannot write to the slot that another has taken over', async () => {
  const { scene } = await bare();
  const old = new SceneNode(scene);
  old.destroy();
  old.destroy();
  const next = new SceneNode(scene);
  expect(() => old.setPosition(1, 1, 1)).toThrow(failure('destroyed', /SceneNode/));
  expect(() => (next.parent = old)).toThrow(failure('destroyed'));
  expect(next.getPosition()).toEqual([0, 0, 0]);
});

test('follow takes a world pose from any source, under a parent too, until it is stopped', async () => {
  const { game, scene } = await bare();
  const rotation = quat.setAxisAngle([], [1, 0, 0], 0.5);
  const source = { at: [1, 2, 3], getPosition: () => source.at, getRotation: () => rotation };
  const parent = new SceneNode(scene, { position: [9, 0, 0], scale: 3 }).setAxisAngle([0, 1, 0], 0.7);
  const node = new SceneNode(scene, { parent }).follow(source);
  expect(node.getWorldPosition()).toEqual(near([1, 2, 3]));
  source.at = [4, 5, 6];
  await game.step();
  node.follow(null);
  source.at = [0, 0, 0];
  await game.step();
  expect(node.getWorldPosition()).toEqual(near([4, 5, 6]));
  expect(node.getWorldRotation()).toEqual(near(rotation));
});

describe('following a node that moves with the follower', () => {
  const refusal = {
    code: 'bad-argument',
    message: expect.stringContaining('cannot follow itself or its own descendant'),
  };

  test('is refused, and moves nothing', async () => {
    const { game, scene } = await bare();
    const node = new SceneNode(scene);
    const child = new SceneNode(scene, { parent: node, position: [1, 0, 0] });
    const grandchild = new SceneNode(scene, { parent: child, position: [0, 1, 0] });
    for (const source of [node, child, grandchild])
      expect(() => node.follow(source)).toThrow(expect.objectContaining(refusal));
    await game.step(3);
    expect(node.getPosition()).toEqual([0, 0, 0]);
  });

  test('is an error in the next tick if the source is attached later', async () => {
    const { game, scene } = await bare();
    const source = new SceneNode(scene, { position: [1, 0, 0] });
    source.parent = new SceneNode(scene).follow(source);
    await expect(game.step()).rejects.toMatchObject(refusal);
  });

  test('does not include a child that inherits neither position nor rotation', async () => {
    const { game, scene } = await bare();
    const node = new SceneNode(scene);
    const inherit = { position: false, rotation: false };
    node.follow(new SceneNode(scene, { parent: node, position: [1, 0, 0], inherit }));
    await game.step(3);
    expect(node.getPosition()).toEqual([1, 0, 0]);
  });
});

test('the first camera is active until another is activated, and takes over again when that is destroyed', async () => {
  const { game, scene, engine } = await bare();
  new Mesh(scene, 'cube');
  const away = new Camera(scene, { position: [0, 0, -10] });
  const triangles = async () => (await game.step(), engine.stats.triangles);
  expect(await triangles()).toBe(12);
  expect(away.active).toBe(false);
  away.activate();
  expect(await triangles()).toBe(0);
  expect(away.active).toBe(true);
  away.destroy();
  expect(await triangles()).toBe(12);
});

test('a light points the way it is told, and the seventeenth is refused', async () => {
  const { scene } = await bare();
  const lights = Array.from({ length: 16 }, () => new DirectionalLight(scene, { direction: [0, -2, 0] }));
  expect(forward(lights[0])).toEqual(near([0, -1, 0]));
  expect(() => new DirectionalLight(scene)).toThrow(failure('limit', /16 directional lights/));
});
