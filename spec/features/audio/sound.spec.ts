import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { failure } from '../../support/games.js';
import { sampleFolder } from '../../support/sample-files.js';

const sprites = { low: [0, 1], high: [1, 1.5] };

class Noisy extends P.Scene {
  static load = (assets) =>
    Promise.all([P.loadSound(assets, 'notes', 'notes.wav', { sprites }), P.loadSound(assets, 'hum', 'low.wav')]);
}
class Modal extends P.Overlay {
  modal = true;
}
const start = (b = P.Scene) =>
  play(P.defineFlow({ start: 'a', scenes: { a: Noisy, b }, routes: { a: { go: 'b' } } }), { root: sampleFolder() });
const heard = (game) => game.audio.played.filter(({ stopped, paused }) => !stopped && !paused);

test('playing is traced, cuts off the last playing, and stops with the owner', async () => {
  const game = await start();
  const owner = new P.Entity(game.scene);
  const sound = new P.Sound(owner, 'hum', { volume: 0.5 }).play().play({ rate: 2 });
  sound.volume = 0.25;
  expect(game.audio.played).toMatchObject([
    { name: 'hum', bus: 'effects', volume: 0.5, rate: 1, loop: false, pan: undefined, stopped: true },
    { name: 'hum', volume: 0.25, rate: 2, loop: false, stopped: false },
  ]);
  owner.destroy();
  sound.play();
  expect(game.sounds).toEqual(['hum', 'hum']);
  expect(game.audio.played[1].stopped).toBe(true);
});

test("the engine's sound plays on after the scene that loaded it, and frees its samples when it is destroyed", async () => {
  const game = await start();
  const music = new P.Sound(game.engine, 'hum', { loop: true }).play();
  game.scene.exit('go');
  await game.step(2);
  expect(game.audio.played[0].stopped).toBe(false);
  expect(game.audio.clips).toBe(1);
  music.destroy();
  expect(game.audio.played[0].stopped).toBe(true);
  expect(game.audio.clips).toBe(0);
});

test('an unknown name or sprite, a bad option and a file that is no sound are refused', async () => {
  const { scene } = await start();
  const assets = P.assetsOf(scene);
  expect(() => new P.Sound(scene, 'hun')).toThrow(failure('unknown-name', /Did you mean "hum"/));
  expect(() => new P.Sound(scene, 'notes', { sprite: 'hihg' })).toThrow(failure('unknown-name', /"high"/));
  expect(() => new P.Sound(scene, 'hum', { gain: 1 })).toThrow(failure('unknown-name', /"gain"/));
  for (const options of [{ volume: 2 }, { rate: 0 }, { bus: 'sfx' }, { fade: -1 }, { source: new P.SceneNode(scene) }])
    expect(() => new P.Sound(scene, 'hum', options)).toThrow(failure('bad-argument'));
  await expect(P.loadSound(assets, 'x', 'french.vtt')).rejects.toThrow(failure('bad-file', /french\.vtt/));
  await expect(P.loadSound(assets, 'x', 'low.wav', { sprites: { late: [500, 900] } })).rejects.toThrow(
    failure('bad-argument', /"late".*seconds/),
  );
});

test.each([
  [{}, 120],
  [{ rate: 2 }, 60],
  [{ sprite: 'high' }, 30],
  [{ sprite: 'high', rate: 0.5 }, 60],
])('with %j a sound ends, once, in tick %d', async (options, ticks) => {
  const game = await start();
  const onEnd = jest.fn();
  const sound = new P.Sound(game.scene, 'notes', { ...options, onEnd }).play();
  await game.step(ticks - 1);
  expect(sound.playing).toBe(true);
  expect(onEnd.mock.calls.length).toBe(0);
  await game.step(9);
  expect(sound.playing).toBe(false);
  expect(onEnd.mock.calls.length).toBe(1);
  expect(game.audio.played[0].from).toEqual(options.sprite ? 1 : 0);
});

test('slow motion does not slow a sound', async () => {
  const game = await start();
  new P.TimeScale(game.scene, 0.5);
  const sound = new P.Sound(game.scene, 'notes').play();
  await game.step(30);
  expect(sound.time).toBeCloseTo(1, 1);
});

test('playSound overlaps, and each is destroyed when it ends or is stopped, with its end left to be heard', async () => {
  const game = await start();
  const sounds = [P.playSound(game.scene, 'hum'), P.playSound(game.scene, 'hum'), P.playSound(game.scene, 'notes')];
  expect(heard(game)).toHaveLength(3);
  sounds[0].stop();
  await game.step(60);
  expect(sounds.map(P.isAlive)).toEqual([false, false, true]);
  expect(game.audio.played.map(({ stopped }) => stopped)).toEqual([true, false, false]);
});

test('fades go by game time: to a volume steadily, and in and out by a quarter of a sine', async () => {
  const game = await start();
  const sound = new P.Sound(game.scene, 'hum', { loop: true, fade: 1 }).play();
  const after = async (ticks) => (await game.step(ticks), game.audio.played[0].volume);
  expect(await after(0)).toBe(0);
  expect(await after(20)).toEqual(expect.closeTo(0.5));
  expect(await after(40)).toBe(1);
  sound.fadeTo(0.2, 2);
  expect(await after(30)).toEqual(expect.closeTo(0.8));
  expect(sound.volume).toEqual(expect.closeTo(0.8));
  expect(await after(200)).toBe(0.2);
  sound.stop({ fade: 0.5 });
  expect(await after(20)).toEqual(expect.closeTo(0.1));
  expect(sound.playing).toBe(true);
  await game.step(10);
  expect(sound.playing).toBe(false);
  expect(game.audio.played[0].stopped).toBe(true);
});

test('a bus and the master volume multiply, at once', async () => {
  const game = await start();
  for (const bus of ['music', 'effects', 'voice']) P.playSound(game.scene, 'hum', { bus, volume: 0.5 });
  Object.assign(game.engine.use(P.Volumes), { master: 0.5, music: 0.2, voice: 0 });
  expect(game.audio.played.map(({ volume }) => volume)).toEqual([0.05, 0.25, 0]);
});

test("a modal overlay pauses the scene's sounds, and not its own or the engine's", async () => {
  const game = await start();
  const sound = new P.Sound(game.scene, 'notes').play();
  await game.step(30);
  const modal = new Modal(game.scene);
  P.playSound(modal, 'hum', { loop: true });
  P.playSound(game.engine, 'hum', { loop: true });
  await game.step(300);
  expect(game.audio.played.map(({ paused }) => paused)).toEqual([true, false, false]);
  expect(sound.time).toEqual(expect.closeTo(0.5));
  modal.destroy();
  await game.step();
  expect(heard(game).map(({ name }) => name)).toEqual(['notes', 'hum']);
});

test('pause holds a sound where it is, through a modal overlay too', async () => {
  const game = await start();
  const sound = new P.Sound(game.scene, 'hum').play();
  sound.paused = true;
  new Modal(game.scene).exit('done');
  await game.step(100);
  expect(sound.playing).toBe(true);
  expect(sound.paused).toBe(true);
  expect(sound.time).toBe(0);
  expect(heard(game)).toEqual([]);
  sound.paused = false;
  expect(heard(game)).toHaveLength(1);
});

test('while locked, effects are dropped; a loop starts from its top, and speech joins in where it has got to', async () => {
  const game = await start();
  game.audio.state = 'locked';
  const onEnd = jest.fn();
  for (let i = 0; i < 30; i++) P.playSound(game.scene, 'hum', { onEnd });
  game.engine.use(P.Music).play('hum');
  P.playSound(game.scene, 'notes', { bus: 'voice' });
  await game.step(15);
  expect(game.sounds).toEqual([]);
  expect(game.engine.use(P.Mixer).state).toBe('locked');
  game.audio.state = 'running';
  await game.step(60);
  expect(game.audio.played).toMatchObject([
    { bus: 'music', from: 0 },
    { bus: 'voice', from: expect.closeTo(0.25) },
  ]);
  expect(onEnd).toHaveBeenCalledTimes(30);
});

test('a hidden tab pauses everything with no frame, and showing it goes on with the same voices', async () => {
  const game = await start();
  P.playSound(game.scene, 'hum');
  game.engine.use(P.Music).play('notes');
  game.audio.state = 'hidden';
  expect(heard(game)).toEqual([]);
  game.audio.state = 'running';
  expect(heard(game).length).toBe(2);
  expect(game.sounds.length).toBe(2);
});

test('at the voice limit, priority and then loudness win; a loop comes back when there is room', async () => {
  const game = await start();
  const mixer = Object.assign(game.engine.use(P.Mixer), { maxVoices: 3 });
  const loop = P.playSound(game.scene, 'notes', { loop: true, volume: 0.2 });
  P.playSound(game.scene, 'notes', { loop: true, volume: 0.01, bus: 'music' });
  const effects = [0.5, 0.1, 0.9].map((volume) => P.playSound(game.scene, 'hum', { volume }));
  expect(heard(game).map(({ volume }) => volume)).toEqual([0.01, 0.5, 0.9]);
  expect(mixer.voices).toBe(3);
  expect([loop, ...effects].every(({ playing }) => playing)).toBe(true);
  await game.step(30);
  effects[0].stop();
  effects[2].stop();
  await game.step();
  expect(heard(game)).toMatchObject([{ volume: 0.01 }, { volume: 0.2, from: expect.closeTo(31 / 60) }]);
});

test('music cross-fades between scenes at a steady power, and the same piece plays on', async () => {
  class Cave extends P.Scene {
    static load = (assets) => P.loadSound(assets, 'cave', 'notes.wav');
    piece = this.engine.use(P.Music).play('cave', { fade: 2 });
  }
  const game = await start(Cave);
  const music = game.engine.use(P.Music);
  music.play('hum', { fade: 0 });
  game.scene.exit('go');
  for (const ticks of [20, 40, 40]) {
    await game.step(ticks);
    const volumes = heard(game).map(({ volume }) => volume);
    expect(volumes.length).toBe(2);
    expect(Math.hypot(...volumes)).toEqual(expect.closeTo(1));
  }
  await game.step(30);
  expect(heard(game)).toMatchObject([{ name: 'cave', volume: 1, bus: 'music', loop: true }]);
  expect(game.audio.clips).toBe(1);

  music.stop();
  await game.step(30);
  expect(music.current).toBeUndefined();
  expect(music.play('cave')).toEqual(game.scene.piece);
  await game.step(90);
  expect(heard(game)).toMatchObject([{ volume: 1 }]);
  expect(game.sounds).toEqual(['hum', 'cave']);
});
