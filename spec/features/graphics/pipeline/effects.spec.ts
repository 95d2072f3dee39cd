import * as P from 'proscenium';
import { bare, failure, rise } from '../../../support/games.js';
import { EFFECTS, showpiece } from '../../../support/showpiece.js';

const shader = (fragment) => P.defineScreenShader({ name: 'mine', fragment });
const OWN_PIXEL = shader('uniform float gain; vec4 apply(vec4 color) { return color * gain; }');
const AROUND = shader('vec4 apply(vec4 color) { return texture(uPicture, vUv.yx); }');

test.each([
  [[], 0],
  [['Vignette', 'ToneMapping', 'ColorGrading'], 1],
  [['DepthOfField', 'Vignette', 'own', 'ToneMapping', 'ColorGrading'], 1],
  [['Fxaa', 'ToneMapping', 'own', 'own'], 2],
  [['DepthOfField', 'around', 'ToneMapping', 'Fxaa'], 3],
])('the effects %j take %d passes', async (names, passes) => {
  const { game, engine, scene } = await bare();
  for (const name of names) {
    if (P[name]) new P[name](scene);
    else new P.ShaderEffect(scene, { shader: name === 'own' ? OWN_PIXEL : AROUND, inputs: { gain: 1 } });
  }
  await game.step();
  expect(engine.stats.drawCalls).toBe(passes);
});

test('effects that are off or destroyed leave no target and no pass, and compile no shader when they come back', async () => {
  const { game, engine, scene } = await bare();
  const effects = EFFECTS.map((name) => new P[name](scene));
  const switchAll = async (enabled) => {
    for (const effect of effects) effect.enabled = enabled;
    await game.step(3);
    return { hasTargets: game.device.counts.targets > 0, draws: engine.stats.drawCalls > 0 };
  };
  expect(await switchAll(true)).toEqual({ hasTargets: true, draws: true });
  expect(await switchAll(false)).toEqual({ hasTargets: false, draws: false });
  const { programsLinked } = game.device.counts;
  await switchAll(true);
  expect(game.device.counts.programsLinked).toBe(programsLinked);
  for (const effect of effects) effect.destroy();
  expect(await switchAll(true)).toEqual({ hasTargets: false, draws: false });
});

test('a warm frame makes no target and compiles no shader, whatever the quality', async () => {
  const { game, engine, scene } = await bare();
  showpiece(scene, { all: true }).activate();
  new P.DeferredPipeline(scene);
  const made = jest.spyOn(game.device, 'createTexture');
  const draws = [];
  for (const preset of ['ultra', 'high', 'medium', 'low']) {
    engine.use(P.Quality).set(preset);
    await game.step(2);
    made.mockClear();
    expect(await rise(game, 'programsLinked')).toBe(0);
    expect(made.mock.calls.length).toBe(0);
    draws.push(engine.stats.drawCalls);
  }
  expect(draws).toEqual(draws.toSorted((a, b) => b - a));
  expect(draws[3]).toBeLessThan(draws[0] / 2);
});

test("quality settings are the engine's, take a preset or a part, and refuse a bad one whole", async () => {
  const { game, engine, scene } = await bare();
  const quality = engine.use(P.Quality);
  expect(quality.set('ultra')).toMatchObject({ preset: 'ultra', settings: { shadowSize: 2048 } });
  const stored = JSON.stringify(quality.set({ anisotropy: 2 }).settings);
  expect(quality.preset).toBeUndefined();
  expect(game.device.anisotropy).toBe(2);
  expect(scene.use(P.Quality).settings.shadowSize).toBe(2048);
  expect(() => quality.set({ msaa: false, shadowSize: 1000 })).toThrow(
    failure('bad-argument', /shadowSize .* one of 256/),
  );
  expect(() => quality.set({ shadowsize: 512 })).toThrow(failure('unknown-name', /Did you mean "shadowSize"/));
  expect(() => quality.set('best')).toThrow(failure('bad-argument', /"low", "medium"/));
  expect(JSON.stringify(quality.settings)).toBe(stored);
  expect(JSON.stringify(quality.set('low').set(JSON.parse(stored)).settings)).toBe(stored);
});

test('a scene uses its newest pipeline, for each of its cameras', async () => {
  const { game, scene } = await bare();
  const drawn = [];
  const make = (name) =>
    Object.assign(new P.ForwardPipeline(scene), {
      draw: ({ width, height }) => drawn.push(`${name} ${width}×${height}`),
    });
  new P.Camera(scene, { viewport: [0, 0, 0.25, 0.5] });
  make('old');
  const newer = make('new');
  await game.step();
  newer.destroy();
  await game.step();
  expect(drawn).toEqual(['new 1280×720', 'new 320×360', 'old 1280×720', 'old 320×360']);
});

test('a setting is checked whenever it is set, and keeps its value if it is refused', async () => {
  const { scene } = await bare();
  const bloom = new P.Bloom(scene, { intensity: 2 });
  expect(() => (bloom.threshold = -1)).toThrow(
    failure('bad-argument', /threshold of a Bloom must be a number of 0 or more/),
  );
  expect(bloom).toMatchObject({ enabled: true, intensity: 2, threshold: 1 });
});

test.each([
  [
    (scene) => new P.ToneMapping(scene, { curve: 'filmic' }),
    'bad-argument',
    /curve of a ToneMapping must be one of "none"/,
  ],
  [
    (scene) => new P.ColorGrading(scene, { lookup: new P.Texture({ width: 8, height: 8 }) }),
    'bad-argument',
    /256×16.*8×8/,
  ],
  [(scene) => new P.Fxaa(scene, { camera: scene }), 'bad-argument', /a Camera of the same scene/],
  [(scene) => new P.Bloom(scene.engine), 'no-scene', /Bloom/],
  [(scene) => new P.ShaderEffect(scene, { shader: 'void main() {}' }), 'bad-argument', /defineScreenShader/],
  [() => shader('void main() {}'), 'bad-argument', /vec4 apply/],
  [
    () => shader('\uFEFF// mine\r\nuniform mat4 m;\r\nvec4 apply(vec4 c) { return c; }'),
    'bad-shader',
    /Line 2 .*"m" cannot be supplied/,
  ],
  [() => P.defineMeshShading({ name: 'mine', fragment: '' }), 'bad-argument', /vec4 write/],
])('mistake %# is refused at once', async (make, code, message) => {
  const { game, scene } = await bare();
  expect(() => make(scene)).toThrow(failure(code, message));
  expect(await rise(game, 'drawCalls')).toBe(0);
});

test.each([
  [(frame) => frame.drawScreen(OWN_PIXEL), /input "gain" of the screen shader "mine" must be a finite number/],
  [(frame) => frame.drawScreen(OWN_PIXEL, { gain: NaN }), /input "gain"/],
  [(frame) => frame.drawMeshes('solid'), /one of "opaque"/],
  [(frame) => frame.target({ width: 0.5 }), /width/],
  [(frame) => frame.picture, /available only to effects/],
])('mistake %# in a pipeline ends the run, and leaves nothing', async (draw, message) => {
  const { game, scene } = await bare();
  Object.assign(new P.ForwardPipeline(scene), { draw });
  await expect(game.step()).rejects.toEqual(failure('bad-argument', message));
  expect(game.device.counts).toMatchObject({ targets: 0, programs: 0, buffers: 0 });
});
