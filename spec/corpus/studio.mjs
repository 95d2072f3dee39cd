// Takes pictures of a folder's models in Chromium, with either engine, and decodes its media there.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { PNG } from 'pngjs';
import { launchChromium } from '../../scripts/chromium.mjs';
import { serveFolder } from '../../scripts/static-server.mjs';

const FOLDER = '.cache/corpus';

/** Writes square pictures side by side, and returns the file's name. */
export function keepPictures(name, pictures) {
  const { size } = pictures[0];
  const png = new PNG({ width: size * pictures.length, height: size });
  for (const [place, { pixels }] of pictures.entries()) {
    for (let y = 0; y < size; y++) {
      pixels.copy(png.data, 4 * ((size - 1 - y) * png.width + place * size), 4 * y * size, 4 * (y + 1) * size);
    }
  }
  const file = `${FOLDER}/${name.replaceAll(/[^\w.-]+/g, '_')}.png`;
  writeFileSync(file, PNG.sync.write(png, { colorType: 2 }));
  return file;
}

/** Calls `work(shoot, decodeAll)`. A picture is `{ size, pixels }`, in RGBA from the bottom row up; page/ says what a shot holds. */
export async function inStudio(root, work) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(`${FOLDER}/page`, { recursive: true });
  writeFileSync(`${FOLDER}/page/index.html`, '<!doctype html><link rel="icon" href="data:,">');
  const bundling = { bundle: true, splitting: true, format: 'esm', outdir: `${FOLDER}/page` };
  await build({ entryPoints: ['spec/corpus/page/main.mjs'], ...bundling });
  const browser = await launchChromium();
  const project = await serveFolder('.');
  const corpus = await serveFolder(root, { headers: { 'access-control-allow-origin': new URL(project.url).origin } });
  try {
    const page = await browser.newPage();
    await page.goto(`${project.url}${FOLDER}/page/`);
    const urlOf = (file) => corpus.url + file.split('/').map(encodeURIComponent).join('/');
    const call = (name, order) =>
      page.evaluate(async ([name, order]) => (await import('./main.js'))[name](order), [name, order]);
    const shoot = async (engine, file, size, shots) => {
      const { unread, pictures } = await call('shoot', { engine, url: urlOf(file), size, shots });
      return { unread, pictures: pictures.map((text) => ({ size, pixels: Buffer.from(text, 'base64') })) };
    };
    return await work(shoot, (file, options) => call('decodeAll', { url: urlOf(file), ...options }));
  } finally {
    project.close();
    corpus.close();
    await browser.close();
  }
}
