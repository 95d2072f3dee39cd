import { measureModel } from 'proscenium';
import { failure, near } from '../../support/games.js';
import { addAccessor, dataUri, gltf, png } from '../../support/gltf.js';
import { cornersOf, hushWarnings, loadFiles, SAVINGS } from '../../support/models.js';

hushWarnings();

const load = async (json, selection) => (await loadFiles({ 'a.gltf': json }, selection)).model;
const floats = (json, type, values) => addAccessor(json, type, new Float32Array(values));
const IMAGE = png(2, 1, Array(8).fill(255));

const dressed = (material, edit, positions) =>
  gltf((json, primitive) => {
    Object.assign(json, { images: [{ uri: dataUri(IMAGE) }], textures: [{ source: 0 }], materials: [material] });
    primitive.material = 0;
    edit?.(json, primitive);
  }, positions);

test('floats at an odd offset and an odd stride are read', async () => {
  const bytes = Buffer.alloc(1 + 3 * 13);
  [1, 2, 3, 4, 5, 6, 7, 8, 9].forEach((value, i) =>
    bytes.writeFloatLE(value, 1 + 13 * Math.floor(i / 3) + 4 * (i % 3)),
  );
  const json = gltf((json, { attributes }) => {
    attributes.POSITION = addAccessor(json, 'VEC3', new Uint8Array(bytes), {
      componentType: 5126,
      count: 3,
      byteOffset: 1,
    });
    json.bufferViews.at(-1).byteStride = 13;
  });
  expect([...(await load(json)).geometry.positions]).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test('a primitive keeps only the vertices that it uses of a long accessor, with both sets of coordinates', async () => {
  const json = gltf((json, primitive) => {
    primitive.indices = addAccessor(json, 'SCALAR', new Uint8Array([99, 0, 50]));
    primitive.attributes.TEXCOORD_1 = floats(json, 'VEC2', Array(200).keys());
  }, Array(300).keys());
  const { geometry } = await load(json);
  expect(geometry.vertexCount).toBe(3);
  expect(cornersOf(geometry)[0]).toEqual([297, 298, 299]);
  expect(cornersOf(geometry, 'uvs1')[2]).toEqual([100, 101]);
});

const RIGGED = gltf((json, primitive) => {
  const { attributes } = primitive;
  attributes.JOINTS_0 = addAccessor(json, 'VEC4', new Uint8Array([0, 0, 0, 0, 0, 9, 0, 0, 1, 0, 0, 0]));
  attributes.WEIGHTS_0 = addAccessor(json, 'VEC4', new Uint8Array([255, 0, 0, 0, 100, 0, 0, 0, 255, 0, 0, 0]), {
    normalized: true,
  });
  attributes.JOINTS_1 = addAccessor(json, 'VEC4', new Uint8Array([0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0]));
  attributes.WEIGHTS_1 = floats(json, 'VEC4', [0, 0, 0, 0, 100 / 255, 0, 0, 0, 0, 0, 0, 0]);
  primitive.targets = [{ POSITION: floats(json, 'VEC3', [0, 0, -4, 0, 0, 0, 0, 0, 0]) }];
  Object.assign(json.meshes[0], { weights: [0.25], extras: { targetNames: ['dent'] } });
  json.nodes = [
    { name: 'tip', translation: [10, 0, 0] },
    { mesh: 0, skin: 0, translation: [0, 50, 0] },
    { name: 'base', children: [0] },
  ];
  json.scenes[0].nodes = [1];
  json.skins = [{ joints: [2, 0] }];
  const samplers = [
    {
      input: floats(json, 'SCALAR', [0, 1.5]),
      output: floats(json, 'VEC3', Array(18).keys()),
      interpolation: 'CUBICSPLINE',
    },
    { input: floats(json, 'SCALAR', [0, 2]), output: floats(json, 'SCALAR', [0, 1]), interpolation: 'STEP' },
  ];
  const targets = [{ node: 0, path: 'translation' }, { node: 1, path: 'weights' }, { path: 'pointer' }];
  json.animations = [{ name: 'Wave', samplers, channels: targets.map((target, sampler) => ({ target, sampler })) }];
});

test('a skin and a morph move vertices as the specification says, with a skeleton that the scene left out', async () => {
  const model = await load(RIGGED);
  expect(model.skins[0].joints.map((node) => model.nodes[node].name)).toEqual(['base', 'tip']);
  expect(model.parts[0].targets[0].name).toBe('dent');
  expect(model.nodes[0].weights).toEqual([0.25]);
  // The second vertex is half on each joint, across two sets, and the third all on the tip.
  expect([...model.parts[0].weights.subarray(8, 16)]).toEqual(near([0.5, 0, 0, 0, 0.5, 0, 0, 0]));
  expect(measureModel(model)).toMatchObject({
    bounds: { min: [0, 50, 0] },
    deformedBounds: { min: [0, 0, -1], max: [10, 2, 0] },
  });
});

test('an animation has a track for each channel that moves a node', async () => {
  const { animations, nodes } = await load(RIGGED);
  const tracks = animations[0].tracks.map(({ node, property, interpolation, values }) => ({
    node: nodes[node].name,
    property,
    interpolation,
    valueCount: values.length,
  }));
  expect(animations).toMatchObject([{ name: 'Wave', duration: 2 }]);
  expect(tracks).toEqual([
    { node: 'tip', property: 'position', interpolation: 'cubic', valueCount: 18 },
    { node: '', property: 'weights', interpolation: 'step', valueCount: 2 },
  ]);
});

test('a joint that its skin does not have is refused', async () => {
  await expect(load({ ...RIGGED, skins: [{ joints: [2] }] })).rejects.toThrow(
    failure('bad-file', /node 1: Its mesh uses joint 1, and its skin has 1/),
  );
});

test("cameras, lights and custom properties are kept, with the specification's defaults", async () => {
  const lamp = (light) => ({ extensions: { KHR_lights_punctual: { light } } });
  const json = gltf((json) => {
    json.nodes = [{ mesh: 0, extras: { hp: 3 } }, { camera: 0, extras: 7 }, { camera: 1 }, lamp(0), lamp(1)];
    json.scenes = [{ nodes: [0, 1, 2, 3, 4], extras: { music: 'calm' } }];
    json.meshes[0].extras = { hp: 1, solid: true };
    json.cameras = [{ perspective: { yfov: Math.PI / 4, znear: 2 } }, { orthographic: { ymag: 3, znear: 0, zfar: 9 } }];
    json.extensions = {
      KHR_lights_punctual: {
        lights: [
          { type: 'spot', range: 5 },
          { type: 'directional', color: [1, 0, 0], intensity: 2 },
        ],
      },
    };
  });
  expect(await load(json)).toMatchObject({
    properties: { music: 'calm' },
    nodes: [
      { properties: { hp: 3, solid: true } },
      { camera: { projection: 'perspective', fov: 45, near: 2 }, properties: { extras: 7 } },
      { camera: { projection: 'orthographic', height: 6, near: 0, far: 9 } },
      { light: { type: 'spot', color: [1, 1, 1], intensity: 1, range: 5, innerAngle: 0, outerAngle: Math.PI / 4 } },
      { light: { type: 'directional', color: [1, 0, 0], intensity: 2 } },
    ],
  });
});

test('another scene or variant is chosen by name or index, and shares its geometry', async () => {
  const json = dressed({ name: 'plain' }, (json, primitive) => {
    json.materials.push({ name: 'red' });
    json.nodes.push({ mesh: 0, name: 'far' });
    json.scenes.push({ name: 'Second', nodes: [1] });
    json.extensions = { KHR_materials_variants: { variants: [{ name: 'Same' }, { name: 'Red' }] } };
    primitive.extensions = { KHR_materials_variants: { mappings: [{ material: 1, variants: [1] }] } };
  });
  const red = await load(json, { variant: 'Red' });
  const others = [red, red.select({ scene: 'Second' }), red.select({ variant: 0 }), red.select({ variant: null })];
  expect(others.map((model) => [model.nodes[0].name, model.material.name])).toEqual([
    ['', 'red'],
    ['far', 'red'],
    ['', 'plain'],
    ['', 'plain'],
  ]);
  expect(new Set(others.map((model) => model.geometry)).size).toBe(1);
  expect(() => red.select({ variant: 'Rde' })).toThrow(failure('unknown-name', /Did you mean "Red"/));
});

test("material extensions have the specification's defaults, and an unknown optional one is passed over", async () => {
  const map = { index: 0, texCoord: 1 };
  const extensions = {
    KHR_materials_clearcoat: { clearcoatFactor: 0.5, clearcoatNormalTexture: { ...map, scale: 2 } },
    KHR_materials_ior: {},
    KHR_materials_sheen: { sheenColorFactor: [1, 0, 0] },
    KHR_materials_specular: { specularColorTexture: map },
    KHR_materials_transmission: { transmissionFactor: 1 },
    KHR_materials_volume: { thicknessFactor: 2 },
    KHR_materials_emissive_strength: { emissiveStrength: 4 },
    ACME_sparkle: { amount: 11 },
  };
  expect((await load(dressed({ extensions, emissiveFactor: [1, 0.5, 0] }))).material).toMatchObject({
    emissive: [4, 2, 0, 1],
    extensions: [
      { name: 'specular', factor: 1, color: [1, 1, 1, 1], ior: 1.5 },
      { name: 'transmission', factor: 1, thickness: 2, attenuationColor: [1, 1, 1, 1] },
      { name: 'sheen', color: [1, 0, 0, 1], roughness: 0 },
      { name: 'clearcoat', factor: 0.5, roughness: 0, normalScale: 2 },
    ],
  });
});

test('a later minor version is read, unless it says that a reader of 2.0 cannot', async () => {
  const later = (asset) => gltf((json) => Object.assign(json.asset, { version: '2.1', ...asset }));
  for (const asset of [{}, { minVersion: '2.0' }]) expect(measureModel(await load(later(asset))).triangles).toBe(1);
  await expect(load(later({ minVersion: '2.1' }))).rejects.toThrow(failure('unsupported', /version "2.1"/));
});

test('a map on a third set of texture coordinates is warned of', async () => {
  const { warnings } = await load(dressed({ emissiveTexture: { index: 0, texCoord: 2 } }));
  expect(warnings).toEqual([expect.stringContaining('TEXCOORD_2')]);
});

test('a cutoff above 1 is kept, as the specification allows', async () => {
  expect((await load(dressed({ alphaMode: 'MASK', alphaCutoff: 1.1 }))).material.alphaCutoff).toBe(1.1);
});

test('an extension that would change nothing is left out', async () => {
  const names = ['clearcoat', 'ior', 'sheen', 'specular', 'transmission', 'volume'];
  const extensions = Object.fromEntries(names.map((name) => [`KHR_materials_${name}`, {}]));
  expect((await load(dressed({ extensions }))).material.extensions).toEqual([]);
});

test('specular-glossiness keeps its own colours', async () => {
  const factors = { diffuseFactor: [0.1, 0.2, 0.3, 1], specularFactor: [0.5, 0.25, 0], glossinessFactor: 0.75 };
  expect(
    (await load(dressed({ extensions: { KHR_materials_pbrSpecularGlossiness: factors } }))).material,
  ).toMatchObject({
    color: near([0.1, 0.2, 0.3, 1]),
    roughness: 0.25,
    extensions: [{ name: 'glossy', color: [0.5, 0.25, 0, 1] }],
  });
});

test('a normal map gets tangents along u, with the bitangent up the image, and a mirrored seam is split', async () => {
  const edit = (json, primitive) => {
    primitive.attributes.NORMAL = floats(json, 'VEC3', [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1]);
    primitive.attributes.TEXCOORD_0 = floats(json, 'VEC2', [0, 1, 0, 0, 1, 1, 1, 1]);
    primitive.indices = addAccessor(json, 'SCALAR', new Uint8Array([0, 2, 1, 0, 1, 3]));
  };
  const positions = [0, 0, 0, 0, 1, 0, 1, 0, 0, -1, 0, 0];
  const { geometry } = await load(dressed({ normalTexture: { index: 0 } }, edit, positions));
  expect(cornersOf(geometry, 'tangents')).toEqual([
    ...Array(3).fill(near([1, 0, 0, 1])),
    ...Array(3).fill(near([-1, 0, 0, -1])),
  ]);
  expect(cornersOf(geometry).flat()).toEqual([0, 2, 1, 0, 1, 3].flatMap((i) => positions.slice(3 * i, 3 * i + 3)));
  expect((await load(dressed({}, edit, positions))).geometry.tangents).toBeUndefined();
});

test.each([
  ['missing', 'gone.png'],
  ['damaged', dataUri(IMAGE.subarray(0, 40))],
])('an image that is %s gives one warning and a placeholder', async (_, uri) => {
  const json = dressed(
    { pbrMetallicRoughness: { baseColorTexture: { index: 0 } } },
    (json) => (json.images = [{ uri }]),
  );
  const { model, warnings, triangles } = await loadFiles({ 'a.gltf': json });
  expect(warnings).toEqual([expect.stringMatching(/a\.gltf: (An embedded image|The image ".*") could not be used/)]);
  expect(triangles).toBe(1);
  expect(model.material.maps.colorMap.texture.image.pixels[2]).toBe(255);
});

test('what exporters get wrong, and a viewer can pass over, still loads', async () => {
  const json = gltf((json, { attributes }) => {
    attributes.NORMAL = floats(json, 'VEC3', [0, 0, 1, NaN, 0, 1, 0, 0, 1]);
    json.nodes = [{ mesh: 0, rotation: [0, 0, 0, 0] }, { children: [0] }, { children: [0], translation: [1, 0, 0] }];
    json.scenes[0].nodes = [0, 1, 2];
  });
  const { triangles, warnings } = await loadFiles({ 'a.gltf': json });
  expect(triangles).toBe(2);
  expect(warnings).toEqual([expect.stringMatching(/mesh 0, some numbers are not finite/)]);
});

test.each(SAVINGS.filter(([name]) => !/commas/.test(name)))(
  'a file saved with %s reads like a clean one',
  async (_, save) => {
    const text = JSON.stringify(
      gltf((json) => (json.nodes[0].name = 'Café')),
      null,
      2,
    );
    expect(await load(save(text))).toMatchObject({
      nodes: [{ name: 'Café' }],
      geometry: { bounds: { max: [1, 2, 0] } },
    });
  },
);
