import { readFileSync } from 'node:fs';
import * as P from 'proscenium';
import { actor, bare, failure, flush, gate } from '../../support/games.js';
import { silentWav } from '../../support/sample-files.js';

/** As the first release wrote it. Every later one must read it. */
const STORED = JSON.parse(readFileSync('spec/features/menus/settings-1.json', 'utf8'));

let game, scene, engine, log;
beforeEach(async () => {
  ({ game, scene, engine } = await bare());
  log = [];
});
const handlers = (...codes) => Object.fromEntries(codes.map((code) => [code, (data) => log.push(data ?? code)]));

test('by gamepad alone: pause, change each kind of setting, and quit after being asked', async () => {
  const actions = new P.Actions(scene, P.playerActions);
  const { jump, interact } = P.playerActions;
  const options = { settings: { actions: { jump, interact } }, onSettings: (settings) => log.push(settings) };
  actor(scene, {
    onForward: () => actions.pop('pause') && new P.PauseMenu(scene, options).on(handlers('resume', 'quit')),
  });
  const pad = game.connectPad();
  const press = async (buttons) => {
    for (const button of buttons.split(' ')) await pad.tap(`Pad${button}`);
  };
  await press('Start Start Start Down A');
  expect(game.focused).toBe('Quality');
  await press('Left Left Down Left Left Down Left Down Down Left Left Left Left Down A Down');
  expect(game.platform.devices.fullScreen).toBe(true);
  expect(game.focused).toBe('Jump, Keyboard: Space');
  await press('Right A X');
  expect(game.focused).toBe('Jump, Gamepad: X');
  await press('B');
  const volumes = { master: 0.9, music: 0.95, effects: 1, voice: 0.8 };
  expect(game.focused).toBe('Settings');
  expect(log).toEqual(['resume', { ...STORED, volumes }]);
  await press('Down A A');
  expect(game.overlays).toEqual([expect.any(P.PauseMenu)]);
  await press('A Right A');
  expect(game.overlays).toEqual([]);
  expect(log.at(-1)).toBe('quit');
});

test("the game's own pause key resumes", async () => {
  const actions = new P.Actions(scene, { pause: ['KeyP'] });
  actor(scene, { onForward: () => actions.pop('pause') && new P.PauseMenu(scene).on(handlers('resume', 'quit')) });
  for (let i = 0; i < 2; i++) await game.tap('KeyP');
  expect(log).toEqual(['resume']);
  expect(game.overlays).toEqual([]);
});

test('stored settings are put back whole, or not at all', () => {
  const before = P.readSettings(engine);
  const damaged = [
    { version: 2 },
    { volumes: { master: 2 } },
    { volumes: { master: 1, music: -1 } },
    { quality: { msaa: 'yes' } },
    { bindings: { version: 1, buttons: { jump: ['Oops'] } } },
    { quality: undefined },
  ];
  for (const damage of damaged)
    expect(() => P.applySettings(engine, { ...STORED, ...damage })).toThrow(P.ProsceniumError);
  expect(() => P.applySettings(engine, JSON.stringify(STORED))).toThrow(failure('bad-argument', /JSON\.parse/));
  expect(P.readSettings(engine)).toEqual(before);
  P.applySettings(engine, STORED);
  expect(P.readSettings(engine)).toEqual({ ...STORED, volumes: { master: 0.9, music: 1, effects: 1, voice: 1 } });
  expect(engine.use(P.Quality).preset).toBe('low');
});

test('a key or a mouse button is rebound, even one that works menus; Escape and waiting cancel; reset undoes it', async () => {
  const actions = new P.Actions(scene, P.playerActions);
  new P.SettingsMenu(scene, { actions: P.playerActions, names: { 'move.up': 'Forward', crouch: null } });
  const rebind = async (label, act) => (await game.click(label), await act(), expect(game.overlays).toHaveLength(1));
  await rebind('Forward, Keyboard: W', () => game.tap('Enter'));
  await rebind('Jump, Keyboard: Space', () => game.clickAt(640, 360));
  await rebind('Interact, Keyboard: E', () => game.tap('Escape'));
  await rebind('Interact, Gamepad: X', () => game.step(301));
  expect(['move.up', 'jump', 'interact'].map((name) => actions.controlsOf(name).join())).toEqual([
    'Enter,ArrowUp,LeftStickUp',
    'MouseLeft,PadA',
    'KeyE,PadX',
  ]);
  expect(game.widgets.filter(({ name }) => /Crouch/.test(name))).toEqual([]);
  await game.click('Reset controls');
  expect(engine.use(P.Bindings).save().buttons).toEqual({});
});

test('the volume reaches what is playing, and what plays next', async () => {
  await P.loadSound(P.assetsOf(scene), 'thud', silentWav(0.25));
  new P.Sound(scene, 'thud').play({ volume: 0.5 });
  engine.use(P.Volumes).master = 0.5;
  new P.Sound(scene, 'thud', { volume: 0.25 }).play();
  expect(game.audio.played.map(({ volume }) => volume)).toEqual([0.25, 0.125]);
});

test('the menus can be translated, and fit a phone on its side', async () => {
  expect(() => new P.PauseMenu(scene, { settings: { buses: false } })).toThrow(failure('bad-argument', /buses/));
  expect(() => new P.PauseMenu(scene, { words: { resum: 'x' } })).toThrow(failure('unknown-name', /"resume"/));
  game.resize(640, 300);
  new P.PauseMenu(scene, { words: { settings: 'Réglages', done: 'Terminé' }, settings: { actions: P.playerActions } });
  await game.click('Réglages');
  await game.click('Reset controls');
  await game.click('Terminé');
  expect(game.overlays).toHaveLength(1);
});

test('a loading overlay holds the game until its promise settles, either way', async () => {
  const { open, opened } = gate();
  const progress = { fraction: 0.25 };
  let ticks = 0;
  actor(scene, { onForward: () => ticks++ });
  new P.LoadingOverlay(scene, opened, { progress }).on(handlers('done', 'failed'));
  await game.step(5);
  expect(ticks).toBe(0);
  expect(game.widgets.at(-1).value).toBe(0.25);
  open('boss');
  new P.LoadingOverlay(scene, Promise.reject('offline')).on(handlers('done', 'failed'));
  await flush();
  await game.step();
  expect(log.sort()).toEqual(['boss', 'offline']);
  expect(ticks).toBe(1);
  expect(game.overlays).toEqual([]);
});
