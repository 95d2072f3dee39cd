import { raycast } from 'proscenium';
import { play } from 'proscenium/testing';
import { Island } from './terrain.js';

test('a click on the island drops a boulder, which lands on it', async () => {
  const game = await play(Island);
  await game.step();
  await game.clickAt(640, 430);
  const { scene } = game;
  const { point } = scene.terrain.raycast(scene.camera.screenToRay(640, 430));
  const { body } = raycast(scene, { origin: [point[0], 500, point[2]], direction: [0, -1, 0] });
  expect(body).not.toBe(scene.floor);
  await game.step(240);
  const [x, y, z] = body.getPosition();
  expect(y).toBeLessThan(point[1] + 5);
  expect(y).toBeGreaterThan(scene.terrain.heightAt(x, z) + 2.5);
});
