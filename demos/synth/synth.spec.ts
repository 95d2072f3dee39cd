import { play } from 'proscenium/testing';
import { Synth } from './synth.js';

test('it makes samples as fast as they are played, and none while it is paused', async () => {
  const game = await play(Synth);
  await game.step(30);
  const next = jest.spyOn(game.scene.oscillator, 'next');
  await game.step(120);
  expect((next.mock.calls.length * 1024) / 48_000).toBeCloseTo(2, 1);
  await game.click('Paused');
  next.mockClear();
  await game.step(60);
  expect(next).not.toHaveBeenCalled();
});
