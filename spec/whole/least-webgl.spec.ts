import { openPage } from '../support/browser.js';
import { leastWebGl } from '../support/least-webgl.mjs';

/** Runs in a page that has the least WebGL2 there can be. Any complaint fails the spec. */
const onLeast = async (run, argument) => (await openPage('', { before: leastWebGl })).evaluate(run, argument);

test('the stand-in refuses a program with one varying too many, and no fewer', async () => {
  const page = await openPage('', { before: leastWebGl, expected: /would not link/ });
  const refusals = await page.evaluate(() => {
    const gl = makeCanvas().getContext('webgl2');
    return [15, 16].map((count) => {
      let refused = false;
      console.error = () => (refused = true);
      const program = gl.createProgram();
      const stages = {
        [gl.VERTEX_SHADER]: `out vec4 v[${count}]; void main() { v[gl_VertexID] = gl_Position = vec4(1); }`,
        [gl.FRAGMENT_SHADER]: `precision highp float; in vec4 v[${count}]; out vec4 p; void main() { p = v[int(v[0].x)]; }`,
      };
      for (const [type, text] of Object.entries(stages)) {
        const shader = gl.createShader(Number(type));
        gl.shaderSource(shader, `#version 300 es\n${text}`);
        gl.compileShader(shader);
        gl.attachShader(program, shader);
      }
      gl.linkProgram(program);
      return refused;
    });
  });
  expect(refusals).toEqual([false, true]);
});

test.each(['ForwardPipeline', 'DeferredPipeline', 'SimpleLighting'])(
  'every light, effect and kind of object is drawn within the least limits, with a %s',
  async (name) => {
    const shades = await onLeast((name) => {
      const fill = (scene) => {
        scene.engine.use(P.Quality).set('ultra').set({ effectSamples: 0.25 });
        showpiece(scene, { all: true });
        new P[name](scene);
        const map = swatch(128, 128, 255, 255);
        const maps = { colorMap: map, normalMap: map, metallicRoughnessMap: map, emissiveMap: map, occlusionMap: map };
        const geometry = square({ colors: Array(16).fill(1), tangents: Array(4).fill([1, 0, 0, 1]).flat() });
        show(scene, geometry, { ...maps, extensions: [P.clearcoat({ map, roughnessMap: map, normalMap: map })] });
        const heightmap = new P.Heightmap({ heights: () => -1, columns: 9, rows: 9 });
        new P.Terrain(scene, { heightmap, splatMap: map, layers: Array(4).fill({ colorMap: map, normalMap: map }) });
        new P.Terrain(scene, { heightmap, flatShading: true, layers: [{ normalMap: map }] });
        new P.Animator(scene, new P.Mesh(scene, 'runner')).play('walk');
        new P.Instances(scene, 'piece 1', { count: 9, place: (i) => ({ position: [i, 0, -3] }) });
        new P.ParticleEmitter(scene, { burst: 9, texture: map });
        new P.Lines(scene, { lines: [{ from: [0, 0, 0], to: [0, 2, 0] }] });
        new P.WorldText(scene, { text: 'Least' });
        new P.Button(scene, { label: 'Least', anchor: 'top-left', width: 9, onClick() {} });
      };
      const load = (assets) => P.loadModel(assets, 'runner', 'runner.glb');
      return shot(fill, ({ engine, canvas }) => (engine.step(), new Set(picture(canvas)).size), {
        load,
        antialias: true,
      });
    }, name);
    expect(shades).toBeGreaterThan(100);
  },
  180_000,
);
