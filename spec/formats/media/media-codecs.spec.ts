import fc from 'fast-check';
import * as M from 'proscenium/media';
import { hex } from '../../support/containers.js';
import { failure } from '../../support/games.js';

test.each([
  ['avc1.42E01E', 'H.264 (AVC) video, Constrained Baseline profile, level 3'],
  ['avc3.640028', 'H.264 (AVC) video, High profile, level 4'],
  ['avc1.4D500B', 'H.264 (AVC) video, Main profile, level 1b'],
  ['avc1.640009', 'H.264 (AVC) video, High profile, level 1b'],
  ['avc1.6E1033', 'H.264 (AVC) video, High 10 Intra profile, level 5.1'],
  ['hvc1.1.6.L90.90', 'H.265 (HEVC) video, Main profile, level 3'],
  ['hev1.2.4.H153.B0.23', 'H.265 (HEVC) video, Main 10 profile, High tier, level 5.1'],
  ['hev1.A4.41.L120', 'H.265 (HEVC) video, level 4'],
  ['vvc1.1.L51.CQA.O1+3', 'H.266 (VVC) video, Main 10 profile, level 3.1'],
  ['av01.0.04M.10.0.112.09.16.09.0', 'AV1 video, Main profile, level 3.0'],
  ['av01.2.19H.12', 'AV1 video, Professional profile, High tier, level 6.3'],
  ['vp09.02.41.10.01.09.16.09.01', 'VP9 video, profile 2, level 4.1'],
  ['vp9', 'VP9 video'],
  ['mp4v.20.9', 'MPEG-4 part 2 video, Simple profile, level 0b'],
  ['mp4v.20.245', 'MPEG-4 part 2 video, Advanced Simple profile, level 5'],
  ['mp4a.40.29', 'AAC audio, HE-AACv2 profile'],
  ['mp4a.67', 'AAC audio, LC profile'],
  ['mp4a.40.34', 'MP3 audio'],
  ['ec-3', 'E-AC-3 (Dolby Digital Plus) audio'],
  ['Opus', 'Opus audio'],
  ['pcm-f32', '32-bit floating-point PCM audio'],
])('%s is %s, and is written back the same', (text, words) => {
  expect(M.describeCodec(text)).toEqual(words);
  expect(M.formatCodecString(M.parseCodecString(text))).toEqual(text);
});

test('an H.264 string is written back the same, whatever its flags', () => {
  const string = fc.tuple(fc.constantFrom(66, 77, 100, 3), fc.nat(255), fc.constantFrom(10, 11, 31));
  const write = (fields) => `avc1.${Buffer.from(fields).toString('hex').toUpperCase()}`;
  fc.assert(
    fc.property(string.map(write), (text) => M.formatCodecString(M.parseCodecString(text)) === text),
    { seed: 1 },
  );
});

test.each([
  [{ codec: 'h264', profile: 'High', level: 31 }, 'avc1.64001F'],
  [{ codec: 'h264', profile: 'Constrained Baseline', level: 9 }, 'avc1.42500B'],
  [{ codec: 'hevc', profile: 'Main 10', level: 120 }, 'hvc1.2.4.L120.B0'],
  [{ codec: 'av1', profile: 'Main', level: 8 }, 'av01.0.08M.08'],
  [{ codec: 'aac', profile: 'HE-AAC' }, 'mp4a.40.5'],
  [{ codec: 'h264', profile: 'High' }, undefined],
  [{ codec: 'constructor' }, undefined],
])('%j is written %s', (parameters, text) => expect(M.formatCodecString(parameters)).toBe(text));

test('what is not a codec is said to be unknown, and a wrong argument is refused', () => {
  for (const text of ['', 'avc1.64', 'av01.0.4M.8', 'mp4v.20.256', 'toString'])
    expect(M.parseCodecString(text)).toBeUndefined();
  expect(M.describeCodec({ type: 'audio', codec: 'xyz' })).toBe('audio in the unknown codec "xyz"');
  for (const call of [M.parseCodecString, M.formatCodecString, M.describeCodec, M.readAacConfig, M.readSubtitles])
    expect(() => call(7)).toThrow(failure('bad-argument'));
  expect(() => M.describeContainer('mvo')).toThrow(failure('unknown-name', /"mov"/));
});

test.each([
  ['h264', '01 6e 00 28 ff e1 0002 6764 01 0001 68 fd fa fa 00', 'avc1.6E0028', { profile: 'High 10', bitDepth: 10 }],
  [
    'hevc',
    '01 22 20000000 b00000000000 99 f000 fc fd fa fa 0000 0f 00',
    'hvc1.2.4.H153.B0',
    { tier: 'High', bitDepth: 10 },
  ],
  ['vvc', '00000000 ff 0011 5f 01 03 53 80', 'vvc1.1.H83', { profile: 'Main 10', tier: 'High', bitDepth: 10 }],
  ['vvc', 'ff 0011 1f 01 42 20 80', 'vvc1.33.L32', { profile: 'Main 10 4:4:4', bitDepth: 8 }],
  ['av1', '81 2d c0 00', 'av01.1.13H.10', { profile: 'High' }],
  ['vp9', '01000000 01 1f 86 01 01 01 0000', 'vp09.01.31.08', { profile: 'Profile 1' }],
  ['mpeg4', '000001b0 f3 000001b5 09', 'mp4v.20.243', { profile: 'Advanced Simple Profile', level: 3 }],
  ['aac', '1210', 'mp4a.40.2', { profile: 'LC', level: 2 }],
  ['aac', '1588', 'mp4a.40.2', { level: 1 }],
  ['aac', '11b0', 'mp4a.40.2', { level: 4 }],
  ['aac', '1010', 'mp4a.40.2', { level: 5 }],
  ['aac', '2b920800', 'mp4a.40.5', { profile: 'HE-AAC', level: 2 }],
])('the %s record %s is %s', (codec, record, text, fields) => {
  const parameters = M.readCodecProfile(codec, hex(record));
  expect(M.formatCodecString(parameters)).toBe(text);
  expect(parameters).toMatchObject(fields);
});

const SURROUND = { family: 1, streams: 4, coupledStreams: 2, table: [0, 4, 1, 2, 3, 5] };

test.each([
  ['Aac', '1210', { objectType: 2, sampleRate: 44100, channels: 2 }],
  ['Aac', '11b8', { objectType: 2, sampleRate: 48000, channels: 8 }],
  ['Aac', '17 80 18 1c 88', { objectType: 2, sampleRate: 12345, channels: 1 }],
  ['Aac', 'eb098800', { objectType: 29, sampleRate: 48000, channels: 2, coreSampleRate: 24000 }],
  ['Av1', '81 05 0c 00', { profileId: 0, level: 5, tier: 'Main', bitDepth: 8, chroma: '4:2:0' }],
  [
    'Av1',
    '81 48 e9 13 0a00',
    {
      profileId: 2,
      level: 8,
      tier: 'High',
      bitDepth: 12,
      chroma: '4:2:2',
      chromaPosition: 1,
      presentationDelay: 4,
      obus: hex('0a00'),
    },
  ],
  [
    'Opus',
    '4f70757348656164 01 02 3801 44ac0000 80fe 00',
    { channels: 2, preSkip: 312, inputSampleRate: 44100, gain: -1.5 },
  ],
  [
    'Opus',
    '4f70757348656164 01 06 0000 80bb0000 0000 01 04 02 000401020305',
    { channels: 6, preSkip: 0, inputSampleRate: 48000, gain: 0, mapping: SURROUND },
  ],
])('the %s record %s is read and written', (codec, record, config) => {
  expect(M[`read${codec}Config`](hex(record))).toEqual(config);
  expect(M[`write${codec}Config`](config)).toEqual(hex(record));
  expect(() => M[`read${codec}Config`](hex(record).subarray(0, 1))).toThrow(failure('bad-file', /cut short/));
});

test("HE-AAC that is announced at the end of its record, and MP4's form of the Opus header, are read", () => {
  expect(M.readAacConfig(hex('139056e5a0'))).toEqual({
    objectType: 5,
    sampleRate: 44100,
    channels: 2,
    coreSampleRate: 22050,
  });
  expect(M.readOpusConfig(hex('00 01 0138 0000ac44 0100 00'))).toEqual({
    channels: 1,
    preSkip: 312,
    inputSampleRate: 44100,
    gain: 1,
  });
});

test('a record that cannot be written names its field', () => {
  expect(() => M.writeAacConfig({ objectType: 2, sampleRate: 48000, channels: 9 })).toThrow(
    failure('bad-argument', /channels/),
  );
  expect(() => M.writeOpusConfig({ channels: 6 })).toThrow(failure('bad-argument', /mapping/));
  expect(() => M.writeAv1Config({ profileId: 0, level: 32 })).toThrow(failure('bad-argument', /level/));
});

test('a container has a name, and an extension that suits its streams', () => {
  const opus = { type: 'audio', codec: 'opus' };
  const aac = { type: 'audio', codec: 'aac' };
  const film = { type: 'video', codec: 'h264' };
  const cases = [
    ['mp4'],
    ['mp4', [aac]],
    ['mp4', [film, aac]],
    ['ogg'],
    ['ogg', [opus]],
    ['matroska', [aac]],
    ['adts'],
  ];
  expect(cases.map((given) => M.fileExtension(...given))).toEqual(['mp4', 'm4a', 'mp4', 'ogg', 'opus', 'mka', 'aac']);
  expect(M.describeContainer('mov')).toBe('QuickTime');
});
