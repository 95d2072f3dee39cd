import { openPage, rgb } from '../support/browser.js';

const COLORS = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 0],
  [255, 0, 255],
  [0, 255, 255],
];

/** Chromium's conversion from YUV caps the weight of blue at 2, where BT.709 has 2.11. */
const SLACK = 13;

/** A page with a scene that is stepped by hand, ears on its sound, and `screen(media, options)` to fill it with a player. */
async function theatre({ sampleRate = 48_000, ...options } = {}) {
  const page = await openPage('', options);
  await page.mouse.click(1, 1);
  await page.evaluate(async (sampleRate) => {
    globalThis.AudioContext = class extends AudioContext {
      constructor() {
        super({ sampleRate });
      }
    };
    const load = (assets) => P.loadSound(assets, 'low', 'low.wav');
    const { scene, engine, canvas, gl } = await stage(flatCamera, { root: 'films', load });
    const screen = (media, options) => {
      const player = new M.MediaPlayer(scene, media, { size: [64, 36], ...options });
      show(scene, square(), { colorMap: player.texture, unlit: true });
      engine.step();
      return player;
    };
    /** Steps in real time, as a display would, until something is so. */
    const runUntil = async (isDone) => {
      for (let last = performance.now(); !isDone();) {
        await new Promise((resolve) => setTimeout(resolve, 4));
        engine.step((-last + (last = performance.now())) / 1000);
      }
    };
    Object.assign(globalThis, { scene, engine, canvas, gl, screen, runUntil, ...(await openEars()) });
  }, sampleRate);
  return page;
}

test.each(['tracks.mkv', 'tracks.mp4'])("after a seek in %s the texture has that second's colour", async (file) => {
  const seeks = [[0], [3.01], [2.99], [5.5], [1.5], [3.5, 'key'], [6]];
  const colors = await (
    await theatre()
  ).evaluate(
    async ([file, seeks]) => {
      const player = screen(file);
      await player.pause();
      const colors = [];
      for (const [time, mode] of seeks) colors.push((await player.seek(time, { mode }), engine.step(), pixel(canvas)));
      return colors;
    },
    [file, seeks],
  );
  expect(colors).toEqual([0, 3, 2, 5, 1, 2, 5].map((second) => rgb(COLORS[second], SLACK)));
});

test('a video goes on with a new decoder after the browser has taken back the one that was idle', async () => {
  const found = await (
    await theatre()
  ).evaluate(async () => {
    const reclaims = [];
    globalThis.VideoDecoder = class extends VideoDecoder {
      constructor(init) {
        super(init);
        reclaims.push(() => (this.close(), init.error(new DOMException('Idle.', 'QuotaExceededError'))));
      }
    };
    const player = screen('tracks.mkv');
    await player.pause();
    reclaims[0]();
    await player.play();
    await runUntil(() => player.time > 1.5);
    return { decoders: reclaims.length, color: pixel(canvas) };
  });
  expect(found).toEqual({ decoders: 2, color: rgb(COLORS[1], SLACK) });
});

test('a browser that decodes video and not sound shows the video frames', async () => {
  const color = await (
    await theatre()
  ).evaluate(async () => {
    delete globalThis.AudioDecoder;
    const player = screen('tracks.mkv');
    await player.pause();
    engine.step();
    return pixel(canvas);
  });
  expect(color).toEqual(rgb(COLORS[0], SLACK));
});

test('a video frame is fitted upright between bars, in a material and in a widget, and again after a lost context', async () => {
  const seen = await (
    await theatre()
  ).evaluate(async () => {
    const look = (...points) => (engine.step(), engine.step(), points.map(([x, y]) => pixel(canvas, x, y)));
    const player = screen('corners.mp4', { size: [128, 128] });
    await player.pause();
    const wide = [
      [32, 8],
      [16, 24],
      [48, 24],
      [32, 40],
    ];
    const seen = [look(...wide)];
    const loss = gl.getExtension('WEBGL_lose_context');
    const event = (name) => new Promise((r) => canvas.addEventListener(name, () => setTimeout(r)));
    await (loss.loseContext(), event('webglcontextlost'));
    await (loss.restoreContext(), event('webglcontextrestored'));
    seen.push(look(...wide));
    new P.Backdrop(scene, { color: 'white' });
    new P.Picture(scene, { texture: player.texture, width: '100%', height: '100%' });
    await player.load('turned.mp4');
    look();
    const { x, y, width } = P.findOne(scene, P.Picture).screenRect;
    return [
      ...seen,
      look(
        ...[
          [0.12, 0.5],
          [0.62, 0.25],
          [0.62, 0.75],
          [0.38, 0.5],
        ].map(([u, v]) => [Math.floor(x + u * width), Math.floor(y + v * width)]),
      ),
    ];
  });
  expect(seen).toEqual(Array(3).fill([[0, 0, 0], ...COLORS.slice(0, 3)].map((color) => rgb(color, SLACK))));
});

test('switching the audio track changes the tone within 250 ms', async () => {
  const switches = await (
    await theatre()
  ).evaluate(async () => {
    const player = screen('tracks.mkv');
    await player.play();
    const found = [];
    for (const language of ['deu', 'spa', 'eng']) {
      const before = await hear(0.3);
      const at = context.currentTime;
      player.select('audio', language);
      found.push({ hertzBefore: before.hertz, after: measure(await between(at + 0.25, at + 0.28)) });
    }
    return found;
  });
  const tones = [440, 660, 880, 440].map((hertz) => expect.closeTo(hertz, -0.5));
  expect(switches).toMatchObject(
    [0, 1, 2].map((i) => ({ hertzBefore: tones[i], after: { hertz: tones[i + 1], peak: expect.closeTo(0.5, 1) } })),
  );
});

test.each([1, 2])(
  'at a rate of %d, video and audio stay within 50 ms, before and after a pause and a seek',
  async (rate) => {
    const lags = await (
      await theatre()
    ).evaluate(async (rate) => {
      const player = screen('flashes.mkv', { rate });
      /** For each flash: the times, by what is leaving the speakers, of the last dark frame and of the first lit one. */
      const flashes = [];
      let last;
      const watch = (until) =>
        runUntil(() => {
          const now = { lit: pixel(canvas)[0] > 128, time: context.currentTime - context.outputLatency };
          if (now.lit && last?.lit === false) flashes.push([last.time, now.time]);
          last = now;
          return player.time >= until;
        });
      await player.play();
      await watch(1.1);
      await player.pause();
      await hear();
      await player.play();
      await watch(2.1);
      await player.seek(3.05);
      await watch(3.9);
      const lags = [];
      for (const [dark, lit] of flashes) {
        const [wave] = await between(lit - 0.1, lit + 0.1);
        const onset = lit - 0.1 + wave.findIndex((value) => Math.abs(value) > 0.1) / context.sampleRate;
        lags.push([dark - onset, lit - onset]);
      }
      return lags;
    }, rate);
    // A busy machine can be late to ask for a frame, which says nothing of the player: the change lies between the two.
    expect(lags.length).toBeGreaterThanOrEqual(4);
    expect(lags.filter(([dark, lit]) => dark > 0.05 || lit < -0.05)).toEqual([]);
  },
);

test.each([
  [48_000, 48_000, 1],
  [44_100, 48_000, 1],
  [48_000, 22_050, 1.5],
])(
  'into a context of %d Hz, PCM of %d Hz at a rate of %d plays without a gap from a bounded queue',
  async (...rates) => {
    const found = await (
      await theatre({ sampleRate: rates[0] })
    ).evaluate(async ([, sampleRate, rate]) => {
      const source = new M.AppSource(scene, {
        format: { type: 'audio', sampleRate, channels: 1 },
        maxBytes: 20_000,
        latency: 1,
      });
      const player = new M.MediaPlayer(scene, source, { rate });
      let count = 0;
      let most = 0;
      const next = (length) =>
        Float32Array.from({ length }, () => 0.5 * Math.sin((2 * Math.PI * 997 * count++) / sampleRate));
      const feeding = (async () => {
        for (let i = 0; (await source.write(next(100 + ((i * 7919) % 900)))) === 'ok'; i++)
          most = Math.max(most, source.queuedBytes);
      })();
      await player.play();
      const sides = await between(context.currentTime + 0.3, context.currentTime + 2.3);
      player.destroy();
      await feeding;
      // Each sample of a sine is fixed by the two before it, so one that is lost, doubled or late stands out.
      const [wave] = sides;
      const twiceCosine = 2 * Math.cos((2 * Math.PI * 997 * rate) / context.sampleRate);
      const worst = wave.reduce(
        (worst, value, i) => Math.max(worst, Math.abs(value - twiceCosine * wave[i - 1] + wave[i - 2]) || 0),
        0,
      );
      return { ...measure(sides), worst, most, secondsAhead: count / sampleRate / rate - 2.3 };
    }, rates);
    expect(found).toMatchObject({
      hertz: expect.closeTo(997 * rates[2], 1),
      peak: expect.closeTo(0.5),
      worst: expect.closeTo(0, 2.5),
    });
    expect(found.most < 24_000).toBe(true);
    expect(found.secondsAhead < 2).toBe(true);
  },
);

test('a loop has no gap, its sound can be placed in the scene, and six channels fold down to two', async () => {
  const found = await (
    await theatre()
  ).evaluate(async () => {
    const player = new M.MediaPlayer(scene, 'low.wav', { loop: true, rate: 2 });
    await player.play();
    let done;
    between(context.currentTime + 0.2, context.currentTime + 1.3).then((sides) => (done = sides));
    await runUntil(() => done);
    player.source = new P.SoundSource(scene, { position: [-2, 0, 5] });
    const placed = await hear();
    const source = new M.AppSource(scene, { format: { type: 'audio', sampleRate: 8000, channels: 6 } });
    source.push([0, 0, 0.1, 0.9, 0.2, 0].map((level) => new Float32Array(8000).fill(level)));
    player.source = undefined;
    await player.load(source);
    return { doubleRate: measure(done), placed, downmixed: await hear(0.1, 0.1) };
  });
  const levels = (left, right) => ({ left: expect.closeTo(left), right: expect.closeTo(right) });
  expect(found).toMatchObject({
    doubleRate: { hertz: expect.closeTo(440, 0.5) },
    placed: levels(0.25, 0),
    downmixed: levels(0.3 * Math.SQRT1_2, 0.1 * Math.SQRT1_2),
  });
});

test('leaving a scene in mid-play closes every decoder and frame, and falls silent', async () => {
  const before = () => {
    globalThis.made = { decoders: [], frames: [] };
    globalThis.VideoDecoder = class extends VideoDecoder {
      constructor({ output, error }) {
        super({ error, output: (frame) => (made.frames.push(frame), output(frame)) });
        made.decoders.push(this);
      }
    };
  };
  const found = await (
    await theatre({ before })
  ).evaluate(async () => {
    const player = screen('tracks.mkv');
    await player.play();
    await runUntil(() => player.time > 0.3);
    await player.seek(3.7);
    player.select('video', 1);
    const count = made.frames.length;
    await runUntil(() => made.frames.length > count);
    scene.exit('done');
    engine.step();
    const { peak } = await hear();
    return {
      decoderStates: made.decoders.map(({ state }) => state),
      openFrames: made.frames.filter(({ format }) => format).length,
      peak,
    };
  });
  expect(found).toEqual({ decoderStates: Array(3).fill('closed'), openFrames: 0, peak: expect.closeTo(0, 4) });
});

test('damaged video is an error in words, and not a hang', async () => {
  const message = await (
    await theatre({ expected: /could not be decoded/ })
  ).evaluate(async () => {
    const bytes = new Uint8Array(await (await fetch('films/silent.mkv')).arrayBuffer());
    const slice = bytes.findIndex((byte, i) => byte === 0x65 && bytes[i + 1] === 0x88);
    const player = new M.MediaPlayer(scene, bytes.fill(0, slice + 1, slice + 600));
    player.play();
    await runUntil(() => player.error);
    return player.error.message;
  });
  expect(message).toMatch(/Could not play.*H\.264.*could not be decoded/);
});

test('subtitles reach the page only as text, in a cutscene that ends', async () => {
  const found = await (
    await theatre()
  ).evaluate(async () => {
    const cutscene = new M.Cutscene(scene, 'tracks.mkv', { rate: 4, subtitleFiles: [{ file: 'french.vtt' }] });
    let said = false;
    let images = 0;
    await runUntil(() => {
      said ||= document.body.textContent.includes('un <img src=x>');
      images += document.querySelectorAll('img, b').length;
      return cutscene.exitCode;
    });
    return { showedMarkupAsText: said, markupElements: images, exitCode: cutscene.exitCode };
  });
  expect(found).toEqual({ showedMarkupAsText: true, markupElements: 0, exitCode: 'ended' });
});

test.each([
  ['webm', 'webm', ['vp9', 'opus']],
  ['webm-small', 'webm', ['vp8', 'opus']],
  ['mp4', 'mp4', [expect.stringMatching(/h264|av1|vp9/), expect.stringMatching(/aac|opus/)]],
  ['opus', 'ogg', ['opus']],
  ['wav', 'wav', ['pcm_s16le']],
])(
  'a recording as %s plays back with the colours and the tone that were recorded, through a resize and a slow frame',
  async (profile, container, codecs) => {
    const found = await (
      await theatre({ sampleRate: 44_100 })
    ).evaluate(async (profile) => {
      const sound = P.playSound(scene, 'low', { loop: true });
      const recording = new M.MediaRecording(scene, profile);
      await recording.ready;
      for (const color of ['#ff8000', '#0040ff']) {
        const end = context.currentTime + 1;
        scene.background = color;
        // A slow frame, in the stretch that is listened to.
        await hear(0.25, 0);
        for (const until = performance.now() + 200; performance.now() < until;);
        if (color === '#0040ff') Object.assign(canvas.parentElement.style, { width: '91px', height: '71px' });
        await runUntil(() => context.currentTime > end);
      }
      const file = await recording.stop();
      sound.stop();
      Object.assign(canvas.parentElement.style, { width: '64px', height: '64px' });
      await frames(2);
      const player = screen(file);
      await player.pause();
      const colors = [];
      for (const share of [0.35, 0.9])
        colors.push((await player.seek(share * player.duration), engine.step(), pixel(canvas)));
      await Promise.all([player.seek(0.2), player.play()]);
      return { info: player.info, colors, heard: await hear(0.1, 0.4) };
    }, profile);
    expect(found.info).toMatchObject({
      container,
      duration: expect.closeTo(2.2, -0.3),
      streams: codecs.map((codec) => ({ codec })),
    });
    expect(found.heard).toMatchObject({ hertz: expect.closeTo(220, -1), peak: expect.closeTo(0.5, 0.7) });
    if (codecs.length > 1) expect(found.colors).toEqual([rgb([255, 128, 0], 12), rgb([0, 64, 255], 12)]);
  },
);
