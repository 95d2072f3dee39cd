import path from 'node:path';
import { buildSync } from 'esbuild';
import { BROWSER_TARGET } from './browser-support.mjs';
import { emscriptenAliases } from './emscripten.mjs';

/** These workers repeat code that a game also has for its main thread, and no bundler can minify a string. */
const DECODE_WORKER = /lib[\\/]formats[\\/]/;

/** Returns a worker's script with all that it imports, as one text, and every file that went into it. */
export function bundleWorker(file) {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [file],
    bundle: true,
    target: BROWSER_TARGET,
    loader: { '.glsl': 'empty' },
    ...(DECODE_WORKER.test(file) && { minify: true, alias: emscriptenAliases() }),
    write: false,
    metafile: true,
  });
  return { text: outputFiles[0].text, files: Object.keys(metafile.inputs).map((input) => path.resolve(input)) };
}

/** `import source from 'worker:PATH'` gives the bundled script of lib/PATH, so a game has no second file to serve. */
export const workerPlugin = {
  name: 'worker',
  setup(build) {
    build.onResolve({ filter: /^worker:/ }, (request) => ({
      path: request.path.slice('worker:'.length),
      namespace: 'worker',
    }));
    build.onLoad({ filter: /./, namespace: 'worker' }, ({ path: file }) => {
      const { text, files } = bundleWorker(path.resolve('lib', file));
      return { contents: text, loader: 'text', watchFiles: files };
    });
  },
};
