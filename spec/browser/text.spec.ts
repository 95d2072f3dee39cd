import { inPage, openPage, rgb } from '../support/browser.js';
import { triangleFont } from '../support/font.js';

/** In the page: draws a label, and then the browser's own rendering of its lines, and says how alike they are. */
async function againstBrowser({ text, size, width, direction = 'ltr', padding = 10 }) {
  const across = width + 32;
  const down = Math.ceil(size * 6) + 40;
  let label;
  const enter = (scene) =>
    (label = new P.Label(scene, {
      text,
      size,
      width,
      padding,
      color: 'white',
      font: 'sans-serif',
      weight: 400,
      anchor: 'top-left',
    }));
  return shot(
    enter,
    ({ canvas }) => {
      const own = Object.assign(document.createElement('canvas'), { width: across, height: down });
      const pen = Object.assign(own.getContext('2d'), {
        font: `${size}px sans-serif`,
        direction,
        fillStyle: 'white',
        textRendering: 'geometricPrecision',
      });
      const x = direction === 'rtl' ? 16 + width - padding : 16 + padding;
      label.lines.forEach((line, row) =>
        pen.fillText(line, x, Math.round(16 + padding / 2 + ((row + 0.5) * 1.3 + 0.35) * size)),
      );
      const ours = picture(canvas).filter((_, i) => i % 4 === 0);
      const theirs = picture(own).filter((_, i) => i % 4 === 3);
      const sum = (pick) => ours.reduce((total, value, i) => total + pick(value, theirs[i]), 0);
      return {
        lines: label.lines.length,
        overlap: sum(Math.min) / sum(Math.max),
        weight: sum((a) => a) / sum((_, b) => b),
        ink: inkBox(canvas),
      };
    },
    { size: [across, down] },
  );
}

test.each([
  ['small', 'Quiet harbour, heavy waves', 14, 300, 0.7],
  ['kerned', 'AVATAR, To you', 40, 400, 0.75],
  ['very large', 'Ag', 300, 500, 0.93],
])("%s text covers what the browser's own does", async (_, text, size, width, least) => {
  const { overlap, weight } = await inPage(againstBrowser, { text, size, width });
  expect(overlap).toBeGreaterThan(least);
  expect(Math.abs(weight - 1)).toBeLessThan(0.12);
});

test("Arabic with digits wraps in a padded label, joined and ordered as the browser's own, and wholly inside", async () => {
  const { lines, overlap, ink } = await inPage(againstBrowser, {
    text: 'على العشب 125 جوهرة (من 300) فاجمعها',
    size: 40,
    width: 380,
    direction: 'rtl',
  });
  expect(lines > 1).toBe(true);
  expect(overlap > 0.7).toBe(true);
  expect(ink[0] >= 16).toBe(true);
  expect(ink[2] <= 396).toBe(true);
  expect(ink[2] > 376).toBe(true);
});

/** In the page: "A" is a right-angled triangle of half an em in this font. */
const withTriangles = async (run, options) => {
  const page = await openPage('', options);
  await page.evaluate(
    (bytes) => {
      globalThis.load = (assets) => P.loadFont(assets, 'Triangles', Uint8Array.from(bytes));
      globalThis.fontBytes = Uint8Array.from(bytes);
      globalThis.triangle = (owner, more) =>
        new P.Label(owner, { text: 'A', font: 'Triangles', weight: 400, color: 'white', ...more });
      globalThis.greys = (canvas, y) => row(canvas, y).filter((red) => red > 12 && red < 243).length;
    },
    [...triangleFont()],
  );
  return run ? page.evaluate(run) : page;
};

test('a loaded font is drawn to its own outline, with edges a pixel or so soft at any size, and is released with its scene', async () => {
  const seen = await withTriangles(async () => {
    const all = [];
    for (const size of [24, 100, 900]) {
      const read = ({ canvas }) => {
        const [left, top, right, bottom] = inkBox(canvas);
        const area = picture(canvas).reduce((sum, value, i) => sum + (i % 4 ? 0 : value / 255), 0);
        return {
          isSized: Math.abs(right - left - size / 2) + Math.abs(bottom - top - size / 2) < 2 + size / 50,
          area: area / (size * size),
          greys: greys(canvas, (top + bottom) >> 1),
        };
      };
      all.push(await shot((scene) => triangle(scene, { size, lineHeight: 0.7 }), read, { size: [700, 700], load }));
    }
    return { glyphs: all, fontsLeft: document.fonts.size };
  });
  expect(seen).toEqual({
    glyphs: Array(3).fill({ isSized: true, area: expect.closeTo(1 / 8, 1.7), greys: expect.any(Number) }),
    fontsLeft: 0,
  });
  expect(Math.max(...seen.glyphs.map(({ greys }) => greys))).toBeLessThanOrEqual(4);
});

test("text is laid out and drawn again when the page's own font arrives", async () => {
  const seen = await withTriangles(async () => {
    let label;
    const { engine, canvas } = await stage((scene) => (label = triangle(scene, { size: 40 })), { size: [200, 100] });
    const before = picture(canvas);
    document.fonts.add(await new FontFace('Triangles', fontBytes).load());
    engine.step();
    return { width: label.screenRect.width, redrawn: difference(before, picture(canvas)) > 0 };
  });
  expect(seen).toEqual({ width: expect.closeTo(24), redrawn: true });
});

test('an outline is as wide as it is asked to be, and a shadow as far off', async () => {
  const line = await withTriangles(async () => {
    const style = {
      size: 200,
      outline: { color: 'red', width: 0.05 },
      shadow: { color: 'blue', offset: [-0.1, 0], blur: 0 },
    };
    const read = ({ canvas }) => [105, 115, 135, 145].map((x) => pixel(canvas, x, 230));
    return shot((scene) => triangle(scene, style), read, { size: [400, 400], load });
  });
  // Its upright side is at 140.
  expect(line).toEqual([
    [0, 0, 0],
    [0, 0, 255],
    [255, 0, 0],
    [255, 255, 255],
  ]);
});

test('when the pixel ratio goes from 1 to 2, the buffer and the text sharpen, and the layout and the hit areas stay put', async () => {
  const page = await withTriangles();
  const read = () =>
    page.evaluate(() => {
      engine.step();
      const [left, top, right] = inkBox(canvas).map((at) => Math.round(at / devicePixelRatio));
      return {
        width: canvas.width,
        bounds: button.screenRect,
        ink: [left, top, right],
        soft: greys(canvas, 55 * devicePixelRatio) / devicePixelRatio,
        clicks: globalThis.clicks,
      };
    });
  await page.evaluate(async () => {
    globalThis.clicks = 0;
    const options = {
      label: 'A',
      font: 'Triangles',
      weight: 400,
      color: 'white',
      size: 60,
      background: '#0000',
      onClick: () => globalThis.clicks++,
    };
    Object.assign(
      globalThis,
      await stage((scene) => (globalThis.button = new P.Button(scene, options)), { size: [300, 100], load }),
    );
  });
  const before = await read();
  await (
    await page.context().newCDPSession(page)
  ).send('Emulation.setDeviceMetricsOverride', { width: 1000, height: 640, deviceScaleFactor: 2, mobile: false });
  const after = await read();
  expect(after).toMatchObject({
    width: 600,
    bounds: before.bounds,
    ink: before.ink.map((at) => expect.closeTo(at, -0.5)),
  });
  expect(after.soft).toBeLessThan(before.soft);
  for (const x of [57, 63, 237, 243]) {
    await page.mouse.click(x, 50);
    await read();
  }
  expect((await read()).clicks).toBe(2);
});

test('past the bound of the atlas every glyph is still drawn, and a lost context gives the same image back', async () => {
  const seen = await inPage(async () => {
    // Forty faces of the alphabet at this size are more than it holds.
    const { engine, canvas, gl, scene } = await stage((scene) => new P.Theme(scene, { margin: 0, gap: 0, scale: 1 }), {
      size: [900, 600],
    });
    const make = (i) =>
      new P.Label(scene, {
        text: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
        size: 80,
        lineHeight: 1,
        font: `f${i}, sans-serif`,
        anchor: 'top-left',
        height: 0,
      });
    const first = make(0);
    engine.step();
    const alone = picture(canvas);
    first.opacity = 0.001;
    for (let i = 1; i < 39; i++) make(i).opacity = 0.001;
    make(39);
    engine.step();
    const crowded = picture(canvas);
    const stats = P.widgetStats(engine);
    const lose = gl.getExtension('WEBGL_lose_context');
    const hear = (type) =>
      new Promise((resolve) => canvas.addEventListener(`webglcontext${type}`, () => setTimeout(resolve)));
    await Promise.all([hear('lost'), lose.loseContext()]);
    await Promise.all([hear('restored'), lose.restoreContext()]);
    engine.step();
    return {
      glyphs: stats.glyphs,
      atlasBytes: stats.atlasBytes,
      sameWhenCrowded: compare(alone, crowded, 128).share < 0.002,
      differenceAfterRestore: difference(crowded, picture(canvas)),
    };
  });
  expect(seen).toEqual({ glyphs: 40 * 26, atlasBytes: 2 ** 24, sameWhenCrowded: true, differenceAfterRestore: 0 });
});

test('a nine-slice keeps its corners as its middle stretches, a list clips, and an overlay of it all is one draw', async () => {
  const seen = await inPage(async () => {
    const texture = new P.Texture(
      image(6, 6, (x, y) => [x < 2 || x > 3 ? 255 : 0, y < 2 || y > 3 ? 255 : 0, 128, 255]),
      { mipmaps: false },
    );
    const enter = (scene) => {
      const list = new P.ScrollList(scene, { width: 60, height: 40, padding: 0, gap: 0 });
      new P.Picture(list, { texture, slice: 2, width: 40, height: 30 });
      new P.ProgressBar(list, { value: 1, color: 'white', width: 40, height: 100 });
    };
    const places = [
      [21, 31],
      [23, 31],
      [21, 33],
      [23, 33],
      [56, 56],
      [58, 58],
      [40, 69],
      [40, 70],
    ];
    const read = ({ canvas, engine }) => ({
      drawCalls: engine.stats.drawCalls,
      colors: places.map((at) => pixel(canvas, ...at)),
    });
    return shot(enter, read, { size: [100, 100] });
  });
  expect(seen.drawCalls).toBe(1);
  expect(seen.colors).toEqual([
    [255, 255, 128],
    [0, 255, 128],
    [255, 0, 128],
    [0, 0, 128],
    [0, 0, 128],
    [255, 255, 128],
    [255, 255, 255],
    [0, 0, 0],
  ]);
});

test('text in the scene is as large as its metres say, and is hidden by what is in front, as debug lines are not', async () => {
  const seen = await withTriangles(async () => {
    const enter = (scene) => {
      flatCamera(scene, 4);
      new P.WorldText(scene, {
        text: 'A',
        font: 'Triangles',
        weight: 400,
        size: 4,
        color: '#808080',
        anchor: [0, 0.5],
      });
    };
    return shot(
      enter,
      ({ canvas, scene, engine }) => {
        const box = inkBox(canvas);
        const grey = pixel(canvas, 110, 160);
        show(scene, square(), { color: 'blue', unlit: true }, { position: [0, 0, 1], scale: 4 });
        scene.use(P.DebugDraw).line([-1, 1, 0], [1, 1, 0], { color: 'red', duration: 1 });
        engine.step();
        return { box, grey, behindMesh: pixel(canvas, 110, 160), debugLine: pixel(canvas, 100, 50) };
      },
      { size: [200, 200], load },
    );
  });
  // The baseline is 0.35 em below the middle of the line.
  expect(seen).toEqual({
    box: rgb([100, 70, 200, 170], 3),
    grey: rgb([128, 128, 128]),
    behindMesh: [0, 0, 255],
    debugLine: [255, 0, 0],
  });
});

test('texts in one draw call keep their own places, tints and opacities, in depth order, 1,000 km out', async () => {
  const seen = await withTriangles(async () => {
    const far = 1e6;
    const texts = [];
    const enter = (scene) => {
      flatCamera(scene, 8, { position: [far, 0, 5] });
      const add = (x, z, options) => {
        const style = { text: 'A', font: 'Triangles', weight: 400, size: 4, anchor: [0, 0.5] };
        texts.push(new P.WorldText(scene, { ...style, position: [far + x, 0, z], ...options }));
      };
      add(-4, 0, { color: 'yellow', tint: 'cyan' });
      add(-1, 1, { color: 'red', opacity: 0.5 });
      add(-1, 0, { color: 'blue' });
      add(2, 0, { text: 'AAAAAAAAAA', facing: 'node' });
    };
    const { canvas, engine, gl } = await stage(enter, { size: [400, 400], load });
    const read = () => {
      engine.step();
      return { drawCalls: engine.stats.drawCalls, colors: [10, 160, 310].map((x) => pixel(canvas, x, 260)) };
    };
    const first = read();
    texts[0].destroy();
    texts[1].translate(0, 0, -2);
    texts[3].text = 'A';
    texts[3].tint = 'red';
    const changed = read();
    const lose = gl.getExtension('WEBGL_lose_context');
    const hear = (type) =>
      new Promise((resolve) => canvas.addEventListener(`webglcontext${type}`, () => setTimeout(resolve)));
    await Promise.all([hear('lost'), lose.loseContext()]);
    await Promise.all([hear('restored'), lose.restoreContext()]);
    return { first, changed, restored: read() };
  });
  expect(seen.first).toEqual({ drawCalls: 1, colors: [rgb([0, 255, 0]), rgb([128, 0, 127]), rgb([255, 255, 255])] });
  expect(seen.changed).toEqual({ drawCalls: 1, colors: [rgb([0, 0, 0]), rgb([0, 0, 255]), rgb([255, 0, 0])] });
  expect(seen.restored).toEqual(seen.changed);
});
