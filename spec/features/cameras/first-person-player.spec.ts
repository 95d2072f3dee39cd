import { FirstPersonPlayer, Overlay, PointerLock } from 'proscenium';
import { near } from '../../support/games.js';
import { physics, within } from '../../support/physics.js';

async function playing(options) {
  const stage = await physics();
  stage.floor();
  const player = new FirstPersonPlayer(stage.scene, options);
  await stage.game.step(2);
  async function hold(codes, ticks) {
    for (const code of codes) stage.game.keyDown(code);
    await stage.game.step(ticks);
    for (const code of codes) stage.game.keyUp(code);
  }
  return { ...stage, player, hold };
}

test.each([
  [['KeyW'], [0, -5]],
  [['ArrowDown'], [0, 5]],
  [
    ['KeyA', 'ShiftLeft'],
    [-10, 0],
  ],
  [
    ['KeyW', 'KeyD'],
    [5 * Math.SQRT1_2, -5 * Math.SQRT1_2],
  ],
])('a second of %j takes its eyes to %j', async (codes, [x, z]) => {
  const { player, hold } = await playing();
  await hold(codes, 60);
  expect(player.camera.getPosition()).toEqual(near([x, 1.7, z]));
});

test('Space jumps once, 1.27 m', async () => {
  const { game, player } = await playing();
  await game.tap('Space');
  await game.step(20);
  await game.tap('Space');
  await game.step(9);
  expect(player.character.getPosition()[1]).toEqual(within(0.01, 1.274));
});

test('a click locks the pointer, whose movement then turns it, but never over its head', async () => {
  const { game, player, hold } = await playing();
  await game.look(100, 0);
  expect(player.yaw).toBe(0);
  await game.clickAt(5, 5);
  await game.look(250 * Math.PI, -9000);
  await hold(['KeyW'], 60);
  expect(player.lock.locked).toBe(true);
  expect(player.pitch).toEqual(expect.closeTo(1.56, 2));
  expect(player.character.getPosition()).toEqual(near([5, 0, 0]));
});

test('its eyes ease up a step that its feet take at once', async () => {
  const { game, solid, player, hold } = await playing({ speed: 8 });
  solid([9, 0.3, 40], [0, 0.15, -21]);
  const heights = [1.7];
  for (let tick = 0; tick < 40; tick++) heights.push((await hold(['KeyW'], 1), player.camera.getPosition()[1]));
  await game.step();
  expect(heights.at(-1)).toBeCloseTo(2, 3);
  expect(Math.max(...heights.slice(1).map((height, i) => height - heights[i]))).toBeLessThan(0.07);
});

test('a modal overlay gives the pointer back, and only the loss that the player causes is reported', async () => {
  const { game, scene } = await physics();
  const onChange = jest.fn();
  const lock = new PointerLock(scene, { onChange });
  await game.step();
  await game.clickAt(5, 5);
  const menu = Object.assign(new Overlay(scene), { modal: true });
  await game.step(3);
  await game.clickAt(5, 5);
  expect(lock.locked).toBe(false);
  menu.exit('closed');
  await game.step(2);
  await game.clickAt(5, 5);
  game.platform.send({ type: 'pointerlock', locked: false });
  await game.step();
  expect(onChange.mock.calls).toEqual([[true], [true], [false]]);
  lock.destroy();
  await game.step();
  await game.clickAt(5, 5);
  expect(scene.input.pointer.locked).toBe(false);
});

test('a click before the first tick locks the pointer', async () => {
  const { game, scene } = await physics();
  const lock = new PointerLock(scene);
  game.engine.step(0);
  await game.clickAt(9, 9);
  expect(lock.locked).toBe(true);
});
