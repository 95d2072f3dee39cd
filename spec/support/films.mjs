import { mkdirSync, writeFileSync } from 'node:fs';
import { film, webVtt } from '../../demos/art/film.mjs';
import { wav } from '../../demos/art/sounds.mjs';

const COLORS = [0xff0000, 0x00ff00, 0x0000ff, 0xffff00, 0xff00ff, 0x00ffff].map((hex) =>
  [16, 8, 0].map((shift) => (hex >> shift) & 255),
);
const sine = (hertz) => (time) => 0.5 * Math.sin(2 * Math.PI * hertz * time);
const counting = (words) => words.map((word, second) => [second, second + 0.75, word]);

/** mediabunny gives every sample of an MP4 file's subtitles the length of the first, so cues and gaps must be alike. */
const evenly = (track) => ({ ...track, cues: track.cues.map(([start, , word]) => [start, start + 0.5, word]) });

/** Writes the media that specs play. */
export async function writeFilms(folder) {
  const colors = { width: 64, height: 36, paint: (time) => () => COLORS[Math.floor(time + 1e-6)] };
  // Six seconds: a colour and a word for each, a key frame every two, and a tone for each language.
  const tracks = {
    seconds: 6,
    fps: 20,
    keyEvery: 2,
    title: 'Colours',
    videos: [colors, { width: 32, height: 32, paint: () => () => [255, 255, 255] }],
    sounds: Object.entries({ eng: 440, deu: 660, spa: 880 }).map(([language, hertz]) => ({
      language,
      wave: sine(hertz),
    })),
    subtitles: [
      { language: 'eng', name: 'English', cues: counting(['zero', 'one', 'two', 'three', 'four', 'five']) },
      { language: 'deu', cues: counting(['null', 'eins', 'zwei', 'drei', 'vier', 'fünf']) },
    ],
  };
  // White and a tone in the second half of each half second, and otherwise black and silence.
  const isOn = (time) => (time + 1e-6) % 0.5 >= 0.25;
  const flash = { width: 16, height: 16, paint: (time) => () => Array(3).fill(255 * isOn(time)) };
  // Red at the top left, green at the top right, and blue below.
  const corners = { width: 64, height: 32, paint: () => (x, y) => COLORS[y >= 16 ? 2 : x >> 5] };
  const files = {
    'tracks.mkv': await film(tracks),
    'tracks.mp4': await film({ ...tracks, container: 'mp4', subtitles: tracks.subtitles.map(evenly) }),
    'streamed.mkv': await film({ ...tracks, streamed: true }),
    'silent.mkv': await film({ seconds: 1, videos: [colors] }),
    'late.mkv': await film({ from: 5, seconds: 6, videos: [colors] }),
    'small.mkv': await film({ seconds: 6, videos: [{ ...colors, width: 32, height: 18 }] }),
    'flashes.mkv': await film({
      seconds: 4,
      fps: 40,
      videos: [flash],
      sounds: [{ wave: (t) => isOn(t) * sine(1000)(t) }],
    }),
    'corners.mp4': await film({ seconds: 1, container: 'mp4', videos: [corners] }),
    'turned.mp4': await film({ seconds: 1, container: 'mp4', videos: [{ ...corners, rotation: 90 }] }),
    'french.vtt': webVtt(counting(['zéro', '<b>un</b> &lt;img src=x&gt;', 'deux'])),
    'notes.wav': wav(2, (time) => sine(time < 1 ? 440 : 880)(time)),
    'low.wav': wav(1, sine(220)),
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of Object.entries(files)) writeFileSync(`${folder}/${name}`, bytes);
}
