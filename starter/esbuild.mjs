// node esbuild.mjs serve   the game on loopback, rebuilt on save. PORT sets the port
// node esbuild.mjs         dist/, for any static host
import { cpSync, rmSync } from 'node:fs';
import { build, context } from 'esbuild';

const options = {
  entryPoints: ['src/main.ts'],
  bundle: true,
  splitting: true,
  format: 'esm',
  // The oldest browsers that Proscenium runs in.
  target: ['chrome108', 'firefox115', 'safari16'],
};

if (process.argv[2] === 'serve') {
  const js = `globalThis.rebuilds ??= new EventSource('/esbuild').addEventListener('change', () => location.reload()) ?? 1;`;
  const builder = await context({ ...options, outdir: 'public', write: false, sourcemap: true, banner: { js } });
  await builder.watch();
  const { port } = await builder.serve({
    servedir: 'public',
    host: '127.0.0.1',
    port: Number(process.env.PORT) || undefined,
  });
  console.log(`Play at http://127.0.0.1:${port}/  (Ctrl-C stops)`);
} else {
  rmSync('dist', { recursive: true, force: true });
  cpSync('public', 'dist', { recursive: true });
  // Names are not shortened, because errors and stack traces quote them.
  await build({ ...options, outdir: 'dist', minifySyntax: true, minifyWhitespace: true, logLevel: 'info' });
}
