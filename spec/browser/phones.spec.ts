// What a phone's GPU, browser and app shell need. Each is traced or stood in for in Chromium.
import { openPage } from '../support/browser.js';

const PHONE = { viewport: { width: 393, height: 852 }, deviceScaleFactor: 3 };

test.each([
  [undefined, 3],
  [2, 2],
  [1.5, 1.5],
  [4, 3],
])('with a maxPixelRatio of %s, a screen of ratio 3 is drawn at %d, and picked in CSS pixels', async (limit, ratio) => {
  const found = await (
    await openPage('', PHONE)
  ).evaluate(async (maxPixelRatio) => {
    const enter = (scene) => {
      scene.camera = flatCamera(scene, 2);
      show(scene, square(), { unlit: true });
    };
    const { canvas, scene } = await stage(enter, { size: [100, 60], maxPixelRatio });
    return { size: [canvas.width, canvas.height], box: inkBox(canvas), center: scene.camera.worldToScreen([0, 0, 0]) };
  }, limit);
  expect(found.size).toEqual([100 * ratio, 60 * ratio]);
  expect(found.box).toEqual([35, 15, 65, 45].map((edge) => expect.closeTo(edge * ratio, -0.1)));
  expect(found.center.slice(0, 2)).toEqual([50, 30]);
});

/** In the page: the resolves and invalidations of one frame, in order, and how many depth textures there are. */
async function traceFrame(effects) {
  const canvas = makeCanvas();
  const gl = canvas.getContext('webgl2', { alpha: false, preserveDrawingBuffer: true });
  const names = { [gl.COLOR_ATTACHMENT0]: 'color', [gl.DEPTH_ATTACHMENT]: 'depth', [gl.DEPTH]: 'canvas depth' };
  const calls = [];
  let depthTextures = 0;
  const watch = (name, note) => {
    const original = gl[name].bind(gl);
    gl[name] = (...given) => (note(...given), original(...given));
  };
  watch('blitFramebuffer', (...given) => calls.push(given[8] & gl.DEPTH_BUFFER_BIT ? 'resolve all' : 'resolve color'));
  watch('invalidateFramebuffer', (_, points) => calls.push(`invalidate ${points.map((point) => names[point])}`));
  watch('texStorage2D', (_, __, format) => (depthTextures += Number(format === gl.DEPTH_COMPONENT24)));
  const enter = (scene) => {
    flatCamera(scene, 2);
    show(scene, square(), { unlit: true });
    for (const name of effects) new P[name](scene);
  };
  const { engine } = await stage(enter, { canvas });
  calls.length = 0;
  engine.step();
  return { calls: [...new Set(calls)], depthTextures, center: pixel(canvas)[0] > 100, error: gl.getError() };
}

test.each([
  [[], ['invalidate canvas depth'], 0],
  [['Bloom'], ['resolve color', 'invalidate color,depth', 'invalidate color', 'invalidate canvas depth'], 0],
  [['DepthOfField'], ['resolve all', 'invalidate color,depth', 'invalidate canvas depth'], 1],
])('with the effects %j, a frame resolves and keeps only what is read', async (effects, calls, depthTextures) => {
  const found = await (await openPage()).evaluate(traceFrame, effects);
  expect(found).toEqual({ calls, depthTextures, center: true, error: 0 });
});

test('a long press cannot select the canvas or highlight it', async () => {
  const style = await (
    await openPage()
  ).evaluate(async () => {
    const { canvas } = await stage(() => {});
    const { webkitUserSelect, webkitTapHighlightColor } = getComputedStyle(canvas);
    return { webkitUserSelect, webkitTapHighlightColor };
  });
  expect(style).toEqual({ webkitUserSelect: 'none', webkitTapHighlightColor: 'rgba(0, 0, 0, 0)' });
});

test("with no constructed style sheets, the canvas still fills its box, and the page's head is left as it was", async () => {
  const before = () => delete Document.prototype.adoptedStyleSheets;
  const found = await (
    await openPage('', { before })
  ).evaluate(async () => {
    const { canvas, engine } = await stage(() => {}, { size: [120, 70] });
    const size = [canvas.width, canvas.height];
    engine.destroy();
    return { size, styles: document.querySelectorAll('style').length };
  });
  expect(found).toEqual({ size: [120, 70], styles: 0 });
});

test("on an app's own scheme, a file that comes with no status is read, whole or as media", async () => {
  const found = await (
    await openPage()
  ).evaluate(async () => {
    const file = await (await fetch('tone.wav')).arrayBuffer();
    globalThis.fetch = async () =>
      Object.defineProperties(new Response(file), { status: { value: 0 }, ok: { value: false } });
    const { scene } = await stage(() => {});
    const load = (address) =>
      P.loadSound(P.assetsOf(scene), address, new URL(address)).then(
        () => 'loaded',
        ({ code }) => code,
      );
    const { result } = await M.discover(new URL('capacitor://localhost/tone.wav'));
    return { app: await load('capacitor://localhost/tone.wav'), blob: result };
  });
  expect(found).toEqual({ app: 'loaded', blob: 'ok' });
});

test('where Ogg cannot be decoded, an Ogg file is refused with the right advice, and a list passes it by unread', async () => {
  const page = await openPage();
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  const found = await page.evaluate(async () => {
    const { canPlayType } = HTMLMediaElement.prototype;
    HTMLMediaElement.prototype.canPlayType = function (type) {
      return /ogg/.test(type) ? '' : canPlayType.call(this, type);
    };
    const { scene } = await stage(() => {}, { root: '.' });
    const ogg = new TextEncoder().encode('OggS'.padEnd(200));
    const { code, message } = await P.loadSound(P.assetsOf(scene), 'ogg', ogg).catch((error) => error);
    await P.loadSound(P.assetsOf(scene), 'tone', ['tone.ogg', 'tone.wav']);
    return { code, message, duration: new P.Sound(scene, 'tone').duration };
  });
  expect(found).toEqual({
    code: 'unsupported',
    message: expect.stringMatching(/is OGG, which this browser cannot decode\. Save it as MP3, AAC or WAV/),
    duration: expect.closeTo(1, 2),
  });
  expect(requests.filter((url) => url.endsWith('.ogg'))).toEqual([]);
});

test.each([
  [false, /only on a secure page\. Serve the game over HTTPS/],
  [true, /this browser has no WebCodecs VideoDecoder/],
])('with no WebCodecs (on a secure page: %s), a video names the real cause', async (isSecure, cause) => {
  const found = await (
    await openPage()
  ).evaluate(async (isSecure) => {
    delete globalThis.VideoDecoder;
    Object.defineProperty(globalThis, 'isSecureContext', { value: isSecure });
    const { scene } = await stage(() => {}, { root: 'films', clock: 'display' });
    const player = new M.MediaPlayer(scene, 'tracks.mkv');
    const heard = new Promise((resolve) => player.events.on(scene, 'missing-decoder', resolve));
    await player.pause();
    return [(await heard).description, (await M.discover(new URL('films/tracks.mkv', location.href))).message];
  }, isSecure);
  for (const message of found) expect(message).toMatch(cause);
  expect(found.join()).not.toMatch(/Save it as/);
});

test('a gamepad press unlocks sound, and gamepads are then left alone', async () => {
  const found = await (
    await openPage()
  ).evaluate(async () => {
    const button = { pressed: false };
    let polls = 0;
    navigator.getGamepads = () => (polls++, [null, { buttons: [button] }]);
    // As in a browser, a context can start only while the press counts as a gesture.
    globalThis.AudioContext = class extends AudioContext {
      #state = 'suspended';
      get state() {
        return this.#state;
      }
      async resume() {
        if (!button.pressed) return;
        this.#state = 'running';
        this.dispatchEvent(new Event('statechange'));
      }
    };
    const { engine } = await stage(() => {}, { root: '.', load: (assets) => P.loadSound(assets, 'tone', 'tone.wav') });
    await frames(3);
    const before = engine.use(P.Mixer).state;
    button.pressed = true;
    await frames(3);
    polls = 0;
    await frames(3);
    return { before, after: engine.use(P.Mixer).state, polls };
  });
  expect(found).toEqual({ before: 'locked', after: 'running', polls: 0 });
});

test("the mixer's session is the page's for as long as the engine lives", async () => {
  const types = await (
    await openPage()
  ).evaluate(async () => {
    navigator.audioSession = { type: 'auto' };
    const { engine } = await stage(() => {});
    engine.use(P.Mixer).session = 'playback';
    const during = navigator.audioSession.type;
    engine.destroy();
    return { during, after: navigator.audioSession.type };
  });
  expect(types).toEqual({ during: 'playback', after: 'auto' });
});

test.each([
  [true, ['raw', 'raw']],
  [false, ['raw', 'adjusted', 'adjusted']],
])('a pointer lock asks for raw movement (which the system has: %s)', async (hasRawMovement, expected) => {
  const requests = await (
    await openPage()
  ).evaluate(async (hasRawMovement) => {
    const { engine, scene, canvas } = await stage((scene) => new P.Camera(scene));
    const requests = [];
    canvas.requestPointerLock = async (options) => {
      requests.push(options?.unadjustedMovement ? 'raw' : 'adjusted');
      if (options?.unadjustedMovement && !hasRawMovement) throw new DOMException('No', 'NotSupportedError');
    };
    new P.PointerLock(scene);
    engine.step();
    for (let click = 0; click < 2; click++) await frames(1).then(() => canvas.click());
    await frames(1);
    return requests;
  }, hasRawMovement);
  expect(requests).toEqual(expected);
});
