import * as P from 'proscenium';
import * as M from 'proscenium/media';
import { play, replay } from 'proscenium/testing';
import { flush, headless } from '../support/games.js';
import { FILMS } from '../support/generated-files.js';

test('a replay sees a video end in the tick that it did, however long the video took to open', async () => {
  class Watching extends P.Scene {
    player = new M.MediaPlayer(this, 'silent.mkv');
    ticks = 0;
    onEnter() {
      this.player.play().then(() => (this.began = this.ticks));
      this.player.events.on(this, 'end', () => (this.ended = this.ticks));
    }
    onForward() {
      P.addToHash(this, this.ticks++, this.player.time, this.player.state, this.began ?? -1, this.ended ?? -1);
    }
  }
  const { engine } = headless({ root: FILMS });
  const recorder = engine.use(P.Recorder);
  engine.run(Watching);
  await engine.ready();
  for (let tick = 0; tick < 40; tick++) engine.step();
  while (!engine.scene.ended) engine.step((await flush(), 0.03));
  const { began, ended } = engine.scene;
  const again = await replay(Watching, recorder.toBytes(), { root: FILMS });
  expect(began).toBeGreaterThanOrEqual(40);
  expect(again.scene).toMatchObject({ began, ended });
});

test('after a replay, a video plays on from where it had got to', async () => {
  class Watching extends P.Scene {
    player = new M.MediaPlayer(this, 'tracks.mkv');
    onEnter = () => void this.player.play();
  }
  const game = await play(Watching, { root: FILMS, setup: (engine) => engine.use(P.Recorder) });
  await game.step(150);
  const again = await replay(Watching, game.engine.use(P.Recorder).toBytes(), { root: FILMS });
  expect(again.scene.player.time).toBeCloseTo(2.5, 1);
  await again.step(40);
  expect(again.scene.player.time).toEqual(expect.closeTo(3.15, 1));
  expect(again.scene.player.subtitle).toBe('three');
});
