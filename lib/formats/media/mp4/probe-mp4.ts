import { badFile } from '../../file-errors.js';
import type { ByteSource } from '../byte-source.js';
import { rounded } from '../media-info-builder.js';
import type { MediaInfoBuilder } from '../media-info-builder.js';
import type { SubtitleCue, Probe } from '../media-info.js';
import { checkCount, truncatedError, MAX_PARTS, MAX_STREAMS, reachableSize, readRange } from '../bit-reader.js';
import { boxAt, BoxTree, isValidBox, readClock, timeWidth } from './boxes.js';
import type { Box } from './boxes.js';
import { findLateFragment, Fragments, readDefaults } from './fragments.js';
import type { TrackFragment } from './fragments.js';
import { readMetadata } from './metadata.js';
import { lastChunkOf, readSamples } from './samples.js';
import { cuesAmong, secondsOf } from './text-samples.js';
import { addTrack, frameRateOf, readTrack } from './tracks.js';
import type { Track } from './tracks.js';

/** A fragmented file up to this size is read in full. In a larger file, the last fragment is searched for. */
const MAX_SCANNED_BYTES = 2 ** 18;
const MAX_FRAGMENTS = 1_000_000;

interface Movie {
  readonly source: ByteSource;
  readonly tree: BoxTree;
  readonly moov: Box;
  readonly tracks: readonly Track[];
  /** Set if the file is fragmented. */
  readonly fragments?: () => Fragments;
}

async function findHeader(source: ByteSource, at: number): Promise<{ moov: Box; isQuickTime: boolean }> {
  let isQuickTime = true;
  for (let count = 0; ; count++) {
    checkCount(count, MAX_PARTS, 'boxes before its header');
    const box = await boxAt(source, at);
    if (!box || box.end === Infinity) throw truncatedError('header (the "moov" box)');
    if (!isValidBox(box)) throw badFile(`It is damaged at byte ${at}, before its header (the "moov" box).`);
    if (box.type === 'moov') return { moov: box, isQuickTime };
    if (box.type === 'moof')
      throw badFile('It is a fragment with no header. Put its initialization segment in front of it.');
    if (box.type === 'ftyp') isQuickTime = (await new BoxTree(source).read(box, 4)).name(4) === 'qt  ';
    at = box.end;
  }
}

/** Copies a stream's header into memory, because the stream may discard it before subtitles are requested. */
async function keepHeader(source: ByteSource, { start, end }: Box): Promise<ByteSource> {
  if (end > (source.size ?? Infinity)) throw truncatedError('header (the "moov" box)');
  if (source.seekable) return source;
  const bytes = await readRange(source, start, end, 'header (the "moov" box)');
  return { size: end, seekable: true, read: (from, to) => Promise.resolve(bytes.subarray(from - start, to - start)) };
}

/** Returns the duration from the start of the first fragment to the end of the last. */
async function measureFragments(movie: Movie, first: TrackFragment[], builder: MediaInfoBuilder): Promise<number> {
  const { source, moov, tracks } = movie;
  const scales = new Map(tracks.map(({ id, scale }) => [id, scale]));
  const seconds = (parts: TrackFragment[], edge: 'start' | 'end'): number[] =>
    parts.flatMap((part) => (scales.has(part.id) ? part[edge] / scales.get(part.id)! : []));
  const canJump = source.size! > MAX_SCANNED_BYTES && first.every(({ hasStartTime }) => hasStartTime);
  const fragments = movie.fragments!().from((canJump && (await findLateFragment(source, moov.end))) || moov.end);
  let end = 0;
  for (let count = 0; ; count++) {
    checkCount(count, MAX_FRAGMENTS, 'fragments');
    const next = await fragments.next();
    if (next.done) {
      builder.truncated ||= next.value;
      break;
    }
    for (const time of seconds(next.value, 'end')) end = Math.max(end, time);
  }
  // Samples in the header come before those of the first fragment.
  if (tracks.some(({ duration }) => duration > 0)) return end;
  return end - seconds(first, 'start').reduce((least, time) => Math.min(least, time), end);
}

/** Returns the track fragments of the first fragment, if the file has one yet. */
async function firstFragment({ moov, fragments }: Movie): Promise<TrackFragment[]> {
  const first = await fragments?.().from(moov.end).next();
  return !first || first.done ? [] : first.value;
}

async function isTruncated({ source, tree, moov, tracks }: Movie): Promise<boolean> {
  const { size = Infinity } = source;
  for (const track of tracks) if (((await lastChunkOf(tree, track)) ?? -1) >= size) return true;
  // The samples usually follow in one box, perhaps after some padding.
  for (let at = moov.end, count = 0; source.seekable && count < 4; count++) {
    const box = await boxAt(source, at);
    if (!isValidBox(box) || box.type === 'moof') return false;
    if (box.end > size) return true;
    at = box.end;
  }
  return false;
}

async function* cuesOf(movie: Movie, id: number, codec: string | undefined, from: number): AsyncGenerator<SubtitleCue> {
  const { source, tree, tracks } = movie;
  const track = tracks.find((each) => each.id === id);
  if (!track || (codec !== 'mov_text' && codec !== 'webvtt')) return;
  yield* cuesAmong(source, track, codec, await readSamples(tree, track), from);
  for await (const parts of movie.fragments?.().from(movie.moov.end) ?? []) {
    const own = parts.filter((part) => part.id === id);
    for (const { samples } of own) yield* cuesAmong(source, track, codec, samples, from);
    // Another track's fragment may precede this track's for the same time, so only its start time is certainly past.
    const other = tracks.find((each) => each.id === parts[0]?.id);
    const last = own.at(-1)?.samples.at(-1);
    const time = last ? secondsOf(track, last.time) : other && secondsOf(other, parts[0].start);
    if (time !== undefined) yield { time, duration: 0, text: '' };
  }
}

export async function probeMp4(source: ByteSource, start: number, builder: MediaInfoBuilder): Promise<Probe> {
  const { moov, isQuickTime } = await findHeader(source, start);
  const tree = new BoxTree(await keepHeader(source, moov));
  const clock = readClock(await tree.require(moov, 'mvhd', 32));
  const tracks: Track[] = [];
  for (const box of await tree.all(moov, 'trak'))
    checkCount(tracks.push(await readTrack(tree, box, clock.scale)), MAX_STREAMS, 'streams');
  const mvex = await tree.find(moov, 'mvex');
  const defaults = mvex && (await readDefaults(tree, mvex));
  const movie = { source, tree, moov, tracks, fragments: defaults && (() => new Fragments(source, defaults)) };
  const needsFirst = source.seekable || tracks.some(({ handler }) => handler === 'vide');
  const first = needsFirst ? await firstFragment(movie) : [];

  const chapterIds = new Set(tracks.flatMap((track) => track.chapterIds));
  for (const track of tracks) {
    const part = first.find(({ id }) => id === track.id);
    const fps = part && rounded((part.samples.length * track.scale) / (part.end - part.start), 3);
    if (chapterIds.has(track.id)) builder.dataStreams++;
    else
      await addTrack(
        tree,
        track,
        track.handler === 'vide' ? ((await frameRateOf(tree, track)) ?? fps) : undefined,
        builder,
      );
  }
  await readMetadata(tree, moov, builder);
  const chapters = tracks.find(({ id, handler }) => chapterIds.has(id) && handler !== 'vide');
  if (chapters && source.seekable && builder.chapters.length === 0) {
    for await (const { text, time, duration } of cuesAmong(
      source,
      chapters,
      'mov_text',
      await readSamples(tree, chapters),
      0,
    ))
      if (text) builder.addChapter(text, time, time + duration);
  }

  builder.truncated = await isTruncated(movie);
  const extendsHeader = await tree.open(mvex, 'mehd', 12);
  const declared = (mvex ? (extendsHeader?.uint(timeWidth(extendsHeader)) ?? 0) : clock.duration) / clock.scale;
  const measured = mvex && reachableSize(source) ? await measureFragments(movie, first, builder) : 0;
  const listed = mvex && !source.seekable ? 0 : Math.max(0, ...tracks.map(({ duration }) => duration));
  builder.duration = declared || measured || listed || undefined;
  const codecOf = (id: number): string | undefined => builder.streams.find((stream) => stream.id === id)?.codec;
  return builder.finish(isQuickTime ? 'mov' : 'mp4', (id, from) => cuesOf(movie, id, codecOf(id), from));
}
