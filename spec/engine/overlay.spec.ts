import { after, Entity, isAlive, Overlay, Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { actor, bare, failure, headless } from '../support/games.js';

class Modal extends Overlay {
  modal = true;
}

test('a modal overlay stops the hooks, clock and input of all beneath it, and of nothing above', async () => {
  const { game, scene, engine } = await bare();
  const log = [];
  const watch = (owner, name) => actor(owner, { onForward: () => log.push(name), onFrame: () => log.push(name) });
  watch(scene, 'scene');
  watch(engine, 'engine');
  after(scene, 0.05, () => log.push('timer'));
  watch(new Overlay(scene), 'below');
  const modal = new Modal(scene);
  watch(new Overlay(scene), 'above');
  game.keyDown('KeyW');
  await game.step(10);
  expect(new Set(log)).toEqual(new Set(['engine', 'above']));
  expect(scene.input.isDown('KeyW')).toBe(false);
  expect(modal.input.isDown('KeyW')).toBe(true);

  modal.exit('close');
  await game.step(2);
  expect(log).toEqual(expect.arrayContaining(['scene', 'below']));
  expect(log).not.toContain('timer');
  await game.step();
  expect(log).toContain('timer');
});

test('the first code wins, and its handler gets the data after the overlay has closed', async () => {
  const { game, scene } = await bare();
  const log = [];
  const shop = Object.assign(new Overlay(scene), { onEnter: () => log.push('enter'), onExit: () => log.push('exit') });
  shop.on({ bought: (item) => log.push(item, game.overlays.length), left: () => log.push('left') });
  shop.exit('bought', 'sword');
  shop.exit('left');
  await game.step();
  expect(log).toEqual(['enter', 'exit', 'sword', 0]);
  expect(shop.exitCode).toBe('bought');
});

test('an overlay is destroyed with its owner, with no code and no handler', async () => {
  const { game, scene } = await bare();
  const owner = new Entity(scene);
  const handler = jest.fn();
  const overlay = new Modal(owner).on({ done: handler });
  await game.step();
  owner.destroy();
  overlay.exit('done');
  await game.step();
  expect(game.overlays.length).toBe(0);
  expect(isAlive(overlay)).toBe(false);
  expect(overlay.exitCode).toBeUndefined();
  expect(handler).not.toHaveBeenCalled();
});

test('a handler can exit the scene in the tick that closed its overlay', async () => {
  const { game, scene } = await bare();
  const overlay = new Modal(scene).on({ 7: () => scene.exit('quit') });
  overlay.onForward = () => overlay.exit(7);
  await game.step();
  expect(game.result).toBe('quit');
});

test('a code with no handler is an error, once on() has been called', async () => {
  const { game, scene } = await bare();
  new Modal(scene).on({ resume: () => {} }).exit('resum');
  await expect(game.step()).rejects.toThrow(failure('unrouted-exit', /Modal.*Did you mean "resume"/));
});

test("the engine's overlay spans scenes, and stops each in turn", async () => {
  const { engine } = headless();
  const modal = new Modal(engine);
  const ticks = jest.fn();
  class Level extends Scene {
    onForward = ticks;
  }
  for (let i = 0; i < 2; i++) {
    const run = engine.run(Level);
    await engine.ready();
    expect(modal.scene).toBe(engine.scene);
    engine.scene.exit('next');
    engine.step();
    await run;
  }
  expect(engine.overlays).toEqual([modal]);
  expect(ticks).not.toHaveBeenCalled();
});

test('the key that opens and closes pause, held with auto-repeat, opens it once', async () => {
  const opened = jest.fn();
  class Pause extends Modal {
    onEnter = opened;
    onReverse = () => this.input.popKey('Escape') && this.exit('resume');
  }
  const game = await play(
    class extends Scene {
      onForward = () => this.input.popKey('Escape') && new Pause(this);
    },
  );
  for (let i = 0; i < 10; i++) {
    game.keyDown('Escape');
    await game.step();
    expect(game.overlays).toHaveLength(1);
  }
  game.keyUp('Escape');
  await game.tap('Escape');
  await game.step(3);
  expect(game.overlays.length).toBe(0);
  expect(opened.mock.calls.length).toBe(1);
});

test('a key released under pause is not still held after it', async () => {
  const { game, scene } = await bare();
  let x = 0;
  actor(scene, { onForward: () => (x += Number(scene.input.isDown('ArrowRight'))) });
  game.keyDown('ArrowRight');
  await game.step(3);
  const pause = new Modal(scene);
  await game.step();
  game.keyUp('ArrowRight');
  await game.step();
  pause.exit('resume');
  await game.step(5);
  expect(x).toBe(3);
});
