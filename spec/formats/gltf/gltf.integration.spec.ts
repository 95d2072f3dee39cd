import { readFileSync } from 'node:fs';
import { measureModel } from 'proscenium';
import { near } from '../../support/games.js';
import { ART, COMPRESSED } from '../../support/generated-files.js';
import { dataUri, gltf, png } from '../../support/gltf.js';
import { cornersOf, hushWarnings, loadFiles } from '../../support/models.js';

hushWarnings();

const load = async (json, selection) => (await loadFiles({ 'a.gltf': json }, selection)).model;
const IMAGE = png(2, 1, Array(8).fill(255));

const dressed = (material, edit, positions) =>
  gltf((json, primitive) => {
    Object.assign(json, { images: [{ uri: dataUri(IMAGE) }], textures: [{ source: 0 }], materials: [material] });
    primitive.material = 0;
    edit?.(json, primitive);
  }, positions);

test.each(['draco', 'meshopt'])('a file packed by %s gives the surface that went in', async (packer) => {
  const files = [`${ART}/knot.glb`, `${COMPRESSED}/knot-${packer}.glb`].map((file) => readFileSync(file));
  const [plain, packed] = await Promise.all(files.map((file) => load(file)));
  const { triangles, area, bounds } = measureModel(plain);
  expect(files[1].length).toBeLessThan(files[0].length);
  expect(measureModel(packed)).toMatchObject({
    triangles,
    area: expect.closeTo(area, 1),
    bounds: { min: near(bounds.min, 2), max: near(bounds.max, 2) },
  });
  // The packers reorder vertices, so one is found by its texture coordinates.
  const vertexAt = ({ geometry }) => {
    const corner = cornersOf(geometry, 'uvs').findIndex(([u, v]) => Math.hypot(u - 0.25, v - 0.5) < 1e-3);
    return ['positions', 'normals'].flatMap((name) => cornersOf(geometry, name)[corner]);
  };
  expect(vertexAt(packed)).toEqual(near(vertexAt(plain), 2));
});

test("an extension's image comes first, and its fallback is read only if that fails", async () => {
  const json = dressed({ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }, (json) => {
    json.images = [{ uri: 'a.png' }, { uri: 'a.ktx2' }];
    json.textures[0].extensions = { KHR_texture_basisu: { source: 1 } };
  });
  const widthOf = ({ model }) => model.material.maps.colorMap.texture.image.width;
  const both = await loadFiles({ 'a.gltf': json, 'a.png': IMAGE, 'a.ktx2': readFileSync(`${COMPRESSED}/etc1s.ktx2`) });
  expect(widthOf(both)).toBe(32);
  expect(both.requests).toEqual(['a.gltf', 'a.ktx2']);
  expect(widthOf(await loadFiles({ 'a.gltf': json, 'a.png': IMAGE }))).toBe(2);
});
