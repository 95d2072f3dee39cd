import { integer, oneOf } from '../../../core/checks.js';
import { badFile } from '../../file-errors.js';
import { joinBytes } from '../byte-source.js';
import { openRecord, packBits } from './record.js';

/** What an AV1CodecConfigurationRecord, the content of an `av1C` box, says. */
export interface Av1Config {
  /** 0 is Main, 1 High and 2 Professional. */
  readonly profileId: number;
  /** Its `seq_level_idx`. */
  readonly level: number;
  readonly tier: 'Main' | 'High';
  readonly bitDepth: number;
  /** `4:0:0` is monochrome. */
  readonly chroma: '4:0:0' | '4:2:0' | '4:2:2' | '4:4:4';
  /** 0, the default, is unknown; 1 is vertical and 2 is co-located. */
  readonly chromaPosition?: number;
  /** How many frames to decode before the first is shown, from 1 to 16. */
  readonly presentationDelay?: number;
  /** The sequence header and any metadata, as they are in the stream. */
  readonly obus?: Uint8Array;
}

/** The bits for monochrome, and for half of the colour across and down. */
const CHROMA = { '4:0:0': 0b111, '4:2:0': 0b011, '4:2:2': 0b010, '4:4:4': 0b000 };
const MARKER_AND_VERSION = 0x81;

/** Reads an AV1CodecConfigurationRecord. A damaged one is a `bad-file` error. */
export function readAv1Config(record: Uint8Array): Av1Config {
  const reader = openRecord(record, 'AV1 configuration');
  if (reader.uint(1) !== MARKER_AND_VERSION) throw badFile('Its AV1 configuration is damaged, or not of version 1.');
  const [profileId, level, tier, deep, twelve, mono, across, down, chromaPosition, , hasDelay, delay] = [
    3, 5, 1, 1, 1, 1, 1, 1, 2, 3, 1, 4,
  ].map((width) => reader.bits(width));
  return {
    profileId,
    level,
    tier: tier ? 'High' : 'Main',
    bitDepth: deep ? 10 + 2 * twelve : 8,
    chroma: mono ? '4:0:0' : across ? (down ? '4:2:0' : '4:2:2') : '4:4:4',
    ...(chromaPosition > 0 && { chromaPosition }),
    ...(hasDelay > 0 && { presentationDelay: delay + 1 }),
    ...(reader.left > 0 && { obus: new Uint8Array(reader.bytes()) }),
  };
}

/** Writes an AV1CodecConfigurationRecord. */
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
