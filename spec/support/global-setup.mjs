import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { writeArt } from '../../demos/art/write.mjs';
import { wav } from '../../demos/art/sounds.mjs';
import { findChromium } from '../../scripts/chromium.mjs';
import { LIB_PLUGINS } from '../../scripts/plugins.mjs';
import { shortNamesPlugin } from '../../scripts/short-names.mjs';
import { buildSite } from '../../scripts/site.mjs';
import { serveFolder } from '../../scripts/static-server.mjs';
import { writeFilms } from './films.mjs';

const OUT = 'node_modules/.cache/spec';

/** Makes the demos' art, and serves the site and the browser specs' page under a sub-path for as long as Jest runs. */
export default async function setUp() {
  await writeArt('demos/public');
  mkdirSync(OUT, { recursive: true });
  await writeFilms(`${OUT}/films`);
  // In a process of its own, as the KTX2 encoder cannot be kept from printing.
  execFileSync(process.execPath, ['spec/support/compressed.mjs', `${OUT}/compressed`, 'demos/public']);
  await build({
    entryPoints: ['lib/cli/main.ts'],
    outfile: '.cache/spec/proscenium.mjs',
    bundle: true,
    format: 'esm',
    platform: 'node',
    loader: { '.py': 'text' },
    plugins: LIB_PLUGINS,
  });
  await buildSite(path.join(OUT, 'site'));
  await build({
    entryPoints: ['spec/browser/page.ts'],
    outdir: OUT,
    bundle: true,
    target: 'es2022',
    plugins: [shortNamesPlugin(), ...LIB_PLUGINS],
  });
  writeFileSync(`${OUT}/index.html`, '<!doctype html><body style="margin:0"><script src="page.js"></script>');
  writeFileSync(
    `${OUT}/tone.wav`,
    wav(1, (time) => 0.5 * Math.sin(2 * Math.PI * 440 * time)),
  );

  const server = await serveFolder(OUT, { base: '/some/sub/path/' });
  globalThis.closeSpecServer = server.close;
  process.env.SPEC_URL = server.url;
  process.env.SPEC_CHROMIUM = JSON.stringify(await findChromium());
}
