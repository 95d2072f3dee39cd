import { inNewPage, inPage, openPage } from '../support/browser.js';
import { bytes, chunk, mp3Frames, wave, waveFormat } from '../support/containers.js';
import { mux } from '../support/muxed.mjs';
import { serveFile } from '../support/range-server.js';

test('a page discovers by path, by ranges from an origin that hides Content-Range, and from a blob: URL', async () => {
  const film = await mux('mp4, header last', { video: 'vp9', audio: 'opus', seconds: 20, frameSize: 4000 });
  const site = await serveFile(film, ({ send }) => send({ 'access-control-allow-origin': '*' }));
  const adpcm = bytes(wave(waveFormat(2, 1, 8000, 8), chunk('data', new Uint8Array(80))));
  const found = await inPage(
    ([address, sound]) =>
      Promise.all(
        ['tone.wav', address, URL.createObjectURL(new Blob([Uint8Array.from(sound)]))].map((file) => M.discover(file)),
      ),
    [site.url.href, [...adpcm]],
  );
  expect(found).toMatchObject([
    { result: 'ok', container: 'wav', duration: 1, seekable: true },
    { result: 'ok', container: 'mp4', duration: 20, seekable: true, size: film.length },
    { result: 'missing-decoders', message: expect.stringMatching(/Microsoft ADPCM/) },
  ]);
});

test("what can be played is the browser's answer: that of WebCodecs, and then that of Web Audio", async () => {
  const files = await Promise.all([
    mux('ogg', { audio: 'opus', seconds: 0.2 }),
    mux('wav', { audio: 'pcm-s16', seconds: 0.04 }),
  ]);
  const results = await inNewPage(
    async (all) => {
      const ask = () => Promise.all(all.map(async (file) => (await M.discover(Uint8Array.from(file))).result));
      const unchanged = await ask();
      AudioDecoder.isConfigSupported = async () => ({ supported: false });
      const unsupportedByDecoder = await ask();
      HTMLMediaElement.prototype.canPlayType = () => '';
      const unsupportedByBoth = await ask();
      delete globalThis.AudioDecoder;
      return { unchanged, unsupportedByDecoder, unsupportedByBoth, withoutAudioDecoder: await ask() };
    },
    files.map((file) => [...file]),
  );
  expect(results).toEqual({
    unchanged: ['ok', 'ok'],
    unsupportedByDecoder: ['ok', 'ok'],
    unsupportedByBoth: ['missing-decoders', 'ok'],
    withoutAudioDecoder: ['missing-decoders', 'ok'],
  });
});

test.each([
  ['Main', 1, 'missing-decoders'],
  ['LC', 2, 'ok'],
  ['SSR', 3, 'missing-decoders'],
  ['LTP', 4, 'missing-decoders'],
])('with no AudioDecoder, AAC of the %s profile (%d) is reported as %s', async (profile, objectType, result) => {
  // An ADTS header for 48 kHz stereo, with a frame length of 16 bytes.
  const header = [0xff, 0xf1, ((objectType - 1) << 6) | (3 << 2), 0x80, 0x02, 0x1f, 0xfc];
  const frame = [...header, ...new Uint8Array(9)];
  const found = await inNewPage((file) => {
    delete globalThis.AudioDecoder;
    return M.discover(Uint8Array.from(file));
  }, Array(20).fill(frame).flat());
  expect(found).toMatchObject({ result, streams: [{ codec: 'aac', profile }] });
});

test("a file that has changed is seen, though the browser's own cache has it", async () => {
  const headers = {
    'access-control-allow-origin': '*',
    'access-control-expose-headers': '*',
    'cache-control': 'max-age=999',
  };
  const site = await serveFile(mp3Frames(25), ({ send, part }) => send({ ...headers, etag: `"${part.length}"` }));
  const page = await openPage();
  const duration = () =>
    page.evaluate(
      async (address) => (await (globalThis.kept ??= new M.Discoverer(null)).discover(address)).duration,
      site.url.href,
    );
  expect(await duration()).toBe(0.6);
  site.file = mp3Frames(50);
  expect(await duration()).toBe(1.2);
});
