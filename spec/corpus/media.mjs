import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { bytesInMemory } from '../../dist/esm/formats/media/byte-source.js';
import { probeMedia } from '../../dist/esm/formats/media/probe.js';
import { readSubtitles } from '../../dist/esm/media/index.js';

const TAGS = ['title', 'artist', 'album'];
/** An entry has these only where they apply, so a report must not have them otherwise. */
const COUNTS = ['chapters', 'attachedPictures', 'dataStreams', 'truncated'];
const OPTIONAL = ['language', 'rotation'];
/** The films that hold the same subtitles as the files `subs-LANGUAGE.srt` and `.vtt` beside them. */
const SUBTITLED = /\/multitrack\.\w+$/;

const differences = (where, names, found, wanted) =>
  [...new Set(names)]
    .filter((name) => found?.[name] !== wanted?.[name])
    .map((name) => `${where}${name} is ${JSON.stringify(found?.[name])}, not ${JSON.stringify(wanted?.[name])}`);

function lastsRight({ duration }, expected) {
  const isNear = (wanted) => wanted && Math.abs(duration - wanted) <= Math.max(0.1, 0.02 * wanted);
  return (
    duration === expected.duration || (duration !== null && [expected.duration, expected.packetDuration].some(isNear))
  );
}

function faultsOf(expected, report) {
  if (report.error) return [report.error];
  return [
    ...differences('', ['path', 'container', ...COUNTS], report, expected),
    ...(lastsRight(report, expected) ? [] : [`duration is ${report.duration}, not ${expected.duration}`]),
    ...differences('tags.', TAGS, report.tags, expected.tags),
    ...differences('streams.', ['length'], report.streams, expected.streams),
    ...expected.streams.flatMap((stream, i) =>
      differences(`streams[${i}].`, [...Object.keys(stream), ...OPTIONAL], report.streams[i], stream),
    ),
  ];
}

/** A muxer may move every stream by a few milliseconds, to make room for an audio codec's delay. */
const sameCues = (found, wanted) =>
  wanted.length > 0 &&
  found.length === wanted.length &&
  wanted.every(({ time, duration, text }, i) => {
    return (
      found[i].text === text &&
      Math.abs(found[i].time - time) <= 0.01 &&
      Math.abs(found[i].duration - duration) <= 0.001
    );
  });

/** For each subtitle track of a film, whether it reads as its two files do. */
async function checkCues(film) {
  const { info, cues } = await probeMedia(bytesInMemory(readFileSync(film)));
  const results = [];
  for (const { id, language } of info.streams.filter(({ type }) => type === 'subtitle')) {
    const found = [];
    for await (const cue of cues(id, 0)) if (cue.text) found.push(cue);
    const files = ['srt', 'vtt'].map((ending) => readFileSync(path.join(film, `../subs-${language}.${ending}`)));
    results.push(files.every((bytes) => sameCues(found, readSubtitles(bytes))));
    if (!results.at(-1)) console.error(`${film}: its ${language} subtitles are ${JSON.stringify(found)}`);
  }
  return results;
}

/** Compares what `proscenium inspect` says of each file with `root`/expected-media.json. Returns whether all match. */
export async function checkMedia(root) {
  const list = path.join(root, 'expected-media.json');
  if (!existsSync(list)) return true;
  const entries = JSON.parse(readFileSync(list, 'utf8'));
  const command = [
    path.resolve('dist/esm/tools/cli/main.js'),
    'inspect',
    '--json',
    ...entries.map((entry) => entry.path),
  ];
  const reports = JSON.parse(
    spawnSync(process.execPath, command, { cwd: root, stdio: ['ignore', 'pipe', 'inherit'] }).stdout,
  );
  const matched = entries.filter((expected, index) => {
    const faults = faultsOf(expected, reports[index]);
    if (faults.length > 0) console.error(`${expected.path}: ${faults.join('; ')}`);
    return faults.length === 0;
  });
  console.log(`${matched.length} of ${entries.length} media files match.`);

  const tracks = [];
  for (const { path: name } of entries)
    if (SUBTITLED.test(name)) tracks.push(...(await checkCues(path.join(root, name))));
  console.log(`${tracks.filter(Boolean).length} of ${tracks.length} embedded subtitle tracks match their files.`);
  return matched.length === entries.length && tracks.every(Boolean);
}
