import { callable } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { badFile } from '../file-errors.js';
import { decodeText } from '../text.js';
import type { ByteSource } from './byte-source.js';
import { plainText } from './cue-text.js';
import { MediaInfoBuilder } from './media-info-builder.js';
import type { SubtitleCue, Probe } from './media-info.js';
import { checkCount } from './bit-reader.js';

const MAX_MIB = 16;
const TIME = String.raw`(?:(\d{1,6}):)?(\d\d?):(\d\d?)(?:[.,:](\d{1,9}))?`;
const TIMING = /* @__PURE__ */ new RegExp(String.raw`^\s*${TIME}\s*(?:--?|[–—])>\s*${TIME}(?![\d:.,])`);
/** A line that starts like a timing line, whether or not it is valid. */
const LIKE_TIMING = /^\s*-?\d+:[\d:.,]*\s*-->/;
/** In a position where only a timing line can occur, an arrow or a time is enough to recognize it. */
const PART_OF_TIMING = /-->|^\s*\d+:\d\d:\d\d/;
const CUE_NUMBER = /^\s*\d+\s*$/;
/** How many skipped cues a warning lists by line number, after the first. */
const MAX_LISTED = 5;

/** Where {@link readSubtitles} reports the cues that it skips. */
export interface ReadSubtitlesOptions {
  /** Called once if any cues were skipped, with a message that names their lines. @defaultValue `console.warn` */
  onWarning?: (message: string) => void;
}

const READ_SUBTITLES_OPTIONS = ['onWarning'] as const;

/** The times of a cue, in milliseconds. They are `NaN` if they cannot be read. */
interface Timing {
  /** Counted from 0. */
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

/** Concatenated files have a byte order mark in the middle, and twice-converted files have two carriage returns. */
const linesOf = (text: string): string[] => text.replaceAll('\ufeff', '').split(/\r{1,2}\n|[\r\n]/);
const isWebVtt = (text: string): boolean => /^\s*WEBVTT(?!\S)/.test(text);

/** Whether a line holds a cue's times, or was meant to. */
function isTimingLine(lines: readonly string[], line: number, isVtt: boolean): boolean {
  if (TIMING.test(lines[line]) || LIKE_TIMING.test(lines[line])) return true;
  const isBlank = (index: number): boolean => (lines[index] ?? '').trim() === '';
  const followsNumber = CUE_NUMBER.test(lines[line - 1] ?? '') && isBlank(line - 2);
  if (followsNumber) return PART_OF_TIMING.test(lines[line]);
  // A WebVTT cue starts after an empty line, with its timing line or with one identifier line.
  const startsBlock = isVtt && (isBlank(line - 1) || isBlank(line - 2));
  return startsBlock && lines[line].includes('-->') && !/^(NOTE|WEBVTT)/.test(lines[line]);
}

/** Returns the subtitle format of a file that starts with these bytes, if it has one. */
export function subtitleKindOf(head: Uint8Array): 'srt' | 'webvtt' | undefined {
  const text = decodeText(head);
  if (isWebVtt(text)) return 'webvtt';
  const lines = linesOf(text);
  // A cue must start within the first 8 lines that are not empty.
  const first = [...lines.keys()].filter((line) => lines[line] !== '').slice(0, 8);
  return first.some((line) => isTimingLine(lines, line, false)) ? 'srt' : undefined;
}

const milliseconds = ([hours = '0', minutes, seconds, fraction = '0']: string[]): number =>
  1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)) + Math.round(1000 * Number(`0.${fraction}`));

/** A WebVTT cue ends at an empty line. An SRT cue may contain empty lines, and ends at the next cue's number. */
function bodyOf(lines: string[], isVtt: boolean, isLast: boolean): string[] {
  if (isVtt && lines.includes('')) return lines.slice(0, lines.indexOf(''));
  return !isLast && CUE_NUMBER.test(lines.at(-1) ?? '') ? lines.slice(0, -1) : lines;
}

function timingsOf(lines: readonly string[], isVtt: boolean): Timing[] {
  return lines.flatMap((content, line) => {
    const fields = TIMING.exec(content);
    if (fields) return { line, start: milliseconds(fields.slice(1)), end: milliseconds(fields.slice(5)) };
    return isTimingLine(lines, line, isVtt) ? { line, start: NaN, end: NaN } : [];
  });
}

function describeBadTiming({ line, start }: Timing, lines: readonly string[]): string {
  const rule = Number.isNaN(start) ? 'be like 00:01:02,500 --> 00:01:04,000' : 'end after they start';
  return `The times on line ${line + 1} should ${rule}, but are ${formatValue(lines[line])}.`;
}

function describeSkipped([first, ...others]: readonly Timing[], lines: readonly string[]): string {
  const problem = describeBadTiming(first, lines);
  if (others.length === 0) return `${problem} That cue was skipped.`;
  const listed = others.slice(0, MAX_LISTED).map(({ line }) => line + 1);
  const more = others.length > MAX_LISTED ? ` and ${others.length - MAX_LISTED} more` : '';
  const where = `${others.length === 1 ? 'line' : 'lines'} ${listed.join(', ')}${more}`;
  return `${problem} ${others.length + 1} cues with bad times were skipped: see also ${where}.`;
}

/**
 * Parses an SRT or WebVTT subtitle file. Markup, positions and styles are dropped, and HTML entities are decoded. A cue
 * whose times cannot be read, or that does not end after it starts, is skipped with a warning.
 *
 * @param file - Text, or bytes in UTF-8, UTF-16 or Windows-1252. At most 16 MiB.
 * @param options - The function that receives the warning.
 * @returns The cues in order of time, as plain text.
 * @throws {@link ProsceniumError} `bad-file` if the file is in neither format or no timing line can be read, `limit` if
 *   it is too large, or `bad-argument` if an argument is invalid.
 * @example
 * ```ts
 * readSubtitles('1\n00:00:01,000 --> 00:00:03,500\nHello'); // [{ time: 1, duration: 2.5, text: 'Hello' }]
 * ```
 */
export function readSubtitles(file: Uint8Array | string, options?: ReadSubtitlesOptions): SubtitleCue[] {
  checkOptions('readSubtitles', options, READ_SUBTITLES_OPTIONS);
  if (typeof file !== 'string' && !ArrayBuffer.isView(file))
    throw badArgument('Subtitles', 'text or a Uint8Array', file);
  const onWarning = callable('onWarning', options?.onWarning ?? console.warn);
  checkCount(file.length / 2 ** 20, MAX_MIB, 'MiB of subtitles');
  const text = typeof file === 'string' ? file : decodeText(file);
  const lines = linesOf(text);
  const isVtt = isWebVtt(text);
  const timings = timingsOf(lines, isVtt);
  if (timings.length === 0 && !isVtt && text.trim() !== '')
    throw badFile('It is neither SRT nor WebVTT: it has no cues.');
  if (timings.length > 0 && timings.every(({ start }) => Number.isNaN(start)))
    throw badFile(`It has no cue that can be read. ${describeBadTiming(timings[0], lines)}`);

  const cues: SubtitleCue[] = [];
  const skipped: Timing[] = [];
  timings.forEach((timing, i) => {
    const { line, start, end } = timing;
    const body = bodyOf(lines.slice(line + 1, timings[i + 1]?.line), isVtt, i === timings.length - 1);
    const text = plainText(body.join('\n'));
    if (text === '') return;
    if (end > start) cues.push({ time: start / 1000, duration: (end - start) / 1000, text });
    else skipped.push(timing);
  });
  if (skipped.length > 0) onWarning(describeSkipped(skipped, lines));
  return cues.sort((a, b) => a.time - b.time);
}

/** Whether a cue is showing at `from`, or comes later. */
export const lastsBeyond = (cue: SubtitleCue, from: number): boolean =>
  cue.text !== '' && cue.time + cue.duration > from;

export async function probeSubtitles(source: ByteSource, container: 'srt' | 'webvtt'): Promise<Probe> {
  checkCount((source.size ?? 0) / 2 ** 20, MAX_MIB, 'MiB of subtitles');
  const warnings: string[] = [];
  const onWarning = (message: string): void => {
    warnings.push(message);
  };
  const cues = readSubtitles(await source.read(0, MAX_MIB * 2 ** 20 + 1), { onWarning });
  if (cues.length === 0) warnings.push('It has no cues.');
  const builder = new MediaInfoBuilder();
  builder.addStream({ type: 'subtitle', id: 1, codec: container === 'srt' ? 'subrip' : 'webvtt', tags: {} });
  const probe = builder.finish(container, async function* (id, from) {
    if (id === 1) yield* await Promise.resolve(cues.filter((cue) => lastsBeyond(cue, from)));
  });
  return { ...probe, warnings };
}
