import { decodeBytes, hasMagic } from '../text.js';
import { bytesInMemory } from './byte-source.js';
import type { ByteSource } from './byte-source.js';
import { MediaInfoBuilder, textOf } from './media-info-builder.js';
import { genreOf } from './genres.js';
import { checkCount, truncatedError, MAX_PARTS, reachableSize, Reader, readPiece } from './reader.js';

/** Each tag, with its frames in versions 2.3 and 2.4, and in 2.2. */
const FRAMES = {
  title: ['TIT2', 'TT2'],
  artist: ['TPE1', 'TP1'],
  album_artist: ['TPE2', 'TP2'],
  album: ['TALB', 'TAL'],
  date: ['TDRC', 'TYER', 'TYE'],
  genre: ['TCON', 'TCO'],
  track: ['TRCK', 'TRK'],
  disc: ['TPOS', 'TPA'],
  composer: ['TCOM', 'TCM'],
  copyright: ['TCOP', 'TCR'],
  publisher: ['TPUB', 'TPB'],
  language: ['TLAN', 'TLA'],
  encoder: ['TSSE', 'TSS'],
};
const WHAT = 'ID3 tag';
const MAX_FRAME = 2 ** 20;

const sevenBits = (bytes: Uint8Array): number => bytes.reduce((value, byte) => 128 * value + (byte & 127), 0);

/** Takes out the zeros that a writer put in so that nothing looks like the start of an MP3 frame. */
const resynchronise = (bytes: Uint8Array): Uint8Array => bytes.filter((byte, i) => byte !== 0 || bytes[i - 1] !== 255);

function stringsOf(encoding: number, bytes: Uint8Array): string[] {
  const isBig = encoding === 2 || bytes[0] === 0xfe;
  const isWide = encoding === 1 || encoding === 2;
  const text = isWide ? new TextDecoder(isBig ? 'utf-16be' : 'utf-16le').decode(bytes) : decodeBytes(bytes);
  return text.replaceAll('\ufeff', '').split('\0', 64);
}

async function readChapter(body: Uint8Array, version: number, found: MediaInfoBuilder): Promise<void> {
  const times = body.indexOf(0) + 1;
  if (times === 0 || body.length < times + 16) return;
  const reader = new Reader(body, WHAT).skip(times);
  const inner = new MediaInfoBuilder();
  await readFrames(bytesInMemory(body), times + 16, Math.min(body.length, times + 4096), version, inner, true);
  found.addChapter(inner.tags.all.title ?? '', reader.uint(4) / 1000, reader.uint(4) / 1000);
}

function readText(id: string, body: Uint8Array, { tags }: MediaInfoBuilder): void {
  const strings = stringsOf(body[0], body.subarray(id.startsWith('COM') ? 4 : 1));
  const name = Object.entries(FRAMES).find(([, ids]) => ids.includes(id))?.[0] ?? id;
  if (/^(COM|TXX)/.test(id)) tags.add(strings[0] || 'comment', strings[1]);
  else if (name !== 'genre') for (const text of strings) tags.add(name, text);
  else for (const text of strings) tags.add(name, genreOf(Number(/^\(?(\d+)(\)|$)/.exec(text)?.[1])) ?? text);
}

/** Pictures are counted and not read. A frame that makes no sense ends the tag, and does not spoil the file. */
async function readFrames(
  source: ByteSource,
  at: number,
  end: number,
  version: number,
  found: MediaInfoBuilder,
  isInChapter = false,
): Promise<void> {
  const [width, headerSize] = version === 2 ? [3, 6] : [4, 10];
  for (let count = 0; at + headerSize <= end; count++) {
    checkCount(count, MAX_PARTS, 'ID3 frames');
    const header = new Reader(await readPiece(source, at, at + headerSize, WHAT), WHAT);
    const id = header.name(width);
    const size = version === 4 ? sevenBits(header.bytes(4)) : header.uint(width);
    const flags = header.uint(header.left);
    at += headerSize + size;
    if (!/^[A-Z\d]+$/.test(id) || at > end) return;
    if (id === 'APIC' || id === 'PIC') found.attachedPictures++;
    const isPacked = flags & (version === 4 ? 0x0c : 0xc0);
    if (!/^(T|COMM?$|CHAP)/.test(id) || isPacked || size > MAX_FRAME) continue;
    const extras = version === 4 ? (flags & 0x40 ? 1 : 0) + (flags & 1 ? 4 : 0) : flags & 0x20 ? 1 : 0;
    const stored = await readPiece(source, at - size, at, WHAT);
    const body = (version === 4 && flags & 2 ? resynchronise(stored) : stored).subarray(extras);
    if (id !== 'CHAP') readText(id, body, found);
    else if (!isInChapter) await readChapter(body, version, found);
  }
}

/** Reads the ID3 version 2 tag at `start`, if there is one. Returns where it ends. */
export async function readId3(source: ByteSource, start: number, found: MediaInfoBuilder): Promise<number> {
  const header = await source.read(start, start + 10);
  if (!hasMagic(header, 'ID3')) return start;
  const version = header[3];
  const flags = header[5];
  const size = sevenBits(header.subarray(6));
  let frames = source;
  let at = start + 10;
  let end = start + 10 + size;
  if (end > (source.size ?? Infinity)) throw truncatedError(WHAT);
  if (version < 4 && flags & 0x80) {
    frames = bytesInMemory(resynchronise(await readPiece(source, at, end, WHAT)));
    at = 0;
    end = frames.size!;
  }
  if (version > 2 && flags & 0x40) at += sevenBits(await frames.read(at, at + 4)) + (version === 3 ? 4 : 0);
  if (version >= 2 && version <= 4) await readFrames(frames, at, end, version, found);
  return start + size + (version === 4 && flags & 0x10 ? 20 : 10);
}

/** Reads the ID3 version 1 tag that may end a file. Returns where the sound ends, before that and any APE tag. */
export async function readTrailingTags(source: ByteSource, { tags }: MediaInfoBuilder): Promise<number | undefined> {
  let end = reachableSize(source);
  if (end === undefined || end < 160) return source.size;
  const tag = await source.read(end - 128, end);
  if (hasMagic(tag, 'TAG')) {
    const fields = { title: [3, 33], artist: [33, 63], album: [63, 93], date: [93, 97], comment: [97, 127] };
    for (const [name, [from, to]] of Object.entries(fields)) tags.addIfNew(name, textOf(tag.subarray(from, to)));
    if (tag[125] === 0 && tag[126] > 0) tags.addIfNew('track', String(tag[126]));
    tags.addIfNew('genre', genreOf(tag[127]));
    end -= 128;
  }
  const footer = await source.read(end - 32, end);
  if (!hasMagic(footer, 'APETAGEX')) return end;
  const length = new Reader(footer, 'APE tag').skip(12).little(4) + (footer[23] & 0x80 ? 32 : 0);
  return length < end ? end - length : end;
}
