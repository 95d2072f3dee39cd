import {
  Animator,
  Body,
  box,
  Button,
  Camera,
  DirectionalLight,
  EventBus,
  Geometry,
  Health,
  HingeJoint,
  Instances,
  Label,
  Lines,
  Material,
  Mesh,
  Overlay,
  ParticleEmitter,
  PointLight,
  Points,
  SceneNode,
  Sprite,
  Terrain,
  Texture,
} from 'proscenium';
import { bare } from '../support/games.js';

const pixel = () => new Texture({ width: 1, height: 1, data: new Uint8Array(4) });
const ball = { type: 'sphere' };

/** Returns the warnings of a call. */
async function warningsOf(call) {
  const { scene } = await bare();
  const spy = jest.spyOn(console, 'warn').mockImplementation(() => {});
  try {
    call(scene);
    return spy.mock.calls.flat();
  } finally {
    spy.mockRestore();
  }
}

test.each([
  ['metalness', 'metallic', () => new Material({ metalness: 1 })],
  ['positon', 'position', (scene) => new Mesh(scene, 'cube', { positon: [0, 1, 0] })],
  ['restituton', 'restitution', (scene) => new Body(scene, { shape: ball, restituton: 1 })],
  ['raduis', 'radius', (scene) => new Body(scene, { shape: { type: 'compound', children: [{ ...ball, raduis: 1 }] } })],
  ['distanse', 'distance', (scene) => new DirectionalLight(scene, { shadows: { distanse: 5 } })],
  ['ofset', 'offset', () => new Material({ colorMap: { texture: pixel(), ofset: [0, 0] } })],
  ['rotaton', 'rotation', (scene) => new SceneNode(scene, { inherit: { rotaton: false } })],
  ['keepWorldPos', 'keepWorldPose', (scene) => new SceneNode(scene).setParent(null, { keepWorldPos: true })],
  ['fovy', 'fov', (scene) => new Camera(scene).setLens({ fovy: 40 })],
  ['angel', 'angle', (scene) => new ParticleEmitter(scene, { shape: { type: 'cone', angel: 1 } })],
  ['colour', 'color', (scene) => new Terrain(scene, { layers: [{ colour: 'red' }] })],
  ['widht', 'width', (scene) => new Label(new Overlay(scene), { outline: { widht: 0.1 } })],
  ['colr', 'color', (scene) => new Points(scene).add({ position: [0, 0, 0], colr: 'red' })],
  ['endColour', 'endColor', (scene) => new Lines(scene).add({ from: [0, 0, 0], to: [1, 0, 0], endColour: 'red' })],
  ['scael', 'scale', (scene) => new Instances(scene, 'cube', { count: 1 }).set(0, { scael: 2 })],
  ['knockBack', 'knockback', (scene) => new Health(scene).damage(1, { knockBack: [1, 0, 0] })],
  ['faed', 'fade', (scene) => new Animator(scene, new SceneNode(scene)).stop({ faed: 1 })],
  ['priorty', 'priority', (scene) => new EventBus().once(scene, 'hit', () => {}, { priorty: 1 })],
  [
    'maxforce',
    'maxForce',
    (scene) => new HingeJoint(scene, new Body(scene, { shape: ball }), null, { motor: { speed: 1, maxforce: 1 } }),
  ],
])('%s warns once, and suggests %s', async (given, meant, call) => {
  const warnings = await warningsOf((scene) => {
    call(scene);
    if (given !== 'distanse') call(scene); // Only one light can have shadows.
  });
  expect(warnings).toEqual([
    expect.stringContaining(`no option "${given}", so it is ignored. Did you mean "${meant}"?`),
  ]);
});

test('each engine warns of its own misspellings', async () => {
  for (const { game, scene } of [await bare(), await bare()]) {
    await warningsOf(() => new Mesh(scene, 'cube', { positon: [0, 1, 0] }));
    expect(game.platform.warnings).toEqual([expect.stringContaining('"positon"')]);
  }
});

test('a warning names the class that was constructed, and not its base classes', async () => {
  const warnings = await warningsOf((scene) => new PointLight(scene, { distance: 5 }));
  expect(warnings).toEqual([expect.stringMatching(/^Proscenium: PointLight has no option "distance"/)]);
});

test("one type of shape does not accept another type's options", async () => {
  const warnings = await warningsOf((scene) => new Body(scene, { shape: { type: 'box', radius: 2 } }));
  expect(warnings).toEqual([expect.stringContaining('A box shape has no option "radius"')]);
});

test('correct options, and unknown ones that are undefined, give no warning', async () => {
  const warnings = await warningsOf((scene) => {
    new PointLight(scene, { name: 'lamp', position: [0, 1, 0], color: 'red', range: 4, extra: undefined });
    new Button(new Overlay(scene), { label: 'Go', onClick() {}, anchor: 'top', outline: true, primary: true });
  });
  expect(warnings).toEqual([]);
});

test("a game's subclass may pass on options of its own, and is still told of a misspelling", async () => {
  class Enemy extends Mesh {}
  const warnings = await warningsOf((scene) => new Enemy(scene, 'cube', { hitPoints: 3, side: 'red', opactiy: 0.5 }));
  expect(warnings).toEqual([
    expect.stringMatching(/^Proscenium: Enemy has no option "opactiy".*Did you mean "opacity"/),
  ]);
});

test('records and instances of classes may have fields that are not options', async () => {
  const warnings = await warningsOf((scene) => {
    new Points(scene).add({ position: [0, 0, 0], id: 7, side: 'left' });
    new Geometry({ ...box(), colors: undefined });
    new Texture(pixel().image, pixel());
  });
  expect(warnings).toEqual([]);
});

test.each([null, 3, 'red'])('%p in place of options is an error, and leaves nothing behind', async (options) => {
  const { engine, scene } = await bare();
  const before = engine.stats;
  for (const Class of [Mesh, Sprite]) {
    const message = expect.stringContaining(`The options of ${Class.name} must be an object`);
    expect(() => new Class(scene, 'cube', options)).toThrow(expect.objectContaining({ code: 'bad-argument', message }));
  }
  expect(engine.stats).toEqual(before);
});

test("a number in place of an animator's options is answered with the option that was probably meant", async () => {
  const { scene } = await bare();
  const animator = new Animator(scene, new SceneNode(scene));
  expect(() => animator.play('walk', 0.2)).toThrow('an object such as { fade: 0.2 }');
});
