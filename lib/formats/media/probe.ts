import { ProsceniumError } from '../../core/errors.js';
import { badFile } from '../file-errors.js';
import { decodeText, hasMagic } from '../text.js';
import { frameAt } from './audio-frames.js';
import { probeBareAudio } from './bare-audio.js';
import type { ByteSource } from './byte-source.js';
import { MediaInfoBuilder } from './media-info-builder.js';
import { probeFlac } from './flac.js';
import { readId3 } from './id3.js';
import { probeMatroska } from './matroska/probe-matroska.js';
import type { Probe } from './media-info.js';
import { probeMp4 } from './mp4/probe-mp4.js';
import { probeOgg } from './ogg.js';
import { checkCount, truncatedError } from './bit-reader.js';
import { probeSubtitles, subtitleKindOf } from './subtitles.js';
import { probeWav } from './wav.js';

const MAX_ID3_TAGS = 16;
export const HEAD_BYTES = 1024;

/** Each pattern is matched against the start of a file, decoded as one character per byte. */
const CONTAINERS: readonly (readonly [RegExp, typeof probeWav])[] = [
  [/^[^]{4}(ftyp(?!avif|hei[cx]|mif1)|moov|moof|styp|sidx)|^[^ -~][^]{3}(mdat|free|skip|wide)/, probeMp4],
  [/^.E\xdf\xa3/, probeMatroska],
  [/^OggS/, probeOgg],
  [/^fLaC/, probeFlac],
  [/^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE/, probeWav],
];

const UNSUPPORTED_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^RIFF[^]{4}AVI /, 'an AVI file'],
  [/^([^]{4})?G[^]{187}([^]{4})?G[^]{187}([^]{4})?G[^]{187}([^]{4})?G/, 'an MPEG transport stream (MPEG-TS)'],
  [/^\0\0.[\xba\xb3]/, 'an MPEG program stream'],
  [/^FLV[^ -~]/, 'a Flash video (FLV)'],
  [/^0&\xb2u/, 'a Windows Media (ASF) file'],
  [/^FORM[^]{4}AIF[FC]/, 'an AIFF file'],
  [/^caff\0/, 'a Core Audio (CAF) file'],
  [/^\.snd/, 'a Sun audio (AU) file'],
  [/^\.RMF/, 'a RealMedia file'],
  [/^#!AMR/, 'an AMR file'],
  [/^MThd/, 'a MIDI file'],
  [/^wvpk/, 'a WavPack file'],
  [/^DKIF/, 'an IVF file'],
  [/^(BIK|KB2)[a-z]/, 'a Bink video'],
  [/^\vw/, 'a bare AC-3 stream'],
];
/** Still images, for which the advice to convert the file would be wrong. */
const IMAGE_SIGNATURES = /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF[^]{4}WEBP|[^]{4}ftyp)/;
const UNSUPPORTED_TEXT_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^#EXTM3U/, 'a playlist (M3U or HLS)'],
  [/<MPD\s/, 'a DASH manifest'],
  [/^\[Script Info]/, 'a SubStation Alpha subtitle file'],
  [/<tt[\s:]/, 'a TTML subtitle file'],
];

const SUPPORTED_FORMATS = 'MP4, QuickTime, WebM, Matroska, Ogg, MP3, AAC, FLAC, WAV, SRT or WebVTT';

const toByteString = (head: Uint8Array): string => String.fromCharCode(...head);
const match = <T>(table: readonly (readonly [RegExp, T])[], text: string): T | undefined =>
  table.find(([pattern]) => pattern.test(text))?.[1];
const unsupportedFormatOf = (head: Uint8Array): string | undefined =>
  match(UNSUPPORTED_FORMATS, toByteString(head)) ?? match(UNSUPPORTED_TEXT_FORMATS, decodeText(head));

/** Whether the first `HEAD_BYTES` of a file look like audio, video or subtitles, in a supported format or not. */
export const looksLikeMedia = (head: Uint8Array): boolean =>
  hasMagic(head, 'ID3') ||
  !!(
    match(CONTAINERS, toByteString(head)) ??
    subtitleKindOf(head) ??
    unsupportedFormatOf(head) ??
    (head[1] !== 0xfe && frameAt(head, 0))
  );

async function probeByFormat(source: ByteSource): Promise<Probe> {
  const builder = new MediaInfoBuilder();
  let start = 0;
  for (let count = 1; ; count++) {
    const end = await readId3(source, start, builder);
    if (!(end > start)) break;
    checkCount(count, MAX_ID3_TAGS, 'ID3 tags');
    start = end;
  }
  const probe = match(CONTAINERS, toByteString(await source.read(start, start + 12)));
  if (probe) return probe(source, start, builder);

  const head = await source.read(start, start + HEAD_BYTES);
  if (head.length === 0 && start === 0) throw badFile('It is empty.');
  const subtitles = start === 0 && subtitleKindOf(head);
  if (subtitles) return probeSubtitles(source, subtitles);
  const unsupported = unsupportedFormatOf(head);
  if (unsupported)
    throw new ProsceniumError(
      'unsupported',
      `It is ${unsupported}, which cannot be read. Convert it to one of ${SUPPORTED_FORMATS}.`,
    );
  if (IMAGE_SIGNATURES.test(toByteString(head)))
    throw new ProsceniumError('unsupported', 'It is an image, not audio, video or subtitles.');
  const bare = await probeBareAudio(source, start, builder);
  if (bare) return bare;
  if (head.length < HEAD_BYTES && (start > 0 || frameAt(head, 0))) throw truncatedError('first frames');
  throw new ProsceniumError('unsupported', `It is not in a known media format. It must be ${SUPPORTED_FORMATS}.`);
}

/**
 * Reads a file's metadata, detecting its format from its content, and decodes nothing. It rejects with `bad-file`,
 * `unsupported` or `limit`, or with the source's own error. Messages call the file "It", so that the caller can
 * prefix its name.
 */
export async function probeMedia(source: ByteSource): Promise<Probe> {
  const probe = await probeByFormat(source);
  const { streams } = probe.info;
  if (streams.length === 0) throw new ProsceniumError('unsupported', 'It has no audio, video or subtitle stream.');
  if (new Set(streams.map(({ id }) => id)).size < streams.length) throw badFile('Two of its streams have the same id.');
  return probe;
}
