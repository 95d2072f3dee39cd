import { overlap, raycast } from 'proscenium';
import { play } from 'proscenium/testing';
import { flow } from './physics.js';

const start = () => play(flow, { root: 'demos/public' });
const topOfTower = ({ scene }) => raycast(scene, { origin: [-10, 20, -4], direction: [0, -1, 0] }).point[1];

test('the tower stands until it is shot, and R builds it again', async () => {
  const game = await start();
  await game.step(240);
  expect(topOfTower(game)).toBeCloseTo(7, 1);
  const [x, y] = game.scene.camera.worldToScreen([-10, 6, -4]);
  await game.clickAt(x, y);
  await game.step(240);
  expect(topOfTower(game)).toBeLessThan(6);
  await game.tap('KeyR');
  expect(topOfTower(game)).toBeCloseTo(7, 1);
});

test('the mixer counts what is in its trigger', async () => {
  const game = await start();
  const counts = new Set();
  for (let turn = 0; turn < 8; turn++) {
    await game.step(50);
    const filter = (body) => body.mass === 1;
    const inside = overlap(game.scene, { type: 'box', size: [2, 1.3, 3.6] }, { position: [6.5, 0.66, 4.5], filter });
    expect(game.scene.mixer.count).toBe(inside.length);
    counts.add(inside.length);
  }
  expect(counts.size).toBeGreaterThan(1);
});
