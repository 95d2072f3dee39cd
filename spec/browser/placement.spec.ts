import { inNewPage, inPage, rgb } from '../support/browser.js';

test('a perspective camera has the vertical field of view that it is given', async () => {
  const found = await inPage(async () => {
    const enter = (scene) => {
      new P.Camera(scene, { fov: 90, position: [0, 0, 2] });
      show(scene, square(), { unlit: true }, { position: [1, 0.5, 0] });
    };
    return inkBox((await stage(enter, { size: [128, 64] })).canvas);
  });
  // 2 m away, 90° spans 4 m, so a metre is 16 pixels.
  expect(found).toEqual([72, 16, 88, 32]);
});

test('each of 1,000 merged meshes is drawn at its own place, in its own colour, in one call', async () => {
  const found = await inPage(async () => {
    const meshes = [];
    const enter = (scene) => {
      flatCamera(scene, 25);
      const geometry = square();
      for (let i = 0; i < 1000; i++) {
        const material = { color: `rgb(${i % 250}, ${50 * Math.floor(i / 250)}, 255)`, unlit: true };
        meshes.push(show(scene, geometry, material, { position: [(i % 40) - 19.5, 12 - Math.floor(i / 40), 0] }));
      }
    };
    const { canvas, engine } = await stage(enter, { size: [40, 25] });
    meshes.forEach((mesh, i) => i % 7 === 0 && mesh.destroy());
    engine.step();
    return { pixels: [...picture(canvas)], drawCalls: engine.stats.drawCalls };
  });
  const colorOf = (_, i) => (i % 7 === 0 ? [0, 0, 0, 255] : [i % 250, 50 * Math.floor(i / 250), 255, 255]);
  expect(found).toEqual({ pixels: rgb(Array.from({ length: 1000 }, colorOf).flat()), drawCalls: 1 });
});

test('motion is drawn between ticks; a teleport is not; and under a modal overlay it stands still', async () => {
  const found = await inPage(async () => {
    let mesh;
    const { canvas, engine, scene } = await stage((scene) => {
      flatCamera(scene, 64);
      mesh = show(scene, square(), { unlit: true }, { position: [-31, 0, 0], scale: 2 });
    });
    const leftAfter = (ticks) => (engine.step(ticks / 60), inkBox(canvas)[0]);
    let teleports = false;
    const onForward = () => mesh[teleports ? 'teleport' : 'setPosition']([mesh.getPosition()[0] + 8, 0, 0]);
    Object.assign(new P.Entity(scene), { onForward });
    const sliding = [1, 0.25, 0.5, 0.25].map(leftAfter);
    teleports = true;
    const jumping = [0.25, 0.75].map(leftAfter);
    teleports = false;
    leftAfter(0.5);
    Object.assign(new P.Overlay(scene), { modal: true });
    return { sliding, jumping, paused: [0.25, 0.5, 0.5].map(leftAfter) };
  });
  expect(found).toEqual({ sliding: [8, 10, 14, 16], jumping: [24, 24], paused: [32, 32, 32] });
});

test('a camera is interpolated with what it rides on', async () => {
  const found = await inPage(async () => {
    const { canvas, engine } = await stage((scene) => {
      const cart = new P.SceneNode(scene);
      flatCamera(scene, 64, { parent: cart });
      show(scene, square(), { unlit: true }, { scale: 2 });
      Object.assign(new P.Entity(scene), { onForward: () => cart.setPosition(cart.getPosition()[0] + 8, 0, 0) });
    });
    return [1, 0.25, 0.25].map((ticks) => (engine.step(ticks / 60), inkBox(canvas)[0]));
  });
  expect(found).toEqual([23, 21, 19]);
});

test('a scene 1,000 km from the origin draws as it does at the origin', async () => {
  const found = await inPage(async () => {
    const draw = async (far) => {
      const { canvas, engine } = await stage((scene) => {
        const camera = new P.Camera(scene, { position: [far, far, 0.1], near: 0.01 });
        show(scene, square(), { unlit: true }, { position: [far + 0.013, far - 0.007, 0], scale: 0.03 });
        let x = far;
        Object.assign(new P.Entity(scene), { onForward: () => camera.setPosition((x += 0.004), far, 0.1) });
      });
      return Array.from({ length: 8 }, () => (engine.step(), inkBox(canvas)));
    };
    return { atOrigin: await draw(0), farAway: await draw(1e6) };
  });
  expect(new Set(found.atOrigin.map(String)).size).toBe(8);
  expect(found.farAway).toEqual(found.atOrigin);
});

test('a label is drawn at its anchor, and changes with its text', async () => {
  const { short, long } = await inPage(async () => {
    let label;
    const enter = (scene) => (label = new P.Label(scene, { text: 'HH', size: 20, anchor: 'top-left' }));
    const { canvas, engine } = await stage(enter, { size: [200, 100] });
    const before = inkBox(canvas);
    label.text = 'HHHH';
    engine.step();
    return { short: before, long: inkBox(canvas) };
  });
  // The margin is 16 pixels, and capitals fill about 14 of a line's 26.
  expect([short[0], short[1], short[3]]).toEqual(rgb([18, 22, 36], 4));
  expect(long[2] - long[0]).toBeGreaterThan(1.9 * (short[2] - short[0]));
});

test('a fade takes one scene down to its colour, and brings the next up from it', async () => {
  const found = await inNewPage(async () => {
    const colored = (color) =>
      class extends P.Scene {
        background = color;
      };
    const flow = P.defineFlow({
      start: 'red',
      scenes: { red: colored('red'), blue: colored('blue') },
      routes: { red: { next: 'blue' } },
      transition: P.fade({ duration: 4 / 60 }),
    });
    const canvas = makeCanvas();
    const engine = new P.Engine({ canvas, clock: 'manual' });
    engine.run(flow);
    await engine.ready();
    engine.scene.exit('next');
    const seen = [];
    for (let tick = 0; tick < 9; tick++) {
      engine.step();
      await engine.ready();
      seen.push(pixel(canvas));
    }
    return seen;
  });
  const ramp = [255, 191, 128, 64];
  const expected = [...ramp.map((r) => [r, 0, 0]), [0, 0, 0], ...ramp.toReversed().map((b) => [0, 0, b])];
  expect(found).toEqual(expected.map((color) => rgb(color)));
});
