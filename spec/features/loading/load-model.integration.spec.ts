import { readFileSync } from 'node:fs';
import { ART } from '../../support/generated-files.js';
import { loadFiles } from '../../support/models.js';

const load = (contents, siblings = {}) => loadFiles({ 'model.gltf': contents, ...siblings });

const CRATE = readFileSync(`${ART}/crate.glb`);

test('a GLB written by glTF-Transform loads with its texture, whatever it is called', async () => {
  const { model, bounds, triangles } = await load(CRATE);
  expect(triangles).toBe(12);
  expect(bounds).toEqual({ min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] });
  expect(model.material).toMatchObject({
    metallic: 0,
    roughness: 0.85,
    maps: { colorMap: { texture: { image: { width: 256 } } } },
  });
});
