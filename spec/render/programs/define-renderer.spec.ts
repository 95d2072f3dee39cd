import { box, defineRenderer, Instances, Material, Mesh, Model, unlitRenderer } from 'proscenium';
import { bare, failure } from '../../support/games.js';

const vertex = `in vec3 aPosition;
in float heat;
in vec3 glow;
out vec3 vGlow;
void main() { vGlow = glow * heat; gl_Position = uViewProjection * vec4(toWorld(aPosition), 1.0); }`;
const fragment = 'in vec3 vGlow;\nvoid main() { writePixel(vGlow, 1.0); }';
const EMBER = { name: 'ember', layout: { heat: 'float', glow: 'vec3' }, vertex, fragment };

test.each([
  [
    { layout: { heat: 'float' } },
    'bad-shader',
    /Line 3 of the vertex shader of the renderer "ember": "glow" is not supplied/,
  ],
  [{ layout: { heat: 'float', gloww: 'vec3' } }, 'bad-shader', /Did you mean "gloww"/],
  [{ layout: { heat: 'vec2', glow: 'vec3' } }, 'bad-shader', /Line 2 .*"heat" is declared as a float, but is a vec2/],
  [
    { layout: { ...EMBER.layout, age: 'float' } },
    'bad-shader',
    /"age" of the renderer "ember" is not in its vertex shader/,
  ],
  [{ layout: { ...EMBER.layout, aPosition: 'vec3' } }, 'bad-shader', /"aPosition".*name of a vertex attribute/],
  [{ layout: { heat: 'int', glow: 'vec3' } }, 'bad-argument', /"heat".*one of "float"/],
  [{ vertex: vertex.replace('vec3 aP', 'vec4 aP') }, 'bad-shader', /Line 1 .*"aPosition" is declared as a vec4/],
  [{ fragment: fragment.replace('vec3 v', 'vec4 v') }, 'bad-shader', /Line 1 of the fragment.*"vGlow"/],
  [{ fragment: `uniform float time;\n${fragment}` }, 'bad-shader', /"time" is not supplied/],
  [{ fragment: `out vec4 color;\n${fragment}` }, 'bad-shader', /Call writePixel/],
  [{ fragment: undefined }, 'bad-argument', /fragment shader.*main/],
  [{ layout: Object.fromEntries([...'abcdefghijklmnopq'].map((name) => [name, 'float'])) }, 'limit', /limit is 16/],
])('mismatch %# is refused at once, by name', (changes, code, message) => {
  expect(() => defineRenderer({ ...EMBER, ...changes })).toThrow(failure(code, message));
});

test.each([
  ['a byte-order mark, a version and CRLF', `\uFEFF#version 300 es\n${vertex}`.replaceAll('\n', '\r\n')],
  ['declarations in comments', `// in vec2 old;\n/* uniform float t;\n */${vertex}`],
  ['qualifiers', vertex.replace('in float', 'layout(location = 3) in highp\tfloat')],
  ['a parameter', vertex.replace('void main', 'void twice(in float a, out float b) { b = a + a; }\nvoid main')],
])('a shader may have %s', (_, source) => {
  expect(defineRenderer({ ...EMBER, vertex: source }).layout).toEqual(EMBER.layout);
});

test('attributes do not split a batch, and a bad one is named', async () => {
  const { game, scene, engine } = await bare();
  const ember = defineRenderer(EMBER);
  const part = { geometry: box(), material: new Material(), renderer: ember };
  scene.models.add('ember', part);
  const meshes = Array.from({ length: 900 }, (_, i) => new Mesh(scene, 'ember').setAttributes(ember, { heat: i }));
  await game.step();
  expect(engine.stats.drawCalls).toBe(1);
  expect(() => meshes[0].setAttributes(ember, { haet: 1 })).toThrow(failure('unknown-name', /Did you mean "heat"/));
  expect(() => meshes[0].setAttributes(ember, { glow: [1, 2] })).toThrow(failure('bad-argument', /"glow".*3 finite/));
  expect(() => meshes[0].setAttributes(unlitRenderer, {})).toThrow(
    failure('bad-argument', /the model's renderer, "ember"/),
  );
  expect(new Instances(scene, 'ember', { count: 7 }).attribute(ember, 'glow')).toHaveLength(21);
  const mixed = [{ parts: [part, { ...part, renderer: defineRenderer(EMBER) }] }];
  expect(() => new Model(mixed)).toThrow(failure('bad-argument', /the same renderer/));
  const unlike = [{ parts: [1, 2].map((heat) => ({ ...part, attributes: { heat } })) }];
  expect(() => new Model(unlike)).toThrow(failure('bad-argument', /the same values/));
});
