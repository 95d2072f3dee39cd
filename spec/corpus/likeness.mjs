// Compares Proscenium's picture of each static glTF file with that of three.js.
import { keepPictures } from './studio.mjs';

/** The most that a file's mean difference may be, out of 255. */
const LIMIT = 8;
const SIZE = 384;
const FOV = 30;
const TO_EYE = [0.36, 0.48, 0.8];
const LIGHT = { direction: [-1, -3, -4], intensity: 3 };

/** From above and to the right, with the whole box in view. Over black, then over white to see what was drawn. */
function shotsOf({ min, max }) {
  const target = min.map((low, axis) => (low + max[axis]) / 2);
  const radius = Math.hypot(...max.map((high, axis) => high - target[axis])) || 1;
  const distance = radius / Math.sin((FOV * Math.PI) / 360);
  const eye = target.map((middle, axis) => middle + TO_EYE[axis] * distance);
  const lens = { fov: FOV, near: distance - 2 * radius, far: distance + 2 * radius };
  return ['black', 'white'].map((background) => ({ eye, target, lens, light: LIGHT, background }));
}

const isAll = ({ pixels }, at, level) => pixels[at] === level && pixels[at + 1] === level && pixels[at + 2] === level;
const isDrawn = ([overBlack, overWhite], at) => !isAll(overBlack, at, 0) || !isAll(overWhite, at, 255);
const isBlank = ([{ pixels }]) => pixels.every((level, i) => level === 0 || i % 4 === 3);

/** The mean over the pixels that either drew. One that only one drew is as wrong as can be, even if it is black. */
function meanDifference(ours, theirs) {
  let sum = 0;
  let count = 0;
  for (let at = 0; at < 4 * SIZE * SIZE; at += 4) {
    const drawers = isDrawn(ours, at) + isDrawn(theirs, at);
    if (drawers === 0) continue;
    for (let i = at; i < at + 3; i++) sum += drawers === 1 ? 255 : Math.abs(ours[0].pixels[i] - theirs[0].pixels[i]);
    count += 3;
  }
  return sum / count;
}

async function compare(shoot, { path, bounds }) {
  const shots = shotsOf(bounds);
  const { pictures: ours } = await shoot('proscenium', path, SIZE, shots);
  const { pictures: theirs, unread } = await shoot('three', path, SIZE, shots);
  const mean = meanDifference(ours, theirs);
  const failure = (text) => `${text}; see ${keepPictures(path, [ours[0], theirs[0], ours[1], theirs[1]])}`;
  if (isBlank(ours)) return { fault: failure("Proscenium's picture is blank") };
  if (unread.length > 0) return { excuse: `three.js does not read its ${unread.join(' or ')}` };
  if (isBlank(theirs)) return { fault: failure("three.js's picture is blank") };
  return { mean, fault: mean > LIMIT && failure(`it is ${mean.toFixed(2)}/255 from three.js`) };
}

/** Prints the figures, and resolves with whether every file passed. */
export async function checkLikeness(shoot, entries) {
  const statics = entries.filter(({ format, skinned, morphed }) => format === 'gltf' && !skinned && !morphed);
  const results = [];
  for (const entry of statics) {
    const result = await compare(shoot, entry).catch((error) => ({ fault: error.message }));
    if (result.fault) console.error(`${entry.path}: ${result.fault}`);
    if (result.excuse) console.log(`${entry.path} is drawn but not compared: ${result.excuse}.`);
    results.push({ path: entry.path, ...result });
  }
  const measured = results.filter(({ mean }) => mean !== undefined).sort((a, b) => b.mean - a.mean);
  const alike = measured.filter(({ fault }) => !fault);
  console.log(`${alike.length} of ${statics.length} static glTF files are within ${LIMIT}/255 of three.js.`);
  if (measured.length > 0) {
    const overall = measured.reduce((sum, { mean }) => sum + mean, 0) / measured.length;
    const worst = measured.slice(0, 3).map(({ path, mean }) => `${path} ${mean.toFixed(2)}`);
    console.log(`The mean of the ${measured.length} compared is ${overall.toFixed(2)}. Worst: ${worst.join(', ')}.`);
  }
  return !results.some(({ fault }) => fault);
}
