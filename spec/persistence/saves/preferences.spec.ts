import * as P from 'proscenium';
import { MemoryStorage, play, replay } from 'proscenium/testing';
import { failure, flush } from '../../support/games.js';

const define = (options) =>
  P.definePreferences({
    game: 'spec',
    defaults: { name: 'Pip', speed: 4, locked: [] },
    checks: { speed: (speed) => speed <= 8 },
    ...options,
  });

const sceneFor = (preferences) =>
  class extends P.Scene {
    static load = (assets) => preferences.load(assets);
    atStart = preferences.of(this);
  };

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

describe('preferences', () => {
  test('are copied and stored as they change, and the next visit and its replay have them', async () => {
    const storage = new MemoryStorage();
    const preferences = define();
    const Scene = sceneFor(preferences);
    const first = await play(Scene, { storage });
    const locked = [3];
    for (const speed of [5, 6, 7]) preferences.set(first.scene, { speed, locked });
    locked.push(4);
    await first.step();

    const second = await play(Scene, { storage, setup: (engine) => engine.use(P.Recorder) });
    await second.step(2);
    const wanted = { name: 'Pip', speed: 7, locked: [3] };
    expect(second.scene.atStart).toEqual(wanted);
    expect((await replay(Scene, second.engine.use(P.Recorder).toBytes())).scene.atStart).toEqual(wanted);
    expect((await play(Scene)).scene.atStart.speed).toBe(4);
  });

  test('that are stored but no longer valid get their defaults, and the others are kept', async () => {
    const storage = new MemoryStorage();
    const older = define({ defaults: { name: 'Jo', speed: 99, locked: 'none', removed: true }, checks: {} });
    const first = await play(sceneFor(older), { storage });
    older.set(first.scene, {});
    await first.step();
    const game = await play(sceneFor(define()), { storage });
    expect(game.scene.atStart).toEqual({ name: 'Jo', speed: 4, locked: [] });
    expect(game.platform.warnings).toEqual([expect.stringMatching(/"speed"/), expect.stringMatching(/"locked"/)]);
  });

  test('refuse a bad change whole, and any use before they are loaded', async () => {
    const preferences = define();
    const { scene } = await play(P.Scene);
    expect(() => preferences.of(scene)).toThrow(failure('busy', /load\(assets\)/));
    await preferences.load(scene);
    expect(() => preferences.set(scene, { name: 'Jo', speed: 9 })).toThrow(failure('bad-argument', /"speed"/));
    expect(() => preferences.set(scene, { name: 5 })).toThrow(failure('bad-argument', /same type/));
    expect(() => preferences.set(scene, { nmae: 'Jo' })).toThrow(failure('unknown-name', /"name"/));
    expect(() => preferences.set(scene, { locked: [scene] })).toThrow(P.ProsceniumError);
    expect(preferences.of(scene)).toEqual({ name: 'Pip', speed: 4, locked: [] });
  });
});

describe('persistent storage', () => {
  test.each([
    [true, 1],
    [undefined, 0],
  ])('with persist %s, is asked for %d times, and only once there is a save', async (persist, times) => {
    const storage = new MemoryStorage();
    const ask = jest.spyOn(storage, 'persist');
    const saves = P.defineSaves({ game: 'spec', persist });
    const { scene } = await play(P.Scene, { storage });
    await saves.read(scene, 'auto');
    expect(ask).not.toHaveBeenCalled();
    for (const gold of [1, 2]) await saves.write(scene, 'auto', { gold });
    expect(ask).toHaveBeenCalledTimes(times);
  });

  test('is asked for by preferences too', async () => {
    const storage = new MemoryStorage();
    const preferences = define({ persist: true });
    const { scene } = await play(sceneFor(preferences), { storage });
    preferences.set(scene, { name: 'Jo' });
    await flush();
    expect(storage.persisted).toBe(true);
  });

  test('does not hold up a write while the browser asks the player', async () => {
    const storage = Object.assign(new MemoryStorage(), { persist: () => new Promise(() => {}) });
    const { scene } = await play(P.Scene, { storage });
    expect(await P.defineSaves({ game: 'spec', persist: true }).write(scene, 'auto', 1)).toEqual({ ok: true });
  });

  test.each([
    ['agrees', () => Promise.resolve(true), true],
    ['fails', () => Promise.reject(new TypeError('opaque origin')), false],
    ['has no way to ask', undefined, false],
  ])('persistStorage reports a storage that %s', async (_, persist, answer) => {
    const { scene } = await play(P.Scene, { storage: Object.assign(new MemoryStorage(), { persist }) });
    expect(await P.persistStorage(scene)).toBe(answer);
  });
});
