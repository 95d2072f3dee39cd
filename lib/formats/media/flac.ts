import { badFile } from '../file-errors.js';
import { joinBytes } from './byte-source.js';
import type { ByteSource } from './byte-source.js';
import { audioDetails, readFlacInfo } from './codecs/details.js';
import { rounded } from './media-info-builder.js';
import type { MediaInfoBuilder } from './media-info-builder.js';
import type { Probe } from './media-info.js';
import { checkCount, truncatedError, MAX_PARTS, BitReader, readRange } from './bit-reader.js';
import { readVorbisComments } from './vorbis-comments.js';

export const FLAC_BLOCKS = { info: 0, comments: 4, picture: 6 };
const INFO_SIZE = 34;

/** Returns the configuration record for a decoder: the FLAC signature, with STREAMINFO as the only block. */
export const flacRecord = (info: Uint8Array): Uint8Array =>
  joinBytes([Uint8Array.of(0x66, 0x4c, 0x61, 0x43, 0x80, 0, 0, INFO_SIZE), info.subarray(0, INFO_SIZE)]);

export async function probeFlac(source: ByteSource, start: number, builder: MediaInfoBuilder): Promise<Probe> {
  let record: Uint8Array | undefined;
  let at = start + 4;
  for (let count = 0, isLast = 0; !isLast; count++) {
    checkCount(count, MAX_PARTS, 'blocks of metadata');
    const header = new BitReader(await readRange(source, at, at + 4, 'metadata'), 'metadata');
    at += 4;
    isLast = header.bits(1);
    const type = header.bits(7);
    const from = at;
    at += header.uint(3);
    if (type === FLAC_BLOCKS.info) record ??= flacRecord(await readRange(source, from, at, 'metadata'));
    if (type === FLAC_BLOCKS.comments) readVorbisComments(await readRange(source, from, at, 'tags'), builder);
    if (type === FLAC_BLOCKS.picture) builder.attachedPictures++;
    if (!record) throw badFile('It does not start with its FLAC stream information.');
  }
  if (at > (source.size ?? Infinity)) throw truncatedError('metadata');
  const { samples, ...sound } = readFlacInfo(record!);
  builder.duration = samples / sound.sampleRate || undefined;
  builder.truncated = samples > 0 && at === source.size;
  const bitrate = rounded((8 * ((source.size ?? NaN) - at)) / (builder.duration ?? NaN));
  builder.addStream({ type: 'audio', id: 1, ...audioDetails('flac', record, sound), bitrate, tags: {} }, record);
  return builder.finish('flac');
}
