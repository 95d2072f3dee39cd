import * as P from 'proscenium';
import { bare } from '../../support/games.js';

let game, scene, engine, actions;
beforeEach(async () => {
  ({ game, scene, engine } = await bare());
  actions = new P.Actions(scene, P.playerActions);
});

const open = (options) =>
  new P.SettingsMenu(scene, { actions: P.playerActions, names: { 'move.up': 'Forward' }, ...options });
const cellsOf = (title) => game.widgets.map(({ name }) => name).filter((name) => name.startsWith(`${title}, `));
const notes = () => game.widgets.filter(({ role }) => role === 'status').map(({ name }) => name);

async function bind(label, code) {
  await game.click(label);
  await game.tap(code);
}

test('every binding has a control of its own, also those beyond the defaults', () => {
  actions.rebind('jump', ['Space', 'KeyJ', 'MouseRight', 'PadA', 'PadY']);
  open();
  expect(cellsOf('Forward')).toEqual([
    'Forward, Keyboard: W',
    'Forward, Keyboard 2: Up',
    'Forward, Gamepad: L-stick Up',
  ]);
  expect(cellsOf('Jump')).toEqual([
    'Jump, Keyboard: Space',
    'Jump, Keyboard 2: J',
    'Jump, Keyboard 3: Right Mouse',
    'Jump, Gamepad: A',
    'Jump, Gamepad 2: Y',
  ]);
});

test("taking another action's second key leaves that slot empty, says so, and the old key does nothing", async () => {
  open();
  await bind('Jump, Keyboard: Space', 'ArrowUp');
  expect(cellsOf('Forward')).toContain('Forward, Keyboard 2: None');
  expect(notes()).toEqual(['Also changed: Forward']);
  await game.click('Done');
  game.keyDown('Space');
  await game.step();
  expect(actions.buttons.filter((button) => actions.isDown(button))).toEqual([]);
  game.keyDown('ArrowUp');
  await game.step();
  expect(actions.buttons.filter((button) => actions.isDown(button))).toEqual(['jump']);
});

test("taking another action's first key exchanges the two, and an empty slot can be filled", async () => {
  open();
  await bind('Forward, Keyboard: W', 'KeyS');
  expect(actions.controlsOf('move.down')).toEqual(['KeyW', 'ArrowDown', 'LeftStickDown']);
  await bind('Forward, Keyboard 2: Up', 'KeyS');
  expect(actions.controlsOf('move.up')).toEqual(['ArrowUp', 'KeyS', 'LeftStickUp']);
  expect(notes()).toEqual([]);
  await bind('Look up, Keyboard: None', 'KeyE');
  expect(cellsOf('Interact')).toEqual(['Interact, Keyboard: None', 'Interact, Gamepad: X']);
  expect(actions.controlsOf('look.up')).toEqual(['RightStickUp', 'KeyE']);
});

test('an action that the menu leaves out never gains a binding', async () => {
  open({ names: { crouch: null } });
  await bind('Jump, Keyboard: Space', 'KeyC');
  expect(actions.controlsOf('crouch')).toEqual(['PadB']);
  expect(notes()).toEqual(['Also changed: Crouch']);
});

test('Escape can be bound back to Pause, and cancels for any other action', async () => {
  open();
  await bind('Pause, Keyboard: Esc', 'KeyP');
  await game.click('Pause, Keyboard: P');
  expect(game.texts).toContain('Wait to cancel');
  await game.tap('Escape');
  await bind('Jump, Keyboard: Space', 'Escape');
  expect(actions.controlsOf('pause')).toEqual(['Escape', 'PadStart']);
  expect(actions.controlsOf('jump')).toEqual(['Space', 'PadA']);
  expect(game.overlays).toEqual([expect.any(P.SettingsMenu)]);
});

test('onChange hears each kind of change while the menu is still open', async () => {
  const heard = [];
  open({ onChange: (settings) => heard.push(settings) });
  await game.step();
  for (const code of ['ArrowLeft', 'ArrowDown', 'ArrowLeft']) await game.tap(code);
  await bind('Jump, Keyboard: Space', 'KeyJ');
  await game.click('Reset controls');
  expect(heard).toMatchObject([
    { quality: { shadowCascades: 3 }, volumes: { master: 1 } },
    { volumes: { master: 0.95 } },
    { bindings: { buttons: { jump: ['KeyJ', 'PadA'] } } },
    P.readSettings(engine),
  ]);
  expect(heard[3].bindings.buttons).toEqual({});
});

test('the default quality reads High after it has been stored and restored, and only other values read Custom', async () => {
  const shown = async () => {
    const menu = open();
    const { value } = game.widgets.find(({ name }) => name === 'Quality');
    menu.destroy();
    await game.step();
    return value;
  };
  P.applySettings(engine, JSON.parse(JSON.stringify(P.readSettings(engine))));
  expect(await shown()).toBe('High');
  engine.use(P.Quality).set({ shadowBlur: 7 });
  expect(await shown()).toBe('Custom');
});

test.each([375, 320])('no word of the settings menu is broken at a width of %d', async (width) => {
  game.resize(width, 667);
  const menu = open({ names: { sprint: 'Schleichen' } });
  await game.step();
  const labels = P.findAll(menu, P.Label);
  expect(labels.map(({ text }) => text)).toContain('Controls');
  for (const { lines, text } of labels) expect(lines.join(' ')).toBe(text);
});
