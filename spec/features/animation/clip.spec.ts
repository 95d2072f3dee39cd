import fc from 'fast-check';
import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { folderOf } from '../../support/files.js';
import { bare, failure, near } from '../../support/games.js';
import { addAccessor, gltf } from '../../support/gltf.js';
import { bend, slide, strip } from '../../support/rigs.js';

const unit = (q) => q.map((value) => value / Math.hypot(...q));
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** glTF 2.0, appendix C, as it is written there. */
function byTheBook({ property, interpolation, times, values }, time) {
  const cubic = interpolation === 'cubic';
  const finish = property === 'rotation' ? unit : (value) => value;
  const valueAt = (key) => (cubic ? values[3 * key + 1] : finish(values[key]));
  const k = times.findLastIndex((each) => each <= time);
  if (k < 0 || k === times.length - 1) return finish(valueAt(Math.max(k, 0)));
  const span = times[k + 1] - times[k];
  const from = valueAt(k);
  const to = valueAt(k + 1);
  const t = (time - times[k]) / span;
  if (interpolation === 'step') return from;
  if (cubic) {
    const out = values[3 * k + 2];
    const into = values[3 * k + 3];
    const at = (i) =>
      (2 * t ** 3 - 3 * t ** 2 + 1) * from[i] +
      span * (t ** 3 - 2 * t ** 2 + t) * out[i] +
      (-2 * t ** 3 + 3 * t ** 2) * to[i] +
      span * (t ** 3 - t ** 2) * into[i];
    return finish(from.map((_, i) => at(i)));
  }
  const angle = Math.acos(Math.min(1, Math.abs(dot(from, to))));
  const sign = dot(from, to) < 0 ? -1 : 1;
  if (property !== 'rotation') return from.map((value, i) => (1 - t) * value + t * to[i]);
  if (angle < 1e-7) return from;
  return from.map(
    (value, i) => (Math.sin(angle * (1 - t)) * value + sign * Math.sin(angle * t) * to[i]) / Math.sin(angle),
  );
}

test("sampling equals glTF's formulas, for every property and kind of key, before, among and after the keys", async () => {
  const { scene } = await bare();
  const kinds = [fc.constantFrom('position', 'rotation', 'scale'), fc.constantFrom('step', 'linear', 'cubic')];
  const property = fc.property(
    ...kinds,
    fc.integer({ min: 1, max: 9 }),
    fc.nat(),
    (property, interpolation, keys, seed) => {
      const random = new P.Random(seed);
      const number = (min, max) => Math.fround(random.range(min, max));
      const times = Array.from({ length: keys }, () => number(0.5, 4)).sort((a, b) => a - b);
      const values = Array.from({ length: keys * (interpolation === 'cubic' ? 3 : 1) }, () =>
        Array.from({ length: property === 'rotation' ? 4 : 3 }, () => number(-1, 1)),
      );
      const track = { property, interpolation, times, values };
      const node = new P.SceneNode(scene);
      const animator = new P.Animator(scene, node).play(new P.Clip({ tracks: [track], duration: 5 }));
      for (const time of [0, 5, ...times, ...Array.from({ length: 8 }, () => number(0, 5))]) {
        animator.time = time;
        const found = { position: node.getPosition(), rotation: node.getRotation(), scale: node.getScale() }[property];
        const wanted = byTheBook(track, time);
        const side = property === 'rotation' ? Math.sign(dot(found, wanted)) : 1;
        expect(found.map((value) => side * value)).toEqual(near(wanted, 7));
      }
    },
  );
  fc.assert(property, { seed: 7, numRuns: 150 });
});

test('a step falls at the time that its key was written as, though a float cannot hold that', async () => {
  const { scene, game } = await bare();
  const node = new P.SceneNode(scene);
  const track = {
    property: 'position',
    interpolation: 'step',
    times: [0, 0.1, 1],
    values: [0, 0, 0, 1, 0, 0, 2, 0, 0],
  };
  new P.Animator(scene, node).play(new P.Clip({ tracks: [track] }));
  await game.step(5);
  expect(node.getPosition()[0]).toBe(0);
  await game.step();
  expect(node.getPosition()[0]).toBe(1);
});

test.each([
  [{ property: 'colour' }, /property of track 0 of the clip "hop" must be one of "position"/],
  [{ times: [1, 0] }, /times .* 0 or more and in increasing order, but got \[1, 0\]/],
  [{ times: [] }, /one or more times in seconds/],
  [{ values: [0, 0, 0] }, /number of values .* must be 6, which is 3 for each of its 2 times, but got 3/],
  [{ interpolation: 'cubic' }, /must be 18/],
  [{ values: [0, 0, 0, 0, NaN, 0] }, /finite/],
  [{ property: 'rotation', values: [0, 0, 0, 1, 0, 0, 0, 0] }, /key 1 .* not all 0/],
])('a track with %j is refused', (change, message) => {
  const tracks = [{ property: 'position', times: [0, 1], values: [0, 0, 0, 1, 1, 1], ...change }];
  expect(() => new P.Clip({ name: 'hop', tracks })).toThrow(failure('bad-argument', message));
});

test('a clip plays on any model that has its bones, and is refused by one that has none of them', async () => {
  const { scene } = await bare();
  const clip = bend('bow', 'b1', -Math.PI / 2);
  for (const bones of [2, 4]) {
    const mesh = new P.Mesh(scene, strip(bones));
    new P.Animator(scene, mesh, { clips: [clip] }).play('bow').time = 1;
    expect(mesh.getWorldBounds()).toEqual({ min: near([-0.1, 0, 0]), max: near([bones - 1, 1.1, 0]) });
  }
  const animator = new P.Animator(scene, new P.Mesh(scene, strip()));
  expect(() => animator.play(slide('wag', 'tail', [1, 0, 0]))).toThrow(
    failure('unknown-name', /"wag" animates none of this animator's bones: no bone is named "tail".*"b0", "b1"/),
  );
});

const loaded = (files, ...names) =>
  play(
    class extends P.Scene {
      static load = (assets) => Promise.all(names.map((name) => P.loadModel(assets, name, name)));
    },
    { root: folderOf(files) },
  );

test("a file's clips find their own nodes, though those have no names or share one", async () => {
  const json = gltf((json) => {
    json.nodes = [{ name: 'part', mesh: 0 }, { name: 'part', mesh: 0 }, { mesh: 0 }];
    json.scenes[0].nodes = [0, 1, 2];
    const input = addAccessor(json, 'SCALAR', Float32Array.of(0, 2));
    const output = addAccessor(json, 'VEC3', Float32Array.of(0, 0, 0, 0, 0, 8));
    json.animations = [1, 2].map((node) => ({
      samplers: [{ input, output }],
      channels: [{ sampler: 0, target: { node, path: 'translation' } }],
    }));
    json.nodes[1].scale = [3, 1, 1];
    json.nodes[2].scale = [5, 1, 1];
  });
  const { scene } = await loaded({ 'a.gltf': json }, 'a.gltf');
  const mesh = new P.Mesh(scene, 'a.gltf');
  const animator = new P.Animator(scene, mesh);
  const widthAt = (z) =>
    [4.5, 2.5, 0.5].find(
      (x) => P.raycastMeshes(scene, { origin: [x, 0.01, 9], direction: [0, 0, -1] })?.point[2] === z,
    );
  animator.play(0, { time: 1 });
  expect(widthAt(4)).toBe(2.5);
  animator.play(1, { time: 0.5 });
  expect(widthAt(2)).toBe(4.5);
  expect(() => animator.play(2)).toThrow(failure('unknown-name', /no clip 2. Its clip indices are from 0 to 1/));
});

test("an SMD animation drives another file's mesh, whose bones are in another order", async () => {
  const corner = (x, y) => `1 ${x} ${y} 0 0 0 1 0 0`;
  const files = {
    'arm.smd': [
      'version 1',
      'nodes',
      '0 "root" -1',
      '1 "hand" 0',
      'end',
      'skeleton',
      'time 0',
      '0 0 0 0 0 0 0',
      '1 2 0 0 0 0 0',
      'end',
      'triangles',
      'skin',
      corner(2, 0),
      corner(3, 0),
      corner(2, 1),
      'end',
    ].join('\n'),
    'lift.smd': [
      'version 1',
      'nodes',
      '1 "root" -1',
      '0 "hand" 1',
      'end',
      'skeleton',
      'time 0',
      '1 0 0 0 0 0 0',
      '0 2 0 0 0 0 0',
      'time 30',
      `1 0 0 0 0 0 ${Math.PI / 2}`,
      'end',
    ].join('\n'),
  };
  const { scene } = await loaded(files, 'arm.smd', 'lift.smd');
  const mesh = new P.Mesh(scene, 'arm.smd');
  const animator = new P.Animator(scene, mesh, { clips: P.clipsOf(scene.models.get('lift.smd')) }).play('lift');
  animator.time = 1;
  expect(animator.duration).toBe(1);
  expect(mesh.getWorldBounds()).toEqual({ min: near([-1, 2, 0], 5), max: near([0, 3, 0], 5) });
});

test('with no animator a model is in the pose of its nodes and its default weights, for a mesh and for instances', async () => {
  const { scene } = await bare();
  const { nodes, skins } = strip();
  const leaning = nodes.map((node) => ({
    ...node,
    ...(node.name === 'b0' && { position: [5, 0, 0] }),
    ...(node.skin === 0 && { weights: [1], position: [0, 70, 0] }),
  }));
  scene.models.add('leaning', new P.RiggedModel(leaning, skins));
  expect(new P.Mesh(scene, 'leaning').getWorldBounds()).toEqual({
    min: near([4.8, 0, 0], 4),
    max: near([5.2, 2, 0], 4),
  });
  const instances = new P.Instances(scene, 'leaning', { count: 1, place: () => ({ position: [10, 0, 0] }) });
  expect(P.raycastMeshes(scene, { origin: [15.15, 1, 1], direction: [0, 0, -1] }).mesh).toBe(instances);
});

test.each([
  [{ joints: [0, 0, 0, 0] }, /length of a part's joints must be 4 for each of its 6 vertices/],
  [{ weights: Array(24).fill(0) }, /weights of vertex 0 must be 0 or more, and not all 0/],
  [{ joints: Array(24).fill(2) }, /joint indices must be a number from 0 to 1, but got 2/],
  [{ targets: [{ positions: [1] }] }, /morph target's positions must be 18/],
])('a rigged part with %j is refused', (change, message) => {
  expect(() => strip(2, change)).toThrow(failure('bad-argument', message));
});
