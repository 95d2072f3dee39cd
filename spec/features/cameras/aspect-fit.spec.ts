import * as P from 'proscenium';
import { bare, failure } from '../../support/games.js';

// The camera is 10 m from the origin. With a fov of 90 or a height of 20, it sees 10 m up, and 15 m across at 3:2.
const LENSES = [{ fov: 90 }, { projection: 'orthographic', height: 20 }];

test.each(LENSES)('with %j, what is at the side of a 3:2 view stays at the side of a narrower one', async (lens) => {
  const { game, scene } = await bare();
  const camera = scene.camera.setLens(lens);
  const fit = new P.AspectFit(camera, { minAspect: 1.5 });
  new P.Confirm(scene, { title: 'It works under a modal overlay too' });
  for (const width of [900, 600, 300]) {
    game.resize(width, 600);
    expect(camera.worldToScreen([15, 0, 0])[0]).toBeCloseTo(width);
  }
  game.resize(1800, 600);
  expect(camera).toMatchObject(lens);
  game.resize(300, 600);
  fit.destroy();
  expect(camera).toMatchObject(lens);
});

test("it goes by the camera's viewport, and by a fov that the game assigns", async () => {
  const { game, scene } = await bare();
  const camera = new P.Camera(scene, { position: [0, 0, 10], viewport: [0, 0, 0.25, 1] });
  new P.AspectFit(camera, { minAspect: 1.5 });
  camera.fov = 90;
  await game.step();
  expect(camera.worldToScreen([15, 0, 0])[0]).toBeCloseTo(1280 / 4);
});

test('it refuses what is not a camera, and a shape that is none', async () => {
  const { scene } = await bare();
  expect(() => new P.AspectFit(scene)).toThrow(failure('bad-argument', /Camera/));
  expect(() => new P.AspectFit(scene.camera, { minAspect: 0 })).toThrow(failure('bad-argument', /minAspect/));
});
