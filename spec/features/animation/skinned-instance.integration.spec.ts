import fc from 'fast-check';
import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { bare, leave, rise } from '../../support/games.js';
import { ART } from '../../support/generated-files.js';
import { bend, slide, strip } from '../../support/rigs.js';

class Square extends P.Scene {
  static async load(assets) {
    await P.loadModel(assets, 'runner', 'runner.glb');
    await P.loadModel(assets, 'far', 'runner-far.glb');
  }
  camera = new P.Camera(this, { position: [0, 1, 30] });
  sun = new P.DirectionalLight(this, { direction: [0, -1, 0], shadows: true });

  spawn(position, clip = 'walk') {
    const entity = new P.Entity(this);
    return new P.Animator(entity, new P.Mesh(entity, 'runner', { position })).play(clip, { time: this.random.next() });
  }
}

test('one character spawned twice has two poses and one geometry', async () => {
  const game = await play(Square, { root: ART });
  const first = game.scene.spawn([0, 0, 0], 'wave');
  await game.step();
  const { buffers, textures, drawCalls, triangles } = game.engine.stats;
  const second = game.scene.spawn([0, 0, 0], 'idle');
  await game.step();
  expect(game.engine.stats).toMatchObject({ buffers, textures, drawCalls, triangles: 2 * triangles });
  const [waving, resting] = [first, second].map((animator) => animator.bone('hand.R').getWorldPosition()[1]);
  expect(waving > 1.4).toBe(true);
  expect(resting < 0.9).toBe(true);
});

test.each(['ForwardPipeline', 'DeferredPipeline'])(
  'in a %s, 300 characters take the draws that one does, and the first compiles no shader',
  async (name) => {
    const game = await play(
      class extends Square {
        pipeline = new P[name](this);
        rock = new P.Mesh(this, 'far');
      },
      { root: ART },
    );
    await game.step();
    const { programsLinked } = game.device.counts;
    game.scene.spawn([0, 0, 0]);
    await game.step(2);
    const { drawCalls } = game.engine.stats;
    for (let i = 0; i < 300; i++) game.scene.spawn([0, 0, 0], i % 3);
    await game.step();
    expect(game.engine.stats.drawCalls).toBe(drawCalls);
    expect(game.device.counts.programsLinked).toBe(programsLinked);
  },
);

test('characters that are out of view, hidden or paused upload nothing', async () => {
  const game = await play(Square, { root: ART });
  const paused = game.scene.spawn([0, 0, 0]);
  paused.paused = true;
  await game.step(2);
  const idle = await rise(game, 'bytesUploaded');
  for (let i = 0; i < 100; i++) game.scene.spawn([i, 0, 200]);
  game.scene.spawn([0, 0, 0]).node.visible = false;
  await game.step(2);
  expect(await rise(game, 'bytesUploaded')).toBe(idle);
  paused.paused = false;
  expect(await rise(game, 'bytesUploaded')).toBeGreaterThan(idle);
});

test('culling follows the pose: a clip that carries the root 20 m takes the mesh out of one view and into another', async () => {
  const { game, scene, engine } = await bare();
  const animator = new P.Animator(scene, new P.Mesh(scene, strip())).play(slide('', 'b0', [20, 0, 0]), { loop: false });
  const seenFrom = async (x) => (scene.camera.teleport([x, 0, 5]), await game.step(), engine.stats.triangles);
  expect(await seenFrom(20)).toBe(0);
  expect(await seenFrom(0)).toBe(4);
  animator.time = 1;
  expect(await seenFrom(20)).toBe(4);
  expect(await seenFrom(0)).toBe(0);
});

test('no pose is culled while a vertex is in view, whatever is blended, scaled or morphed', async () => {
  const { scene, engine } = await bare();
  scene.camera.setLens({ projection: 'orthographic', height: 0.01, near: 0, far: 1000 });
  const property = fc.property(fc.nat(), (seed) => {
    const random = new P.Random(seed);
    const numbers = (count, size) => Array.from({ length: count }, () => random.range(-size, size));
    const keys = (target, property, width) => ({
      target,
      property,
      interpolation: 'cubic',
      times: [0, 1],
      values: numbers(6 * width, 2),
    });
    const wild = () =>
      new P.Clip({
        tracks: [
          keys('skin', 'weights', 1),
          ...['b0', 'b1', 'b2'].flatMap((bone) => [
            keys(bone, 'position', 3),
            keys(bone, 'rotation', 4),
            keys(bone, 'scale', 3),
          ]),
        ],
      });
    const mesh = new P.Mesh(scene, strip(3), {
      position: numbers(3, 9),
      rotation: numbers(4, 1),
      scale: numbers(3, 2),
    });
    const animator = new P.Animator(scene, mesh, { parameters: { x: random.next() } });
    animator.play(
      P.blend1D(
        'x',
        [0, 1].map((at) => ({ at, motion: wild() })),
      ),
      { time: random.next(), rate: 0 },
    );
    // A narrow view along the edge of the exact box.
    const { min, max } = mesh.getWorldBounds();
    for (const y of [min[1], max[1]]) {
      scene.camera.setLens({ height: 1e4 }).teleport([0, y + (y === min[1] ? -4999.999 : 4999.999), 500]);
      engine.step();
      expect(engine.stats.triangles).toBe(6);
    }
    mesh.destroy();
  });
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test('a ray meets the pose, and not where the model rests', async () => {
  const { game, scene } = await bare();
  const mesh = new P.Mesh(scene, strip(8));
  new P.Animator(scene, mesh).play(bend('', 'b1', -Math.PI / 2), { time: 1, rate: 0 });
  await game.step(40);
  const at = (x, y) => P.raycastMeshes(scene, { origin: [x, y, 1], direction: [0, 0, -1] })?.mesh;
  expect(at(6, 1)).toEqual(mesh);
  expect(at(0, 6)).toBeUndefined();
});

test('each level of a LodMesh is animated, through a fade too, and none compiles a shader', async () => {
  const game = await play(Square, { root: ART });
  const { scene, engine } = game;
  const mesh = new P.LodMesh(scene, [{ model: 'runner', until: 10 }, { model: 'far' }], { fade: 0.1 });
  const animator = new P.Animator(scene, mesh).play(slide('', 'hips', [500, 0, 0]), { rate: 0 });
  await game.step();
  const [close, far] = ['runner', 'far'].map((name) => scene.models.get(name).geometry.triangleCount);
  const { programsLinked } = game.device.counts;
  const counts = [engine.stats.triangles];
  const count = async (ticks) => (await game.step(ticks), counts.push(engine.stats.triangles));
  scene.camera.teleport([0, 1, 5]);
  await count(2);
  animator.time = 1;
  await count(1);
  animator.destroy();
  await count(1);
  expect(counts).toEqual([far, close + far, 0, close]);
  expect(game.device.counts.programsLinked).toBe(programsLinked);
});

test('characters that come and go, and then the scene, leave nothing on the GPU', async () => {
  const game = await play(Square, { root: ART });
  const churn = async () => {
    const all = Array.from({ length: 50 }, () => game.scene.spawn([0, 0, 0]));
    await game.step();
    for (const animator of all) animator.owner.destroy();
    await game.step();
    return game.device.counts.bytesUploaded;
  };
  await churn();
  const second = await churn();
  const third = await churn();
  const fourth = await churn();
  expect(fourth - third).toBe(third - second);
  await leave(game);
  expect(game.engine.stats).toMatchObject({ buffers: 0, textures: 0, programs: 0 });
});
