import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import {
  assetsOf,
  loadGroup,
  loadModel,
  loadTexture,
  measureModel,
  Mesh,
  mountFiles,
  Prefab,
  ProsceniumError,
} from 'proscenium';
import { bare } from '../support/games.js';
import { ART, COMPRESSED } from '../support/generated-files.js';
import { addAccessor, dataUri, gltf, png } from '../support/gltf.js';
import { hdr, tga } from '../support/images.js';
import { hushWarnings } from '../support/models.js';
import { MTL, OBJ, SMD } from '../support/samples.js';

hushWarnings();

const RUNS = Number(process.env.MUTATIONS ?? 200);

/** Up to four edits in the first `reach` bytes, each a change, an insertion or a cut. */
function damaged(original, reach = original.length) {
  const byte = fc.oneof(fc.constantFrom(...Buffer.from('0199-.,/ \n\\"e{]\0\xff', 'latin1')), fc.nat(255));
  const edit = fc.tuple(
    fc.constantFrom('set', 'set', 'set', 'set', 'set', 'add', 'cut'),
    fc.noBias(fc.nat(reach - 1)),
    byte,
  );
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const apply = (bytes, [kind, at, value]) =>
      Buffer.concat([
        bytes.subarray(0, at),
        Buffer.of(value),
        bytes.subarray(at + { set: 1, add: 0, cut: Infinity }[kind]),
      ]);
    return new Uint8Array(edits.reduce(apply, Buffer.from(original)));
  });
}

/** One or two values anywhere in some JSON, replaced by ones of any kind. */
function retyped(json) {
  const pathsOf = (value) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[key], ...pathsOf(value[key]).map((rest) => [key, ...rest])])
      : [];
  const value = fc.constantFrom(
    undefined,
    null,
    -1,
    0,
    1,
    2,
    0.5,
    1e9,
    1e300,
    '',
    'constructor',
    'length',
    true,
    [],
    [null],
    [7, 7],
    {},
  );
  return fc
    .array(fc.tuple(fc.noBias(fc.constantFrom(...pathsOf(json))), value), { minLength: 1, maxLength: 2 })
    .map((edits) => {
      const copy = JSON.parse(JSON.stringify(json));
      for (const [path, wrong] of edits)
        Reflect.set(
          Object(path.slice(0, -1).reduce((at, key) => at?.[key], copy)),
          path.at(-1),
          path.at(-1) === 'length' ? 0 : structuredClone(wrong),
        );
      return JSON.stringify(copy);
    });
}

const IMAGE = png(1, 1, [0, 0, 0, 0]);
const RICH = gltf((json, primitive) => {
  const floats = (type, count, fill = 1) => addAccessor(json, type, new Float32Array(count).fill(fill));
  const map = { index: 0, extensions: { KHR_texture_transform: { offset: [0, 1], scale: [1, 2] } } };
  Object.assign(primitive.attributes, {
    NORMAL: floats('VEC3', 9),
    TEXCOORD_0: floats('VEC2', 6),
    WEIGHTS_0: floats('VEC4', 12),
    JOINTS_0: addAccessor(json, 'VEC4', new Uint8Array(12)),
  });
  Object.assign(primitive, {
    mode: 4,
    material: 0,
    indices: addAccessor(json, 'SCALAR', new Uint16Array([0, 1, 2])),
    targets: [{ POSITION: 0 }],
  });
  primitive.extensions = { KHR_materials_variants: { mappings: [{ material: 0, variants: [0] }] } };
  json.accessors[1].sparse = { count: 1, indices: { bufferView: 4, componentType: 5121 }, values: { bufferView: 0 } };
  Object.assign(json, {
    scene: 0,
    nodes: [
      {
        name: 'a',
        mesh: 0,
        skin: 0,
        children: [1],
        weights: [1],
        rotation: [0, 0, 0, 1],
        extras: { collider: 'box', type: 'x' },
      },
      {
        mesh: 0,
        camera: 0,
        extensions: { KHR_lights_punctual: { light: 0 }, EXT_mesh_gpu_instancing: { attributes: { SCALE: 1 } } },
      },
    ],
    skins: [{ joints: [1] }],
    cameras: [{ perspective: { yfov: 1, znear: 1, zfar: 2 } }],
    animations: [
      {
        samplers: [{ input: floats('SCALAR', 3), output: 0 }],
        channels: [{ sampler: 0, target: { node: 1, path: 'scale' } }],
      },
    ],
    materials: [
      {
        pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, 1], baseColorTexture: map },
        normalTexture: map,
        extensions: { KHR_materials_sheen: { sheenColorTexture: map } },
      },
    ],
    textures: [{ source: 0, sampler: 0 }],
    samplers: [{ wrapS: 33071 }],
    images: [{ uri: dataUri(IMAGE) }],
    extensions: {
      KHR_lights_punctual: { lights: [{ type: 'directional', color: [1, 1, 1] }] },
      KHR_materials_variants: { variants: [{ name: 'v' }] },
    },
  });
});
const MANIFEST = {
  version: 1,
  groups: { g: [{ name: 'a', type: 'texture', path: 'bois.png', options: { filter: 'nearest' }, needs: ['x'] }] },
  files: { 'bois.png': 9 },
};

/** What loads must also be safe to measure, draw and take apart. */
async function asModel({ game, scene }, folder, name = 'file') {
  const model = await loadModel(assetsOf(scene), 'model', folder + name);
  measureModel(model);
  new Mesh(scene, 'model');
  new Prefab(scene, 'model');
  await game.step();
}
const asImage = ({ scene }, folder) => loadTexture(assetsOf(scene), `${folder}file`);
const packed = (name) => readFileSync(`${COMPRESSED}/${name}`);
const upToImage = (glb) => damaged(glb, glb.indexOf('PNG') < 3000 ? glb.length : glb.indexOf('PNG'));
/** The binary chunk of a GLB, less any image, is where a decoder reads. */
const inBinary = (glb) => {
  const image = glb.subarray(glb.indexOf('PNG'), glb.indexOf('IEND'));
  const places = [...glb.keys()].filter(
    (at) => at > 28 + glb.readUInt32LE(12) && (at < glb.indexOf('PNG') || at > glb.indexOf('PNG') + image.length),
  );
  return fc
    .array(fc.tuple(fc.noBias(fc.constantFrom(...places)), fc.nat(255)), { minLength: 1, maxLength: 3 })
    .map((edits) => Object.assign(Uint8Array.from(glb), Object.fromEntries(edits)));
};

test.each([
  ['GLB', upToImage(readFileSync(`${ART}/crate.glb`)), asModel],
  ['glTF', retyped(RICH), asModel],
  ['Draco', inBinary(packed('crate-draco.glb')), asModel],
  ['meshopt', inBinary(packed('crate-meshopt.glb')), asModel],
  ['OBJ', damaged(OBJ), asModel],
  [
    'MTL',
    damaged(`${MTL}Ns 10\nbump -bm 2 bois.png\nmap_d bois.png`),
    (game, folder) => asModel(game, folder, 'a.obj'),
  ],
  ['SMD', damaged(SMD), asModel],
  ['TGA', damaged(tga({ type: 9, bits: 8, map: [0, 2, 24] }, [1, 2, 3, 4, 5, 6, 0x81, 0, 1, 1, 0])), asImage],
  [
    'HDR',
    damaged(hdr('-Y 2 +X 8', [2, 2, 0, 8, 3, 1, 2, 3, 133, 4, 136, 4, 136, 0, 136, 132, 9, 9, 9, 130, 1, 1, 1, 7])),
    asImage,
  ],
  ['ETC1S', damaged(packed('etc1s.ktx2')), asImage],
  ['UASTC', damaged(packed('uastc.ktx2')), asImage],
  ['manifest', retyped(MANIFEST), ({ scene }, folder) => loadGroup(assetsOf(scene), `${folder}file`, 'g')],
])('damaged %s either loads or gives an engine error, and leaves nothing behind', async (_, files, use) => {
  const outcomes = new Set();
  const property = fc.asyncProperty(files, async (file) => {
    const playing = await bare();
    const others = [
      ['café.mtl', MTL],
      ['bois.png', IMAGE],
      ['a.obj', OBJ.replace('café.mtl', 'file')],
    ];
    const error = await use(playing, mountFiles(assetsOf(playing.scene), [['file', file], ...others])).then(
      () => undefined,
      (thrown) => thrown,
    );
    outcomes.add(error ? 'refused' : 'loaded');
    if (error && (!(error instanceof ProsceniumError) || /game-error|bad-gpu-call/.test(error.code))) throw error;
    playing.game.destroy();
    expect(playing.engine.stats).toMatchObject({ buffers: 0, textures: 0, entities: 0 });
  });
  await fc.assert(property, { seed: 3, numRuns: RUNS, endOnFailure: true });
  expect(outcomes).toEqual(new Set(['loaded', 'refused']));
});
