import { inPage, openPage } from '../support/browser.js';
import { commotion } from '../support/commotion.js';
import { bare } from '../support/games.js';

test('the same inputs give the same bits, twice in one process and in Chromium', async () => {
  const runs = [];
  for (let run = 0; run < 2; run++) {
    const { scene, engine } = await bare();
    runs.push(commotion(scene, () => engine.step()));
  }
  const there = await inPage(async () => {
    const { scene, engine } = await stage((scene) => new P.Camera(scene));
    return globalThis.commotion(scene, () => engine.step());
  });
  expect(runs[0].filter(Number.isFinite).length).toBeGreaterThan(700);
  expect(runs[1]).toEqual(runs[0]);
  expect(there).toEqual(runs[0]);
});

test('at 144 Hz, a body that a camera is locked to holds still on screen, and the background moves evenly', async () => {
  const frames = await inPage(async () => {
    const { engine, canvas } = await stage(
      (scene) => {
        const body = new P.Body(scene, { shape: { type: 'box' }, type: 'kinematic', velocity: [14.4, 0, 0] });
        show(scene, P.box(), { unlit: true, color: 'red' }).follow(body);
        show(scene, P.box(), { unlit: true, color: 'blue' }, { position: [3, 1, 0] });
        new P.OrbitCamera(scene, { focus: body, pitch: 0, projection: 'orthographic', height: 4 });
      },
      { size: [400, 200] },
    );
    const leftEdge = (pixels, row, channel) =>
      pixels.slice(1600 * row).findIndex((value, i) => i % 4 === channel && value > 128) >> 2;
    engine.step();
    return Array.from({ length: 30 }, () => {
      engine.step(1 / 144);
      const pixels = picture(canvas);
      return { followed: leftEdge(pixels, 110, 0), stationary: leftEdge(pixels, 40, 2) };
    });
  });
  expect(frames).toEqual(frames.map((_, frame) => ({ followed: 175, stationary: 308 - 5 * frame })));
});

test.each([30, 60, 144])(
  'at %d Hz, a camera is seen to settle on a teleported target within a frame of its time',
  async (rate) => {
    const frames = await inPage(async (rate) => {
      const { engine, scene, canvas } = await stage(() => {}, { size: [400, 100] });
      const focus = show(scene, P.box(), { unlit: true });
      new P.OrbitCamera(scene, { focus, pitch: 0, lag: 0.11, projection: 'orthographic', height: 1 });
      engine.step();
      focus.setPosition(64, 0, 0).teleport();
      // It has settled when it is 1 m off, which is six halvings.
      let count = 1;
      for (engine.step(1 / rate); inkBox(canvas)[0] > 250; count++) engine.step(1 / rate);
      return count;
    }, rate);
    expect(Math.abs(frames - 6 * 0.11 * rate)).toBeLessThan(1);
  },
);

test('a lock is dropped, refused once and then granted: the game learns of each change, and nothing is thrown', async () => {
  const page = await openPage();
  await page.exposeFunction('click', () => page.mouse.click(50, 50));
  // Each lock is given up at once: while it holds one, Chromium's headless shell floods the page with mouse events.
  const seen = await page.evaluate(async () => {
    const changes = [];
    const seen = [];
    const { engine, scene, canvas } = await stage((scene) => new P.Camera(scene), { size: [400, 300] });
    new P.PointerLock(scene, { onChange: (locked) => changes.push(locked) });
    const step = () => (engine.step(), engine.step());
    const look = () => seen.push({ locked: document.pointerLockElement === canvas, changes: changes.splice(0) });
    const nextChange = () =>
      new Promise((resolve) => document.addEventListener('pointerlockchange', resolve, { once: true }));
    const change = async (cause) => (cause(), await nextChange(), step(), look());

    step();
    await change(globalThis.click);
    await change(() => document.exitPointerLock());
    canvas.requestPointerLock = () => Promise.reject(new DOMException('Too soon', 'SecurityError'));
    await globalThis.click();
    await frames(3);
    step();
    look();
    delete canvas.requestPointerLock;
    await change(globalThis.click);
    // Lent to a menu for longer than a click counts, it comes back by itself.
    await change(() => (new P.Confirm(scene, { title: 'Go on?' }), step()));
    await new Promise((resolve) => setTimeout(resolve, 1100));
    await change(() => (engine.overlays[0].exit('yes'), step()));
    engine.destroy();
    await nextChange();
    look();
    return seen;
  });
  expect(seen).toEqual([
    { locked: true, changes: [true] },
    { locked: false, changes: [false] },
    { locked: false, changes: [] },
    { locked: true, changes: [true] },
    { locked: false, changes: [] },
    { locked: true, changes: [true] },
    { locked: false, changes: [] },
  ]);
});
