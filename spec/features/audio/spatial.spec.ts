import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { actor, failure } from '../../support/games.js';
import { sampleFolder } from '../../support/sample-files.js';

class Field extends P.Scene {
  static load = (assets) => P.loadSound(assets, 'hum', 'low.wav');
  camera = new P.Camera(this);
}

async function humming(options) {
  const game = await play(Field, { root: sampleFolder() });
  const source = new P.SoundSource(game.scene, options);
  source.play('hum', { loop: true });
  return { game, source, scene: game.scene, voice: game.audio.played[0] };
}

// Web Audio API, "Distance Effects".
const FORMULAS = {
  inverse: (d, near, _far, k) => near / (near + k * (d - near)),
  linear: (d, near, far, k) => 1 - (Math.min(k, 1) * (d - near)) / (far - near),
  exponential: (d, near, _far, k) => (d / near) ** -k,
};

test.each(Object.keys(FORMULAS))('%s falloff follows its formula between the two distances', async (falloff) => {
  const { game, source, voice } = await humming({ falloff, referenceDistance: 2, maxDistance: 30 });
  for (const rolloff of [0, 0.5, 1, 2]) {
    for (const distance of [0, 1, 2, 5, 30, 500]) {
      source.set({ rolloff }).setPosition(0.6 * distance, 0.8 * distance, 0);
      await game.step();
      expect(voice.volume).toBeCloseTo(FORMULAS[falloff](Math.min(Math.max(distance, 2), 30), 2, 30, rolloff), 9);
    }
  }
});

test('the pan is the sine of the bearing from the camera, wherever that is, and the place is traced', async () => {
  const { game, source, scene, voice } = await humming({ position: [1e6 - 3, 0, -4] });
  scene.camera.setPosition(1e6, 0, 0);
  await game.step();
  expect(voice).toMatchObject({ pan: expect.closeTo(-0.6), volume: expect.closeTo(0.2), position: [1e6 - 3, 0, -4] });
  scene.camera.setAxisAngle([0, 1, 0], Math.PI / 2);
  await game.step();
  expect(voice.pan).toBeCloseTo(0.8);
  source.setPosition(1e6, 0, -0.1);
  await game.step();
  expect(voice.pan).toBeCloseTo(0.1);
});

test('a listener takes over from the camera, the active one is used, and the camera is again when they go', async () => {
  const { game, scene, voice } = await humming();
  const volumeAfter = async (act) => (act(), await game.step(), voice.volume);
  const [near, far] = [2, 4].map((x) => new P.SoundListener(scene, { position: [x, 0, 0] }));
  const acts = [
    () => {},
    () => far.activate(),
    () => far.destroy(),
    () => near.destroy(),
    () => scene.camera.destroy(),
  ];
  const volumes = [];
  for (const act of acts) volumes.push(await volumeAfter(act));
  expect(volumes).toEqual([0.5, 0.25, 0.5, 1, 1]);
});

test.each([
  [{ source: 30 }, 343.3 / (343.3 - 30)],
  [{ source: -30 }, 343.3 / (343.3 + 30)],
  [{ listener: -20 }, (343.3 + 20) / 343.3],
  [{ source: 30, listener: 30 }, 1],
  [{ source: 30, dopplerFactor: 2, speedOfSound: 200 }, 200 / (200 - 60)],
  [{ source: 30, dopplerFactor: 0 }, 1],
  [{ source: 400 }, 4],
])('Doppler, for speeds along +Z with the source in front, %j', async (given, shift) => {
  const { source: speed = 0, listener = 0, ...settings } = given;
  const { game, scene, source, voice } = await humming({ position: [0, 0, -500] });
  Object.assign(scene.use(P.Acoustics), settings);
  const onForward = (dt) => [source.translate(0, 0, speed * dt), scene.camera.translate(0, 0, listener * dt)];
  actor(scene, { onForward });
  await game.step(5);
  expect(voice.rate).toBeCloseTo(shift, 6);
  // Frames of several ticks, and of part of one.
  for (const seconds of [0.05, 0.004, 0.1, 0.004]) game.engine.step(seconds);
  expect(voice.rate).toBeCloseTo(shift, 6);
});

test('a jump is not a speed', async () => {
  const { game, source, voice } = await humming({ position: [0, 0, -50] });
  const rates = [];
  for (let tick = 0; tick < 8; tick++) {
    if (tick === 3) source.setPosition(0, 0, -47);
    await game.step();
    rates.push(voice.rate);
  }
  expect(rates).toEqual(Array(8).fill(1));
});

test("a source's sounds go with it, and another owner's stays as it last sounded", async () => {
  const { game, scene, source, voice } = await humming({ position: [-4, 0, 0] });
  P.playSound(scene, 'hum', { source });
  source.destroy();
  await game.step();
  expect(voice.stopped).toBe(true);
  expect(game.audio.played[1]).toMatchObject({ stopped: false, volume: 0.25, pan: -1 });
});

test('bad settings are refused, and change nothing', async () => {
  const { scene, source } = await humming();
  for (const bad of [{ falloff: 'log' }, { rolloff: -1 }, { referenceDistance: 0 }, { referenceDistance: 200 }])
    expect(() => source.set(bad)).toThrow(failure('bad-argument'));
  expect(source.settings).toEqual({ falloff: 'inverse', referenceDistance: 1, maxDistance: 100, rolloff: 1 });
  expect(() => (scene.use(P.Acoustics).speedOfSound = 0)).toThrow(failure('bad-argument', /speed of sound/));
});
