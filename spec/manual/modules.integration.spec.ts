// Runs the manual's complete samples, exactly as they are written. types.spec.ts compiles them.
import { Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { findImportedSample } from '../../scripts/manual.mjs';
import { enterSampleProject } from './project.js';
import { MODULES, toScript } from './samples.js';

const AsyncFunction = (async () => {}).constructor;

/** Evaluates a sample and the samples that it imports, and returns its exports. Its tests are added to `tests`. */
async function evaluate(sample, tests, loaded = { '@jest/globals': { expect, test: (_, body) => tests.push(body) } }) {
  for (const [, specifier] of sample.code.matchAll(/from '(\.\/.*)'/g)) {
    loaded[specifier] ??= await evaluate(findImportedSample(MODULES, sample, specifier), tests, loaded);
  }
  const exports = {};
  const load = (specifier) => loaded[specifier] ?? jest.requireActual(specifier);
  await new AsyncFunction('exports', 'require', 'console', toScript(sample))(exports, load, { ...console, log() {} });
  return exports;
}

enterSampleProject();
afterEach(() => jest.restoreAllMocks());

test.each(MODULES.filter((sample) => !sample.needsBrowser))('$place runs with no warning', async (sample) => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  const tests = [];
  const exports = await evaluate(sample, tests);
  const scenes = Object.values(exports).filter((exported) => exported.prototype instanceof Scene);
  for (const playable of exports.flow ? [exports.flow] : scenes) {
    const game = await play(playable, { root: 'public' });
    await game.step(60);
    game.engine.destroy();
  }
  for (const body of tests) await body();
  expect(warn.mock.calls).toEqual([]);
});
