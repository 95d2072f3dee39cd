// The package in other people's pages: Vite, React, a strict policy, and no bundler at all.
import { spawn } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { PNG } from 'pngjs';
import { openPage } from '../support/browser.js';
import { folderOf } from '../support/files.js';
import { install, MINUTES, run, tarball } from './shell.js';
import { ART, COMPRESSED } from '../support/generated-files.js';

const MANUAL = readFileSync('docs/embedding.md', 'utf8');
const blocks = (language) =>
  Array.from(MANUAL.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g')), ([, text]) => text);
const pageOf = (body) => `<!doctype html><link rel="icon" href="floor.png">${body}`;
const CANVAS = '<canvas width="200" height="150"></canvas>';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };

let project;

beforeAll(() => {
  project = folderOf({
    'package.json': { name: 'site', private: true, type: 'module' },
    'game.js': readFileSync('spec/whole/every-part.mjs'),
    'Game.tsx': blocks('tsx')[0],
    'main.tsx': `import { StrictMode } from 'react';
      import { createRoot } from 'react-dom/client';
      import { Game } from './Game';
      const root = createRoot(document.querySelector('div'));
      root.render(<StrictMode><Game /></StrictMode>);
      globalThis.unmount = () => root.unmount();`,
    'plain.js': `import { Engine } from 'proscenium';
      import { flow } from './game.js';
      new Engine({ canvas: document.querySelector('canvas') }).run(flow);`,
    'index.html': pageOf('<div style="width: 200px"></div><script type="module" src="main.tsx"></script>'),
  });
  cpSync(COMPRESSED, path.join(project, 'public'), { recursive: true });
  for (const name of ['thud.wav', 'floor.png']) cpSync(`${ART}/${name}`, path.join(project, 'public', name));
  install(project, tarball(), 'vite@8', 'react@19', 'react-dom@19');
}, 10 * MINUTES);

/** Opens a folder's index.html as a static host would serve it. */
async function openFolder(folder, { headers, ...options } = {}) {
  const page = await openPage('', options);
  await page.route('**/hosted/**', (route) => {
    const file = path.join(folder, route.request().url().split('/hosted/')[1]);
    return route.fulfill({ path: file, contentType: TYPES[path.extname(file)], headers });
  });
  await page.goto(new URL('hosted/index.html', page.url()).href);
  return page;
}

async function shows(page, isColor) {
  const { data } = PNG.sync.read(await page.locator('canvas').screenshot());
  return data.some((red, i) => i % 4 === 0 && isColor(red, data[i + 1], data[i + 2]));
}

/** What every-part.mjs reports once each part has worked. */
async function expectEveryPart(page, { inWorker = true } = {}) {
  await page.getByText('Every part has worked').waitFor();
  expect(await page.evaluate(() => globalThis.report)).toEqual({
    entered: 1,
    triangles: [12, 12],
    textureWidth: 32,
    soundLasts: true,
    job: { x: 3, inWorker },
    laidOut: true,
  });
  expect(await shows(page, (red, _, blue) => red > blue + 40)).toBe(true);
}

test(
  "under Vite's dev server and React's strict mode one game runs, and it ends with its component",
  async () => {
    const vite = spawn('node', ['node_modules/vite/bin/vite.js', '--host', '127.0.0.1'], {
      cwd: project,
      env: { ...process.env, NO_COLOR: '1', NODE_ENV: 'development' },
    });
    try {
      let output = '';
      let url;
      for await (const text of vite.stdout.iterator({ destroyOnReturn: false })) {
        output += text;
        url = /http:\S+\//.exec(output)?.[0];
        if (url) break;
      }
      const before = () => {
        const { getContext } = HTMLCanvasElement.prototype;
        globalThis.asks = 0;
        HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
          // Only a new device asks with options.
          if (kind === 'webgl2' && rest.length > 0) globalThis.asks++;
          return getContext.call(this, kind, ...rest);
        };
      };
      const page = await openPage(url, { before });
      await expectEveryPart(page);
      // Strict mode did make two engines.
      expect(await page.evaluate(() => globalThis.asks)).toBe(2);
      await page.evaluate(() => globalThis.unmount());
      expect(await page.evaluate(() => document.body.querySelectorAll(':not(script)').length)).toBe(1);
      await page.close();
    } finally {
      vite.kill();
    }
  },
  3 * MINUTES,
);

test(
  "Vite's build has its workers and decoders",
  async () => {
    run(project, 'node', 'node_modules/vite/bin/vite.js', 'build', '--base', './');
    await expectEveryPart(await openFolder(path.join(project, 'dist')));
  },
  3 * MINUTES,
);

describe('under a content security policy', () => {
  const open = (policy, options) => {
    const outdir = folderOf({ 'index.html': pageOf(`${CANVAS}<script type="module" src="plain.js"></script>`) });
    cpSync(path.join(project, 'public'), outdir, { recursive: true });
    buildSync({
      absWorkingDir: project,
      entryPoints: ['plain.js'],
      bundle: true,
      splitting: true,
      format: 'esm',
      outdir,
    });
    return openFolder(outdir, { headers: { 'content-security-policy': policy }, ...options });
  };

  test("the manual's is enough for every part", async () => {
    await expectEveryPart(
      await open(
        blocks('http')[0]
          .replace(/^.*?: /, '')
          .trim(),
      ),
    );
  });

  test('that allows no worker, the main thread does their work', async () => {
    const page = await open("default-src 'self' 'wasm-unsafe-eval'", { expected: /worker/i });
    await expectEveryPart(page, { inWorker: false });
  });
});

describe('with no bundler', () => {
  const open = (html) => {
    const folder = folderOf({ 'index.html': pageOf(html) });
    cpSync(path.join(project, 'public'), folder, { recursive: true });
    cpSync(path.join(project, 'node_modules/proscenium/dist/browser'), path.join(folder, 'proscenium'), {
      recursive: true,
    });
    for (const name of ['game.js', 'plain.js'])
      writeFileSync(path.join(folder, name), readFileSync(path.join(project, name)));
    return openFolder(folder);
  };

  test("the manual's plain script draws", async () => {
    const page = await open(blocks('html')[0]);
    while (!(await shows(page, (red, _, blue) => red > blue + 40)));
    expect(
      await page.evaluate(() => [Proscenium.media.MediaPlayer, Proscenium.graphs.GraphView].map((each) => typeof each)),
    ).toEqual(['function', 'function']);
  });

  test("the manual's import map is enough for every part", async () => {
    await expectEveryPart(await open(CANVAS + blocks('html')[1].replace('main.js', 'plain.js')));
  });
});
