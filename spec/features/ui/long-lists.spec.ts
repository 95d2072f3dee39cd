import { Button, Column, Grid, Label, Panel, Random, Row, ScrollList, Widget, widgetStats } from 'proscenium';
import { setBehavior } from 'proscenium/extend';
import { bare } from '../../support/games.js';

const onClick = () => {};

const CONTENTS = {
  buttons: (list) => (i) => new Button(list, { label: `Row ${i}`, onClick }),
  'wrapped text': (list) => (i) => new Label(list, { text: `Row ${i % 10} ${'and so on '.repeat(i % 9)}` }),
  'nested rows': (list) => (i) => {
    const row = new Row(list);
    new Label(row, { text: `Item ${i}`, grow: 1 });
    new Button(row, { label: 'Buy', onClick });
  },
  'a grid': (list) => {
    const grid = new Grid(list, { columns: 2 });
    return (i) => new Button(grid, { label: `${i}`, onClick });
  },
};

/** Scrolls a list in each way, and returns the work that this takes. */
async function scrollingCost(content, rows) {
  const { game, scene } = await bare();
  const list = new ScrollList(new Panel(scene, { width: 400, autofocus: true }), { height: 300 });
  const add = CONTENTS[content](list);
  for (let i = 0; i < rows; i++) add(i);
  const pad = game.connectPad();
  await game.step(2);
  const before = widgetStats(scene);
  const show = jest.spyOn(game.platform.accessibility, 'show');
  const updateNodes = jest.spyOn(game.platform.accessibility, 'updateNodes');
  const offsets = [];
  const ways = [
    () => game.tap('ArrowDown'),
    () => pad.tap('PadDown'),
    () => game.tap('PageDown'),
    () => game.mouse.move(640, 360).wheel(20),
    async () => {
      const finger = game.touch(640, 400);
      await game.step();
      finger.move(640, 380);
      await game.step();
      finger.cancel();
    },
  ];
  for (const scroll of ways) {
    for (let i = 0; i < 6; i++) {
      await scroll();
      await game.step();
    }
    offsets.push(list.scroll);
  }
  const after = widgetStats(scene);
  return {
    offsets,
    measured: after.measures - before.measures,
    placed: after.placements - before.placements,
    painted: after.widgetPaints - before.widgetPaints,
    shown: show.mock.calls.length,
    described: updateNodes.mock.calls.flat(2).length,
  };
}

test.each(Object.keys(CONTENTS))(
  'a list of %s scrolls with the same work at 200 rows and at 2,000',
  async (content) => {
    const short = await scrollingCost(content, 200);
    expect(await scrollingCost(content, 2000)).toEqual(short);
    expect(short).toMatchObject({ measured: 0, shown: 0 });
    expect(short.offsets.every((offset, i) => offset > (short.offsets[i - 1] ?? 0))).toBe(true);
  },
);

test.each([400, undefined])('a row changes its width alone, in a list whose width is %s', async (width) => {
  const { game, scene } = await bare();
  const list = new ScrollList(new Panel(scene, { width }), { height: 300 });
  const rows = Array.from({ length: 1000 }, (_, i) => new Label(list, { text: `Row number ${i}` }));
  await game.step();
  const before = widgetStats(scene);
  rows[2].text = 'Done';
  rows[900].text = 'Out of view';
  await game.step();
  const after = widgetStats(scene);
  expect(after.widgetPaints - before.widgetPaints).toBe(1);
  expect(after.placements - before.placements).toBe(4); // The two rows, the list and the panel.
  expect(game.platform.accessibility.nodes.at(-100).name).toBe('Out of view');
  rows[900].text = 'x'.repeat(30);
  expect(rows[0].screenRect.width).toBeCloseTo(width ? 344 : 30 * 0.55 * 18);
});

/** A focusable widget that records what is done to it. */
class Tile extends Widget {
  constructor(owner, options, log) {
    super(owner, options);
    setBehavior(this, {
      measure: () => ({ width: 40, height: 30 }),
      paint: (_, rect) => log.painted.set(this, rect),
      activate: () => (log.clicked = this),
      get blocksPointer() {
        log.hitTests++;
        return true;
      },
    });
  }
}

test('a click in a long list tests only the rows near it', async () => {
  const { game, scene } = await bare();
  const log = { painted: new Map(), hitTests: 0 };
  const list = new ScrollList(scene, { anchor: 'top-left', height: 300, gap: 0, padding: 0 });
  const tiles = Array.from({ length: 2000 }, () => new Tile(list, {}, log));
  list.scroll = 30 * 1000;
  await game.step();
  await game.clickAt(20, 16 + 45);
  expect(tiles.indexOf(log.clicked)).toBe(1001);
  expect(log.hitTests).toBeLessThan(5);
  expect(log.painted.size).toBe(10 + 2 * 3); // Those in view, and those near enough to paint into it.
});

describe.each([1, 2, 3, 4])('in a random list of nested and offset tiles, seed %d,', (seed) => {
  let game, list, tiles, log, random;

  beforeEach(async () => {
    let scene;
    ({ game, scene } = await bare());
    random = new Random(seed);
    log = { painted: new Map(), hitTests: 0 };
    tiles = [];
    list = new ScrollList(scene, { width: 500, height: 400, padding: 0, align: 'start' });
    const add = (owner, depth) => {
      const offset = random.next() < 0.1 ? [random.int(-20, 20), random.int(-300, 300)] : undefined;
      if (depth === 0 || random.next() < 0.4) {
        tiles.push(new Tile(owner, { offset, width: random.int(20, 90), height: random.int(10, 60) }, log));
        return;
      }
      const container = new (random.pick([Row, Column, Grid]))(owner, { offset, align: 'center' });
      for (let i = random.int(1, 4); i > 0; i--) add(container, depth - 1);
    };
    for (let i = 0; i < 90; i++) add(list, 2);
    await game.step();
  });

  test('every tile in view is painted where it is, and a click reaches the frontmost', async () => {
    const view = list.screenRect;
    for (let i = 0; i < 25; i++) {
      list.scroll = random.range(0, list.maxScroll);
      const x = view.x + random.range(0, 120);
      const y = view.y + random.range(0, view.height);
      log.clicked = undefined;
      await game.step();
      await game.clickAt(x, y);
      const inView = tiles.filter(({ screenRect: r }) => r.y < view.y + view.height && r.y + r.height > view.y);
      expect(inView.map((tile) => log.painted.get(tile))).toEqual(inView.map(({ screenRect }) => screenRect));
      const hit = tiles.findLast(
        ({ screenRect: r }) => x >= r.x && x < r.x + r.width && y >= r.y && y < r.y + r.height,
      );
      expect(tiles.indexOf(log.clicked)).toBe(tiles.indexOf(hit));
    }
  });

  test('an arrow key moves the focus to the tile that a search of all of them finds', async () => {
    const DIRECTIONS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
    /** The nearest tile ahead wins, and one in line beats any that is off to a side. */
    const scoreOf = (from, to, [dx, dy]) => {
      const x = { apart: to.x + to.width / 2 - (from.x + from.width / 2), reach: (from.width + to.width) / 2 };
      const y = { apart: to.y + to.height / 2 - (from.y + from.height / 2), reach: (from.height + to.height) / 2 };
      const [along, across] = dx ? [x, y] : [y, x];
      const ahead = along.apart * (dx + dy) - along.reach;
      const aside = Math.abs(across.apart) - across.reach;
      return ahead > -1 ? ahead + Math.abs(across.apart) / 100 + (aside > -1 ? 1e7 + 3 * aside : 0) : Infinity;
    };
    let moves = 0;
    for (let i = 0; i < 40; i++) {
      const from = random.pick(tiles.slice(30, -30)).focus();
      const key = random.pick(Object.keys(DIRECTIONS));
      const scores = tiles.map((to) => scoreOf(from.screenRect, to.screenRect, DIRECTIONS[key]));
      const best = Math.min(...scores);
      await game.tap(key);
      const expected = best === Infinity ? tiles.indexOf(from) : scores.indexOf(best);
      expect(tiles.findIndex(({ focused }) => focused)).toBe(expected);
      if (best < Infinity) moves++;
    }
    expect(moves).toBeGreaterThan(20);
  });
});
