import fc from 'fast-check';
import { mat4, quat, vec3 } from 'gl-matrix';
import { SceneNode } from 'proscenium';
import { bare, failure, near } from '../support/games.js';

const number = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100);
const triple = (min, max) => fc.tuple(number(min, max), number(min, max), number(min, max));
const turned = (rotation) => mat4.fromQuat([], rotation);
const unit = (vector) => vec3.normalize([], vector);

/** A node under a parent that is moved, turned and scaled. */
async function child(scale = 2) {
  const { scene } = await bare();
  const parent = new SceneNode(scene, { position: [1, 2, 3], scale }).setAxisAngle([1, 2, 0], 1);
  return new SceneNode(scene, { parent, position: [0, 1, -2], scale: [1, 2, 3] }).setAxisAngle([0, 1, 1], 0.4);
}

test('pan, tilt and roll turn about its own axes, and in that order are Euler angles', async () => {
  const { scene } = await bare();
  const property = fc.property(number(-1.5, 1.5), number(-3, 3), number(-3, 3), (x, y, z) => {
    const expected = mat4.rotateZ([], mat4.rotateX([], mat4.fromYRotation([], y), x), z);
    const node = new SceneNode(scene).pan(y).tilt(x).roll(z);
    expect(node.getMatrix()).toEqual(near(expected, 12));
    expect(node.getEuler()).toEqual(near([x, y, z], 10));
    expect(new SceneNode(scene).setEuler([x, y, z]).getMatrix()).toEqual(near(expected, 12));
  });
  fc.assert(property, { seed: 2 });
});

test.each([1, -1])('Euler angles read back as the same rotation straight up or down (%d)', async (sign) => {
  const node = new SceneNode((await bare()).scene).setEuler((sign * Math.PI) / 2, 0.7, 0.3);
  const before = node.getMatrix();
  expect(node.setEuler(node.getEuler()).getMatrix()).toEqual(near(before));
});

test("translate goes along the parent's axes, its own, or the world's", async () => {
  const node = await child();
  expect(node.translate(1, 2, 3).getPosition()).toEqual([1, 3, 1]);
  const ahead = vec3.add([], [1, 3, 1], vec3.transformQuat([], [0, 0, -2], node.getRotation()));
  expect(node.translate([0, 0, -2], 'own').getPosition()).toEqual(near(ahead));
  const above = vec3.add([], node.getWorldPosition(), [0, 5, 0]);
  expect(node.translate(0, 5, 0, 'world').getWorldPosition()).toEqual(near(above));
});

test.each([[2], [[-2, 2, 2]]])(
  "rotate turns about the parent's axis or the world's, under a scale of %j",
  async (scale) => {
    const node = await child(scale);
    const turn = quat.setAxisAngle([], unit([1, 0, 2]), 0.8);
    const local = quat.multiply([], turn, node.getRotation());
    expect(node.rotate([1, 0, 2], 0.8).getRotation()).toEqual(near(local));
    const axes = ['x', 'y', 'z'].map((axis) => near(vec3.transformQuat([], node.getWorldAxis(axis), turn)));
    node.rotate([1, 0, 2], 0.8, 'world');
    expect(['x', 'y', 'z'].map((axis) => node.getWorldAxis(axis))).toEqual(axes);
  },
);

test('200,000 small turns leave a rotation of length 1', async () => {
  const node = new SceneNode((await bare()).scene);
  for (let i = 0; i < 1e5; i++) node.pan(0.001).tilt(0.002);
  expect(Math.hypot(...node.getRotation())).toBeCloseTo(1, 14);
});

test('what is set in the world reads back, under any parent', async () => {
  const node = await child();
  const property = fc.property(
    triple(0.2, 3),
    fc.boolean(),
    triple(-9, 9),
    triple(0.1, 1),
    triple(0.2, 3),
    (size, flip, position, axis, scale) => {
      node.parent.setScale(flip ? -size[0] : size[0], size[1], size[2]);
      const rotation = quat.setAxisAngle([], unit(axis), position[0]);
      node
        .setWorldPosition(position)
        .setWorldRotation(rotation)
        .setWorldScale(...scale);
      expect(node.getWorldPosition()).toEqual(near(position));
      expect(turned(node.getWorldRotation())).toEqual(near(turned(rotation)));
      expect(node.getWorldScale()).toEqual(near(scale));
    },
  );
  fc.assert(property, { seed: 3 });
});

test('matrices, their inverses, axes and scale agree with gl-matrix', async () => {
  const node = await child();
  const [outer, local] = [node.parent, node].map((each) =>
    mat4.fromRotationTranslationScale([], each.getRotation(), each.getPosition(), each.getScale()),
  );
  const world = mat4.multiply([], outer, local);
  expect(node.getMatrix()).toEqual(near(local));
  expect(node.getWorldMatrix()).toEqual(near(world));
  expect(node.getInverseMatrix()).toEqual(near(mat4.invert([], local)));
  expect([...node.getInverseWorldMatrix(mat4.create())]).toEqual(near(mat4.invert([], world), 5));
  expect(node.getAxis('y')).toEqual(near(unit(local.slice(4, 7))));
  expect(node.getWorldAxis('z')).toEqual(near(unit(world.slice(8, 11))));
  expect(node.getWorldScale()).toEqual(near(mat4.getScaling([], world)));
  node.parent.setScale(0);
  expect(() => node.getInverseWorldMatrix()).toThrow(failure('bad-argument', /nonzero on every axis/));
});

test('it looks at a node, and faces a direction, with the up that is given', async () => {
  const node = await child();
  const target = new SceneNode(node.scene, { parent: node.parent, position: [4, 0, 1] });
  const away = unit(vec3.sub([], node.getWorldPosition(), target.getWorldPosition()));
  expect(node.lookAt(target).getWorldAxis('z')).toEqual(near(away));
  expect(node.getWorldAxis('x')[1]).toBeCloseTo(0);
  node.face([0, -3, 0], [1, 1, 0]);
  expect(node.getWorldAxis('z')).toEqual(near([0, 1, 0]));
  expect(node.getWorldAxis('y')).toEqual(near([1, 0, 0]));
});

test.each([
  [(node) => node.face([0, -2, 0]), /not parallel to up, \[0, 1, 0\], but got \[0, -2, 0\]/],
  [(node) => node.face([1, 1, 0], [2, 2, 0]), /parallel/],
  [(node) => node.lookAt([4, 9, 6], [0, 1, 0]), /parallel/],
  [(node) => node.face([0, 0, 0]), /not all 0/],
  [(node) => node.translate(1, NaN, 0), /offset/],
  [(node) => node.translate([1, 0, 0], 'local'), /one of "own", "parent", "world"/],
  [(node) => node.rotate([0, 0, 0], 1), /axis/],
  [(node) => node.pan(undefined), /angle/],
  [(node) => node.setEuler(0, Infinity, 0), /Euler/],
  [(node) => node.setScale(1, 2), /scale/],
  [(node) => node.setWorldScale([1, NaN, 1]), /scale/],
  [(node) => node.getAxis('w'), /one of "x", "y", "z"/],
])('bad value %# is refused, and the pose is kept', async (change, message) => {
  const node = new SceneNode((await bare()).scene, { position: [4, 5, 6], scale: 2 });
  expect(() => change(node)).toThrow(failure('bad-argument', message));
  expect(node.getPosition()).toEqual([4, 5, 6]);
  expect(node.getRotation()).toEqual([0, 0, 0, 1]);
  expect(node.getScale()).toEqual([2, 2, 2]);
});
