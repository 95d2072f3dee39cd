import { readFileSync } from 'node:fs';
import { OUT } from '../support/folders.mjs';
import { inEachBrowser } from './support/each-browser.js';
import { launchChromium } from './support/puppeteer.js';

/** In the page: encodes three seconds of a 440 Hz tone at half of full scale as Opus. */
async function encodeOpus() {
  const tone = new AudioBuffer({ length: 3 * 48_000, sampleRate: 48_000 });
  tone.getChannelData(0).forEach((_, i, samples) => (samples[i] = 0.5 * Math.sin((2 * Math.PI * 440 * i) / 48_000)));
  const output = new B.Output({ format: new B.WebMOutputFormat(), target: new B.BufferTarget() });
  const source = new B.AudioBufferSource({ codec: 'opus', bitrate: 96e3 });
  output.addAudioTrack(source);
  await output.start();
  await source.add(tone);
  await output.finalize();
  return [...new Uint8Array(output.target.buffer)];
}

/** In the page: streams a file of that tone from a time, with no WebCodecs, and measures what comes out. */
async function streamTone({ file, from }) {
  delete globalThis.AudioDecoder;
  const { scene } = await stage(() => {}, { clock: 'display' });
  const pipeline = new M.MediaPipeline(scene);
  const sink = new M.AppSink(pipeline, { format: { type: 'audio' } });
  const source = new M.FileSource(pipeline, Uint8Array.from(file));
  source.link(new M.Demuxer(pipeline)).link(new M.Decoder(pipeline, 'audio')).link(sink);
  await pipeline.pause();
  await pipeline.seek(from);
  const pieces = [];
  for await (const piece of sink) pieces.push(piece);

  const { time: start, sampleRate } = pieces[0];
  const samples = pieces.flatMap(({ channels }) => [...channels[0]]);
  // In a pure tone, each sample follows from the two before it. A seam between two pieces breaks that.
  const factor = 2 * Math.cos((2 * Math.PI * 440) / sampleRate);
  const steady = samples.slice(0.2 * sampleRate, -0.2 * sampleRate);
  const errors = steady.slice(2).map((sample, i) => Math.abs(sample - factor * steady[i + 1] + steady[i]));
  const most = (values) => values.reduce((a, b) => Math.max(a, b));
  return {
    start,
    end: start + samples.length / sampleRate,
    pieces: pieces.length,
    peak: most(steady),
    seam: most(errors),
  };
}

const files = {};

beforeAll(async () => {
  files.MP3 = [...readFileSync(`${OUT}/tone.mp3`)];
  // WebKitGTK's own encoder crashes its page.
  const chromium = await launchChromium();
  const page = await chromium.open(`${process.env.SPEC_URL}browsers.html`, { width: 100, height: 100 });
  files.Opus = await page.evaluate(encodeOpus);
  await chromium.close();
});

inEachBrowser((open) => {
  test.each([
    ['MP3', 0],
    ['MP3', 1.25],
    ['Opus', 0],
    ['Opus', 1.25],
  ])('with no AudioDecoder, %s streams from %d s with no seam', async (codec, from) => {
    const found = await (await open()).evaluate(streamTone, { file: files[codec], from });
    expect(Math.abs(found.start - from)).toBeLessThan(0.06);
    expect(Math.abs(found.end - 3)).toBeLessThan(0.12);
    expect(found.pieces).toBeGreaterThan(3);
    expect(found.peak).toBeCloseTo(0.5, 1);
    // One lost sample would make this 0.03.
    expect(found.seam).toBeLessThan(0.01);
  });

  test('a sound loads from the first of its files that the browser can decode', async () => {
    const page = await open('browsers.html', { expected: /decod|media/i });
    const duration = await page.evaluate(async () => {
      const damaged = new URL(`data:;base64,${btoa('OggS'.padEnd(200))}`);
      const load = (assets) => P.loadSound(assets, 'tone', [damaged, 'tone.mp3', 'tone.wav']);
      const { scene } = await stage(() => {}, { load, root: '.' });
      return new P.Sound(scene, 'tone').duration;
    });
    expect(duration).toBeCloseTo(3, 0);
  });
});
