import { openPage } from '../support/browser.js';
import { watchLinks } from '../support/link-watch.mjs';

/** A page in which a program takes 150 ms to link. `live(enter)` stages a scene on the display's clock. */
async function slowPage() {
  const page = await openPage();
  await page.evaluate(watchLinks, 150);
  await page.evaluate(() => {
    globalThis.live = (enter) => {
      const canvas = makeCanvas();
      const device = new P.WebGLDevice(canvas, { antialias: false, preserveDrawingBuffer: true });
      return stage(enter, { canvas, clock: 'display', ports: { device } });
    };
  });
  return page;
}

test('a first frame that is linked in the background is the same as one that waited, and so it is after a lost context', async () => {
  const found = await (
    await slowPage()
  ).evaluate(async () => {
    const { canvas, gl } = await globalThis.live((scene) => showpiece(scene));
    const first = picture(canvas);
    const loser = gl.getExtension('WEBGL_lose_context');
    const hear = (type) => new Promise((resolve) => canvas.addEventListener(type, () => setTimeout(resolve)));
    await Promise.all([hear('webglcontextlost'), loser.loseContext()]);
    await Promise.all([hear('webglcontextrestored'), loser.restoreContext()]);
    while (globalThis.linkWatch.incomplete.size > 0) await frames(1);
    await frames(1);
    const { waited } = globalThis.linkWatch;
    const expected = await shot((scene) => showpiece(scene));
    return { waited, first: difference(first, expected), restored: difference(picture(canvas), expected) };
  });
  expect(found).toEqual({ waited: 0, first: 0, restored: 0 });
});

test('when fog is added, every frame shows the scene, first without it and then with it', async () => {
  const found = await (
    await slowPage()
  ).evaluate(async () => {
    const { canvas, scene } = await globalThis.live((scene) => {
      flatCamera(scene);
      show(scene, square(), { color: 'red', unlit: true });
    });
    new P.Fog(scene, { color: 'blue', density: 100 });
    const colors = new Set();
    while (!colors.has('0,0,255')) colors.add(await frames(1).then(() => pixel(canvas).join()));
    return { colors: [...colors], waited: globalThis.linkWatch.waited };
  });
  expect(found).toEqual({ colors: ['255,0,0', '0,0,255'], waited: 0 });
});

test("a shader that fails in the background is reported with the compiler's line", async () => {
  const message = await (
    await slowPage()
  ).evaluate(async () => {
    const shader = P.defineScreenShader({ name: 'broken', fragment: 'vec4 apply(vec4 color) {\n  return colour;\n}' });
    const enter = (scene) => (flatCamera(scene), new P.ShaderEffect(scene, { shader }));
    return globalThis.live(enter).catch(({ code, message }) => `${code}: ${message}`);
  });
  expect(message).toMatch(/^bad-shader: The shader "broken" did not build[^]*Line 2[^]*return colour;/);
});
