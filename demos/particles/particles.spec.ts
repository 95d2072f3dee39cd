import { play } from 'proscenium/testing';
import { Particles } from './particles.js';

test('a click on the ground sends up a firework, and those that have burnt out go', async () => {
  const game = await play(Particles);
  await game.step();
  const { entities } = game.engine.stats;
  await game.clickAt(640, 700);
  expect(game.engine.stats.entities).toBe(entities + 1);
  await game.step(900);
  expect(game.engine.stats.entities).toBeLessThan(7);
});
