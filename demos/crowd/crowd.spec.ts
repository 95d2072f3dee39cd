import { play } from 'proscenium/testing';
import { Crowd } from './crowd.js';

test('each runner is carried round its lane by its clips, and Space makes all of them wave', async () => {
  const game = await play(Crowd, { root: 'demos/public' });
  game.scene.count = 20;
  await game.step();
  const places = () => game.scene.runners.map(({ mesh }) => mesh.getPosition());
  const before = places();
  await game.step(660);
  places().forEach(([x, , z], i) => {
    expect(Math.hypot(x, z)).toBeCloseTo(Math.hypot(...before[i]), 0);
    expect(Math.hypot(x - before[i][0], z - before[i][2])).toBeGreaterThan(0.1);
  });
  await game.tap('Space');
  await game.step(30);
  for (const { animator } of game.scene.runners)
    expect(animator.bone('hand.R').getWorldPosition()[1]).toBeGreaterThan(1.1);
});
