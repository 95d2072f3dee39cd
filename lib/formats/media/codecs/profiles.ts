/** A codec, with the profile and level that a stream requires of its decoder. */
export interface CodecParameters {
  /** FFmpeg's name for the codec, as in a stream's `codec`. */
  readonly codec: string;
  /** The profile's name, such as `'High'` or `'Main 10'`. */
  readonly profile?: string;
  /** The profile's number in the bitstream. For AAC, this is the object type. */
  readonly profileId?: number;
  /** The level's number in the bitstream. `levelName` returns its display form. */
  readonly level?: number;
  /** The tier of an H.265, H.266 or AV1 stream, which sets the level's maximum bitrate. */
  readonly tier?: 'Main' | 'High';
  /** The bits per color component of video, or per sample of audio. */
  readonly bitDepth?: number;
  /** The prefix of the codec string, if it is not the usual prefix: `avc3`, `hev1`, `mp4a.69`. */
  readonly prefix?: string;
  /** H.265's 32 profile compatibility flags, with the flag of profile 0 as the lowest bit. */
  readonly compatibility?: number;
  /** The bytes of constraint flags: one for H.264, and up to six for H.265. */
  readonly constraints?: readonly number[];
  /** The optional fields that end an AV1, VP9 or H.266 codec string, as they are written. */
  readonly suffix?: string;
}

type Names = Readonly<Record<number, string | undefined>>;

const PROFILES: Readonly<Record<string, Names | undefined>> = {
  aac: { 1: 'Main', 2: 'LC', 3: 'SSR', 4: 'LTP', 5: 'HE-AAC', 23: 'LD', 29: 'HE-AACv2', 39: 'ELD', 42: 'xHE-AAC' },
  av1: { 0: 'Main', 1: 'High', 2: 'Professional' },
  vp9: { 0: 'Profile 0', 1: 'Profile 1', 2: 'Profile 2', 3: 'Profile 3' },
  h264: {
    44: 'CAVLC 4:4:4',
    66: 'Baseline',
    77: 'Main',
    83: 'Scalable Baseline',
    86: 'Scalable High',
    88: 'Extended',
    100: 'High',
    110: 'High 10',
    118: 'Multiview High',
    122: 'High 4:2:2',
    128: 'Stereo High',
    244: 'High 4:4:4 Predictive',
  },
  hevc: {
    1: 'Main',
    2: 'Main 10',
    3: 'Main Still Picture',
    4: 'Rext',
    5: 'High Throughput',
    6: 'Multiview Main',
    7: 'Scalable Main',
    9: 'SCC',
  },
  vvc: {
    1: 'Main 10',
    2: 'Main 12',
    10: 'Main 12 Intra',
    17: 'Multilayer Main 10',
    33: 'Main 10 4:4:4',
    34: 'Main 12 4:4:4',
    35: 'Main 16 4:4:4',
    49: 'Multilayer Main 10 4:4:4',
    65: 'Main 10 Still Picture',
    97: 'Main 10 4:4:4 Still Picture',
  },
  mpeg4: {
    0: 'Simple Profile',
    1: 'Simple Scalable Profile',
    2: 'Core Profile',
    3: 'Main Profile',
    4: 'N-bit Profile',
    5: 'Scalable Texture Profile',
    6: 'Simple Face Animation Profile',
    7: 'Basic Animated Texture Profile',
    8: 'Hybrid Profile',
    9: 'Advanced Real Time Simple Profile',
    10: 'Core Scalable Profile',
    11: 'Advanced Coding Profile',
    12: 'Advanced Core Profile',
    13: 'Advanced Scalable Texture Profile',
    14: 'Simple Studio Profile',
    15: 'Advanced Simple Profile',
  },
};

/** The H.264 profiles that are defined as another profile with a constraint flag set. */
const CONSTRAINED: readonly (readonly [name: string, id: number, flag: number])[] = [
  ['Constrained Baseline', 66, 0x40],
  ['High 10 Intra', 110, 0x10],
  ['High 4:2:2 Intra', 122, 0x10],
  ['High 4:4:4 Intra', 244, 0x10],
];

/** Returns a table's own property, because a file may name its codec `constructor`. */
export const entryOf = <T>(table: Readonly<Record<string, T>>, name: string): T | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

/** Returns the parameters with the name of their profile added, if it has a name. */
export function withProfileName(parameters: CodecParameters): CodecParameters {
  const { codec, profileId = -1, constraints = [0] } = parameters;
  const constrained = codec === 'h264' && CONSTRAINED.find(([, id, flag]) => id === profileId && constraints[0] & flag);
  const profile = constrained ? constrained[0] : entryOf(PROFILES, codec)?.[profileId];
  return profile ? { ...parameters, profile } : parameters;
}

/** Returns the number of a named profile, and the constraint flag that the name implies. */
export function profileIdOf(codec: string, profile: string | undefined): [id: number, flag: number] | undefined {
  const constrained = codec === 'h264' && CONSTRAINED.find(([name]) => name === profile);
  if (constrained) return [constrained[1], constrained[2]];
  const found = Object.entries(entryOf(PROFILES, codec) ?? {}).find(([, name]) => name === profile);
  return found && [Number(found[0]), 0];
}

/** H.264's first three profiles write level 1b as level 1.1 with a flag. Other profiles, and this library, use 9. */
export const flagsLevel1b = (profileId: number): boolean => [66, 77, 88].includes(profileId);

export function h264Parameters(profileId: number, flags: number, level: number): CodecParameters {
  const is1b = level === 11 && flags & 0x10 && flagsLevel1b(profileId);
  return withProfileName({ codec: 'h264', profileId, level: is1b ? 9 : level, constraints: [flags] });
}

export const mpeg4Parameters = (indication: number): CodecParameters =>
  withProfileName({ codec: 'mpeg4', profileId: indication >> 4, level: indication & 15 });

const MPEG4_LEVELS: Readonly<Record<string, Names>> = {
  'Simple Profile': { 4: '4a', 8: '0', 9: '0b' },
  'Advanced Simple Profile': { 7: '3b' },
};

/**
 * Converts a level's number in the bitstream to its display form. Level `'3.1'` is 31 in H.264, 93 in H.265, 51 in
 * H.266 and 5 in AV1. Level `'1b'` is 9 in H.264.
 *
 * @param parameters - A stream, or codec parameters.
 * @returns The level's name, or `undefined` if there is no `level`.
 */
export function levelName({ codec, profile = '', level }: CodecParameters): string | undefined {
  if (level === undefined) return undefined;
  const dotted = (major: number, minor: number): string => (minor ? `${major}.${minor}` : String(major));
  const split = (unit: number, step: number): string =>
    dotted(Math.floor(level / unit), Math.round((level % unit) / step));
  if (codec === 'h264' || codec === 'vp9') return level === 9 ? '1b' : split(10, 1);
  if (codec === 'hevc') return split(30, 3);
  if (codec === 'vvc') return split(16, 3);
  if (codec === 'av1') return level === 31 ? 'unlimited' : `${2 + (level >> 2)}.${level & 3}`;
  return (codec === 'mpeg4' && entryOf(MPEG4_LEVELS, profile)?.[level]) || String(level);
}
