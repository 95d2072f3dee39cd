import { integer } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { entryOf, flagsLevel1b, h264Parameters, mpeg4Parameters, withProfileName, profileIdOf } from './profiles.js';
import type { CodecParameters } from './profiles.js';

/** The codecs whose strings have no fields, with the usual spelling first. */
const PLAIN: Readonly<Record<string, readonly string[]>> = {
  vp8: ['vp8'],
  opus: ['opus', 'Opus', 'mp4a.ad'],
  vorbis: ['vorbis'],
  flac: ['flac', 'fLaC'],
  mp3: ['mp3', 'mp4a.69', 'mp4a.6B', 'mp4a.40.34'],
  ac3: ['ac-3', 'mp4a.a5'],
  eac3: ['ec-3', 'mp4a.a6'],
  alac: ['alac'],
  theora: ['theora'],
  pcm_u8: ['pcm-u8'],
  pcm_s16le: ['pcm-s16'],
  pcm_s24le: ['pcm-s24'],
  pcm_s32le: ['pcm-s32'],
  pcm_f32le: ['pcm-f32'],
  pcm_alaw: ['alaw'],
  pcm_mulaw: ['ulaw'],
  webvtt: ['wvtt'],
  mov_text: ['tx3g'],
  ttml: ['stpp'],
};

const hex = (value: number, length = 1): string => value.toString(16).toUpperCase().padStart(length, '0');
const two = (value: number): string => String(value).padStart(2, '0');
const fromHex = (text: string): number => parseInt(text, 16);
const tierOf = (letter: string): 'Main' | 'High' => (letter.toUpperCase() === 'H' ? 'High' : 'Main');

type Complete = CodecParameters & { readonly profileId: number; readonly level: number };

/** The syntax of a codec string with fields. The pattern's first group is the prefix, and `read` gets the others. */
interface Grammar {
  readonly prefix: string;
  readonly pattern: RegExp;
  read(fields: string[]): Omit<CodecParameters, 'codec'>;
  write(parameters: Complete, impliedFlag: number): (string | number | undefined)[];
}

const GRAMMARS: Readonly<Record<string, Grammar>> = {
  h264: {
    prefix: 'avc1',
    pattern: /^(avc[1-4])\.([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i,
    read: ([profile, flags, level]) => h264Parameters(fromHex(profile), fromHex(flags), fromHex(level)),
    write({ profileId, level, constraints }, implied) {
      const is1b = level === 9 && flagsLevel1b(profileId);
      const flags = constraints?.[0] ?? implied | (is1b ? 0x10 : 0);
      return [hex(profileId, 2) + hex(flags, 2) + hex(is1b && flags & 0x10 ? 11 : level, 2)];
    },
  },
  hevc: {
    prefix: 'hvc1',
    pattern: /^(hvc1|hev1)\.([A-C]?)(\d\d?)\.([\da-f]{1,8})\.([LH])(\d{1,3})((?:\.[\da-f]{1,2}){0,6})$/i,
    read: ([space, profile, compatibility, tier, level, constraints]) => ({
      // The profile space is the two bits above the profile's five.
      profileId: 32 * (space ? fromHex(space) - 9 : 0) + Number(profile),
      level: Number(level),
      tier: tierOf(tier),
      compatibility: fromHex(compatibility),
      constraints: constraints.split('.').slice(1).map(fromHex),
    }),
    write: ({ profileId, compatibility = 2 ** (profileId & 31), tier, level, constraints = [0xb0] }) => [
      `${['', 'A', 'B', 'C'][(profileId >> 5) & 3]}${profileId & 31}`,
      hex(compatibility),
      `${tier === 'High' ? 'H' : 'L'}${level}`,
      ...constraints.map((byte) => hex(byte, 2)),
    ],
  },
  vvc: {
    prefix: 'vvc1',
    pattern: /^(vvc1|vvi1)\.(\d{1,3})\.([LH])(\d{1,3})(?:\.([CSO][\w+.]*))?$/i,
    read: ([profile, tier, level, suffix]) => ({
      profileId: Number(profile),
      level: Number(level),
      tier: tierOf(tier),
      ...(suffix && { suffix }),
    }),
    write: ({ profileId, tier, level, suffix }) => [profileId, `${tier === 'High' ? 'H' : 'L'}${level}`, suffix],
  },
  av1: {
    prefix: 'av01',
    pattern: /^(av01)\.(\d)\.(\d\d)([MH])\.(08|10|12)(?:\.(\d[\d.]*))?$/,
    read: ([profile, level, tier, depth, suffix]) => ({
      profileId: Number(profile),
      level: Number(level),
      tier: tierOf(tier),
      bitDepth: Number(depth),
      ...(suffix && { suffix }),
    }),
    write: ({ profileId, level, tier, bitDepth = 8, suffix }) => [
      profileId,
      two(level) + (tier === 'High' ? 'H' : 'M'),
      two(bitDepth),
      suffix,
    ],
  },
  vp9: {
    prefix: 'vp09',
    pattern: /^(vp09)\.(\d\d)\.(\d\d)\.(08|10|12)(?:\.(\d[\d.]*))?$/,
    read: ([profile, level, depth, suffix]) => ({
      profileId: Number(profile),
      level: Number(level),
      bitDepth: Number(depth),
      ...(suffix && { suffix }),
    }),
    write: ({ profileId, level, bitDepth = profileId > 1 ? 10 : 8, suffix }) => [
      ...[profileId, level, bitDepth].map(two),
      suffix,
    ],
  },
  mpeg4: {
    prefix: 'mp4v.20',
    pattern: /^(mp4v\.20)\.(1?\d\d?|2[0-4]\d|25[0-5])$/,
    read: ([indication]) => mpeg4Parameters(Number(indication)),
    write: ({ profileId, level }) => [16 * profileId + level],
  },
  aac: {
    prefix: 'mp4a.40',
    pattern: /^(mp4a\.40)\.(\d\d?)$/,
    read: ([objectType]) => ({ profileId: Number(objectType) }),
    write: ({ profileId }) => [profileId],
  },
};

/** Strings that name a codec with fields, but omit the fields. MPEG-2's three AAC profiles each have a number. */
const BARE: Readonly<Record<string, Omit<CodecParameters, 'prefix'>>> = {
  vp9: { codec: 'vp9' },
  'mp4v.20': { codec: 'mpeg4' },
  'mp4a.40': { codec: 'aac' },
  'mp4a.66': { codec: 'aac', profileId: 1 },
  'mp4a.67': { codec: 'aac', profileId: 2 },
  'mp4a.68': { codec: 'aac', profileId: 3 },
};

/**
 * Parses an RFC 6381 or WebCodecs codec string. The result keeps every field that {@link formatCodecString} needs to
 * write the string again.
 *
 * @param text - One codec of a `codecs=` list, such as `'avc1.64001F'`.
 * @returns The codec with its profile and level, or `undefined` if the string is not recognized.
 * @throws {@link ProsceniumError} `bad-argument` if `text` is not a string.
 * @example
 * ```ts
 * parseCodecString('hvc1.2.4.H153.B0'); // { codec: 'hevc', profile: 'Main 10', level: 153, tier: 'High', … }
 * ```
 */
export function parseCodecString(text: string): CodecParameters | undefined {
  if (typeof text !== 'string') throw badArgument('A codec string', 'text', text);
  const given = text.trim();
  for (const [codec, spellings] of Object.entries(PLAIN)) {
    if (spellings.some((each) => each.toLowerCase() === given.toLowerCase()))
      return given === spellings[0] ? { codec } : { codec, prefix: given };
  }
  const bare = entryOf(BARE, given);
  if (bare) return withProfileName({ ...bare, prefix: given });
  for (const [codec, grammar] of Object.entries(GRAMMARS)) {
    const [, prefix, ...fields] = grammar.pattern.exec(given) ?? [];
    if (prefix)
      return withProfileName({ codec, ...grammar.read(fields), ...(prefix !== grammar.prefix && { prefix }) });
  }
  return undefined;
}

/**
 * Formats an RFC 6381 codec string, as MIME types and WebCodecs use.
 *
 * @param parameters - The codec, with its profile and level.
 * @returns The string, or `undefined` if the codec has no such string, or if a profile or level that it needs is
 *   missing.
 * @throws {@link ProsceniumError} `bad-argument` if there is no `codec`, or if `profileId` or `level` is not an integer
 *   from 0 to 255.
 * @example
 * ```ts
 * formatCodecString({ codec: 'h264', profile: 'High', level: 31 }); // 'avc1.64001F'
 * ```
 */
export function formatCodecString(parameters: CodecParameters): string | undefined {
  if (typeof parameters?.codec !== 'string')
    throw badArgument('A codec', 'an object such as { codec: "vp8" }', parameters);
  const { codec, prefix } = parameters;
  const grammar = entryOf(GRAMMARS, codec);
  if (!grammar) return entryOf(PLAIN, codec) && (prefix ?? PLAIN[codec][0]);
  const [numbered, flag = 0] = profileIdOf(codec, parameters.profile) ?? [];
  const { profileId = numbered, level = codec === 'aac' ? 0 : undefined } = parameters;
  const bare = entryOf(BARE, prefix ?? '');
  if (bare && bare.profileId === profileId) return prefix;
  if (profileId === undefined || level === undefined) return undefined;
  const checked = { profileId: integer('A profileId', profileId, 0, 255), level: integer('A level', level, 0, 255) };
  const fields = grammar.write({ ...parameters, ...checked }, flag).filter((field) => field !== undefined);
  return [(!bare && prefix) || grammar.prefix, ...fields].join('.');
}
