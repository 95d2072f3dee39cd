import { once } from 'node:events';
import { copyFileSync, cpSync, readdirSync, readFileSync, rmSync, watchFile } from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { context } from 'esbuild';
import { ART, makeArt } from './art.mjs';
import { BROWSER_TARGET } from './browser-support.mjs';
import { buildMinified } from './minify.mjs';
import { LIB_PLUGINS } from './plugins.mjs';

/** `import files from 'source:crates'` gives the text of each of that demo's files, by name. */
const sourcePlugin = {
  name: 'source',
  setup(build) {
    build.onResolve({ filter: /^source:/ }, (request) => ({ path: request.path.slice(7), namespace: 'source' }));
    build.onLoad({ filter: /./, namespace: 'source' }, ({ path: demo }) => {
      const folder = path.resolve('demos', demo);
      const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(ts|glsl|toml)$/.test(name));
      const files = names.map((name) => path.join(folder, name));
      const texts = Object.fromEntries(
        names.map((name, i) => [name.replaceAll(path.sep, '/'), readFileSync(files[i], 'utf8')]),
      );
      return { contents: JSON.stringify(texts), loader: 'json', watchFiles: files, watchDirs: [folder] };
    });
  },
};

/** Every address in the site is relative, so it works from any sub-path of any static host. */
export async function prepareSite(outdir) {
  rmSync(outdir, { recursive: true, force: true });
  await makeArt();
  cpSync(ART, path.join(outdir, 'assets'), { recursive: true, filter: (file) => !path.basename(file).startsWith('.') });
  return {
    entryPoints: {
      index: 'demos/launcher/index.html',
      main: 'demos/launcher/main.ts',
      style: 'demos/launcher/style.css',
    },
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: BROWSER_TARGET,
    sourcemap: true,
    loader: { '.html': 'copy', '.jpg': 'file' },
    plugins: [...LIB_PLUGINS, sourcePlugin],
    logLevel: 'warning',
  };
}

/** Built apart, so that it has only the parts of the engine that it uses, and not those of every demo. */
const lighthouseIn = (site) => ({
  ...site,
  entryPoints: ['demos/lighthouse/index.html', 'demos/lighthouse/page.ts'],
  outdir: path.join(site.outdir, 'lighthouse'),
});

/** On a thread of its own, as it takes a while and the demos need not wait. */
export async function buildDocs(site = 'site') {
  const worker = new Worker(new URL('docs-site/build.mjs', import.meta.url), { argv: [site] });
  const [status] = await once(worker, 'exit');
  if (status !== 0) throw new Error('The manual and the API reference could not be written.');
}

export async function buildSite(outdir = 'site') {
  const site = await prepareSite(outdir);
  await Promise.all([buildMinified(site), buildMinified(lighthouseIn(site))]);
}

export async function serveSite() {
  const servedir = '.cache/site';
  const reload = `globalThis.rebuilds ??= new EventSource('/esbuild').addEventListener('change', () => location.reload()) ?? 1;`;
  const site = { ...(await prepareSite(servedir)), banner: { js: reload } };
  const [builder, game] = await Promise.all([context(site), context(lighthouseIn(site))]);
  await Promise.all([builder.watch(), game.watch()]);
  // With no rebuild, so that the running game takes it up.
  watchFile(
    'demos/quest/quest.toml',
    { interval: 300 },
    ({ size }) => size > 0 && copyFileSync('demos/quest/quest.toml', `${servedir}/assets/quest.toml`),
  );
  const { port } = await builder.serve({ servedir, host: '127.0.0.1', port: Number(process.env.PORT) || undefined });
  console.log(`Proscenium demos: http://127.0.0.1:${port}/  (rebuilt on save; Ctrl-C stops)`);
  await buildDocs(servedir).catch(console.error);
}
