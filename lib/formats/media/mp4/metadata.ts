import { entryOf } from '../codecs/profiles.js';
import { textOf } from '../media-info-builder.js';
import type { MediaInfoBuilder } from '../media-info-builder.js';
import { genreOf } from '../genres.js';
import type { BitReader } from '../bit-reader.js';
import { boxAt } from './boxes.js';
import type { Box, BoxTree } from './boxes.js';

const NAMES = {
  '©nam': 'title',
  '©ART': 'artist',
  aART: 'album_artist',
  '©alb': 'album',
  '©day': 'date',
  '©gen': 'genre',
  gnre: 'genre',
  '©cmt': 'comment',
  '©wrt': 'composer',
  '©too': 'encoder',
  '©swr': 'encoder',
  '©lyr': 'lyrics',
  '©xyz': 'location',
  '©cpy': 'copyright',
  cprt: 'copyright',
  desc: 'description',
  trkn: 'track',
  disk: 'disc',
};
const MAX_VALUE = 2 ** 18;
/** The types of value in a `data` box. */
const BINARY = 0;
const UTF_8 = 1;
const UTF_16 = 2;

function valueOf(item: string, data: BitReader): string | undefined {
  if (data.left < 8) return undefined;
  const kind = data.uint(4);
  data.skip(4);
  if (kind === UTF_8) return textOf(data.bytes());
  if (kind === UTF_16) return new TextDecoder('utf-16be').decode(data.bytes());
  if (kind === BINARY && item === 'gnre' && data.left >= 2) return genreOf(data.uint(2) - 1);
  if (!/^(trkn|disk)$/.test(item) || data.left < 6) return undefined;
  return [data.skip(2).uint(2), data.uint(2)].filter(Boolean).join('/');
}

/** Reads metadata items. An item is named by its type, by a box inside it, or by its index in a list of keys. */
async function readItems(tree: BoxTree, meta: Box, builder: MediaInfoBuilder): Promise<void> {
  const ofType = (boxes: Box[], wanted: string): Box | undefined => boxes.find(({ type }) => type === wanted);
  const text = async (box: Box | undefined, skip: number): Promise<string | undefined> =>
    box && textOf((await tree.read(box, 256)).bytes().subarray(skip));
  // MP4's `meta` box starts with a version and flags, and QuickTime's does not.
  const boxes = await tree.children(meta, (await boxAt(tree.source, meta.start))?.type === 'hdlr' ? 0 : 4, true);
  const keys = await tree.children(ofType(boxes, 'keys'), 8, true);
  for (const item of await tree.children(ofType(boxes, 'ilst'), 0, true)) {
    const inner = await tree.children(item, 0, true);
    const keyIndex = [...item.type].reduce((sum, character) => 256 * sum + character.charCodeAt(0), 0);
    const key = (await text(keys[keyIndex - 1], 0))?.replace('com.apple.quicktime.', '');
    const name =
      entryOf(NAMES, item.type) ?? key ?? (await text(ofType(inner, 'name'), 4)) ?? item.type.replace('©', '');
    for (const data of inner.filter(({ type }) => type === 'data')) {
      if (item.type === 'covr') builder.attachedPictures++;
      else builder.tags.add(name, valueOf(item.type, await tree.read(data, MAX_VALUE)));
    }
  }
}

/** Reads a Nero chapter list, whose times are in units of 100 nanoseconds. */
function readChapters(reader: BitReader, builder: MediaInfoBuilder): void {
  if (reader.left < 9) return;
  for (let count = reader.skip(reader.uint(1) ? 7 : 3).uint(1); count > 0 && reader.left >= 9; count--) {
    const start = reader.uint(8) / 1e7;
    builder.addChapter(textOf(reader.bytes(Math.min(reader.uint(1), reader.left))), start);
  }
}

/** Reads a movie's tags, cover images and chapter list. */
export async function readMetadata(tree: BoxTree, moov: Box, builder: MediaInfoBuilder): Promise<void> {
  const extras = await tree.children(await tree.find(moov, 'udta'), 0, true);
  for (const box of [...extras, ...(await tree.all(moov, 'meta'))]) {
    if (box.type === 'meta') await readItems(tree, box, builder);
    else if (box.type === 'chpl') readChapters(await tree.read(box, MAX_VALUE), builder);
    else if (box.type.startsWith('©') && box.end - box.start > 4) {
      const reader = await tree.read(box, MAX_VALUE);
      const length = reader.uint(2);
      builder.tags.add(
        entryOf(NAMES, box.type) ?? box.type.slice(1),
        textOf(reader.skip(2).bytes().subarray(0, length)),
      );
    }
  }
}
