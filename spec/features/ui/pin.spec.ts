import { Label, Overlay, Pin, SceneNode, widgetStats } from 'proscenium';
import { actor, bare, failure, near } from '../../support/games.js';

const footOf = ({ screenRect: { x, y, width, height } }) => [x + width / 2, y + height];

async function pinned(options) {
  const { game, scene, engine } = await bare();
  const pin = new Pin(new Overlay(scene), options);
  new Label(pin, { text: 'Here' });
  await game.step();
  return { game, scene, engine, pin };
}

test('its foot is where the camera projects its target, at any size of canvas, and at rest it costs no layout', async () => {
  const { game, engine, pin } = await pinned({ target: [2, 1, 0] });
  for (const [width, height] of [
    [1280, 720],
    [3000, 2000],
    [600, 900],
  ]) {
    game.resize(width, height);
    await game.step();
    const pixels = height / 2 / Math.tan(Math.PI / 6) / 10;
    expect(footOf(pin)).toEqual(near([width / 2 + 2 * pixels, height / 2 - pixels], 2));
  }
  const { layouts } = widgetStats(engine);
  await game.step(3);
  expect(widgetStats(engine).layouts).toBe(layouts);
});

test('it follows a node as that is drawn, between ticks, and hides when the node has been destroyed', async () => {
  const { game, scene, engine, pin } = await pinned();
  expect(game.texts).toEqual([]);
  const node = (pin.target = new SceneNode(scene));
  actor(node, { onForward: () => node.translate(1, 0, 0) });
  await game.step(2);
  const [x] = node.getPosition();
  engine.step(0.25 / 60);
  expect(footOf(pin)).toEqual(near(scene.camera.worldToScreen([x + 0.25, 0, 0]).slice(0, 2), 2));
  node.destroy();
  await game.step();
  expect(game.texts).toEqual([]);
});

test.each([
  ['off to the right', [50, 0, 0], 'right'],
  ['behind and to the left', [-30, 0, 20], 'left'],
])('with a target %s it hides, or keeps to that edge', async (_, target, edge) => {
  expect((await pinned({ target })).game.texts).toEqual([]);
  const { x, width } = (await pinned({ target, keepOnScreen: true })).pin.screenRect;
  expect(edge === 'left' ? x : 1280 - x - width).toBeCloseTo(16);
});

test('a bad target is refused, and changes nothing', async () => {
  const { pin } = await pinned({ target: [1, 2, 3] });
  for (const target of [[1, NaN, 3], 7, null]) expect(() => (pin.target = target)).toThrow(failure('bad-argument'));
  expect(pin.target).toEqual([1, 2, 3]);
});
