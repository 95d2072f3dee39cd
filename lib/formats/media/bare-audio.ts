import { hasMagic } from '../text.js';
import { findFrames, FRAME_HEADER, frameAt, hasSameFormat } from './audio-frames.js';
import type { AudioFrame } from './audio-frames.js';
import type { ByteSource } from './byte-source.js';
import { aacLevel, countChannels } from './codecs/aac.js';
import { detailsOf } from './codecs/details.js';
import { withProfileName } from './codecs/profiles.js';
import { rounded } from './media-info-builder.js';
import type { MediaInfoBuilder } from './media-info-builder.js';
import { readTrailingTags } from './id3.js';
import type { Probe } from './media-info.js';
import { BitReader } from './bit-reader.js';

/** How many bytes are searched for the first frame. */
const MAX_JUNK = 2 ** 17;
/** A file up to this size has all of its frames counted. */
const MAX_COUNTED_BYTES = 2 ** 18;
/** A longer file is sampled, in windows of this size. */
const WINDOW = 2 ** 14;
const WINDOWS = 5;

interface FrameTotals {
  bytes: number;
  samples: number;
}

function countFrames(bytes: Uint8Array, start: number, reference: AudioFrame): FrameTotals {
  const sum = { bytes: 0, samples: 0 };
  for (;;) {
    const frame = frameAt(bytes, start + sum.bytes);
    if (!hasSameFormat(frame, reference)) return sum;
    sum.samples += frame.samples;
    sum.bytes += frame.length;
  }
}

/** Reads the Xing, Info or VBRI header that an encoder may put in the first frame in place of audio. */
function readVbrHeader(bytes: Uint8Array, first: AudioFrame): Partial<FrameTotals> {
  const sideInfo = first.samples === 1152 ? [17, 32] : [9, 17];
  const at = 4 + sideInfo[first.channels - 1];
  const reader = new BitReader(bytes, 'first frame');
  if (first.codec !== 'mp3') return {};
  if (hasMagic(bytes, 'VBRI', 36) && bytes.length >= 54)
    return { bytes: reader.skip(46).uint(4), samples: reader.uint(4) * first.samples };
  if (!(hasMagic(bytes, 'Xing', at) || hasMagic(bytes, 'Info', at)) || bytes.length < at + 16) return {};
  const flags = reader.skip(at + 4).uint(4);
  return { samples: flags & 1 ? reader.uint(4) * first.samples : 0, bytes: flags & 2 ? reader.uint(4) : 0 };
}

async function sampleFrames(source: ByteSource, start: number, end: number, first: AudioFrame): Promise<FrameTotals> {
  if (end - start <= MAX_COUNTED_BYTES) return countFrames(await source.read(start, end), 0, first);
  const sum = { bytes: 0, samples: 0 };
  for (let i = 0; i < WINDOWS; i++) {
    const at = start + Math.floor((i * (end - start)) / WINDOWS);
    const bytes = await source.read(at, at + WINDOW);
    const part = countFrames(bytes, findFrames(bytes, false) ?? 0, first);
    // The first frames are often silent, and far smaller than the others. They count only if the next window is empty.
    if (i === 1 && part.bytes > 0) Object.assign(sum, part);
    else {
      sum.bytes += part.bytes;
      sum.samples += part.samples;
    }
  }
  return sum;
}

/** Sets the duration, and returns the bit rate. */
async function measure(
  source: ByteSource,
  start: number,
  head: Uint8Array,
  builder: MediaInfoBuilder,
): Promise<number> {
  const first = frameAt(head, 0)!;
  const end = await readTrailingTags(source, builder);
  const summary = readVbrHeader(head.subarray(0, first.length), first);
  if (summary.samples) {
    builder.duration = summary.samples / first.sampleRate;
    // Encoders differ on whether the size in that header includes the tags.
    builder.truncated = (summary.bytes ?? 0) > (source.size ?? Infinity);
    return (8 * (summary.bytes || (end ?? NaN) - start)) / builder.duration;
  }
  const seen = source.seekable && end ? await sampleFrames(source, start, end, first) : countFrames(head, 0, first);
  const bitrate = (8 * seen.bytes * first.sampleRate) / seen.samples;
  if (end !== undefined) {
    builder.durationEstimated = seen.bytes + FRAME_HEADER <= end - start || end - start > MAX_COUNTED_BYTES;
    builder.duration = (8 * (builder.durationEstimated ? end - start : seen.bytes)) / bitrate;
    builder.truncated = !builder.durationEstimated && seen.bytes > end - start;
  }
  return first.bitrate && Math.abs(bitrate / first.bitrate - 1) < 0.005 ? first.bitrate : bitrate;
}

/** If an ADTS header has no channel count, it is in the program config element that follows. */
function channelsOf(head: Uint8Array, first: AudioFrame): number {
  if (first.channels > 0) return first.channels;
  const reader = new BitReader(head, 'first frame').skip(head[1] & 1 ? 7 : 9);
  return reader.bits(3) === 5 ? countChannels(reader) : 2;
}

/** Probes MP3 or ADTS frames that have no container. Returns `undefined` if there are none near `from`. */
export async function probeBareAudio(
  source: ByteSource,
  from: number,
  builder: MediaInfoBuilder,
): Promise<Probe | undefined> {
  let head: Uint8Array = new Uint8Array(0);
  let offset: number | undefined;
  // Read a little at a time, to avoid waiting for more of a live stream than is needed.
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
    withProfileName({ codec, profileId: objectType, level: aacLevel({ objectType, sampleRate, channels }) }),
  );
  const bitrate = rounded(await measure(source, from + offset, head, builder));
  builder.addStream({ type: 'audio', id: 1, ...details, sampleRate, channels, bitrate, tags: {} });
  return builder.finish(codec === 'aac' ? 'adts' : 'mp3');
}
