import { ProsceniumError, formatValue } from '../../../core/errors.js';
import { badFile } from '../../file-errors.js';
import type { ByteSource } from '../byte-source.js';
import type { MediaInfoBuilder } from '../media-info-builder.js';
import type { Probe } from '../media-info.js';
import { checkCount, truncatedError, MAX_PARTS, MAX_STREAMS, reachableSize, readRange } from '../bit-reader.js';
import { clusterAt, measureTail, walkClusters } from './clusters.js';
import { elementAt, Fields, ID } from './ebml.js';
import type { Element } from './ebml.js';
import { countPictures, readChapters, readTags } from './metadata.js';
import { cuesOf } from './text-blocks.js';
import { addTrack, readTrack } from './tracks.js';
import type { Track } from './tracks.js';

const DOC_TYPE = 0x4282;
const TRACK_ENTRY = 0xae;
const INFO = { tick: 0x2ad7b1, duration: 0x4489, title: 0x7ba9, writer: 0x5741 };
const SEEK = { each: 0x4dbb, id: 0x53ab, position: 0x53ac };
/** The elements that are read in full, with their names for messages. */
const NAMES: Readonly<Record<number, string | undefined>> = {
  [ID.seekHead]: 'table of contents',
  [ID.info]: 'segment information',
  [ID.tracks]: 'list of tracks',
  [ID.chapters]: 'list of chapters',
  [ID.tags]: 'list of tags',
};
/** The limit on the number of those elements. A normal file has five or six. */
const MAX_HEADERS = 64;
/** How many blocks are searched for the first frame of a track. */
const FIRST_BLOCKS = 256;

const load = async (source: ByteSource, { start, end }: Element, what: string): Promise<Fields> =>
  new Fields(await readRange(source, start, end, what), what);

/** The elements of a segment other than its clusters. */
class Headers {
  firstCluster: number | undefined;
  /** The offset of the Cues element (the seek index), from the SeekHead or from walking the segment. */
  indexAt: number | undefined;
  readonly #source: ByteSource;
  readonly #segment: Element;
  readonly #builder: MediaInfoBuilder;
  readonly #loaded: { id: number; fields: Fields }[] = [];
  readonly #seen = new Set<number>();
  readonly #listed = new Set<number>();

  constructor(source: ByteSource, segment: Element, builder: MediaInfoBuilder) {
    this.#source = source;
    this.#segment = segment;
    this.#builder = builder;
  }

  all(id: number): Fields[] {
    return this.#loaded.filter((each) => each.id === id).map(({ fields }) => fields);
  }

  /** Reads up to the first cluster, and then the elements that the SeekHead lists after the clusters. */
  async read(): Promise<void> {
    const source = this.#source;
    for (let at = this.#segment.start, count = 1; ; count++) {
      const element = await elementAt(source, at);
      if (!element) break;
      checkCount(count, MAX_PARTS, 'elements before its first cluster');
      if (element.id === ID.cluster) {
        this.firstCluster = at;
        break;
      }
      await this.#readElement(element, at);
      at = element.end;
    }
    for (const at of source.seekable ? this.#listed : []) {
      const element = this.#seen.has(at) ? undefined : await elementAt(source, at);
      if (element && element.end <= source.size!) await this.#readElement(element, at);
    }
  }

  async #readElement(element: Element, at: number): Promise<void> {
    const { id } = element;
    const what = NAMES[id];
    this.#seen.add(at);
    if (id === ID.cues) this.indexAt = at;
    if (id === ID.attachments) await countPictures(this.#source, element, this.#builder);
    if (!what) return;
    const fields = await load(this.#source, element, what);
    checkCount(this.#loaded.push({ id, fields }), MAX_HEADERS, 'headers');
    for (const entry of id === ID.seekHead ? fields.all(SEEK.each) : []) {
      const kind = entry.uint(SEEK.id) ?? 0;
      const place = this.#segment.start + (entry.uint(SEEK.position) ?? 0);
      if (kind === ID.cues) this.indexAt = place;
      if (NAMES[kind] || kind === ID.attachments) checkCount(this.#listed.add(place).size, MAX_HEADERS, 'headers');
    }
  }
}

async function openSegment(source: ByteSource, start: number): Promise<[Element, 'webm' | 'matroska']> {
  const header = await elementAt(source, start);
  if (!header) throw truncatedError('header');
  const type = (await load(source, header, 'header')).text(DOC_TYPE) ?? 'matroska';
  if (type !== 'webm' && type !== 'matroska')
    throw new ProsceniumError(
      'unsupported',
      `It is an EBML file of the type ${formatValue(type)}, not WebM or Matroska.`,
    );
  let segment = await elementAt(source, header.end);
  if (segment && segment.id !== ID.segment) segment = await elementAt(source, segment.end);
  if (segment?.id === ID.segment) return [segment, type];
  throw header.end + 12 > (source.size ?? Infinity)
    ? truncatedError('headers')
    : badFile('It is damaged: it has no segment.');
}

/** Returns the start of each VP9 track's first frame, because VP9 states its profile only in its frames. */
async function firstFrames(source: ByteSource, at: number, tracks: readonly Track[]): Promise<Map<number, Uint8Array>> {
  const wanted = new Set(tracks.filter(({ codec }) => codec === 'vp9').map(({ id }) => id));
  const frames = new Map<number, Uint8Array>();
  let count = 0;
  for await (const step of wanted.size > 0 ? walkClusters(source, at) : []) {
    if (step.type === 'block' && step.frames === 1 && wanted.delete(step.track))
      frames.set(step.track, await source.read(step.start, Math.min(step.end, step.start + 8)));
    count++;
    if (wanted.size === 0 || count > FIRST_BLOCKS) break;
  }
  return frames;
}

export async function probeMatroska(source: ByteSource, start: number, builder: MediaInfoBuilder): Promise<Probe> {
  const [segment, container] = await openSegment(source, start);
  const headers = new Headers(source, segment, builder);
  await headers.read();
  const { firstCluster = Infinity, indexAt = Infinity } = headers;
  const [info] = headers.all(ID.info);
  const [list] = headers.all(ID.tracks);
  const isTruncated = segment.end < Infinity && segment.end > (source.size ?? Infinity);
  if (!list)
    throw isTruncated || segment.end === Infinity
      ? truncatedError('headers')
      : badFile('It is damaged: it has no list of tracks.');

  const tracks: Track[] = [];
  for (const entry of list.all(TRACK_ENTRY)) checkCount(tracks.push(readTrack(entry)), MAX_STREAMS, 'streams');
  builder.tags.add('title', info?.text(INFO.title));
  for (const tags of headers.all(ID.tags)) readTags(tags, tracks, builder);
  builder.tags.addIfNew('encoder', info?.text(INFO.writer));
  for (const chapters of headers.all(ID.chapters).slice(0, 1)) readChapters(chapters, builder);
  const frames = await firstFrames(source, firstCluster, tracks);
  for (const track of tracks) addTrack(track, frames.get(track.id), builder);

  const tick = (info?.uint(INFO.tick) || 1e6) / 1e9;
  builder.duration = (info?.float(INFO.duration) ?? 0) * tick || undefined;
  builder.truncated = isTruncated;
  if (!builder.duration && reachableSize(source)) {
    const played = tracks.filter(({ type }) => type === 'video' || type === 'audio');
    const lengths = played.map(({ id, frameDuration }) => [id, frameDuration && frameDuration / 1e9 / tick] as const);
    const tail = await measureTail(source, firstCluster, new Map(lengths));
    builder.duration = ((tail.end ?? NaN) - ((await clusterAt(source, firstCluster))?.time ?? 0)) * tick;
    builder.truncated ||= tail.isTruncated;
  }

  const index = async (): Promise<Fields | undefined> => {
    const element = await elementAt(source, indexAt);
    return element?.id === ID.cues && element.end <= source.size! ? load(source, element, 'index') : undefined;
  };
  const place = { source, start: segment.start, firstCluster, tick, index };
  return builder.finish(container, (id, from) =>
    cuesOf(
      place,
      tracks.find((track) => track.id === id),
      from,
    ),
  );
}
