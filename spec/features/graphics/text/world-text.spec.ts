import { Camera, Mesh, Random, WorldText } from 'proscenium';
import { bare, rise } from '../../../support/games.js';

let game, scene;
beforeEach(async () => ({ game, scene } = await bare()));

const crowd = (count) =>
  Array.from(
    { length: count },
    (_, i) =>
      new WorldText(scene, {
        text: `Unit${i}`,
        size: 0.1 + (i % 3) / 10,
        color: ['red', 'gold'][i % 2],
        weight: i % 5 ? 400 : 700,
        facing: ['node', 'camera', 'upright'][i % 3],
        opacity: i % 7 ? 1 : 0.5,
        scale: [i % 11 ? 1 : -1, 1, 1],
        position: [(i % 9) - 4, (i % 5) - 2, -i / 100],
      }),
  );

test('300 texts of different styles are one draw call, and one more on each side of a transparent mesh', async () => {
  const texts = crowd(300);
  await game.step();
  const glyphs = texts.reduce((sum, { text }) => sum + text.length, 0);
  expect(game.engine.stats).toMatchObject({ drawCalls: 1, triangles: 2 * glyphs });
  const pane = new Mesh(scene, 'cube', { opacity: 0.5, position: [0, 0, -1.505] });
  await game.step();
  expect(game.engine.stats.drawCalls).toBe(3);
  pane.setPosition(0, 0, 1);
  await game.step();
  expect(game.engine.stats.drawCalls).toBe(2);
});

test("each text is culled on its own, by each camera's view and layers", async () => {
  scene.camera.viewport = [0, 0, 0.5, 1];
  scene.camera.layers = [0];
  new Camera(scene, { position: [100, 0, 10], viewport: [0.5, 0, 0.5, 1], layers: [0, 1] });
  const add = (glyphs, options) => new WorldText(scene, { text: 'x'.repeat(glyphs), size: 0.1, ...options });
  add(1, {});
  add(2, { position: [100, 0, 0], layer: 1 });
  add(4, { position: [50, 0, 0], scale: 500 }); // Wide enough to reach into both views.
  add(16, { position: [50, 0, 0] });
  add(32, { layer: 1 });
  add(64, { visible: false });
  add(128, { position: [0, 0, 20] });
  await game.step();
  expect(game.engine.stats).toMatchObject({ drawCalls: 2, triangles: 2 * (1 + 2 + 2 * 4) });
});

test("changing one text uploads one row of glyphs, and fading it uploads one row of the nodes' tints", async () => {
  const texts = crowd(300);
  await game.step(2);
  const idle = await rise(game, 'bytesUploaded');
  texts[150].text = 'Unit7';
  expect(await rise(game, 'bytesUploaded')).toBe(idle + 1024 * 16);
  texts[7].opacity = 0.25;
  expect(await rise(game, 'bytesUploaded')).toBe(idle + 1024 * 16);
});

test('texts that change and are replaced at random reuse the space that they free', async () => {
  const random = new Random(1);
  const texts = crowd(40);
  const heights = new Set();
  const draw = game.device.draw.bind(game.device);
  game.device.draw = (call) => {
    heights.add(call.textures[call.program.textures.indexOf('uRecords')].height);
    draw(call);
  };
  for (let step = 0; step < 300; step++) {
    random.pick(texts).text = 'x'.repeat(random.int(0, 30));
    const replaced = random.int(0, texts.length - 1);
    texts[replaced].destroy();
    texts[replaced] = new WorldText(scene, { text: 'y'.repeat(random.int(1, 30)), size: 0.1 });
    game.engine.step();
    expect(game.engine.stats.triangles).toBe(2 * texts.reduce((sum, { text }) => sum + text.length, 0));
  }
  // A row holds 256 glyphs, so 40 texts of the greatest length take 5.
  expect(Math.max(...heights)).toBeLessThanOrEqual(5);
});
