import * as P from 'proscenium';
import { bare, failure } from '../../support/games.js';

let game, scene;
beforeEach(async () => ({ game, scene } = await bare()));

const rectOf = (name) => game.widgets.find((widget) => widget.name === name).rect;

describe('a finger on a text field in a list', () => {
  let list;
  async function touchRow(options) {
    list = new P.ScrollList(scene, { width: 360, height: 400, ...options });
    new P.Button(list, { label: 'First', onClick() {} });
    for (let row = 0; row < 30; row++) new P.TextField(list, { label: `Row ${row}` });
    await game.step();
    const finger = game.touch('Row 4');
    await game.step(2);
    return finger;
  }

  test.each([
    [false, undefined],
    [true, 'First'],
  ])('scrolls it and leaves the focus alone, with autofocus %s', async (autofocus, focused) => {
    const finger = await touchRow({ autofocus });
    const { x, y, height } = rectOf('Row 4');
    expect(game.focused).toBe(focused);
    finger.move(x + 100, y + height / 2 - 150);
    await game.step();
    expect(list.scroll).toBe(150);
    finger.lift();
    await game.step();
    expect(game.focused).toBe(focused);
  });

  test('focuses the field when it lifts without moving', async () => {
    (await touchRow()).lift();
    await game.step();
    expect(game.focused).toBe('Row 4');
  });
});

describe('Page Down and Page Up', () => {
  test.each([
    ['buttons', (list, label) => new P.Button(list, { label, onClick() {} })],
    ['text fields', (list, label) => new P.TextField(list, { label })],
  ])('keep the focus in view in a list of %s, and reach both ends', async (_, make) => {
    // Rows are 50 apart, so a page of 0.9 × 280 is five of them.
    const list = new P.ScrollList(scene, { height: 280, gap: 6, autofocus: true });
    for (let row = 0; row < 14; row++) make(list, `Row ${row}`);
    await game.step();
    const visited = [];
    for (const code of ['PageDown', 'PageDown', 'PageDown', 'PageUp', 'PageUp', 'PageUp']) {
      await game.tap(code);
      visited.push(game.focused);
      expect(rectOf(game.focused).height).toBeCloseTo(44);
    }
    expect(visited).toEqual(['Row 5', 'Row 10', 'Row 13', 'Row 8', 'Row 3', 'Row 0']);
  });

  test('keep to the same column of a grid', async () => {
    const grid = new P.Grid(new P.ScrollList(scene, { width: 400, height: 280, autofocus: true }), {
      columns: 4,
      gap: 6,
    });
    for (let cell = 0; cell < 80; cell++) new P.Button(grid, { label: `Cell ${cell}`, onClick() {} });
    for (const code of ['ArrowRight', 'ArrowRight', 'PageDown']) await game.tap(code);
    expect(game.focused).toBe('Cell 22');
  });
});

describe('a word that is wider than its widget', () => {
  // Headless, a letter is 0.55 em wide, so at size 20 a word of ten is 110 wide. A line is 1.3 em high.
  const label = (width) => new P.Label(scene, { text: 'abcdefghij go', size: 20, width });

  test('shrinks the text to fit', () => {
    const shrunk = label(88);
    expect(shrunk.lines).toEqual(['abcdefghij', 'go']);
    expect(shrunk.screenRect.height).toBeCloseTo(2 * 1.3 * 16);
  });

  test('is cut at full size if it would have to shrink below 70%', () => {
    const cut = label(70);
    expect(cut.lines).toEqual(['abcdef', 'ghij', 'go']);
    expect(cut.screenRect.height).toBeCloseTo(3 * 1.3 * 20);
  });
});

describe('a pin that avoids widgets', () => {
  // The camera looks at the origin, which is in the middle of the 1280×720 screen.
  const pinAt = (target, avoid) =>
    new P.Pin(scene, { target, anchor: 'center', keepOnScreen: true, width: 20, height: 20, avoid });

  test('moves to the nearest side of one in another layer, and back when that is hidden or destroyed', async () => {
    const panel = new P.Panel(new P.Overlay(scene), { width: 300, height: 100, offset: [0, 10] });
    const pin = pinAt([0, 0, 0], [panel]);
    await game.step();
    expect(pin.screenRect).toMatchObject({ x: 630, y: 320 - 4 - 20 });
    panel.visible = false;
    await game.step();
    expect(pin.screenRect).toMatchObject({ x: 630, y: 350 });
    panel.visible = true;
    panel.destroy();
    await game.step();
    expect(pin.screenRect).toMatchObject({ x: 630, y: 350 });
  });

  test('stays on the screen, and does not move from under one to under another', async () => {
    const wide = new P.Panel(scene, { anchor: 'top-left', width: 400, height: 60 });
    const narrow = new P.Panel(scene, { anchor: 'top-left', width: 50, height: 300 });
    const pin = pinAt([-100, 100, 0], [wide, narrow]);
    await game.step();
    expect(pin.screenRect).toMatchObject({ x: 16 + 50 + 4, y: 16 + 60 + 4 });
  });

  test('refuses what is not a list of widgets', () => {
    expect(() => pinAt([0, 0, 0], [scene])).toThrow(failure('bad-argument', /array of widgets/));
  });
});

describe('control hints', () => {
  const map = { ...P.playerActions, zoom: { negative: ['Minus'], positive: ['Equal'] } };

  test('follow the bindings and the device', async () => {
    const actions = new P.Actions(scene, map);
    const names = { move: 'Walk', zoom: 'Zoom', jump: 'Jump' };
    const hints = new P.ControlHints(scene, { actions, names, touch: 'Drag to walk' });
    expect(hints.text).toBe('W A S D: Walk\n- =: Zoom\nSpace: Jump');
    actions.rebind('jump', ['KeyJ', 'PadY']).rebind('zoom.negative', []).rebind('zoom.positive', []);
    await game.step();
    expect(hints.text).toBe('W A S D: Walk\nJ: Jump');
    await game.connectPad().tap('PadA');
    expect(hints.text).toBe('L-stick: Walk\nY: Jump');
    game.touch(5, 5);
    await game.step();
    expect(hints.text).toBe('Drag to walk');
  });

  test('leave the corner to a touch stick', async () => {
    const stick = new P.TouchStick(scene, { action: 'move' });
    new P.ControlHints(scene, { actions: new P.Actions(scene, map), names: { move: 'Walk' } });
    game.touch(5, 5);
    await game.step(2);
    expect(stick.screenRect.y).toBe(720 - 16 - 128);
  });

  test('refuse an unknown action', () => {
    const make = () => new P.ControlHints(scene, { actions: new P.Actions(scene, map), names: { jmp: 'Jump' } });
    expect(make).toThrow(failure('unknown-name', /"jump"/));
  });
});
