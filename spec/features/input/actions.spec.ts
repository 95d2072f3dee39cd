import { Actions, Bindings, Button, defineActions, Overlay, playerActions } from 'proscenium';
import { actor, bare, failure, near } from '../../support/games.js';

const MAP = {
  ...playerActions,
  fire: ['MouseLeft'],
  aim: ['MouseRight'],
  zoom: { negative: ['WheelDown'], positive: ['WheelUp'] },
};

/** Logs what `read(actions)` gives in each tick. */
async function watching(read = () => {}) {
  const stage = await bare();
  const actions = new Actions(stage.scene, MAP);
  const log = [];
  actor(stage.scene, { onForward: () => log.push(read(actions)) });
  return { ...stage, actions, log };
}

const edges = (name) => (actions) =>
  ['justPressed', 'isDown', 'justReleased'].filter((edge) => actions[edge](name)).join(' ');

test('an unknown action or key is refused, with the nearest name', async () => {
  const { game, scene, actions } = await watching();
  const cases = [
    [() => scene.input.isDown('w'), 'KeyW'],
    [() => scene.input.popKey('Escpe'), 'Escape'],
    [() => game.keyDown('arrowup'), 'ArrowUp'],
    [() => actions.pop('jmup'), 'jump'],
    [() => actions.vector('mvoe'), 'move'],
    [() => actions.axis('zom'), 'zoom'],
    [() => actions.rebind('jump', ['PadStrat']), 'PadStart'],
    [() => defineActions({ jump: ['Spacebar'] }), 'Space'],
  ];
  for (const [call, meant] of cases) expect(call).toThrow(failure('unknown-name', `Did you mean "${meant}"`));
  expect(() => defineActions({ jump: 'Space' })).toThrow(failure('bad-argument', /array of controls/));
  expect(() => defineActions({ move: { up: [], down: [] } })).toThrow(failure('bad-argument', /left, right/));
});

test('a button is pressed and released once, however many of its controls overlap', async () => {
  const { game, log } = await watching(edges('jump'));
  const pad = game.connectPad();
  for (const change of [
    () => game.keyDown('Space'),
    () => pad.down('PadA'),
    () => game.keyUp('Space'),
    () => pad.up('PadA'),
    () => {},
  ]) {
    change();
    await game.step();
  }
  expect(log).toEqual(['justPressed isDown', 'isDown', 'isDown', 'justReleased', '']);
});

test('two taps between ticks are two presses and two releases', async () => {
  const { game, log } = await watching(edges('jump'));
  for (let i = 0; i < 2; i++) {
    game.keyDown('Space');
    game.keyUp('Space');
  }
  await game.step(3);
  expect(log).toEqual(['justPressed isDown', 'justPressed isDown justReleased', 'justReleased']);
});

test('a pop in front hides the press from actions and keys behind, and a modal overlay hides everything', async () => {
  const { game, scene, actions, log } = await watching((all) => ({
    action: all.justPressed('jump'),
    key: scene.input.popKey('Space'),
  }));
  const front = new Overlay(scene);
  const own = new Actions(front, MAP);
  front.onReverse = () => log.push(own.pop('jump'));
  game.keyDown('KeyW');
  await game.tap('Space');
  expect(log).toEqual([true, { action: false, key: false }]);
  front.modal = true;
  await game.step();
  expect(actions.vector('move')).toEqual([0, 0]);
  expect(own.vector('move')).toEqual([0, 1]);
});

test('a diagonal is no faster, opposites cancel, and losing the window lets go', async () => {
  const { game, log } = await watching((actions) => actions.vector('move'));
  for (const code of ['KeyW', 'ArrowRight', 'KeyS']) {
    game.keyDown(code);
    await game.step();
  }
  game.platform.send({ type: 'blur' });
  await game.step();
  expect(log).toEqual([[0, 1], near([Math.SQRT1_2, Math.SQRT1_2]), [1, 0], [0, 0]]);
});

test('two mouse buttons are held at once, the wheel is an axis, and a finger is neither', async () => {
  const { game, log } = await watching((actions) =>
    [actions.isDown('aim'), actions.isDown('fire'), actions.axis('zoom')].map(Number),
  );
  const { mouse } = game;
  for (const change of [
    () => mouse.down('MouseRight'),
    () => mouse.down(),
    () => mouse.up('MouseRight').wheel(-100),
    () => mouse.up(),
    () => game.touch(5, 5),
  ]) {
    change();
    await game.step();
  }
  expect(log).toEqual([
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 1],
    [0, 0, 0],
    [0, 0, 0],
  ]);
  expect(game.platform.devices.keepsRightButton).toBe(true);
});

test("a click on a widget is no press of the mouse's action", async () => {
  const { game, scene, log } = await watching(edges('fire'));
  new Button(scene, { label: 'Go', onClick: () => {} });
  await game.click('Go');
  await game.step();
  await game.clickAt(5, 5);
  expect(log).toEqual(['', '', 'justPressed isDown']);
});

test('KeyW typing z moves forward, and the prompt shows Z', async () => {
  const { game, actions, log } = await watching((all) => all.vector('move'));
  expect(actions.prompt('move.up')).toBe('W');
  game.keyDown('KeyW', 'z');
  await game.step();
  expect(log).toEqual([[0, 1]]);
  expect(actions.prompt('move.up')).toBe('Z');
  game.platform.devices.layout.set('KeyA', 'q');
  expect(actions.prompt('move.left')).toBe('Q');
});

test('a prompt is for the device that was used last', async () => {
  const { game, actions } = await watching();
  const prompts = () => ['jump', 'sprint', 'pause', 'move.up', 'fire'].map((name) => actions.prompt(name));
  expect(prompts()).toEqual(['Space', 'Left Shift', 'Esc', 'W', 'Left Mouse']);
  await game.connectPad().tap('PadY');
  expect(prompts()).toEqual(['A', 'Left Stick', 'Start', 'L-stick Up', 'Left Mouse']);
});

describe('rebinding', () => {
  test('holds in every map with that name, and goes through JSON to another engine', async () => {
    const first = await watching();
    first.actions.rebind('jump', ['KeyJ']).rebind('move.up', []);
    expect(new Actions(first.scene, { jump: ['KeyK'] }).controlsOf('jump')).toEqual(['KeyJ']);
    const text = JSON.stringify(first.engine.use(Bindings).save());
    expect(text).toBe('{"version":1,"buttons":{"jump":["KeyJ"],"move.up":[]}}');

    const { game, engine, actions, log } = await watching((all) => all.pop('jump'));
    engine.use(Bindings).restore(JSON.parse(text));
    for (const code of ['Space', 'KeyJ']) await game.tap(code);
    expect(log).toEqual([false, true]);
    expect(actions.prompt('move.up')).toBe('');
    expect(actions.rebind('jump').controlsOf('jump')).toEqual(['Space', 'PadA']);
  });

  test.each([
    [null, 'bad-argument'],
    ['{"version":1}', 'bad-argument'],
    [{ version: 2, buttons: {} }, 'unsupported'],
    [{ version: 1, buttons: { fire: ['KeyF'], jump: 'KeyJ' } }, 'bad-argument'],
    [{ version: 1, buttons: { fire: ['KeyF'], jump: ['Kye'] } }, 'unknown-name'],
  ])('refuses %j, and changes nothing', async (stored, code) => {
    const { engine, actions } = await watching();
    actions.rebind('jump', ['KeyJ']);
    expect(() => engine.use(Bindings).restore(stored)).toThrow(failure(code));
    expect(engine.use(Bindings).save().buttons).toEqual({ jump: ['KeyJ'] });
  });
});
