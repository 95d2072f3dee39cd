import type { BitReader } from '../bit-reader.js';
import { aacLevel, readAacConfig } from './aac.js';
import { readAv1Config } from './av1.js';
import { entryOf, h264Parameters, mpeg4Parameters, withProfileName } from './profiles.js';
import type { CodecParameters } from './profiles.js';
import { openRecord } from './record.js';

type Fields = Omit<CodecParameters, 'codec'>;

function readAvc(reader: BitReader): Fields {
  const parameters = h264Parameters(reader.skip(1).uint(1), reader.uint(1), reader.uint(1));
  if ([66, 77, 88, 100].includes(parameters.profileId!)) return { ...parameters, bitDepth: 8 };
  // The bit depth follows the two lists of parameter sets, unless the writer omitted it.
  if (reader.left > 0) reader.skip(1);
  for (const mask of [31, 255])
    for (let count = reader.left && reader.uint(1) & mask; count > 0; count--) reader.skip(reader.uint(2));
  return reader.left >= 2 ? { ...parameters, bitDepth: 8 + (reader.uint(2) & 7) } : parameters;
}

function readHevc(reader: BitReader): Fields {
  const [, space, tier, profile] = [8, 2, 1, 5].map((width) => reader.bits(width));
  let compatibility = 0;
  for (let flag = 0; flag < 32; flag++) compatibility += reader.bits(1) * 2 ** flag;
  const constraints = [...reader.bytes(6)];
  while (constraints.at(-1) === 0) constraints.pop();
  const level = reader.uint(1);
  const bitDepth = 8 + (reader.skip(4).uint(1) & 7);
  return { profileId: 32 * space + profile, level, tier: tier ? 'High' : 'Main', bitDepth, compatibility, constraints };
}

function readVvc(reader: BitReader, record: Uint8Array): Fields {
  // MP4 puts a version and flags of zero in front. The record itself starts with five set bits.
  if ((reader.skip(record[0] === 0 ? 4 : 0).uint(1) & 1) === 0) return {};
  const [, depth, , profileId, tier, level] = [16, 3, 13, 7, 1, 8].map((width) => reader.bits(width));
  return { profileId, level, tier: tier ? 'High' : 'Main', bitDepth: 8 + depth };
}

/** The profile and level are the byte after the start code of the visual object sequence. */
function readMpeg4(reader: BitReader): Fields {
  let code = -1;
  while (reader.left > 1) {
    code = (code << 8) | reader.uint(1);
    if (code === 0x1b0) return mpeg4Parameters(reader.uint(1));
  }
  return {};
}

const READERS: Readonly<Record<string, (reader: BitReader, record: Uint8Array) => Fields>> = {
  h264: readAvc,
  hevc: readHevc,
  vvc: readVvc,
  mpeg4: readMpeg4,
  vp9: (reader) => ({ profileId: reader.skip(4).uint(1), level: reader.uint(1), bitDepth: reader.bits(4) }),
  av1(_, record) {
    const { profileId, level, tier, bitDepth } = readAv1Config(record);
    return { profileId, level, tier, bitDepth };
  },
  aac(_, record) {
    const config = readAacConfig(record);
    const level = aacLevel(config);
    return { profileId: config.objectType, ...(level && { level }) };
  },
};

/**
 * Reads the profile, level and tier from a codec's configuration record.
 *
 * @param codec - The codec's name: `'h264'`, `'hevc'`, `'vvc'`, `'av1'`, `'vp9'`, `'aac'` or `'mpeg4'`.
 * @param record - The content of an `avcC`, `hvcC`, `vvcC`, `av1C` or `vpcC` box, an AudioSpecificConfig, or MPEG-4
 *   video headers.
 * @returns The parameters. For any other codec, they have only `codec`.
 * @throws {@link ProsceniumError} `bad-file` if the record is damaged, or `bad-argument` if it is not a `Uint8Array`.
 */
export function readCodecProfile(codec: string, record: Uint8Array): CodecParameters {
  const reader = openRecord(record, 'codec configuration');
  return withProfileName({ codec, ...entryOf(READERS, codec)?.(reader, record) });
}
