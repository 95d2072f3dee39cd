import { readFileSync, writeFileSync } from 'node:fs';
import * as P from 'proscenium';
import { explore, MemoryStorage, play, replay } from 'proscenium/testing';
import { folderOf } from '../support/files.js';
import { failure, flush } from '../support/games.js';
import { silentWav } from '../support/sample-files.js';

const RELEASED_SETTINGS = JSON.parse(readFileSync('spec/features/menus/settings-1.json', 'utf8'));
const saves = P.defineSaves({ game: 'spec' });

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

class Room extends P.Scene {
  volumeAtStart = this.engine.use(P.Volumes).master;
  node = new P.SceneNode(this);
  actions = new P.Actions(this, P.playerActions);
  results = [];
  settings = new P.Button(this, {
    label: 'Settings',
    onClick: () => new P.SettingsMenu(this, { actions: P.playerActions }),
  });
  saver = new P.Button(this, { label: 'Save', onClick: () => this.save() });

  async save(options) {
    const result = await saves.write(this, 'auto', this.data, options);
    this.results.push(result.reason ?? 'saved');
  }

  onForward() {
    // Into the hash of a journal.
    this.node.setPosition(Number(this.actions.isDown('jump')), this.results.length, this.volumeAtStart);
  }
}

const gameOf = (options) =>
  P.defineGame({ name: 'spec', start: 'room', scenes: { room: Room }, routes: { room: { quit: 'room' } }, ...options });
const recording = (engine) => engine.use(P.Recorder);
const journalOf = (game) => game.engine.use(P.Recorder).toBytes();

async function press(game, label) {
  await game.click(label);
  await flush();
  await game.step();
}

describe('settings', () => {
  async function changeSettings(storage) {
    const game = await play(gameOf(), { storage });
    await game.click('Settings');
    for (const code of ['ArrowDown', 'ArrowLeft', 'ArrowLeft']) await game.tap(code);
    await game.click('Jump, Keyboard: Space');
    await game.tap('KeyJ');
  }

  test('are stored while the menu is still open, and restored before the first scene is made', async () => {
    const storage = new MemoryStorage();
    await changeSettings(storage);
    const game = await play(gameOf(), { storage });
    expect(game.scene.volumeAtStart).toBe(0.9);
    expect(game.scene.actions.controlsOf('jump')).toEqual(['KeyJ', 'PadA']);
    await game.click('Settings');
    expect(game.widgets.find(({ name }) => name === 'Quality').value).toBe('High');
    expect((await play(gameOf({ name: 'another' }), { storage })).scene.volumeAtStart).toBe(1);
  });

  test('are in a journal, and a replay stores none', async () => {
    const storage = new MemoryStorage();
    await changeSettings(storage);
    const game = await play(gameOf(), { storage, setup: recording });
    await game.tap('KeyJ');
    for (const label of ['Settings', 'Reset controls', 'Done']) await game.click(label);
    const empty = new MemoryStorage();
    const replayed = await replay(gameOf(), journalOf(game), { storage: empty });
    expect(replayed.scene.volumeAtStart).toBe(0.9);
    expect(empty.entries.size).toBe(0);
  });

  async function playWithStored(settings) {
    const storage = new MemoryStorage();
    const { scene } = await play(P.Scene, { storage });
    await P.defineSaves({ game: 'spec settings' }).write(scene, 'settings', settings);
    return play(gameOf(), { storage });
  }

  test('of the first release, kept as a save, are restored', async () => {
    const game = await playWithStored(RELEASED_SETTINGS);
    expect(game.engine.use(P.Quality).preset).toBe('low');
    expect(game.platform.warnings).toEqual([]);
  });

  test('that are damaged cause a warning, and the game starts on its defaults', async () => {
    const game = await playWithStored({ ...RELEASED_SETTINGS, volumes: { master: 7 } });
    expect(game.scene.volumeAtStart).toBe(1);
    expect(game.platform.warnings).toEqual([expect.stringMatching(/settings were not restored.*master volume/)]);
  });

  test('that cannot be stored warn once, and still take effect', async () => {
    const game = await play(gameOf(), { storage: Object.assign(new MemoryStorage(), { quota: 0 }) });
    await game.click('Settings');
    for (const code of ['ArrowDown', 'ArrowLeft', 'ArrowLeft']) await game.tap(code);
    expect(game.engine.use(P.Volumes).master).toBe(0.9);
    expect(game.platform.warnings).toEqual([expect.stringMatching(/settings were not stored.*no room/)]);
  });

  test('do not keep the game from starting if the storage never answers', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
    const starting = play(gameOf(), {
      storage: Object.assign(new MemoryStorage(), { read: () => new Promise(() => {}) }),
    });
    await jest.advanceTimersByTimeAsync(5000);
    jest.useRealTimers();
    expect((await starting).platform.warnings).toEqual([expect.stringMatching(/did not answer/)]);
  });

  test('are kept with no flow by persistSettings, and saveSettings stores what the game changed', async () => {
    const storage = new MemoryStorage();
    const first = await play(Room, { storage });
    expect(() => P.saveSettings(first.scene)).toThrow(failure('bad-argument', /persistSettings/));
    await P.persistSettings(first.scene, 'spec');
    first.engine.use(P.Volumes).music = 0.25;
    P.saveSettings(first.scene);
    await first.step();
    const { engine } = await play(Room, { storage });
    await P.persistSettings(engine, 'spec');
    expect(engine.use(P.Volumes).music).toBe(0.25);
  });
});

describe('a save conflict', () => {
  /** A game whose slot another tab has written. */
  async function staleTab(options) {
    const storage = new MemoryStorage();
    const game = await play(gameOf(), { storage, data: 'mine', ...options });
    const other = await play(gameOf(), { storage, data: 'theirs' });
    await other.scene.save();
    return { game, stored: async () => (await saves.read(other.scene, 'auto')).data };
  }

  test.each([
    ['Replace it', 'saved', 'mine'],
    ['Keep it', 'conflict', 'theirs'],
  ])('asks the player, who answers "%s", and that replays', async (answer, result, data) => {
    const { game, stored } = await staleTab({ setup: recording });
    await press(game, 'Save');
    expect(game.texts).toContain('There is another saved game');
    expect(game.scene.results).toEqual([]);
    await press(game, answer);
    await game.step(20);
    expect(game.scene.results).toEqual([result]);
    expect(await stored()).toBe(data);
    expect(game.platform.warnings).toEqual([]);
    expect((await replay(gameOf(), journalOf(game))).scene.results).toEqual([result]);
  });

  test('is one question for two writes', async () => {
    const { game } = await staleTab();
    game.scene.save();
    game.scene.save();
    await flush();
    await game.step();
    expect(game.overlays).toHaveLength(1);
    await press(game, 'Replace it');
    expect(game.scene.results).toEqual(['saved', 'saved']);
  });

  test('is still asked about when the scene saved as it left', async () => {
    const { game, stored } = await staleTab();
    game.scene.save();
    game.scene.exit('quit');
    game.engine.step();
    await flush();
    await press(game, 'Replace it');
    expect(await stored()).toBe('mine');
  });

  test('keeps the other save if the engine is destroyed first, or if the write says not to ask', async () => {
    const { game, stored } = await staleTab();
    const { scene } = game;
    await scene.save({ ask: false });
    await press(game, 'Save');
    game.destroy();
    await flush();
    expect(scene.results).toEqual(['conflict', 'conflict']);
    expect(await stored()).toBe('theirs');
  });
});

describe('a failed load', () => {
  let errors;
  class Level extends P.Scene {
    static load() {
      if (errors.length > 0) throw errors.shift();
    }
  }
  const twoScenes = (options) =>
    gameOf({ scenes: { room: Room, level: Level }, routes: { room: { play: 'level' } }, ...options });
  async function fail(...thrown) {
    errors = thrown;
    const game = await play(twoScenes(), { data: 'first data' });
    game.scene.exit('play', { level: 3 });
    await game.step();
    return game;
  }

  test("is told in players' words, is logged, and is tried again with the same data", async () => {
    const offline = new P.ProsceniumError('network', 'Could not reach level.glb');
    const game = await fail(offline, new P.ProsceniumError('missing-file', 'Could not read level.glb'));
    expect(game.texts).toEqual([
      'The game could not load',
      'Check your internet connection, and then try again.',
      'Try again',
      'Back to the start',
    ]);
    expect(game.platform.warnings).toEqual([expect.stringContaining('Could not reach level.glb')]);
    await game.click('Try again');
    expect(game.texts[1]).toMatch(/missing or damaged/);
    await game.tap('Enter');
    expect(game.scene).toBeInstanceOf(Level);
    expect(game.scene.data).toEqual({ level: 3 });
  });

  test('can be left for the first scene, which gets the data that the run started with', async () => {
    const game = await fail(new Error('no'));
    await game.click('Back to the start');
    expect(game.scene).toBeInstanceOf(Room);
    expect(game.scene.data).toBe('first data');
  });

  test("of the first scene offers only to try again, in the game's words", async () => {
    errors = [new Error('no')];
    const game = await play(twoScenes({ start: 'level', words: { retry: 'Réessayer' } }));
    expect(game.widgets.filter(({ role }) => role === 'button').map(({ name }) => name)).toEqual(['Réessayer']);
  });

  test('of the first scene replays, with the data that the run started with', async () => {
    class Download extends P.Scene {
      static load = (assets) => P.loadSound(assets, 'thud', 'thud.wav');
    }
    const flow = gameOf({ start: 'download', scenes: { download: Download }, routes: {} });
    const root = folderOf();
    const game = await play(flow, { root, data: { level: 3 }, setup: recording });
    writeFileSync(`${root}/thud.wav`, silentWav(0.25));
    await game.click('Try again');
    await game.step(2);
    const { scene } = await replay(flow, journalOf(game), { root });
    expect(scene).toBeInstanceOf(Download);
    expect(scene.data).toEqual({ level: 3 });
  });

  test('works in a plain flow too, and refuses any other exit', async () => {
    errors = [new Error('no')];
    const game = await play(P.defineFlow({ start: 'level', scenes: { level: Level }, failed: P.LoadFailedScreen }));
    game.scene.exit('quit');
    await expect(game.step()).rejects.toEqual(failure('unrouted-exit', /"retry" or "restart"/));
  });
});

test("a game's theme and words hold in its menus, and explore finds nothing left behind", async () => {
  const flow = gameOf({ theme: { row: 60 }, words: { done: 'Fertig', saveFull: 'Kein Platz' } });
  const game = await play(flow);
  await game.click('Settings');
  expect(game.widgets.find(({ name }) => name === 'Fertig').rect.height).toBe(60);
  expect(P.describeSaveFailure(game.scene, { ok: false, reason: 'full', message: '' })).toBe('Kein Platz');
  expect(await explore(flow, { ticks: 1500, ticksPerRun: 300 })).toMatchObject({ errors: [], leftovers: [] });
});

test("a LoadingOverlay shows the game's word for loading", async () => {
  const game = await play(gameOf({ words: { loading: 'Chargement' } }));
  new P.LoadingOverlay(game.scene, new Promise(() => {}));
  await game.step();
  expect(game.widgets.find(({ role }) => role === 'status').name).toBe('Chargement');
});

test('a bad name, theme or word is refused when the game is defined', () => {
  expect(() => gameOf({ name: undefined })).toThrow(failure('bad-argument', /game's name/));
  expect(() => gameOf({ theme: { acent: 'red' } })).toThrow(failure('unknown-name', /"accent"/));
  expect(() => gameOf({ words: { retyr: 'x' } })).toThrow(failure('unknown-name', /"retry"/));
});
