import fc from 'fast-check';
import { Scene } from 'proscenium';
import * as M from 'proscenium/media';
import { play } from 'proscenium/testing';
import { failure, flush } from '../support/games.js';
import { appSourcePlayer } from '../support/media.js';

const MONO = { type: 'audio', sampleRate: 8000, channels: 1 };
const tenth = () => new Float32Array(800);

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

async function mirrored(options) {
  const pipeline = new M.MediaPipeline((await play(Scene)).scene);
  const source = new M.AppSource(pipeline, options);
  return {
    pipeline,
    source,
    sink: source.link(new M.AppSink(pipeline, { format: { type: options.format.type }, maxItems: 1 })),
  };
}

test('a push says what became of it, and one after the end gets a clear warning', async () => {
  const onEnoughData = jest.fn();
  const { game, source } = await appSourcePlayer({ format: MONO, maxBytes: 6000, onEnoughData });
  expect(source.push(tenth())).toBe('ok');
  expect(onEnoughData.mock.calls.length).toBe(0);
  expect(source.push(tenth())).toBe('ok');
  expect(source.push(tenth())).toBe('full');
  expect(source.queuedBytes).toBe(6400);
  expect(onEnoughData).toHaveBeenCalledTimes(1);
  const waiting = source.write(tenth());
  expect(source.end()).toBe('ok');
  expect(source.end()).toBe('ended');
  expect(source.push(tenth())).toBe('ended');
  expect(await waiting).toBe('ended');
  expect(game.platform.warnings).toEqual([expect.stringMatching(/after end\(\)/)]);
  source.destroy();
  expect(source.push(tenth())).toBe('flushing');
  expect(await source.write(tenth())).toBe('flushing');
});

test('whatever is written comes out whole and in order, and the queue stays bounded', async () => {
  const lengths = fc.array(fc.integer({ min: 0, max: 300 }), { maxLength: 30 });
  const property = fc.asyncProperty(lengths, fc.integer({ min: 1, max: 3000 }), async (lengths, maxBytes) => {
    const { pipeline, source, sink } = await mirrored({ format: MONO, maxBytes });
    let count = 0;
    let most = 0;
    const writes = lengths.map((length) => source.write(Float32Array.from({ length }, () => count++)));
    Promise.all(writes).then(() => source.end());
    pipeline.play();
    const out = [];
    for await (const { time, channels } of sink) {
      expect(time).toBeCloseTo(out.length / 8000, 9);
      out.push(...channels[0]);
      most = Math.max(most, source.queuedBytes);
    }
    expect(out).toEqual(Array.from({ length: count }, (_, i) => i));
    expect(most < maxBytes + 1200).toBe(true);
  });
  await fc.assert(property, { seed: 10, numRuns: 25 });
});

test('sound may be interleaved, whole numbers or planar, is copied, and is checked', async () => {
  const { pipeline, source, sink } = await mirrored({ format: { ...MONO, channels: 2 } });
  const floats = Float32Array.of(0.5, -1, 0.25, 0);
  for (const data of [
    floats,
    Int16Array.of(16384, -32768, 8192, 0),
    [Float32Array.of(0.5, 0.25), Float32Array.of(-1, 0)],
  ])
    source.push(data);
  floats.fill(9);
  pipeline.play();
  for (let i = 0; i < 3; i++)
    expect((await sink.pull()).channels.map((each) => [...each])).toEqual([
      [0.5, 0.25],
      [-1, 0],
    ]);
  for (const bad of [new Float32Array(3), [floats], new Uint8Array(4), Float32Array.of(NaN, 0), [0, 0], undefined])
    expect(() => source.push(bad)).toThrow(failure('bad-argument', /Pushed audio/));
});

test.each([
  [0, 0],
  [0.5, 16_000],
])(
  'with a minFraction of %d it asks when %d bytes are left, once, and no faster than it is played',
  async (minFraction, left) => {
    const asked = [];
    const onNeedData = (bytes) => {
      asked.push([source.queuedBytes, bytes]);
      while (source.push(tenth()) === 'ok');
    };
    const { game, player, source, messages } = await appSourcePlayer({
      format: MONO,
      maxBytes: 32_000,
      minFraction,
      onNeedData,
    });
    await player.play();
    await game.step(180);
    const pushed = asked.reduce((sum, [, bytes]) => sum + bytes / 32_000, 0);
    expect(asked.slice(1)).toEqual(asked.slice(1).map(() => [left, 32_000 - left]));
    expect(player.time).toEqual(expect.closeTo(3));
    expect(pushed > 3 && pushed < 4.5).toBe(true);
    expect(messages.of('buffering')).toEqual([]);
  },
);

test('when it runs dry the clock waits for half of the latency, and at the end all that was pushed is played', async () => {
  const { game, player, source, messages } = await appSourcePlayer({ format: MONO, latency: 0.4 });
  source.push(tenth());
  await player.play();
  await game.step(30);
  expect(player.time).toEqual(expect.closeTo(0.1));
  expect(messages.of('buffering')).toEqual([{ fraction: 0 }]);
  for (let i = 0; i < 3; i++) await game.step((source.push(tenth()), 1));
  source.end();
  await game.step(30);
  expect(messages.of('buffering').map(({ fraction }) => fraction)).toEqual([0, 0.5, 1]);
  expect(player.ended).toBe(true);
  expect(player.duration).toEqual(expect.closeTo(0.4));
});

test('a live source starts with no data, takes none unless it is playing, and shows a frame at once', async () => {
  const format = { type: 'video', width: 2, height: 2 };
  const onNeedData = jest.fn();
  const { game, player, source, messages } = await appSourcePlayer({ format, live: true, onNeedData });
  await player.pause();
  await game.step();
  expect(source.push(new Uint8Array(16))).toBe('flushing');
  expect(onNeedData.mock.calls.length).toBe(0);
  await player.play();
  await game.step(60);
  const results = new Set();
  for (let tick = 0; tick < 60; tick++) await game.step((results.add(source.push(new Uint8Array(16))), 1));
  expect([...results]).toEqual(['ok']);
  expect(source.queuedBytes).toBe(0);
  expect(player.time).toEqual(expect.closeTo(2));
  expect(messages.of('buffering')).toEqual([]);
  expect(onNeedData).toHaveBeenCalled();
  expect(() => source.push(new Uint8Array(15))).toThrow(failure('bad-argument', /16 bytes/));
});

test('a stream does not support seeking in, and seekable sound is told the time and drops what was queued', async () => {
  const stream = await appSourcePlayer({ format: MONO });
  stream.source.push(tenth());
  await stream.player.play();
  await expect(stream.player.seek(1)).rejects.toThrow(failure('unsupported', /does not support seeking/));
  expect(stream.player.state).toBe('playing');

  let at = 0;
  const { pipeline, source, sink } = await mirrored({
    ...{ format: MONO, mode: 'seekable', duration: 60 },
    onSeekData: (time) => (at = time),
    onNeedData: () => source.push(tenth().fill((at += 0.1) - 0.1)),
  });
  await pipeline.play();
  await pipeline.seek(42);
  expect(pipeline.duration).toBe(60);
  expect(await sink.pull()).toMatchObject({ time: 42, channels: [tenth().fill(42)] });
});

test('a write to the web stream after the end fails it, in words', async () => {
  const { source } = await appSourcePlayer({ format: MONO });
  source.end();
  await expect(source.writable.getWriter().write(tenth())).rejects.toThrow(/after end\(\)/);
});

test('bytes that end before their size, or are no file, are an error and not a hang', async () => {
  const short = await appSourcePlayer({
    mode: 'seekable',
    size: 1e6,
    onSeekData() {},
    onNeedData: () => short.source.end(),
  });
  await expect(short.player.play()).rejects.toThrow(failure('bad-file', /ended at byte 0/));
  const empty = await appSourcePlayer({});
  empty.source.end();
  await expect(empty.player.play()).rejects.toThrow(/Could not play AppSource/);
});

test('a waiting write gives up when the pipeline stops, and an error in a handler is an error of the game', async () => {
  const { game, scene, player, source } = await appSourcePlayer({ format: MONO, maxBytes: 1 });
  const writes = Array.from({ length: 20 }, () => source.write(tenth()));
  await player.play();
  await flush();
  await player.stop();
  expect((await Promise.all(writes)).at(-1)).toBe('flushing');
  new M.MediaPlayer(scene, new M.AppSource(scene, { format: MONO, onNeedData: () => scene.nothing() })).play();
  await expect(game.step(2)).rejects.toThrow(failure('game-error', /AppSource, onNeedData/));
});

test.each([
  [{ mode: 'seekable', onSeekData() {} }, /size/],
  [{ mode: 'random-access', size: 9 }, /onSeekData/],
  [{ format: { type: 'audio', sampleRate: 8000 } }, /channels/],
  [{ minFraction: 50 }, /minFraction/],
  [{ maxbytes: 1 }, /maxBytes/],
])('%j is refused', async (options, message) => {
  const { scene } = await play(Scene);
  expect(() => new M.AppSource(scene, options)).toThrow(message);
});
