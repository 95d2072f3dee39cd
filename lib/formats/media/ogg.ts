import { badFile } from '../file-errors.js';
import { hasMagic } from '../text.js';
import { joinBytes } from './byte-source.js';
import type { ByteSource } from './byte-source.js';
import { MediaInfoBuilder } from './media-info-builder.js';
import { FLAC_BLOCKS } from './flac.js';
import { languageOf } from './languages.js';
import type { Probe } from './media-info.js';
import { oggCodecOf } from './ogg-codecs.js';
import type { OggCodec } from './ogg-codecs.js';
import {
  checkCount,
  truncatedError,
  MAX_PARTS,
  MAX_STREAMS,
  reachableSize,
  BitReader,
  readRange,
  searchBack,
} from './bit-reader.js';
import { readVorbisComments } from './vorbis-comments.js';

const HEADER = 27;
const MAX_HEADERS_MIB = 64;
/** How many bytes at the end of a file are searched for a stream's last page. */
const TAIL = 2 ** 20;
/** No audio page lasts this many seconds, so a first page that ends later was cut from a longer stream. */
const LATE_START = 60;

interface Page {
  readonly isFirst: boolean;
  readonly serial: number;
  /** Unset if no packet ends on the page. */
  readonly granule: number | undefined;
  readonly lacing: Uint8Array;
  readonly start: number;
  readonly end: number;
}

interface Track {
  readonly codec: OggCodec;
  readonly packets: Uint8Array[];
  /** The segments of a packet that continues on the next page. */
  pieces: Uint8Array[];
}

async function pageAt(source: ByteSource, at: number): Promise<Page | undefined> {
  const header = await source.read(at, at + HEADER);
  if (header.length < HEADER || !hasMagic(header, 'OggS\0')) return undefined;
  const reader = new BitReader(header, 'page').skip(5);
  const flags = reader.uint(1);
  const granule = reader.uintLE(8);
  const serial = reader.uintLE(4);
  const start = at + HEADER + header[26];
  const lacing = await source.read(at + HEADER, start);
  const end = lacing.reduce((sum, size) => sum + size, start);
  return { isFirst: (flags & 2) > 0, serial, granule: granule < 2 ** 53 ? granule : undefined, lacing, start, end };
}

const isReady = ({ codec, packets }: Track): boolean => codec.hasAllHeaders(packets);

function addPackets(track: Track, { lacing }: Page, body: Uint8Array): void {
  const reader = new BitReader(body, 'page');
  for (const size of lacing) {
    if (isReady(track)) return;
    track.pieces.push(reader.bytes(size));
    if (size === 255) continue;
    checkCount(track.packets.push(joinBytes(track.pieces)), MAX_PARTS, 'header packets');
    track.pieces = [];
  }
}

/** Reads the header packets. The first pages of all streams come first, and then their remaining headers. */
async function readHeaders(
  source: ByteSource,
  at: number,
  builder: MediaInfoBuilder,
): Promise<[Map<number, Track>, number]> {
  const tracks = new Map<number, Track>();
  for (let count = 0, read = 0; ; count++) {
    const page = await pageAt(source, at);
    if (!page)
      throw at + HEADER > (source.size ?? Infinity)
        ? truncatedError('headers')
        : badFile('Its Ogg headers are damaged.');
    checkCount(count, MAX_PARTS, 'pages of headers');
    read += page.end - at;
    checkCount(read / 2 ** 20, MAX_HEADERS_MIB, 'MiB of headers');
    at = page.end;
    const body = await readRange(source, page.start, page.end, 'headers');
    const codec = page.isFirst ? oggCodecOf(body) : undefined;
    const track = tracks.get(page.serial);
    if (codec) checkCount(tracks.set(page.serial, { codec, packets: [body], pieces: [] }).size, MAX_STREAMS, 'streams');
    else if (page.isFirst) builder.dataStreams++;
    else if (track) addPackets(track, page, body);
    if (!page.isFirst && [...tracks.values()].every(isReady)) return [tracks, at];
  }
}

async function measure(
  source: ByteSource,
  tracks: Map<number, Track>,
  dataStart: number,
  builder: MediaInfoBuilder,
): Promise<void> {
  const timeOf = (page: Page | undefined): number | undefined =>
    page?.granule === undefined ? undefined : tracks.get(page.serial)?.codec.timeOf(page.granule);
  const size = source.size!;
  const ends = new Map<number, number>();
  let last = dataStart;
  for await (const at of searchBack(source, 'OggS\0', Math.max(size - TAIL, dataStart))) {
    const page = await pageAt(source, at);
    if (!page || page.end > size) continue;
    last = Math.max(last, page.end);
    const time = timeOf(page);
    if (time === undefined || ends.has(page.serial)) continue;
    ends.set(page.serial, time);
    if (ends.size === tracks.size) break;
  }
  builder.truncated = dataStart === size || hasMagic(await source.read(last, last + 1), 'O');
  const first = timeOf(await pageAt(source, dataStart)) ?? 0;
  if (ends.size > 0) builder.duration = Math.max(...ends.values()) - (first > LATE_START ? first : 0);
}

export async function probeOgg(source: ByteSource, start: number, builder: MediaInfoBuilder): Promise<Probe> {
  const [tracks, dataStart] = await readHeaders(source, start, builder);
  for (const [id, { codec, packets }] of tracks) {
    // An Ogg file has no tags of its own, so the tags of its first stream are used.
    const own = builder.streams.length === 0 ? builder : new MediaInfoBuilder();
    if (packets[1]) readVorbisComments(packets[1].subarray(codec.commentsAt), own);
    if (codec.stream.codec === 'flac')
      builder.attachedPictures += packets.filter(([type]) => (type & 127) === FLAC_BLOCKS.picture).length;
    const tags = own.tags.all;
    builder.addStream({ id, ...codec.stream, language: languageOf(tags.language), tags }, codec.configOf?.(packets));
  }
  if (reachableSize(source)) await measure(source, tracks, dataStart, builder);
  return builder.finish('ogg');
}
