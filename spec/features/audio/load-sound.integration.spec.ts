import { loadSound, Recorder, Scene, Sound } from 'proscenium';
import { play, replay } from 'proscenium/testing';
import { FILMS } from '../../support/generated-files.js';

test('a game that was recorded with one of the files replays where another is loaded', async () => {
  class Level extends Scene {
    static load = (assets) => loadSound(assets, 'tune', ['low.wav', 'tracks.mp4']);
    sound = new Sound(this, 'tune').play();
  }
  const setup = (engine) => {
    engine.use(Recorder);
    engine.ports.audio.supports = (format) => format !== 'wav';
  };
  const recorded = await play(Level, { root: FILMS, setup });
  await recorded.step(90);
  expect(recorded.scene.sound.duration).toBeCloseTo(6, 0);
  const replayed = await replay(Level, recorded.engine.use(Recorder).toBytes(), { root: FILMS });
  expect(replayed.scene.sound.playing).toBe(true);
});
