import { defineFlow, fade, LoadingScreen, loadModel, loadTexture, Mesh, Overlay, Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { actor, Bare, failure, flush, gate, headless } from '../../support/games.js';
import { sampleFolder } from '../../support/sample-files.js';

const SAMPLES = sampleFolder();

test('a scene is constructed after its load, with its data, and entered before ready() resolves', async () => {
  const { engine } = headless();
  const log = [];
  const { open, opened } = gate();
  class Level extends Scene {
    static async load(_assets, data) {
      log.push(`load ${data}`);
      await opened;
    }
    field = log.push(`construct ${this.data}`);
    onEnter = () => log.push('enter');
  }
  engine.run(Level, 7);
  await flush();
  engine.step();
  expect(log).toEqual(['load 7']);
  expect(engine.scene).toBeUndefined();
  expect(engine.state).toBe('loading');
  open();
  await engine.ready();
  expect(log).toEqual(['load 7', 'construct 7', 'enter']);
});

test('a loading screen shows rising progress while a load is held, and not for a load that is done at once', async () => {
  const { engine } = headless({ root: SAMPLES });
  const gates = [gate(), gate()];
  const reached = [gate(), gate()];
  class Slow extends Scene {
    static async load(assets) {
      for (const [i, file] of ['floor.png', 'ball.png'].entries()) {
        await loadTexture(assets, file);
        reached[i].open();
        await gates[i].opened;
      }
    }
  }
  const routes = { quick: { go: 'slow' } };
  engine.run(defineFlow({ start: 'quick', scenes: { quick: Scene, slow: Slow }, routes, loading: LoadingScreen }));
  await engine.ready();
  expect(engine.scene).not.toBeInstanceOf(LoadingScreen);
  engine.scene.exit('go');
  engine.step();

  const bars = [];
  let progress;
  for (const i of [0, 1]) {
    await reached[i].opened;
    engine.step();
    progress = engine.scene.data;
    expect(progress).toMatchObject({ loaded: i + 1, total: i + 1 });
    bars.push(engine.scene.bar.value);
    gates[i].open();
  }
  await engine.ready();
  expect(0 < bars[0]).toBe(true);
  expect(bars[0] < bars[1]).toBe(true);
  expect(bars[1] < 1).toBe(true);
  expect(progress.fraction).toBe(1);
  expect(engine.scene).toBeInstanceOf(Slow);
  expect(engine.stats.entities).toBe(0);
});

class Broken extends Scene {
  static async load(assets) {
    await loadModel(assets, 'crate', 'crate.glb');
    await loadModel(assets, 'gone', 'gone.glb');
  }
}

test('a failed load takes the failed route, with what failed', async () => {
  const flow = defineFlow({ start: 'level', scenes: { level: Broken, sorry: Scene }, routes: {}, failed: 'sorry' });
  const game = await play(flow, { root: SAMPLES, data: 3 });
  expect(game.scene.data).toEqual({ scene: 'level', data: 3, error: failure('missing-file', /gone\.glb/) });
  expect(game.transitions).toMatchObject([{ from: 'level', code: 'load-failed', to: 'sorry' }]);
  expect(game.scene.models.has('crate')).toBe(false);
});

test('with no such route, or if that fails too, it rejects both ready() and run()', async () => {
  const circular = defineFlow({ start: 'a', scenes: { a: Broken, b: Broken }, routes: {}, failed: 'b' });
  for (const game of [Broken, circular]) {
    const { engine } = headless({ root: SAMPLES });
    const run = engine.run(game);
    await expect(engine.ready()).rejects.toThrow(failure('missing-file', /Broken.*static load.*gone\.glb/));
    await expect(run).rejects.toThrow(failure('missing-file'));
    expect(engine.state).toBe('idle');
  }
});

test('a transition covers a scene that stands still, and uncovers one that runs', async () => {
  const { engine } = headless();
  const covers = [];
  const end = jest.fn();
  const ticks = [];
  const transition = { duration: 4 / 60, begin: () => ({ draw: (cover) => covers.push(cover), end }) };
  class Level extends Scene {
    onEnter() {
      actor(new Overlay(this), { onForward: () => ticks.push(this.data) });
    }
  }
  engine.run(defineFlow({ start: 'a', scenes: { a: Level }, routes: { a: { go: 'a' } }, transition }), 'old');
  await engine.ready();
  engine.scene.exit('go', 'new');
  for (let i = 0; i < 10; i++) {
    engine.step();
    await engine.ready();
  }
  expect(covers).toEqual([0, 0.25, 0.5, 0.75, 1, 1, 0.75, 0.5, 0.25]);
  expect(ticks).toEqual(['old', 'new', 'new', 'new', 'new', 'new']);
  expect(end).toHaveBeenCalledTimes(1);
});

test("play steps through a fade, and a route's own null makes it a cut", async () => {
  class Level extends Bare {
    mesh = new Mesh(this, 'cube');
  }
  const routes = { a: { fade: 'a', cut: { to: 'a', transition: null } } };
  const game = await play(defineFlow({ start: 'a', scenes: { a: Level }, routes, transition: fade() }));
  const draws = [];
  for (const code of ['fade', 'cut']) {
    game.scene.exit(code);
    await game.step();
    draws.push(game.engine.stats.drawCalls);
  }
  expect(draws).toEqual([2, 1]);
  expect(game.transitions).toHaveLength(2);
});
