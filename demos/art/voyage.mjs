import { film } from './film.mjs';
import { noise, TURN } from './sounds.mjs';

const WIDTH = 480;
const HEIGHT = 272;
const HORIZON = 176;
const SECONDS = 12;

const LINES = {
  eng: [
    'The sun is nearly down.',
    'One boat is still at sea.',
    'The keeper lights the lamp,',
    'and it finds its way home.',
  ],
  deu: [
    'Die Sonne geht gleich unter.',
    'Ein Boot ist noch auf See.',
    'Der Wärter zündet die Lampe an,',
    'und es findet nach Hause.',
  ],
  spa: [
    'El sol ya casi se pone.',
    'Queda un barco en el mar.',
    'El farero enciende la lámpara,',
    'y el barco vuelve a casa.',
  ],
};
const NAMES = { eng: 'English', deu: 'Deutsch', spa: 'Español' };

function mix(a, b, amount) {
  const share = Math.min(amount, 1);
  return share > 0 ? [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share, a[2] + (b[2] - a[2]) * share] : a;
}

/** Paints a shape over a colour, given how many pixels a point lies inside it. */
const over = (under, color, inside) => (inside <= -0.5 ? under : mix(under, color, inside + 0.5));

function backdrop(x, y) {
  const rock = Math.min(y - 150 - ((x - 420) / 13) ** 2 - 2 * Math.sin(x / 5), 190 + 3 * Math.sin(x / 17) - y);
  const tower = Math.min(6 + (y - 84) / 14 - Math.abs(x - 414), y - 84, 160 - y);
  const roof = Math.min((y - 62) * 0.9 - Math.abs(x - 414), 73 - y);
  let color = mix(mix([38, 36, 96], [214, 92, 112], y / 125), [255, 190, 104], (y - 115) / 60);
  color = over(color, [255, 240, 190], 30 - Math.hypot(x - 150, y - 164));
  if (y >= HORIZON) {
    const glitter = Math.sin(y * 0.9) * (34 - Math.abs(x - 150 + 7 * Math.sin(y * 0.37)) + (y - HORIZON) / 5);
    color = mix([92, 70, 128], [20, 28, 70], (y - HORIZON) / 90);
    if (Math.sin(y * 0.9) > 0) color = mix(color, [255, 196, 120], glitter / 30 - (y - HORIZON) / 130);
  }
  color = over(color, Math.floor((y - 84) / 15) % 2 ? [176, 56, 72] : [238, 220, 214], tower);
  color = over(color, [60, 48, 84], Math.min(5.5 - Math.abs(x - 414), 6 - Math.abs(y - 78)));
  return over(over(color, [30, 24, 52], roof), [30, 24, 52], rock);
}

function paint(time) {
  const boatX = 34 + 25 * time;
  const boatY = 197 + 1.2 * Math.sin(time * 2.5);
  const lamp = Math.min(Math.max(time - 6.5, 0), 1);
  const colorAt = (x, y) => {
    const u = x - boatX;
    const v = y - boatY;
    let color = backdrop(x, y);
    color = over(color, [250, 236, 220], Math.min(-2 - v, -1 - u, 0.87 * (u + 0.55 * (v + 36))));
    color = over(color, [255, 150, 96], Math.min(-2 - v, u - 1, 0.87 * (0.5 * (v + 30) - u)));
    color = over(color, [24, 20, 44], Math.min(v, 7 - v, 0.7 * (22 - v - Math.abs(u))));
    const beam = x < 414 ? Math.min(1, 3 + (414 - x) / 9 - Math.abs(y - 78)) * Math.max(0, (x - 250) / 250) : 0;
    return mix(color, [255, 246, 190], lamp * Math.max(beam, 1.5 - Math.hypot(x - 414, y - 78) / 9));
  };
  const moves = (x, y) => (Math.abs(x + 8 - boatX) < 36 && y > 140 && y < 208) || (Math.abs(time - 7) < 0.6 && y < 112);
  return Object.assign(colorAt, { moves });
}

/** The sea, and a voice that hums each line, with a note for each vowel. */
function narration(lines, pitch) {
  let phase = 0;
  let surf = 0;
  return (time) => {
    const vowels = lines[Math.floor(time / 3)].match(/[aeiouáä]+/gi);
    const place = ((time % 3) - 0.3) / 0.21;
    const vowel = vowels[Math.floor(place)]?.toLowerCase().charCodeAt(0) ?? 0;
    phase += (TURN * pitch * (1.1 + (vowel % 7) / 24 - place / 50)) / 16_000;
    surf += 0.08 * (noise(Math.round(time * 16_000)) - surf);
    const voice = Math.sin(phase) + 0.5 * Math.sin(2 * phase) + 0.4 * Math.sin((3 + (vowel % 4)) * phase);
    return (
      0.3 * surf * (1.2 - Math.cos((TURN * time) / 4)) + (vowel && 0.2 * voice * Math.abs(Math.sin(Math.PI * place)))
    );
  };
}

/** The cinema demo's film, with two tracks of sound and three of subtitles. */
export const voyageFilm = () =>
  film({
    title: 'The Last Boat',
    seconds: SECONDS,
    keyEvery: 4,
    videos: [{ width: WIDTH, height: HEIGHT, paint }],
    sounds: Object.entries({ eng: 210, deu: 120 }).map(([language, pitch]) => ({
      language,
      name: NAMES[language],
      wave: narration(LINES[language], pitch),
    })),
    subtitles: Object.entries(LINES).map(([language, lines]) => ({
      language,
      name: NAMES[language],
      cues: lines.map((line, i) => [3 * i + 0.2, 3 * i + 2.8, line]),
    })),
  });
