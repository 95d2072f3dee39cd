import { badArgument, show } from '../../base/errors.js';
import { badFile } from '../faults.js';
import { decodeText } from '../text.js';
import type { ByteSource } from './byte-source.js';
import { plainText } from './cue-text.js';
import { Findings } from './findings.js';
import type { SubtitleCue, Probe } from './media-info.js';
import { checkCount } from './reader.js';

const MAX_MIB = 16;
const TIME = String.raw`(?:(\d{1,6}):)?(\d\d?):(\d\d?)(?:[.,:](\d{1,9}))?`;
const TIMING = /* @__PURE__ */ new RegExp(String.raw`^\s*${TIME}\s*(?:--?|[–—])>\s*${TIME}(?![\d:.,])`);
/** What was meant as a cue's times, whether or not it is right. */
const LIKE_TIMING = /^\s*-?\d+:[\d:.,]*\s*-->/;

/** Files that have been joined have a byte order mark in the middle, and those converted twice have two returns. */
const linesOf = (text: string): string[] => text.replaceAll('\ufeff', '').split(/\r{1,2}\n|[\r\n]/);
const isWebVtt = (text: string): boolean => /^\s*WEBVTT(?!\S)/.test(text);

/** Which kind of subtitle file starts with these bytes, if either does. */
export function subtitleKindOf(head: Uint8Array): 'srt' | 'webvtt' | undefined {
  const text = decodeText(head);
  if (isWebVtt(text)) return 'webvtt';
  const lines = text.split(/[\r\n]+/, 8);
  return lines.some((line) => TIMING.test(line) || LIKE_TIMING.test(line)) ? 'srt' : undefined;
}

const milliseconds = ([hours = '0', minutes, seconds, fraction = '0']: string[]): number =>
  1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)) + Math.round(1000 * Number(`0.${fraction}`));

/** A WebVTT cue ends at an empty line. An SRT cue may have those in it, and ends at the next one's number. */
function bodyOf(lines: string[], isVtt: boolean, isLast: boolean): string[] {
  if (isVtt && lines.includes('')) return lines.slice(0, lines.indexOf(''));
  return !isLast && /^\s*\d+\s*$/.test(lines.at(-1) ?? '') ? lines.slice(0, -1) : lines;
}

/**
 * The cues of an SRT or WebVTT file in order of time, as plain text. Bytes may be UTF-8, UTF-16 or Windows-1252.
 * Anything else, or a cue whose times cannot be read, is a `bad-file` error.
 */
export function readSubtitles(file: Uint8Array | string): SubtitleCue[] {
  if (typeof file !== 'string' && !ArrayBuffer.isView(file))
    throw badArgument('Subtitles', 'text or a Uint8Array', file);
  checkCount(file.length / 2 ** 20, MAX_MIB, 'MiB of subtitles');
  const text = typeof file === 'string' ? file : decodeText(file);
  const [lines, isVtt] = [linesOf(text), isWebVtt(text)];
  const starts: { line: number; start: number; end: number }[] = [];
  lines.forEach((content, line) => {
    const fields = TIMING.exec(content);
    if (fields) starts.push({ line, start: milliseconds(fields.slice(1)), end: milliseconds(fields.slice(5)) });
    else if (LIKE_TIMING.test(content))
      throw badFile(`Line ${line + 1} should be like 00:01:02,500 --> 00:01:04,000, but is ${show(content)}.`);
  });
  if (starts.length === 0 && !isVtt && text.trim() !== '')
    throw badFile('It is neither SRT nor WebVTT: it has no cues.');
  return starts
    .map(({ line, start, end }, i) => {
      const body = bodyOf(lines.slice(line + 1, starts[i + 1]?.line), isVtt, i === starts.length - 1);
      return { time: start / 1000, duration: (end - start) / 1000, text: plainText(body.join('\n')) };
    })
    .filter((cue) => cue.text !== '' && cue.duration > 0)
    .sort((a, b) => a.time - b.time);
}

/** Whether a cue is showing at `from`, or comes later. */
export const lastsBeyond = (cue: SubtitleCue, from: number): boolean =>
  cue.text !== '' && cue.time + cue.duration > from;

export async function probeSubtitles(source: ByteSource, container: 'srt' | 'webvtt'): Promise<Probe> {
  checkCount((source.size ?? 0) / 2 ** 20, MAX_MIB, 'MiB of subtitles');
  const cues = readSubtitles(await source.read(0, MAX_MIB * 2 ** 20 + 1));
  const found = new Findings();
  found.addStream({ type: 'subtitle', id: 1, codec: container === 'srt' ? 'subrip' : 'webvtt', tags: {} });
  return found.finish(container, async function* (id, from) {
    if (id === 1) yield* await Promise.resolve(cues.filter((cue) => lastsBeyond(cue, from)));
  });
}
