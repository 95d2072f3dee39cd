import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { actor, bare, failure, near, rise } from '../../support/games.js';

let game, scene, log, onChange;
beforeEach(async () => {
  ({ game, scene } = await bare());
  log = [];
  onChange = (value) => log.push(value);
});

test('a toggle and a choice report what the player does, and not what the game does', async () => {
  const toggle = new P.Toggle(scene, { label: 'Hints', onChange });
  const choice = new P.Choice(scene, {
    label: 'Size',
    options: [1, 2, 3],
    format: (n) => `${n} m`,
    onChange,
    autofocus: true,
  });
  for (const code of ['ArrowLeft', 'Enter', 'ArrowRight']) await game.tap(code);
  await game.click('Hints');
  expect(game.widgets).toMatchObject([
    { role: 'switch', name: 'Hints', value: true },
    { role: 'spinbutton', name: 'Size', value: '2 m' },
  ]);
  toggle.value = false;
  choice.value = 3;
  expect(log).toEqual([3, 1, 2, true]);
  expect(game.widgets.map(({ value }) => value)).toEqual([false, '3 m']);
  expect(() => (choice.value = 4)).toThrow(failure('bad-argument', /1, 2, 3/));
});

test('a slider follows a drag beyond its own edges, in whole steps', async () => {
  const slider = new P.Slider(scene, { label: 'Gain', min: -1, max: 1, step: 0.1, onChange, autofocus: true });
  const { x, y, width } = slider.screenRect;
  for (const change of [
    () => game.mouse.move(x + width / 2, y + 30).down(),
    () => game.mouse.move(2000, 0),
    () => game.mouse.up().move(0, 0),
  ]) {
    change();
    await game.step();
  }
  for (let i = 0; i < 3; i++) await game.tap('ArrowLeft');
  expect(log).toEqual([0, 1, 0.9, 0.8, 0.7]);
  expect(() => (slider.value = 2)).toThrow(failure('bad-argument', /-1 to 1/));
});

test('a finger that scrolls a list from a slider leaves the slider alone', async () => {
  const list = new P.ScrollList(scene, { height: 100 });
  for (const label of 'abcd') new P.Slider(list, { label, onChange });
  const finger = game.touch('a');
  await game.step();
  finger.move(640, 290).lift();
  await game.step();
  expect(log).toEqual([]);
  expect(list.scroll > 0).toBe(true);
});

test('a text field takes typing, keeps it from the game, and submits', async () => {
  const field = new P.TextField(scene, {
    label: 'Name',
    maxLength: 8,
    onChange,
    onSubmit: (text) => log.push(`submit ${text}`),
  });
  actor(scene, { onForward: () => ['KeyW', 'Escape'].forEach((code) => scene.input.popKey(code) && log.push(code)) });
  await expect(game.type('a')).rejects.toEqual(failure('bad-argument', /text field/));
  await game.click('Name');
  await game.type('Jo🇯🇵');
  for (const code of ['KeyW', 'Backspace', 'Enter']) await game.tap(code);
  field.value = 'Al';
  await game.type('exander');
  // The first Escape only leaves the field.
  for (const code of ['Escape', 'KeyW', 'Escape']) await game.tap(code);
  expect(log).toEqual(['Jo🇯🇵', 'Jo', 'submit Jo', 'Alexande', 'KeyW', 'Escape']);
});

test('keys typed in the tick that clears a field go into the cleared field', async () => {
  const field = new P.TextField(scene, {
    label: 'Say',
    autofocus: true,
    onSubmit: (text) => (log.push(text), (field.value = '')),
  });
  await game.type('one');
  game.keyDown('Enter');
  for (const letter of 'tw') game.platform.mirror.edit((text) => text + letter);
  await game.step();
  await game.type('o');
  expect(log).toEqual(['one']);
  expect(field.value).toBe('two');
});

test('a bar takes overkill as empty, and a panel that is not solid lets a click through', async () => {
  actor(scene, { onForward: () => scene.input.popPointer('click') && log.push('click') });
  const bar = new P.ProgressBar(new P.Panel(scene, { solid: false }), { value: 7 });
  await game.clickAt(640, 360);
  expect(bar.value).toBe(1);
  expect(Object.assign(bar, { value: -0.05 }).value).toBe(0);
  expect(log).toEqual(['click']);
});

test('what is disabled, hidden or destroyed in mid-press is not clicked, and a panel keeps presses from the game', async () => {
  const panel = new P.Panel(scene, { width: 400, height: 400 });
  actor(scene, { onForward: () => scene.input.popPointer('down') && log.push('down') });
  for (const spoil of [(b) => (b.disabled = true), (b) => (b.visible = false), (b) => b.destroy()]) {
    const button = new P.Button(panel, { label: 'Go', onClick: onChange });
    const finger = game.touch('Go');
    await game.step();
    spoil(button);
    finger.lift();
    await game.step();
    button.destroy();
  }
  await game.clickAt(640, 500);
  expect(log).toEqual([]);
});

test("an error in a handler names the widget's place, and bad options leave no entity", async () => {
  const attempts = [
    () => new P.Slider(scene, { label: 'a', min: 1, max: 1 }),
    () => new P.Toggle(scene, {}),
    () => new P.Choice(scene, { label: 'a', options: [] }),
    () => new P.TextField(scene, { label: 'a', keys: 'Tab' }),
    () => new P.TextField(scene, { label: 'a', value: 'long', maxLength: 2 }),
    () => new P.Picture(scene, { texture: 'heart.png' }),
    () => new P.Menu(scene, { items: { Play: 'play' } }),
    () => new P.Menu(scene, { title: {} }),
    () => new P.Row(scene, { width: '50px' }),
  ];
  for (const attempt of attempts) expect(attempt).toThrow(failure('bad-argument'));
  expect(game.engine.stats.entities).toBe(0);
  new P.Menu(scene, { items: { Boom: () => JSON.parse('{') } });
  await expect(game.tap('Enter')).rejects.toEqual(failure('game-error', /Bare › Menu › Button, onClick/));
});

describe('on-screen controls', () => {
  let actions, stick, hud;
  const read = () => ({ move: actions.vector('move'), jump: actions.isDown('jump') });
  beforeEach(async () => {
    actions = new P.Actions(scene, P.playerActions);
    hud = new P.Overlay(scene);
    stick = new P.TouchStick(hud, { action: 'move' });
    new P.TouchButton(hud, { action: 'jump', label: 'Jump' });
    expect(game.widgets).toEqual([]);
    game.touch(640, 10).lift();
    await game.step();
  });
  const push = (right, up) =>
    game
      .touch(stick.screenRect.x + 64, stick.screenRect.y + 64)
      .move(stick.screenRect.x + 64 + right, stick.screenRect.y + 64 - up);

  test('with two fingers down, cancelling the one on a button releases it with no click, and the stick carries on', async () => {
    new P.Button(hud, { label: 'Bag', onClick: onChange });
    const thumb = push(300, 400);
    const jump = game.touch('Jump');
    const bag = game.touch('Bag');
    await game.step(3);
    expect(read()).toEqual({ move: near([0.6, 0.8]), jump: true });
    [jump, bag].forEach((finger) => finger.cancel());
    await game.step();
    expect(read()).toEqual({ move: near([0.6, 0.8]), jump: false });
    expect(log).toEqual([]);
    thumb.lift();
    await game.step();
    expect(read()).toEqual({ move: [0, 0], jump: false });
  });

  test("a tap within one tick is a press, and another finger is the game's pointer", async () => {
    actor(scene, { onForward: () => log.push({ jump: actions.pop('jump'), dx: scene.input.pointer.dx }) });
    const thumb = push(100, 0);
    game.touch('Jump').lift();
    await game.step(2);
    const look = game.touch(700, 300);
    await game.step();
    look.move(720, 300);
    thumb.move(0, 0);
    await game.step();
    expect(log).toEqual([
      { jump: false, dx: 0 },
      { jump: true, dx: 0 },
      { jump: false, dx: 0 },
      { jump: false, dx: 20 },
    ]);
  });

  test.each(['a modal overlay opens and closes', 'its overlay goes'])('nothing stays held when %s', async (what) => {
    push(100, 0);
    await game.step();
    const closing = what.startsWith('a modal') ? Object.assign(new P.Overlay(scene), { modal: true }) : hud;
    await game.step();
    closing.destroy();
    await game.step();
    expect(read()).toEqual({ move: [0, 0], jump: false });
  });
});

describe('immediate mode', () => {
  test.each(['onForward', 'onFrame'])(
    'from %s it shows what was asked for, and a button is true once',
    async (hook) => {
      const ui = new P.ImmediateUi(scene);
      let count = 0;
      const draw = () => {
        ui.rect({ width: 300, height: 200 });
        ui.text(`Count ${count}`, { x: 10, y: 10 });
        ui.progressBar(count / 2, { y: 40, label: 'Done' });
        if (count < 2 && ui.button('More', { id: 'more', x: 10, y: 80, width: 100 })) count++;
      };
      actor(scene, { [hook]: draw });
      await game.step(2);
      const stats = P.widgetStats(scene);
      expect(await rise(game, 'bytesUploaded')).toBe(0);
      expect(P.widgetStats(scene)).toEqual(stats);
      expect(game.engine.stats.drawCalls).toBe(1);
      await game.clickAt(20, 90);
      await game.step(3);
      expect(game.widgets.map(({ name, value }) => value ?? name)).toEqual(['Count 1', 0.5, 'More']);
      for (const code of ['Tab', 'Enter']) await game.tap(code);
      await game.step();
      Object.assign(new P.Overlay(scene), { modal: true });
      await game.step(2);
      expect(game.texts).toEqual(['Count 2']);
      expect(game.engine.stats.entities).toBe(2);
    },
  );

  test('what a tick asked for stays through frames with no tick', async () => {
    const ui = new P.ImmediateUi(scene);
    actor(scene, { onForward: () => ui.text('tick'), onFrame: () => ui.text('frame') });
    for (let i = 0; i < 8; i++) game.engine.step(1 / 240);
    expect(game.texts).toEqual(['tick', 'frame']);
  });
});

test.each([
  [false, 30, 12],
  [true, 1, 1],
])(
  'with reduced motion %s, a fade covers in %d ticks, and a panel is painted %d times as it appears',
  async (isReduced, ticks, paints) => {
    class Room extends P.Scene {}
    const flow = P.defineFlow({
      start: 'a',
      scenes: { a: Room },
      routes: { a: { on: 'a' } },
      transition: P.fade({ duration: 0.5 }),
    });
    const { engine, platform, scene: room } = await play(flow);
    platform.reducedMotion = isReduced;
    new P.Panel(room, { animate: true });
    for (let i = 0; i < 20; i++) engine.step(i === 0 ? 0 : undefined);
    expect(P.widgetStats(engine).paints).toBe(paints);
    room.exit('on');
    let count = 0;
    while (engine.state !== 'loading') {
      engine.step();
      count++;
    }
    expect(count).toBe(ticks + Number(!isReduced));
    engine.destroy();
  },
);

test('to a player who is using touch, a prompt names the button on the screen, for as long as that is there', async () => {
  const { game, scene } = await bare();
  const actions = new P.Actions(scene, P.playerActions);
  const button = new P.TouchButton(scene, { action: 'interact', label: 'Use' });
  expect(actions.prompt('interact')).toBe('E');
  game.touch(9, 9).lift();
  await game.step();
  expect(actions.prompt('interact')).toBe('Use');
  expect(actions.prompt('jump')).toBe('Space');
  button.destroy();
  expect(actions.prompt('interact')).toBe('E');
});
