import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import path from 'node:path';
import { bytes, id3, little, mp3Frames, timedTextMp4, wave, waveFormat } from '../../support/containers.js';
import { folderOf } from '../../support/files.js';
import { mux } from '../../support/muxed.mjs';

const inspect = (cwd, ...args) =>
  spawnSync(process.execPath, [path.resolve('.cache/spec/proscenium.mjs'), 'inspect', ...args], {
    cwd,
    encoding: 'utf8',
  });

test('a subtitle cue that is skipped is a warning', () => {
  const folder = folderOf({ 'a.srt': '1\n00:00:01,000 --> soon\nlost\n\n2\n00:00:03,000 --> 00:00:04,000\nkept\n' });
  expect(inspect(folder, 'a.srt').stdout).toMatch(/warning +The times on line 2 .* skipped/);
});

test('media is printed as a tree, with a missing decoder as a note, and nothing in it steers the terminal', async () => {
  const film = await mux('matroska', {
    video: 'hevc',
    audio: 'opus',
    languages: ['deu'],
    tags: { title: 'A\x1b[2J\nfilm' },
  });
  const { status, stdout } = inspect(folderOf({ 'film.bin': film, b: timedTextMp4(['a'], ['One']) }), 'film.bin', 'b');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^film\.bin: Matroska\n {2}duration +0:02\.000\n {2}tags +title: A\uFFFD\[2J film\n/);
  expect(stdout).toMatch(
    /streams +1 {2}H\.265 .*\n +64 × 48, 25 frames per second.*\n +2 {2}Opus audio.*\n +48000 Hz, 2 channels, deu\n/,
  );
  expect(stdout).toMatch(/note +Not every browser can play stream 1[^]*\nb: MP4[^]*chapters +0:00\.000 {2}One/);
});

test('--json counts chapters and attached pictures, reads only the head of a huge file, and reports a bad one', () => {
  const folder = folderOf({
    'a.mp3': bytes(
      id3(3, [
        ['TIT2', 0, 'Song'],
        ['APIC', 'picture'],
      ]),
      mp3Frames(25),
    ),
    'huge.wav': bytes(wave(waveFormat(1, 2, 50_000, 16)), 'data', little(4, 3e9)),
    'cut.mp4': timedTextMp4(['a'], ['One']).subarray(0, 99),
    'b.mp4': timedTextMp4(['a'], ['One', 'Two']),
  });
  // It is a hole, which takes no room, and is more than Node will read whole.
  truncateSync(path.join(folder, 'huge.wav'), 3e9 + 44);
  const { status, stdout } = inspect(folder, '--json', 'a.mp3', 'huge.wav', './cut.mp4', 'b.mp4');
  const [song, ...others] = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(song).toEqual({
    path: 'a.mp3',
    container: 'mp3',
    size: 9662,
    duration: 0.6,
    streams: [expect.objectContaining({ type: 'audio', codec: 'mp3', sampleRate: 48000, channels: 2 })],
    tags: { title: 'Song' },
    attachedPictures: 1,
  });
  expect(others).toMatchObject([
    { container: 'wav', duration: 15_000 },
    { path: './cut.mp4', error: expect.stringMatching(/^Could not read \.\/cut\.mp4\. It is cut short/) },
    { chapters: 2, dataStreams: 1 },
  ]);
});
