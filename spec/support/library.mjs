import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { ENTRY_POINTS, shortNameOf } from '../../scripts/entry-points.mjs';
import { LOCAL_GLOBALS } from '../../scripts/local-globals.mjs';
import { LIB_PLUGINS } from '../../scripts/plugins.mjs';

/**
 * Writes lib/ as one file, and a small one for each entry point. Jest loads every module afresh for each spec file,
 * and 700 of them take longer than most specs do.
 */
export async function bundleLibrary() {
  const folder = '.cache/spec/lib';
  const contents = Object.keys(ENTRY_POINTS)
    .map((entryPoint) => `export * as ${shortNameOf(entryPoint)} from '${entryPoint}';`)
    .join('\n');
  await build({
    stdin: { contents, resolveDir: '.' },
    outfile: `${folder}/all.cjs`,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    mainFields: ['module', 'main'],
    target: 'node20',
    // These are large, and most specs never load them.
    external: ['mediabunny', 'howler'],
    supported: { 'dynamic-import': false },
    banner: { js: LOCAL_GLOBALS },
    keepNames: true,
    sourcemap: 'external',
    sourcesContent: false,
    plugins: LIB_PLUGINS,
  });
  for (const name of Object.keys(ENTRY_POINTS).map(shortNameOf))
    writeFileSync(`${folder}/${name}.cjs`, `module.exports = { __esModule: true, ...require('./all.cjs').${name} };`);
}
