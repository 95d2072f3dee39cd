import { decodeText } from '../../text.js';
import { bytesInMemory } from '../byte-source.js';
import type { ByteSource } from '../byte-source.js';
import { plainText, tidyLines } from '../cue-text.js';
import { textOf } from '../media-info-builder.js';
import type { SubtitleCue } from '../media-info.js';
import { BoxTree } from './boxes.js';
import type { Sample } from './samples.js';
import type { Track } from './tracks.js';

const MAX_SAMPLE = 2 ** 17;

/** Decodes a timed text sample: a 16-bit length, that many bytes of text, and then styles. */
const timedText = (bytes: Uint8Array): string =>
  tidyLines(decodeText(bytes.subarray(2, 2 + 256 * bytes[0] + bytes[1])));

/** Decodes a WebVTT sample, which has a box for each cue that is showing. */
async function webVttText(bytes: Uint8Array): Promise<string> {
  const tree = new BoxTree(bytesInMemory(bytes));
  const lines: string[] = [];
  for (const box of await tree.children({ type: 'sample', start: 0, end: bytes.length }, 0, true)) {
    const payload = box.type === 'vttc' ? await tree.open(box, 'payl') : undefined;
    if (payload) lines.push(textOf(payload.bytes()));
  }
  return plainText(lines.join('\n'));
}

export const secondsOf = ({ scale, shift }: Track, time: number): number =>
  Math.round(1e6 * (time / scale + shift)) / 1e6;

/** Yields the cues of some samples, from those that show at `from`. An empty cue reports progress before a read. */
export async function* cuesAmong(
  source: ByteSource,
  track: Track,
  codec: string,
  samples: readonly Sample[],
  from: number,
): AsyncGenerator<SubtitleCue> {
  for (const [index, { time: start, duration, offset, size }] of samples.entries()) {
    // A sample shows until the next sample does. With composition offsets, that differs from its duration.
    const next = samples.at(index + 1)?.time ?? start + duration;
    const time = Math.max(secondsOf(track, start), 0);
    const end = secondsOf(track, next);
    // The gaps between cues are samples too, which hold only a length or an empty box.
    if (end <= Math.max(from, time) || size <= (codec === 'webvtt' ? 8 : 2) || offset < 0) continue;
    if (time > from) yield { time, duration: 0, text: '' };
    const length = Math.min(size, MAX_SAMPLE);
    const bytes = await source.read(offset, offset + length);
    if (bytes.length < length) return;
    const text = codec === 'webvtt' ? await webVttText(bytes) : timedText(bytes);
    if (text) yield { time, duration: Math.round(1e6 * (end - time)) / 1e6, text };
  }
}
