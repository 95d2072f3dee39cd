import { deflateSync, Inflate } from 'fflate/browser';
import { ProsceniumError } from '../../core/errors.js';
import { crc32 } from './crc32.js';
import { badFile, within } from '../file-errors.js';
import { decodeValues, encodeValues } from './stored-values.js';
import { hasMagic, viewOf } from '../text.js';

// The container format of saves, scenes and journals. It is the same for all of their versions, so that a newer file
// can always be distinguished from a damaged file. docs/stored-formats.md has the layout.

export interface StoredFormat {
  /** The format's name in messages. */
  readonly name: string;
  /** Four letters. */
  readonly tag: string;
  readonly version: number;
  /** The maximum size after decompression. */
  readonly maxBytes: number;
}

export const SAVE: StoredFormat = { name: 'save', tag: 'SAVE', version: 1, maxBytes: 0x4000000 };
export const SCENE: StoredFormat = { name: 'scene', tag: 'SCNE', version: 1, maxBytes: 0x40000000 };
export const JOURNAL: StoredFormat = { name: 'journal', tag: 'JRNL', version: 1, maxBytes: 0x10000000 };

const MAGIC = 'PRSC';
// The byte offsets of the header fields.
const VERSION = 8;
const LENGTH = 12;
const UNPACKED = 16;
const BODY = 20;
/** Deflate expands data at most 1,032 times, so inflating this many bytes at a time overruns by at most 17 MB. */
const STEP = 16_384;

export function encodeContainer(format: StoredFormat, content: unknown): Uint8Array<ArrayBuffer> {
  const values = encodeValues(format.name, content, format.maxBytes);
  const body = deflateSync(values, { level: values.length > 2 ** 20 ? 1 : 6 });
  const bytes = new Uint8Array(BODY + body.length + 4);
  const view = viewOf(bytes);
  bytes.set(new TextEncoder().encode(MAGIC + format.tag));
  view.setUint32(VERSION, format.version, true);
  view.setUint32(LENGTH, bytes.length, true);
  view.setUint32(UNPACKED, values.length, true);
  bytes.set(body, BODY);
  view.setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
  return bytes;
}

function inflate(body: Uint8Array, length: number): Uint8Array {
  if (length > 1032 * body.length) throw badFile('It is too short for the size that its header declares.');
  const values = new Uint8Array(length);
  let filled = 0;
  const stream = new Inflate((part) => {
    if (filled + part.length > length) throw badFile('It unpacks to more than it says.');
    values.set(part, filled);
    filled += part.length;
  });
  for (let at = 0; at < body.length; at += STEP) stream.push(body.subarray(at, at + STEP), at + STEP >= body.length);
  if (filled < length) throw badFile('It unpacks to less than it says.');
  return values;
}

/** Throws `unsupported` for an intact file of a later version, `limit` for a file too large, and else `bad-file`. */
export function decodeContainer(format: StoredFormat, bytes: Uint8Array): unknown {
  const { name, tag, maxBytes } = format;
  if (!hasMagic(bytes, (MAGIC + tag).slice(0, bytes.length))) {
    const other = [SAVE, SCENE, JOURNAL].find((each) => hasMagic(bytes, MAGIC + each.tag));
    throw badFile(other ? `It is a ${other.name}, not a ${name}.` : `It is not a Proscenium ${name}.`);
  }
  const view = viewOf(bytes);
  const length = bytes.length < BODY + 4 ? Infinity : view.getUint32(LENGTH, true);
  if (bytes.length < length) throw badFile(`It is cut short, at ${bytes.length} bytes.`);
  if (bytes.length > length || crc32(bytes.subarray(0, -4)) !== view.getUint32(length - 4, true))
    throw badFile('It is damaged: its checksum is wrong.');
  const version = view.getUint32(VERSION, true);
  const unpacked = view.getUint32(UNPACKED, true);
  if (version > format.version) {
    const problem = `It is in version ${version} of the ${name} format, and this Proscenium reads up to ${format.version}.`;
    throw new ProsceniumError('unsupported', `${problem} Update the game.`);
  }
  if (unpacked > maxBytes)
    throw new ProsceniumError('limit', `It unpacks to ${unpacked} bytes, over the limit of ${maxBytes}.`);
  return within('its content', () => decodeValues(inflate(bytes.subarray(BODY, -4), unpacked), maxBytes));
}
