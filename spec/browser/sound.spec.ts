import { openPage } from '../support/browser.js';

/**
 * A page that has loaded `tone`, which is 440 Hz at half of full scale, and `notes`, a second of that and a second of
 * 880 Hz. Its context starts only when `gate.isOpen`, and is in `gate.state` if that is set.
 */
async function listening({ sampleRate = 48_000, isOpen = true } = {}) {
  const page = await openPage();
  await page.mouse.click(1, 1);
  await page.evaluate(
    async ([sampleRate, isOpen]) => {
      const gate = { isOpen, state: undefined, tries: 0, starts: 0 };
      globalThis.AudioContext = class extends AudioContext {
        constructor() {
          super({ sampleRate });
          if (!isOpen) this.interrupt('suspended');
        }
        get state() {
          return gate.state ?? super.state;
        }
        interrupt(state) {
          Object.assign(gate, { state, isOpen: false, tries: 0 });
          return this.suspend();
        }
        resume() {
          gate.tries++;
          if (!gate.isOpen) return Promise.reject(new DOMException('Not now', 'InvalidStateError'));
          gate.state = undefined;
          return super.resume();
        }
      };
      const sprites = { low: [0, 1], high: [1.25, 1.5] };
      const load = (a) =>
        Promise.all([P.loadSound(a, 'tone', 'tone.wav'), P.loadSound(a, 'notes', 'films/notes.wav', { sprites })]);
      const { scene, engine } = await stage((scene) => new P.Camera(scene), { root: '', load });
      Object.assign(globalThis, { scene, engine, gate, ...(await openEars()) });
    },
    [sampleRate, isOpen],
  );
  return page;
}

const tone = (hertz, peak) => ({ hertz: expect.closeTo(hertz, 0), peak: expect.closeTo(peak, 2) });
const SILENCE = { peak: expect.closeTo(0, 4) };

test.each([44_100, 48_000])('at %d Hz, a sound has its pitch and volume, and stops with its scene', async (rate) => {
  const page = await listening({ sampleRate: rate });
  const heard = await page.evaluate(async () => {
    const sound = new P.Sound(scene, 'tone', { loop: true, volume: 0.5 });
    const heard = [];
    const exit = () => (scene.exit('done'), engine.step());
    const quieten = () => (engine.use(P.Volumes).effects = 0.2);
    for (const act of [() => sound.play(), () => (sound.volume = 1), () => sound.play({ rate: 2 }), quieten, exit])
      heard.push((act(), await hear()));
    return heard;
  });
  expect(heard).toMatchObject([
    tone(440, 0.25),
    tone(440, 0.5),
    tone(880, 0.5),
    tone(880, 0.1),
    { ...SILENCE, sampleRate: rate },
  ]);
});

test('a source at the left is louder on the left, by the law of equal power, and falls off by its formula', async () => {
  const places = [
    [-1, 0, 0],
    [-3, 0, -4],
    [0, 0, -2],
    [8, 0, 6],
  ];
  const heard = await (
    await listening()
  ).evaluate(async (places) => {
    const source = new P.SoundSource(scene, { rolloff: 0.5 });
    scene.use(P.Acoustics).dopplerFactor = 0;
    source.play('tone', { loop: true });
    const heard = [];
    for (const place of places) heard.push((source.setPosition(place), engine.step(), await hear()));
    return heard;
  }, places);
  const expected = places.map(([x, , z]) => {
    const distance = Math.hypot(x, z);
    const peak = 0.5 / (1 + 0.5 * (distance - 1));
    const angle = ((x / distance + 1) * Math.PI) / 4;
    return { left: expect.closeTo(peak * Math.cos(angle), 2.5), right: expect.closeTo(peak * Math.sin(angle), 2.5) };
  });
  expect(heard).toMatchObject(expected);
});

test('a source that passes at 40 m/s is sharp and then flat, by the Doppler formula', async () => {
  const heard = await (
    await listening()
  ).evaluate(async () => {
    const source = new P.SoundSource(scene, { position: [0, 0, -10], referenceDistance: 50 });
    source.play('tone', { loop: true });
    const move = (ticks) => {
      while (ticks-- > 0) {
        source.translate(0, 0, 40 / 60);
        engine.step();
      }
      return hear();
    };
    return [await move(6), await move(20)];
  });
  expect(heard).toMatchObject([-40, 40].map((away) => ({ hertz: expect.closeTo((440 * 343.3) / (343.3 + away), 0) })));
});

test('a sprite plays its part alone, once or in a loop, and a pause goes on from its place', async () => {
  const heard = await (
    await listening()
  ).evaluate(async () => {
    const sound = new P.Sound(scene, 'notes');
    sound.play({ sprite: 'high' });
    const sprite = await hear(0.08, 0.08);
    const afterSprite = await hear(0.25);
    sound.play({ sprite: 'high', loop: true });
    const looped = await hear(0.8);
    sound.play({ rate: 2 });
    await hear(0.6, 0);
    sound.paused = true;
    const paused = await hear(0.6);
    sound.paused = false;
    return { sprite, afterSprite, looped, paused, resumed: await hear(0.08, 0.08) };
  });
  expect(heard).toMatchObject({
    sprite: tone(880, 0.5),
    afterSprite: SILENCE,
    looped: tone(880, 0.5),
    paused: SILENCE,
    resumed: tone(1760, 0.5),
  });
});

test('sound pauses under a modal overlay and in a hidden tab', async () => {
  const heard = await (
    await listening()
  ).evaluate(async () => {
    P.playSound(scene, 'tone', { loop: true });
    const modal = Object.assign(new P.Overlay(scene), { modal: true });
    const hide = (hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    };
    const heard = [];
    for (const act of [
      () => engine.step(),
      () => (modal.destroy(), engine.step()),
      () => hide(true),
      () => hide(false),
    ])
      heard.push((act(), await hear()));
    return heard;
  });
  expect(heard).toMatchObject([SILENCE, tone(440, 0.5), SILENCE, tone(440, 0.5)]);
});

// Any effect that got through, or a second copy of the music, would add to the peak.
test('while locked, 30 effects and one music loop are asked for; after a click only the music plays, once', async () => {
  const page = await listening({ isOpen: false });
  const before = await page.evaluate(() => {
    for (let i = 0; i < 30; i++) P.playSound(scene, 'notes');
    engine.use(P.Music).play('tone', { fade: 0, volume: 0.5 });
    engine.step();
    gate.isOpen = true;
    return engine.use(P.Mixer).state;
  });
  await page.mouse.click(1, 1);
  const after = await page.evaluate(async () => ({
    heard: await hear(0.3),
    voices: engine.use(P.Mixer).voices,
    state: engine.use(P.Mixer).state,
  }));
  expect(before).toBe('locked');
  expect(after).toMatchObject({ heard: tone(440, 0.25), voices: 1, state: 'running' });
});

test('after an interruption, resume is tried on return and at each tap until it works; the music goes on, once', async () => {
  const page = await listening();
  await page.evaluate(async () => {
    engine.use(P.Music).play('tone', { fade: 0 });
    await hear();
    await context.interrupt('interrupted');
    document.dispatchEvent(new Event('visibilitychange'));
  });
  const tries = [await page.evaluate(() => gate.tries)];
  await page.keyboard.press('a');
  tries.push(await page.evaluate(() => ((gate.isOpen = true), gate.tries)));
  await page.keyboard.press('a');
  expect(tries).toEqual([1, 2]);
  expect(await page.evaluate(() => hear(0.3))).toMatchObject(tone(440, 0.5));
});

test('a spectrum shows a tone in its band, at its level in decibels, and falls when it stops', async () => {
  const { levels, edges, after } = await (
    await listening()
  ).evaluate(async () => {
    const spectrum = new P.Spectrum(scene, { bands: 8, from: 100, to: 12_800, decay: 0.1 });
    const sound = P.playSound(scene, 'tone', { loop: true, volume: 0.2 });
    const look = async (seconds) => (engine.step(0), await hear(), engine.step(seconds), [...spectrum.levels]);
    const levels = await look(0.1);
    sound.stop();
    return { levels, edges: spectrum.edges, after: await look(0.05) };
  });
  const band = edges.findLastIndex((edge) => edge <= 440);
  // A tenth of full scale is 20 dB down, of a range of 60.
  expect(levels).toEqual(levels.map((_, i) => expect.closeTo(i === band ? 2 / 3 : 0, 1.3)));
  expect(after[band]).toBeCloseTo(levels[band] - 0.5);
});

test('a game with no sound never loads howler, and a damaged file is an error that names it', async () => {
  const found = await (
    await openPage()
  ).evaluate(async () => {
    await stage(() => {});
    const loaded = 'Howler' in globalThis;
    const file = new Blob(['RIFF\0\0\0\0WAVE', 'noise'.repeat(20)]);
    const load = (assets) => P.loadSound(assets, 'bad', `${P.mountFiles(assets, [['bad.wav', file]])}bad.wav`);
    return {
      howlerLoadedEarly: loaded,
      error: await stage(() => {}, { load }).catch(({ code, message }) => `${code} ${message}`),
    };
  });
  expect(found).toEqual({
    howlerLoadedEarly: false,
    error: expect.stringMatching(/^bad-file .*bad\.wav could not be decoded/),
  });
});
