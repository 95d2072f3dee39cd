import { assetsOf, loadGroup, loadSound, Mixer, Sound } from 'proscenium';
import { bare, failure } from '../../support/games.js';
import { sampleFolder } from '../../support/sample-files.js';

const SAMPLES = sampleFolder();

const DAMAGED = new URL(`data:;base64,${btoa('not a sound')}`);

async function durationOf(files) {
  const { scene } = await bare({ root: SAMPLES });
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
  const { scene } = await bare({ root: SAMPLES });
  const entry = { name: 'tune', type: 'sound', path: ['french.vtt', 'notes.wav'] };
  await loadGroup(assetsOf(scene), { version: 1, groups: { all: [entry] } }, 'all');
  expect(new Sound(scene, 'tune').duration).toBeCloseTo(2);
});

test("the mixer's session reaches the audio output, and an unknown one is refused", async () => {
  const { game, engine } = await bare();
  engine.use(Mixer).session = 'playback';
  expect(game.audio.session).toBe('playback');
  expect(() => (engine.use(Mixer).session = 'loud')).toThrow(failure('bad-argument', /"playback"/));
});
