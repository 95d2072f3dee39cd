import { failure, near } from '../../support/games.js';
import { addAccessor, dataUri, gltf, png } from '../../support/gltf.js';
import { loadFiles } from '../../support/models.js';
import { cubeGlb } from '../../support/sample-files.js';

const load = (contents, siblings = {}) => loadFiles({ 'model.gltf': contents, ...siblings });

test("a hierarchy's transforms apply, matrices and negative scales included, and only the default scene shows", async () => {
  const json = gltf((json) => {
    json.nodes = [
      { mesh: 0, translation: [99, 0, 0] },
      { children: [2], matrix: [0, 2, 0, 0, 2, 0, 0, 0, 0, 0, 2, 0, 1, 0, 0, 1] },
      { mesh: 0, translation: [0, 0, 1], scale: [3, 1, 1] },
    ];
    Object.assign(json, { scene: 1, scenes: [{ nodes: [0] }, { nodes: [1] }] });
  });
  expect(await load(json)).toMatchObject({ triangles: 1, bounds: { min: near([1, 0, 2]), max: near([5, 6, 2]) } });
});

test.each([
  [0, 'points', [0, 1, 2, 3, 4]],
  [1, 'lines', [0, 1, 2, 3]],
  [2, 'lines', [0, 1, 1, 2, 2, 3, 3, 4, 4, 0]],
  [3, 'lines', [0, 1, 1, 2, 2, 3, 3, 4]],
  [5, 'triangles', [0, 1, 2, 1, 3, 2, 2, 3, 4]],
  [6, 'triangles', [1, 2, 0, 2, 3, 0, 3, 4, 0]],
])('primitive mode %d becomes %s, as the specification orders them', async (mode, topology, indices) => {
  const { geometry } = (await load(gltf((_, primitive) => (primitive.mode = mode), [...Array(15).keys()]))).model;
  expect(geometry.topology).toEqual(topology);
  expect([...geometry.indices]).toEqual(indices);
});

test('interleaved, normalized and sparse accessors unpack', async () => {
  const json = gltf((json, { attributes }) => {
    const both = new Int16Array([32767, 0, -32768, 9, 0, 32767, 0, 9, 0, 0, 32767, 9]);
    attributes.NORMAL = addAccessor(json, 'VEC3', both, { normalized: true, count: 3 });
    json.bufferViews.at(-1).byteStride = 8;
    const [indices, values] = [new Uint8Array([2]), new Float32Array([7, 8, 9])].map((data) => ({
      bufferView: json.accessors[addAccessor(json, 'SCALAR', data)].bufferView,
    }));
    json.accessors[0].sparse = { count: 1, indices: { ...indices, componentType: 5121 }, values };
  });
  const { normals, positions } = (await load(json)).model.geometry;
  expect([...normals]).toEqual([1, 0, -1, 0, 1, 0, 0, 0, 1]);
  expect([...positions]).toEqual([0, 0, 0, 1, 0, 0, 7, 8, 9]);
});

test('GPU instances each get their place, and share one geometry', async () => {
  const json = gltf((json) => {
    const TRANSLATION = addAccessor(json, 'VEC3', new Float32Array([0, 0, 0, 3, 0, 0]));
    json.nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION } } };
  });
  expect(await load(json)).toMatchObject({ triangles: 2, bounds: { max: [4, 2, 0] }, model: { parts: [{}] } });
});

const textured = (uri) =>
  gltf((json, primitive) => {
    const samplers = [{ magFilter: 9728, minFilter: 9729, wrapS: 33071 }];
    Object.assign(json, { images: [{ uri }], samplers, textures: [{ source: 0, sampler: 0 }] });
    json.materials = [
      { pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, alphaMode: 'MASK', doubleSided: true },
    ];
    primitive.material = 0;
  });
const IMAGE = png(2, 1, Array(8).fill(255));

test.each([
  ['my%20maps/%C3%A9.png', 'my maps/é.png'],
  ['100% #1.png', '100% #1.png'],
  ['maps\\a.png', 'maps/a.png'],
  ['Maps/A.PNG', 'maps/a.png'],
  ['C:\\Art\\a.png', 'a.png'],
  [dataUri(IMAGE), 'unused'],
])('image %# is found, with its sampler and its material', async (uri, file) => {
  const { material } = (await load(textured(uri), { [file]: IMAGE })).model;
  expect(material).toMatchObject({ alphaMode: 'mask', doubleSided: true, metallic: 1, roughness: 1 });
  expect(material.maps.colorMap.texture).toMatchObject({
    image: { width: 2 },
    filter: 'nearest',
    mipmaps: false,
    wrapU: 'clamp',
  });
});

test.each([
  ['bad-file', /It is empty/, ''],
  ['bad-file', /not in a known format/, 'Dear reader'],
  ['bad-file', /not glTF/, '{}'],
  ['bad-file', /damaged or cut short at line 2/, '{\n"asset" 2'],
  ['unsupported', /an FBX file/, 'Kaydara FBX Binary  \0'],
  ['unsupported', /an image, for loadTexture/, IMAGE],
  ['bad-file', /cut short: 100 of/, cubeGlb().subarray(0, 100)],
  ['bad-file', /Git LFS/, 'version https://git-lfs.example/spec/v1\n'],
  ['unsupported', /version "1.0"/, { asset: { version: '1.0' } }],
  [
    'unsupported',
    /requires ACME_holograms,/,
    gltf((json) => (json.extensionsRequired = ['KHR_materials_unlit', 'ACME_holograms'])),
  ],
  ['bad-file', /mesh 4, which does not exist/, gltf((json) => (json.nodes[0].mesh = 4))],
  ['bad-file', /its own ancestor/, gltf((json) => (json.nodes[0].children = [0]))],
  ['bad-file', /Accessor 0 runs past/, gltf((json) => (json.accessors[0].count = 1e9))],
  [
    'limit',
    /primitive 0 of mesh 0: It would unpack to over/,
    gltf((json) => Object.assign(json.accessors[0], { bufferView: undefined, count: 1e9 })),
  ],
  [
    'bad-file',
    /vertex 7 of only 3/,
    gltf((json, part) => (part.indices = addAccessor(json, 'SCALAR', new Uint8Array([0, 1, 7])))),
  ],
  ['bad-file', /finite number, but got NaN/, gltf(undefined, [NaN, 0, 0, 1, 0, 0, 0, 1, 0])],
  ['missing-file', /gone\.bin/, gltf((json) => (json.buffers[0].uri = 'gone.bin'))],
  ['limit', /Buffer 0 claims 9000000000 bytes/, gltf((json) => (json.buffers[0].byteLength = 9e9))],
  [
    'bad-file',
    /outside buffer 0, which has 8 bytes/,
    gltf((json) => (json.buffers[0].uri = dataUri(new Uint8Array(8)))),
  ],
  [
    'bad-file',
    /node 0 \("Door"\): Its scale must be 3 finite/,
    gltf((json) => (json.nodes[0] = { name: 'Door', scale: [1] })),
  ],
  [
    'bad-file',
    /node [12] is its own ancestor/,
    gltf((json) => json.nodes.push({ children: [2] }, { children: [1, 0] })),
  ],
  [
    'limit',
    /over 1000000 nodes/,
    gltf((json) => (json.nodes = Array.from({ length: 40 }, (_, i) => ({ children: i < 39 ? [i + 1, i + 1] : [] })))),
  ],
])('a broken file is a %s error that names it: %s', async (code, message, contents) => {
  const error = await load(contents).catch((thrown) => thrown);
  expect(error).toEqual(failure(code, message));
  expect(error.message).toContain('model.gltf');
});
