import { spawnSync } from 'node:child_process';
import { mkdirSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { discover } from '../../../dist/esm/media/index.js';
import { mux } from '../../support/muxed.mjs';
import { table, verdict } from '../report.mjs';

const FILM = { seconds: 600, frameSize: 6000 };
const FILES = [
  ['mp4', { video: 'avc', audio: 'aac', ...FILM }],
  ['mp4, header last', { video: 'avc', audio: 'aac', ...FILM }],
  ['mp4, fragmented', { video: 'avc', audio: 'aac', ...FILM }],
  ['webm', { video: 'vp9', audio: 'opus', ...FILM }],
  ['webm, live', { video: 'vp9', audio: 'opus', ...FILM }],
  ['ogg', { audio: 'opus', seconds: 3600 }],
  ['mp3', { audio: 'mp3', seconds: 3600 }],
  ['wav', { audio: 'pcm-s16', seconds: 600 }],
];
/** The packets are filler, so ffprobe is told not to try to decode them. That is less work than it does by default. */
const FFPROBE = ['-nofind_stream_info', '-of', 'json', '-show_format', '-show_streams', '-show_chapters'];

async function median(runs, work) {
  const times = [];
  while (times.length < runs) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[runs >> 1].toFixed(1);
}

function run(program, ...args) {
  const { status, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${stderr}`);
  return stderr;
}

/** Discovers a file, checks the answer, and counts the bytes that it took. */
async function bytesRead(file, seconds) {
  const blob = await openAsBlob(file);
  const slice = blob.slice.bind(blob);
  let read = 0;
  blob.slice = (start, end) => ((read += end - start), slice(start, end));
  const { duration, message } = await discover(blob);
  if (!(Math.abs(duration - seconds) < 0.1)) throw new Error(`${file} lasts ${seconds} s, not ${duration}. ${message}`);
  return { read, size: blob.size };
}

async function ffprobeCells(file) {
  const read = /Statistics: (\d+) bytes read/.exec(run('ffprobe', '-v', 'verbose', ...FFPROBE, file))?.[1];
  return [await median(5, () => run('ffprobe', '-v', 'error', ...FFPROBE, file)), read ? (read / 1000).toFixed(0) : ''];
}

/** Times the discovery of large files that are in the system's cache, beside ffprobe if that is installed. */
export async function raceDiscovery(out) {
  const folder = `${out}/discovery`;
  const hasPeer = spawnSync('ffprobe', ['-version']).status === 0;
  const cells = [];
  let most = 0;
  mkdirSync(folder, { recursive: true });
  try {
    for (const [kind, content] of FILES) {
      const file = `${folder}/file`;
      writeFileSync(file, await mux(kind, content));
      const { read, size } = await bytesRead(file, content.seconds);
      most = Math.max(most, read / size);
      cells.push([
        kind,
        (size / 1e6).toFixed(0),
        await median(21, () => discover(file)),
        (read / 1000).toFixed(0),
        await median(5, () => run(process.execPath, 'dist/esm/tools/cli/main.js', 'inspect', '--json', file)),
        ...(hasPeer ? await ffprobeCells(file) : []),
      ]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  table(
    ['file', 'MB', 'discover', 'kB read', 'proscenium inspect', ...(hasPeer ? ['ffprobe', 'ffprobe, kB read'] : [])],
    cells,
  );
  console.log('discover is a call in a running program. The times of the two commands include starting a process.');
  if (!hasPeer) console.log('ffprobe is not installed, and is left out.');
  verdict(most <= 0.01, `${(100 * most).toFixed(2)}%`, 'discovery reads at most 1% of a large file');
}
