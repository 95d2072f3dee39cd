import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { bare, failure, leave, near, rise } from '../../../support/games.js';
import { sampleFolder } from '../../../support/sample-files.js';
import { showpiece } from '../../../support/showpiece.js';

async function lit() {
  const staged = await bare();
  staged.scene.models.add('ball', { geometry: P.sphere(), material: new P.Material() });
  return { ...staged, sun: new P.DirectionalLight(staged.scene), ball: new P.Mesh(staged.scene, 'ball') };
}

test('a scene compiles each of its programs once, and its first point light adds the light loop', async () => {
  const { game, scene } = await lit();
  await game.step();
  // One is for the unlit cube, and one for the ball.
  expect(game.device.counts.programsLinked).toBe(2);
  new P.PointLight(scene);
  await game.step();
  expect(game.device.counts.programsLinked).toBe(3);
});

test('once a scene has had a point light, 20 pickups that each carry a light compile no shader', async () => {
  const { game, scene } = await lit();
  new P.PointLight(scene).destroy();
  await game.step();
  const { programsLinked } = game.device.counts;
  const pickups = [];
  for (let i = 0; i < 20; i++) {
    pickups.push(new P.Entity(scene));
    new (i % 2 ? P.PointLight : P.SpotLight)(pickups[i], { parent: new P.Mesh(pickups[i], 'ball') });
    await game.step();
  }
  for (const pickup of pickups) {
    pickup.destroy();
    await game.step();
  }
  expect(game.device.counts.programsLinked).toBe(programsLinked);
});

test.each(['ForwardPipeline', 'DeferredPipeline'])(
  'in a %s, a loaded enemy that first comes 10 s in compiles no shader',
  async (name) => {
    class Level extends P.Scene {
      static async load(assets) {
        await P.loadModel(assets, 'enemy', 'crate.glb');
        const material = new P.Material({ extensions: [P.transmission(), P.clearcoat()] });
        assets.models.add('ghost', { geometry: P.sphere(), material });
      }
      camera = new P.Camera(this, { position: [0, 0, 5] });
      sun = new P.DirectionalLight(this, { shadows: true });
      more = [new P[name](this), new P.Sky(this), new P.Fog(this)];
    }
    const game = await play(Level, { root: sampleFolder() });
    const { programsLinked } = game.device.counts;
    await game.step(600);
    for (const model of ['enemy', 'ghost']) new P.Mesh(game.scene, model, { opacity: model === 'enemy' ? 0.7 : 1 });
    await game.step();
    expect(game.engine.stats.triangles > 12).toBe(true);
    expect(game.device.counts.programsLinked).toEqual(programsLinked);
  },
);

test('the next scene takes over the programs that it shares with the last', async () => {
  class Level extends P.Scene {
    camera = showpiece(this, { all: true });
  }
  const flow = P.defineFlow({ start: 'level', scenes: { level: Level }, routes: { level: { again: 'level' } } });
  const game = await play(flow);
  const before = { ...game.device.counts };
  game.scene.exit('again');
  await game.step();
  // Those of the extension that the scene defines for itself are new, and so are the sky's own.
  expect(game.device.counts.programsLinked - before.programsLinked).toBeLessThanOrEqual(6);
  for (const count of ['programs', 'textures', 'buffers', 'targets'])
    expect(game.device.counts[count]).toBe(before[count]);
});

test('shadows are batched, and each cascade draws only what is in it', async () => {
  const { game, engine, scene, sun, ball } = await lit();
  const drawsWith = async (...places) => {
    const made = places.map((position) => new P.Mesh(scene, 'ball', { position }));
    await game.step();
    for (const mesh of made) mesh.destroy();
    return engine.stats.drawCalls;
  };
  ball.destroy();
  sun.setDirection([0, -1, 0]).shadows = true;
  const close = Array.from({ length: 500 }, (_, i) => [i / 1000, 0, 8]);
  // In view and in the first two; in view and in the last; above the view and in the last; and in nothing.
  expect(await drawsWith(...close)).toBe(3);
  expect(await drawsWith([0, 0, -80])).toBe(2);
  expect(await drawsWith([0, 500, -80])).toBe(1);
  expect(await drawsWith([900, 0, 0])).toBe(0);
  expect(engine.stats.triangles).toBe(0);
});

test('only the nearest punctual lights in view cast shadows, a point light in six views and a narrow spot in one', async () => {
  const { game, engine, scene, ball } = await lit();
  ball.setScale(100);
  const lamps = [0, -5].map(
    (z, i) => new (i ? P.SpotLight : P.PointLight)(scene, { position: [0, 0, z], shadows: true }),
  );
  new P.PointLight(scene, { position: [0, 0, 40], shadows: true });
  const draws = async (lampShadows) => (
    engine.use(P.Quality).set({ lampShadows }),
    await game.step(),
    engine.stats.drawCalls - 1
  );
  expect(await draws(8)).toBe(7);
  expect(await draws(1)).toBe(6);
  expect(await draws(0)).toBe(0);
  lamps[0].shadows = false;
  expect(await draws(1)).toBe(1);
});

test('a destroyed light releases its shadow map, and a scene all the rest', async () => {
  const { game, scene, sun } = await lit();
  sun.shadows = { distance: 20 };
  await game.step();
  expect(sun.shadows).toBe(true);
  expect(game.device.counts.targets).toBe(1);
  sun.destroy();
  expect(game.device.counts.targets).toBe(0);
  showpiece(scene, { all: true }).activate();
  await game.step();
  await leave(game);
  expect(game.device.counts).toMatchObject({ buffers: 0, textures: 0, programs: 0, targets: 0, vertexArrays: 0 });
});

test("a sky's light is worked out once, and again when its sun has moved or the context was lost", async () => {
  const { game, scene, sun } = await lit();
  new P.Sky(scene);
  const draws = () => rise(game, 'drawCalls');
  expect(await draws()).toBe(4);
  expect(await draws()).toBe(2);
  sun.teleport().setDirection([0, -0.001, -1]);
  expect(await draws()).toBe(2);
  sun.setDirection([0, -1, -1]);
  expect(await draws()).toBe(4);
  const before = game.device.counts.drawCalls;
  game.device.loseAndRestore();
  expect(game.device.counts.drawCalls - before).toBe(4);
});

test.each([
  ['PointLight', 0],
  ['Sky', 0],
  ['Fog', 1],
])('with a %s and no other light, a scene gives %d warnings', async (name, count) => {
  const { game, scene, sun } = await lit();
  const warn = jest.spyOn(game.platform, 'warn').mockImplementation(() => {});
  sun.destroy();
  new P[name](scene);
  await game.step();
  expect(warn).toHaveBeenCalledTimes(count);
});

test('a punctual light keeps what it is given', async () => {
  const { scene } = await bare();
  const spot = new P.SpotLight(scene, { direction: [0, -2, 0] });
  expect(spot).toMatchObject({ range: 10, intensity: 1, shadows: false, innerAngle: 0, outerAngle: Math.PI / 4 });
  expect(spot.getAxis('z')).toEqual(near([0, 1, 0]));
  expect(Object.assign(spot, { range: Infinity, outerAngle: 1, color: 'red' })).toMatchObject({
    range: Infinity,
    outerAngle: 1,
    color: [1, 0, 0, 1],
  });
});

test.each([
  [(scene) => new P.PointLight(scene, { range: 0 }), 'bad-argument', /range must be a number above 0/],
  [(scene) => new P.PointLight(scene, { intensity: -1 }), 'bad-argument', /intensity/],
  [(scene) => new P.SpotLight(scene, { outerAngle: 30 }), 'bad-argument', /outerAngle, in radians/],
  [(scene) => new P.PointLight(scene.engine), 'no-scene', /PointLight/],
  [(scene) => new P.DirectionalLight(scene, { shadows: { distance: NaN } }), 'bad-argument', /shadow's distance/],
  [(scene) => (scene.use(P.LightGrid).cells = [100, 100, 100]), 'bad-argument', /at most 65536/],
  [(scene) => (scene.use(P.LightGrid).extent = 0), 'bad-argument', /extent/],
  [(scene) => new P.Skybox(scene, 'sky.hdr'), 'bad-argument', /loadTexture/],
  [(scene) => new P.Sky(scene, { haze: 2 }), 'bad-argument', /haze of a Sky must be a number from 0 to 1/],
  [(scene) => new P.Fog(scene, { color: 'mist' }), 'bad-argument', /color of a Fog/],
])('mistake %# is refused, and leaves nothing', async (make, code, message) => {
  const { game, scene } = await bare();
  expect(() => make(scene)).toThrow(failure(code, message));
  expect(P.rootNodes(scene).length).toBe(1);
  expect(await rise(game, 'programsLinked')).toBe(0);
});

test('a scene has room for 1,024 punctual lights and one directional light with shadows', async () => {
  const { scene, sun } = await lit();
  const lamps = Array.from({ length: 1024 }, () => new P.PointLight(scene));
  expect(() => new P.SpotLight(scene)).toThrow(failure('limit', /1024/));
  lamps[0].destroy();
  new P.SpotLight(scene);
  const moon = new P.DirectionalLight(scene, { shadows: true });
  expect(() => (sun.shadows = true)).toThrow(failure('limit', /Only one directional light/));
  moon.shadows = false;
  sun.shadows = true;
  expect(sun.shadows).toBe(true);
  expect(moon.shadows).toBe(false);
});

test.each([
  [0.1, 0.5],
  [20, 1000],
])(
  "a directional light's cascades fit their map when the first ends before the camera's near: %d to %d",
  async (near, far) => {
    const { game, scene } = await bare();
    scene.camera.setLens({ near, far });
    new P.DirectionalLight(scene, { direction: [-1, -2, -1], shadows: true });
    scene.models.add('wall', { geometry: P.box(), material: new P.Material() });
    new P.Mesh(scene, 'wall', { position: [0, 0, 9.4 - near] });
    await game.step();
    expect(game.engine.stats.triangles).toBe(12);
  },
);
