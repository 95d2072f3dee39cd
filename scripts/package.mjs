import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { BROWSER_TARGET } from './browser-support.mjs';
import { fixClassNames } from './class-names.mjs';
import { writeDeclarations } from './declarations.mjs';
import { EMSCRIPTEN_FILES } from './emscripten.mjs';
import { ENTRY_POINTS } from './entry-points.mjs';
import { LOCAL_GLOBALS } from './local-globals.mjs';
import { buildMinified } from './minify.mjs';
import { LIB_PLUGINS } from './plugins.mjs';

/** Node cannot load quickhull3d as it is published, as its imports have no file extensions. Both builds carry a copy. */
const BUNDLER_ONLY = ['quickhull3d'];
/** Dependencies with no CommonJS form. The CommonJS build carries its own copy. */
const ESM_ONLY = [
  'color-name',
  'earcut',
  'd3-force-3d',
  '@mapbox/tiny-sdf',
  'meshoptimizer/decoder',
  'meshoptimizer/tangents',
];

/**
 * Keeps one output file per source file. Users' bundlers can then drop whole features, and every entry point shares
 * one copy of each class.
 */
const oneFileEach = (inlined) => ({
  name: 'one-file-each',
  setup(build) {
    build.onResolve({ filter: /./ }, ({ kind, path: specifier, importer }) => {
      // Node cannot import gl-matrix's folders or its ES modules. In package.json, `browser` leads bundlers back to those.
      const [, glMatrixModule] = /^gl-matrix\/(\w+)$/.exec(specifier) ?? [];
      if (glMatrixModule) return { path: `gl-matrix/cjs/${glMatrixModule}.js`, external: true };
      const inline =
        /^worker:|\.(glsl|py)$/.test(specifier) ||
        EMSCRIPTEN_FILES.test(specifier) ||
        inlined.includes(specifier) ||
        importer.includes('node_modules');
      return kind === 'entry-point' || inline ? undefined : { external: true };
    });
  },
});

/** `inputs` are the files that went into a build. */
function writeNotices(file, inputs) {
  const copied = inputs.filter((input) => !input.startsWith('(disabled):') && !EMSCRIPTEN_FILES.test(input));
  const folders = new Set(copied.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    const { name, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    return `## ${name}\n\n${licence ? readFileSync(path.join(folder, licence), 'utf8').trim() : `Licence: ${license}`}\n`;
  });
  // Neither decoder's package has the text of its licence, and TypeScript's is the same one.
  const apache = readFileSync('node_modules/typescript/LICENSE.txt', 'utf8').trim();
  const decoders = `## Draco, copyright the Draco Authors, and Basis Universal, copyright Binomial LLC

Their scripts are changed, to need no file system and to evaluate no text.

${apache}
`;
  writeFileSync(file, ['# Code from other projects in this folder\n', ...notices, decoders].join('\n'));
}

/** For a page with no bundler: modules that need no others, and one plain script. Gives the files that went in. */
async function buildForBrowsers() {
  const shared = {
    bundle: true,
    target: BROWSER_TARGET,
    sourcemap: true,
    external: ['node:*'],
    tsconfigRaw: {},
  };
  // `proscenium/testing` runs only in Node.
  const namespaces = ['math', 'extend', 'media', 'graphs'];
  const fileOf = (name) => `./${ENTRY_POINTS[`proscenium/${name}`]}/index.js`;
  const entryPoints = {
    index: 'dist/esm/index.js',
    ...Object.fromEntries(namespaces.map((name) => [name, path.join('dist/esm', fileOf(name))])),
  };
  const { metafile } = await buildMinified({
    ...shared,
    entryPoints,
    outdir: 'dist/browser',
    format: 'esm',
    splitting: true,
  });
  const exports = namespaces.map((name) => `export * as ${name} from '${fileOf(name)}';`);
  const contents = ["export * from './index.js';", ...exports].join('\n');
  const stdin = { contents, resolveDir: 'dist/esm' };
  await buildMinified({ ...shared, stdin, outfile: 'dist/browser/proscenium.js', globalName: 'Proscenium' });
  return Object.keys(metafile.inputs);
}

/** Writes dist/esm and dist/cjs, each with its type declarations, and dist/browser. */
export async function buildPackage() {
  rmSync('dist', { recursive: true, force: true });
  writeDeclarations('dist/esm');
  rmSync('dist/esm/tools/cli', { recursive: true });
  cpSync('dist/esm', 'dist/cjs', { recursive: true });
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');

  const sources = readdirSync('lib', { recursive: true }).filter((file) => /(?<!\.d|\.worker)\.ts$/.test(file));
  const entryPoints = sources.map((file) => path.join('lib', file));
  const shared = {
    outbase: 'lib',
    loader: { '.py': 'text' },
    bundle: true,
    target: BROWSER_TARGET,
    sourcemap: true,
    metafile: true,
    logLevel: 'warning',
  };
  const esm = await build({
    ...shared,
    entryPoints,
    format: 'esm',
    outdir: 'dist/esm',
    plugins: [oneFileEach(BUNDLER_ONLY), ...LIB_PLUGINS],
  });
  const cjs = await build({
    ...shared,
    entryPoints: entryPoints.filter((file) => path.basename(path.dirname(file)) !== 'cli'),
    format: 'cjs',
    platform: 'node',
    mainFields: ['module', 'main'],
    outdir: 'dist/cjs',
    banner: { js: LOCAL_GLOBALS },
    supported: { 'dynamic-import': false },
    plugins: [oneFileEach([...BUNDLER_ONLY, ...ESM_ONLY]), ...LIB_PLUGINS],
  });
  fixClassNames(esm.metafile);
  fixClassNames(cjs.metafile);
  writeNotices('dist/NOTICES.md', [...Object.keys(cjs.metafile.inputs), ...(await buildForBrowsers())]);
  cpSync('dist/NOTICES.md', 'dist/browser/NOTICES.md');
}
