import { readdirSync } from 'node:fs';
import * as P from 'proscenium';
import { explore, play } from 'proscenium/testing';
import { ART } from '../support/games.js';

/** Enough of a page for the viewer's file picker, which is HTML. */
const element = () => new Proxy({ style: {} }, { get: (own, name) => own[name] ?? ((child) => child) });
beforeAll(() => {
  Object.assign(globalThis, { document: { createElement: element }, addEventListener() {} });
  jest.spyOn(console, 'warn').mockImplementation(() => {});
});

/** Those with a flow get long enough to go round it. Each tick of the largest takes milliseconds. */
const TICKS = { crates: 6000, quest: 6000, menus: 4000, city: 200, swarm: 200, crowd: 300, graph: 200 };
/** Lighthouse is explored by its own specs. */
const DEMOS = readdirSync('demos').filter((name) => !/^(art|launcher|lighthouse|public)$|\./.test(name));

test.each(DEMOS)(
  'explore finds no error in %s, and nothing left behind',
  async (name) => {
    const { start } = await import(`../../demos/${name}/main.ts`);
    // The demo starts as it does in the launcher, up to the moment that it asks for its run.
    let asked;
    const setup = (engine) => {
      const run = jest.spyOn(engine, 'run').mockImplementation((...given) => ((asked = given), new Promise(() => {})));
      void start({ engine, panel: element(), signal: new AbortController().signal });
      run.mockRestore();
    };
    const { engine } = await play(P.Scene, { root: ART, setup });
    const report = await explore(asked[0], { root: ART, data: asked[1], ticks: TICKS[name] ?? 600, setup });
    engine.destroy();
    expect(report).toMatchObject({ errors: [], leftovers: [] });
    if (name === 'crates')
      expect(report.unreached.map(({ from, code }) => `${from} ${code}`)).not.toContain('level restart');
  },
  180_000,
);
