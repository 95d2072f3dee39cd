import { inRange, integer, vector } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { badFile } from '../../file-errors.js';
import { hasMagic, viewOf } from '../../text.js';
import { openRecord } from './record.js';

/** The fields of an Opus identification header. Opus is always decoded at 48 kHz. */
export interface OpusConfig {
  /** The number of output channels, from 1 to 255. */
  readonly channels: number;
  /** The number of samples to drop from the start, from 0 to 65,535. @defaultValue 0 */
  readonly preSkip?: number;
  /** The sample rate of the original audio, in hertz. @defaultValue 48000 */
  readonly inputSampleRate?: number;
  /** The output gain in decibels, from -128 to just under 128. @defaultValue 0 */
  readonly gain?: number;
  /** The channel mapping from streams to output channels. It is required for more than two channels. */
  readonly mapping?: {
    /** The channel mapping family, from 1 to 255. Family 1 is the Vorbis surround order. */
    readonly family: number;
    /** The total number of Opus streams in each packet, from 1 to 255. */
    readonly streams: number;
    /** How many of the streams are stereo, from 0 to `streams`. */
    readonly coupledStreams: number;
    /** For each channel, the decoded channel that it plays, or 255 for silence. */
    readonly table: readonly number[];
  };
}

const MAGIC = 'OpusHead';

/**
 * Parses an Opus identification header.
 *
 * @param record - An `OpusHead` (RFC 7845), or the content of MP4's `dOps` box.
 * @returns The fields of the header.
 * @throws {@link ProsceniumError} `bad-file` if the header is damaged or of an unknown version, or `bad-argument` if it
 *   is not a `Uint8Array`.
 */
export function readOpusConfig(record: Uint8Array): OpusConfig {
  const reader = openRecord(record, 'Opus header');
  const isHead = hasMagic(record, MAGIC);
  const field = (length: number): number => (isHead ? reader.uintLE(length) : reader.uint(length));
  const version = reader.skip(isHead ? MAGIC.length : 0).uint(1);
  const [channels, preSkip, inputSampleRate, gain, family] = [1, 2, 4, 2, 1].map(field);
  if (version > (isHead ? 15 : 0) || channels === 0 || (family === 0 && channels > 2))
    throw badFile('Its Opus header is damaged, or of an unknown version.');
  const config = { channels, preSkip, inputSampleRate, gain: ((gain << 16) >> 16) / 256 };
  if (family === 0) return config;
  return {
    ...config,
    mapping: { family, streams: field(1), coupledStreams: field(1), table: [...reader.bytes(channels)] },
  };
}

/**
 * Serializes an Opus identification header, in the form that Ogg, Matroska and WebCodecs use.
 *
 * @param config - The fields of the header.
 * @returns The bytes of an `OpusHead` (RFC 7845).
 * @throws {@link ProsceniumError} `bad-argument` if a field is out of range, or if there are more than two channels and
 *   no `mapping`.
 */
export function writeOpusConfig(config: OpusConfig): Uint8Array {
  const { channels, preSkip = 0, inputSampleRate = 48000, gain = 0, mapping } = config;
  if (integer('channels', channels, 1, 255) > 2 && !mapping)
    throw badArgument('mapping', 'given for more than two channels', mapping);
  const bytes = new Uint8Array(mapping ? 21 + channels : 19);
  const view = viewOf(bytes);
  bytes.set([...new TextEncoder().encode(MAGIC), 1, channels]);
  view.setUint16(10, integer('preSkip', preSkip, 0, 65535), true);
  view.setUint32(12, integer('inputSampleRate', inputSampleRate, 0, 2 ** 32 - 1), true);
  view.setInt16(16, Math.round(256 * inRange('gain', gain, -128, 32767 / 256)), true);
  if (mapping) {
    bytes[18] = integer('mapping.family', mapping.family, 1, 255);
    bytes[19] = integer('mapping.streams', mapping.streams, 1, 255);
    bytes[20] = integer('mapping.coupledStreams', mapping.coupledStreams, 0, mapping.streams);
    const table = vector('mapping.table', mapping.table, channels);
    bytes.set(
      table.map((entry) => integer('Each of mapping.table', entry, 0, 255)),
      21,
    );
  }
  return bytes;
}
