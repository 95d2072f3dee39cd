import { openPage } from '../support/browser.js';

/** A page that has loaded a tone of 440 Hz at half of full scale, as `tone`, and can listen to what it plays. */
async function listening(sampleRate) {
  const page = await openPage();
  await page.mouse.click(1, 1);
  await page.evaluate(async (sampleRate) => {
    const Native = AudioContext;
    globalThis.AudioContext = function () {
      return new Native({ sampleRate });
    };
    const { scene, engine } = await stage(() => {}, { root: '', load: (a) => P.loadSound(a, 'tone', 'tone.wav') });
    const analyser = new AnalyserNode(Howler.ctx, { fftSize: 8192 });
    Howler.masterGain.connect(analyser);

    /** The pitch, from rising zero crossings, and the peak, once the audio clock has run for two whole buffers. */
    async function hear() {
      const { context, fftSize } = analyser;
      const seconds = fftSize / context.sampleRate;
      for (const end = context.currentTime + 2 * seconds; context.currentTime < end;) await frames(1);
      const wave = new Float32Array(fftSize);
      analyser.getFloatTimeDomainData(wave);
      const crossings = wave.filter((value, i) => value >= 0 && wave[i - 1] < 0).length;
      return { hertz: crossings / seconds, peak: Math.max(...wave), sampleRate: context.sampleRate };
    }
    Object.assign(globalThis, { scene, engine, hear });
  }, sampleRate);
  return page;
}

// A crossing more or less is 6 Hz.
const tone = (hertz, peak) => ({ hertz: expect.closeTo(hertz, -1.3), peak: expect.closeTo(peak, 1.7) });

test.each([44_100, 48_000])('at %d Hz, a sound has its pitch and volume, and stops with its scene', async (rate) => {
  const page = await listening(rate);
  const heard = await page.evaluate(async () => {
    const sound = new P.Sound(scene, 'tone', { loop: true, volume: 0.5 });
    const heard = [];
    const exit = () => (scene.exit('done'), engine.step());
    for (const act of [() => sound.play(), () => (sound.volume = 1), () => sound.play({ rate: 2 }), exit]) {
      act();
      heard.push(await hear());
    }
    return heard;
  });
  expect(heard).toMatchObject([tone(440, 0.25), tone(440, 0.5), tone(880, 0.5), { peak: 0, sampleRate: rate }]);
});

test('a game with no sound never loads howler, and a damaged file is an error that names it', async () => {
  const found = await (
    await openPage()
  ).evaluate(async () => {
    await stage(() => {});
    const loaded = 'Howler' in globalThis;
    const file = new Blob(['RIFF\0\0\0\0WAVE', 'noise'.repeat(20)]);
    const load = (assets) => P.loadSound(assets, 'bad', `${P.mountFiles(assets, [['bad.wav', file]])}bad.wav`);
    return [loaded, await stage(() => {}, { load }).catch(({ code, message }) => `${code} ${message}`)];
  });
  expect(found).toEqual([false, expect.stringMatching(/^bad-file .*bad\.wav could not be decoded/)]);
});
