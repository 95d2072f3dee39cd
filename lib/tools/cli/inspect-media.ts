import { pathToFileURL } from 'node:url';
import { modelFormatOf } from '../../formats/identify.js';
import { imageFormatOf } from '../../formats/images/header.js';
import { describeCodec, describeContainer } from '../../formats/media/codecs/describe.js';
import type { MediaStreamInfo, MediaTags } from '../../formats/media/media-info.js';
import { HEAD_BYTES, looksLikeMedia } from '../../formats/media/probe.js';
import { discover } from '../../media/discovery/discover.js';
import type { Discovery } from '../../media/discovery/discovery.js';
import { openBytes } from '../../platform/http/ranged-file.js';
import { pluralize, labeled, printable } from './command.js';

/** The extension decides only which error an unknown file gets, and whether to search past junk for MP3 frames. */
const MEDIA_NAME = /\.(mp[34]|m4[abv]|mov|webm|mk[av]|og[agv]|opus|aac|flac|wav|srt|vtt)$/i;
const MAX_LINES = 40;
const MAX_TEXT = 100;

/** Returns the media information of an audio, video or subtitle file. Rejects if such a file cannot be read. */
export async function discoverIfMedia(path: string): Promise<Discovery | undefined> {
  const url = pathToFileURL(path);
  const opening = openBytes(url, { signal: new AbortController().signal });
  // If the file cannot be opened, the loaders report why, or find a file whose name differs in letter case.
  const head = await opening.then((bytes) => bytes.read(0, HEAD_BYTES)).catch(() => undefined);
  if (!head) return undefined;
  if (!looksLikeMedia(head) && (!MEDIA_NAME.test(path) || imageFormatOf(head) || modelFormatOf(head))) return undefined;
  const discovery = await discover(url, { timeout: 60 });
  if (!discovery.container) throw new Error(discovery.message.replace(discovery.name, () => path));
  return { ...discovery, name: path };
}

export function mediaReport(discovery: Discovery): object {
  const { name, container, size, duration, durationEstimated, truncated, streams, tags, missingDecoders } = discovery;
  return {
    path: name,
    container,
    size,
    duration,
    durationEstimated,
    truncated,
    streams,
    tags: Object.keys(tags).length > 0 ? tags : undefined,
    chapters: discovery.chapters.length || undefined,
    attachedPictures: discovery.attachedPictures || undefined,
    dataStreams: discovery.dataStreams || undefined,
    missingDecoders: missingDecoders.length > 0 ? missingDecoders : undefined,
    warnings: discovery.warnings,
  };
}

function formatTime(time: number): string {
  const milliseconds = Math.round(1000 * time);
  const seconds = ((milliseconds % 60_000) / 1000).toFixed(3).padStart(6, '0');
  const hours = Math.floor(milliseconds / 3_600_000);
  const minutes = Math.floor(milliseconds / 60_000) % 60;
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${seconds}` : `${minutes}:${seconds}`;
}

const truncate = (text: string): string =>
  text.slice(0, MAX_TEXT).replace(/\s+/g, ' ') + (text.length > MAX_TEXT ? '…' : '');
const limitLines = (lines: string[]): string[] =>
  lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), `… and ${lines.length - MAX_LINES} more`] : lines;
const compact = (parts: (string | number | false | undefined)[]): string[] => parts.filter(Boolean).map(String);
const tagLines = (tags: MediaTags): string[] =>
  limitLines(Object.entries(tags).map(([name, text]) => `${name}: ${truncate(text)}`));

function propertiesOf(stream: MediaStreamInfo): (string | number | false | undefined)[] {
  if (stream.type === 'subtitle') return [];
  const depth = stream.bitDepth && `${stream.bitDepth} bits`;
  if (stream.type === 'audio') return [`${stream.sampleRate} Hz`, pluralize(stream.channels, 'channel'), depth];
  const { width, height, fps, rotation, pixelAspect } = stream;
  return [
    `${width} × ${height}`,
    fps && `${fps} frames per second`,
    depth,
    rotation && `rotated ${rotation}° clockwise`,
    pixelAspect && `pixel aspect ${pixelAspect}`,
  ];
}

function streamLines(stream: MediaStreamInfo): string[] {
  const { id, codecString, bitrate, language, tags } = stream;
  const summary = compact([...propertiesOf(stream), bitrate && `${Math.round(bitrate / 1000)} kbit/s`, language]).join(
    ', ',
  );
  const details = compact([summary, tags.title && `title: ${truncate(tags.title)}`]);
  return [
    `${id}  ${describeCodec(stream)}${codecString ? ` (${codecString})` : ''}`,
    ...details.map((line) => `     ${line}`),
  ];
}

/** Formats a media file as a tree: the container, and under it each stream with its details. */
export function mediaLines(discovery: Discovery): string[] {
  const { name, container, duration, streams, chapters, attachedPictures, dataStreams, missingDecoders } = discovery;
  const others = compact([
    attachedPictures && pluralize(attachedPictures, 'attached image'),
    dataStreams && pluralize(dataStreams, 'data stream'),
  ]);
  const missing = streams.filter(({ id }) => missingDecoders.includes(id));
  return [
    `${name}: ${describeContainer(container!)}`,
    ...labeled(
      'duration',
      duration === null ? [] : [formatTime(duration) + (discovery.durationEstimated ? ', estimated' : '')],
    ),
    ...labeled('tags', tagLines(discovery.tags)),
    ...labeled('chapters', limitLines(chapters.map(({ start, title }) => `${formatTime(start)}  ${truncate(title)}`))),
    ...labeled('has', compact([others.join(', ')])),
    ...labeled('streams', streams.flatMap(streamLines)),
    ...labeled(
      'warning',
      compact([
        discovery.truncated && 'It is cut short: it is shorter than its headers declare.',
        ...(discovery.warnings ?? []),
      ]),
    ),
    ...labeled(
      'note',
      missing.map((stream) => `Not every browser can play stream ${stream.id}: ${describeCodec(stream)}.`),
    ),
  ].map((line) => printable(line));
}
