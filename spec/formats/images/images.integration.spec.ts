import { readFileSync } from 'node:fs';
import { assetsOf, loadCubeMap } from 'proscenium';
import { bare, failure } from '../../support/games.js';
import { COMPRESSED } from '../../support/generated-files.js';
import { png } from '../../support/gltf.js';
import { tga } from '../../support/images.js';
import { loadImage } from '../../support/models.js';

const RED = [255, 0, 0];
const GREEN = [0, 255, 0];
const BLUE = [0, 0, 255];
const ktx2 = (name) => readFileSync(`${COMPRESSED}/${name}.ktx2`);

const cornerColors = ({ width, pixels }) =>
  [0, width - 1, width * (width - 1), width * width - 1].map((i) => [...pixels.subarray(4 * i, 4 * i + 3)]);
const roughly = (colors) => colors.map((color) => color.map((value) => expect.closeTo(value, -1.4)));
const QUARTERS = [RED, GREEN, BLUE, [128, 128, 128]];

test.each(['etc1s', 'uastc', 'odd'])('%s.ktx2 is transcoded to the colours that went in', async (name) => {
  expect(cornerColors(await loadImage(ktx2(name)))).toEqual(roughly(QUARTERS));
});

test('a cube map comes from one KTX2 file or from six images of any formats, in order', async () => {
  const assets = assetsOf((await bare()).scene);
  const packed = await loadCubeMap(assets, ktx2('cube'));
  expect(packed.faces.map(({ image }) => cornerColors(image)[0])).toEqual(
    roughly([0, 1, 2, 3, 0, 1].map((turn) => QUARTERS[turn])),
  );
  const greys = [0, 1, 2, 3, 4].map((grey) => tga({ type: 3, bits: 8, width: 1, height: 1 }, [grey]));
  const { size, faces } = await loadCubeMap(assets, [...greys, png(1, 1, [0, 0, 0, 0])]);
  expect(size).toBe(1);
  expect(faces[0].wrapU).toBe('clamp');
  expect(faces.slice(0, 5).map(({ image }) => image.pixels[0])).toEqual([0, 1, 2, 3, 4]);
  await expect(loadCubeMap(assets, [...greys, ktx2('uastc')])).rejects.toThrow(
    failure('bad-file', /all of one size.*32×32/),
  );
  await expect(loadCubeMap(assets, greys)).rejects.toThrow(failure('bad-argument', /six images/));
});
const patched = (bytes, at, ...values) => Uint8Array.from(bytes, (byte, i) => values[i - at] ?? byte);

test.each([
  ['bad-file', /cut short: level 0/, ktx2('uastc').subarray(0, -10)],
  ['unsupported', /Vulkan format 145/, patched(ktx2('uastc'), 12, 145)],
])('a broken KTX2 image is a %s error: %s', async (code, message, bytes) => {
  await expect(loadImage(bytes)).rejects.toThrow(failure(code, message));
});
