import path from 'node:path';
import { buildSync } from 'esbuild';
import { BROWSER_TARGET } from './browser-support.mjs';

/** A worker's script with all that it imports, as one text, and every file that went into it. */
export function bundleWorker(file, more) {
  const options = { bundle: true, minify: true, target: BROWSER_TARGET, loader: { '.glsl': 'empty' }, ...more };
  const { outputFiles, metafile } = buildSync({ entryPoints: [file], ...options, write: false, metafile: true });
  return { text: outputFiles[0].text, files: Object.keys(metafile.inputs).map((input) => path.resolve(input)) };
}

/** That text as esbuild's `onLoad` returns it, for a file of lib/. */
export function workerModule(file, options) {
  const { text, files } = bundleWorker(path.resolve('lib', file), options);
  return { contents: text, loader: 'text', watchFiles: files };
}

/** `import source from 'worker:threads/helper.worker.ts'`. A game then has no second file to serve. */
export const workerPlugin = {
  name: 'worker',
  setup(build) {
    build.onResolve({ filter: /^worker:/ }, (request) => ({ path: request.path.slice(7), namespace: 'worker' }));
    build.onLoad({ filter: /./, namespace: 'worker' }, ({ path: file }) => workerModule(file));
  },
};
