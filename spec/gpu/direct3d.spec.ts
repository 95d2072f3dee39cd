// spec/whole/direct3d.spec.ts holds every program of the demos to the same rule.
import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { findGradientsInLoops, watchPrograms } from '../support/direct3d.js';

const HEAD = `
  uniform sampler2D map; uniform highp sampler2DShadow shadow; uniform int count; const int FOUR = 4;
  float compare(highp sampler2DShadow other) { return textureLod(other, vec3(0.0), 0.0); }
  float unused() { while (count > 0) texture(map, vec2(0.0)); }
  #define READ(uv) texture(map, uv)
`;

test.each([
  ['for (int i = 0; i < count; i++) READ(vec2(0.0));', 'texture'],
  ['do { fwidth(1.0); } while (count > 0);', 'fwidth'],
  ['while (count > 0) textureLod(shadow, vec3(0.0), 0.0);', 'textureLod'],
  ['while (count > 0) compare(shadow);', 'textureLod'],
  ['for (int i = 0; i < 4; i++) { if (i == count) break; dFdx(1.0); }', 'dFdx'],
  ['for (int i = 0; i < 4; i++) { i += count; dFdy(1.0); }', 'dFdy'],
  ['for (int i = 0; i < FOUR; i++) READ(vec2(i));', undefined],
  ['while (count > 0) textureLod(map, vec2(0.0), 0.0);', undefined],
  ['while (count > 0) textureGrad(shadow, vec3(0.0), vec2(0.0), vec2(0.0));', undefined],
  ['\n#ifdef ABSENT\nwhile (count > 0) READ(vec2(0.0));\n#endif\n', undefined],
])('in %j, the gradient instruction that Direct3D refuses is %s', (body, instruction) => {
  const faults = findGradientsInLoops(`${HEAD} void main() { ${body} }`);
  expect(faults).toEqual(instruction ? [`${instruction} in a loop of main`] : []);
});

test('the shadows of a directional light and of a point light have no such instruction', async () => {
  let report;
  class Lit extends P.Scene {
    cube = this.models.add('cube', { geometry: P.box(), material: new P.Material({}) });
    camera = new P.Camera(this);
    sun = new P.DirectionalLight(this, { shadows: true });
    bulb = new P.PointLight(this, { shadows: true });
  }
  await play(Lit, { setup: (engine) => (report = watchPrograms(engine)) });
  expect([...report.sources].join()).toMatch(/sampler2DShadow/);
  expect(report.faults).toEqual([]);
});
