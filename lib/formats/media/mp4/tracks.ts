import { badFile } from '../../file-errors.js';
import { detailsOf } from '../codecs/details.js';
import { rounded, Tags, textOf } from '../media-info-builder.js';
import type { MediaInfoBuilder } from '../media-info-builder.js';
import { languageOf, unpackLanguage } from '../languages.js';
import type { BitReader } from '../bit-reader.js';
import { readClock, timeWidth } from './boxes.js';
import type { Box, BoxTree } from './boxes.js';
import { codecOf, readAudioEntry, readVideoEntry } from './sample-entry.js';

export interface Track {
  readonly id: number;
  readonly box: Box;
  /** The sample table (`stbl`). */
  readonly table: Box;
  readonly handler: string;
  /** The time scale, in units per second. */
  readonly scale: number;
  /** In seconds. */
  readonly duration: number;
  /** The offset that the edit list adds to every time, in seconds. */
  readonly shift: number;
  readonly isEnabled: boolean;
  readonly rotation: number | undefined;
  readonly language: string | undefined;
  /** The ids of the tracks that hold this track's chapters. */
  readonly chapterIds: readonly number[];
}

const SUBTITLE_HANDLERS = ['text', 'sbtl', 'subt', 'subp', 'clcp'];
/** How many entries of the time-to-sample table are used to compute the frame rate. */
const RUNS = 1024;

/** Returns the rotation in degrees, from the first row of a track's matrix. */
function rotationOf(a: number, b: number): number | undefined {
  if (Math.abs(b) > Math.abs(a)) return b > 0 ? 90 : 270;
  return a < 0 ? 180 : undefined;
}

/** Returns an edit list's time offset. Only leading empty edits and the start of the first real edit are honored. */
function shiftOf(edits: BitReader | undefined, movieScale: number, scale: number): number {
  if (!edits) return 0;
  const width = timeWidth(edits);
  let wait = 0;
  for (let count = edits.uint(4); count > 0 && edits.left >= 2 * width + 4; count--, edits.skip(4)) {
    const duration = edits.uint(width);
    const entry = edits.int(width);
    if (entry >= 0) return wait - entry / scale;
    wait += duration / movieScale;
  }
  return wait;
}

export async function readTrack(tree: BoxTree, box: Box, movieScale: number): Promise<Track> {
  const header = await tree.require(box, 'tkhd', 96);
  const version = header.uint(1);
  const flags = header.uint(3);
  const id = header.skip(version ? 16 : 8).uint(4);
  const rotation = rotationOf(header.skip(version ? 28 : 24).int(4), header.int(4));
  const media = await tree.require(box, 'mdia/mdhd', 36);
  const { scale, duration } = readClock(media);
  const tag = (await tree.open(box, 'mdia/elng', 64))?.skip(4).bytes();
  const language = unpackLanguage(media.uint(2)) ?? languageOf(tag && textOf(tag));
  const handler = (await tree.require(box, 'mdia/hdlr', 12)).skip(8).name(4);
  const table = await tree.find(box, 'mdia', 'minf', 'stbl');
  if (!table) throw badFile(`Its track ${id} is damaged: it has no sample table.`);
  const chapters = await tree.open(box, 'tref/chap', 64);
  const chapterIds = Array.from({ length: (chapters?.left ?? 0) >> 2 }, () => chapters!.uint(4));
  const shift = shiftOf(await tree.open(box, 'edts/elst', 256), movieScale, scale);
  const isEnabled = (flags & 1) > 0;
  return {
    id,
    box,
    table,
    handler,
    scale,
    duration: duration / scale,
    shift,
    isEnabled,
    rotation,
    language,
    chapterIds,
  };
}

export async function frameRateOf(tree: BoxTree, { table, scale }: Track): Promise<number | undefined> {
  const runs = (await tree.open(table, 'stts', 8 + 8 * RUNS))?.skip(8);
  let frames = 0;
  let time = 0;
  while (runs && runs.left >= 8) {
    const count = runs.uint(4);
    frames += count;
    time += count * runs.uint(4);
  }
  return rounded((frames * scale) / time, 3);
}

export async function addTrack(
  tree: BoxTree,
  track: Track,
  fps: number | undefined,
  builder: MediaInfoBuilder,
): Promise<void> {
  const { id, handler, language, rotation } = track;
  const isSubtitle = SUBTITLE_HANDLERS.includes(handler);
  if (!isSubtitle && handler !== 'vide' && handler !== 'soun') {
    builder.dataStreams++;
    return;
  }
  const [entry] = await tree.children(await tree.find(track.table, 'stsd'), 8);
  if (!entry) throw badFile(`Its track ${id} is damaged: it does not name a codec.`);
  const extras = await tree.children(await tree.find(track.box, 'udta'), 0, true);
  const name = extras.find(({ type }) => type === 'name');
  const title = name && textOf((await tree.read(name, 1024)).bytes());
  const common = { id, language, default: track.isEnabled, tags: new Tags().add('title', title).all };
  if (isSubtitle) return builder.addStream({ type: 'subtitle', ...detailsOf({ codec: codecOf(entry) }), ...common });
  const [stream, config] = await (handler === 'vide'
    ? readVideoEntry(tree, entry, fps)
    : readAudioEntry(tree, entry, track.scale));
  builder.addStream({ ...stream, ...(stream.type === 'video' && { rotation }), ...common }, config);
}
