// Models with enough triangles for automatic levels of detail. Specs in Node and in the browser both use them.
import { sphere } from 'proscenium';

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};

/** A ball 1 m across, of about 4,000 triangles. */
export const ball = () => sphere({ segments: 64 });

/** The bytes of a glTF file of one geometry. `edit(json, add)` can add more; `add` returns a new accessor's index. */
export function gltfOf({ positions, normals, uvs, indices }, edit = (_json, _add) => {}) {
  const json = { asset: { version: '2.0' }, buffers: [], bufferViews: [], accessors: [] };
  const add = (type, values, more = {}) => {
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const uri = `data:;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
    const buffer = json.buffers.push({ uri, byteLength: bytes.length }) - 1;
    const bufferView = json.bufferViews.push({ buffer, byteLength: bytes.length }) - 1;
    const count = values.length / (Number(type.at(-1)) || 1);
    return (
      json.accessors.push({
        bufferView,
        type,
        count,
        componentType: COMPONENT_TYPES[values.constructor.name],
        ...more,
      }) - 1
    );
  };
  const attributes = {
    POSITION: add('VEC3', positions),
    NORMAL: normals && add('VEC3', normals),
    TEXCOORD_0: uvs && add('VEC2', uvs),
  };
  Object.assign(json, {
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    materials: [{ pbrMetallicRoughness: { metallicFactor: 0 } }],
    meshes: [{ primitives: [{ attributes, indices: add('SCALAR', indices), material: 0 }] }],
  });
  edit(json, add);
  return new TextEncoder().encode(JSON.stringify(json));
}

/** The ball with two joints, and a clip named `stretch` that holds its top half 1 m higher. */
export function skinnedBall() {
  const geometry = ball();
  return gltfOf(geometry, (json, add) => {
    const joints = new Uint8Array(4 * geometry.vertexCount).map((_, i) =>
      Number(i % 4 === 0 && geometry.positions[(3 * i) / 4 + 1] > 0),
    );
    const weights = new Float32Array(joints.length).map((_, i) => Number(i % 4 === 0));
    Object.assign(json.meshes[0].primitives[0].attributes, {
      JOINTS_0: add('VEC4', joints),
      WEIGHTS_0: add('VEC4', weights),
    });
    json.nodes = [{ mesh: 0, skin: 0 }, { children: [2] }, {}];
    json.scenes[0].nodes = [0, 1];
    json.skins = [{ joints: [1, 2] }];
    const sampler = {
      input: add('SCALAR', Float32Array.of(0, 1)),
      output: add('VEC3', Float32Array.of(0, 1, 0, 0, 1, 0)),
    };
    json.animations = [
      { name: 'stretch', samplers: [sampler], channels: [{ sampler: 0, target: { node: 2, path: 'translation' } }] },
    ];
  });
}

/** Steps an engine until it draws fewer triangles than it does now. */
export async function untilSimplified(engine) {
  const { triangles } = engine.stats;
  for (let tries = 0; engine.stats.triangles >= triangles; tries++) {
    if (tries === 400) throw new Error('No level of detail arrived.');
    await new Promise((resolve) => setTimeout(resolve, 50));
    engine.step();
  }
}

/** The mean difference of two images' color channels, out of 255. */
export const meanDifference = (a, b) =>
  a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / (0.75 * a.length);
