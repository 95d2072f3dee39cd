import fc from 'fast-check';
import { assetsOf, Label, loadFont, measureText, Overlay, widgetStats, WorldText } from 'proscenium';
import { bare, failure, rise } from '../../../support/games.js';

let game, scene;
beforeEach(async () => ({ game, scene } = await bare()));

// At this size a character is 11 wide headless, and a wide one 20.
const linesOf = (text, width) => measureText(scene, text, { size: 20, width }).lines;
const graphemes = (text) => Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
const EMOJI = ['👩‍👩‍👧', '🇯🇵', '🏳️‍🌈', '👍🏽', '🇧🇷', 'e\u0301'];

test('headless widths are fixed: 0.55 em a character, and 1 for CJK and emoji', () => {
  const widthOf = (text) => measureText(scene, text, { size: 20, font: 'Georgia', weight: 900 }).width;
  expect(['iW.', '中文', '👩‍👩‍👧', 'e\u0301', ''].map(widthOf)).toEqual(
    [33, 40, 20, 11, 0].map((width) => expect.closeTo(width)),
  );
  expect(measureText(scene, 'a\r\nb\n', { size: 10, lineHeight: 2 })).toMatchObject({
    height: 60,
    lines: ['a', 'b', ''],
  });
});

test.each([
  ['at spaces', 'one two three four', 100, ['one two', 'three', 'four']],
  ['after a hyphen, but not a minus', 'well-known -5', 70, ['well-', 'known', '-5']],
  ['not at a no-break space', 'to 10\u00a0km', 66, ['to', '10\u00a0km']],
  ['not before French punctuation', 'ah oui !', 70, ['ah', 'oui !']],
  ['inside a word that is too long', 'abcdefgh', 35, ['abc', 'def', 'gh']],
  ['not before closing or after opening punctuation', '一二三。四「五」', 60, ['一二', '三。四', '「五」']],
  ['between Korean words', '안녕 하세요', 75, ['안녕', '하세요']],
  ['between Thai words', 'ภาษาไทย', 60, ['ภาษา', 'ไทย']],
])('lines break %s', (_, text, width, lines) => expect(linesOf(text, width)).toEqual(lines));

test('a Chinese paragraph wraps in a label of 200 pixels, with nothing else set', () => {
  const text = '草地上有十颗宝石请在天黑之前把它们全部收集起来';
  const label = new Label(scene, { text, width: 200 });
  expect(label.lines).toEqual([text.slice(0, 11), text.slice(11, 22), text.slice(22)]);
  expect(label.screenRect).toMatchObject({ width: 200, height: expect.closeTo(3 * 18 * 1.3) });
});

test('whatever the text and the width, no grapheme is lost or split, and only a line of one may be too wide', () => {
  const parts = fc.array(fc.constantFrom(...EMOJI, 'a', 'word', ' ', '-', '中', '。', 'مرحبا', '12', 'שלום', '('), {
    maxLength: 30,
  });
  const check = (pieces, width) => {
    const text = pieces.join('');
    const lines = linesOf(text, width);
    const ink = (all) => all.filter((each) => each !== ' ');
    expect(ink(lines.flatMap(graphemes))).toEqual(ink(graphemes(text)));
    for (const line of lines)
      if (graphemes(line).length > 1) expect(measureText(scene, line, { size: 20 }).width).toBeLessThan(width + 0.01);
  };
  fc.assert(fc.property(parts, fc.integer({ min: 5, max: 200 }), check), { seed: 8, numRuns: 300 });
});

test('joined emoji and flags are revealed one whole grapheme at a time', async () => {
  const draw = jest.spyOn(game.platform.text, 'draw');
  const label = new Label(scene, { text: EMOJI.join(''), width: 45 });
  expect(label.length).toBe(EMOJI.length);
  for (let count = 0; count <= EMOJI.length; count++) {
    label.revealed = count + 0.5;
    await game.step();
    expect(draw.mock.calls.map(([{ text }]) => text)).toEqual(EMOJI.slice(0, count));
  }
});

test('an Arabic word is drawn whole, and brackets are mirrored in it', async () => {
  const draw = jest.spyOn(game.platform.text, 'draw');
  new Label(scene, { text: '(مرحبا 12' });
  await game.step();
  expect(draw.mock.calls.map(([{ text }]) => text)).toEqual(['1', '2', 'مرحبا', ')']);
});

describe('the atlas', () => {
  const han = (first, count) => String.fromCharCode(...Array.from({ length: count }, (_, i) => 0x4e00 + first + i));
  const BOUND = 1024 * 4096 * 4;

  test('stays within its bound as ever more glyphs pass through it', async () => {
    const label = new Label(scene, { size: 30 });
    const draw = jest.spyOn(game.platform.text, 'draw');
    for (let first = 0; first < 6000; first += 300) {
      label.text = han(first, 300);
      await game.step();
      expect(widgetStats(scene).glyphs).toBeGreaterThanOrEqual(300);
    }
    expect(widgetStats(scene).atlasBytes).toBe(BOUND);
    expect(new Set(draw.mock.calls.map(([{ size }]) => size))).toEqual(new Set([48]));
  });

  test('holds more than it has room for by making them smaller, settles, and recovers', async () => {
    game.resize(1280, 720, 3);
    const crowd = new Overlay(scene);
    new Label(crowd, { text: han(0, 4000), size: 12, lineHeight: 1 });
    new Label(scene, { text: 'a', size: 12 });
    await game.step();
    expect(widgetStats(scene)).toMatchObject({ glyphs: 4001, atlasBytes: BOUND });
    expect(await rise(game, 'bytesUploaded')).toBe(0);
    expect(game.platform.warnings).toEqual([]);
    const draw = jest.spyOn(game.platform.text, 'draw');
    crowd.destroy();
    await game.step();
    expect(draw.mock.calls).toEqual([[expect.objectContaining({ text: 'a', size: 48 })]]);
  });
});

test('text in the scene is one draw, is culled, and uploads nothing while it stays the same', async () => {
  const sign = new WorldText(scene, { text: 'one two', size: 2, width: 4, outline: true });
  expect(sign.measure()).toEqual({ width: expect.closeTo(3.3), height: expect.closeTo(5.2), lines: ['one', 'two'] });
  await game.step(2);
  expect(game.engine.stats).toMatchObject({ drawCalls: 1, triangles: 2 * 2 * 6 });
  sign.text = 'one two';
  expect(await rise(game, 'bytesUploaded')).toBeLessThan(1000); // The camera's block.
  sign.text = 'x';
  await game.step();
  expect(game.engine.stats.triangles).toBe(4);
  sign.setPosition(100, 0, 0);
  await game.step();
  expect(game.engine.stats.drawCalls).toBe(0);
});

test('bad styles and a file that is no font are refused', async () => {
  expect(() => measureText(scene, 'a', { outline: { width: 2 } })).toThrow(failure('bad-argument', /in ems/));
  expect(() => new WorldText(scene, { text: {} })).toThrow(failure('bad-argument', /string/));
  expect(() => new Label(scene, { align: 'middle' })).toThrow(failure('bad-argument', /"center"/));
  await expect(loadFont(assetsOf(scene), 'Title', Buffer.from('not a font'))).rejects.toEqual(
    failure('bad-file', /WOFF2/),
  );
});

test('with no Intl.Segmenter, as in Firefox before 125, emoji, flags and accents are still one grapheme each', () => {
  const { Segmenter } = Intl;
  const text = [...EMOJI, '中', 'a'].join('');
  const expected = graphemes(text).length;
  try {
    Intl.Segmenter = undefined;
    expect(new Label(scene, { text }).length).toBe(expected);
    expect(linesOf('ภาษาไทย', 1000)).toEqual(['ภาษาไทย']);
  } finally {
    Intl.Segmenter = Segmenter;
  }
});
