import { Quality } from 'proscenium';
import { play } from 'proscenium/testing';
import { Gallery } from './gallery.js';

/** A headless game draws everything in the frustum, unless its device allows less. */
function setup(engine) {
  engine.ports.device.optionalFeatures = { reducedDetail: true };
  engine.use(Quality).set({ lodError: 0 });
}

test('the walls hide most of the sculptures in view, and the caption counts the triangles that are left', async () => {
  const game = await play(Gallery, { root: 'demos/public', setup });
  const trianglesWith = async (occlusionCulling) => {
    game.engine.use(Quality).set({ occlusionCulling });
    // The caption shows the frame before.
    for (let frame = 0; frame < 2; frame++) await game.step();
    return Number(game.scene.caption.text.replace(/\D/g, ''));
  };
  const inView = await trianglesWith(false);
  expect(inView).toBeGreaterThan(5_000_000);
  expect(await trianglesWith(true)).toBeLessThan(inView / 5);
});
