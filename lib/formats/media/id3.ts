import { decodeBytes, hasMagic } from '../text.js';
import { bytesInMemory } from './byte-source.js';
import type { ByteSource } from './byte-source.js';
import { MediaInfoBuilder, textOf } from './media-info-builder.js';
import { genreOf } from './genres.js';
import { checkCount, truncatedError, MAX_PARTS, reachableSize, BitReader, readRange } from './bit-reader.js';

/** The frame ids of each tag: those of ID3v2.3 and v2.4, and then that of v2.2. */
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

const synchsafeInteger = (bytes: Uint8Array): number => bytes.reduce((value, byte) => 128 * value + (byte & 127), 0);

/** Reverses unsynchronization: removes the zeros that a writer inserted so that no bytes look like an MP3 sync word. */
const resynchronize = (bytes: Uint8Array): Uint8Array => bytes.filter((byte, i) => byte !== 0 || bytes[i - 1] !== 255);

function stringsOf(encoding: number, bytes: Uint8Array): string[] {
  const isBig = encoding === 2 || bytes[0] === 0xfe;
  const isWide = encoding === 1 || encoding === 2;
  const text = isWide ? new TextDecoder(isBig ? 'utf-16be' : 'utf-16le').decode(bytes) : decodeBytes(bytes);
  return text.replaceAll('\ufeff', '').split('\0', 64);
}

async function readChapter(body: Uint8Array, version: number, builder: MediaInfoBuilder): Promise<void> {
  const times = body.indexOf(0) + 1;
  if (times === 0 || body.length < times + 16) return;
  const reader = new BitReader(body, WHAT).skip(times);
  const inner = new MediaInfoBuilder();
  await readFrames(bytesInMemory(body), times + 16, Math.min(body.length, times + 4096), version, inner, true);
  builder.addChapter(inner.tags.all.title ?? '', reader.uint(4) / 1000, reader.uint(4) / 1000);
}

function readText(id: string, body: Uint8Array, { tags }: MediaInfoBuilder): void {
  const strings = stringsOf(body[0], body.subarray(id.startsWith('COM') ? 4 : 1));
  const name = Object.entries(FRAMES).find(([, ids]) => ids.includes(id))?.[0] ?? id;
  if (/^(COM|TXX)/.test(id)) tags.add(strings[0] || 'comment', strings[1]);
  else if (name !== 'genre') for (const text of strings) tags.add(name, text);
  else for (const text of strings) tags.add(name, genreOf(Number(/^\(?(\d+)(\)|$)/.exec(text)?.[1])) ?? text);
}

/** Returns the length of the grouping byte and the data length indicator that may precede a frame's content. */
function prefixLength(version: number, flags: number): number {
  if (version === 4) return (flags & 0x40 ? 1 : 0) + (flags & 1 ? 4 : 0);
  return flags & 0x20 ? 1 : 0;
}

/** Reads a tag's frames. Images are counted but not read. An invalid frame ends the tag, and is not an error. */
async function readFrames(
  source: ByteSource,
  at: number,
  end: number,
  version: number,
  builder: MediaInfoBuilder,
  isInChapter = false,
): Promise<void> {
  const width = version === 2 ? 3 : 4;
  const headerSize = version === 2 ? 6 : 10;
  for (let count = 0; at + headerSize <= end; count++) {
    checkCount(count, MAX_PARTS, 'ID3 frames');
    const header = new BitReader(await readRange(source, at, at + headerSize, WHAT), WHAT);
    const id = header.name(width);
    const size = version === 4 ? synchsafeInteger(header.bytes(4)) : header.uint(width);
    const flags = header.uint(header.left);
    at += headerSize + size;
    if (!/^[A-Z\d]+$/.test(id) || at > end) return;
    if (id === 'APIC' || id === 'PIC') builder.attachedPictures++;
    const isCompressedOrEncrypted = flags & (version === 4 ? 0x0c : 0xc0);
    if (!/^(T|COMM?$|CHAP)/.test(id) || isCompressedOrEncrypted || size > MAX_FRAME) continue;
    const extras = prefixLength(version, flags);
    const stored = await readRange(source, at - size, at, WHAT);
    const body = (version === 4 && flags & 2 ? resynchronize(stored) : stored).subarray(extras);
    if (id !== 'CHAP') readText(id, body, builder);
    else if (!isInChapter) await readChapter(body, version, builder);
  }
}

/** Reads the ID3 version 2 tag at `start`, if there is one. Returns where it ends. */
export async function readId3(source: ByteSource, start: number, builder: MediaInfoBuilder): Promise<number> {
  const header = await source.read(start, start + 10);
  if (!hasMagic(header, 'ID3')) return start;
  const version = header[3];
  const flags = header[5];
  const size = synchsafeInteger(header.subarray(6));
  let frames = source;
  let at = start + 10;
  let end = start + 10 + size;
  if (end > (source.size ?? Infinity)) throw truncatedError(WHAT);
  if (version < 4 && flags & 0x80) {
    frames = bytesInMemory(resynchronize(await readRange(source, at, end, WHAT)));
    at = 0;
    end = frames.size!;
  }
  if (version > 2 && flags & 0x40) at += synchsafeInteger(await frames.read(at, at + 4)) + (version === 3 ? 4 : 0);
  if (version >= 2 && version <= 4) await readFrames(frames, at, end, version, builder);
  return start + size + (version === 4 && flags & 0x10 ? 20 : 10);
}

/** Reads the ID3v1 tag that may end a file. Returns the offset where the audio ends, before that and any APE tag. */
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
  const length = new BitReader(footer, 'APE tag').skip(12).uintLE(4) + (footer[23] & 0x80 ? 32 : 0);
  return length < end ? end - length : end;
}
