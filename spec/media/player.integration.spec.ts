import { createServer } from 'node:http';
import * as P from 'proscenium';
import * as M from 'proscenium/media';
import { play } from 'proscenium/testing';
import { failure, flush } from '../support/games.js';
import { cinema, emptyScene, filmBytes, FILMS } from '../support/generated-files.js';
import { listenTo } from '../support/media.js';

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

class Modal extends P.Overlay {
  modal = true;
}

test.each(['tracks.mkv', 'tracks.mp4', 'streamed.mkv'])('%s plays by game time to one end, and again', async (file) => {
  const { game, player, messages } = await cinema(file);
  await player.play();
  expect(player.duration).toEqual(expect.closeTo(6, 0.9));
  expect(player.seekable).toBe(true);
  expect(player.videoSize).toEqual([64, 36]);
  const words = new Set();
  for (let tick = 0; tick < 355; tick++) words.add((await game.step(), player.subtitle));
  expect(player.time).toEqual(expect.closeTo(355 / 60));
  expect(player.ended).toBe(false);
  expect([...words]).toEqual(['zero', '', 'one', 'two', 'three', 'four', 'five']);
  await game.step(30);
  expect(player.ended).toBe(true);
  expect(player.time).toEqual(player.duration);
  expect(messages.of('end').length).toBe(1);
  expect(messages.of('buffering')).toEqual([]);
  expect(game.platform.decoders).toBe(0);
  await player.play();
  await game.step(30);
  expect(player.ended).toBe(false);
  expect(player.time).toEqual(expect.closeTo(0.5));
});

test('a seek is accurate or goes to the key frame before, the last one wins, and one past the end is to the end', async () => {
  const { game, player } = await cinema();
  await player.seek(1.5);
  await player.pause();
  const places = [{ time: player.time, subtitle: player.subtitle }];
  for (const seek of [
    () => player.seek(3.3),
    () => player.seek(3.3, { mode: 'key' }),
    () => Promise.all([player.seek(5), player.seek(0.8)]),
  ]) {
    await seek();
    places.push({ time: player.time, subtitle: player.subtitle });
  }
  expect(places).toEqual([
    { time: 1.5, subtitle: 'one' },
    { time: 3.3, subtitle: 'three' },
    { time: 2, subtitle: 'two' },
    { time: 0.8, subtitle: '' },
  ]);
  await player.play();
  await player.seek(99);
  await game.step(2);
  expect(player.ended).toBe(true);
  expect(player.time).toEqual(player.duration);
  expect(() => player.seek(-1)).toThrow(failure('bad-argument'));
});

test('at the end, a seek and a play in one tick go on from the seek', async () => {
  const { game, player } = await cinema('silent.mkv');
  await player.play();
  await game.step(70);
  player.seek(0.5);
  player.play();
  await game.step(6);
  expect(player.time).toBeCloseTo(0.6);
});

test('with its only stream turned off, a file keeps its duration and its clock', async () => {
  const { game, player } = await cinema('notes.wav');
  await player.play();
  player.enable('audio', false);
  await game.step(60);
  expect(player.time).toEqual(expect.closeTo(1));
  expect(player.duration).toBe(2);
  expect(player.ended).toBe(false);
});

test('a file that begins at 5 s is played from there', async () => {
  const { game, player } = await cinema('late.mkv');
  await player.play();
  await game.step(30);
  expect(player.time).toBeCloseTo(5.5);
});

test('rate, pause, a modal overlay and a hidden tab each move the clock as they should, and slow motion does not', async () => {
  const { game, scene, player } = await cinema('tracks.mkv', { rate: 2 });
  await player.play();
  let modal;
  const acts = [
    [() => {}, 1],
    [() => (player.rate = 0.5), 0.25],
    [() => player.pause(), 0],
    [() => Promise.all([player.play(), (modal = new Modal(scene))]), 0],
    [() => [modal.destroy(), (game.audio.state = 'hidden')], 0],
    [() => (game.audio.state = 'locked'), 0.25],
    [() => [(game.audio.state = 'running'), new P.TimeScale(scene, 0.5)], 0.5],
  ];
  for (const [act, seconds] of acts) {
    await act();
    const before = player.time;
    await game.step(30);
    expect(player.time - before).toBeCloseTo(seconds, 1.7);
    expect(game.audio.played[0].paused).toBe(seconds === 0 || game.audio.state === 'locked');
  }
});

test('a loop loses no time at its seam, and ends at the end of the lap in which it is turned off', async () => {
  const { game, player, messages } = await cinema('silent.mkv', { loop: true });
  await player.play();
  await game.step(3 * 60 + 57);
  expect(player.time).toEqual(expect.closeTo(0.95));
  expect(messages.of('end')).toEqual([]);
  expect(messages.of('buffering')).toEqual([]);
  player.loop = false;
  await game.step(6);
  expect(player.time).toEqual(expect.closeTo(1));
  expect(messages.of('end').length).toBe(1);
});

test('its sound has a volume, a bus and a place', async () => {
  const { game, scene, player } = await cinema('tracks.mkv', { volume: 0.5, bus: 'music' });
  await player.play();
  game.engine.use(P.Volumes).music = 0.5;
  player.source = new P.SoundSource(scene, { position: [-2, 0, 0] });
  expect(game.audio.played).toMatchObject([
    { name: expect.stringMatching(/tracks.mkv/), bus: 'music', volume: 0.125, pan: -1 },
  ]);
});

test('tracks are listed with their tags, and switch by index or by language without stopping', async () => {
  const { game, player, messages } = await cinema('tracks.mkv', { audio: 'es', subtitle: 'no-such' });
  await player.play();
  const selection = () => ['video', 'audio', 'subtitle'].map((type) => player.selected(type));
  expect(player.tracks('audio').map(({ language }) => language)).toEqual(['eng', 'deu', 'spa']);
  expect(player.tracks('subtitle')[0].tags.title).toBe('English');
  expect(selection()).toEqual([0, 2, 0]);
  await game.step(70);
  player.select('video', 1).select('audio', 'ger').select('subtitle', 'de');
  await game.step(2);
  expect(selection()).toEqual([1, 1, 1]);
  expect(player.videoSize).toEqual([32, 32]);
  expect(player.subtitle).toBe('eins');
  expect(player.time).toEqual(expect.closeTo(1.2));
  expect(
    messages
      .of('tags')
      .slice(-3)
      .map(({ stream }) => stream.id)
      .sort(),
  ).toEqual([2, 4, 7]);
  expect(() => player.select('audio', 'fr')).toThrow(failure('unknown-name', /0 \(eng\), 1 \(deu\), 2 \(spa\)/));
});

test('each type can be turned off, which stops its decoding, and on again at the same track', async () => {
  const { game, player } = await cinema('tracks.mkv', { audio: 1, subtitle: false });
  await player.play();
  const seen = () => ({
    decoders: game.platform.decoders,
    audible: !game.audio.played[0].paused,
    subtitle: player.subtitle,
    audioTrack: player.selected('audio'),
  });
  expect(seen()).toEqual({ decoders: 1, audible: true, subtitle: '', audioTrack: 1 });
  player.enable('video', false).enable('audio', false).enable('subtitle');
  await game.step(70);
  expect(seen()).toEqual({ decoders: 0, audible: false, subtitle: 'one', audioTrack: null });
  player.enable('video').enable('audio').enable('subtitle', false);
  await game.step(2);
  expect(seen()).toEqual({ decoders: 1, audible: true, subtitle: '', audioTrack: 1 });
  expect(player.time).toBeCloseTo(1.2);
});

test('subtitle files come first, can be added while playing, and give plain text', async () => {
  const { game, player } = await cinema('tracks.mp4', { subtitleFiles: [{ file: 'french.vtt', language: 'fra' }] });
  await player.play();
  await game.step(70);
  expect(player.subtitle).toBe('un <img src=x>');
  expect(player.tracks('subtitle').map(({ language }) => language)).toEqual(['fra', 'eng', 'deu']);
  const srt = Buffer.from('\ufeff1\r\n00:00:01,000 --> 00:00:02,000\r\n<i>één</i>\r\n', 'utf16le');
  const said = [];
  for (const act of [
    () => player.select('subtitle', 2),
    () => player.addSubtitles({ file: srt }),
    () => player.select('subtitle', 'en'),
  ])
    said.push((act(), await game.step(2), player.subtitle));
  expect(said).toEqual(['eins', 'één', 'one']);
});

test.each([
  ['cannot be read', 'Dear reader', /french\.srt/, ''],
  ['has no cues', 'WEBVTT', /french\.srt.*no cues/, ''],
  [
    'has a bad timing line',
    '1\n00:00:00,000 --> 00:00:09,000\nun\n\n2\n00:00:09,000 --> soon\ndeux',
    /french\.srt.*line 6/,
    'un',
  ],
])('a subtitle file that %s gives a warning message, and the video plays on', async (_, text, message, subtitle) => {
  const { game, player, messages } = await cinema('tracks.mkv');
  const onWarning = jest.fn();
  player.events.on(game.scene, 'warning', onWarning);
  await player.play();
  player.addSubtitles({ file: new File([text], 'french.srt') });
  await game.step(3);
  expect(onWarning.mock.calls).toEqual([[{ message: expect.stringMatching(message) }]]);
  expect(player.subtitle).toBe(subtitle);
  expect(player.state).toBe('playing');
  expect(messages.of('error')).toEqual([]);
  expect(game.platform.warnings).toEqual([]);
});

test('a subtitle file that is missing is reported, and the video plays on', async () => {
  const { game, player } = await cinema('tracks.mkv', { subtitleFiles: [{ file: 'none.srt' }] });
  await player.play();
  await game.step(30);
  expect(player.time).toEqual(expect.closeTo(0.5));
  expect(game.platform.warnings).toEqual([expect.stringMatching(/none\.srt/)]);
});

test('the rendition is the best that fits in four fifths of the connection, and changes in mid-play', async () => {
  const renditions = [
    { file: 'tracks.mkv', bitrate: 2e6 },
    { file: 'small.mkv', bitrate: 5e5 },
  ];
  const { game, player } = await cinema(renditions, { connectionSpeed: 2.4e6 });
  await player.play();
  const { texture } = player;
  await game.step(60);
  expect(player.rendition).toBe(1);
  expect(player.videoSize).toEqual([32, 18]);
  player.connectionSpeed = 2.5e6;
  await game.step(30);
  expect(player.rendition).toBe(0);
  expect(player.videoSize).toEqual([64, 36]);
  expect(player.time).toEqual(expect.closeTo(1.5));
  player.connectionSpeed = 1000;
  expect(player.rendition).toBe(1);
  expect(player.texture === texture).toBe(true);
});

test('a connection speed of Infinity, which is what a player reports with no estimate, is a valid option', async () => {
  const renditions = [
    { file: 'small.mkv', bitrate: 5e5 },
    { file: 'tracks.mkv', bitrate: 2e6 },
  ];
  const { player } = await cinema(renditions, { connectionSpeed: Infinity });
  expect(player.rendition).toBe(1);
});

test('load changes the video and keeps playing, and recovers from an error', async () => {
  const { game, player } = await cinema();
  await player.play();
  await game.step(30);
  await player.load(new Blob([filmBytes('silent.mkv')]));
  expect(player.state).toBe('playing');
  expect(player.time).toBe(0);
  expect(player.duration).toEqual(expect.closeTo(1));
  expect(player.tracks('audio')).toEqual([]);
  await expect(player.load(new Uint8Array(500).fill(7))).rejects.toThrow(/Could not play/);
  player.load('tracks.mp4');
  await player.play();
  expect(player.error).toBeUndefined();
  expect(player.duration).toBe(6);
});

test.each(['tracks.mkv', 'tracks.mp4'])('%s cut short plays what there is, and then says so', async (file) => {
  const whole = filmBytes(file);
  const { game, player, messages } = await cinema(whole.subarray(0, whole.length >> 1));
  await player.play();
  let reached = 0;
  for (let tick = 0; tick < 400; tick++) reached = Math.max(reached, (await game.step(), player.time));
  expect(reached > 1.5 && reached < 4).toBe(true);
  expect(player.state).toBe('null');
  expect(game.platform.decoders).toBe(0);
  expect(messages.of('error')).toEqual([failure('bad-file', /cut short/)]);
  expect(messages.of('end')).toEqual([]);
  await expect(new M.MediaPlayer(game.scene, whole.subarray(0, 200)).play()).rejects.toThrow(failure('bad-file'));
});

describe('a server', () => {
  const servers = [];
  afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));
  const file = filmBytes('tracks.mp4');

  async function serve(handle) {
    const server = createServer(handle);
    await new Promise((resolve) => servers.push(server.listen(0, '127.0.0.1', resolve)));
    return new URL(`http://127.0.0.1:${server.address().port}/film.mp4`);
  }

  /** Answers ranges, but holds those that reach past `limit` until `release()`. */
  async function throttled(limit) {
    const held = [];
    const url = await serve((request, response) => {
      const [start, last] = request.headers.range.match(/\d+/g).map(Number);
      const end = Math.min(last + 1, file.length);
      const answer = () =>
        response
          .writeHead(206, { 'content-range': `bytes ${start}-${end - 1}/${file.length}` })
          .end(file.subarray(start, end));
      if (start > limit) held.push(answer);
      else answer();
    });
    return { url, release: () => ((limit = Infinity), held.splice(0).forEach((answer) => answer())) };
  }

  test('that ignores ranges gets a warning, and its video plays', async () => {
    const { game, player } = await cinema(await serve((_, response) => response.end(file)));
    await player.play();
    await game.step(370);
    expect(player.ended).toBe(true);
    expect(game.platform.warnings).toEqual([expect.stringMatching(/ignores range requests/)]);
  });

  test.each(['tracks.mp4', 'tracks.mkv'])('that ignores ranges lets %s seek both ways, and loop', async (name) => {
    const url = await serve((_, response) => response.end(filmBytes(name)));
    const { game, player, messages } = await cinema(url, { loop: true });
    await player.play();
    expect(player.seekable).toBe(true);
    await player.seek(4.2);
    await game.step();
    expect(player.subtitle).toBe('four');
    await player.seek(1.2);
    await game.step();
    expect(player.subtitle).toBe('one');
    await game.step(360);
    expect(player.time).toBeCloseTo(1.2, 0);
    expect(messages.of('error')).toEqual([]);
    expect(game.platform.warnings).toEqual([expect.stringMatching(/ignores range requests/)]);
  });

  test('that ignores ranges and gives no length refuses a seek, and plays on', async () => {
    const { player } = await cinema(await serve((_, response) => response.write(file, () => response.end())));
    await player.play();
    expect(player.seekable).toBe(false);
    await expect(player.seek(3)).rejects.toThrow(failure('unsupported', /stream/));
    expect(player.state).toBe('playing');
  });

  test('that is slow makes it wait, with buffering messages, and go on from the same place', async () => {
    const { url, release } = await throttled(file.length / 3);
    const { game, player, messages } = await cinema(url);
    await player.play();
    // Not game.step, which would wait for the server.
    while (messages.of('buffering').length === 0) game.engine.step(await flush());
    const { time: position } = player;
    for (let tick = 0; tick < 30; tick++) game.engine.step(await flush());
    expect(player.time).toEqual(position);
    expect(player.state).toBe('playing');
    expect(game.audio.played[0].paused).toBe(true);
    release();
    await game.step(12);
    expect(messages.of('buffering').at(-1)).toEqual({ fraction: 1 });
    expect(player.time).toEqual(expect.closeTo(position + 0.2));
  });

  test('that stalls for good is an error', async () => {
    const { game, player, messages } = await cinema((await throttled(file.length / 3)).url, { stallTimeout: 0.5 });
    await player.play();
    await game.step(370);
    expect(messages.of('error')).toEqual([failure('network', /film\.mp4/)]);
    expect(player.state).toBe('null');
  });
});

test('leaving a scene in mid-play frees every decoder, voice and GPU object, and rejects what was waiting', async () => {
  const game = await play(P.defineFlow({ start: 'a', scenes: { a: P.Scene }, routes: { a: { again: 'a' } } }), {
    root: FILMS,
  });
  const counts = () => ({
    ...game.engine.stats,
    targets: game.device.counts.targets,
    decoders: game.platform.decoders,
  });
  const before = counts();
  const { scene } = game;
  const player = new M.MediaPlayer(scene, 'tracks.mkv', { size: [100, 100] });
  scene.models.add('screen', {
    geometry: P.box(),
    material: new P.Material({ colorMap: player.texture, unlit: true }),
  });
  new P.Mesh(scene, 'screen');
  new P.Camera(scene, { position: [0, 0, 3] });
  listenTo(player);
  await player.play();
  await game.step(30);
  expect(counts()).toMatchObject({ decoders: 1, targets: 1 });
  const waiting = new M.MediaPlayer(scene, new M.AppSource(scene)).play();
  scene.exit('again');
  await game.step(2);
  expect(counts()).toEqual(before);
  expect(game.audio.played[0].stopped).toBe(true);
  await expect(waiting).rejects.toThrow(failure('destroyed'));
});

test('a recording checks its profile, and headless gives an empty file', async () => {
  const { scene } = await emptyScene();
  expect(() => new M.MediaRecording(scene, 'wbem')).toThrow(failure('unknown-name', /Did you mean "webm"/));
  const video = { codecs: ['h264'], bitrate: 1e6, fps: 30 };
  for (const container of ['webm', 'wav'])
    expect(() => new M.MediaRecording(scene, { container, video })).toThrow(failure('bad-argument', /video/));
  const recording = new M.MediaRecording(scene, 'mp4');
  expect(recording.extension).toBe('mp4');
  expect((await recording.stop()).length).toBe(0);
  expect(P.isAlive(recording)).toBe(false);
});

test("a step waits for an owner's discoveries", async () => {
  const game = await emptyScene();
  const onDiscovered = jest.fn();
  const discoverer = new M.Discoverer(game.scene, { onDiscovered });
  for (const file of ['tracks.mkv', 'low.wav']) discoverer.discover(file);
  await game.step();
  expect(onDiscovered.mock.calls).toMatchObject([[{ container: 'matroska' }], [{ container: 'wav' }]]);
});
