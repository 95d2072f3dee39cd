import { textOf } from './media-info-builder.js';
import type { MediaInfoBuilder } from './media-info-builder.js';
import { checkCount, MAX_PARTS, BitReader } from './bit-reader.js';

/** Reads the Vorbis comments of Vorbis, Opus or FLAC, which also hold cover images and chapters. */
export function readVorbisComments(bytes: Uint8Array, builder: MediaInfoBuilder): void {
  const reader = new BitReader(bytes, 'list of tags');
  const next = (): Uint8Array => reader.bytes(reader.uintLE(4));
  const chapters = new Map<string, string>();
  next(); // the vendor string
  const count = reader.uintLE(4);
  for (let i = 0; i < count; i++) {
    checkCount(i, MAX_PARTS, 'tags');
    const comment = next();
    const split = comment.indexOf(0x3d);
    const name = textOf(comment.subarray(0, Math.max(split, 0))).toLowerCase();
    if (name === 'metadata_block_picture' || name === 'coverart') builder.attachedPictures++;
    else if (/^chapter\d+(name)?$/.test(name)) chapters.set(name, textOf(comment.subarray(split + 1)));
    else builder.tags.add(name === 'description' ? 'comment' : name, textOf(comment.subarray(split + 1)));
  }
  for (const [name, time] of chapters) {
    const start = time.split(':').reduce((sum, part) => 60 * sum + Number(part), 0);
    if (!name.endsWith('name')) builder.addChapter(chapters.get(`${name}name`) ?? '', start);
  }
}
