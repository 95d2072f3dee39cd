import * as P from 'proscenium';
import * as M from 'proscenium/media';
import { failure } from '../support/games.js';
import { emptyScene, filmBytes } from '../support/generated-files.js';
import { listenTo, patched } from '../support/media.js';

const SOUND = 'file path=tracks.mkv ! demuxer name=d ! audiodecoder name=decoder ! audiosink name=out';

async function built(description, options) {
  const game = await emptyScene();
  const pipeline = M.parsePipeline(game.scene, description, options);
  return { game, pipeline, messages: listenTo(pipeline) };
}

async function drain(sink) {
  const items = [];
  for await (const item of sink) items.push(item);
  return items;
}

test('elements link only where their formats agree, and the error names both', async () => {
  const pipeline = new M.MediaPipeline((await emptyScene()).scene);
  const file = new M.FileSource(pipeline, 'tracks.mkv');
  const demuxer = new M.Demuxer(pipeline, { name: 'd' });
  const speaker = new M.AudioSink(pipeline);
  const decoder = new M.Decoder(pipeline, 'video');
  const mono = new M.AppSource(pipeline, { format: { type: 'audio', sampleRate: 8000, channels: 1 } });
  const stereo = new M.AppSink(pipeline, { format: { type: 'audio', channels: 2 } });
  const refusals = [
    [file, speaker, /FileSource outputs bytes, but AudioSink accepts audio\. Put a Demuxer/],
    [
      demuxer,
      speaker,
      /Demuxer "d" outputs encoded-video or encoded-audio or text, but AudioSink accepts audio\. Put a Decoder/,
    ],
    [decoder, speaker, /Decoder outputs video, but AudioSink accepts audio/],
    [mono, stereo, /audio \(sampleRate 8000, channels 1\), but AppSink accepts audio \(channels 2\)/],
    [speaker, file, /AudioSink outputs nothing, but FileSource accepts nothing/],
  ];
  for (const [from, to, message] of refusals) expect(() => from.link(to)).toThrow(failure('bad-argument', message));

  expect(file.link(demuxer)).toEqual(demuxer);
  expect(demuxer.upstream).toEqual(file);
  expect(file.downstream).toEqual([demuxer]);
  expect(() => file.link(new M.Demuxer(pipeline))).toThrow(failure('busy', /is already linked to Demuxer "d"/));
  file.unlink(demuxer);
  expect(demuxer.upstream).toBeUndefined();
  expect(file.downstream).toEqual([]);
});

test('a format that turns out not to agree is an error that names both', async () => {
  const { pipeline } = await built('file path=low.wav ! demuxer ! audiodecoder ! appsink type=audio sampleRate=48000');
  await expect(pipeline.play()).rejects.toThrow(/sampleRate 22050.*AppSink accepts audio \(sampleRate 48000\)/);
});

test('states are passed through in order, both ways, and the messages come in a tick', async () => {
  const { game, pipeline, messages } = await built(SOUND);
  await pipeline.setState('playing');
  expect(pipeline.state).toBe('playing');
  expect(messages.all).toEqual([]);
  await pipeline.stop();
  await game.step(2);
  expect(messages.of('state').map(({ from, to }) => `${from} ${to}`)).toEqual([
    ...['null ready', 'ready paused', 'paused playing'],
    ...['playing paused', 'paused ready', 'ready null'],
  ]);
  expect(messages.of('tags')).toMatchObject([{ tags: { title: 'Colours' } }, { stream: { language: 'eng' } }]);
});

test('a stop while it is opening settles both promises, and a stop and a play in one tick start it again', async () => {
  const { game, pipeline } = await built(SOUND);
  const playing = pipeline.play();
  await Promise.resolve();
  await Promise.all([playing, pipeline.stop()]);
  await game.step();
  expect(pipeline.state).toBe('null');
  expect(game.sounds).toEqual([]);
  await pipeline.play();
  await game.step(60);
  await Promise.all([pipeline.stop(), pipeline.play()]);
  expect(pipeline.state).toBe('playing');
  expect(pipeline.time).toBe(0);
});

test('a pipeline with a loose end says which, and trouble that nobody listens for is a warning', async () => {
  const game = await emptyScene();
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const pipeline = M.parsePipeline(game.scene, 'audiodecoder name=loose ! audiosink');
  await expect(pipeline.play()).rejects.toThrow(failure('bad-argument', /Decoder "loose" has no input/));
  await game.step(2);
  expect(game.platform.warnings).toEqual([expect.stringContaining('has no input')]);
  expect(pipeline.state).toBe('null');
  warn.mockRestore();
});

test('a branch can be unlinked and linked again while it plays', async () => {
  const { game, pipeline } = await built(`${SOUND}; @d ! videodecoder ! videosink`);
  await pipeline.play();
  pipeline.get('decoder').unlink();
  await game.step(60);
  expect(game.audio.played[0].paused).toBe(true);
  expect(pipeline.time).toEqual(expect.closeTo(1));
  pipeline.get('decoder').link(pipeline.get('out', M.AudioSink));
  await game.step(60);
  expect(game.audio.played[0].paused).toBe(false);
  expect(pipeline.time).toEqual(expect.closeTo(2));
});

test.each([
  ['fiel path=a', 'unknown-name', /Did you mean "file"/],
  ['file pth=a', 'unknown-name', /Did you mean "path"/],
  ['file path=a demuxer', 'bad-argument', /"!" missing/],
  ['file path=a ! ! demuxer', 'bad-argument', /on each side/],
  ['file path="a ! demuxer', 'bad-argument', /quotes/],
  ['file path=a ! audiosink', 'bad-argument', /At "audiosink".*outputs bytes/],
  ['demuxer name=d; @e ! textsink', 'unknown-name', /No element is named "e"/],
  ['demuxer name=d; textsink name=d', 'duplicate-name', /"d"/],
  ['audiosink volume=loud', 'bad-argument', /volume/],
  ['constructor', 'unknown-name', /constructor/],
])('the description %j is refused, and leaves nothing behind', async (description, code, message) => {
  const { scene } = await emptyScene();
  expect(() => M.parsePipeline(scene, description)).toThrow(failure(code, message));
  expect(P.findAll(scene, M.MediaPipeline)).toEqual([]);
});

test('a quoted value may hold spaces, marks and quotes', async () => {
  const game = await emptyScene();
  const folder = P.mountFiles(P.assetsOf(game.scene), [['a "b"; c!.wav', filmBytes('low.wav')]]);
  const pipeline = M.parsePipeline(game.scene, `file path="${folder}a \\"b\\"; c!.wav"!demuxer!audiodecoder!audiosink`);
  await pipeline.pause();
  expect(pipeline.duration).toBe(1);
});

describe('an AppSink', () => {
  test('gives every sample of a file, with no tick, and then the end', async () => {
    const { game, pipeline, messages } = await built(
      'file path=low.wav ! demuxer ! audiodecoder ! appsink name=s type=audio',
    );
    pipeline.play();
    const samples = (await drain(pipeline.get('s'))).flatMap(({ channels }) => [...channels[0]]);
    const worst = Math.max(
      ...samples.map((value, i) => Math.abs(value - 0.5 * Math.sin((2 * Math.PI * 220 * i) / 22050))),
    );
    await game.step(2);
    expect(samples.length).toBe(22050);
    expect(worst < 1e-4).toBe(true);
    expect(messages.of('end')).toEqual([undefined]);
  });

  test('decodes no further than it is pulled, and after a seek starts at the frame that shows then', async () => {
    const { game, pipeline } = await built(
      'file path=tracks.mp4 ! demuxer ! videodecoder ! appsink name=s type=video maxItems=3',
    );
    const sink = pipeline.get('s');
    await pipeline.play();
    await game.step(600);
    expect(sink.available).toBe(3);
    expect(sink.tryPull()).toMatchObject({ time: 0, width: 64, height: 36 });
    await pipeline.seek(5.82);
    expect((await drain(sink)).map(({ time }) => time)).toEqual([5.8, 5.85, 5.9, 5.95].map((t) => expect.closeTo(t)));
  });

  test('with sync gives each at its time, and drops what is not pulled', async () => {
    const { game, pipeline } = await built(
      'file path=tracks.mkv ! demuxer ! videodecoder ! appsink name=s type=video sync=true maxItems=2',
    );
    await pipeline.play();
    await game.step(61);
    const sink = pipeline.get('s');
    expect(sink.tryPull().time).toBe(0.95);
    expect(sink.tryPull().time).toBe(1);
    expect(sink.tryPull()).toBeUndefined();
  });

  test('does not hang on a pipeline that is stopped, fails or is destroyed', async () => {
    const { pipeline } = await built('appsource type=audio sampleRate=8000 channels=1 ! appsink name=s type=audio');
    const sink = pipeline.get('s');
    expect(await sink.pull()).toBeUndefined();
    pipeline.play();
    const waiting = sink.pull();
    setImmediate(() => pipeline.destroy());
    expect(await waiting).toBeUndefined();
    for (const description of ['file path=none.wav ! demuxer ! appsink name=s type=text', 'appsink name=s type=text']) {
      const broken = (await built(description)).pipeline;
      broken.play();
      await expect(broken.get('s').pull()).rejects.toThrow(/none\.wav|has no input/);
    }
  });
});

describe('uncompressed sound', () => {
  const wave = (tag, bits, data) => {
    const file = Buffer.concat([Buffer.from(filmBytes('low.wav').subarray(0, 44)), Buffer.from(data)]);
    [
      [4, file.length - 8],
      [20, tag | (1 << 16)],
      [32, (bits / 8) | (bits << 16)],
      [40, data.length],
    ].forEach(([at, word]) => file.writeUInt32LE(word, at));
    return file;
  };
  // The companded values are those of the tables in ITU-T G.711, over full scale.
  test.each([
    ['8-bit', wave(1, 8, [0, 128, 192]), [-1, 0, 0.5]],
    ['24-bit', wave(1, 24, [0, 0, 0x80, 1, 0, 0, 0, 0, 0x40]), [-1, 2 ** -23, 0.5]],
    ['32-bit', wave(1, 32, new Uint8Array(Int32Array.of(-(2 ** 31), 2 ** 30).buffer)), [-1, 0.5]],
    ['float', wave(3, 32, new Uint8Array(Float32Array.of(0.25, -0.75).buffer)), [0.25, -0.75]],
    ['A-law', wave(6, 8, [0xd5, 0x55, 0xaa]), [1 / 4096, -1 / 4096, 4032 / 4096]],
    ['µ-law', wave(7, 8, [0xff, 0x80, 0x00]), [0, 8031 / 8192, -8031 / 8192]],
  ])('%s', async (_, file, values) => {
    const pipeline = new M.MediaPipeline((await emptyScene()).scene);
    const decoder = new M.FileSource(pipeline, file)
      .link(new M.Demuxer(pipeline))
      .link(new M.Decoder(pipeline, 'audio'));
    const sink = decoder.link(new M.AppSink(pipeline, { format: { type: 'audio' } }));
    pipeline.play();
    expect([...(await sink.pull()).channels[0]]).toEqual(values);
  });
});

describe('a codec with no decoder', () => {
  const foreign = () => patched(filmBytes('silent.mkv'), 'V_MPEG4/ISO/AVC', 'V_MPEG4/ISO/ASP');

  test('is described in words, and the other streams play', async () => {
    const game = await emptyScene();
    const player = new M.MediaPlayer(
      game.scene,
      patched(filmBytes('tracks.mkv'), 'V_MPEG4/ISO/AVC', 'V_MPEG4/ISO/ASP'),
    );
    const messages = listenTo(player);
    await player.play();
    await game.step(30);
    expect(messages.of('missing-decoder')).toMatchObject([
      { stream: { codec: 'mpeg4' }, description: expect.stringMatching(/needs a decoder for MPEG-4/) },
    ]);
    expect(player.time).toEqual(expect.closeTo(0.5));
    expect(game.sounds.length).toBe(1);
  });

  test('is an error where nothing else can be played', async () => {
    const player = new M.MediaPlayer((await emptyScene()).scene, foreign());
    await expect(player.play()).rejects.toThrow(failure('unsupported', /MPEG-4.*registerDecoder/));
  });

  test("plays through the game's own, for as long as its owner lasts", async () => {
    const game = await emptyScene();
    const owner = new P.Entity(game.scene);
    const close = jest.fn();
    M.registerDecoder(owner, 'mpeg4', async ({ stream: { width, height }, output }) => ({
      decode: ({ time, duration, key }) =>
        output({ time, duration, width, height, pixels: new Uint8Array(4 * width * height).fill(Number(key)) }),
      close,
    }));
    const pipeline = M.parsePipeline(game.scene, 'demuxer name=d ! videodecoder ! appsink name=s type=video');
    new M.FileSource(pipeline, foreign()).link(pipeline.get('d'));
    pipeline.play();
    expect((await drain(pipeline.get('s'))).map(({ pixels }) => pixels[0])).toEqual([1, ...Array(11).fill(0)]);
    expect(close).toHaveBeenCalledTimes(1);
    owner.destroy();
    pipeline.stop();
    await expect(pipeline.play()).rejects.toThrow(failure('unsupported'));
  });

  test.each([
    [() => ({ decode: () => Promise.reject(new Error('bad slice')) }), /could not be decoded: bad slice/],
    [({ output }) => ({ decode: () => output({ time: 0 }) }), /A decoder's output/],
  ])("and a fault in the game's own is an error on the bus", async (open, message) => {
    const { scene } = await emptyScene();
    M.registerDecoder(scene, 'mpeg4', open);
    await expect(new M.MediaPlayer(scene, foreign()).play()).rejects.toThrow(message);
  });
});
