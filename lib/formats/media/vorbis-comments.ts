import { textOf } from './media-info-builder.js';
import type { MediaInfoBuilder } from './media-info-builder.js';
import { checkCount, MAX_PARTS, Reader } from './reader.js';

/** Reads the tags of Vorbis, Opus or FLAC, among which pictures and chapters are kept too. */
export function readVorbisComments(bytes: Uint8Array, found: MediaInfoBuilder): void {
  const reader = new Reader(bytes, 'list of tags');
  const next = (): Uint8Array => reader.bytes(reader.little(4));
  const chapters = new Map<string, string>();
  next();
  const count = reader.little(4);
  for (let i = 0; i < count; i++) {
    checkCount(i, MAX_PARTS, 'tags');
    const comment = next();
    const split = comment.indexOf(0x3d);
    const name = textOf(comment.subarray(0, Math.max(split, 0))).toLowerCase();
    if (name === 'metadata_block_picture' || name === 'coverart') found.attachedPictures++;
    else if (/^chapter\d+(name)?$/.test(name)) chapters.set(name, textOf(comment.subarray(split + 1)));
    else found.tags.add(name === 'description' ? 'comment' : name, textOf(comment.subarray(split + 1)));
  }
  for (const [name, time] of chapters) {
    const start = time.split(':').reduce((sum, part) => 60 * sum + Number(part), 0);
    if (!name.endsWith('name')) found.addChapter(chapters.get(`${name}name`) ?? '', start);
  }
}
