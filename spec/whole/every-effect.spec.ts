import { inNewPage, inPage, openPage, rgb, toByte } from '../support/browser.js';

test.each(['ForwardPipeline', 'DeferredPipeline'])(
  'everything in a %s comes back from a lost context, and is deleted with its scene',
  async (name) => {
    const found = await inPage(async (name) => {
      const canvas = makeCanvas();
      const gl = canvas.getContext('webgl2', { antialias: false, alpha: false, preserveDrawingBuffer: true });
      const live = new Set();
      for (const kind of ['Buffer', 'Texture', 'Program', 'Shader', 'VertexArray', 'Framebuffer', 'Renderbuffer']) {
        const create = gl[`create${kind}`].bind(gl);
        const remove = gl[`delete${kind}`].bind(gl);
        gl[`create${kind}`] = (...args) => [...live.add(create(...args))].at(-1);
        gl[`delete${kind}`] = (object) => (live.delete(object), remove(object));
      }
      const { engine, scene } = await stage((scene) => (showpiece(scene, { all: true }), new P[name](scene)), {
        canvas,
      });
      engine.use(P.Quality).set('high');
      engine.step();
      const before = picture(canvas);

      const losing = gl.getExtension('WEBGL_lose_context');
      const hear = (type) => new Promise((resolve) => canvas.addEventListener(type, resolve, { once: true }));
      await Promise.all([hear('webglcontextlost'), losing.loseContext()]);
      live.clear();
      engine.step();
      await frames(2);
      await Promise.all([hear('webglcontextrestored'), losing.restoreContext()]);
      const changed = difference(before, picture(canvas));
      const made = live.size;

      scene.exit('done');
      engine.step();
      engine.step();
      const afterScene = live.size;
      engine.run(
        class extends P.Scene {
          camera = showpiece(this, { all: true });
        },
      );
      await engine.ready();
      engine.destroy();
      return { changed, shades: new Set(before).size > 100, made: made > 50, afterScene, afterEngine: live.size };
    }, name);
    expect(found).toEqual({ changed: 0, shades: true, made: true, afterScene: 0, afterEngine: 0 });
  },
);

test('with no half-float targets, everything still draws, and light stops at 1', async () => {
  const draw = async () => {
    const whole = await shot((scene) => (showpiece(scene, { all: true }), new P.DeferredPipeline(scene)));
    const enter = (scene) => (
      flatCamera(scene),
      show(scene, square(), { unlit: true, color: [3, 3, 3] }),
      new P.ToneMapping(scene)
    );
    return { whole: [...whole], bright: await shot(enter, ({ canvas }) => pixel(canvas)[0]) };
  };
  const before = () => {
    const { getExtension } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.getExtension = function (name) {
      return /color_buffer/.test(name) ? null : getExtension.call(this, name);
    };
  };
  const full = await inNewPage(draw);
  const modest = await (await openPage('', { before })).evaluate(draw);
  expect(full.bright).toEqual(rgb([toByte(0.75)])[0]);
  expect(modest.bright).toEqual(rgb([toByte(0.5)])[0]);
  expect(
    full.whole.reduce((sum, value, i) => sum + Math.abs(value - modest.whole[i]), 0) / full.whole.length,
  ).toBeLessThan(2);
});
