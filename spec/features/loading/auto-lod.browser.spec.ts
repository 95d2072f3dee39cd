import { inNewPage, inPage, openPage } from '../../support/browser.js';

/** Defines `field(place, options)` in the page. It stages a camera, a sun and whatever `place` adds, with the model `ball`. */
const prepare = () =>
  inPage(() => {
    globalThis.field = (place, { file = detailed.gltfOf(detailed.ball()), selection, sun } = {}) =>
      stage(
        (scene) => {
          scene.camera = new P.Camera(scene, { position: [0, 1, 3] });
          new P.DirectionalLight(scene, { direction: [-1, -2, -3], intensity: 3, ...sun });
          scene.things = place(scene);
        },
        { size: [256, 256], load: (assets) => P.loadModel(assets, 'ball', file, selection) },
      );
    globalThis.spots = Array.from({ length: 24 }, (_, i) => [((i % 4) - 1.5) * (1 + i / 4), 0, -2 * i]);
  });

beforeEach(prepare);

test.each(['meshes', 'instances', 'skinned meshes', 'skinned meshes at rest'])(
  'distant %s are drawn with far fewer triangles after the first frame, in a few draws, and look the same',
  async (kind) => {
    const result = await inPage(async (kind) => {
      const place = (scene) => {
        if (kind === 'instances')
          return new P.Instances(scene, 'ball', { count: 24, place: (i) => ({ position: spots[i] }) });
        const meshes = spots.map((position) => new P.Mesh(scene, 'ball', { position }));
        if (kind === 'skinned meshes') for (const mesh of meshes) new P.Animator(scene, mesh).play('stretch');
      };
      const { engine, canvas } = await field(place, kind.startsWith('skinned') ? { file: detailed.skinnedBall() } : {});
      engine.use(P.Quality).set({ occlusionCulling: false });
      engine.step();
      const full = { triangles: engine.stats.triangles, image: picture(canvas), programs: engine.stats.programs };
      await detailed.untilSimplified(engine);
      const { triangles, drawCalls, programs } = engine.stats;
      const difference = detailed.meanDifference(full.image, picture(canvas));
      engine.use(P.Quality).set({ lodError: 0 });
      engine.step();
      const isRestored = engine.stats.triangles === full.triangles && compare(full.image, picture(canvas)).share < 1e-4;
      const fullShare = full.triangles / detailed.ball().triangleCount;
      return {
        fullShare,
        share: triangles / full.triangles,
        drawCalls,
        difference,
        isRestored,
        newPrograms: programs - full.programs,
      };
    }, kind);
    expect(result).toMatchObject({ fullShare: 24, isRestored: true, newPrograms: 0 });
    expect(result.share).toBeLessThan(0.15);
    expect(result.drawCalls).toBeLessThanOrEqual(8);
    expect(result.difference).toBeGreaterThan(0);
    expect(result.difference).toBeLessThan(1);
  },
);

test('the level follows the size on the screen and the allowed error, and does not flicker at a boundary', async () => {
  const result = await inPage(async () => {
    const { engine, scene } = await field((scene) => new P.Mesh(scene, 'ball', { position: [0, 1, -7] }));
    await detailed.untilSimplified(engine);
    const after = (change) => (change(), engine.step(), engine.stats.triangles);
    const at = (distance) => after(() => scene.things.setPosition(0, 1, 3 - distance).teleport());
    const base = (at(1), at(10));
    const scaled = after(() => scene.things.setScale(8).setPosition(0, 1, -77).teleport());
    scene.things.setScale(1);
    at(10);
    const zoomed = after(() => (scene.camera.fov = 10));
    scene.camera.fov = 60;
    const coarser = after(() => engine.use(P.Quality).set({ lodError: 4 }));
    engine.use(P.Quality).set({ lodError: 1 });
    let boundary = 4;
    for (const first = (at(1), at(boundary)); at(boundary) === first;) boundary *= 1.01;
    const wobbling = new Set([0.97, 1.02, 0.96, 1.03].map((factor) => at(boundary * factor)));
    return { base, scaled, zoomed, coarser, wobblingLevels: wobbling.size };
  });
  expect(result.scaled).toBe(result.base);
  expect(result.zoomed).toBeGreaterThan(2 * result.base);
  expect(result.coarser).toBeLessThan(result.base / 2);
  expect(result.wobblingLevels).toBe(1);
});

test('a mesh, a set of instances or a model can opt out, and a scene file keeps both the levels and the choice', async () => {
  const result = await inPage(async () => {
    const { engine, scene } = await field((scene) => {
      const position = (x) => [x, 1, -40];
      scene.models.add('exact', scene.models.get('ball').select({ autoLod: false }));
      new P.Mesh(scene, 'ball', { position: position(0) });
      new P.Mesh(scene, 'exact', { position: position(2) });
      new P.Instances(scene, 'ball', { count: 1, position: position(4), autoLod: false });
      return new P.Mesh(scene, 'ball', { position: position(6), autoLod: false });
    });
    const wholeBalls = ({ stats }) => Math.floor(stats.triangles / detailed.ball().triangleCount);
    await detailed.untilSimplified(engine);
    const optedOut = wholeBalls(engine);
    const file = P.exportScene(scene);
    scene.things.autoLod = true;
    engine.step();

    const copy = await stage((scene) => new P.StoredScene(scene, 'copy'), {
      size: [256, 256],
      load: (assets) => P.loadScene(assets, 'copy', file),
    });
    const copiedInFull = wholeBalls(copy.engine);
    await detailed.untilSimplified(copy.engine);
    return { optedOut, optedIn: wholeBalls(engine), copiedInFull, copied: wholeBalls(copy.engine) };
  });
  expect(result).toEqual({ optedOut: 3, optedIn: 2, copiedInFull: 4, copied: 3 });
});

test('UVs that no material reads do not limit the levels, and a texture never meets levels that ignore them', async () => {
  const result = await inPage(async () => {
    const geometry = detailed.ball();
    const random = new P.Random(1);
    const file = detailed.gltfOf({ ...geometry, uvs: geometry.uvs.map(() => random.next()) });
    const position = [0, 1, -12];
    const addTextured = (scene) => {
      const colorMap = new P.Texture({ width: 1, height: 1, pixels: Uint8Array.of(255, 0, 0, 255) });
      return show(scene, scene.models.get('ball').geometry, { colorMap }, { position });
    };
    const plain = await field((scene) => new P.Mesh(scene, 'ball', { position }), { file });
    await detailed.untilSimplified(plain.engine);
    const untextured = plain.engine.stats.triangles;
    plain.scene.things.destroy();
    addTextured(plain.scene);
    plain.engine.step();

    const early = await field(addTextured, { file });
    await detailed.untilSimplified(early.engine);
    const texturedLater = plain.engine.stats.triangles / geometry.triangleCount;
    return { untextured, texturedLater, texturedFirst: early.engine.stats.triangles };
  });
  expect(result.texturedLater).toBe(1);
  expect(result.texturedFirst).toBeGreaterThan(2 * result.untextured);
});

test('bounds, picking and the geometry itself stay at full detail, and an update brings back every triangle', async () => {
  const { before, after, updated, total } = await inPage(async () => {
    const { engine, scene } = await field((scene) => new P.Mesh(scene, 'ball', { position: [0, 1, -40] }));
    const { geometry } = scene.things.model;
    const measure = () => {
      const { distance, triangle } = P.pick(scene.camera, 129, 127);
      return { distance, triangle, bounds: scene.things.getWorldBounds(), indices: geometry.indices.join() };
    };
    const before = measure();
    await detailed.untilSimplified(engine);
    const after = measure();
    geometry.update({ positions: geometry.positions.map((value) => 2 * value) });
    engine.step();
    return { before, after, updated: engine.stats.triangles, total: geometry.triangleCount };
  });
  expect(after).toEqual(before);
  expect(updated).toBe(total);
});

test('each camera of a split screen has its own level, and a far cascade has a coarser one than a near cascade', async () => {
  const { views, near, far } = await inPage(async () => {
    const { engine, scene } = await field((scene) => new P.Mesh(scene, 'ball', { position: [0, 1, -60] }), {
      sun: { shadows: true, direction: [0, -1, 0] },
    });
    await detailed.untilSimplified(engine);
    const { device } = engine.ports;
    const { draw } = device;
    const drawn = (change) => {
      const counts = { shadow: [], main: [] };
      device.draw = (call) => (
        counts[call.program.defines.includes('LIT') ? 'main' : 'shadow'].push(call.count / 3),
        draw.call(device, call)
      );
      change();
      engine.step();
      return counts;
    };
    // Above the view, the ball is only in the shadow map.
    const near = Math.max(...drawn(() => scene.things.setPosition(0, 30, 2).teleport()).shadow);
    const far = Math.max(...drawn(() => scene.things.setPosition(0, 300, -80).teleport()).shadow);
    const views = drawn(() => {
      scene.things.setPosition(0, 1, -60).teleport();
      new P.Camera(scene, { position: [0, 1, -58.5], viewport: [0, 0, 1, 0.5] });
    }).main;
    return { views, near, far };
  });
  expect(views).toHaveLength(2);
  expect(views[1]).toBeGreaterThan(8 * views[0]);
  expect(near).toBeGreaterThan(8 * far);
});

test('the simplifier starts after the first frame, only for enough triangles, and ends with its engine', async () => {
  const result = await inNewPage(async () => {
    const workers = { started: 0, running: 0 };
    globalThis.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        workers.started++;
        workers.running++;
      }
      terminate() {
        workers.running--;
        super.terminate();
      }
    };
    const open = (geometry) =>
      stage(
        (scene) => [
          new P.Camera(scene, { position: [0, 0, 30] }),
          new P.DirectionalLight(scene),
          new P.Mesh(scene, 'model'),
        ],
        {
          load: (assets) => P.loadModel(assets, 'model', detailed.gltfOf(geometry)),
        },
      );
    const small = await open(P.sphere({ segments: 16 }));
    await new Promise((resolve) => setTimeout(resolve, 400));
    small.engine.step();
    const { engine } = await open(detailed.ball());
    const atFirstFrame = workers.started;
    await detailed.untilSimplified(engine);
    engine.destroy();
    return { atFirstFrame, ...workers };
  });
  expect(result).toEqual({ atFirstFrame: 0, started: 1, running: 0 });
});

test('with no workers, a model stays at full detail and the engine says why', async () => {
  const page = await openPage('', { expected: /Levels of detail could not be generated/ });
  const warning = page.waitForEvent('console', (message) => /Levels of detail/.test(message.text()));
  await page.evaluate(async () => {
    globalThis.Worker = undefined;
    globalThis.staged = await stage(
      (scene) => [
        new P.Camera(scene, { position: [0, 0, 30] }),
        new P.DirectionalLight(scene),
        new P.Mesh(scene, 'ball'),
      ],
      {
        load: (assets) => P.loadModel(assets, 'ball', detailed.gltfOf(detailed.ball())),
      },
    );
  });
  expect((await warning).text()).toMatch(/worker-src blob:/);
  expect(
    await page.evaluate(() => (staged.engine.step(), staged.engine.stats.triangles === detailed.ball().triangleCount)),
  ).toBe(true);
});
