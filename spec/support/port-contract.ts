// What every set of ports must do. spec/platform/ports.spec.ts runs it on the headless ones and in a browser.
// Each clause is `[run, expected]`. `run` gets the ports, and `send`, which presses a key as that platform would hear it.

const VERTEX = 'void main() { gl_Position = vec4(0.0, 0.0, 0.0, 1.0); }';
const FRAGMENT = 'precision highp float; out vec4 pixel; void main() { pixel = vec4(1.0); }';
const STATE = { topology: 'triangles', blend: false, depth: 'off', cullBack: false, clockwise: false };
const STYLE = { font: 'sans-serif', size: 20, weight: 400 };

const live = ({ counts }) => [counts.buffers, counts.textures, counts.programs, counts.vertexArrays];
const read = ({ platform, root }, name, options) => platform.readFile(new URL(name, root), options);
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
      return [made, released, live(device)].join(' / ');
    },
    '2,1,1,1 / 2,0,1,1 / 0,0,0,0',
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
      const target = device.createTarget({ texture, antialias: true });
      const ranges = Int32Array.of(0, 3, 1, 0, 3, 2);
      device.beginPass({ target, viewport: [0, 0, 0.5, 1], clear: [0, 0, 0, 0], clearDepth: true });
      device.draw({ program, vertexArray, state: STATE, textures: [], blocks: [], uniforms: [], ranges });
      device.endPass();
      const { targets, drawCalls } = device.counts;
      device.release(target);
      return [targets, drawCalls, device.counts.targets];
    },
    [1, 1, 0],
  ],

  'a device refuses a texture over its limit and a shader with no main, and keeps neither': [
    async ({ device }) => [
      await codeOf(() => device.createTexture({ format: 'rgba8', width: device.maxTextureSize + 1, height: 1 })),
      await codeOf(() => device.createProgram({ name: 'empty', vertex: VERTEX, fragment: '' })),
      ...live(device),
    ],
    ['limit', 'bad-shader', 0, 0, 0, 0],
  ],

  'a platform reads a file, with progress': [
    async (ports) => {
      let progress = 0;
      const bytes = await read(ports, 'thud.wav', { onProgress: (loaded, total) => (progress = loaded / total) });
      const declared = new DataView(bytes.buffer, bytes.byteOffset).getUint32(4, true) + 8;
      return [String.fromCharCode(...bytes.subarray(0, 4)), bytes.length - declared, progress];
    },
    ['RIFF', 0, 1],
  ],

  'a platform reads a data URL': [async (ports) => [...(await read(ports, 'data:;base64,AQID'))], [1, 2, 3]],

  'a platform rejects a file that is missing, and a read that is called off': [
    async (ports) => [
      await codeOf(() => read(ports, 'absent.wav')),
      await codeOf(() => read(ports, 'thud.wav', { signal: AbortSignal.abort() })),
    ],
    ['missing-file', 'missing-file'],
  ],

  'a platform finds the size of an image, and rejects what is none': [
    async (ports) => {
      const bytes = await read(ports, 'ball.png');
      const header = new DataView(bytes.buffer, bytes.byteOffset);
      const { width, height } = await ports.platform.decodeImage(bytes);
      const rejected = (await codeOf(() => ports.platform.decodeImage(new Uint8Array(64)))) !== 'no error';
      return [width - header.getUint32(16), height - header.getUint32(20), rejected];
    },
    [0, 0, true],
  ],

  'a platform measures more text as wider, and draws it in device pixels': [
    ({ platform }) => {
      const [none, short, long] = ['', 'oo', 'oooo'].map((line) => platform.measureText(line, STYLE));
      const { width, height } = platform.drawText(['oo'], STYLE, { width: 50, height: 30, pixelRatio: 2 });
      return [none, Math.round(long / short), width, height];
    },
    [0, 2, 100, 60],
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
      return [times.length, times[0] < times[1] && times[1] < times[2]];
    },
    [3, true],
  ],

  'an audio output counts its clips, and a voice outlasts its clip harmlessly': [
    async (ports) => {
      const { audio } = ports;
      const bytes = await read(ports, 'thud.wav');
      const [clip] = await Promise.all([audio.load(bytes, 'wav'), audio.load(bytes, 'wav')]);
      const counts = [audio.clips];
      const voice = clip.play({ name: 'thud', volume: 0.5, rate: 1, loop: true });
      clip.release();
      clip.release();
      voice.setVolume(1);
      voice.stop();
      counts.push(audio.clips);
      audio.destroy();
      return [...counts, audio.clips];
    },
    [2, 1, 0],
  ],
};
