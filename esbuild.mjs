// node esbuild.mjs package   dist/: ESM, CommonJS and type declarations
// node esbuild.mjs site      site/: the static demo site, with the manual and the API reference
// node esbuild.mjs serve     the demo site on loopback, rebuilt on save
const TASKS = {
  package: async () => (await import('./scripts/package.mjs')).buildPackage(),
  async site() {
    const { buildDocs, buildSite } = await import('./scripts/site.mjs');
    await buildSite();
    await buildDocs();
  },
  serve: async () => (await import('./scripts/site.mjs')).serveSite(),
};

const task = process.argv[2] ?? 'package';
if (!Object.hasOwn(TASKS, task)) {
  console.error(`Unknown task "${task}". Choose one of: ${Object.keys(TASKS).join(', ')}.`);
  process.exit(2);
}
await TASKS[task]();
