import * as P from 'proscenium';
import { bare, failure, rise } from '../../../support/games.js';

const SURFACE = 'void surface(inout Surface s) { s.color *= params.gain; }';
const define = (more) => P.defineMaterialExtension({ name: 'mine', params: { gain: 1 }, fragment: SURFACE, ...more });

test('materials that differ only in the numbers of their extensions share a draw, and a change compiles no shader', async () => {
  const { game, engine, scene } = await bare();
  const geometry = P.box();
  scene.ambient = 'white';
  const coats = Array.from({ length: 50 }, (_, i) => {
    const coat = P.clearcoat({ roughness: i / 50 });
    scene.models.add(`${i}`, {
      geometry,
      material: new P.Material({ extensions: [P.sheen({ color: [i, 0, 0] }), coat] }),
    });
    new P.Mesh(scene, `${i}`);
    return coat;
  });
  await game.step(2);
  const quiet = await rise(game, 'bytesUploaded');
  coats[7].factor = 0.5;
  expect((await rise(game, 'bytesUploaded')) > quiet).toBe(true);
  expect(await rise(game, 'programsLinked')).toBe(0);
  expect(engine.stats.drawCalls).toBe(1);
});

test('a parameter has its default, its type and its range', () => {
  const made = define({ params: { gain: 1, tone: 'red', wind: [1, 0] }, ranges: { gain: [0, 2] } })({
    wind: new Float32Array([3, 4]),
  });
  expect({ ...made }).toEqual({ name: 'mine', gain: 1, tone: [1, 0, 0, 1], wind: [3, 4] });
  expect(() => (made.gain = 3)).toThrow(
    failure('bad-argument', /gain of the extension "mine" must be a number from 0 to 2/),
  );
  expect(() => (made.wind = [1])).toThrow(failure('bad-argument', /2 finite numbers/));
  expect(new P.SpecularMaterial({ specular: 'blue' }).specular).toEqual([0, 0, 1, 1]);
});

test.each([
  [() => define({ name: 'my own' }), 'bad-argument', /letters and digits/],
  [() => define({ params: { gain: true } }), 'bad-argument', /default gain/],
  [() => define({ params: { gain: 1, name: 1 } }), 'bad-argument', /not "name"/],
  [() => define({ maps: ['noise'] }), 'bad-argument', /end in "Map"/],
  [() => define({ fragment: 'void main() {}' }), 'bad-argument', /function named surface/],
  [
    () => define({ fragment: `\uFEFF/* a\r\nb */\r\n${SURFACE.replace('gain', 'gian')}` }),
    'bad-shader',
    /Line 3 .*"params.gian".*Did you mean "gain"/,
  ],
  [() => define({ fragment: `uniform float time;\n${SURFACE}` }), 'bad-shader', /Line 1 .*nothing supplies "time"/],
  [() => define({ fragment: `in vec3 vOwn;\n${SURFACE}` }), 'bad-shader', /nothing supplies "vOwn"/],
  [() => P.clearcoat({ map: 'coat.png' }), 'bad-argument', /clearcoatMap must be a Texture/],
  [() => new P.Material({ extensions: [P.clearcoat] }), 'bad-argument', /a list such as/],
  [() => new P.Material({ extensions: P.clearcoat() }), 'bad-argument', /a list such as/],
  [() => new P.Material({ extensions: [P.sheen(), P.sheen()] }), 'bad-argument', /one of each kind/],
])('mistake %# is refused at once', (make, code, message) => {
  expect(make).toThrow(failure(code, message));
});

test('an option that an extension does not have gives a warning', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  P.clearcoat({ roughness: 0.5, normalMap: undefined });
  P.clearcoat({ roughnes: 0.5 });
  const warnings = warn.mock.calls.flat();
  warn.mockRestore();
  expect(warnings).toEqual([expect.stringMatching(/"clearcoat" has no option "roughnes".*Did you mean "roughness"/)]);
});
