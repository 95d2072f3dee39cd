import { inPage, rgb, toByte } from '../support/browser.js';

const BLACK = [0, 0, 0];
const RED = [255, 0, 0];
const BLUE = [0, 0, 255];

test('each camera draws its layers in its viewport, on its background or over what is there', async () => {
  const found = await inPage(async () => {
    const { canvas } = await stage((scene) => {
      flatCamera(scene, 1, { layers: [0] });
      flatCamera(scene, 2, { layers: [1], viewport: [0.5, 0, 0.5, 0.25], background: 'black' });
      flatCamera(scene, 2, { layers: [1], viewport: [0, 0.5, 0.5, 0.5], background: null });
      show(scene, square(), { unlit: true, color: 'red' });
      show(scene, square(), { unlit: true, color: 'blue' }, { layer: 1, position: [0, 0, -50] });
    });
    return [
      [16, 16],
      [43, 8],
      [44, 4],
      [51, 11],
      [48, 12],
      [48, 16],
      [16, 48],
      [2, 62],
    ].map(([x, y]) => pixel(canvas, x, y));
  });
  expect(found).toEqual([RED, BLACK, BLUE, BLUE, BLACK, RED, BLUE, RED]);
});

test.each([false, true])(
  'a target shows what the canvas would have, in the same frame (antialias: %s)',
  async (antialias) => {
    const found = await inPage(async (antialias) => {
      const draw = async (throughTarget) => {
        const enter = (scene) => {
          scene.background = '#808080';
          const target = throughTarget ? new P.RenderTarget(scene, { width: 64, height: 64, antialias }) : null;
          if (target) flatCamera(scene, 1, { layers: [1] });
          if (target) show(scene, square(), { unlit: true, colorMap: target.texture }, { layer: 1 });
          new P.Camera(scene, { position: [1, 1, 3], target, layers: [0] }).lookAt([0, 0, 0]);
          new P.DirectionalLight(scene, { direction: [-1, -2, -3], intensity: 3 });
          const { positions, indices } = P.box();
          show(scene, new P.Geometry({ positions, indices }), { color: 'orange' }, { position: [-0.7, 0.6, 0] });
          show(scene, P.sphere(), { color: 'teal' }, { position: [0.6, -0.4, 0], scale: [-1, 1, 1] });
        };
        return picture((await stage(enter)).canvas);
      };
      const direct = await draw(false);
      const shown = await draw(true);
      const differing = direct.filter((value, i) => Math.abs(value - shown[i]) > 2);
      return { cornerRed: shown[0], differingShare: differing.length / direct.length };
    }, antialias);
    expect(found.cornerRed).toBe(128);
    // Antialiasing changes the edges alone.
    expect(found.differingShare).toBeLessThan(antialias ? 0.05 : 0.002);
    expect(found.differingShare > 0.005).toBe(antialias);
  },
);

test('text, meshes, instances and targets come back the same from each of two lost contexts', async () => {
  const found = await inPage(async () => {
    const enter = (scene) => {
      const target = new P.RenderTarget(scene, { width: 32, height: 32, antialias: true, mipmaps: true });
      new P.AdaptiveResolution(scene, { maxScale: 0.75 });
      new P.Camera(scene, { position: [0, 0, 4] });
      new P.Camera(scene, { position: [-1, 1, 2], target, background: 'navy' }).lookAt([-1, 0, 0]);
      new P.DirectionalLight(scene, { direction: [-1, -2, -3], intensity: 3 });
      show(scene, square(), { unlit: true, colorMap: target.texture }, { position: [1, 0, 0], scale: 2 });
      // The second is out of view and too large to bridge, so the first and third take a multi-draw.
      [-1, 99, -2].forEach((x) => show(scene, P.sphere(), {}, { position: [x, 0, 0], tint: 'gold' }));
      new P.Instances(scene, 'model 1', { count: 3, place: (i) => ({ position: [i - 1, -1.5, 0] }) });
      new P.Lines(scene, { width: 3, lines: [{ from: [-2, 1.2, 0], to: [2, 1.2, 0] }] });
      new P.Label(new P.Overlay(scene), { text: 'Hello', anchor: 'top' });
    };
    const { canvas, engine, gl } = await stage(enter, { size: [128, 96] });
    const first = picture(canvas);
    const { drawCalls } = engine.stats;
    const losing = gl.getExtension('WEBGL_lose_context');
    const when = (name) =>
      new Promise((resolve) => canvas.addEventListener(name, () => setTimeout(resolve), { once: true }));
    const rounds = [];
    for (let i = 0; i < 2; i++) {
      await Promise.all([when('webglcontextlost'), losing.loseContext()]);
      engine.step();
      gl.getError();
      await Promise.all([when('webglcontextrestored'), losing.restoreContext()]);
      rounds.push({
        difference: difference(first, picture(canvas)),
        extraDrawCalls: engine.stats.drawCalls - drawCalls,
        glError: gl.getError(),
      });
    }
    return { rounds, color: pixel(canvas, 103, 30), distinctValues: new Set(first).size };
  });
  expect(found.rounds).toEqual(Array(2).fill({ difference: 0, extraDrawCalls: 0, glError: 0 }));
  expect(found.color).toEqual(rgb([0, 0, 128]));
  expect(found.distinctValues).toBeGreaterThan(100);
});

test('at a lower resolution the scene is where it was, softer, and an overlay is as sharp as ever', async () => {
  const found = await inPage(async () => {
    const draw = async (maxScale) => {
      const enter = (scene) => {
        new P.AdaptiveResolution(scene, { maxScale });
        flatCamera(scene, 4);
        show(scene, square(), { unlit: true, color: [0.5, 0, 0] }, { position: [-1, -1, 0] });
        new P.Label(new P.Overlay(scene), { text: 'Sharp', anchor: 'top' });
      };
      const { canvas } = await stage(enter, { size: [128, 128] });
      return {
        text: picture(canvas).slice(0, 128 * 64 * 4),
        row: [12, 15, 16, 32].map((x) => pixel(canvas, x, 96)[0]),
      };
    };
    const full = await draw(1);
    const quarter = await draw(0.25);
    return {
      fullRow: full.row,
      quarterRow: quarter.row,
      textDifference: difference(full.text, quarter.text),
      distinctTextValues: new Set(full.text).size,
    };
  });
  const red = toByte(0.5);
  expect(found.fullRow).toEqual(rgb([0, 0, red, red]));
  expect(found.quarterRow).toEqual(rgb([0, (red * 3) / 8, (red * 5) / 8, red], 2));
  expect(found.textDifference).toBe(0);
  expect(found.distinctTextValues).toBeGreaterThan(10);
});

test('pick finds the mesh whose colour is at each pixel', async () => {
  const found = await inPage(async () => {
    const { canvas, engine, scene } = await stage(() => {});
    const camera = new P.Camera(scene, { position: [2, 3, 9] }).lookAt([0, 0, 0]);
    const point = (reach) => [0, 1, 2].map(() => scene.random.range(-reach, reach));
    const shapes = [P.torus(), P.cone(), P.capsule(), P.circle()];
    for (let i = 1; i <= 24; i++) {
      const options = { position: point(4), rotation: [...point(1), 1], scale: point(4), name: `${i * 10}` };
      show(scene, shapes[i % 4], { unlit: true, color: `rgb(${i * 10}, 0, 0)` }, options);
    }
    engine.step();
    const reds = picture(canvas).filter((_, i) => i % 4 === 0);
    const pickedAt = (i) => Number(P.pick(camera, (i % 64) + 0.5, (i >> 6) + 0.5)?.mesh.name ?? 0);
    return {
      wrongPicks: reds.filter((red, i) => red !== pickedAt(i)).length,
      coveredPixels: reds.filter(Boolean).length,
    };
  });
  expect(found.wrongPicks).toBeLessThan(20);
  expect(found.coveredPixels).toBeGreaterThan(1000);
});

test('a camera with an effect still does not see what shows its own target', async () => {
  const found = await inPage(() =>
    shot(
      (scene) => {
        const target = new P.RenderTarget(scene, { width: 16, height: 16 });
        flatCamera(scene);
        const camera = flatCamera(scene, 1, { target, background: 'red' });
        new P.ToneMapping(scene, { camera, curve: 'none' });
        show(scene, square(), { colorMap: target.texture, color: [0.5, 0.5, 0.5], unlit: true });
      },
      ({ canvas, engine }) => (engine.step(), engine.step(), pixel(canvas)),
    ),
  );
  expect(found).toEqual(rgb([toByte(0.5), 0, 0]));
});
