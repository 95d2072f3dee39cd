import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { assetsOf, mountFiles, Recorder, Scene } from 'proscenium';
import { discover, Discoverer, readDiscovery, registerDecoder } from 'proscenium/media';
import { play, replay } from 'proscenium/testing';
import { bytes, CountingBlob, mp3Frames } from '../../support/containers.js';
import { folderOf } from '../../support/files.js';
import { bare, failure, flush } from '../../support/games.js';
import { mux } from '../../support/muxed.mjs';
import { serveFile, until } from '../../support/range-server.js';

const SHORT = mp3Frames(25);
const LONG = mp3Frames(500);
const silence = () => serveFile(SHORT, () => {});

/** Hooks that write what they hear in `log`. */
const hooksFor = (log, when = () => '') => ({
  onStarting: () => log.push(`${when()}starting`),
  onDiscovered: ({ name, result }) => log.push(`${when()}${name} ${result}`),
  onFinished: () => log.push(`${when()}finished`),
});

describe('discover', () => {
  test('takes a file in any form, and goes by its content', async () => {
    const file = path.join(folderOf({ 'a #1%.wav': SHORT }), 'a #1%.wav');
    const { url } = await serveFile(SHORT);
    const forms = [
      file,
      path.relative('', file),
      pathToFileURL(file),
      url,
      url.href,
      new File([SHORT], 'b.ogg'),
      SHORT.slice().buffer,
    ];
    const found = await Promise.all(
      [...forms, new DataView(bytes('xx', SHORT).buffer, 2)].map((form) => discover(form)),
    );
    expect(found.map(({ name }) => name)).toEqual([
      file,
      forms[1],
      'a #1%.wav',
      'film',
      'film',
      'b.ogg',
      '(bytes)',
      '(bytes)',
    ]);
    for (const each of found)
      expect(each).toMatchObject({ result: 'ok', container: 'mp3', duration: 0.6, size: 9600, seekable: true });
  });

  test('gives a result, and no rejection, for a file that is missing, slow or stopped', async () => {
    const site = await silence();
    const stopper = new AbortController();
    const all = [
      discover('none.mp4'),
      discover(site.url, { timeout: 0.05 }),
      discover(site.url, { signal: stopper.signal }),
    ];
    await all[1];
    stopper.abort();
    expect(await Promise.all(all)).toMatchObject([
      { result: 'error', code: 'missing-file', message: expect.stringMatching(/none\.mp4: there is no such file/) },
      { result: 'time-out', message: expect.stringMatching(/film after 0.05 s/), container: null, streams: [] },
      { result: 'error', code: 'destroyed' },
    ]);
    await until(() => site.open === 0);
  });

  test('says that a server which ignores ranges cannot seek', async () => {
    const { url } = await serveFile(LONG, ({ response }) => response.end(LONG));
    expect(await discover(url)).toMatchObject({ result: 'ok', seekable: false, duration: 12 });
  });

  test('refuses a wrong argument at once', () => {
    for (const call of [
      () => discover(7),
      () => discover(''),
      () => discover(SHORT, { timeout: 0 }),
      () => new Discoverer(),
    ])
      expect(call).toThrow(failure('bad-argument'));
    expect(() => new Discoverer(null, { onDiscoverd() {} })).toThrow(failure('unknown-name', /onDiscovered/));
  });
});

describe('a stored discovery', () => {
  const stored = () => JSON.parse(readFileSync('spec/fixtures/film-1.discovery.json', 'utf8'));

  test('comes back as it was, whatever its result', async () => {
    for (const file of [
      await mux('mp4', { video: 'hevc', audio: 'aac', rotation: 90 }),
      bytes('nonsense'),
      'none.mp4',
    ]) {
      const found = await discover(file);
      expect(readDiscovery(JSON.stringify(found))).toEqual(found);
    }
  });

  test('of version 1 opens whole', () => {
    expect(readDiscovery(stored())).toEqual(stored());
  });

  test.each([
    [(json) => (json.version = 2), 'unsupported', /version 2/],
    [(json) => (json.streams[1].channels = '2'), 'bad-file', /streams\[1]\.channels must be a number.*"2"/],
    [(json) => delete json.chapters, 'bad-file', /chapters must be a list/],
    [(json) => (json.container = 'avi'), 'bad-file', /container must be one of/],
  ])('is checked: %s', (change, code, message) => {
    const json = stored();
    change(json);
    expect(() => readDiscovery(json)).toThrow(failure(code, message));
    expect(() => readDiscovery(JSON.stringify(json).slice(0, -1))).toThrow(failure('bad-file', /not JSON/));
  });
});

describe('a Discoverer with no owner', () => {
  test('takes its files in turn, times each from its own turn, and can start again', async () => {
    const log = [];
    const site = await silence();
    const discoverer = new Discoverer(null, { ...hooksFor(log), timeout: 0.3 });
    const all = [site.url, new File([SHORT], 'a'), new File(['?'], 'b')].map((file) => discoverer.discover(file));
    expect(discoverer.pending).toBe(3);
    await Promise.all(all);
    await discoverer.discover(SHORT);
    expect(log).toEqual([
      'starting',
      'film time-out',
      'a ok',
      'b invalid',
      'finished',
      'starting',
      '(bytes) ok',
      'finished',
    ]);
  });

  test('stops what it is reading and what waits', async () => {
    const log = [];
    const site = await silence();
    const discoverer = new Discoverer(null, hooksFor(log));
    const all = [site.url, site.url].map((file) => discoverer.discover(file));
    await until(() => site.open === 1);
    discoverer.stop();
    expect(discoverer.pending).toBe(0);
    expect((await discoverer.discover(SHORT)).result).toBe('ok');
    expect((await Promise.all(all)).map(({ code }) => code)).toEqual(['destroyed', 'destroyed']);
    expect(log).toEqual(['starting', 'finished', 'starting', '(bytes) ok', 'finished']);
    expect(site.ranges.length).toBe(1);
    await until(() => site.open === 0);
  });

  test('remembers only its latest files, and no caller can spoil them', async () => {
    const discoverer = new Discoverer(null, { cacheSize: 1 });
    const a = new CountingBlob([LONG]);
    const b = new Blob([SHORT]);
    const isReadAgain = async () => ((a.read = 0), await discoverer.discover(a), a.read > 2 ** 15);
    (await discoverer.discover(a)).streams.pop();
    expect(await isReadAgain()).toBe(false);
    expect((await discoverer.discover(a)).streams.length).toBe(1);
    await discoverer.discover(b);
    expect(await isReadAgain()).toBe(true);
  });

  test('sees a change to a file on a disk or a server', async () => {
    const discoverer = new Discoverer(null);
    const file = path.join(folderOf({ a: SHORT }), 'a');
    let etag = '"1"';
    const site = await serveFile(LONG, ({ send }) => send(etag && { etag }));
    const durations = () =>
      Promise.all([file, site.url].map(async (each) => (await discoverer.discover(each)).duration));
    expect(await durations()).toEqual([0.6, 12]);
    const requests = site.ranges.length;
    expect(await durations()).toEqual([0.6, 12]);
    expect(site.ranges.length).toEqual(requests + 1);
    writeFileSync(file, LONG);
    site.file = mp3Frames(200, () => 320);
    etag = '"2"';
    expect(await durations()).toEqual([12, 4.8]);
    for (const [sound, duration] of [
      [LONG, 12],
      [site.file, 4.8],
    ]) {
      site.file = sound;
      etag = undefined;
      expect(await durations()).toEqual([12, duration]);
    }
  });
});

describe('a Discoverer with an owner', () => {
  test('finds names under the root and among mounted files, and calls its hooks at a commit', async () => {
    const log = [];
    const { game, scene } = await bare({ root: folderOf({ 'a #1.mp3': SHORT }) });
    const discoverer = new Discoverer(scene, hooksFor(log));
    const folder = mountFiles(assetsOf(scene), [['Song.mp3', SHORT]]);
    await Promise.all(['a #1.mp3', `${folder}song.MP3`, `${folder}none`].map((name) => discoverer.discover(name)));
    expect(log).toEqual([]);
    await game.step();
    expect(log).toEqual(['starting', 'a #1.mp3 ok', `${folder}song.MP3 ok`, `${folder}none error`, 'finished']);
    expect(() => discoverer.discover('https://localhost/a.mp3')).toThrow(failure('bad-argument', /new URL/));
  });

  test("names the decoders that are missing, and counts the game's own", async () => {
    const { scene } = await bare();
    const film = new Blob([await mux('mp4', { video: 'hevc', audio: 'aac' })]);
    const discoverer = new Discoverer(scene);
    expect(await discoverer.discover(film)).toMatchObject({
      result: 'missing-decoders',
      missingDecoders: [1],
      message: expect.stringMatching(/no decoder for H\.265 \(HEVC\) video, Main profile, level 3\.1\.$/),
    });
    registerDecoder(scene, 'hevc', () => {});
    expect(await discoverer.discover(film)).toMatchObject({ result: 'ok', missingDecoders: [] });
  });

  test('ends with its owner, and an error in a hook names the scene', async () => {
    const log = [];
    const site = await silence();
    const { game, scene } = await bare();
    const discoverer = new Discoverer(scene, hooksFor(log));
    const waiting = discoverer.discover(site.url);
    await until(() => site.open === 1);
    scene.exit('done');
    game.engine.step(); // game.step would wait for the server
    expect((await waiting).code).toBe('destroyed');
    expect(log).toEqual(['starting']);
    expect(() => discoverer.discover(SHORT)).toThrow(failure('destroyed'));
    await until(() => site.open === 0);

    const other = await bare();
    await new Discoverer(other.scene, { onFinished: () => JSON.parse('{') }).discover(SHORT);
    await expect(other.game.step()).rejects.toEqual(failure('game-error', /Bare.*onFinished/));
  });

  test('gives a replay the same answers in the same ticks, with no files', async () => {
    class Browsing extends Scene {
      log = [];
      count = 0;
      discoverer = new Discoverer(
        this,
        hooksFor(this.log, () => `${this.count} `),
      );
      onForward() {
        if (++this.count === 2 || this.count === 9) this.found = this.discoverer.discover('a.mp3');
      }
    }
    const game = await play(Browsing, { root: folderOf({ 'a.mp3': SHORT }), setup: (engine) => engine.use(Recorder) });
    for (const ticks of [5, 7]) {
      for (let tick = 0; tick < ticks; tick++) game.engine.step();
      await game.scene.found.then(flush);
    }
    await game.step(3);
    expect(game.scene.log).toEqual([
      '2 starting',
      '5 a.mp3 ok',
      '5 finished',
      '9 starting',
      '12 a.mp3 ok',
      '12 finished',
    ]);
    const again = await replay(Browsing, game.engine.use(Recorder).toBytes(), { root: folderOf() });
    expect(again.scene.log).toEqual(game.scene.log);
    expect(await again.scene.found).toEqual(await game.scene.found);
  });
});
