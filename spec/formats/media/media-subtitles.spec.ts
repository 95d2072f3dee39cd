import { deflateSync } from 'node:zlib';
import { discover, readSubtitles } from 'proscenium/media';
import { bytesInMemory } from '../../../lib/formats/media/byte-source.js';
import { probeMedia } from '../../../lib/formats/media/probe.js';
import { streamedBytes } from '../../../lib/platform/http/streamed-bytes.js';
import { bytes, element, subtitledMatroska, timedTextMp4, trickle, utf8 } from '../../support/containers.js';
import { failure } from '../../support/games.js';
import { mux } from '../../support/muxed.mjs';

const SRT =
  '1\n00:00:01,000 --> 00:00:02,500\n<i>Grüße</i>: “5 €”\nsecond line\n\n2\n01:02:03,040 --> 01:02:04,000\n42\n';
const VTT =
  'WEBVTT - a title\n\nSTYLE\n::cue { color: red }\n\nintro\n00:01.000 --> 00:02.500 line:0\n<v Bo>Grüße: “5 €”\nsecond line\n\n' +
  'NOTE not shown\n\n01:02:03.040 --> 01:02:04.000\n42';
const CUES = [
  { time: 1, duration: 1.5, text: 'Grüße: “5 €”\nsecond line' },
  { time: 3723.04, duration: 0.96, text: '42' },
];
const SAVED = {
  'UTF-8': utf8,
  'UTF-8 with a mark': (text) => utf8(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => bytes(text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80')),
  CRLF: (text) => utf8(text.replaceAll('\n', '\r\n')),
  CR: (text) => utf8(text.replaceAll('\n', '\r')),
};

test.each(Object.keys(SAVED))('subtitles in %s read the same', async (name) => {
  for (const [container, text] of Object.entries({ srt: SRT, webvtt: VTT })) {
    expect(readSubtitles(SAVED[name](text))).toEqual(CUES);
    expect(await discover(SAVED[name](text))).toMatchObject({ result: 'ok', container, duration: null });
  }
});

test.each([
  ['<font color="#f00"><B>Run</B></font>{\\an8}', 'Run'],
  ['<img src=x onerror="alert(1)"><script>x</script>', 'x'],
  [
    '&lt;b&gt; &amp;amp; caf&eacute; &#x1F600;&#33; &hellip; &unknown; &#xD800;',
    '<b> &amp; café 😀! … &unknown; \ufffd',
  ],
  ['3 < 5 and 7 > 2, R&D {sic} --> there', '3 < 5 and 7 > 2, R&D {sic} --> there'],
  ['<c.loud>one</c> <00:00:01.500>two<br>three', 'one two\nthree'],
  ['<ruby>漢<rt>kan</rt></ruby>', '漢'],
  ['a gap\n\nin the cue', 'a gap\nin the cue'],
])('the cue %j reads %j', (markup, text) => {
  expect(readSubtitles(`1\n00:00:01,000 --> 00:00:02,000\n${markup}`)[0].text).toBe(text);
});

test('a careless SRT file is read in order of time, and other text is refused', () => {
  const careless =
    '\n\n0:00:05.5 --> 0:00:06 X1:4\nlate\n7\n00:00:01,000-->00:00:02,000\nearly\n\n8\n00:00:03,000 --> 00:00:04,000\n';
  expect(readSubtitles(careless)).toEqual([
    { time: 1, duration: 1, text: 'early' },
    { time: 5.5, duration: 0.5, text: 'late' },
  ]);
  expect(readSubtitles('WEBVTT')).toEqual([]);
  expect(readSubtitles('')).toEqual([]);
  expect(() => readSubtitles('Dear reader')).toThrow(failure('bad-file', /neither SRT nor WebVTT/));
  expect(() => readSubtitles(new Uint8Array(2 ** 24 + 1))).toThrow(failure('limit', /16 MiB/));
});

describe('a bad timing line', () => {
  const srtWith = (timing) =>
    `1\n00:00:01,000 --> 00:00:02,000\none\n\n2\n${timing}\nlost\n\n3\n00:00:05,000 --> 00:00:06,000\nthree\n`;
  const GOOD = [
    { time: 1, duration: 1, text: 'one' },
    { time: 5, duration: 1, text: 'three' },
  ];

  test.each([
    '00:00:03,000 --> soon',
    '00:0O:03,000 --> 00:00:04,000',
    '-00:00:03,000 --> 00:00:04,000',
    '--> 00:00:04,000',
    '??? --> ???',
    '00:00:03,000 - 00:00:04,000',
    '00:00:03,000',
    '00:00:04,000 --> 00:00:03,000',
  ])('such as %j costs only its own cue, and is reported', (timing) => {
    const onWarning = jest.fn();
    expect(readSubtitles(srtWith(timing), { onWarning })).toEqual(GOOD);
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining('line 6')]]);
    expect(onWarning.mock.calls[0][0]).toContain(timing);
  });

  test('in WebVTT costs only its own cue', () => {
    const onWarning = jest.fn();
    const text = 'WEBVTT\n\n00:01.000 --> 00:02.000\none\n\n00:03.000 -->\nlost\n\n00:05.000 --> 00:06.000\nthree';
    expect(readSubtitles(text, { onWarning })).toEqual(GOOD);
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining('line 6')]]);
  });

  test('is not confused with a cue that mentions a time', () => {
    const onWarning = jest.fn();
    const text = 'Platform\n9\nAt 10:30:00 --> the train leaves';
    expect(readSubtitles(`1\n00:00:01,000 --> 00:00:02,000\n${text}`, { onWarning })[0].text).toBe(text);
    expect(onWarning).not.toHaveBeenCalled();
  });

  test('goes to the console if there is no onWarning', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    readSubtitles(srtWith('??? --> ???'));
    expect(warn.mock.calls).toEqual([[expect.stringContaining('line 6')]]);
    warn.mockRestore();
  });

  test('is in the message of a discovery, even as the first of the file', async () => {
    const found = await discover(utf8(`1\n??? --> ???\n${'lost\n'.repeat(9)}\n${SRT}`));
    expect(found).toMatchObject({ result: 'ok', message: expect.stringContaining('line 2') });
  });

  test('is an error if no cue is left', () => {
    expect(() => readSubtitles('1\n00:00:09,000 --> soon\nlost')).toThrow(failure('bad-file', /line 2 .*soon/));
  });
});

describe('embedded subtitles', () => {
  async function cuesOf(source, from = 0) {
    const { info, cues } = await probeMedia(source.read ? source : bytesInMemory(source));
    const all = [];
    for await (const cue of cues(info.streams.find(({ type }) => type === 'subtitle').id, from)) all.push(cue);
    return { all, shown: all.filter(({ text }) => text) };
  }
  const stamp = (second) => new Date(1000 * second).toISOString().slice(11, 23);
  const wanted = [1, 20, 41, 58].map((time) => ({ time, duration: 1.5, text: `At ${time} & on\nGrüße` }));
  const subtitles = `WEBVTT\n\n${wanted.map(({ time }) => `${stamp(time)} --> ${stamp(time + 1.5)}\n<b>At ${time}</b> &amp; on\nGrüße\n\n`).join('')}`;

  test.each(['webm', 'webm, live', 'matroska', 'mp4', 'mp4, fragmented'])(
    'in %s are found from any time',
    async (kind) => {
      const file = await mux(kind, { video: 'vp9', subtitles, seconds: 60 });
      // The muxer gives the last sample of a fragment the duration of the one before.
      const from = (first) =>
        wanted.slice(first).map((cue) => (/frag/.test(kind) ? { ...cue, duration: expect.any(Number) } : cue));
      const { all, shown } = await cuesOf(file);
      expect(shown).toEqual(from(0));
      // A cue with no text promises that all before its time have been given.
      all.forEach((cue, i) => expect(all.slice(i).filter(({ text, time }) => text && time < cue.time)).toEqual([]));
      expect((await cuesOf(file, 42)).shown).toEqual(from(2));
      expect((await cuesOf(streamedBytes(trickle(file, 999).pull, { keep: 2 ** 20 }), 58.6)).shown).toEqual(from(3));
    },
  );

  test('in Matroska start from the index, and say how far they have got after each cluster', async () => {
    const { all } = await cuesOf(await mux('webm', { video: 'vp9', subtitles, seconds: 60 }), 45);
    expect(all.filter(({ text }) => !text).map(({ time }) => time)).toEqual(
      Array.from({ length: 25 }, (_, i) => 35 + i),
    );
  });

  const compressed = (...fields) => ({ track: element('6d80', element('6240', element('5034', fields))) });
  test.each([
    ['S_TEXT/UTF8', '<i>One,</i>\r\ntwo'],
    ['D_WEBVTT/SUBTITLES', 'name\nline:0\nOne,\ntwo'],
    ['S_TEXT/ASS', '1,0,Default,,0,0,0,,{\\i1}One,{\\p1}m 0 0 l 9 9{\\p0}\\Ntwo'],
    ['S_TEXT/UTF8', deflateSync('One,\ntwo'), compressed()],
    ['S_TEXT/UTF8', 'e,\ntwo', compressed(element('4254', 3), element('4255', 'On'))],
  ])('in Matroska as %s are plain text', async (codecId, stored, options = {}) => {
    const { shown } = await cuesOf(subtitledMatroska(codecId, [[70_250, 500, stored]], options));
    expect(shown).toEqual([{ time: 70.25, duration: 0.5, text: 'One,\ntwo' }]);
  });

  test('as MP4 timed text follow the edit list, and keep what looks like markup', async () => {
    expect((await cuesOf(timedTextMp4(['Grüße', '', '<a>'], ['One']))).shown).toEqual([
      { time: 0.5, duration: 1, text: 'Grüße' },
      { time: 2.5, duration: 1, text: '<a>' },
    ]);
  });
});
