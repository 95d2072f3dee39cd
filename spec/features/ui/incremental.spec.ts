import * as P from 'proscenium';
import * as X from 'proscenium/extend';
import { watchQuads } from '../../support/drawn-quads.js';
import { bare, rise } from '../../support/games.js';
import { randomUi } from '../../support/random-ui.js';

/** The bytes of one row of the quad table, and of one row of the draw order. */
const QUAD_ROW = 64 * 20 * 4;
const ORDER_ROW = 256 * 4;

test.each([1, 2, 3, 4, 5, 6])('random changes and input give what a full update gives, seed %d', async (seed) => {
  const start = async () => {
    const { game, scene } = await bare();
    game.resize(900, 600);
    return { game, takeQuads: watchQuads(game.device), ui: randomUi(P, X, scene, seed) };
  };
  const incremental = await start();
  const full = await start();
  // This one is told of no single change. Setting its theme discards all that it has measured, painted and described.
  full.game.platform.accessibility.updateNodes = undefined;
  const read = ({ game, takeQuads, ui }) => ({
    quads: takeQuads().join('\n'),
    tree: game.platform.accessibility.nodes.map(({ rect, ...node }) => JSON.stringify([node, rect])).join('\n'),
    rects: ui.widgets.map(({ screenRect }) => JSON.stringify(screenRect)).join('\n'),
    focus: game.platform.accessibility.focused?.id,
    log: ui.log,
  });
  for (let step = 0; step < 60; step++) {
    for (const { game, ui } of [incremental, full]) {
      for (let i = 0; i < step % 3; i++) ui.change();
      if (step % 4 > 0) ui.input(game);
    }
    full.ui.theme.set({});
    incremental.game.engine.step();
    full.game.engine.step();
    const seen = read(incremental);
    expect(seen).toEqual(read(full));
    expect(seen.quads).not.toBe('');
  }
});

describe('among 1,000 widgets', () => {
  let game, scene, grid, labels;

  beforeEach(async () => {
    ({ game, scene } = await bare());
    grid = new P.Grid(scene, { columns: 40, gap: 0, width: '100%', anchor: 'top' });
    labels = Array.from({ length: 1000 }, (_, i) => new P.Label(grid, { text: `${i}`, size: 9 }));
  });

  /** Returns the work that the frame after a change does. */
  async function costOf(change) {
    await game.step(2);
    const before = P.widgetStats(scene);
    const show = jest.spyOn(game.platform.accessibility, 'show').mockClear();
    const updateNodes = jest.spyOn(game.platform.accessibility, 'updateNodes').mockClear();
    change();
    const bytes = await rise(game, 'bytesUploaded');
    const after = P.widgetStats(scene);
    return {
      painted: after.widgetPaints - before.widgetPaints,
      measured: after.measures - before.measures,
      placed: after.placements - before.placements,
      described: updateNodes.mock.calls.flat(2).map(({ name }) => name),
      shown: show.mock.calls.length,
      bytes,
    };
  }

  test('a label whose text gets longer is painted alone, and no other quad moves', async () => {
    const cost = await costOf(() => (labels[1].text = '123'));
    expect(cost).toMatchObject({ painted: 1, placed: 2, described: ['123'], shown: 0 });
    expect(cost.measured).toBeLessThan(5);
    // The 2,890 glyphs take 46 rows of quads, and 12 rows of the draw order.
    expect(cost.bytes).toBeLessThanOrEqual(2 * QUAD_ROW + 12 * ORDER_ROW);
  });

  test('a label that gets taller repaints its own row and those below it', async () => {
    const cost = await costOf(() => (labels[920].text = '1\n2'));
    expect(cost.painted).toBe(80);
  });

  test('a progress bar is painted alone, with no layout', async () => {
    const bar = new P.ProgressBar(scene, { value: 0.2, anchor: 'bottom' });
    const cost = await costOf(() => (bar.value = 0.3));
    expect(cost).toEqual({ painted: 1, measured: 0, placed: 0, described: ['Progress'], shown: 0, bytes: QUAD_ROW });
  });

  test('the mouse and the focus repaint the button that they leave and the button that they reach', async () => {
    const buttons = [...'abc'].map((label) => new P.Button(scene, { label, anchor: 'bottom', onClick() {} }));
    const hover = ({ screenRect: { x, y } }) => game.mouse.move(x + 5, y + 5);
    const twoPaints = { painted: 2, measured: 0, placed: 0, described: [], shown: 0 };
    hover(buttons[0]);
    expect(await costOf(() => hover(buttons[1]))).toMatchObject(twoPaints);
    buttons[0].focus();
    await game.tap('ArrowDown');
    expect(await costOf(() => game.keyDown('ArrowDown'))).toMatchObject(twoPaints);
    expect(game.focused).toBe('c');
  });

  test('a pin that moves repaints its contents, and measures nothing', async () => {
    const pin = new P.Pin(scene, { target: [0, 0, 0] });
    new P.Label(pin, { text: 'Here' });
    const cost = await costOf(() => (pin.target = [1, 0, 0]));
    expect(cost).toMatchObject({ painted: 1, measured: 0, placed: 1, described: ['Here'], shown: 0 });
  });

  class Custom extends P.Widget {
    paints = 0;

    constructor(owner, paint) {
      super(owner, { width: 10, height: 10 });
      X.setBehavior(this, {
        paint: (painter, rect) => {
          this.paints++;
          paint(painter, rect);
        },
      });
    }
  }

  test('a custom widget that animates is painted in each frame, and its neighbor is not', async () => {
    const blinking = new Custom(scene, (painter) => (painter.isAnimating = blinking.paints < 5));
    const still = new Custom(scene, () => {});
    await game.step(10);
    expect(blinking.paints).toBe(5);
    expect(still.paints).toBe(1);
    expect(await costOf(() => X.invalidate(still, 'paint'))).toMatchObject({ painted: 1, placed: 0, bytes: 0 });
  });

  test("a custom widget that paints from another's rectangle or focus follows it", async () => {
    const button = new P.Button(scene, { label: 'Go', anchor: 'left', onClick() {} });
    let seen;
    new Custom(scene, () => (seen = { x: button.screenRect.x, focused: button.focused }));
    await game.step();
    button.place({ offset: [7, 0] });
    await game.step();
    expect(seen).toEqual({ x: 23, focused: false });
    button.focus();
    await game.step();
    expect(seen).toEqual({ x: 23, focused: true });
  });
});
