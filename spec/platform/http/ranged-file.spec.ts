import { truncateSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { cachedBytes } from '../../../lib/platform/http/cached-bytes.js';
import { openBytes } from '../../../lib/platform/http/ranged-file.js';
import { streamedBytes } from '../../../lib/platform/http/streamed-bytes.js';
import { serveFolder } from '../../../scripts/static-server.mjs';
import { trickle } from '../../support/containers.js';
import { folderOf } from '../../support/files.js';
import { failure, flush } from '../../support/games.js';
import { serveFile, until } from '../../support/range-server.js';

const KB = 2 ** 10;
const MB = 2 ** 20;
const FILE = Uint8Array.from({ length: 300_000 }, (_, i) => Math.imul(i, i + 12345) >>> 11);
const PLACES = [
  [0, 10],
  [32_000, 70_000],
  [299_990, 400_000],
  [5, 5],
  [400_000, 400_010],
  [1000, 200_000],
];

let closer;
beforeEach(() => (closer = new AbortController()));
afterEach(() => closer.abort());

const open = (source, options) => openBytes(source, { signal: closer.signal, ...options });
const isPart = (bytes, start, end) => Buffer.compare(bytes, FILE.subarray(start, end)) === 0;

async function expectFile(source) {
  const parts = await Promise.all(PLACES.map((place) => source.read(...place)));
  expect(parts.map((part, i) => isPart(part, ...PLACES[i]))).toEqual(PLACES.map(() => true));
  expect(source.size).toBe(FILE.length);
}

describe('a file reads the same, and can seek', () => {
  const withoutRange = ({ response, part }) => response.writeHead(206, { 'content-length': part.length }).end(part);
  const capped = ({ response, part, headers }) =>
    response.writeHead(206, { 'content-range': headers['content-range'] }).end(part.subarray(0, 9000));
  const broken = ({ response, part, headers, index, send }) =>
    index % 2
      ? send()
      : response.writeHead(206, headers).write(part.subarray(0, 999), () => setTimeout(() => response.destroy(), 30));

  test.each([
    ['as a Blob', () => new Blob([FILE])],
    ['from a blob: URL', () => new URL(URL.createObjectURL(new Blob([FILE])))],
    ['from a data: URL', () => new URL(`data:video/webm;base64,${Buffer.from(FILE).toString('base64')}`)],
    ['from the disk', () => pathToFileURL(path.join(folderOf({ 'a #1%.bin': FILE }), 'a #1%.bin'))],
    ['from a server', async () => (await serveFile(FILE)).url],
    ['from a server whose Content-Range is hidden', async () => (await serveFile(FILE, withoutRange)).url],
    ['from a server that sends less than it is asked for', async () => (await serveFile(FILE, capped)).url],
    ['from a server that drops connections', async () => (await serveFile(FILE, broken)).url],
  ])('%s', async (_, make) => {
    const source = await open(await make());
    await expectFile(source);
    expect(source.seekable).toBe(true);
  });

  test("from the project's own server, which also has the other forms of range", async () => {
    const server = await serveFolder(folderOf({ file: FILE, empty: '' }));
    try {
      const source = await open(new URL('file', server.url));
      await expectFile(source);
      const tail = await fetch(`${server.url}file`, { headers: { range: 'bytes=-7' } });
      expect(isPart(new Uint8Array(await tail.arrayBuffer()), -7)).toBe(true);
      expect(source.seekable).toBe(true);
      expect((await open(new URL('empty', server.url))).size).toBe(0);
    } finally {
      server.close();
    }
  });
});

describe('a server that will not give ranges', () => {
  const zipped = gzipSync(FILE);
  const zip = ({ response, request, headers }) =>
    request.headers.range
      ? response.writeHead(206, { ...headers, 'content-encoding': 'gzip' }).end(zipped.subarray(0, 32 * KB))
      : response.writeHead(200, { 'content-encoding': 'gzip', 'content-length': zipped.length }).end(zipped);

  test.each([
    ['ignores them', ({ response }) => response.end(FILE), 1],
    ['compresses them', zip, 2],
  ])('as it %s, is read from one answer, with one warning', async (_, answer, requests) => {
    const site = await serveFile(FILE, answer);
    const warn = jest.fn();
    const source = await open(site.url, { warn });
    await expectFile(source);
    await expectFile(source);
    expect(source.seekable).toBe(false);
    expect(site.ranges.length).toEqual(requests);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/film ignores range requests.*256 MiB/)]]);
  });

  test('does no harm to a small file', async () => {
    const site = await serveFile(FILE, ({ response }) => response.end('WEBVTT'));
    const warn = jest.fn();
    expect(await open(site.url, { warn })).toMatchObject({ size: 6, seekable: true });
    expect(warn).not.toHaveBeenCalled();
  });
});

describe('failures', () => {
  const half = ({ response, headers, part }) => response.writeHead(206, headers).write(part.subarray(0, 2000));
  const later = (answer) => (ask) => (ask.index === 0 ? ask.send() : answer(ask));

  test.each([
    ['404', ({ response }) => response.writeHead(404).end(), 'missing-file', /film: the server answered 404/],
    ['503', ({ response }) => response.writeHead(503).end(), 'network', /answered 503/],
    ['a web page', ({ response }) => response.end('<!DOCTYPE html><p>Hello'), 'web-page', /in place of .*film/],
    ['silence', () => {}, 'network', /stalled, and sent nothing for 0.2 s/],
    ['a stall in the first body', half, 'network', /stalled/],
    ['a stall in a later body', later(half), 'network', /stalled/],
    ['a stall with no ranges', ({ response }) => response.write(FILE.subarray(0, 5000)), 'network', /stalled/],
    ['a dropped connection', later(({ response }) => response.destroy()), 'network', /connection failed/],
    ['an empty body', later(({ response }) => response.writeHead(206).end()), 'network', /sent nothing from byte/],
    [
      'a new length',
      later(({ send, start }) => send({ 'content-range': `bytes ${start}-299999/999999` })),
      'network',
      /changed/,
    ],
    ['the wrong range', later(({ response }) => response.end(FILE)), 'network', /did not send the range/],
  ])('%s is a clear error, and leaves no connection waiting', async (_, answer, code, message) => {
    const site = await serveFile(FILE, answer);
    const reading = open(site.url, { stallTimeout: 0.2 }).then((source) => source.read(100_000, 150_000));
    await expect(reading).rejects.toEqual(failure(code, message));
    await until(() => site.open === 0);
  });

  test('a file that is not there, a folder, and a file that has shrunk are each named as such', async () => {
    const folder = folderOf({ film: FILE });
    const at = (name) => pathToFileURL(path.join(folder, name));
    await expect(open(at('none'))).rejects.toEqual(failure('missing-file', /none: there is no such file/));
    await expect(open(at('.'))).rejects.toEqual(failure('missing-file', /not a file/));
    const source = await open(at('film'));
    truncateSync(at('film'), 100_005);
    await expect(source.read(100_000, 100_010)).rejects.toEqual(failure('bad-file', /ends at byte 100005/));
  });

  test('closing rejects what waits and what comes later, and ends the requests', async () => {
    const site = await serveFile(
      FILE,
      later(() => {}),
    );
    const source = await open(site.url, { stallTimeout: 1000 });
    const reads = Promise.allSettled([source.read(100_000, 100_001), source.read(200_000, 200_001)]);
    await until(() => site.ranges.length === 3);
    closer.abort();
    expect((await reads).map(({ reason }) => reason)).toEqual([failure('destroyed'), failure('destroyed')]);
    await expect(source.read(0, 1)).rejects.toEqual(failure('destroyed'));
    await until(() => site.open === 0);
  });
});

describe('the block cache', () => {
  function counted(size) {
    const fetches = [];
    const source = cachedBytes(size, async (start, end) => new Uint8Array(fetches[fetches.push(end - start) - 1]));
    return { source, fetches, total: () => fetches.reduce((sum, length) => sum + length, 0) };
  }

  test('reads a block at a time for a reader that jumps about', async () => {
    const { source, fetches } = counted(1000 * MB);
    for (let i = 0; i < 20; i++) await source.read(i * 7 * MB, i * 7 * MB + 100);
    expect(fetches).toEqual(Array(20).fill(32 * KB));
  });

  test('fetches each byte once, in few requests, for readers that go through it together', async () => {
    const { source, fetches, total } = counted(24 * MB);
    const cursor = async (step) => {
      for (let at = 0; at < 24 * MB; at += 50 * KB) await source.read(at, at + step);
    };
    await Promise.all([50 * KB, 100, 9 * KB].map(cursor));
    expect(total()).toEqual(24 * MB);
    expect(Math.max(...fetches)).toEqual(MB);
    expect(fetches.length).toBeLessThan(32);
    await source.read(23 * MB, 24 * MB);
    expect(total()).toBe(24 * MB);
    await source.read(0, 1);
    expect(total()).toBe(24 * MB + 32 * KB);
  });

  test('does not keep a failure', async () => {
    const fetchRange = jest.fn(async (start, end) => FILE.subarray(start, end)).mockRejectedValueOnce(new Error('no'));
    const source = cachedBytes(FILE.length, fetchRange);
    await expect(source.read(0, 99_999)).rejects.toThrow('no');
    await expectFile(source);
  });
});

describe('a stream', () => {
  test('gives any reads their bytes, however it is cut up', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 99 }),
        fc.array(fc.tuple(fc.nat(600), fc.nat(300))),
        async (step, reads) => {
          const source = streamedBytes(trickle(FILE.subarray(0, 500), step).pull, { keep: 500 });
          const parts = await Promise.all(reads.map(([start, length]) => source.read(start, start + length)));
          return reads.every(([start, length], i) => isPart(parts[i], start, Math.min(start + length, 500)));
        },
      ),
      { seed: 1 },
    ));

  test('pulls only what is read, one pull at a time, and says what it has let go', async () => {
    const stream = trickle(FILE, 100);
    let pulling = 0;
    let most = 0;
    const pull = () => ((most = Math.max(most, ++pulling)), flush().then(() => (pulling--, stream.pull())));
    const source = streamedBytes(pull, { keep: 300 });
    await flush();
    expect(stream.pulled).toBe(0);
    const [long] = await Promise.all([source.read(0, 950), source.read(1900, 1950)]);
    expect(isPart(long, 0, 950)).toBe(true);
    expect(stream.pulled).toBe(2000);
    expect(most).toBe(1);
    expect(source.size).toBeUndefined();
    expect(isPart(await source.read(1700, 1800), 1700, 1800)).toBe(true);
    await expect(source.read(1699, 1800)).rejects.toEqual(failure('limit', /go back to byte 1699.*last 300 bytes/));
  });
});
