import { openPage, rgb } from '../support/browser.js';

const [BLACK, WHITE, RED, GREEN, BLUE] = [
  [0, 0, 0],
  [255, 255, 255],
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
].map((color) => rgb(color, 3));

/** A page that shows three nodes at a pixel to a unit: red a, linked by a green arrow to blue b, and white c alone. */
async function showing(options = '{}') {
  const page = await openPage();
  await page.evaluate(async (options) => {
    const { scene, engine, canvas } = await stage(() => {}, { size: [200, 200] });
    const camera = flatCamera(scene, 200, { position: [0, 0, 100] });
    const places = { a: [-60, 0], b: [60, 0], c: [0, 60] };
    const nodes = Object.entries(places).map(([id, position], i) => ({
      id,
      position,
      size: 30,
      color: ['red', 'blue', 'white'][i],
    }));
    const graph = new G.Graph({
      nodes,
      links: [{ source: 'a', target: 'b', color: 'lime', width: 4 }],
      directed: true,
    });
    const view = new G.GraphView(scene, graph, { camera, labels: false, ...JSON.parse(options) });
    const look = (...points) => (engine.step(), points.map(([x, y]) => pixel(canvas, 100 + x, 99 - y)));
    Object.assign(globalThis, { scene, engine, canvas, view, look });
  }, options);
  return page;
}

test.each([2, 3])(
  'in %d dimensions a link has its width and colour, and its arrow ends at the rim; both follow a node',
  async (dimensions) => {
    const seen = await (
      await showing(JSON.stringify({ dimensions }))
    ).evaluate(() => {
      const first = look([-60, 0], [60, 0], [0, 1], [0, -2], [0, 3], [28, 4], [28, 9], [42, 4], [48, 0]);
      view.move('b', [-60, -80, 0]);
      return { before: first, afterMove: look([0, 0], [60, 0], [-60, -30], [-60, -80]) };
    });
    expect(seen).toEqual({
      before: [RED, BLUE, GREEN, GREEN, BLACK, GREEN, BLACK, BLACK, BLUE],
      afterMove: [BLACK, BLACK, GREEN, BLUE],
    });
  },
);

test('each shape covers its share of its box, the right way up, and a loop is a ring', async () => {
  const { areas, triangle, loop } = await (
    await showing()
  ).evaluate(() => {
    const areas = ['circle', 'square', 'diamond', 'triangle'].map((shape) => {
      view.set({
        nodeStyle: ({ id }) => ({ shape, size: id === 'a' ? [60, 40] : 1, color: id === 'a' ? 'red' : 'blue' }),
      });
      engine.step();
      return picture(canvas).filter((value, i) => i % 4 === 0 && value > 85).length / 2400;
    });
    const triangle = look([-40, -16], [-40, 16]);
    const graph = new G.Graph({
      nodes: [{ id: 'o', position: [0, -60], size: 40 }],
      links: [{ source: 'o', target: 'o', color: 'lime', width: 4 }],
    });
    new G.GraphView(scene, graph, { camera: view.camera, labels: false });
    return { areas, triangle, loop: look([32, -42], [22, -38]) };
  });
  expect(areas).toEqual([Math.PI / 4, 1, 0.5, 0.5].map((share) => expect.closeTo(share, 1.3)));
  expect(triangle).toEqual([RED, BLACK]);
  expect(loop).toEqual([rgb([0, 255, 0], 40), BLACK]);
});

test('nodes can be lit solids or sprites', async () => {
  const seen = await (
    await showing()
  ).evaluate(() => {
    new P.DirectionalLight(scene, { direction: [-1, 0, 0], intensity: Math.PI });
    scene.models.add('ball', { geometry: P.sphere({ radius: 0.5 }), material: new P.Material(matte()) });
    const halves = new P.Texture(
      image(2, 1, (x) => [255 * x, 255, 0, 255]),
      { filter: 'nearest', mipmaps: false },
    );
    const sheet = new P.SpriteSheet(halves, { columns: 2 });
    view.set({ model: 'ball' });
    const [[bright], [dark]] = look([10, 60], [-10, 60]);
    view.set({
      model: sheet,
      nodeStyle: ({ id }) => ({ color: 'white', attributes: sheet.frame(Number(id === 'c')) }),
    });
    return { bright, dark, sprites: look([-60, 10], [10, 70]) };
  });
  expect(seen.bright).toBeGreaterThan(200);
  expect(seen.dark).toBe(0);
  expect(seen.sprites).toEqual([GREEN, rgb([255, 255, 0])]);
});

test('a highlight dims all but neighbours; selection, flashes and pulses show, and then go', async () => {
  const seen = await (
    await showing()
  ).evaluate(() => {
    const [link] = view.graph.links;
    const all = () => look([-60, 0], [60, 0], [0, 60], [0, 0]);
    view.highlight(['a']);
    const highlighted = all();
    view.highlight([]).select(['b']);
    const selected = all();
    view.select([]);
    for (const target of ['c', link]) view.flash(target, { color: 'red', rise: 0, hold: 0.5, fall: 0 });
    view.pulse(link, { color: 'blue', duration: 1, size: 10 });
    engine.step(14 / 60);
    const flashing = look([0, 60], [10, 0], [-30, 0]);
    for (let i = 0; i < 4; i++) engine.step(0.25);
    return { highlighted, selected, flashing, afterwards: all() };
  });
  // A tenth of white, in linear light.
  expect(seen).toEqual({
    highlighted: [RED, BLUE, rgb([89, 89, 89]), GREEN],
    selected: [RED, WHITE, WHITE, GREEN],
    flashing: [RED, RED, BLUE],
    afterwards: [RED, BLUE, WHITE, GREEN],
  });
});

test('a link that passes behind the eye is cut, and the image comes back after a lost context', async () => {
  const { cut, differences } = await (
    await showing('{"dimensions":3}')
  ).evaluate(async () => {
    view.camera.setLens({ projection: 'perspective', fov: 90 });
    view.move('a', [0, -20, 0]).move('b', [0, -20, 500]);
    const cut = look([0, -70], [0, 20]);
    const before = picture(canvas);
    const loss = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    const event = (name) => new Promise((resolve) => canvas.addEventListener(name, () => setTimeout(resolve)));
    await (loss.loseContext(), event('webglcontextlost'));
    await (loss.restoreContext(), event('webglcontextrestored'));
    engine.step();
    return { cut, differences: difference(before, picture(canvas)) };
  });
  expect(cut).toEqual([GREEN, BLACK]);
  expect(differences).toBe(0);
});

test('a force layout runs in a worker, to the same end as on the main thread, and its worker ends with it', async () => {
  const page = await showing();
  const workers = [];
  page.on('worker', (worker) => workers.push(new Promise((resolve) => worker.on('close', resolve))));
  const [apart, together] = await page.evaluate(async () => {
    const start = view.positions;
    const ends = [];
    for (const worker of [true, false]) {
      const layout = new G.ForceLayout(view.setPositions(start), { worker, iterations: 40 });
      while (P.isAlive(layout)) engine.step(await frames(1));
      ends.push([...view.positions]);
    }
    return ends;
  });
  expect(apart).toEqual(together);
  expect((await Promise.all(workers)).length).toBe(1);
  expect(apart.slice(0, 2)).not.toEqual([-60, 0]);
});
