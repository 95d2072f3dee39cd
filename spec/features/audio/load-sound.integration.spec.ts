import { assetsOf, loadGroup, loadSound, Mixer, Recorder, Scene, Sound } from 'proscenium';
import { play, replay } from 'proscenium/testing';
import { bare, failure, FILMS } from '../../support/games.js';

const DAMAGED = new URL(`data:;base64,${btoa('not a sound')}`);

async function durationOf(files) {
  const { scene } = await bare({ root: FILMS });
  await loadSound(assetsOf(scene), 'sound', files);
  return new Sound(scene, 'sound').duration;
}

test('of a list of files, the first that can be decoded is loaded', async () => {
  expect(await durationOf(['notes.wav', 'low.wav'])).toBeCloseTo(2);
  expect(await durationOf([DAMAGED, 'low.wav', 'notes.wav'])).toBeCloseTo(1);
});

test.each([
  [[], failure('bad-argument', /one or more file names or URLs/)],
  [['low.wav', new Uint8Array(4)], failure('bad-argument', /one or more file names or URLs/)],
  [['absent.wav', 'low.wav'], failure('missing-file', /absent\.wav/)],
  [[DAMAGED, 'french.vtt'], failure('bad-file', /None of a sound's 2 files[^]*data:[^]*french\.vtt/)],
])('the list %j is refused', async (files, error) => {
  await expect(durationOf(files)).rejects.toEqual(error);
});

test("a manifest's sound may have several paths", async () => {
  const { scene } = await bare({ root: FILMS });
  const entry = { name: 'tune', type: 'sound', path: ['french.vtt', 'notes.wav'] };
  await loadGroup(assetsOf(scene), { version: 1, groups: { all: [entry] } }, 'all');
  expect(new Sound(scene, 'tune').duration).toBeCloseTo(2);
});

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

test("the mixer's session reaches the audio output, and an unknown one is refused", async () => {
  const { game, engine } = await bare();
  engine.use(Mixer).session = 'playback';
  expect(game.audio.session).toBe('playback');
  expect(() => (engine.use(Mixer).session = 'loud')).toThrow(failure('bad-argument', /"playback"/));
});
