import { inNewPage, inPage, openPage } from '../support/browser.js';

test('the canvas follows its container and the pixel ratio, and the image keeps its proportions', async () => {
  const page = await openPage('', { deviceScaleFactor: 2 });
  const found = await page.evaluate(async () => {
    const enter = (scene) => (flatCamera(scene, 2), show(scene, square(), { unlit: true }));
    const { canvas, engine } = await stage(enter, { size: [40, 20] });
    const look = () => {
      engine.step();
      return { size: [canvas.width, canvas.height], inkBox: inkBox(canvas) };
    };
    const before = look();
    Object.assign(canvas.parentElement.style, { width: '100px', height: '60px' });
    return { before, firstFrameAfter: look(), secondFrameAfter: look() };
  });
  const after = { size: [200, 120], inkBox: [70, 30, 130, 90] };
  expect(found).toEqual({
    before: { size: [80, 40], inkBox: [30, 10, 50, 30] },
    firstFrameAfter: after,
    secondFrameAfter: after,
  });
});

test('a canvas sized by its attributes, or with no sized container, does not grow from frame to frame', async () => {
  const page = await openPage('', { deviceScaleFactor: 2 });
  const found = await page.evaluate(async () => {
    const sizes = [];
    for (const attributes of [{ width: 120, height: 80 }, {}]) {
      const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), attributes));
      const { engine } = await stage(() => {}, { canvas });
      for (let i = 0; i < 5; i++) engine.step();
      sizes.push({ clientWidth: canvas.clientWidth, clientHeight: canvas.clientHeight, width: canvas.width });
    }
    return sizes;
  });
  expect(found).toEqual([
    { clientWidth: 120, clientHeight: 80, width: 240 },
    { clientWidth: 1000, clientHeight: 563, width: 2000 },
  ]);
});

test('drawing is skipped while the parent is 0×0, and resumes with the same image', async () => {
  const found = await inPage(async () => {
    const { canvas, engine } = await stage((scene) => {
      new P.Camera(scene, { position: [0, 0, 3] });
      show(scene, P.box(), { unlit: true });
    });
    const before = picture(canvas);
    const drawsAt = (size) => {
      Object.assign(canvas.parentElement.style, { width: size, height: size });
      return Array.from({ length: 10 }, () => (engine.step(), engine.stats.drawCalls)).join('');
    };
    return {
      drawsAtZeroSize: drawsAt('0'),
      drawsAtFullSize: drawsAt('64px'),
      difference: difference(before, picture(canvas)),
      color: pixel(canvas),
    };
  });
  expect(found).toEqual({
    drawsAtZeroSize: '0000000000',
    drawsAtFullSize: '1111111111',
    difference: 0,
    color: [255, 255, 255],
  });
});

test('a lost context comes back with the same image each time, and with what was made while it was away', async () => {
  const found = await inPage(async () => {
    const enter = (scene) => {
      new P.Camera(scene, { position: [1, 1, 2] }).lookAt([0, 0, 0]);
      new P.DirectionalLight(scene, { direction: [-1, -2, -3], intensity: 3 });
      new P.Mesh(scene, 'crate');
      new P.Label(new P.Overlay(scene), { text: 'Hello', anchor: 'top' });
    };
    const load = (assets) => P.loadModel(assets, 'crate', 'crate.glb');
    const { canvas, engine, scene, gl } = await stage(enter, { load, size: [128, 96] });
    const extension = gl.getExtension('WEBGL_lose_context');
    const next = (type) => new Promise((resolve) => canvas.addEventListener(type, resolve, { once: true }));
    const loseAndRestore = async (meanwhile) => {
      extension.loseContext();
      await next('webglcontextlost');
      await frames(1);
      meanwhile();
      extension.restoreContext();
      await next('webglcontextrestored');
    };

    const before = picture(canvas);
    const stats = JSON.stringify(engine.stats);
    const differences = [];
    for (let round = 0; round < 4; round++) {
      await loseAndRestore(() => round % 2 && engine.step());
      differences.push(difference(before, picture(canvas)));
    }
    const sameStats = JSON.stringify(engine.stats) === stats;
    await loseAndRestore(() => (show(scene, P.sphere({ radius: 1 }), { color: 'lime', unlit: true }), engine.step()));
    return { shades: new Set(before).size > 50, differences, sameStats, added: pixel(canvas), error: gl.getError() };
  });
  expect(found).toEqual({ shades: true, differences: [0, 0, 0, 0], sameStats: true, added: [0, 255, 0], error: 0 });
});

test('a browser without WebGL2 gets an error that says so, and the canvas is left as it was', async () => {
  const found = await inNewPage(() => {
    const canvas = makeCanvas();
    canvas.getContext('2d');
    try {
      return new P.Engine({ canvas }).state;
    } catch ({ code, message }) {
      return { code, message, html: canvas.outerHTML };
    }
  });
  expect(found).toEqual({
    code: 'no-webgl2',
    message: expect.stringMatching(/needs WebGL2/),
    html: '<canvas></canvas>',
  });
});

test('after two engines are made and destroyed at once, a third on that canvas has the one loop', async () => {
  const found = await inNewPage(async () => {
    const canvas = makeCanvas();
    const counts = [0, 0, 0];
    const start = (i) => {
      class Counting extends P.Scene {
        camera = flatCamera(this);
        mesh = show(this, square(), { color: 'red', unlit: true });
        onFrame = () => counts[i]++;
      }
      const engine = new P.Engine({ canvas });
      return { engine, ended: engine.run(Counting) };
    };
    const results = [0, 1].map(start).map(({ engine, ended }) => (engine.destroy(), engine.destroy(), ended));
    await start(2).engine.ready();
    await frames(2);
    const first = counts[2];
    await frames(10);
    return {
      destroyedEngineCounts: [counts[0], counts[1]],
      liveEngineCount: counts[2] - first,
      color: pixel(canvas),
      runResults: await Promise.all(results),
    };
  });
  expect(found).toEqual({
    destroyedEngineCounts: [0, 0],
    liveEngineCount: 10,
    color: [255, 0, 0],
    runResults: [undefined, undefined],
  });
});

test('after a textured glTF scene is entered and left 20 times, bitmaps and GL objects are at their baseline', async () => {
  const found = await inNewPage(async () => {
    // Counted at the browser's own calls, and not by the engine.
    const live = new Set();
    const { prototype } = WebGL2RenderingContext;
    for (const kind of ['Buffer', 'Texture', 'Program', 'Shader', 'VertexArray']) {
      const create = prototype[`create${kind}`];
      const remove = prototype[`delete${kind}`];
      prototype[`create${kind}`] = function (...given) {
        const object = create.apply(this, given);
        return (live.add(object), object);
      };
      prototype[`delete${kind}`] = function (object) {
        return (live.delete(object), remove.call(this, object));
      };
    }
    const decode = createImageBitmap;
    const bitmaps = [];
    globalThis.createImageBitmap = async (...given) => bitmaps[bitmaps.push(await decode(...given)) - 1];
    const census = () => `${live.size} objects, ${bitmaps.filter((bitmap) => bitmap.width > 0).length} bitmaps`;

    class Menu extends P.Scene {
      label = new P.Label(this, { text: 'Menu' });
    }
    class Level extends P.Scene {
      static load = (assets) => P.loadModel(assets, 'crate', 'crate.glb');
      camera = flatCamera(this);
      ambient = 'white';
      mesh = new P.Mesh(this, 'crate');
    }
    const routes = { menu: { go: 'level' }, level: { go: 'menu' } };
    const engine = new P.Engine({ canvas: makeCanvas(), clock: 'manual', root: 'site/assets' });
    engine.run(P.defineFlow({ start: 'menu', scenes: { menu: Menu, level: Level }, routes }));
    const seen = [new Set(), new Set()];
    for (let change = 0; change <= 40; change++) {
      await engine.ready();
      seen[change % 2].add(census());
      engine.scene.exit('go');
      engine.step();
    }
    engine.destroy();
    return { menu: [...seen[0]], level: [...seen[1]], destroyed: census() };
  });
  expect(found).toEqual({
    menu: [expect.stringMatching(/ 0 bitmaps/)],
    level: [expect.stringMatching(/ [1-9] bitmaps/)],
    destroyed: '0 objects, 0 bitmaps',
  });
});
