// What every set of ports must do. spec/platform/ports.browser.spec.ts runs it on the headless ones and in a browser.
// Each clause is `[run, expected]`. `run` gets the ports, and `send`, which presses a key as that platform would hear it.

import { readFile } from '../../lib/platform/browser/browser-files.js';
import { decodeImage } from '../../lib/platform/browser/browser-images.js';
import { textOf } from '../../lib/platform/browser/browser-text.js';

const VERTEX = 'void main() { gl_Position = vec4(0.0, 0.0, 0.0, 1.0); }';
const FRAGMENT = 'precision highp float; out vec4 pixel; void main() { pixel = vec4(1.0); }';
const STATE = { topology: 'triangles', blend: false, depth: 'off', cullBack: false, clockwise: false };
const FACE = { font: 'sans-serif', weight: 400, italic: false };

const live = ({ counts: { buffers, textures, programs, vertexArrays } }) => ({
  buffers,
  textures,
  programs,
  vertexArrays,
});
const read = ({ platform, root }, name, options) => readFile(platform, new URL(name, root), options);
const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

async function codeOf(run) {
  try {
    await run();
    return 'no error';
  } catch (error) {
    return error.code ?? 'an error';
  }
}

function oneOfEach(device) {
  const vertices = device.createBuffer({ usage: 'vertex', size: 36 });
  const indices = device.createBuffer({ usage: 'index', size: 12 });
  return {
    vertices,
    indices,
    table: device.createTexture({ format: 'rgba32f', width: 2, height: 4 }),
    program: device.createProgram({ name: 'white', vertex: VERTEX, fragment: FRAGMENT }),
    vertexArray: device.createVertexArray({ vertices, indices, sizes: [3] }),
  };
}

export const CONTRACT = {
  'a device counts what is live, and releasing twice is harmless': [
    ({ device }) => {
      const { table } = oneOfEach(device);
      const made = live(device);
      device.release(table);
      device.release(table);
      const released = live(device);
      device.destroy();
      return { made, released, destroyed: live(device) };
    },
    {
      made: { buffers: 2, textures: 1, programs: 1, vertexArrays: 1 },
      released: { buffers: 2, textures: 0, programs: 1, vertexArrays: 1 },
      destroyed: { buffers: 0, textures: 0, programs: 0, vertexArrays: 0 },
    },
  ],

  'a device counts bytes, links and draws': [
    ({ device }) => {
      const { indices, table, program, vertexArray } = oneOfEach(device);
      device.writeBuffer(indices, 0, new Uint32Array([0, 1, 2]));
      device.writeRows(table, 1, 2, new Float32Array(32));
      const image = device.createTexture({ format: 'srgba8', width: 2, height: 2, mipmaps: true });
      device.writeImage(image, { width: 2, height: 2, pixels: new Uint8Array(16) });
      const call = { program, state: STATE, textures: [], blocks: [], uniforms: [], first: 0, count: 3, instances: 2 };
      device.beginPass({ clear: [0, 0, 0] });
      device.draw(call);
      device.draw({ ...call, vertexArray });
      device.endPass();
      const { bytesUploaded, programsLinked, drawCalls } = device.counts;
      return { bytesUploaded, programsLinked, drawCalls };
    },
    { bytesUploaded: 12 + 64 + 16, programsLinked: 1, drawCalls: 2 },
  ],

  'a device draws several ranges to a target, and counts the target': [
    ({ device }) => {
      const { program, vertexArray } = oneOfEach(device);
      const texture = device.createTexture({ format: 'srgba8', width: 4, height: 4, mipmaps: true });
      const target = device.createTarget({ textures: [texture], depthBuffer: true, antialias: true });
      const ranges = Int32Array.of(0, 3, 1, 0, 3, 2);
      device.beginPass({ target, viewport: [0, 0, 0.5, 1], clear: [0, 0, 0, 0], clearDepth: true });
      device.draw({ program, vertexArray, state: STATE, textures: [], blocks: [], uniforms: [], ranges });
      device.endPass();
      const { targets, drawCalls } = device.counts;
      device.release(target);
      return { targets, drawCalls, targetsAfterRelease: device.counts.targets };
    },
    { targets: 1, drawCalls: 1, targetsAfterRelease: 0 },
  ],

  'a device refuses a texture over its limit at once, and a shader with no main at the next pass': [
    async ({ device }) => ({
      createTexture: await codeOf(() =>
        device.createTexture({ format: 'rgba8', width: device.maxTextureSize + 1, height: 1 }),
      ),
      createProgram: await codeOf(() => device.createProgram({ name: 'empty', vertex: VERTEX, fragment: '' })),
      firstPass: await codeOf(() => device.beginPass({})),
      secondPass: await codeOf(() => device.beginPass({})),
      textures: device.counts.textures,
    }),
    { createTexture: 'limit', createProgram: 'no error', firstPass: 'bad-shader', secondPass: 'no error', textures: 0 },
  ],

  'a device draws to several textures at once, to half floats, and to depth alone': [
    ({ device }) => {
      const { program } = oneOfEach(device);
      const make = (format) => device.createTexture({ format, width: 4, height: 4 });
      device.setAnisotropy(4);
      for (const formats of [['rgba16f', 'rgba8', 'depth'], ['depth']]) {
        device.beginPass({ target: device.createTarget({ textures: formats.map(make) }), clearDepth: true });
        if (formats.length === 1)
          device.draw({
            program,
            state: STATE,
            textures: [],
            blocks: [],
            uniforms: [],
            first: 0,
            count: 3,
            instances: 1,
          });
        device.endPass();
      }
      const { targets, drawCalls } = device.counts;
      return { supportsHalfFloats: device.supports('rgba16f'), targets, drawCalls };
    },
    { supportsHalfFloats: true, targets: 2, drawCalls: 1 },
  ],

  'a platform reads a file, with progress': [
    async (ports) => {
      let progress = 0;
      const bytes = await read(ports, 'thud.wav', { onProgress: (loaded, total) => (progress = loaded / total) });
      const declared = new DataView(bytes.buffer, bytes.byteOffset).getUint32(4, true) + 8;
      return { magic: String.fromCharCode(...bytes.subarray(0, 4)), extraBytes: bytes.length - declared, progress };
    },
    { magic: 'RIFF', extraBytes: 0, progress: 1 },
  ],

  'a platform reads a data URL': [async (ports) => [...(await read(ports, 'data:;base64,AQID'))], [1, 2, 3]],

  'a platform rejects a file that is missing, and a read that is called off': [
    async (ports) => ({
      missing: await codeOf(() => read(ports, 'absent.wav')),
      aborted: await codeOf(() => read(ports, 'thud.wav', { signal: AbortSignal.abort() })),
    }),
    { missing: 'missing-file', aborted: 'missing-file' },
  ],

  'a platform finds the size of an image, and rejects what is none': [
    async (ports) => {
      const bytes = await read(ports, 'ball.png');
      const header = new DataView(bytes.buffer, bytes.byteOffset);
      const { width, height } = await decodeImage(ports.platform, bytes);
      const rejected = (await codeOf(() => decodeImage(ports.platform, new Uint8Array(64)))) !== 'no error';
      return { widthError: width - header.getUint32(16), heightError: height - header.getUint32(20), rejected };
    },
    { widthError: 0, heightError: 0, rejected: true },
  ],

  'a platform measures more text as wider, in ems, and draws a glyph with its margin': [
    ({ platform }) => {
      const [none, short, long] = ['', 'oo', 'oooo'].map((line) => textOf(platform).measure(line, FACE));
      const draw = (margin) => textOf(platform).draw({ text: 'H', face: FACE, size: 48, margin, emoji: false });
      const growth = ['left', 'top', 'width', 'height'].map((side) => draw(8)[side] - draw(4)[side]);
      return { emptyWidth: none, shortWidth: Math.round(short), longToShort: Math.round(long / short), growth };
    },
    { emptyWidth: 0, shortWidth: 1, longToShort: 2, growth: [-4, -4, 8, 8] },
  ],

  'a device writes some rows of an image': [
    ({ device }) => {
      device.writeRows(device.createTexture({ format: 'rgba8', width: 2, height: 4 }), 1, 2, new Uint8Array(32));
      return device.counts.bytesUploaded;
    },
    16,
  ],

  'a platform passes input on in order, until it is destroyed': [
    ({ platform, send }) => {
      const heard = [];
      platform.listen(({ type, code }) => heard.push(`${type} ${code}`));
      send('keydown', 'KeyA');
      send('keyup', 'KeyA');
      platform.destroy();
      send('keydown', 'KeyB');
      return heard;
    },
    ['keydown KeyA', 'keyup KeyA'],
  ],

  "a platform's clock rises until it is stopped": [
    async ({ platform }) => {
      const times = [];
      await new Promise((resolve) => {
        const stop = platform.startClock((now) => times.push(now) === 3 && resolve(stop()));
      });
      await wait(100);
      return { calls: times.length, rising: times[0] < times[1] && times[1] < times[2] };
    },
    { calls: 3, rising: true },
  ],

  'an audio output counts its clips, and a voice outlasts its clip harmlessly': [
    async (ports) => {
      const { audio } = ports;
      const bytes = await read(ports, 'thud.wav');
      const [clip] = await Promise.all([audio.load(bytes, 'wav'), audio.load(bytes, 'wav')]);
      const loaded = audio.clips;
      const mix = { volume: 0.5, rate: 1, paused: false };
      const voice = clip.play({
        name: 'thud',
        bus: 'effects',
        loop: true,
        start: 0,
        end: clip.duration,
        from: 0,
        ...mix,
      });
      clip.release();
      clip.release();
      voice.set({ ...mix, volume: 1 });
      voice.stop();
      const afterRelease = audio.clips;
      audio.destroy();
      return { loaded, afterRelease, afterDestroy: audio.clips };
    },
    { loaded: 2, afterRelease: 1, afterDestroy: 0 },
  ],
};
