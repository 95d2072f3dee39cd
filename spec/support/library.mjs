import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { LOCAL_GLOBALS } from '../../scripts/local-globals.mjs';
import { LIB_PLUGINS } from '../../scripts/plugins.mjs';

const ENTRIES = {
  index: 'proscenium',
  testing: 'proscenium/testing',
  media: 'proscenium/media',
  graphs: 'proscenium/graphs',
};

/**
 * Writes lib/ as one file, and a small one for each entry point. Jest loads every module afresh for each spec file,
 * and 700 of them take longer than most specs do.
 */
export async function bundleLibrary(folder) {
  const contents = Object.entries(ENTRIES)
    .map(([name, entry]) => `export * as ${name} from '${entry}';`)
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
  for (const name of Object.keys(ENTRIES))
    writeFileSync(`${folder}/${name}.cjs`, `module.exports = { __esModule: true, ...require('./all.cjs').${name} };`);
}
