import { PNG } from 'pngjs';

const COMPONENT_TYPES = { Int8Array: 5120, Uint8Array: 5121, Int16Array: 5122, Uint16Array: 5123, Float32Array: 5126 };

export const dataUri = (bytes) =>
  `data:;base64,${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('base64')}`;

export const png = (width, height, rgba) =>
  PNG.sync.write(Object.assign(new PNG({ width, height }), { data: Buffer.from(rgba) }));

/** Adds an accessor, with a buffer and a view of its own, and returns its index. */
export function addAccessor(json, type, values, more = {}) {
  const buffer = json.buffers.push({ uri: dataUri(values), byteLength: values.byteLength }) - 1;
  const bufferView = json.bufferViews.push({ buffer, byteLength: values.byteLength }) - 1;
  const count = values.length / (Number(type.at(-1)) || 1);
  return (
    json.accessors.push({ bufferView, type, count, componentType: COMPONENT_TYPES[values.constructor.name], ...more }) -
    1
  );
}

/** A glTF of one primitive, by default the triangle (0,0,0), (1,0,0), (0,2,0), after `edit(json, primitive)`. */
export function gltf(edit = (_json, _primitive) => {}, positions = [0, 0, 0, 1, 0, 0, 0, 2, 0]) {
  const json = { asset: { version: '2.0' }, buffers: [], bufferViews: [], accessors: [] };
  const primitive = { attributes: { POSITION: addAccessor(json, 'VEC3', new Float32Array(positions)) } };
  Object.assign(json, { scenes: [{ nodes: [0] }], nodes: [{ mesh: 0 }], meshes: [{ primitives: [primitive] }] });
  edit(json, primitive);
  return json;
}
