import { Unzlib } from 'fflate';
import { badFile } from '../../file-errors.js';
import { joinBytes } from '../byte-source.js';
import type { ByteSource } from '../byte-source.js';
import { plainAssText, plainText } from '../cue-text.js';
import { textOf } from '../media-info-builder.js';
import type { SubtitleCue } from '../media-info.js';
import { lastsBeyond } from '../subtitles.js';
import { clusterAt, walkClusters } from './clusters.js';
import type { Fields } from './ebml.js';
import type { Track } from './tracks.js';

const INDEX = { point: 0xbb, time: 0xb3, place: 0xb7, track: 0xf7, cluster: 0xf1, duration: 0xb2 };
/** How many seconds before a seek time to start reading, to find the cues that are still showing. */
const LOOK_BACK = 10;
/** The duration of a cue, in seconds, if the file does not state it. */
const DEFAULT_DURATION = 3;
const MAX_BLOCK = 2 ** 17;

export interface Segment {
  readonly source: ByteSource;
  /** The offset of the segment's content, to which its positions are relative. */
  readonly start: number;
  readonly firstCluster: number;
  /** The length of one of the segment's ticks, in seconds. */
  readonly tick: number;
  /** Loads the Cues element (the seek index), if it is reachable. */
  index(): Promise<Fields | undefined>;
}

/** Returns the last cluster well before `from`, or an earlier cluster with a cue that the index says still shows. */
async function startFor(segment: Segment, id: number, from: number): Promise<number> {
  const { source, firstCluster, tick } = segment;
  const target = (from - LOOK_BACK) / tick;
  if (target <= 0 || !source.seekable) return firstCluster;
  let latest = firstCluster;
  let showing = Infinity;
  for (const point of (await segment.index())?.all(INDEX.point) ?? []) {
    const time = point.uint(INDEX.time) ?? Infinity;
    for (const place of time <= target ? point.all(INDEX.place) : []) {
      const at = segment.start + (place.uint(INDEX.cluster) ?? 0);
      const isShowing = place.uint(INDEX.track) === id && (time + (place.uint(INDEX.duration) ?? 0)) * tick > from;
      latest = Math.max(latest, at);
      showing = isShowing ? Math.min(showing, at) : showing;
    }
  }
  if (await clusterAt(source, showing)) return showing;
  // With no index, or a sparse index, clusters of known size can be skipped.
  let at = (await clusterAt(source, latest)) ? latest : firstCluster;
  for (let next = at; ;) {
    const cluster = await clusterAt(source, next);
    if (!cluster || !(cluster.time <= target)) break;
    at = next;
    next = cluster.end;
  }
  return at;
}

function inflate(bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Unzlib((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  try {
    for (let at = 0; at < bytes.length && size < MAX_BLOCK; at += 1024)
      stream.push(bytes.subarray(at, at + 1024), at + 1024 >= bytes.length);
  } catch {
    throw badFile('One of its compressed subtitles is damaged.');
  }
  return joinBytes(pieces).subarray(0, MAX_BLOCK);
}

function cueTextOf({ codec, codecId, isDeflated, stripped }: Track, stored: Uint8Array): string {
  const text = textOf(isDeflated ? inflate(stored) : joinBytes(stripped ? [stripped, stored] : [stored]));
  if (codec === 'ass') return plainAssText(text);
  // WebM's cues start with a line for their identifier and a line for their settings.
  return plainText(codecId.startsWith('D_') ? text.replace(/^(.*\r?\n){2}/, '') : text);
}

export async function* cuesOf(segment: Segment, track: Track | undefined, from: number): AsyncGenerator<SubtitleCue> {
  if (!track || !['subrip', 'webvtt', 'ass'].includes(track.codec)) return;
  const { source, tick } = segment;
  const seconds = (ticks: number): number => Math.round(1e6 * ticks * tick) / 1e6;
  for await (const step of walkClusters(source, await startFor(segment, track.id, from))) {
    if (step.type === 'cluster') yield { time: seconds(step.time), duration: 0, text: '' };
    if (step.type !== 'block' || step.track !== track.id) continue;
    const length = Math.min(step.end - step.start, MAX_BLOCK);
    const stored = await source.read(step.start, step.start + length);
    if (stored.length < length) return;
    const text = cueTextOf(track, stored);
    const duration =
      step.duration === undefined ? (track.frameDuration ?? 0) / 1e9 || DEFAULT_DURATION : seconds(step.duration);
    const cue = { time: seconds(step.time), duration, text };
    if (lastsBeyond(cue, from)) yield cue;
  }
}
