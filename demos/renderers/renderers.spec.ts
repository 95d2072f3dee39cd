import { findOne, Lines } from 'proscenium';
import { play } from 'proscenium/testing';
import { Knot } from './exhibits.js';
import { Gallery } from './renderers.js';

test('a click on the knot names the segment, and marks the place', async () => {
  const game = await play(Gallery, { data: { blades: 100 }, root: 'demos/public' });
  const { scene } = game;
  const lines = findOne(scene, Knot).stand.children.find((node) => node instanceof Lines);
  // The knot starts 0.9 m along its own X axis.
  const start = lines.getWorldAxis('x').map((value, axis) => lines.getWorldPosition()[axis] + 0.9 * value);
  const [x, y] = scene.camera.worldToScreen(start);
  await game.clickAt(x, y);
  // The first few segments overlap there on the screen.
  expect(scene.caption.text).toMatch(/^Lines: line [0-3]$/);
  expect(scene.marker.visible).toBe(true);
});
