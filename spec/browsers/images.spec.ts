import { crc32 } from 'node:zlib';
import { rgb } from '../support/browser-matchers.js';
import { png } from '../support/gltf.js';
import { inEachBrowser } from './support/each-browser.js';

const QUARTERS = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [128, 100, 50],
];
const quartersWith = (alphas) =>
  png(
    2,
    2,
    QUARTERS.flatMap((color, i) => [...color, alphas[i]]),
  );

/** A PNG with one more chunk, after its header. */
function withChunk(file, type, body) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(body), Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length, 0);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([file.subarray(0, 33), chunk, file.subarray(33)]);
}

/** In the page: fills a canvas with an image on an opaque material, and reads its quarters. */
async function draw({ file, root }) {
  let colorMap;
  const source = typeof file === 'string' ? file : Uint8Array.from(file);
  const load = async (assets) => (colorMap = await P.loadTexture(assets, source, { filter: 'nearest' }));
  const enter = (scene) => (flatCamera(scene), show(scene, square(), { colorMap, unlit: true }));
  const { canvas, gl, engine } = await stage(enter, { load, root });
  const first = quarters(canvas);
  // A lost context uploads the image again.
  const loser = gl.getExtension('WEBGL_lose_context');
  const hear = (type) => new Promise((resolve) => canvas.addEventListener(type, () => setTimeout(resolve)));
  await Promise.all([hear('webglcontextlost'), loser.loseContext()]);
  gl.getError();
  await Promise.all([hear('webglcontextrestored'), loser.restoreContext()]);
  engine.step();
  return { first, restored: quarters(canvas) };
}

inEachBrowser((open) => {
  const svg = QUARTERS.map(
    (color, i) => `<rect x="${(i % 2) * 8}" y="${(i >> 1) * 8}" width="8" height="8" fill="rgb(${color})"/>`,
  );
  test.each([
    ['an opaque PNG', quartersWith([255, 255, 255, 255])],
    ['a PNG whose texels are transparent or nearly so', quartersWith([0, 1, 128, 3])],
    ['a PNG that states a gamma of 1', withChunk(quartersWith([255, 255, 255, 255]), 'gAMA', [0, 1, 0x86, 0xa0])],
    ['an SVG', Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16">${svg.join('')}</svg>`)],
  ])('%s is drawn with the colors in its file', async (_, file) => {
    const colors = QUARTERS.map((color) => rgb(color));
    expect(await (await open()).evaluate(draw, { file: [...file] })).toEqual({ first: colors, restored: colors });
  });

  test.each(['uastc.ktx2', 'etc1s.ktx2'])('%s is drawn with the colors that went in', async (file) => {
    const colors = [...QUARTERS.slice(0, 3), [128, 128, 128]].map((color) => rgb(color, 8));
    const found = await (await open()).evaluate(draw, { file, root: 'compressed' });
    expect(found).toEqual({ first: colors, restored: colors });
  });

  test('a JPEG is turned as its Exif data says', async () => {
    const page = await open();
    const jpeg = await page.evaluate(async (colors) => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 32 });
      const context = canvas.getContext('2d');
      colors.forEach((color, i) => {
        context.fillStyle = `rgb(${color})`;
        context.fillRect((i % 2) * 32, (i >> 1) * 16, 32, 16);
      });
      const blob = await new Promise((resolve) => canvas.toBlob(resolve, 'image/jpeg', 1));
      return [...new Uint8Array(await blob.arrayBuffer())];
    }, QUARTERS);
    // One tag, Orientation, with the value 6: a quarter turn clockwise.
    const exif = Buffer.from(
      'ffe10022 457869660000 4d4d002a00000008 0001 0112 0003 00000001 00060000 00000000'.replaceAll(' ', ''),
      'hex',
    );
    const { first } = await page.evaluate(draw, { file: [...jpeg.slice(0, 2), ...exif, ...jpeg.slice(2)] });
    expect(first).toEqual([2, 0, 3, 1].map((i) => rgb(QUARTERS[i], 6)));
  });

  test("a terrain shows the layer that its splat map's green names, where the map's alpha is 0", async () => {
    const color = await (
      await open()
    ).evaluate(
      async (file) => {
        let splatMap;
        const load = async (assets) => (splatMap = await P.loadTexture(assets, Uint8Array.from(file)));
        const enter = (scene) => {
          new P.Camera(scene, { position: [0, 2, 0.01] }).lookAt([0, 0, 0]);
          scene.ambient = 'white';
          const heightmap = new P.Heightmap({ heights: () => 0, columns: 9, rows: 9 });
          const layers = ['blue', 'lime', 'red', 'red'].map((color) => ({ color }));
          new P.Terrain(scene, { heightmap, splatMap, layers });
        };
        return shot(enter, ({ canvas }) => pixel(canvas), { load });
      },
      [...png(1, 1, [0, 255, 0, 0])],
    );
    expect(color.indexOf(Math.max(...color))).toBe(1);
    expect(color[1]).toBeGreaterThan(200);
  });

  test('an image that is cut short is refused by its code', async () => {
    const page = await open('browsers.html', { expected: /corrupt or truncated/ });
    const code = await page.evaluate(
      async (file) => {
        const { scene } = await stage(() => {});
        return P.loadTexture(P.assetsOf(scene), Uint8Array.from(file)).then(
          () => 'loaded',
          ({ code }) => code,
        );
      },
      [...quartersWith([255, 255, 255, 255]).subarray(0, 36)],
    );
    expect(code).toBe('bad-file');
  });
});
