import { inPage, openPage, rgb, toByte } from '../support/browser.js';

/** Layers of sRGB and opacity over black, back to front, mixed as the canvas mixes them. */
const over = (...layers) =>
  rgb(
    layers.reduce((under, [color, alpha]) => under.map((value, i) => value + (color[i] - value) * alpha), [0, 0, 0]),
    2,
  );
const RED = [255, 0, 0];
const GREEN = [0, 255, 0];
const BLUE = [0, 0, 255];

/** 256 cells, each of which has its own geometry and colour, and is shown by a changing number of meshes. */
async function drawCells() {
  const { canvas, engine, scene } = await stage((scene) => flatCamera(scene, 32));
  const { random } = scene;
  const colorOf = (i) => [i % 4, (i >> 2) % 8, 1 + (i >> 5)].map((level) => level * 30);
  const cells = Array.from({ length: 256 }, (_, i) => ({ position: [2 * (i % 16) - 15, 15 - 2 * (i >> 4), 0] }));
  cells.forEach((_, i) => {
    const material = new P.Material({ color: `rgb(${colorOf(i)})`, unlit: true });
    scene.models.add(`${i}`, { geometry: P.circle({ radius: 0.95, segments: 6 + (i % 5) }), material });
  });
  const results = [];
  for (const choices of [0, 256, 90, 30]) {
    for (const cell of cells) cell.mesh?.destroy();
    cells.forEach((cell, i) => {
      cell.model = choices ? random.int(0, choices - 1) : i;
      const scale = choices && random.next() < 0.2 ? [-1, 1, 1] : 1;
      cell.mesh = new P.Mesh(scene, `${cell.model}`, {
        position: cell.position,
        scale,
        visible: !choices || random.next() < 0.8,
      });
    });
    engine.step();
    const pixels = picture(canvas);
    const wrong = cells.filter(({ mesh, model }, i) => {
      const at = 4 * ((4 * (i >> 4) + 2) * 64 + 4 * (i % 16) + 2);
      return (mesh.visible ? colorOf(model) : [0, 0, 0]).some(
        (value, channel) => Math.abs(value - pixels[at + channel]) > 1,
      );
    });
    results.push({ wrongMeshes: wrong.length, drawCalls: engine.stats.drawCalls });
  }
  return results;
}

test('distinct geometries go out together, each in its own place and colour', async () => {
  const results = await inPage(drawCells);
  expect(results.map(({ wrongMeshes }) => wrongMeshes)).toEqual([0, 0, 0, 0]);
  expect(results.slice(0, 2).map(({ drawCalls }) => drawCalls)).toEqual([1, 2]);
});

test('and are the same without WEBGL_multi_draw, where those that lie end to end are still one draw', async () => {
  const page = await openPage('', { before: () => (WebGL2RenderingContext.prototype.getExtension = () => null) });
  const results = await page.evaluate(drawCells);
  expect(results.map(({ wrongMeshes }) => wrongMeshes)).toEqual([0, 0, 0, 0]);
  expect(results[0].drawCalls).toBe(1);
  expect(results[1].drawCalls).toBeGreaterThan(2);
});

test("a tint and an opacity are one mesh's own, over all of its model, and are not left for the next", async () => {
  const found = await inPage(async () => {
    const { canvas, engine, scene } = await stage((scene) => flatCamera(scene, 4));
    // The texture is clear, which means nothing to a material that is opaque.
    const colorMap = new P.Texture({ width: 1, height: 1, pixels: Uint8Array.of(255, 255, 255, 0) });
    const parts = [{ geometry: P.quad(), material: new P.Material({ color: [1, 0.5, 1], colorMap, unlit: true }) }];
    scene.models.add('pair', new P.Model([{ parts }, { position: [0, -1, 0], parts }]));
    const options = [{}, { tint: [0.25, 1, 0] }, { opacity: 0.5 }, { opacity: 0 }];
    const make = (own, i) => new P.Mesh(scene, 'pair', { position: [i - 1.5, 0.5, 0], ...own });
    const look = (y) => (engine.step(), [8, 24, 40, 56].map((x) => pixel(canvas, x, y)));
    const meshes = options.map(make);
    const upperRow = look(24);
    const lowerRow = look(40);
    for (const mesh of meshes) mesh.destroy();
    options.forEach((_, i) => make({}, i));
    return { upperRow, lowerRow, afterReplacing: look(40) };
  });
  const plain = [255, toByte(0.5), 255];
  const row = [rgb(plain), rgb([toByte(0.25), toByte(0.5), 0]), over([plain, 0.5]), [0, 0, 0]];
  expect(found).toEqual({ upperRow: row, lowerRow: row, afterReplacing: Array(4).fill(rgb(plain)) });
});

test('interleaved panes of two batches, of instances and of lines blend back to front from either side', async () => {
  const found = await inPage(async () => {
    const { canvas, engine, scene } = await stage(() => {});
    const camera = flatCamera(scene, 1);
    const glass = { unlit: true, doubleSided: true, opacity: 0.5 };
    const colorMap = new P.Texture({ width: 1, height: 1, pixels: Uint8Array.of(0, 0, 255, 255) });
    scene.models.add('red', { geometry: P.quad(), material: new P.Material({ ...glass, color: 'red' }) });
    scene.models.add('blue', { geometry: P.circle(), material: new P.Material({ ...glass, colorMap }) });
    scene.models.add('white', { geometry: P.quad(), material: new P.Material({ ...glass, opacity: 1 }) });
    for (const [name, z] of [
      ['red', 1],
      ['blue', 0],
      ['red', -1],
      ['blue', -2],
    ])
      new P.Mesh(scene, name, { position: [0, 0, z] });
    new P.Instances(scene, 'white', {
      count: 2,
      place: (i) => ({ position: [0, 0, 0.5 - 2 * i], tint: [0, 1, 0, 0.25] }),
    });
    new P.Lines(scene, { width: 20, color: [1, 1, 1, 0.25], lines: [{ from: [-1, 0, -0.5], to: [1, 0, -0.5] }] });
    return [5, -5].map((z) => (camera.setPosition(0, 0, z).lookAt([0, 0, 0]), engine.step(), pixel(canvas)));
  });
  const layers = [
    [BLUE, 0.5],
    [GREEN, 0.25],
    [RED, 0.5],
    [[255, 255, 255], 0.25],
    [BLUE, 0.5],
    [GREEN, 0.25],
    [RED, 0.5],
  ];
  expect(found).toEqual([over(...layers), over(...layers.toReversed())]);
});

test('a mesh at an x scale of 1, of -1, and under a mirrored parent, faces outward and is lit alike', async () => {
  const found = await inPage(async () => {
    const { canvas } = await stage((scene) => {
      flatCamera(scene, 4);
      new P.DirectionalLight(scene, { direction: [-1, 0, -1], intensity: 2 });
      const parent = new P.SceneNode(scene, { scale: [1, -1, 1] });
      const poses = [{}, { scale: [-1, 1, 1] }, { parent }, { parent, scale: [-1, 1, 1] }];
      scene.models.add('ball', { geometry: P.sphere({ segments: 64 }), material: new P.Material() });
      poses.forEach((pose, i) => new P.Mesh(scene, 'ball', { ...pose, position: [i - 1.5, 0, 0] }));
    });
    return [0, 16, 32, 48].map((left) => [3, 12].map((x) => pixel(canvas, left + x, 32)[0]));
  });
  expect(found[0][1]).toBeGreaterThan(found[0][0] + 80);
  expect(found).toEqual(Array(4).fill(rgb(found[0], 2)));
});

test('a warm frame allocates no more for 1,000 moving meshes than for 100', async () => {
  const allocation = async (count) => {
    const page = await openPage();
    const session = await page.context().newCDPSession(page);
    await page.evaluate(async (count) => {
      const enter = (scene) => {
        flatCamera(scene, 8);
        for (const opacity of [1, 0.5])
          scene.models.add(`${opacity}`, { geometry: P.quad(), material: new P.Material({ unlit: true, opacity }) });
        const parent = new P.SceneNode(scene);
        const up = [0, 0, 1];
        class Mover extends P.Entity {
          ticks = 0;
          onForward() {
            this.mesh.setPosition(++this.ticks % 9, 0, 0).setAxisAngle(up, this.ticks);
          }
        }
        for (let i = 0; i < count; i++) {
          const mesh = new P.Mesh(scene, i % 4 ? '1' : '0.5', {
            parent: i % 3 ? null : parent,
            inherit: { scale: i % 2 === 0 },
          });
          Object.assign(new Mover(scene), { mesh, ticks: i });
        }
      };
      const { engine } = await stage(enter, { size: [4, 4] });
      // With nothing to rasterise, the frames take no time.
      engine.ports.device.draw = () => {};
      globalThis.warmFrames = (frames) => Array.from({ length: frames }, () => engine.step(0.016)).length;
    }, count);
    for (let i = 0; i < 5; i++) await page.evaluate(() => warmFrames(400));
    const everything = { includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true };
    await session.send('HeapProfiler.startSampling', { samplingInterval: 1024, ...everything });
    await page.evaluate(() => warmFrames(600));
    const total = ({ selfSize, children }) => children.reduce((sum, child) => sum + total(child), selfSize);
    return total((await session.send('HeapProfiler.stopSampling')).profile.head) / 600;
  };
  const few = await allocation(100);
  const many = await allocation(1000);
  // The least that can be allocated for a mesh is 12 bytes, for one number.
  expect((many - few) / 900).toBeLessThan(2);
});
