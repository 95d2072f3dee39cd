import { Camera, Scene, Toggle } from 'proscenium';
import { play } from 'proscenium/testing';
import { Tuning } from './tuning.js';

class Tuned extends Scene {
  camera = new Camera(this, { fov: 40, position: [0, 0, 10] });
  tuning = new Tuning(this).frame(this.camera, 1.5);
  toggles = Array.from({ length: 12 }, (_, i) => new Toggle(this.tuning.panel, { label: `Option ${i}` }));
}

async function sized(width, height) {
  const game = await play(Tuned);
  game.resize(width, height);
  await game.step();
  return game;
}

/** Half the width that a 40° camera sees at 10 m, in a view 1.5 times as wide as it is high. */
const HALF_WIDTH = 1.5 * 10 * Math.tan((20 * Math.PI) / 180);

test.each([
  [349, 505],
  [611, 317],
])('at %d×%d the open panel covers none of the view, which keeps its whole width', async (width, height) => {
  const game = await sized(width, height);
  const { camera, tuning } = game.scene;
  expect(tuning.panel.visible).toBe(false);
  await game.click('Options');
  await game.step();
  const panel = tuning.panel.screenRect;
  for (const x of [panel.x, panel.x + panel.width])
    for (const y of [panel.y, panel.y + panel.height]) expect(camera.covers(x, y)).toBe(false);
  expect(panel.y + panel.height).toBeLessThan(height);
  expect(camera.viewport[2] * camera.viewport[3]).toBeGreaterThan(0.5);
  expect(camera.worldToScreen([-HALF_WIDTH, 0, 0])[0]).toBeCloseTo(0, 3);
  await game.click('Options');
  await game.step();
  expect(camera.viewport).toBeNull();
});

test('the panel follows the size of the canvas until the visitor opens or closes it', async () => {
  const game = await sized(1280, 720);
  const { camera, tuning } = game.scene;
  expect(tuning.panel.visible).toBe(true);
  expect(camera.viewport).toBeNull();
  expect(camera.fov).toBeCloseTo(40);
  game.resize(400, 500);
  await game.step();
  expect(tuning.panel.visible).toBe(false);
  game.resize(1280, 720);
  await game.step();
  await game.click('Options');
  for (const width of [400, 1280]) {
    game.resize(width, 720);
    await game.step();
    expect(tuning.panel.visible).toBe(false);
  }
});

test('a canvas of no size is harmless', async () => {
  const game = await sized(349, 505);
  await game.click('Options');
  game.resize(0, 0);
  await game.step();
  expect(game.scene.camera.fov).toBeLessThan(90);
});
