import * as P from 'proscenium';
import { explore, readJournal, replay } from 'proscenium/testing';
import { failure } from '../../support/games.js';

const idle = (count) => Object.fromEntries([...'ABCD'].slice(0, count).map((letter) => [`Idle ${letter}`, () => {}]));

/** Menus within menus, each with four buttons that do nothing, a way back and a way on. */
class Nest extends P.Overlay {
  modal = true;
  constructor(owner, depth) {
    super(owner);
    const deeper = () => (depth < 3 ? new Nest(this, depth + 1) : this.planted.crash());
    new P.Menu(this, {
      title: `Menu ${depth}`,
      items: { ...idle(4), Back: () => this.destroy(), Deeper: deeper },
      onCancel: () => this.destroy(),
    });
  }
}

function flowWith({ onLevel = () => {}, options = () => {} } = {}) {
  class Title extends P.Scene {
    menu = new P.Menu(this, {
      items: { Play: () => this.exit('play'), Options: () => options(this), Quit: () => this.exit('quit') },
    });
  }
  class Level extends P.Scene {
    actions = new P.Actions(this, { surrender: ['KeyJ', 'PadA'] });
    onEnter = () => onLevel(this);
    onForward() {
      if (this.input.popKey('KeyK')) this.exit('again');
      if (this.actions.pop('surrender')) this.exit('lost');
    }
  }
  return P.defineFlow({
    start: 'title',
    scenes: { title: Title, level: Level },
    routes: { title: { play: 'level', quit: null }, level: { again: 'level', lost: 'title', won: 'title' } },
  });
}

test('it takes each route that a button, a bound key or a key that is asked about leads to, and names the rest', async () => {
  const report = await explore(flowWith(), { ticks: 1500 });
  expect(report.reached.map(({ from, code }) => `${from} ${code}`)).toEqual([
    'title play',
    'title quit',
    'level again',
    'level lost',
  ]);
  expect(report).toMatchObject({
    unreached: [{ from: 'level', code: 'won', to: 'title' }],
    errors: [],
    leftovers: [],
    warnings: [],
  });
  expect(await explore(flowWith(), { ticks: 1500 })).toEqual(report);
});

test.each([0, 1, 2])(
  'with seed %d it finds a crash three menus deep, and a journal that reproduces it',
  async (seed) => {
    const flow = flowWith({ options: (scene) => new Nest(scene, 1) });
    const { errors } = await explore(flow, { seed, ticks: 4000 });
    expect(errors.map(({ error }) => error)).toEqual([failure('game-error', /Nest › Nest › Nest.*crash/)]);
    const [{ error, journal }] = errors;
    await expect(replay(flow, journal)).rejects.toMatchObject({ message: error.message });
    expect(
      readJournal(journal)
        .input.flat()
        .filter(({ widget }) => widget?.[0] === 'Deeper').length,
    ).toBeGreaterThanOrEqual(3);
  },
);

test('it reports what a scene leaves behind, but not what is meant to last or ends by itself', async () => {
  const bus = new P.EventBus();
  const store = P.defineStore((owner) => ({ health: new P.Health(owner) }));
  class Music extends P.Entity {}
  const onLevel = (scene) => {
    const { engine } = scene;
    bus.on(engine, 'oops', () => {});
    engine.ports.device.createBuffer({ usage: 'vertex', size: 4 });
    P.after(engine, 3, () => {});
    store.of(new Music(engine));
  };
  const { leftovers } = await explore(flowWith({ onLevel }), {
    ticks: 1500,
    lasting: [Music],
    setup: (engine) => new P.Entity(engine),
  });
  expect(
    leftovers
      .filter(({ scene }) => scene === 'level')
      .map(({ what }) => what)
      .sort(),
  ).toEqual(['GPU buffers', 'Listener']);
  expect(leftovers.filter(({ what }) => what === 'Listener')).toHaveLength(1);
});

test('a game that cannot start is one error', async () => {
  const report = await explore(
    Object.assign(class extends P.Scene {}, { load: (assets) => P.loadModel(assets, 'a', 'no-such.glb') }),
  );
  expect(report).toMatchObject({ runs: 1, errors: [{ error: failure('missing-file') }] });
});
