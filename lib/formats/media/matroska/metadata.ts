import type { ByteSource } from '../byte-source.js';
import { textOf } from '../media-info-builder.js';
import type { MediaInfoBuilder } from '../media-info-builder.js';
import { checkCount, MAX_PARTS } from '../bit-reader.js';
import { elementAt } from './ebml.js';
import type { Element, Fields } from './ebml.js';
import type { Track } from './tracks.js';

const TAG = { each: 0x7373, targets: 0x63c0, level: 0x68ca, track: 0x63c5, simple: 0x67c8, name: 0x45a3, text: 0x4487 };
/** The ids of the edition, chapter and attachment targets, whose tags are ignored. */
const OTHER_TARGETS = [0x63c9, 0x63c4, 0x63c6];
const CHAPTER = {
  edition: 0x45b9,
  isDefault: 0x45db,
  each: 0xb6,
  start: 0x91,
  end: 0x92,
  isHidden: 0x98,
  display: 0x80,
  title: 0x85,
};
const ATTACHMENT = { each: 0x61a7, mediaType: 0x4660 };
const SONG = 30;
const ALBUM = 50;

export function readTags(fields: Fields, tracks: readonly Track[], builder: MediaInfoBuilder): void {
  const all = [...fields.all(TAG.each)].map((tag) => ({ tag, targets: tag.first(TAG.targets) }));
  // If a song has its own tags, the title one level up is the album's title.
  const hasSong = all.some(({ targets }) => targets?.uint(TAG.level) === SONG);
  const byUid = new Map(tracks.map((track) => [track.uid, track.tags]));
  for (const { tag, targets } of all) {
    if (OTHER_TARGETS.some((id) => targets?.uid(id))) continue;
    const uid = targets?.uid(TAG.track);
    const tags = uid ? byUid.get(uid) : builder.tags;
    const isAlbum = hasSong && (targets?.uint(TAG.level) ?? ALBUM) === ALBUM;
    for (const simple of tag.all(TAG.simple)) {
      const name = simple.text(TAG.name) ?? '';
      tags?.add(isAlbum && name === 'TITLE' ? 'album' : name, simple.text(TAG.text));
    }
  }
}

/** Reads the top-level chapters of the default edition. */
export function readChapters(fields: Fields, builder: MediaInfoBuilder): void {
  const editions = [...fields.all(CHAPTER.edition)];
  const edition = editions.find((each) => each.uint(CHAPTER.isDefault)) ?? editions[0];
  for (const chapter of edition?.all(CHAPTER.each) ?? []) {
    const start = (chapter.uint(CHAPTER.start) ?? 0) / 1e9;
    const end = (chapter.uint(CHAPTER.end) ?? 0) / 1e9;
    if (!chapter.uint(CHAPTER.isHidden))
      builder.addChapter(chapter.first(CHAPTER.display)?.text(CHAPTER.title) ?? '', start, end);
  }
}

/** Counts the attached images. It skips the contents of attachments, which are often many megabytes of fonts. */
export async function countPictures(
  source: ByteSource,
  attachments: Element,
  builder: MediaInfoBuilder,
): Promise<void> {
  for (let at = attachments.start, count = 1; at < attachments.end; count++) {
    const element = await elementAt(source, at);
    if (!element) break;
    checkCount(count, MAX_PARTS, 'attachments');
    const { id, start, end } = element;
    if (id === ATTACHMENT.mediaType && textOf(await source.read(start, start + 6)) === 'image/')
      builder.attachedPictures++;
    at = id === ATTACHMENT.each ? start : end;
  }
}
