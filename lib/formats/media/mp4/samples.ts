import { badFile } from '../../file-errors.js';
import { checkCount } from '../bit-reader.js';
import type { BitReader } from '../bit-reader.js';
import type { BoxTree } from './boxes.js';
import type { Track } from './tracks.js';

/** A sample of a track. Times are in the track's time scale, and `time` is the presentation time. */
export interface Sample {
  readonly time: number;
  readonly duration: number;
  readonly offset: number;
  readonly size: number;
}

/** The maximum number of samples in a subtitle track, or in one fragment. */
export const MAX_SAMPLES = 1_000_000;

async function chunksOf(tree: BoxTree, { table }: Track): Promise<{ offsets: BitReader; width: number }> {
  const long = await tree.open(table, 'co64');
  return { offsets: (long ?? (await tree.require(table, 'stco'))).skip(8), width: long ? 8 : 4 };
}

/** Returns the offset of a track's last chunk, without reading the whole chunk table. */
export async function lastChunkOf(tree: BoxTree, { table }: Track): Promise<number | undefined> {
  const box = (await tree.find(table, 'co64')) ?? (await tree.find(table, 'stco'));
  const width = box?.type === 'co64' ? 8 : 4;
  if (!box || box.end - box.start < 8 + width) return undefined;
  return (await tree.read({ ...box, start: box.end - width })).uint(width);
}

/** Returns the samples that the header lists for a track, in order. */
export async function readSamples(tree: BoxTree, track: Track): Promise<Sample[]> {
  const sizes = (await tree.require(track.table, 'stsz')).skip(4);
  const defaultSize = sizes.uint(4);
  const count = sizes.uint(4);
  if (count === 0) return [];
  checkCount(count, MAX_SAMPLES, 'samples in a track of text');
  const runs = (await tree.require(track.table, 'stts')).skip(8);
  const delays = (await tree.open(track.table, 'ctts'))?.skip(8);
  const layout = (await tree.require(track.table, 'stsc')).skip(8);
  const { offsets, width } = await chunksOf(tree, track);

  const samples: Sample[] = [];
  let time = 0;
  let duration = 0;
  let leftInRun = 0;
  let perChunk = 0;
  let nextChange = layout.uint(4);
  let delay = 0;
  let leftDelayed = 0;
  for (let chunk = 1; samples.length < count; chunk++) {
    if (chunk >= nextChange) {
      perChunk = layout.uint(4);
      nextChange = layout.skip(4).left >= 12 ? layout.uint(4) : Infinity;
    }
    if (offsets.left < width) throw badFile(`Its track ${track.id} is damaged: it has more samples than chunks.`);
    let offset = offsets.uint(width);
    for (let i = 0; i < perChunk && samples.length < count; i++) {
      while (leftInRun === 0) {
        leftInRun = runs.uint(4);
        duration = runs.uint(4);
      }
      while (leftDelayed === 0 && delays?.left) {
        leftDelayed = delays.uint(4);
        delay = delays.int(4);
      }
      const size = defaultSize || sizes.uint(4);
      samples.push({ time: time + delay, duration, offset, size });
      time += duration;
      offset += size;
      leftInRun--;
      leftDelayed--;
    }
  }
  return samples;
}
