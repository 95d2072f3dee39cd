import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { transformSync, version } from 'esbuild';
import { EMSCRIPTEN_FILES, emscriptenModule } from './emscripten.mjs';
import { readShader } from './glsl.mjs';
import { LOCAL_GLOBALS } from './local-globals.mjs';
import { bundleWorker } from './worker.mjs';

const OPTIONS = {
  loader: 'ts',
  format: 'cjs',
  target: 'node20',
  banner: LOCAL_GLOBALS,
  sourcemap: 'inline',
  supported: { 'dynamic-import': false },
};

function moduleText(text, file) {
  if (EMSCRIPTEN_FILES.test(file)) return emscriptenModule(file);
  const join = file.endsWith('.glsl') ? readShader : file.endsWith('.worker.ts') && bundleWorker;
  return join ? `export default ${JSON.stringify(join(file).text)};` : text;
}

export default {
  // A shader's or a worker's key covers what it includes, so that an edit to an included file is seen.
  getCacheKey: (text, file, { instrument }) =>
    createHash('sha1')
      .update(JSON.stringify([version, OPTIONS, instrument, file, moduleText(text, file)]))
      .digest('hex'),
  // The bundle of lib/ is ready to run, and comes here only so that Jest learns of its source map.
  process: (text, file) =>
    file.endsWith('.cjs')
      ? { code: text, map: readFileSync(`${file}.map`, 'utf8') }
      : { code: transformSync(moduleText(text, file), { ...OPTIONS, sourcefile: file }).code },
};
