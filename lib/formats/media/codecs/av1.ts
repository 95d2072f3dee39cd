import { integer, oneOf } from '../../../core/checks.js';
import { badFile } from '../../file-errors.js';
import { joinBytes } from '../byte-source.js';
import { openRecord, packBits } from './record.js';

/** The fields of an AV1CodecConfigurationRecord, which is the content of an `av1C` box. */
export interface Av1Config {
  /** The profile: 0 is Main, 1 is High and 2 is Professional. */
  readonly profileId: number;
  /** The level as `seq_level_idx`, from 0 to 31. For example, 5 is level 3.1. */
  readonly level: number;
  /** The tier, which sets the level's maximum bitrate. */
  readonly tier: 'Main' | 'High';
  /** The bits per color component: 8, 10 or 12. */
  readonly bitDepth: number;
  /** The chroma subsampling. `'4:0:0'` is monochrome. */
  readonly chroma: '4:0:0' | '4:2:0' | '4:2:2' | '4:4:4';
  /** The chroma sample position: 0 is unknown, 1 is vertical and 2 is co-located. @defaultValue 0 */
  readonly chromaPosition?: number;
  /** How many frames to decode before the first is shown, from 1 to 16. If omitted, the record states no delay. */
  readonly presentationDelay?: number;
  /** The configuration OBUs: the sequence header and any metadata. If omitted, the record has none. */
  readonly obus?: Uint8Array;
}

/** The bits for monochrome, horizontal chroma subsampling and vertical chroma subsampling. */
const CHROMA = { '4:0:0': 0b111, '4:2:0': 0b011, '4:2:2': 0b010, '4:4:4': 0b000 };
const MARKER_AND_VERSION = 0x81;

function chromaOf(monochrome: number, subsamplingX: number, subsamplingY: number): Av1Config['chroma'] {
  if (monochrome) return '4:0:0';
  if (!subsamplingX) return '4:4:4';
  return subsamplingY ? '4:2:0' : '4:2:2';
}

/**
 * Parses an AV1CodecConfigurationRecord.
 *
 * @param record - The content of an `av1C` box.
 * @returns The fields of the record.
 * @throws {@link ProsceniumError} `bad-file` if the record is damaged or not of version 1, or `bad-argument` if it is
 *   not a `Uint8Array`.
 */
export function readAv1Config(record: Uint8Array): Av1Config {
  const reader = openRecord(record, 'AV1 configuration');
  if (reader.uint(1) !== MARKER_AND_VERSION) throw badFile('Its AV1 configuration is damaged, or not of version 1.');
  const profileId = reader.bits(3);
  const level = reader.bits(5);
  const tier = reader.bits(1);
  const highBitDepth = reader.bits(1);
  const twelveBit = reader.bits(1);
  const chroma = chromaOf(reader.bits(1), reader.bits(1), reader.bits(1));
  const chromaPosition = reader.bits(2);
  reader.bits(3); // reserved
  const hasDelay = reader.bits(1);
  const delay = reader.bits(4);
  return {
    profileId,
    level,
    tier: tier ? 'High' : 'Main',
    bitDepth: highBitDepth ? 10 + 2 * twelveBit : 8,
    chroma,
    ...(chromaPosition > 0 && { chromaPosition }),
    ...(hasDelay > 0 && { presentationDelay: delay + 1 }),
    ...(reader.left > 0 && { obus: new Uint8Array(reader.bytes()) }),
  };
}

/**
 * Serializes an AV1CodecConfigurationRecord.
 *
 * @param config - The fields of the record.
 * @returns The content of an `av1C` box.
 * @throws {@link ProsceniumError} `bad-argument` if a field is out of range.
 */
export function writeAv1Config(config: Av1Config): Uint8Array {
  const { bitDepth, chromaPosition = 0, presentationDelay: delay, obus } = config;
  const head = packBits([
    [8, MARKER_AND_VERSION],
    [3, integer('profileId', config.profileId, 0, 2)],
    [5, integer('level', config.level, 0, 31)],
    [1, oneOf('tier', config.tier, ['Main', 'High']) === 'High'],
    [1, oneOf('bitDepth', bitDepth, [8, 10, 12]) > 8],
    [1, bitDepth === 12],
    [3, CHROMA[oneOf('chroma', config.chroma, Object.keys(CHROMA) as Av1Config['chroma'][])]],
    [2, integer('chromaPosition', chromaPosition, 0, 3)],
    [8, delay === undefined ? 0 : 15 + integer('presentationDelay', delay, 1, 16)],
  ]);
  return obus ? joinBytes([head, openRecord(obus, 'obus').bytes()]) : head;
}
