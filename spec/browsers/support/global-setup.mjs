import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { soundSheet } from '../../../demos/lighthouse/art/mp3.mjs';
import { LIB_PLUGINS } from '../../../scripts/plugins.mjs';
import { serveFolder } from '../../../scripts/static-server.mjs';
import { OUT } from '../../support/folders.mjs';
import setUpBrowser from '../../support/setup/browser.mjs';
import { watchLinks } from '../../support/link-watch.mjs';
import { watchConsole } from './console-watch.mjs';

/** `proscenium/testing` imports these, and a replay that is given its bytes uses only `setImmediate`. */
const NODE_MODULES = ['node:fs', 'node:fs/promises', 'node:path', 'node:url', 'node:timers/promises'];

const bundle = (entry, outdir, options) =>
  build({
    entryPoints: [entry],
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    plugins: LIB_PLUGINS,
    ...options,
  });

async function buildPage() {
  const shim = path.resolve('spec/browsers/support/node-shim.cjs');
  const alias = Object.fromEntries(NODE_MODULES.map((name) => [name, shim]));
  await bundle('spec/browsers/support/page.ts', `${OUT}/browsers`, { alias, keepNames: true, ignoreAnnotations: true });
  writeFileSync(
    `${OUT}/browsers.html`,
    '<!doctype html><head><link rel="icon" href="data:,"></head><body style="margin:0"><script type="module" src="browsers/page.js"></script>',
  );
}

async function buildStarter() {
  cpSync('starter/public', `${OUT}/starter`, { recursive: true });
  await bundle('starter/src/main.ts', `${OUT}/starter`, {
    minifySyntax: true,
    minifyWhitespace: true,
    tsconfig: 'tsconfig.json',
  });
}

/** Three seconds of 440 Hz at half of full scale, the sheet's margins included. */
async function writeTone() {
  const { bytes } = await soundSheet(
    { loops: { tone: [2.6, (time) => 0.5 * Math.sin(2 * Math.PI * 440 * time)] } },
    96e3,
  );
  writeFileSync(`${OUT}/tone.mp3`, bytes);
}

/** WebDriver cannot run a script ahead of a page's own, so the pages are given one. */
function addWatches() {
  const script = `<script>(${watchConsole})(); (${watchLinks})();</script>`;
  for (const page of ['browsers.html', 'starter/index.html', 'site/index.html', 'site/lighthouse/index.html']) {
    const file = `${OUT}/${page}`;
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace('</head>', () => `${script}</head>`),
    );
  }
}

/** Adds a page for these specs, the starter, and a game portal on another site, to what all browser specs share. */
export default async function setUp(runConfig) {
  await setUpBrowser(runConfig);
  await Promise.all([buildPage(), buildStarter(), writeTone()]);
  addWatches();
  const portal = await serveFolder('spec/browsers/support/portal');
  const closeSite = globalThis.closeSpecServer;
  globalThis.closeSpecServer = () => {
    portal.close();
    closeSite();
  };
  process.env.SPEC_PORTAL_URL = portal.url.replace('127.0.0.1', 'localhost');
}
