// Times loading. Each load has a new page, so its code is as cold as a player's is.
import { writeFileSync } from 'node:fs';
import { comparePictures } from '../pictures.mjs';
import { median } from '../race.mjs';
import { CANVAS } from '../workloads.mjs';
import { FILES } from './files.mjs';

const ROUNDS = 9;

async function timeLoad(browser, url, { name, file }, keepPicture) {
  const page = await browser.newPage();
  await page.goto(url);
  const result = await page.evaluate(
    async ([name, file, size, keepPicture]) => {
      const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), size));
      const { load, show } = await (await import(`./loading/${name}.js`)).default(canvas);
      await new Promise((resolve) => setTimeout(resolve, 500));
      const began = performance.now();
      const model = await load(file);
      const loaded = performance.now();
      const triangles = show(model);
      const shown = performance.now();
      const gl = canvas.getContext('webgl2');
      const pixels = new Uint8Array(4 * size.width * size.height);
      gl.readPixels(0, 0, size.width, size.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return { load: loaded - began, shown: shown - began, triangles, ...(keepPicture && { pixels: [...pixels] }) };
    },
    [name, file, CANVAS, keepPicture],
  );
  await page.close();
  return result;
}

/** For each file, the median milliseconds until it is loaded, and until its first frame has been submitted. */
export async function raceLoading(browser, url, folder) {
  const results = [];
  for (const { name: file, title, target, make } of FILES) {
    const whole = await make(1);
    writeFileSync(`${folder}/${file}`, whole);
    writeFileSync(`${folder}/quarter-${file}`, await make(1 / 4));
    const rows = [
      { name: 'proscenium', file },
      { name: 'three', file },
      { name: 'proscenium', file: `quarter-${file}` },
    ].map((row) => ({ ...row, samples: [] }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const row of rows) row.samples.push(await timeLoad(browser, url, row, round === 0));
    }
    const firsts = rows.slice(0, 2).map(({ name, samples }) => ({ workload: file, name, mode: 'load', ...samples[0] }));
    if (firsts[0].triangles !== firsts[1].triangles) throw new Error(`${file} was not drawn with the same triangles.`);
    comparePictures(folder, firsts);
    const [ours, three, quarter] = rows.map(({ samples }) => ({
      load: median(samples.map((sample) => sample.load)),
      shown: median(samples.map((sample) => sample.shown)),
    }));
    results.push({ title, target, bytes: whole.length, ours, three, quarter });
  }
  return results;
}
