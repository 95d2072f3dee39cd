import { box, Material, Mesh, sphere } from 'proscenium';
import { bare, failure } from '../support/games.js';

const part = () => ({ geometry: sphere(), material: new Material({ unlit: true }) });

test("a scene's models fall back to the engine's, and may hide them", async () => {
  const { engine, scene } = await bare();
  const shared = engine.models.add('ball', part());
  expect(scene.models.get('ball')).toBe(shared);
  expect(scene.models.has('ball')).toBe(true);
  expect(engine.models.has('cube')).toBe(false);
  expect(scene.models.delete('ball')).toBe(false);
  const own = scene.models.add('ball', part());
  expect(scene.models.get('ball') === own).toBe(true);
  expect(engine.models.get('ball') === shared).toBe(true);
});

test('an unknown name suggests the nearest, and a taken one is refused', async () => {
  const { engine, scene } = await bare();
  engine.models.add('crate', part());
  expect(() => scene.models.get('Crat')).toThrow(failure('unknown-name', /"Crat".*Did you mean "crate"\?/));
  expect(() => scene.models.get('spaceship')).toThrow(failure('unknown-name', /"spaceship"\. The choices are/));
  expect(() => scene.models.add('cube', part())).toThrow(failure('duplicate-name'));
  expect(scene.models.get('cube')).toBe(scene.cube);
});

test('a part that is no part is refused, and takes no name', async () => {
  const { scene } = await bare();
  expect(() => scene.models.add('x', { geometry: box, material: new Material() })).toThrow(failure('bad-argument'));
  expect(scene.models.has('x')).toBe(false);
});

test('a deleted model is drawn until its last mesh is destroyed, and then leaves the GPU', async () => {
  const { game, engine, scene } = await bare();
  const mesh = new Mesh(scene, 'cube');
  scene.models.delete('cube');
  await game.step();
  expect(engine.stats).toMatchObject({ triangles: 12, programs: 1 });
  mesh.destroy();
  await game.step();
  expect(engine.stats).toMatchObject({ triangles: 0 });
  expect(game.device.counts.vertexArrays).toBe(0);
});
