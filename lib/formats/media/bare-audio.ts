import { hasMagic } from '../text.js';
import { findFrames, FRAME_HEADER, frameAt, isLike } from './audio-frames.js';
import type { Frame } from './audio-frames.js';
import type { ByteSource } from './byte-source.js';
import { aacLevel, countChannels } from './codecs/aac.js';
import { detailsOf } from './codecs/details.js';
import { named } from './codecs/profiles.js';
import { rounded } from './media-info-builder.js';
import type { MediaInfoBuilder } from './media-info-builder.js';
import { readTrailingTags } from './id3.js';
import type { Probe } from './media-info.js';
import { Reader } from './reader.js';

/** How far into a file its first frame is looked for. */
const MAX_JUNK = 2 ** 17;
/** A file up to this size has its frames counted. A longer one is sampled, in windows of this size. */
const COUNTED = 2 ** 18;
const WINDOW = 2 ** 14;
const WINDOWS = 5;

interface Tally {
  bytes: number;
  samples: number;
}

function tally(bytes: Uint8Array, start: number, like: Frame): Tally {
  const sum = { bytes: 0, samples: 0 };
  for (let frame; isLike((frame = frameAt(bytes, start + sum.bytes)), like); sum.bytes += frame.length)
    sum.samples += frame.samples;
  return sum;
}

/** What an encoder has put in the first frame in place of sound: a Xing, Info or VBRI header. */
function readSummary(bytes: Uint8Array, first: Frame): Partial<Tally> {
  const sideInfo = first.samples === 1152 ? [17, 32] : [9, 17];
  const at = 4 + sideInfo[first.channels - 1];
  const reader = new Reader(bytes, 'first frame');
  if (first.codec !== 'mp3') return {};
  if (hasMagic(bytes, 'VBRI', 36) && bytes.length >= 54)
    return { bytes: reader.skip(46).uint(4), samples: reader.uint(4) * first.samples };
  if (!(hasMagic(bytes, 'Xing', at) || hasMagic(bytes, 'Info', at)) || bytes.length < at + 16) return {};
  const flags = reader.skip(at + 4).uint(4);
  return { samples: flags & 1 ? reader.uint(4) * first.samples : 0, bytes: flags & 2 ? reader.uint(4) : 0 };
}

async function sample(source: ByteSource, start: number, end: number, first: Frame): Promise<Tally> {
  if (end - start <= COUNTED) return tally(await source.read(start, end), 0, first);
  const sum = { bytes: 0, samples: 0 };
  for (let i = 0; i < WINDOWS; i++) {
    const at = start + Math.floor((i * (end - start)) / WINDOWS);
    const bytes = await source.read(at, at + WINDOW);
    const part = tally(bytes, findFrames(bytes, false) ?? 0, first);
    // The first frames are often silence, and far smaller than the rest. They count only if nothing else does.
    if (i === 1 && part.bytes > 0) Object.assign(sum, part);
    else Object.assign(sum, { bytes: sum.bytes + part.bytes, samples: sum.samples + part.samples });
  }
  return sum;
}

/** Sets the duration, and returns the bit rate. */
async function measure(source: ByteSource, start: number, head: Uint8Array, found: MediaInfoBuilder): Promise<number> {
  const first = frameAt(head, 0)!;
  const end = await readTrailingTags(source, found);
  const summary = readSummary(head.subarray(0, first.length), first);
  if (summary.samples) {
    found.duration = summary.samples / first.sampleRate;
    // Encoders differ on whether that size counts the tags.
    found.truncated = (summary.bytes ?? 0) > (source.size ?? Infinity);
    return (8 * (summary.bytes || (end ?? NaN) - start)) / found.duration;
  }
  const seen = source.seekable && end ? await sample(source, start, end, first) : tally(head, 0, first);
  const bitrate = (8 * seen.bytes * first.sampleRate) / seen.samples;
  if (end !== undefined) {
    found.durationEstimated = seen.bytes + FRAME_HEADER <= end - start || end - start > COUNTED;
    found.duration = (8 * (found.durationEstimated ? end - start : seen.bytes)) / bitrate;
    found.truncated = !found.durationEstimated && seen.bytes > end - start;
  }
  return first.bitrate && Math.abs(bitrate / first.bitrate - 1) < 0.005 ? first.bitrate : bitrate;
}

/** An ADTS header with no channel count leaves it to the element that follows. */
function channelsOf(head: Uint8Array, first: Frame): number {
  if (first.channels > 0) return first.channels;
  const reader = new Reader(head, 'first frame').skip(head[1] & 1 ? 7 : 9);
  return reader.bits(3) === 5 ? countChannels(reader) : 2;
}

/** MP3 or ADTS: frames with no container round them. It gives `undefined` if there are none near `from`. */
export async function probeBareAudio(
  source: ByteSource,
  from: number,
  found: MediaInfoBuilder,
): Promise<Probe | undefined> {
  let [head, offset]: [Uint8Array, number | undefined] = [new Uint8Array(0), undefined];
  // A little at a time, so that a live stream is not waited for.
  for (let length = 1024; offset === undefined; length *= 2) {
    if (length > MAX_JUNK) return undefined;
    head = await source.read(from, from + length);
    offset = findFrames(head, head.length < length);
  }
  head = head.subarray(offset);
  const first = frameAt(head, 0)!;
  const { codec, sampleRate, objectType = 0 } = first;
  const channels = channelsOf(head, first);
  const details = detailsOf(
    named({ codec, profileId: objectType, level: aacLevel({ objectType, sampleRate, channels }) }),
  );
  const bitrate = rounded(await measure(source, from + offset, head, found));
  found.addStream({ type: 'audio', id: 1, ...details, sampleRate, channels, bitrate, tags: {} });
  return found.finish(codec === 'aac' ? 'adts' : 'mp3');
}
