import { Camera, Recorder, Scene } from 'proscenium';
import { play, readJournal, replay } from 'proscenium/testing';
import { flow as crates } from '../../demos/crates/crates.js';
import { commotion } from '../support/commotion.js';
import { inEachBrowser } from './support/each-browser.js';
import { ART } from '../support/generated-files.js';

const record = (engine) => engine.use(Recorder);

/** Twelve seconds of pushing crates about, recorded in Node. */
async function recordCrates() {
  const game = await play(crates, { root: ART, setup: record });
  await game.click('Play');
  for (const key of ['ArrowUp', 'ArrowLeft', 'ArrowUp', 'ArrowRight', 'ArrowDown', 'ArrowLeft']) {
    game.keyDown(key);
    await game.step(50);
    game.keyUp(key);
    await game.step(70);
  }
  return record(game.engine).toBytes();
}

inEachBrowser((open) => {
  test('every shape and joint gives the same hash in each tick as in Node', async () => {
    const { scene, engine } = await play(Scene, { setup: record });
    new Camera(scene);
    commotion(scene, () => engine.step());
    const here = [...readJournal(record(engine).toBytes()).hashes];

    const journal = await (
      await open()
    ).evaluate(async () => {
      const engine = new P.Engine({ canvas: makeCanvas(), clock: 'manual' });
      const recorder = engine.use(P.Recorder);
      engine.run(P.Scene);
      await engine.ready();
      new P.Camera(engine.scene);
      globalThis.commotion(engine.scene, () => engine.step());
      return [...recorder.toBytes()];
    });
    expect(new Set(here).size).toBe(240);
    expect([...readJournal(Uint8Array.from(journal)).hashes]).toEqual(here);
  });

  test('a journal of crates from Node replays in the browser with every hash equal, and a nanonewton is noticed', async () => {
    const journal = await recordCrates();
    const here = await replay(crates, journal, { root: ART });
    const found = await (
      await open()
    ).evaluate(
      async (bytes) => {
        const root = new URL('site/assets/', location.href).href;
        const replay = (setup) => T.replay(globalThis.crates, Uint8Array.from(bytes), { root, setup });
        const nudge = (engine) => {
          new P.Entity(engine).onForward = () => engine.scene?.ball?.body.applyForce(1e-9, 0, 0);
        };
        const { transitions, scene } = await replay();
        const nudged = await replay(nudge).catch(({ code }) => code);
        return { transitions: transitions.length, ball: scene.ball?.body.getPosition(), nudged };
      },
      [...journal],
    );
    expect(readJournal(journal).ticks).toBeGreaterThan(700);
    const ball = here.scene.ball.body.getPosition();
    expect(found).toEqual({ transitions: here.transitions.length, ball, nudged: 'diverged' });
  });
});
