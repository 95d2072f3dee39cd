// Jest does not read TypeScript by itself.
import { transformSync } from 'esbuild';

export default {
  process: (text, sourcefile) =>
    transformSync(text, { loader: 'ts', format: 'cjs', target: 'es2022', sourcemap: 'both', sourcefile }),
};
