import * as P from 'proscenium';
import { HeadlessDevice, HeadlessPlatform } from 'proscenium/testing';
import { ball, gltfOf } from '../../support/detailed.js';
import { Bare, headless } from '../../support/games.js';

/** Keeps the contents of its buffers, and a copy of each draw call. */
class RecordingDevice extends HeadlessDevice {
  contents = new Map();
  calls = [];

  writeBuffer(buffer, byteOffset, data) {
    super.writeBuffer(buffer, byteOffset, data);
    if (!this.contents.has(buffer)) this.contents.set(buffer, new Uint8Array(buffer.size));
    this.contents.get(buffer).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), byteOffset);
  }

  draw(call) {
    super.draw(call);
    this.calls.push({ ...call });
  }
}

/** Each format's array, and the divisor of the OpenGL ES specification. */
const FORMATS = {
  float32: [Float32Array, 1],
  snorm8: [Int8Array, 127],
  unorm8: [Uint8Array, 255],
  sint8: [Int8Array, 1],
  uint8: [Uint8Array, 1],
  snorm16: [Int16Array, 32767],
  unorm16: [Uint16Array, 65535],
  sint16: [Int16Array, 1],
  uint16: [Uint16Array, 1],
};

/** Returns the values that a draw call's vertices get at one location, in the order of its indices. */
function attributeOf(device, { vertexArray, first, count }, location, width) {
  const { sizes, formats = [], indexFormat, vertices, indices } = vertexArray;
  const strides = sizes.map((size, i) => size * FORMATS[formats[i] ?? 'float32'][0].BYTES_PER_ELEMENT);
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const [Values, one] = FORMATS[formats[location] ?? 'float32'];
  const values = new Values(
    device.contents.get(vertices).buffer,
    (vertices.size / sum(strides)) * sum(strides.slice(0, location)),
  );
  const order = new (indexFormat === 'uint16' ? Uint16Array : Uint32Array)(device.contents.get(indices).buffer);
  return [...order.subarray(first, first + count)].flatMap((vertex) =>
    Array.from({ length: width }, (_, k) => Math.fround(values[vertex * sizes[location] + k] / one)),
  );
}

const unrolled = ({ indices }, values, width) =>
  [...indices].flatMap((vertex) => [...values.subarray(width * vertex, width * vertex + width)]);
const largestError = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** Draws a model, which is a geometry or a file's bytes. */
async function draw(source, optionalFeatures = { compactVertices: true, instanceAttributes: true }) {
  const device = Object.assign(new RecordingDevice(), { optionalFeatures });
  const { engine } = headless({ ports: { platform: new HeadlessPlatform(), device } });
  engine.run(
    class extends Bare {
      static async load(assets) {
        if (source instanceof P.Geometry) assets.models.add('model', { geometry: source, material: new P.Material() });
        else await P.loadModel(assets, 'model', source);
      }
      ambient = 'white';
      mesh = new P.Mesh(this, 'model');
    },
  );
  await engine.ready();
  return { engine, device, call: device.calls[0], geometry: engine.scene.mesh.model.geometry };
}

test("a loaded model's positions are exact, and its normals and UVs are within one 16-bit step", async () => {
  const { device, call, geometry } = await draw(gltfOf(ball()));
  expect(call.vertexArray.indexFormat).toBe('uint16');
  expect(call.vertexArray.formats.slice(0, 3)).toEqual(['float32', 'snorm16', 'unorm16']);
  expect(attributeOf(device, call, 0, 3)).toEqual(unrolled(geometry, geometry.positions, 3));
  expect(largestError(attributeOf(device, call, 1, 3), unrolled(geometry, geometry.normals, 3))).toBeLessThan(
    1 / 32767,
  );
  expect(largestError(attributeOf(device, call, 2, 2), unrolled(geometry, geometry.uvs, 2))).toBeLessThan(1 / 65535);
});

test('a UV on the edge between two texels stays in its texel, and tiled UVs stay floats', async () => {
  const edges = Array.from({ length: 30 }, (_, i) => i / 32);
  const triangles = {
    positions: new Float32Array(45).map((_, i) => Math.sin(i)),
    indices: new Uint16Array(15).map((_, i) => i),
  };
  const atlas = await draw(gltfOf({ ...triangles, uvs: Float32Array.from(edges) }));
  expect(atlas.call.vertexArray.formats[2]).toBe('unorm16');
  expect(attributeOf(atlas.device, atlas.call, 2, 2).map((u) => Math.floor(32 * u) / 32)).toEqual(edges);
  const tiled = await draw(gltfOf({ ...triangles, uvs: Float32Array.from(edges, (u) => 7.3 * u) }));
  expect(tiled.call.vertexArray.formats[2]).toBe('float32');
});

test.each([
  ['uint16', Uint16Array, false, (value) => 60_000 * (value + 0.5)],
  ['sint16', Int16Array, false, (value) => 60_000 * value],
  ['snorm16', Int16Array, true, (value) => 60_000 * value],
  ['unorm16', Uint16Array, true, (value) => 60_000 * (value + 0.5)],
  ['snorm8', Int8Array, true, (value) => 250 * value],
])('positions that a file quantizes as %s stay so, and lose nothing', async (format, Values, normalized, quantize) => {
  const source = ball();
  const file = gltfOf(source, (json, add) => {
    json.meshes[0].primitives[0].attributes.POSITION = add('VEC3', Values.from(source.positions, quantize), {
      normalized,
    });
    json.nodes[0].scale = normalized ? [1, 1, 1] : [1e-5, 1e-5, 1e-5];
  });
  const { device, call, geometry } = await draw(file);
  expect(call.vertexArray.formats[0]).toBe(format);
  expect(attributeOf(device, call, 0, 3)).toEqual(unrolled(geometry, geometry.positions, 3));
});

test('a loaded box, whose normals and UVs would fit in bytes, has the same vertex format as any other model', async () => {
  const box = await draw(gltfOf(P.box({ size: [2, 2, 2] })));
  const round = await draw(gltfOf(ball()));
  expect(box.call.vertexArray.formats).toEqual(round.call.vertexArray.formats);
});

test('geometry made in code keeps every bit, and so does a loaded geometry once it is updated', async () => {
  const made = await draw(ball());
  expect(new Set(made.call.vertexArray.formats)).toEqual(new Set(['float32']));
  const { engine, device, geometry } = await draw(gltfOf(ball()));
  geometry.update({ normals: geometry.normals.map((value) => 5 * value) });
  engine.step();
  expect(attributeOf(device, device.calls.at(-1), 1, 3)).toEqual(unrolled(geometry, geometry.normals, 3));
});

test.each([
  [65_535, 'uint16'],
  [65_536, 'uint32'],
])(
  'a geometry of %i vertices has %s indices, and never the index that restarts a primitive',
  async (count, indexFormat) => {
    const positions = new Float32Array(3 * count).map((_, i) => Math.sin(i));
    const { device, call, geometry } = await draw(new P.Geometry({ positions, indices: [0, 1, count - 1] }));
    expect(call.vertexArray.indexFormat).toBe(indexFormat);
    expect(attributeOf(device, call, 0, 3)).toEqual(unrolled(geometry, positions, 3));
  },
);

test('a geometry survives the growth of its page, among others with odd numbers of triangles', async () => {
  const { engine, device, geometry } = await draw(gltfOf(ball()));
  for (let i = 0; i < 30; i++) {
    const other = new P.Geometry({ ...geometry, indices: geometry.indices.subarray(0, 3 * (2 * i + 1)) });
    new P.Mesh(engine.scene, new P.Model([{ parts: [{ geometry: other, material: new P.Material() }] }]), {
      visible: i === 0 || i === 29,
    });
  }
  device.calls.length = 0;
  engine.step();
  const { ranges, vertexArray } = device.calls.find((call) => call.ranges || call.count === 3);
  const first = { vertexArray, first: ranges?.[0] ?? 0, count: 3 };
  expect(attributeOf(device, first, 0, 3)).toEqual(unrolled(geometry, geometry.positions, 3).slice(0, 9));
});

test('a device that declares no optional feature gets floats, 32-bit indices and no instance attributes', async () => {
  const { device, call, geometry } = await draw(gltfOf(ball()), new RecordingDevice().optionalFeatures);
  expect(Object.keys(call.vertexArray).sort()).toEqual(['indices', 'kind', 'sizes', 'vertices']);
  expect(call.instanceAttributes).toBeUndefined();
  expect(attributeOf(device, call, 1, 3)).toEqual(unrolled(geometry, geometry.normals, 3));
});

test('large meshes have instance attributes from front to back, which a still frame does not upload again', async () => {
  const { engine, device } = await draw(P.sphere({ segments: 512 }));
  const depths = [-30, 5, -200, -8, -90, -500, 8, -16];
  for (const z of depths) new P.Mesh(engine.scene, 'model', { position: [0, 0, z] });
  engine.step();
  const { instanceAttributes, instances } = device.calls.at(-1);
  const floats = new Float32Array(device.contents.get(instanceAttributes.buffer).buffer, instanceAttributes.byteOffset);
  const drawn = Array.from({ length: instances }, (_, i) => floats[4 * instanceAttributes.count * i + 11]);
  expect(drawn).toEqual([...depths, 0].sort((a, b) => b - a));
  engine.step();
  const { bytesUploaded } = device.counts;
  engine.step();
  expect(device.counts.bytesUploaded - bytesUploaded).toBeLessThan(1000);
});

test('meshes that come later do not make a device compile a second program, if the game would have to wait for it', async () => {
  const { engine, device, call } = await draw(ball());
  for (let i = 0; i < 99; i++) new P.Mesh(engine.scene, 'model');
  engine.step();
  expect(device.calls.at(-1)).toMatchObject({ program: call.program, instances: 100, instanceAttributes: undefined });
});
