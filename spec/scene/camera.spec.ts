import { mat4, vec3 } from 'gl-matrix';
import { box, Camera, DirectionalLight, Material, Mesh, RenderTarget, SceneNode } from 'proscenium';
import { bare, failure, leave, near } from '../support/games.js';

test.each([
  ['perspective', [0, 0, 1, 1]],
  ['perspective', [0.5, 0.25, 0.25, 0.5]],
  ['orthographic', [0, 0.5, 1, 0.5]],
])('a %s camera with the viewport %j maps points as gl-matrix does, and back', async (projection, viewport) => {
  const { scene } = await bare();
  const parent = new SceneNode(scene, { position: [1, 2, 3] }).setEuler(0.2, 1, 0.1);
  const camera = new Camera(scene, { projection, viewport, parent, position: [0, 0, 8], fov: 50, height: 6 });
  const [x, y, width, height] = viewport.map((part, i) => part * (i % 2 ? 720 : 1280));
  const aspect = width / height;
  const lens =
    projection === 'perspective'
      ? mat4.perspective([], (50 * Math.PI) / 180, aspect, 0.1, 100)
      : mat4.ortho([], -3 * aspect, 3 * aspect, -3, 3, 0.1, 100);
  const point = [0.5, 2.5, 2];
  const seen = vec3.transformMat4([], point, mat4.invert([], camera.getWorldMatrix()));
  const clip = vec3.transformMat4([], seen, lens);
  const screen = [x + ((1 + clip[0]) / 2) * width, y + ((1 - clip[1]) / 2) * height, -seen[2]];
  expect(camera.worldToScreen(point)).toEqual(near(screen));
  const { origin, direction } = camera.screenToRay(screen[0], screen[1]);
  expect(vec3.scaleAndAdd([], origin, direction, vec3.distance(origin, point))).toEqual(near(point));
});

test('a point behind the camera has a negative depth', async () => {
  const { scene } = await bare();
  expect(scene.camera.worldToScreen([0, 0, 12])).toEqual([640, 360, -2]);
});

test('a camera draws only its layers', async () => {
  const { game, scene, engine } = await bare();
  const meshes = [0, 5, 5, 31].map((layer) => new Mesh(scene, 'cube', { layer }));
  const shown = async (layers) => ((scene.camera.layers = layers), await game.step(), engine.stats.triangles / 12);
  expect(await shown(scene.camera.layers)).toBe(4);
  await game.step(40);
  expect(await shown([5])).toBe(2);
  expect(await shown([0, 31])).toBe(2);
  expect(await shown([])).toBe(0);
  meshes[0].layer = 5;
  expect(await shown([5])).toBe(3);
  expect(meshes[0].layer).toBe(5);
  expect(scene.camera.layers).toEqual([5]);
});

test('cameras with a target draw first, then the main one, then those with a viewport, while they are visible', async () => {
  const { game, scene } = await bare();
  const target = new RenderTarget(scene, { width: 8, height: 4 });
  const inset = new Camera(scene, { viewport: [0, 0, 0.5, 0.5] });
  const feed = new Camera(scene, { target });
  const spare = new Camera(scene);
  const beginPass = jest.spyOn(game.device, 'beginPass');
  const passes = async () => {
    await game.step();
    return beginPass.mock.calls.splice(0).map(([pass]) => (pass.target ? 'feed' : pass.viewport ? 'inset' : 'main'));
  };
  expect(await passes()).toEqual(['feed', 'main', 'inset']);
  expect([scene.camera, inset, feed, spare].map((camera) => camera.active)).toEqual([true, true, true, false]);
  inset.visible = false;
  target.destroy();
  expect(await passes()).toEqual(['main']);
  expect(feed.active).toBe(false);
  expect(game.device.counts.targets).toBe(0);
});

test('a camera leaves out what shows its own target, and everything is freed with the scene', async () => {
  const { game, scene, engine } = await bare();
  const target = new RenderTarget(scene, { width: 8, height: 8, antialias: true });
  scene.models.add('screen', { geometry: box(), material: new Material({ colorMap: target.texture }) });
  new Mesh(scene, 'screen');
  new DirectionalLight(scene);
  new Camera(scene, { target, position: [0, 0, 5] });
  await game.step();
  expect(engine.stats.drawCalls).toBe(1);
  await leave(game);
  expect(game.device.counts).toMatchObject({ buffers: 0, textures: 0, programs: 0, vertexArrays: 0, targets: 0 });
});

test.each([
  [(scene) => new Camera(scene, { viewport: [0, 0, 640, 360] }), 'bad-argument', /as fractions/],
  [(scene) => new Camera(scene, { viewport: [0, 0, 0, 1] }), 'bad-argument', /not empty/],
  [(scene) => new Camera(scene, { layers: [32] }), 'bad-argument', /from 0 to 31/],
  [(scene) => new Camera(scene, { layers: 3 }), 'bad-argument', /a list/],
  [(scene) => new Camera(scene, { target: {} }), 'bad-argument', /RenderTarget/],
  [(scene) => new RenderTarget(scene, { width: 0, height: 1 }), 'bad-argument', /width/],
  [(scene) => new RenderTarget(scene, { width: 9000, height: 1 }), 'limit', /9000×1.*texture size limit of 8192/],
  [(scene) => new Mesh(scene, 'cube', { tint: 'blurple' }), 'bad-argument', /tint/],
  [(scene) => new Mesh(scene, 'cube', { opacity: 2 }), 'bad-argument', /opacity/],
])('bad options %# are refused, and leave nothing', async (make, code, message) => {
  const { game, scene } = await bare();
  expect(() => make(scene)).toThrow(failure(code, message));
  await game.step();
  expect(game.device.counts).toMatchObject({ buffers: 0, textures: 0, programs: 1, targets: 0 });
});
