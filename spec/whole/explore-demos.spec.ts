import * as P from 'proscenium';
import { explore, play } from 'proscenium/testing';
import { DEMOS, standInForPage, startDemo } from '../support/demos.js';
import { ART } from '../support/generated-files.js';

beforeAll(standInForPage);

/** Those with a flow get long enough to go round it. Each tick of the largest takes milliseconds. */
const TICKS = { crates: 6000, quest: 6000, menus: 4000, city: 200, gallery: 200, swarm: 200, crowd: 300, graph: 200 };

// Lighthouse is explored by its own specs.
test.each(DEMOS.filter((name) => name !== 'lighthouse'))(
  'explore finds no error in %s, and nothing left behind',
  async (name) => {
    const { start } = await import(`../../demos/${name}/main.ts`);
    let asked;
    const setup = (engine) => (asked = startDemo(start, engine));
    const { engine } = await play(P.Scene, { root: ART, setup });
    const report = await explore(asked[0], { root: ART, data: asked[1], ticks: TICKS[name] ?? 600, setup });
    engine.destroy();
    expect(report).toMatchObject({ errors: [], leftovers: [] });
    if (name === 'crates')
      expect(report.unreached.map(({ from, code }) => `${from} ${code}`)).not.toContain('level restart');
  },
  180_000,
);
