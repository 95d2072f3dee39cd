import { execFile } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { ART, makeArt } from '../../../scripts/art.mjs';
import { LIB_PLUGINS } from '../../../scripts/plugins.mjs';
import { writeFilms } from '../films.mjs';
import { OUT } from '../folders.mjs';
import { oncePerRun } from './once.mjs';
import setUpUnit from './unit.mjs';

const buildCommand = () =>
  build({
    entryPoints: ['lib/tools/cli/main.ts'],
    outfile: '.cache/spec/proscenium.mjs',
    bundle: true,
    format: 'esm',
    platform: 'node',
    loader: { '.py': 'text' },
    plugins: LIB_PLUGINS,
  });

async function writeArt() {
  await makeArt();
  // In a process of its own, as the KTX2 encoder cannot be kept from printing.
  await promisify(execFile)(process.execPath, ['spec/support/compressed.mjs', `${OUT}/compressed`, ART]);
}

/** Integration specs also need generated files: the demos' art, compressed models, videos and the command. */
export default function setUpIntegration(runConfig) {
  return oncePerRun(runConfig, 'integration', async () => {
    mkdirSync(OUT, { recursive: true });
    await Promise.all([setUpUnit(runConfig), writeArt(), buildCommand(), writeFilms(`${OUT}/films`)]);
  });
}
