import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { film } from '../../../demos/art/film.mjs';
import { table, verdict } from '../report.mjs';

/** What FFmpeg makes of the film, where it is installed. */
const TRANSCODES = {
  'flashes.webm': ['VP9 and Opus', '-c:v libvpx-vp9 -deadline realtime -c:a libopus'],
  'flashes.mp4': ['H.264 and AAC', '-c:v libx264 -preset veryfast -c:a aac'],
};

/** How far a picture is from its sound, and how long a change of track takes to be heard. */
export async function racePlayback(browser, url, folder) {
  const isOn = (time) => (time + 1e-6) % 0.4 >= 0.2;
  const tone = (level) => (time) => level * Math.sin(2000 * Math.PI * time);
  const paint = (time) => () => Array(3).fill(255 * isOn(time));
  const sounds = [(time) => isOn(time) * tone(0.5)(time), tone(0.5), tone(0.1)].map((wave) => ({ wave }));
  const options = { seconds: 4, fps: 30, sampleRate: 48_000, sounds, videos: [{ width: 64, height: 36, paint }] };
  writeFileSync(`${folder}/flashes.mkv`, await film(options));
  const films = [['flashes.mkv', 'H.264 and PCM, 64×36']];
  for (const [file, [title, codecs]] of Object.entries(TRANSCODES)) {
    const words = `-y -i flashes.mkv -map 0 -s 1280x720 -g 30 ${codecs} ${file}`.split(' ');
    if (spawnSync('ffmpeg', words, { cwd: folder }).status === 0) films.push([file, `${title}, 1280×720`]);
  }
  await build({
    entryPoints: ['spec/bench/playback/page.mjs'],
    outfile: `${folder}/playback.js`,
    bundle: true,
    format: 'esm',
  });

  const results = [];
  for (const [file, title] of films) {
    const page = await browser.newPage();
    await page.goto(url);
    const { lags, switches } = await page.evaluate(async (file) => (await import('./playback.js')).watch(file), file);
    await page.close();
    results.push({ title, lags: lags.sort((a, b) => a - b), switches: switches.sort((a, b) => a - b) });
  }
  const spread = (all) => [0, all.length >> 1, -1].map((at) => (1000 * all.at(at)).toFixed(0)).join(' / ');
  table(
    ['least / median / most', 'picture behind sound', 'change of track heard after'],
    results.map(({ title, lags, switches }) => [title, spread(lags), spread(switches)]),
  );
  const worst = (key) => 1000 * Math.max(...results.flatMap((result) => result[key].map(Math.abs)));
  verdict(worst('lags') <= 50, `${worst('lags').toFixed(0)} ms`, 'picture and sound within 50 ms');
  verdict(worst('switches') <= 250, `${worst('switches').toFixed(0)} ms`, 'a change of track heard within 250 ms');
}
