// Runs the manual's samples that need a page. types.spec.ts compiles them.
import path from 'node:path';
import { inNewPage } from '../support/browser.js';
import { MODULES, toScript } from './samples.js';

test.each(MODULES.filter((sample) => sample.needsBrowser))('$place draws a scene', async (sample) => {
  const files = MODULES.filter(({ page, file }) => page === sample.page && file);
  const scripts = Object.fromEntries(files.map((other) => [path.basename(other.file, '.ts'), toScript(other)]));
  const run = async ({ main, scripts }) => {
    makeCanvas();
    let onEngine;
    const created = new Promise((resolve) => (onEngine = resolve));
    class Engine extends P.Engine {
      constructor(options) {
        super({ ...options, root: 'site/assets/' });
        onEngine(this);
      }
    }
    const loaded = {
      proscenium: { ...P, Engine },
      'proscenium/extend': X,
      'proscenium/media': M,
      'proscenium/graphs': G,
    };
    const load = (specifier) => {
      if (specifier in loaded) return loaded[specifier];
      loaded[specifier] = {};
      new Function('exports', 'require', scripts[specifier.replace(/^\.\/|\.js$/g, '')])(loaded[specifier], load);
      return loaded[specifier];
    };
    const failure = new (async () => {}).constructor('exports', 'require', main)({}, load).then(() => drawn);
    const drawn = created.then(async (engine) => {
      await frames(1);
      await engine.ready();
      return engine.stats.drawCalls;
    });
    return Promise.race([drawn, failure]);
  };
  expect(await inNewPage(run, { main: toScript(sample), scripts })).toBeGreaterThan(0);
});
