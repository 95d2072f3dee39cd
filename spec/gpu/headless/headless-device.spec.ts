import { HeadlessDevice } from 'proscenium/testing';
import { failure } from '../../support/games.js';

const sized = (device, ...kinds) =>
  kinds.map(([format, width]) => device.createTexture({ format, width, height: width }));

function rig() {
  const device = new HeadlessDevice();
  const vertices = device.createBuffer({ usage: 'vertex', size: 36 });
  const indices = device.createBuffer({ usage: 'index', size: 12 });
  const table = device.createTexture({ format: 'r32ui', width: 2, height: 2 });
  const image = device.createTexture({ format: 'rgba8', width: 2, height: 2 });
  const source = 'void main() {}';
  const program = device.createProgram({ name: 'p', vertex: source, fragment: source, uniforms: ['uTint'] });
  const vertexArray = device.createVertexArray({ vertices, indices, sizes: [3] });
  const call = { program, vertexArray, textures: [], blocks: [], uniforms: [new Float32Array(4)] };
  const draw = (changes) => device.draw({ ...call, first: 0, count: 3, instances: 1, ...changes });
  device.beginPass({});
  return { device, vertices, indices, table, image, draw };
}

test('a sound draw is counted', () => {
  const { device, draw } = rig();
  draw();
  expect(device.counts.drawCalls).toBe(1);
});

test.each([
  [/size must be a positive multiple of 4, not 6/, ({ device }) => device.createBuffer({ usage: 'vertex', size: 6 })],
  [/not 0×1/, ({ device }) => device.createTexture({ format: 'rgba8', width: 0, height: 1 })],
  [/no linear filter/, ({ device, table }) => device.createTexture({ ...table, filter: 'linear' })],
  [/usage "index"/, ({ device, vertices }) => device.createVertexArray({ vertices, indices: vertices, sizes: [3] })],
  [/fit the buffer's 12 bytes/, ({ device, indices }) => device.writeBuffer(indices, 4, new Uint32Array(3))],
  [/be a Uint32Array/, ({ device, table }) => device.writeRows(table, 0, 1, new Float32Array(4))],
  [/within the texture's 2/, ({ device, table }) => device.writeRows(table, 1, 2, new Uint32Array(8))],
  [/be 2×2, not 1×1/, ({ device, image }) => device.writeImage(image, { width: 1, height: 1 })],
  [/come from this device/, ({ image }) => rig().device.writeImage(image, image)],
  [/beginPass must follow/, ({ device }) => device.beginPass({})],
  [/between beginPass and endPass/, ({ device, draw }) => (device.endPass(), draw())],
  [/match the program's \[uTint\]/, ({ draw }) => draw({ uniforms: [] })],
  [/4 finite numbers/, ({ draw }) => draw({ uniforms: [new Float32Array([0, NaN, 0, 0])] })],
  [/within the index buffer/, ({ draw }) => draw({ first: 1 })],
  [/within the index buffer/, ({ draw }) => draw({ ranges: Int32Array.of(0, 3, 1, 3, 3, 1) })],
  [
    /createTarget: textures must not be data textures/,
    ({ device, table }) => device.createTarget({ textures: [table] }),
  ],
  [/createTarget: textures must be one to four color textures/, ({ device }) => device.createTarget({ textures: [] })],
  [
    /textures must have depth only last/,
    ({ device }) => device.createTarget({ textures: sized(device, ['depth', 4], ['rgba8', 4]) }),
  ],
  [
    /textures must all have the same size/,
    ({ device }) => device.createTarget({ textures: sized(device, ['rgba8', 4], ['depth', 8]) }),
  ],
  [
    /antialias must come with one color/,
    ({ device }) => device.createTarget({ textures: sized(device, ['depth', 4]), antialias: true }),
  ],
  [/setAnisotropy: samples must be from 1 to 16/, ({ device }) => device.setAnisotropy(0)],
  [/fractions from 0 to 1/, ({ device }) => (device.endPass(), device.beginPass({ viewport: [0, 0, 64, 64] }))],
  [/not have been released/, ({ device, vertices, draw }) => (device.release(vertices), draw())],
])('it refuses a call with %s', (message, misuse) => {
  const parts = rig();
  expect(() => misuse(parts)).toThrow(failure('bad-gpu-call', message));
  expect(parts.device.counts).toMatchObject({ drawCalls: 0, bytesUploaded: 0 });
});
