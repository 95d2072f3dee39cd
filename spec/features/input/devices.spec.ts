import fc from 'fast-check';
import {
  Actions,
  Cursor,
  InputDevices,
  FirstPersonPlayer,
  InputStream,
  OrbitCamera,
  Overlay,
  playerActions,
} from 'proscenium';
import { actor, bare, failure, near } from '../../support/games.js';

async function withActions(options) {
  const stage = await bare();
  return { ...stage, actions: new Actions(stage.scene, { ...playerActions, fire: ['PadRT'] }, options) };
}

describe('gamepads', () => {
  test("a stick keeps its direction, and its length rises from 0 at the dead zone's edge", async () => {
    const { game, engine, actions } = await withActions();
    const pad = game.connectPad();
    const axis = fc.integer({ min: -256, max: 256 }).map((steps) => steps / 256);
    const check = async (x, y, zone) => {
      engine.use(InputDevices).deadZone = zone;
      pad.stick('left', 0, 0);
      await game.step();
      pad.stick('left', x, y);
      await game.step();
      const length = Math.hypot(x, y);
      const scale = Math.max(0, Math.min(length, 1) - zone) / (1 - zone) / length || 0;
      expect(actions.vector('move')).toEqual(near([x * scale, y * scale]));
    };
    await fc.assert(fc.asyncProperty(axis, axis, fc.constantFrom(0, 0.15, 0.6), check), { seed: 8 });
  });

  test('a trigger has a value, and is down from a half', async () => {
    const { game, actions } = await withActions();
    const pad = game.connectPad();
    const seen = [];
    for (const value of [0.125, 0.5, 0.75]) {
      pad.down('PadRT', value);
      await game.step();
      seen.push({ value: actions.value('fire'), isDown: actions.isDown('fire') });
    }
    expect(seen).toEqual([
      { value: 0, isDown: false },
      { value: expect.closeTo(0.35 / 0.85), isDown: false },
      { value: expect.closeTo(0.6 / 0.85), isDown: true },
    ]);
  });

  test('a pad that disconnects with its stick held lets go, and at another index it has its player index back', async () => {
    const { game, engine, actions } = await withActions({ pad: 0 });
    const pad = game.connectPad(0).stick('left', 1, 0);
    await game.step();
    expect(actions.vector('move')).toEqual([1, 0]);
    pad.disconnect();
    await game.step();
    expect(actions.vector('move')).toEqual([0, 0]);
    expect(engine.use(InputDevices).pads).toEqual([]);
    game.connectPad(3).stick('left', 0, -1);
    await game.step();
    expect(actions.vector('move')).toEqual([0, -1]);
    expect(engine.use(InputDevices).pads).toEqual([{ seat: 0, id: 'Test pad' }]);
  });

  test('two players each hear their own, and one who names no pad hears both', async () => {
    const { game, scene, actions } = await withActions();
    const players = [
      new Actions(scene, playerActions, { pad: 0 }),
      new Actions(scene, playerActions, { pad: 1, keyboard: false }),
    ];
    game.connectPad().stick('left', -1, 0);
    game.connectPad().down('PadA');
    game.keyDown('KeyE');
    await game.step();
    const read = (each) => ({
      moveX: each.vector('move')[0],
      jump: each.isDown('jump'),
      interact: each.isDown('interact'),
    });
    expect([...players, actions].map(read)).toEqual([
      { moveX: -1, jump: false, interact: true },
      { moveX: 0, jump: true, interact: false },
      { moveX: -1, jump: true, interact: true },
    ]);
  });

  test('the sticks walk and turn a first-person player', async () => {
    const { game, scene } = await bare();
    const player = new FirstPersonPlayer(scene, { gravityScale: 0 });
    const pad = game.connectPad().stick('left', 0, 1);
    await game.step(60);
    expect(player.character.getPosition()[2]).toBeLessThan(-4);
    pad.stick('left', 0, 0).stick('right', 1, 0);
    await game.step(30);
    expect(player.yaw).toBeCloseTo(-1.25);
  });
});

describe('fingers', () => {
  test('each is a press of its own, and the first is the pointer until it lifts', async () => {
    const { game, scene } = await bare();
    const log = [];
    const { input } = scene;
    actor(scene, {
      onForward: () =>
        log.push({ dx: input.pointer.dx, presses: input.presses.map(({ x, state }) => `${x} ${state}`) }),
    });
    const first = game.touch(100, 0);
    const second = game.touch(500, 0);
    await game.step(2);
    for (const change of [
      () => (first.move(110, 0), second.move(530, 0)),
      () => first.lift(),
      () => second.move(535, 0),
    ]) {
      change();
      await game.step();
    }
    expect(log).toEqual([
      { dx: 0, presses: ['100 held'] },
      { dx: 0, presses: ['100 held', '500 held'] },
      { dx: 10, presses: ['110 held', '530 held'] },
      { dx: 0, presses: ['110 released', '530 held'] },
      { dx: 5, presses: ['535 held'] },
    ]);
  });

  test('spreading two to twice as far halves the distance of an orbit, and does not turn it', async () => {
    const { game, scene } = await bare();
    const camera = new OrbitCamera(scene, { distance: 10 }).activate();
    const left = game.touch(500, 300);
    const right = game.touch(600, 300);
    await game.step(2);
    left.move(450, 300);
    right.move(650, 300);
    await game.step();
    expect(camera.distance).toBe(5);
    expect(camera.yaw).toBe(0);
  });
});

test("a stream has this tick's events, consumed or not, and keeps the latest; under a modal overlay it hears none", async () => {
  const { game, scene } = await bare();
  const keys = new InputStream(scene, 'keydown', ({ code }) => code !== 'KeyX');
  const log = [];
  actor(scene, {
    onReverse: () => scene.input.popKey('KeyA'),
    onForward: () => log.push([...keys].map(({ code }) => code)),
  });
  for (const code of ['KeyA', 'KeyX', 'KeyB']) game.keyDown(code);
  await game.step(2);
  Object.assign(new Overlay(scene), { modal: true });
  await game.tap('KeyC');
  expect(log).toEqual([['KeyA', 'KeyB'], []]);
  expect(keys.latest.code).toBe('KeyB');
  expect(() => new InputStream(scene, 'click')).toThrow(failure('bad-argument', /"pointerdown"/));
});

test('a hidden cursor comes back under a modal overlay, and when its owner is destroyed', async () => {
  const { game, scene } = await bare();
  const owner = actor(scene, {});
  new Cursor(owner, { visible: false });
  const seen = [];
  let menu;
  for (const change of [
    () => {},
    () => (menu = Object.assign(new Overlay(scene), { modal: true })),
    () => menu.destroy(),
    () => owner.destroy(),
  ]) {
    change();
    await game.step();
    seen.push(game.platform.devices.cursor);
  }
  expect(seen).toEqual(['none', '', 'none', '']);
});
