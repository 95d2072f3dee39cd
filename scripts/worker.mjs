import path from 'node:path';
import { buildSync } from 'esbuild';

/** A worker's script with all that it imports, as one text, and every file that went into it. */
export function bundleWorker(file) {
  const options = { bundle: true, minify: true, target: 'es2022', loader: { '.glsl': 'empty' } };
  const { outputFiles, metafile } = buildSync({ entryPoints: [file], ...options, write: false, metafile: true });
  return { text: outputFiles[0].text, files: Object.keys(metafile.inputs).map((input) => path.resolve(input)) };
}

/** `import source from 'worker:threads/helper.worker.ts'`. A game then has no second file to serve. */
export const workerPlugin = {
  name: 'worker',
  setup(build) {
    build.onResolve({ filter: /^worker:/ }, (request) => ({ path: request.path.slice(7), namespace: 'worker' }));
    build.onLoad({ filter: /./, namespace: 'worker' }, ({ path: file }) => {
      const { text, files } = bundleWorker(path.resolve('lib', file));
      return { contents: text, loader: 'text', watchFiles: files };
    });
  },
};
