// spec/support/direct3d.ts has the rule, and spec/gpu/direct3d.spec.ts shows that it finds what it should.
import * as P from 'proscenium';
import { explore, play } from 'proscenium/testing';
import { TOURS } from '../soak/tours.mjs';
import { DEMOS, standInForPage, startDemo } from '../support/demos.js';
import { watchPrograms } from '../support/direct3d.js';
import { ART } from '../support/generated-files.js';
import { showpiece } from '../support/showpiece.js';

beforeAll(standInForPage);

/** Shared, so that a shader which several demos use is parsed once. */
const report = { faults: [], sources: new Set() };
afterEach(() => expect(report.faults.splice(0)).toEqual([]));

test.each(DEMOS)(
  'Direct3D can compile every program of %s: in each scene, at each quality and with its options changed',
  async (name) => {
    const { start } = await import(`../../demos/${name}/main.ts`);
    let asked;
    const setup = (engine) => {
      watchPrograms(engine, report);
      asked = startDemo(start, engine);
    };
    await play(P.Scene, { root: ART, setup });
    const [playable, data] = asked;
    const game = await play(playable, { root: ART, data, setup });
    for (const [code, dataOf] of [...(TOURS[name] ?? []), []]) {
      for (const preset of ['low', 'medium', 'high', 'ultra']) {
        game.engine.use(P.Quality).set(preset);
        await game.step(2);
      }
      if (code) game.scene.exit(code, dataOf?.(game.scene));
      await game.step();
    }
    expect(game.device.counts.programsLinked).toBeGreaterThan(0);
    game.destroy();
    await explore(playable, { root: ART, data, ticks: 120, setup });
  },
  240_000,
);

test.each(['ForwardPipeline', 'DeferredPipeline', 'SimpleLighting'])(
  'and every light, material and effect with a %s',
  async (name) => {
    const game = await play(P.Scene, { setup: (engine) => watchPrograms(engine, report) });
    showpiece(game.scene, { all: true });
    new P[name](game.scene);
    await game.step();
    expect(game.device.counts.programsLinked).toBeGreaterThan(20);
  },
  240_000,
);
