import { assetsOf, defineFlow, Entity, loadSound, Scene, Sound } from 'proscenium';
import { play } from 'proscenium/testing';
import { ART, failure } from '../support/games.js';

class Noisy extends Scene {
  static load = (assets) => loadSound(assets, 'thud', 'thud.wav');
}
const start = () =>
  play(defineFlow({ start: 'a', scenes: { a: Noisy, b: Scene }, routes: { a: { go: 'b' } } }), { root: ART });

test('playing is traced, cuts off the last playing, and stops with the owner', async () => {
  const game = await start();
  const owner = new Entity(game.scene);
  const sound = new Sound(owner, 'thud', { volume: 0.5 }).play().play({ rate: 2 });
  sound.volume = 0.25;
  expect(game.audio.played).toEqual([
    { name: 'thud', volume: 0.5, rate: 1, loop: false, stopped: true },
    { name: 'thud', volume: 0.25, rate: 2, loop: false, stopped: false },
  ]);
  owner.destroy();
  sound.play();
  expect([game.sounds, game.audio.played[1].stopped]).toEqual([['thud', 'thud'], true]);
});

test("the engine's sound plays on after the scene that loaded it, and frees its samples when it goes", async () => {
  const game = await start();
  const music = new Sound(game.engine, 'thud', { loop: true }).play();
  game.scene.exit('go');
  await game.step(2);
  expect([game.audio.played[0].stopped, game.audio.clips]).toEqual([false, 1]);
  music.destroy();
  expect([game.audio.played[0].stopped, game.audio.clips]).toEqual([true, 0]);
});

test('an unknown name, a bad volume and a file that is no sound are refused', async () => {
  const { scene } = await start();
  expect(() => new Sound(scene, 'thd')).toThrow(failure('unknown-name', /Did you mean "thud"/));
  expect(() => new Sound(scene, 'thud', { volume: 2 })).toThrow(failure('bad-argument', /volume/));
  await expect(loadSound(assetsOf(scene), 'x', 'ball.png')).rejects.toThrow(failure('bad-file', /ball\.png/));
});
