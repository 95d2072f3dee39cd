import { emscriptenPlugin } from './emscripten.mjs';
import { glslPlugin } from './glsl.mjs';
import { workerPlugin } from './worker.mjs';

/**
 * quickhull3d logs through the `debug` package, which reads and writes `localStorage` or the environment when it is
 * imported. Importing Proscenium must touch nothing, so quickhull3d is given a logger that is always off.
 */
const silentLoggerPlugin = {
  name: 'silent-logger',
  setup(build) {
    build.onResolve({ filter: /^debug$/ }, ({ importer }) =>
      importer.includes('quickhull3d') ? { path: 'debug', namespace: 'silent-logger' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'silent-logger' }, () => ({ contents: 'export default () => () => {};' }));
  },
};

/** The esbuild plugins that any build of lib/ needs. */
export const LIB_PLUGINS = [workerPlugin, glslPlugin, silentLoggerPlugin, emscriptenPlugin];
