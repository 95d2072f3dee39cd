import * as P from 'proscenium';
import { bare, failure, rise } from '../support/games.js';

test('only the rows that are updated are uploaded, and its texture is released with it', async () => {
  const { game, scene, engine } = await bare();
  await game.step();
  const { textures } = engine.stats;
  const still = await rise(game, 'bytesUploaded');
  const table = new P.DataTexture(scene, { width: 8, height: 10 });
  await game.step();
  table.update(7, 9).update(79, 80).update(30, 30);
  expect(table.data.length).toBe(320);
  expect(engine.stats.textures).toEqual(textures + 1);
  expect((await rise(game, 'bytesUploaded')) - still).toEqual(3 * 8 * 16);
  expect(() => table.update(0, 81)).toThrow(failure('bad-argument'));
  table.destroy();
  expect(engine.stats.textures).toBe(textures);
});

test('it is refused as a color map', async () => {
  const { scene } = await bare();
  const { texture } = new P.DataTexture(scene, { width: 1, height: 1 });
  scene.models.add('wrong', { geometry: P.box(), material: new P.Material({ colorMap: texture }) });
  expect(() => new P.Mesh(scene, 'wrong')).toThrow(failure('bad-argument', /cannot be a color or emissive map/));
});
