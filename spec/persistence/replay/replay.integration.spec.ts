import * as P from 'proscenium';
import { readJournal, replay } from 'proscenium/testing';
import { flow as crates } from '../../../demos/crates/crates.js';
import { headless } from '../../support/games.js';
import { ART } from '../../support/generated-files.js';

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

test('one journal replays at any frame rate, twice in one process, with every hash equal', async () => {
  const { engine, platform } = headless({ root: ART, seed: 'seven' });
  const recorder = engine.use(P.Recorder);
  const random = new P.Random(1);
  engine.run(crates);
  // Loads end when they will, and frames are uneven, as in a browser.
  for (let frame = 0; frame < 400; frame++) {
    const code = random.pick(['ArrowUp', 'ArrowUp', 'ArrowLeft', 'ArrowRight', 'Enter', 'Escape', 'Enter']);
    if (frame % 3 === 0) platform.send({ type: random.next() < 0.55 ? 'keydown' : 'keyup', code });
    engine.step(random.pick([0.004, 0.016, 0.033, 0.1]));
    await (engine.state === 'loading' ? new Promise((resolve) => setTimeout(resolve, 5)) : undefined);
  }
  const bytes = recorder.toBytes();
  const { hashes, entries, ticks } = readJournal(bytes);
  expect(hashes.length).toEqual(ticks);
  expect(entries.length > 1).toBe(true);
  expect(new Set(hashes).size > 300).toBe(true);
  expect(bytes.length < 12 * ticks).toBe(true);
  const stateOf = ({ scene }) => ({
    sceneClass: scene.constructor,
    score: scene.score,
    positions: P.findAll(scene, P.Body).map((body) => body.getPosition()),
  });
  for (const frameRate of [7, 144])
    expect(stateOf(await replay(crates, bytes, { root: ART, frameRate }))).toEqual(stateOf(engine));
});
