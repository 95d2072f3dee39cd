import fc from 'fast-check';
import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import { discover, readDiscovery } from 'proscenium/media';
import { bytesInMemory } from '../../../lib/formats/media/byte-source.js';
import { probeMedia } from '../../../lib/formats/media/probe.js';
import { streamedBytes } from '../../../lib/platform/http/streamed-bytes.js';
import * as C from '../../support/containers.js';
import { big, box, bytes, chunk, element, hex, little, utf8 } from '../../support/containers.js';
import { mux } from '../../support/muxed.mjs';

const TAGS = { title: 'Grüße 日本', artist: 'Ana', album: 'Crates' };
const COVER = { data: new Uint8Array(300), mimeType: 'image/png', kind: 'coverFront' };
const STREAMS = {
  avc: { codec: 'h264', codecString: 'avc1.64001F', profile: 'High', level: 31 },
  hevc: { codec: 'hevc', codecString: 'hvc1.1.6.L93.90', profile: 'Main', tier: 'Main' },
  vp9: { codec: 'vp9', codecString: 'vp09.02.10.10', profile: 'Profile 2', bitDepth: 10 },
  av1: { codec: 'av1', codecString: 'av01.0.05M.10', level: 5 },
  aac: { codec: 'aac', codecString: 'mp4a.40.2', profile: 'LC' },
  opus: { codec: 'opus' },
  mp3: { codec: 'mp3' },
  'pcm-s16': { codec: 'pcm_s16le', bitDepth: 16 },
};
const MUXED = [
  ['mp4', 'avc', 'aac'],
  ['mp4', 'vp9', 'pcm-s16'],
  ['mp4, header last', 'av1', 'opus'],
  ['mp4, fragmented', 'hevc', 'aac'],
  ['mov', 'avc', 'pcm-s16'],
  ['webm', 'vp9', 'opus'],
  ['webm, live', 'av1', 'opus'],
  ['matroska', 'hevc', 'aac'],
  ['matroska', 'avc', 'pcm-s16'],
  ['ogg', undefined, 'opus'],
  ['mp3', undefined, 'mp3'],
  ['adts', undefined, 'aac'],
  ['wav', undefined, 'pcm-s16'],
];
const near = (value, slack = 0.03) => ({ asymmetricMatch: (found) => Math.abs(found - value) <= slack });

describe.each(MUXED)('%s with %s and %s', (kind, video, audio) => {
  const languages = video ? ['deu', 'spa'] : [undefined];
  const tags = { ...TAGS, ...({ wav: { title: 'Grüße' }, mov: {} }[kind] ?? { images: [COVER] }) };
  let file;
  beforeAll(async () => (file = await mux(kind, { video, audio, languages, tags })));

  test('is what it was written as, and its streams have their own numbers', async () => {
    const found = await discover(file);
    const sounds = languages.map((language) => ({
      ...STREAMS[audio],
      sampleRate: 48000,
      channels: 2,
      ...(language && { language }),
    }));
    expect(found).toMatchObject({
      container: kind.split(',')[0],
      duration: near(2),
      tags: { ...TAGS, title: tags.title },
      streams: [...(video ? [{ ...STREAMS[video], width: 64, height: 48, fps: 25 }] : []), ...sounds],
      attachedPictures: tags.images ? 1 : 0,
    });
    expect(found.truncated).toBeUndefined();
    const tracks = await new Input({ formats: ALL_FORMATS, source: new BufferSource(file) }).getTracks();
    const ids = kind === 'ogg' ? [Buffer.from(file).readUInt32LE(14)] : tracks.map(({ id }) => id);
    expect(found.streams.map(({ id }) => id)).toEqual(ids);
  });

  test('gives the same streams when it cannot seek, from its head unless its header is last', async () => {
    const long = await mux(kind, { video, audio, seconds: 8 });
    const stream = C.trickle(long);
    const streamed = await probeMedia(streamedBytes(stream.pull, { keep: 1024 }));
    const whole = await probeMedia(bytesInMemory(long));
    const essence = ({ info, configs }) => [info.streams.map((each) => ({ ...each, bitrate: 0 })), configs];
    expect(essence(streamed)).toEqual(essence(whole));
    if (!/last|mov/.test(kind)) expect(stream.pulled).toBeLessThan(long.length / 8);
  });

  test('is refused or marked when it is cut short', async () => {
    const found = await discover(file.subarray(0, Math.floor(0.7 * file.length) + 3));
    expect(found.message).toMatch(/cut short/);
    expect(found.result === 'invalid').toBe(!found.truncated);
  });
});

test.each([90, 180, 270])('a video rotated by %d° says so', async (rotation) => {
  for (const kind of ['mp4', 'matroska'])
    expect((await discover(await mux(kind, { video: 'avc', rotation }))).streams[0].rotation).toBe(rotation);
});

test.each([
  ['mp4', 'avc', 'aac'],
  ['mp4, header last', 'avc', 'aac'],
  ['mp4, fragmented', 'avc'],
  ['webm', 'vp9'],
  ['webm, live', 'vp9'],
  ['ogg', undefined, 'opus'],
  ['adts', undefined, 'aac'],
])('little is read of a large %s', async (kind, video, audio = undefined) => {
  const seconds = video ? 20 : 250;
  const blob = new C.CountingBlob([await mux(kind, { video, audio, seconds, frameSize: 4000 })]);
  expect((await discover(blob)).duration).toEqual(near(seconds));
  expect(blob.size > 2e6).toBe(true);
  expect(blob.read < 300_000).toBe(true);
});

const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const chapter = (name, start, end, title) => [
  'CHAP',
  name,
  0,
  big(4, start),
  big(4, end),
  new Uint8Array(8),
  C.id3Frames(3, [['TIT2', 0, title]]),
];
const VORBIS = [
  bytes(1, 'vorbis', little(4, 0), 1, little(4, 22050), little(4, 0), little(4, 64000), new Uint8Array(6)),
  bytes(5, 'vorbis'),
];
const atom = (start, title, ...more) =>
  element('b6', element('91', big(8, start * 1e9)), element('80', element('85', utf8(title))), more);
const SOUND = chunk('data', new Uint8Array(24_000));

/** Each with what it must be found to be. */
const BY_HAND = {
  'MP3 with ID3 2.3, chapters and a picture': [
    bytes(
      C.id3(3, [
        ['TIT2', 1, wide('日本')],
        ['TCON', 0, '(17)'],
        ['COMM', 0, 'eng', 0, 'Caf\xe9'],
        ['APIC', new Uint8Array(200)],
        chapter('b', 500, 1200, 'Two'),
        chapter('a', 0, 500, 'One'),
      ]),
      C.mp3Frames(50),
    ),
    {
      duration: 1.2,
      tags: { title: '日本', genre: 'Rock', comment: 'Café' },
      chapters: [
        { title: 'One', start: 0, end: 0.5 },
        { title: 'Two', start: 0.5, end: 1.2 },
      ],
      attachedPictures: 1,
      streams: [{ codec: 'mp3', bitrate: 128_000 }],
    },
  ],
  'MP3 with ID3 2.2, junk and ID3 1': [
    bytes(
      C.id3(2, [['TT2', 0, 'New']]),
      'junk\xff\xfb\x94junk',
      C.mp3Frames(10),
      'TAG',
      'Old'.padEnd(30),
      'Ana'.padEnd(93, '\0'),
      7,
      8,
    ),
    { duration: 0.24, tags: { title: 'New', artist: 'Ana', track: '7', genre: 'Jazz' } },
  ],
  'MP3 with ID3 2.4 and two artists': [
    bytes(C.id3(4, [['TPE1', 3, 'A'.repeat(200), 0, utf8('Zoë')]]), C.mp3Frames(1)),
    { tags: { artist: `${'A'.repeat(200)}; Zoë` } },
  ],
  FLAC: [
    bytes(
      'fLaC',
      C.flacBlock(0, C.FLAC_INFO),
      C.flacBlock(6, 'picture'),
      C.flacBlock(0x84, C.comments('TITLE=a=b', '__proto__=x', 'TRACKNUMBER=3')),
      'sound',
    ),
    {
      duration: 3,
      tags: { title: 'a=b', track: '3' },
      attachedPictures: 1,
      streams: [{ sampleRate: 44100, channels: 6, bitDepth: 24 }],
    },
  ],
  'FLAC in Ogg': [
    C.ogg(9, [
      [0, bytes(0x7f, 'FLAC', 1, 0, 0, 1, 'fLaC', C.flacBlock(0, C.FLAC_INFO))],
      [0, C.flacBlock(0x84, C.comments('LANGUAGE=de-AT'))],
      [88200, bytes('sound')],
    ]),
    { duration: 2, streams: [{ id: 9, codec: 'flac', channels: 6, language: 'deu' }] },
  ],
  'Vorbis with chapters, and tags over two pages': [
    C.ogg(2 ** 32 - 2, [
      [0, VORBIS[0]],
      [
        0,
        bytes(
          3,
          'vorbis',
          C.comments(`METADATA_BLOCK_PICTURE=${'A'.repeat(70_000)}`, 'CHAPTER001=00:01:02.500', 'CHAPTER001NAME=Late'),
        ),
      ],
      [0, VORBIS[1]],
      [22050, bytes('sound')],
      [2_205_000, bytes('OggS\0 by chance')],
    ]),
    {
      duration: 100,
      attachedPictures: 1,
      chapters: [{ title: 'Late', start: 62.5 }],
      streams: [{ id: 2 ** 32 - 2, codec: 'vorbis', bitrate: 64000 }],
    },
  ],
  'extensible WAV with tags after the sound': [
    C.wave(
      chunk('odd ', 1),
      C.waveFormat(0xfffe, 6, 8000, 32, hex('1600 2000 3f000000 0300'), new Uint8Array(14)),
      SOUND,
      chunk('LIST', 'INFO', chunk('INAM', 'Hi\0')),
    ),
    { duration: 0.125, tags: { title: 'Hi' }, streams: [{ codec: 'pcm_f32le', channels: 6 }] },
  ],
  'WAV whose size was never filled in': [
    bytes(C.wave(C.waveFormat(7, 1, 8000, 8)), 'data', hex('ffffffff'), new Uint8Array(4000)),
    { result: 'ok', duration: 0.5 },
  ],
  'WAV in an unknown codec': [
    C.wave(C.waveFormat(0x161, 1, 8000, 8), SOUND),
    { result: 'missing-decoders', message: expect.stringMatching(/unknown codec "0x0161"/) },
  ],
  'MP4 with a track of chapters': [
    C.timedTextMp4(['a', 'b'], ['One', 'Zwölf']),
    {
      duration: 2.5,
      dataStreams: 1,
      chapters: [
        { title: 'One', start: 0, end: 1 },
        { title: 'Zwölf', start: 1 },
      ],
      streams: [{ id: 7, codec: 'mov_text', language: 'deu' }],
    },
  ],
  'Matroska with chapters and a language tag': [
    C.subtitledMatroska('S_TEXT/ASS', [[0, 1, 'a']], {
      track: [element('22b59d', 'pt-BR'), element('536e', 'Signs'), element('88', 0)],
      before: element(
        '1043a770',
        element('45b9', atom(0, 'One'), atom(3, 'Hidden', element('98', 1)), atom(90, 'Zwölf')),
      ),
    }),
    {
      chapters: [
        { title: 'One', start: 0 },
        { title: 'Zwölf', start: 90 },
      ],
      streams: [{ id: 3, codec: 'ass', language: 'por', default: false, tags: { title: 'Signs' } }],
    },
  ],
};

test.each(Object.keys(BY_HAND))('%s is read', async (name) => {
  expect(await discover(BY_HAND[name][0])).toMatchObject(BY_HAND[name][1]);
});

test('a long MP3 of varying bit rate with no header is estimated from more than its start', async () => {
  const found = await discover(C.mp3Frames(3000, (i) => (i < 200 ? 64 : i % 2 ? 320 : 128)));
  expect(found).toMatchObject({ duration: near(72, 4), durationEstimated: true });
});

test.each([
  ['nothing', bytes(), 'bad-file', /It is empty/],
  ['prose', bytes('The free state of things'), 'unsupported', /not in a known media format.*MP4/],
  ['AVI', bytes('RIFF\0\0\0\0AVI LIST'), 'unsupported', /an AVI file/],
  ['MPEG-TS', bytes('G'.padEnd(188, '\xff').repeat(6)), 'unsupported', /MPEG-TS/],
  ['HLS', bytes('#EXTM3U\n'), 'unsupported', /playlist/],
  ['AVIF', box('ftyp', 'avif'), 'unsupported', /an image/],
  ['a pointer', bytes('version https://git-lfs.github.com/spec/v1'), 'bad-file', /git lfs pull/],
  ['a lone fragment', bytes(box('styp', 'msdh'), box('moof')), 'bad-file', /initialization segment/],
  ['a header of 4 GB', bytes(box('ftyp', 'isom'), hex('fffffff0'), 'moov'), 'bad-file', /cut short/],
  ['endless boxes', bytes(box('ftyp', 'isom'), Buffer.alloc(8 * 100_002, box('free'))), 'limit', /over 100000 boxes/],
])('%s is invalid, and is told why', async (_, file, code, message) => {
  expect(await discover(file)).toMatchObject({
    result: 'invalid',
    code,
    message: expect.stringMatching(message),
    streams: [],
  });
});

test('any damage gives a clear error or sound data, whether or not the file can seek', async () => {
  const subtitles = 'WEBVTT\n\n00:00.000 --> 00:00.100\nHi\n';
  const small = ([kind, video, audio]) =>
    mux(kind, {
      video,
      audio,
      seconds: 0.12,
      tags: { artist: 'Zoë' },
      subtitles: video && kind !== 'mov' ? subtitles : undefined,
    });
  const files = [...(await Promise.all(MUXED.map(small))), ...Object.values(BY_HAND).map(([file]) => file)];
  const blank = await discover(bytes());
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 1, 127, 128, 255), fc.nat(255))), {
    maxLength: 12,
  });
  const property = fc.asyncProperty(
    fc.nat(files.length - 1),
    edits,
    fc.option(fc.nat(), { freq: 2 }),
    fc.boolean(),
    async (index, changes, cut, seeks) => {
      const file = files[index].slice(0, cut === null ? undefined : cut % files[index].length);
      for (const [at, value] of changes) file[at % Math.min(file.length, 2500)] = value;
      try {
        const { info, cues } = await probeMedia(
          seeks ? bytesInMemory(file) : streamedBytes(C.trickle(file, 999).pull, { keep: 1e6 }),
        );
        for (const { id } of cues ? info.streams : [])
          for await (const cue of cues(id, 0)) expect(cue.time + cue.duration).not.toBeNaN();
        const whole = { ...blank, ...info };
        return JSON.stringify(readDiscovery(JSON.stringify(whole))).length === JSON.stringify(whole).length;
      } catch (error) {
        return (
          error.name === 'ProsceniumError' &&
          /^(bad-file|unsupported|limit)$/.test(error.code) &&
          !/discovery/.test(error.message)
        );
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 600 });
});
