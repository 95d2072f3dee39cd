import { Overlay, Sprite, SpriteSheet, Texture } from 'proscenium';
import { bare, failure } from '../support/games.js';

const texture = new Texture({ width: 64, height: 32 });

async function staged() {
  const { game, scene, engine } = await bare();
  scene.models.add('grid', new SpriteSheet(texture, { columns: 4, rows: 2 }));
  scene.models.add('atlas', new SpriteSheet(texture, { regions: { tree: [0, 0, 16, 32], bush: [16, 24, 8, 8] } }));
  return { game, scene, engine };
}

test('frames play at their rate on the scene’s clock, and one that does not loop ends once', async () => {
  const { game, scene } = await staged();
  const onEnd = jest.fn();
  const looping = new Sprite(scene, 'grid').play({ fps: 10 });
  const once = new Sprite(scene, 'atlas').play({ frames: ['bush', 'tree'], fps: 2, loop: false, onEnd });
  const after = async (ticks) => {
    await game.step(ticks);
    return { looping: looping.frame, once: once.frame, ends: onEnd.mock.calls.length };
  };
  expect(await after(5)).toEqual({ looping: 0, once: 'bush', ends: 0 });
  expect(await after(1)).toEqual({ looping: 1, once: 'bush', ends: 0 });
  expect(await after(53)).toEqual({ looping: 1, once: 'tree', ends: 0 });
  const pause = Object.assign(new Overlay(scene), { modal: true });
  expect(await after(100)).toEqual({ looping: 1, once: 'tree', ends: 0 });
  pause.modal = false;
  looping.frame = 7;
  expect(await after(100)).toEqual({ looping: 7, once: 'tree', ends: 1 });
  expect(looping.playing).toBe(false);
  expect(once.playing).toBe(false);
});

test('sprites of one sheet are one draw, whatever their frames and tints', async () => {
  const { game, scene, engine } = await staged();
  for (let i = 0; i < 500; i++)
    new Sprite(scene, 'grid', { frame: i % 8, tint: [i / 500, 1, 1], position: [0, 0, -i / 10] });
  await game.step();
  expect(engine.stats).toMatchObject({ drawCalls: 1, triangles: 1000 });
});

test('a wide billboard is not culled when seen along its own length', async () => {
  const { game, scene, engine } = await staged();
  new Sprite(scene, 'grid', { position: [0, 0, 18], scale: [20, 1, 1] });
  scene.camera.setPosition(10, 0, 0).lookAt([0, 0, 0]);
  await game.step();
  expect(engine.stats.triangles).toBe(2);
  await game.step(40);
  scene.camera.translate(0, 0.1, 0);
  await game.step();
  expect(engine.stats.triangles).toBe(2);
});

test.each([
  [(scene) => new Sprite(scene, 'cube'), 'bad-argument', /SpriteSheet/],
  [(scene) => new Sprite(scene, 'grid', { frame: 8 }), 'bad-argument', /from 0 to 7/],
  [(scene) => new Sprite(scene, 'atlas').play({ frames: ['tre'] }), 'unknown-name', /Did you mean "tree"/],
  [
    () => new SpriteSheet(texture, { regions: { wide: [60, 0, 8, 8] } }),
    'bad-argument',
    /"wide".*within the texture's 64×32/,
  ],
  [() => new SpriteSheet('coin.png'), 'bad-argument', /a Texture/],
])('bad sprite %# is refused', async (make, code, message) => {
  const { scene } = await staged();
  expect(() => make(scene)).toThrow(failure(code, message));
});
