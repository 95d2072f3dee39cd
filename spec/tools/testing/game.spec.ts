import * as P from 'proscenium';
import { Button, Overlay, Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { bare, failure } from '../../support/games.js';

test('click refuses what a player could not click, and lists what they could', async () => {
  const { game, scene } = await bare();
  const button = (owner, label) => new Button(owner, { label, onClick: () => scene.exit(label) });
  button(scene, 'Play');
  await expect(game.click('Pley')).rejects.toThrow(failure('unknown-name', /Did you mean "Play"/));
  const overlay = new Overlay(scene);
  button(overlay, 'Close');
  await expect(game.click('Play')).rejects.toThrow(/"Close" is in front of it/);
  overlay.modal = true;
  await game.step();
  await expect(game.click('Play')).rejects.toThrow(/under a modal overlay/);
  await game.click('Close');
  expect(game.result).toBe('Close');
});

test('step runs exactly the ticks asked for, and tap runs one', async () => {
  const { game, scene } = await bare();
  const onForward = jest.fn();
  Object.assign(new Overlay(scene), { onForward });
  await game.step(100);
  await game.tap('KeyA');
  expect(onForward).toHaveBeenCalledTimes(101);
  await expect(game.step(0.5)).rejects.toThrow(failure('bad-argument', /whole number/));
  game.destroy();
  await expect(game.step()).rejects.toThrow(failure('destroyed'));
});

test.each([
  [undefined, 10],
  [15, 3],
  [144, 10],
])('at a frameRate of %s, ten ticks are %d frames, in slow motion too', async (frameRate, frames) => {
  const { game, scene } = await bare({ frameRate });
  new P.TimeScale(scene, 0.5);
  const onForward = jest.fn();
  const onFrame = jest.fn();
  Object.assign(new Overlay(scene), { onForward, onFrame });
  await game.step(10);
  expect(onForward.mock.calls.length).toBe(10);
  expect(onFrame.mock.calls.length).toEqual(frames);
  await expect(bare({ frameRate: 3 })).rejects.toThrow(failure('bad-argument', /frameRate/));
});

test('play rejects if the first scene cannot be entered', async () => {
  class Broken extends Scene {
    onEnter() {
      throw new Error('no');
    }
  }
  await expect(play(Broken)).rejects.toThrow(failure('game-error', /scene Broken, onEnter: no/));
});

test("a failed comparison of a game's objects prints them, and not the engine behind them", async () => {
  const { scene, overlays } = await play(
    class extends P.Scene {
      model = void this.models.add('cube', { geometry: P.box(), material: new P.Material() });
      bodies = [0, 1, 2, 3].map((y) => new P.Body(this, { shape: { type: 'box' }, position: [0, y, 0] }));
      things = [
        new P.Mesh(this, 'cube'),
        new P.FirstPersonPlayer(this),
        new P.SettingsMenu(this, { actions: P.playerActions }),
      ];
      pause = new P.PauseMenu(this);
    },
  );
  for (const things of [overlays, [scene]]) expect(() => expect(things).toEqual([])).toThrow(/^[^]{100,20000}$/);
});

test('the mouse stays where it last clicked', async () => {
  const { game, scene } = await bare();
  const presses = [];
  Object.assign(new P.Entity(scene), { onForward: () => presses.push(scene.input.popPointer('down')) });
  await game.step();
  await game.clickAt(200, 600);
  game.mouse.down();
  await game.step();
  expect(presses.slice(-2)).toMatchObject([
    { x: 200, y: 600 },
    { x: 200, y: 600 },
  ]);
});
