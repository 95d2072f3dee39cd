import { execFile } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { wav } from '../../demos/art/sounds.mjs';
import { ART, makeArt } from '../../scripts/art.mjs';
import { findChromium } from '../../scripts/chromium.mjs';
import { LIB_PLUGINS } from '../../scripts/plugins.mjs';
import { shortNamesPlugin } from '../../scripts/short-names.mjs';
import { buildSite } from '../../scripts/site.mjs';
import { serveFolder } from '../../scripts/static-server.mjs';
import { writeFilms } from './films.mjs';
import { OUT } from './folders.mjs';
import { bundleLibrary } from './library.mjs';

const buildCommand = () =>
  build({
    entryPoints: ['lib/cli/main.ts'],
    outfile: '.cache/spec/proscenium.mjs',
    bundle: true,
    format: 'esm',
    platform: 'node',
    loader: { '.py': 'text' },
    plugins: LIB_PLUGINS,
  });

async function buildPage() {
  const plugins = [shortNamesPlugin(), ...LIB_PLUGINS];
  // Split and stripped of spaces, since a hundred pages load it.
  const quick = { format: 'esm', splitting: true, chunkNames: 'chunks/[name]-[hash]', minifyWhitespace: true };
  rmSync(`${OUT}/chunks`, { recursive: true, force: true });
  await build({
    entryPoints: ['spec/browser/page.ts'],
    outdir: OUT,
    bundle: true,
    target: 'es2022',
    plugins,
    ...quick,
  });
  writeFileSync(
    `${OUT}/index.html`,
    '<!doctype html><body style="margin:0"><script type="module" src="page.js"></script>',
  );
  writeFileSync(
    `${OUT}/tone.wav`,
    wav(1, (time) => 0.5 * Math.sin(2 * Math.PI * 440 * time)),
  );
}

async function buildWhatNeedsArt() {
  await makeArt();
  // In a process of its own, as the KTX2 encoder cannot be kept from printing.
  const compressed = promisify(execFile)(process.execPath, ['spec/support/compressed.mjs', `${OUT}/compressed`, ART]);
  await Promise.all([compressed, buildSite(`${OUT}/site`)]);
}

/** Builds what specs share, and serves the site and the browser specs' page under a sub-path for as long as Jest runs. */
export default async function setUp() {
  mkdirSync(OUT, { recursive: true });
  const [chromium] = await Promise.all([
    findChromium(),
    buildWhatNeedsArt(),
    bundleLibrary('.cache/spec/lib'),
    buildCommand(),
    buildPage(),
    writeFilms(`${OUT}/films`),
  ]);
  const server = await serveFolder(OUT, { base: '/some/sub/path/' });
  globalThis.closeSpecServer = server.close;
  process.env.SPEC_URL = server.url;
  process.env.SPEC_CHROMIUM = JSON.stringify(chromium);
}
