// The page that browser specs run in. It gives them the package as `P`, its media as `M`, its graphs as `G` and its extension API as `X`, and
// functions that set up a scene and read its pixels.
import * as P from 'proscenium';
import * as X from 'proscenium/extend';
import * as G from 'proscenium/graphs';
import * as M from 'proscenium/media';
import { commotion } from '../support/commotion.js';
import * as detailed from '../support/detailed.js';
import * as diorama from '../support/diorama.js';
import { CONTRACT } from '../support/port-contract.js';
import * as rigs from '../support/rigs.js';
import { showpiece } from '../support/showpiece.js';
import { openEars } from './ears.js';

const engines = [];
const contexts = [];

/** Leaves the page as it was when it loaded. */
function clearPage() {
  for (const engine of engines.splice(0)) engine.destroy();
  for (const gl of contexts.splice(0)) gl.getExtension('WEBGL_lose_context')?.loseContext();
  document.body.replaceChildren();
}

/** A canvas in a box of this CSS size, at the top left of the page. */
function makeCanvas(width = 64, height = 64) {
  const box = document.body.appendChild(document.createElement('div'));
  Object.assign(box.style, { position: 'relative', width: `${width}px`, height: `${height}px` });
  return box.appendChild(document.createElement('canvas'));
}

/** Enters a scene that `enter(scene)` fills, after `load(assets)`, on an engine that is stepped by hand. */
async function stage(enter, { load, size = [], canvas = makeCanvas(...size), ...options } = {}) {
  class Staged extends P.Scene {
    static load = load ?? P.Scene.load;
    onEnter = () => enter(this);
  }
  const engine = new P.Engine({ canvas, clock: 'manual', antialias: false, root: 'site/assets', ...options });
  engines.push(engine);
  contexts.push(canvas.getContext('webgl2'));
  const ended = engine.run(Staged);
  await engine.ready();
  return { canvas, engine, ended, scene: engine.scene, gl: canvas.getContext('webgl2') };
}

/** A mesh of a model of its own. */
function show(scene, geometry, material, options) {
  const name = `model ${scene.models.names().length}`;
  scene.models.add(name, { geometry, material: new P.Material(material) });
  return new P.Mesh(scene, name, options);
}

/** A square of side 1 that faces +Z, with an image the right way up. */
const square = (more) =>
  new P.Geometry({
    positions: [-0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, 0.5, 0, -0.5, 0.5, 0],
    normals: [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1],
    uvs: [0, 1, 1, 1, 1, 0, 0, 0],
    indices: [0, 1, 2, 0, 2, 3],
    ...more,
  });

/** A camera up +Z that sees `height` metres, with no perspective. */
const flatCamera = (scene, height = 1, options = {}) =>
  new P.Camera(scene, { projection: 'orthographic', height, position: [0, 0, 5], ...options });

/** RGBA, top row first. */
function picture(canvas) {
  const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
  pen.drawImage(canvas, 0, 0);
  return pen.getImageData(0, 0, canvas.width, canvas.height).data;
}

/** RGB, in device pixels from the top left. */
function pixel(canvas, x = canvas.width / 2, y = canvas.height / 2) {
  const at = 4 * (y * canvas.width + x);
  return [...picture(canvas).subarray(at, at + 3)];
}

/** The colour near each corner of a 64×64 canvas, in reading order. */
const quarters = (canvas) => [8, 56].flatMap((y) => [8, 56].map((x) => pixel(canvas, x, y)));

/** The pixels that are not black, as [left, top, right, bottom] with the far edges left out. */
function inkBox(canvas) {
  const box = [Infinity, Infinity, 0, 0];
  picture(canvas).forEach((value, i) => {
    if (i % 4 === 3 || value < 8) return;
    const x = (i >> 2) % canvas.width;
    const y = Math.floor((i >> 2) / canvas.width);
    box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x + 1), Math.max(box[3], y + 1));
  });
  return box;
}

/** How many channels of two images differ. */
const difference = (a, b) => a.reduce((count, value, i) => count + (value !== b[i]), Math.abs(a.length - b.length));

/** The most that any channel of two images differs by, and the share of the channels that differ by over `slack`. */
function compare(a, b, slack = 2) {
  let most = 0;
  let over = 0;
  a.forEach((value, i) => {
    most = Math.max(most, Math.abs(value - b[i]));
    if (Math.abs(value - b[i]) > slack) over++;
  });
  return { most, share: over / a.length };
}

/** The red of one row of pixels. */
const row = (canvas, y = canvas.height / 2) =>
  [...picture(canvas).subarray(4 * y * canvas.width, 4 * (y + 1) * canvas.width)].filter((_, i) => i % 4 === 0);

/** The pixel where a camera shows a point. */
const pixelAt = (canvas, camera, point) => pixel(canvas, ...camera.worldToScreen(point).slice(0, 2).map(Math.floor));

/** An image of the pixels that `at(x, y)` gives as RGBA bytes. */
const image = (width, height, at) => ({
  width,
  height,
  pixels: Uint8Array.from(
    Array.from({ length: width * height }, (_, i) => at(i % width, Math.floor(i / width))).flat(),
  ),
});
const swatch = (...rgba) => new P.Texture(image(1, 1, () => rgba));

/** Material options with no highlight, so that what is shown is exactly the illuminance over π. */
const matte = (more) => ({ extensions: [P.specular({ factor: 0 })], ...more });

/** Stages a scene, returns what `read` makes of its first frame, and frees its context. */
async function shot(enter, read = ({ canvas }) => picture(canvas), options) {
  const staged = await stage(enter, options);
  const result = await read(staged);
  staged.engine.destroy();
  staged.gl.getExtension('WEBGL_lose_context').loseContext();
  return result;
}

async function frames(count) {
  while (count-- > 0) await new Promise(requestAnimationFrame);
}

Object.assign(globalThis, { P, M, G, X, CONTRACT, commotion, makeCanvas, stage, show, square, flatCamera });
Object.assign(globalThis, { picture, pixel, quarters, inkBox, difference, frames, openEars, clearPage });
Object.assign(globalThis, { compare, row, pixelAt, image, swatch, matte, shot, showpiece, rigs, diorama, detailed });
