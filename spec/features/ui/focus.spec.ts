import { Actions, Button, Grid, Label, Menu, Overlay, playerActions, ScrollList, Slider } from 'proscenium';
import { actor, bare } from '../../support/games.js';

let game, scene, log;
beforeEach(async () => (({ game, scene } = await bare()), (log = [])));

const button = (owner, label, more) => new Button(owner, { label, onClick: () => log.push(label), ...more });

function modal(...labels) {
  const overlay = Object.assign(new Overlay(scene), { modal: true });
  return { overlay, buttons: labels.map((label) => button(overlay, label)) };
}

/** Where the focus is after each key or pad button. */
async function path(names, hand = game) {
  const seen = [];
  for (const name of names) {
    await hand.tap(name);
    seen.push(game.focused);
  }
  return seen;
}

test('a modal overlay takes the focus, keeps it inside, and gives it back', async () => {
  ['Map', 'Bag'].forEach((label) => button(scene, label, { anchor: 'left' }));
  await game.step();
  expect(await path(['Tab', 'Tab'])).toEqual(['Map', 'Bag']);
  const { overlay } = modal('A', 'B', 'C');
  expect(game.widgets).toMatchObject([
    { role: 'button', name: 'A', focused: true },
    { role: 'button', name: 'B', focused: false },
    { role: 'button', name: 'C', focused: false },
  ]);
  expect(await path(['Tab', 'Tab', 'Tab', 'ArrowUp', 'ArrowDown', 'ArrowLeft'])).toEqual([
    'B',
    'C',
    'A',
    'C',
    'A',
    'A',
  ]);
  game.keyDown('ShiftLeft');
  expect(await path(['Tab', 'Enter', 'Space'])).toEqual(['C', 'C', 'C']);
  overlay.destroy();
  await game.step();
  expect(game.focused).toBe('Bag');
  expect(log).toEqual(['C', 'C']);
});

test('a gamepad works a menu: the D-pad, the stick, A and B', async () => {
  const menu = new Menu(scene, {
    items: { Play: () => log.push('Play'), Quit: () => log.push('Quit') },
    onCancel: () => log.push('back'),
  });
  const slider = new Slider(menu, { label: 'Volume', max: 10, step: 1 });
  const pad = game.connectPad();
  expect(await path(['PadA', 'PadDown', 'PadA', 'PadDown', 'PadRight', 'PadRight', 'PadB'], pad)).toEqual([
    'Play',
    'Quit',
    'Quit',
    'Volume',
    'Volume',
    'Volume',
    'Volume',
  ]);
  pad.stick('left', 0, 1);
  await game.step();
  expect(game.focused).toBe('Quit');
  expect(slider.value).toBe(2);
  expect(log).toEqual(['Play', 'Quit', 'back']);
});

test('a held direction repeats after 0.4 s, and stops at the end', async () => {
  modal(...'abcdef');
  game.keyDown('ArrowDown');
  const seen = [];
  for (const ticks of [24, 1, 5, 200]) {
    await game.step(ticks);
    seen.push(game.focused);
  }
  expect(seen).toEqual(['b', 'c', 'd', 'f']);
});

test('keys within one tick act in the order that they came', async () => {
  modal('A', 'B', 'C');
  for (const code of ['Enter', 'ArrowDown', 'Space', 'ArrowUp']) game.keyDown(code);
  await game.step();
  expect(log).toEqual(['A', 'B']);
  expect(game.focused).toBe('A');
});

test('a long dialog opens at its start, and the keys read down it to its button', async () => {
  const menu = new Menu(scene);
  new Label(menu, { text: 'line\n'.repeat(40) });
  button(menu, 'Back');
  expect(game.focused).toBe('Back');
  expect(game.texts.includes('Back')).toBe(false);
  for (const code of ['ArrowDown', 'PageDown']) await game.tap(code);
  expect(game.texts).toContain('Back');
});

test('a press that works a widget is nothing to an action until it has ended, and nor is a wheel over a list', async () => {
  const actions = new Actions(scene, { ...playerActions, zoom: ['WheelDown'] }, { pad: 0 });
  const sample = () =>
    log.push(...['jump', 'zoom'].filter((name) => actions.isDown(name) || actions.justReleased(name)));
  actor(scene, { onForward: sample });
  const { overlay } = modal();
  const pad = game.connectPad();
  new Button(overlay, { label: 'Resume', onClick: () => overlay.destroy() });
  new Label(new ScrollList(scene, { height: 50 }), { text: 'a\nb\nc\nd' });
  for (const act of [() => pad.down('PadA'), () => pad.up('PadA'), () => game.mouse.move(640, 360).wheel(9)]) {
    act();
    await game.step(3);
  }
  expect(log).toEqual([]);
  await pad.tap('PadA');
  expect(log).toEqual(['jump', 'jump']);
});

test("a Tab that an action has moves no focus, and a stick takes a HUD's focus away", async () => {
  const map = button(scene, 'Map');
  const actions = new Actions(scene, { bag: ['Tab'] });
  await game.step();
  await game.tap('Tab');
  expect(game.focused).toBeUndefined();
  expect(actions.justPressed('bag')).toBe(true);
  expect(map.focus().focused).toBe(true);
  expect(map.blur().focused).toBe(false);
  map.focus();
  game.connectPad().stick('left', 1, 0);
  await game.step();
  expect(game.focused).toBeUndefined();
});

test('in a grid the arrows go by place, round what is disabled', async () => {
  const grid = new Grid(scene, { columns: 3, autofocus: true });
  for (const label of '123456789') button(grid, label, { disabled: label === '5' });
  expect(await path(['ArrowRight', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'ArrowUp', 'ArrowLeft'])).toEqual([
    '2',
    '8',
    '9',
    '9',
    '6',
    '4',
  ]);
});

test('when the focused widget is destroyed, the next takes its place', async () => {
  const { buttons } = modal('A', 'B', 'C', 'D');
  buttons[1].focus().destroy();
  expect(game.focused).toBe('C');
  buttons[2].disabled = true;
  expect(game.focused).toBe('D');
  buttons[3].visible = false;
  expect(game.focused).toBe('A');
  expect(buttons[0].focused).toBe(true);
});

test("a HUD leaves the keys to the game, even after a click, and wakes to a D-pad that is not the game's", async () => {
  button(new Overlay(scene), 'Pause');
  actor(scene, {
    onForward: () => ['Space', 'ArrowDown'].forEach((code) => scene.input.popKey(code) && log.push(code)),
  });
  await game.click('Pause');
  expect(await path(['Space', 'ArrowDown', 'Tab', 'Space', 'Escape'])).toEqual([
    undefined,
    undefined,
    'Pause',
    'Pause',
    undefined,
  ]);
  expect(log).toEqual(['Pause', 'Space', 'ArrowDown', 'Pause']);
  const pad = game.connectPad();
  const claim = new Actions(scene, { ...playerActions, heal: ['PadUp'] });
  expect(await path(['PadUp', 'PadDown', 'PadB'], pad)).toEqual([undefined, 'Pause', undefined]);
  expect(claim.isDown('heal')).toBe(false);
});

test('the key that opens a menu does not also press its first button', async () => {
  actor(scene, { onForward: () => scene.input.popKey('Enter') && modal('A') });
  game.keyDown('Enter');
  await game.step(40);
  expect(game.focused).toBe('A');
  expect(log).toEqual([]);
});

test('a list of mere text takes the focus, and the arrows scroll it to its end before they move on', async () => {
  const { overlay } = modal();
  const list = new ScrollList(overlay, { height: 100, padding: 0, label: 'Credits' });
  new Label(list, { text: 'names', height: 170 });
  button(overlay, 'Back');
  expect(await path(['ArrowDown', 'ArrowDown', 'ArrowDown'])).toEqual(['Credits', 'Credits', 'Back']);
  expect(list.scroll).toBe(70);
});
