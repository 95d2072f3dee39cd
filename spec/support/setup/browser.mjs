import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { wav } from '../../../demos/art/sounds.mjs';
import { findChromium } from '../../../scripts/chromium.mjs';
import { LIB_PLUGINS } from '../../../scripts/plugins.mjs';
import { buildSite } from '../../../scripts/site.mjs';
import { serveFolder } from '../../../scripts/static-server.mjs';
import { OUT } from '../folders.mjs';
import setUpIntegration from './integration.mjs';

async function buildPage() {
  // Split and stripped of spaces, since a hundred pages load it.
  const quick = { format: 'esm', splitting: true, chunkNames: 'chunks/[name]-[hash]', minifyWhitespace: true };
  rmSync(`${OUT}/chunks`, { recursive: true, force: true });
  await build({
    entryPoints: ['spec/browser/page.ts'],
    outdir: OUT,
    bundle: true,
    target: 'es2022',
    plugins: LIB_PLUGINS,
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

/** Browser specs also need Chromium, the site and a test page, which are served under a sub-path while Jest runs. */
export default async function setUpBrowser(runConfig) {
  await setUpIntegration(runConfig);
  const [chromium] = await Promise.all([findChromium(), buildSite(`${OUT}/site`), buildPage()]);
  const server = await serveFolder(OUT, { base: '/some/sub/path/' });
  globalThis.closeSpecServer = server.close;
  process.env.SPEC_URL = server.url;
  process.env.SPEC_CHROMIUM = JSON.stringify(chromium);
}
