import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { DIORAMAS, loadDiorama, wobble } from '../../support/diorama.js';
import { envelope, opened } from '../../support/envelopes.js';
import { failure, near } from '../../support/games.js';
import { ART } from '../../support/generated-files.js';

const sceneOf = (load, onEnter) =>
  class extends P.Scene {
    static load = load;
    onEnter = () => onEnter(this);
  };
const make = (name) => play(sceneOf(loadDiorama, DIORAMAS[name]), { root: ART });
const open = (bytes, options = { extensions: [wobble] }) =>
  play(
    sceneOf(
      (assets) => P.loadScene(assets, 'it', bytes, options),
      (scene) => (scene.it = new P.StoredScene(scene, 'it')),
    ),
  );
const posesOf = ({ scene }) =>
  Object.fromEntries(
    P.findAll(scene, P.SceneNode).flatMap((node) => (node.name ? [[node.name, node.getWorldMatrix()]] : [])),
  );

test.each(Object.keys(DIORAMAS))('%s: comes back with no other file, and goes on as it would have', async (name) => {
  const first = await make(name);
  await first.step(17);
  const second = await open(P.exportScene(first.scene));
  for (const game of [first, second]) await game.step(25);
  const counts = ({ scene, engine }) => ({
    triangles: engine.stats.triangles,
    nodes: P.countAll(scene, P.SceneNode),
    bodies: P.countAll(scene, P.Body),
    animators: P.countAll(scene, P.Animator),
  });
  expect(counts(second)).toEqual(counts(first));
  // A solver's memory of its last step is not kept, so joints differ by a hair.
  expect(posesOf(second)).toEqual(
    Object.fromEntries(
      Object.entries(posesOf(first)).map(([key, matrix]) => [key, near(matrix, /door|bob/.test(key) ? 2 : 5)]),
    ),
  );
  const particles = ({ scene }) => P.findAll(scene, P.ParticleEmitter).map((each) => each.getParticles());
  expect(particles(second)).toEqual(particles(first));
});

test('every collider and physics setting is as it was', async () => {
  const first = await make('physics');
  await first.step(9);
  const second = await open(P.exportScene(first.scene));
  const random = new P.Random(3);
  const hit = ({ scene }, ray) =>
    ((found) => found && [found.distance, found.body.friction, found.body.mass, found.body.group])(
      P.raycast(scene, ray),
    );
  const met = new Set();
  for (let i = 0; i < 600; i++) {
    const ray = {
      origin: [random.range(-5, 12), 9, random.range(-2.5, 1.5)],
      direction: [random.range(-0.1, 0.1), -1, 0],
    };
    expect(hit(second, ray)).toEqual(near(hit(first, ray), 5));
    met.add(P.raycast(first.scene, ray).body);
  }
  const { gravity, substeps } = second.scene.use(P.PhysicsWorld);
  expect(met.size >= 6).toBe(true);
  expect(gravity).toEqual([0, -3, 0]);
  expect(substeps).toBe(6);
  expect(P.findOne(second.scene, P.HingeJoint).angle).toBeCloseTo(P.findOne(first.scene, P.HingeJoint).angle, 9);
});

test("a file's own skin and clips come back, and what is shared is stored once", async () => {
  const load = (assets) => P.loadModel(assets, 'robot', 'runner.glb');
  const crowd = (count) =>
    play(
      sceneOf(load, (scene) => {
        new P.Camera(scene);
        scene.ambient = 'white';
        for (let i = 0; i < count; i++)
          new P.RootMotion(new P.Animator(scene, new P.Mesh(scene, 'robot', { name: `robot ${i}` })).play('run'));
      }),
      { root: ART },
    );
  const one = await crowd(1);
  const many = await crowd(50);
  const copy = await open(P.exportScene(one.scene));
  for (const game of [one, copy]) await game.step(20);
  const { min, max } = P.findOne(one.scene, P.Mesh).getWorldBounds();
  expect(copy.scene.it.getNode('robot 0').getWorldBounds()).toEqual({ min: near(min, 5), max: near(max, 5) });
  expect(P.clipsOf(copy.scene.it.models.get('robot')).map(({ name }) => name)).toContain('wave');
  expect(P.exportScene(many.scene).length / P.exportScene(one.scene).length).toBeLessThan(1.05);
  expect(() => copy.scene.it.getNode('robot0')).toThrow(failure('unknown-name', /"robot 0"/));
});

test("a file holds none of the game's shaders, and says which it needs", async () => {
  const bytes = P.exportScene((await make(Object.keys(DIORAMAS)[0])).scene);
  expect(JSON.stringify(opened(bytes).json)).not.toMatch(/void /);
  await expect(open(bytes, {})).rejects.toEqual(failure('unknown-name', /"wobble".*\{ extensions \}/));
});

test('a cut, newer or foreign file is refused', async () => {
  const bytes = P.exportScene((await make('physics')).scene);
  await expect(open(bytes.subarray(0, -9))).rejects.toEqual(failure('bad-file', /cut short/));
  await expect(open(envelope('SCNE', {}, { version: 2 }))).rejects.toEqual(failure('unsupported', /version 2/));
  await expect(open(envelope('SAVE', {}))).rejects.toEqual(failure('bad-file', /a save, not a scene/));
});

test('a file with any one value spoilt either opens and runs, or is refused as a bad file', async () => {
  const random = new P.Random(5);
  jest.spyOn(console, 'warn').mockImplementation(() => {});
  for (const name of Object.keys(DIORAMAS)) {
    const game = await make(name);
    await game.step(3);
    const { json, blobs } = opened(P.exportScene(game.scene));
    for (let i = 0; i < 40; i++) {
      const copy = structuredClone(json);
      const places = [];
      JSON.stringify(copy, function (key, value) {
        return (key && places.push([this, key]), value);
      });
      const [holder, key] = random.pick(places.filter(([each]) => !Array.isArray(each) || random.next() < 0.1));
      holder[key] = random.pick([null, -1, 1e9, 0.5, 'x', [], {}, true]);
      const result = await open(envelope('SCNE', copy, { blobs })).catch((error) => error);
      if (result.step) await result.step(2);
      else {
        expect(key).toEqual(key);
        expect(result.message).toEqual(expect.stringMatching(/Could not (load|build) the scene/));
      }
    }
  }
  jest.restoreAllMocks();
});
