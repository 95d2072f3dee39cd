import * as P from 'proscenium';
import { addRenderFeature } from 'proscenium/extend';
import { HeadlessDevice, HeadlessPlatform } from 'proscenium/testing';
import { ball, gltfOf } from '../../support/detailed.js';
import { Bare, headless } from '../../support/games.js';
import { strip } from '../../support/rigs.js';

const BALL = ball();
const WALL = P.box({ size: [30, 20, 0.2] });

class ReducingDevice extends HeadlessDevice {
  optionalFeatures = { reducedDetail: true };
}

/** A camera at z = 10, and five balls at z = -10. `balls()` draws a frame, and counts the balls in it. */
async function yard(device = new ReducingDevice(), usesQuality = true) {
  const { engine } = headless({ ports: { platform: new HeadlessPlatform(), device } });
  if (usesQuality) engine.use(P.Quality);
  engine.run(Bare);
  await engine.ready();
  const { scene } = engine;
  scene.ambient = 'white';
  const add = (part, options) =>
    new P.Mesh(scene, new P.Model([{ parts: [{ material: new P.Material(), ...part }] }]), options);
  for (let x = -4; x <= 4; x += 2) add({ geometry: BALL }, { position: [x, 0, -10] });
  const balls = () => (engine.step(), Math.floor(engine.stats.triangles / BALL.triangleCount));
  return { engine, scene, add, balls };
}

test('a wall hides the balls behind it, until it moves or the camera cuts to its other side', async () => {
  const { scene, add, balls } = await yard();
  const wall = add({ geometry: WALL });
  expect(balls()).toBe(0);
  // Its edge is then between the second ball and the third.
  wall.setPosition(14.5, 0, 0).teleport();
  expect(balls()).toBe(2);
  wall.setPosition(0, 0, 0).teleport();
  expect(balls()).toBe(0);
  scene.camera.setPosition(0, 0, -1).teleport();
  expect(balls()).toBe(5);
});

test('a headless game counts every triangle in the frustum, and so does a game that turns culling off', async () => {
  const plain = await yard(new HeadlessDevice());
  plain.add({ geometry: WALL });
  expect(plain.balls()).toBe(5);
  const { engine, add, balls } = await yard();
  add({ geometry: WALL });
  expect(balls()).toBe(0);
  engine.use(P.Quality).set({ occlusionCulling: false }).set('low');
  expect(balls()).toBe(5);
});

test('loading a model starts occlusion culling, in a game that never mentions it', async () => {
  const { engine, add, balls } = await yard(new ReducingDevice(), false);
  add({ geometry: WALL });
  expect(balls()).toBe(5);
  await P.loadModel(P.assetsOf(engine), 'ball', gltfOf(BALL), { autoLod: false });
  expect(balls()).toBe(0);
});

test('a gap far thinner than a pixel shows the ball behind it', async () => {
  const { add, balls } = await yard();
  for (const side of [-1, 1]) add({ geometry: WALL }, { position: [side * 15.0005, 0, 0] });
  expect(balls()).toBe(1);
});

test('a long wall that passes the camera hides what is behind its near end', async () => {
  const { add, balls } = await yard();
  add({ geometry: P.box({ size: [0.2, 40, 400] }) }, { position: [0.5, 0, 0] });
  expect(balls()).toBe(3);
});

const facingAway = { geometry: P.plane({ width: 30, depth: 20 }) };
const TIPPED_BACK = { rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2] };
const extension = (stages) => P.defineMaterialExtension({ name: 'custom', ...stages })();
const custom = P.defineRenderer({ name: 'custom', vertex: 'void main() {}', fragment: 'void main() {}' });

test.each([
  ['is transparent', { material: new P.Material({ opacity: 0.9 }) }],
  ['has an opacity', {}, { opacity: 0.9 }],
  ['is a cutout', { material: new P.Material({ alphaMode: 'mask' }) }],
  ['is glass', { material: new P.Material({ extensions: [P.transmission()] }) }],
  ['is hidden', {}, { visible: false }],
  ['is in a layer that the camera does not draw', {}, { layer: 3 }],
  ['shows its culled back', facingAway, TIPPED_BACK],
  ['has a custom renderer', { renderer: custom }],
  [
    'may discard',
    {
      material: new P.Material({ extensions: [extension({ fragment: 'void surface(inout Surface s) { discard; }' })] }),
    },
  ],
  [
    'may be deformed',
    { material: new P.Material({ extensions: [extension({ vertex: 'void vertex(inout Vertex v) {}' })] }) },
  ],
  ['is nearer than the near plane', {}, { position: [0, 0, 9.95], scale: [1, 1, 0.1] }],
])('a wall that %s hides nothing', async (_, part, options = {}) => {
  const { scene, add, balls } = await yard();
  scene.camera.layers = [0];
  add({ geometry: WALL, ...part }, options);
  expect(balls()).toBe(5);
});

test.each([
  ['is double-sided', { ...facingAway, material: new P.Material({ doubleSided: true }) }, TIPPED_BACK],
  ['is mirrored', facingAway, { ...TIPPED_BACK, scale: [1, -1, 1] }],
  ['has a clear coat', { material: new P.Material({ extensions: [P.clearcoat()] }) }],
])('a wall that %s hides the balls', async (_, part, options = {}) => {
  const { add, balls } = await yard();
  add({ geometry: WALL, ...part }, options);
  expect(balls()).toBe(0);
});

class XRay extends P.ForwardPipeline {
  draw(frame) {
    frame.drawMeshes('blended');
  }
}

test.each([
  ['a deferred pipeline with fog', 0, (scene) => [new P.DeferredPipeline(scene), new P.Fog(scene), new P.Bloom(scene)]],
  ['a sky and simple lighting', 0, (scene) => [new P.Sky(scene), new P.SimpleLighting(scene)]],
  [
    'a render feature that bends the world',
    5,
    (scene) => addRenderFeature(scene, { shader: { vertex: 'void bend() { gl_Position.y -= 1.0; }' } }),
  ],
  ["a game's own pipeline", 5, (scene) => new XRay(scene)],
  [
    'a render feature that discards',
    5,
    (scene) => addRenderFeature(scene, { shader: { fragment: 'void cut() { discard; }' } }),
  ],
])('with %s, %i balls are drawn behind a wall', async (_, expected, setUp) => {
  const { scene, add, balls } = await yard();
  add({ geometry: WALL });
  expect(balls()).toBe(0);
  setUp(scene);
  expect(balls()).toBe(expected);
});

test('each camera of a split screen is culled for itself', async () => {
  const { scene, add, balls } = await yard();
  add({ geometry: WALL });
  new P.Camera(scene, { position: [0, 0, -1], viewport: [0, 0, 1, 0.5] });
  expect(balls()).toBe(5);
});

test('a hidden ball still casts its shadow', async () => {
  const { engine, scene, add, balls } = await yard();
  add({ geometry: WALL, material: new P.Material({ castShadows: false }) });
  new P.DirectionalLight(scene, { shadows: true });
  expect(balls()).toBe(0);
  expect(engine.stats.drawCalls).toBeGreaterThan(1);
});

test('an animated crowd behind a wall is not drawn, although nothing else changes', async () => {
  const { engine, scene, add, balls } = await yard();
  const model = strip(400, { morph: false });
  for (const mesh of P.findAll(scene, P.Mesh)) mesh.destroy();
  add({ geometry: WALL });
  for (let i = 0; i < 30; i++) new P.Animator(scene, new P.Mesh(scene, model, { position: [0, 0, -30], scale: 0.005 }));
  balls();
  expect(engine.stats.triangles).toBeGreaterThan(10_000);
  balls();
  expect(engine.stats.triangles).toBe(12);
});

test('culling pauses while it saves nothing, and resumes within a second of when it could', async () => {
  const { add, balls } = await yard();
  const wall = add({ geometry: WALL }, { position: [0, 0, -20] });
  for (let frame = 0; frame < 70; frame++) {
    wall.translate(0.01, 0, 0);
    expect(balls()).toBe(5);
  }
  wall.setPosition(0, 0, 0).teleport();
  const counts = Array.from({ length: 60 }, balls);
  expect(counts[0]).toBe(5);
  expect(counts.at(-1)).toBe(0);
});
