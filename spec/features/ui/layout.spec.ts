import fc from 'fast-check';
import {
  Button,
  Column,
  Grid,
  Label,
  Overlay,
  Panel,
  Picture,
  ProgressBar,
  Row,
  ScrollList,
  Texture,
  Theme,
  widgetStats,
} from 'proscenium';
import { bare, failure, near, rise } from '../../support/games.js';

let game, scene;
beforeEach(async () => ({ game, scene } = await bare()));

const block = (owner, width, height, more) => new ProgressBar(owner, { width, height, ...more });
const boxOf = ({ screenRect: { x, y, width, height } }) => [x, y, width, height];
const swatch = (width = 1, height = 1) => new Texture({ width, height, pixels: new Uint8Array(4 * width * height) });
const corner = { anchor: 'top-left', offset: [-16, -16] };

test('anchors keep a margin from the edge, and from a notch', () => {
  const a = block(scene, 100, 10, { anchor: 'top-left' });
  const b = block(scene, '50%', 10, { anchor: 'bottom-right', offset: [-1, -2] });
  expect([a, b].map(boxOf)).toEqual([
    [16, 16, 100, 10],
    [639, 692, 624, 10],
  ]);
  game.platform.accessibility.safeArea = { top: 40, right: 0, bottom: 20, left: 8 };
  game.resize(360, 640);
  expect([a, b].map(boxOf)).toEqual([
    [24, 56, 100, 10],
    [183, 592, 160, 10],
  ]);
});

test('on a larger canvas all is in the same proportions, and the pixel ratio moves nothing', () => {
  const label = new Label(new Panel(scene, { anchor: 'right', width: 200 }), { text: 'some words that have to wrap' });
  const box = boxOf(label);
  const lines = label.lines;
  game.resize(2560, 1440);
  expect(boxOf(label)).toEqual(near(box.map((length) => 2 * length)));
  expect(label.lines).toEqual(lines);
  game.resize(1280, 720, 3);
  expect(boxOf(label)).toEqual(near(box));
});

test('a column stretches its widgets, and shares out what is left by grow', () => {
  const column = new Column(scene, { ...corner, width: 200, height: 300, gap: 10, padding: 5 });
  const all = [block(column, undefined, 20), block(column, 50, 20, { grow: 1 }), block(column, '50%', 20, { grow: 2 })];
  expect(all.map(boxOf)).toEqual([
    [5, 5, 190, 20],
    [5, 35, 50, 90],
    [5, 135, 95, 160],
  ]);
});

test.each([
  ['start', [0, 60]],
  ['center', [95, 155]],
  ['end', [190, 250]],
  ['between', [0, 250]],
])('a row that justifies to the %s', (justify, xs) => {
  const row = new Row(scene, { ...corner, width: 300, gap: 10, justify });
  const all = [block(row, 50, 40), block(row, 50, 20)];
  expect(all.map(boxOf)).toEqual([
    [xs[0], 0, 50, 40],
    [xs[1], 10, 50, 20],
  ]);
});

test('in a narrow row the long text wraps, and the short and the fixed keep their widths', () => {
  const row = new Row(scene, { width: 200, gap: 0 });
  const short = new Label(row, { text: 'ab', size: 20 });
  const long = new Label(row, { text: 'one two three four', size: 20 });
  const fixed = block(row, 78, 5);
  expect([short, long, fixed].map(({ screenRect }) => screenRect.width)).toEqual(near([22, 100, 78]));
  expect(long.lines).toEqual(['one two', 'three', 'four']);
  expect(row.screenRect.height).toBe(78);
});

test('fixed widths give way last, and a list makes room for its own bar', () => {
  const row = new Row(scene, { width: 100, gap: 0 });
  expect([80, 80, 20].map((width) => block(row, width, 5)).map(({ screenRect }) => screenRect.width)).toEqual([
    40, 40, 20,
  ]);
  const list = new ScrollList(scene, { height: 40 });
  expect([1, 2, 3].map((n) => new Label(list, { text: `Player ${n}` }))[0].lines).toEqual(['Player 1']);
});

test('a grid has as many columns as fit, and a hidden widget leaves no hole', () => {
  const grid = new Grid(scene, { ...corner, width: 340, cellWidth: 100, gap: 20 });
  const cells = [10, 30, 10, 10, 10].map((height) => block(grid, undefined, height));
  cells[0].visible = false;
  expect(cells.slice(1).map(boxOf)).toEqual([
    [0, 0, 100, 30],
    [120, 0, 100, 10],
    [240, 0, 100, 10],
    [0, 50, 100, 10],
  ]);
});

test('a Picture keeps its proportions, and an anchored widget goes in the corner of the one that owns it', () => {
  const picture = new Picture(scene, { ...corner, texture: swatch(8, 4), width: 100 });
  expect([picture, block(picture, 10, 10, { anchor: 'bottom-right' })].map(boxOf)).toEqual([
    [0, 0, 100, 50],
    [90, 40, 10, 10],
  ]);
  expect(() => picture.set({ slice: 5 })).toThrow(failure('bad-argument', /8×4/));
});

test('on any screen a panel stays on it, and no widget in it is wider than it or overlaps the next', () => {
  const tree = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      fc.lorem({ maxCount: 6 }),
      fc.tuple(fc.constantFrom(Column, Row, Grid, ScrollList), fc.array(tie('node'), { maxLength: 3 })),
    ),
  })).node;
  const verify = (parent, nodes) => {
    const made = nodes.map((node) =>
      typeof node === 'string' ? new Label(parent, { text: node }) : new node[0](parent, { gap: 2 }),
    );
    const deeper = nodes.flatMap((node, i) => (typeof node === 'string' ? [] : verify(made[i], node[1])));
    const check = () => {
      const outer = parent.screenRect;
      const boxes = made.map(({ screenRect }) => screenRect);
      boxes.forEach(({ x, y, width }, i) => {
        expect(Math.min(x - outer.x, outer.x + outer.width - x - width)).toBeGreaterThan(-0.01);
        const last = boxes[i - 1];
        if (last) expect(Math.max(x - last.x - last.width, y - last.y - last.height)).toBeGreaterThan(-0.01);
      });
    };
    return [check, ...deeper];
  };
  const check = (nodes, width, height) => {
    const panel = new Panel(scene);
    const checks = verify(panel, nodes);
    game.resize(width, height);
    checks.forEach((each) => each());
    expect(Math.min(panel.screenRect.x, panel.screenRect.y)).toBeGreaterThan(15.99);
    panel.destroy();
  };
  const side = fc.integer({ min: 320, max: 2000 });
  fc.assert(fc.property(fc.array(tree, { maxLength: 5 }), side, side, check), { seed: 8 });
});

describe('a list', () => {
  let list, rows, clicks;
  beforeEach(() => {
    clicks = [];
    list = new ScrollList(scene, { ...corner, width: 200, height: 200, gap: 0, padding: 0 });
    rows = Array.from(
      { length: 20 },
      (_, i) => new Button(list, { label: `${i}`, height: 50, onClick: () => clicks.push(i) }),
    );
  });

  test('scrolls by the wheel as far as its end, and keeps the wheel from the game', async () => {
    game.mouse.move(50, 50).wheel(120);
    await game.step();
    expect(list.scroll).toBe(120);
    expect(scene.input.pointer.wheel).toBe(0);
    expect(game.texts).toEqual(['2', '3', '4', '5', '6']);
    game.mouse.wheel(5000);
    await game.step();
    await game.clickAt(50, 190);
    await game.clickAt(50, 210);
    expect(list.scroll).toBe(800);
    expect(list.maxScroll).toBe(800);
    expect(clicks).toEqual([19]);
  });

  test.each([false, true])(
    'follows a drag with no click, and coasts on unless motion is reduced (%s)',
    async (isReduced) => {
      game.platform.reducedMotion = isReduced;
      const finger = game.touch(50, 180);
      for (const y of [160, 140, 120, 100]) {
        await game.step();
        finger.move(50, y);
      }
      finger.lift();
      await game.step();
      expect(list.scroll).toBe(80);
      await game.step(120);
      expect(list.scroll > 150).toEqual(!isReduced);
      expect(clicks).toEqual([]);
    },
  );

  test('goes from end to end as its bar is dragged down it', async () => {
    game.mouse.move(195, 20).down().move(195, 180);
    await game.step();
    expect(list.scroll).toBe(800);
  });

  test('brings the focus into view, and is scrolled to what a test clicks', async () => {
    rows[10].focus();
    expect(game.texts).toContain('10');
    await game.click('19');
    expect(clicks).toEqual([19]);
    expect(list.clear().maxScroll).toBe(0);
    expect(list.scroll).toBe(0);
    expect(game.texts).toEqual([]);
  });
});

test("a theme holds in its owner's overlays, under their own, until it is destroyed", async () => {
  const outer = new Overlay(scene);
  const inner = new Overlay(scene);
  const labels = [scene, outer, inner].map((owner) => new Label(owner, { text: 'ab', anchor: 'left' }));
  const read = () => labels.map(({ screenRect }) => [screenRect.x, Math.round(screenRect.width)]);
  new Theme(game.engine, { margin: 1 });
  const theme = new Theme(scene, { size: 10 });
  new Theme(inner, { size: 100 });
  expect(read()).toEqual([
    [1, 11],
    [1, 11],
    [1, 110],
  ]);
  expect(() => theme.set({ size: 20, acent: 'red' })).toThrow(failure('unknown-name', /Did you mean "accent"/));
  theme.destroy();
  expect(read()).toEqual([
    [1, 20],
    [1, 20],
    [1, 110],
  ]);
});

describe('cost', () => {
  test('1,000 unchanged widgets are one draw a frame, with no layout, no measuring, no painting and no upload', async () => {
    const grid = new Grid(new Overlay(scene), { columns: 40, gap: 0, width: '100%' });
    const all = Array.from({ length: 1000 }, (_, i) =>
      i % 2
        ? new Label(grid, { text: `${i}`, size: 9 })
        : new Button(grid, { label: `${i}`, size: 9, height: 24, onClick: () => {} }),
    );
    await game.step(2);
    const before = widgetStats(scene);
    const spies = [jest.spyOn(game.platform.text, 'measure'), jest.spyOn(game.platform.accessibility, 'show')];
    for (let frame = 0; frame < 10; frame++) {
      Object.assign(all[1], { text: '1', visible: true, opacity: 1, disabled: false }).place({ grow: undefined });
      expect(await rise(game, 'bytesUploaded')).toBe(0);
    }
    expect(widgetStats(scene)).toEqual(before);
    expect(game.engine.stats.drawCalls).toBe(1);
    expect(game.texts.length).toBe(1000);
    expect(spies.map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
    all[1].text = '7';
    expect(await rise(game, 'bytesUploaded')).toBe(64 * 20 * 4); // One row of quads.
    expect(widgetStats(scene).layouts).toBe(before.layouts + 1);
  });

  test('a change in one overlay lays out and paints no other', async () => {
    const [label] = [1, 2, 3].map(() => new Label(new Overlay(scene), { text: '0' }));
    await game.step();
    const { layouts, paints } = widgetStats(scene);
    label.text = '1';
    await game.step();
    expect(widgetStats(scene)).toMatchObject({ layouts: layouts + 1, paints: paints + 1 });
  });

  test('nine textures are three draws, and go with their overlay', async () => {
    new Label(scene, { text: 'a' });
    await game.step();
    const before = game.engine.stats;
    const overlay = new Overlay(scene);
    for (let i = 0; i < 9; i++) new Picture(overlay, { texture: swatch() });
    await game.step();
    expect(game.engine.stats.drawCalls).toBe(before.drawCalls + 3);
    overlay.destroy();
    await game.step();
    expect(game.engine.stats).toEqual(before);
  });
});
