import { Quality } from 'proscenium';
import { play } from 'proscenium/testing';
import { flow } from '../lighthouse.js';
import { Compass } from '../ui/compass.js';
import { Hud } from '../ui/hud.js';
import { Player } from './player.js';

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test('on a phone, no part of the HUD lies under another, and the goal marker is clear of them all', async () => {
  const setup = (engine) => engine.use(Quality).set('low');
  const game = await play(flow, { root: 'demos/public', setup, frameRate: 15 });
  await new Player(game, 'touch').begin();
  const { parts } = game.overlays.find((overlay) => overlay instanceof Hud);
  const { pin } = game.overlays.find((overlay) => overlay instanceof Compass);
  for (const [width, height] of [
    [328, 600],
    [360, 640],
    [667, 331],
  ]) {
    game.resize(width, height);
    for (let turn = 0; turn < 24; turn++) {
      game.scene.hero.camera.yaw += Math.PI / 12;
      await game.step(4);
      const rects = [pin, ...parts].filter(({ visible }) => visible).map(({ screenRect }) => screenRect);
      const clashes = rects.flatMap((a, i) =>
        rects.slice(i + 1).flatMap((b) => (overlap(a, b) ? { width, a, b } : [])),
      );
      expect(clashes).toEqual([]);
    }
  }
});
