import { integer, oneOf } from '../../../core/checks.js';
import { badFile } from '../../file-errors.js';
import type { BitReader } from '../bit-reader.js';
import { openRecord, packBits } from './record.js';

/** The fields of an AAC AudioSpecificConfig. */
export interface AacConfig {
  /** The MPEG-4 audio object type: 2 is AAC-LC, 5 is HE-AAC and 29 is HE-AACv2. */
  readonly objectType: number;
  /** The sample rate of the decoded audio, in hertz. For HE-AAC it can exceed the rate of the core stream. */
  readonly sampleRate: number;
  /** The number of channels of the decoded audio. HE-AACv2 decodes a mono core stream to 2 channels. */
  readonly channels: number;
  /** For HE-AAC, the sample rate of the core stream, in hertz. If omitted, it is half of `sampleRate`. */
  readonly coreSampleRate?: number;
}

export const AAC_RATES = [96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350];
/** By channel configuration. */
export const AAC_CHANNELS = [0, 1, 2, 3, 4, 5, 6, 8, 0, 0, 0, 7, 8, 24, 8, 0];
const LC = 2;
const SBR = 5;
const PS = 29;

function readType(reader: BitReader): number {
  const type = reader.bits(5);
  return type === 31 ? 32 + reader.bits(6) : type;
}

function readRate(reader: BitReader): number {
  const index = reader.bits(4);
  const rate = index === 15 ? reader.bits(24) : AAC_RATES[index];
  if (!rate) throw badFile('Its AAC configuration has no valid sample rate.');
  return rate;
}

/** Returns the channel count of a program config element, which describes a layout that has no standard number. */
export function countChannels(reader: BitReader): number {
  reader.bits(10);
  const elements = reader.bits(4) + reader.bits(4) + reader.bits(4);
  let channels = reader.bits(2);
  reader.bits(7);
  for (const width of [4, 4, 3]) if (reader.bits(1)) reader.bits(width);
  for (let i = 0; i < elements; i++) channels += 1 + (reader.bits(5) >> 4);
  return channels;
}

/**
 * Parses an AAC AudioSpecificConfig (ISO 14496-3).
 *
 * @param record - The bytes of the record.
 * @returns The object type, sample rate and channel count.
 * @throws {@link ProsceniumError} `bad-file` if the record is damaged, or `bad-argument` if it is not a `Uint8Array`.
 */
export function readAacConfig(record: Uint8Array): AacConfig {
  const reader = openRecord(record, 'AAC configuration');
  let objectType = readType(reader);
  const coreSampleRate = readRate(reader);
  const layout = reader.bits(4);
  let channels = AAC_CHANNELS[layout];
  let sampleRate = coreSampleRate;
  let coreType = objectType;
  if (objectType === SBR || objectType === PS) {
    sampleRate = readRate(reader);
    coreType = readType(reader);
  }
  if (coreType <= 4 && reader.bitsLeft >= 3) {
    if (reader.bits(2) & 1) reader.bits(14);
    reader.bits(1);
    if (layout === 0) channels = countChannels(reader);
    // HE-AAC may instead be signaled at the end, which a plain AAC decoder ignores.
    else if (objectType === LC && reader.bitsLeft >= 21 && reader.bits(17) === ((0x2b7 << 6) | (SBR << 1) | 1)) {
      sampleRate = readRate(reader);
      objectType = reader.bitsLeft >= 12 && reader.bits(12) === ((0x548 << 1) | 1) ? PS : SBR;
    }
  }
  if (objectType !== SBR && objectType !== PS) return { objectType, sampleRate, channels };
  return { objectType, sampleRate, channels: objectType === PS ? 2 : channels, coreSampleRate };
}

/**
 * Serializes an AAC AudioSpecificConfig (ISO 14496-3).
 *
 * @param config - The fields. The object type is 1 to 5, or 29. The channel count is 1 to 8, or 24, and must be 2 for
 *   the type 29.
 * @returns The bytes of the record.
 * @throws {@link ProsceniumError} `bad-argument` if a field is out of range.
 */
export function writeAacConfig({ objectType, sampleRate, channels, coreSampleRate }: AacConfig): Uint8Array {
  const rate = (what: string, value: number): [number, number][] =>
    AAC_RATES.includes(integer(what, value, 1, 2 ** 24 - 1))
      ? [[4, AAC_RATES.indexOf(value)]]
      : [[28, 15 * 2 ** 24 + value]];
  oneOf('objectType', objectType, [1, LC, 3, 4, SBR, PS]);
  oneOf('channels', channels, objectType === PS ? [2] : [1, 2, 3, 4, 5, 6, 7, 8, 24]);
  const layout = [4, objectType === PS ? 1 : AAC_CHANNELS.indexOf(channels)] as const;
  const output = rate('sampleRate', sampleRate);
  if (objectType < SBR) return packBits([[5, objectType], ...output, layout, [3, 0]]);
  const core = rate('coreSampleRate', coreSampleRate ?? Math.ceil(sampleRate / 2));
  return packBits([[5, objectType], ...core, layout, ...output, [5, LC], [3, 0]]);
}

/** Returns the lowest level of the AAC or High Efficiency profile for a stream. Other object types have no level. */
export function aacLevel({
  objectType,
  sampleRate,
  channels,
  coreSampleRate = sampleRate,
}: AacConfig): number | undefined {
  if (![LC, SBR, PS].includes(objectType) || channels < 1 || channels > 8) return undefined;
  if (sampleRate > 48000) return channels > 6 ? 7 : 5;
  if (channels > 2) return channels > 6 ? 6 : 4;
  return (objectType === LC ? 1 : 2) + (coreSampleRate > 24000 ? 1 : 0);
}
