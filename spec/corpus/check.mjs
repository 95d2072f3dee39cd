// npm run corpus -- DIR   compares each model, picture and graph that DIR/expected-3d.json lists with what that says of it,
// then its static glTF files with three.js's pictures of them, and its test models with what their authors intend.
// It does the same for the sound, video and subtitles of DIR/expected-media.json, if that is there.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { GraphView, loadGraph } from '../../dist/esm/kits/graph-viewer/index.js';
import { Animator, assetsOf, Camera, clipsOf, loadModel, loadTexture, Mesh, Scene } from '../../dist/esm/index.js';
import { play } from '../../dist/esm/tools/testing/index.js';
import { checkIntents } from './intents.mjs';
import { checkLikeness } from './likeness.mjs';
import { checkMedia } from './media.mjs';
import { checkPlayback } from './playback.mjs';
import { inStudio } from './studio.mjs';

const FORMATS = ['gltf', 'obj', 'smd', 'hdr', 'dot', 'graphml', 'edgelist'];
/** What an entry says of its own making, and the poses, which are a running game's to show. */
const UNCHECKED = ['checkedBy', 'threeJs', 'note', 'validatorErrors', 'reference', 'pose'];
/** An entry has these only where they apply, so a report must not have them otherwise. */
const OPTIONAL = ['missing', 'skinned', 'morphed', 'instanced'];

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const within = (share) => (found, wanted) =>
  [wanted].flat().every((value, i) => Math.abs([found].flat()[i] - value) <= share * Math.abs(value));

function boxesAgree(found, { min, max }) {
  const slack = 0.001 * Math.hypot(...max.map((end, axis) => end - min[axis])) + 1e-5;
  const ends = [...(found?.min ?? []), ...(found?.max ?? [])];
  return [...min, ...max].every((value, i) => Math.abs(ends[i] - value) <= slack);
}

/** Any other field must be equal. */
const TOLERANCES = {
  area: within(0.02),
  bounds: boxesAgree,
  deformedBounds: boxesAgree,
  meanRGB: within(0.01),
  topRowMeanRGB: within(0.01),
  max: within(0.01),
  animations: (found, wanted) =>
    found.length === wanted.length &&
    wanted.every(({ name, duration }, i) => found[i].name === name && Math.abs(found[i].duration - duration) <= 0.001),
};

function reportFaults(expected, report) {
  if (report.error) return [report.error];
  const fields = new Set([...Object.keys(expected).filter((field) => !UNCHECKED.includes(field)), ...OPTIONAL]);
  return [...fields]
    .filter((field) => !(TOLERANCES[field] ?? same)(report[field], expected[field]))
    .map((field) => `${field} is ${JSON.stringify(report[field])}, not ${JSON.stringify(expected[field])}`);
}

class Showing extends Scene {
  static load = (assets, file) => loadModel(assets, 'model', file);
  ambient = 'white';
  mesh = new Mesh(this, 'model');
  bounds = this.mesh.getWorldBounds();
  diagonal = Math.hypot(...this.bounds.max.map((max, axis) => max - this.bounds.min[axis])) || 1;
  camera = new Camera(this, {
    position: this.bounds.max.map((max, axis) => (max + this.bounds.min[axis]) / 2 + (axis >> 1) * 2 * this.diagonal),
    near: this.diagonal,
    far: 3 * this.diagonal,
  });
}

/** The box of an SMD file's joints at a frame, on its own bones and on those of the mesh that it is for. */
async function jointBoxes({ mesh }, { pose, reference }) {
  const [clip] = clipsOf(mesh.model);
  const others = reference ? [await loadModel(assetsOf(mesh), 'reference', reference)] : [];
  return [mesh, ...others.map((model) => new Mesh(mesh.scene, model))].map((each) => {
    const animator = new Animator(each, each);
    if (clip) animator.play(clip).time = pose.frame / 30;
    const { nodes, skins } = mesh.model;
    const points = skins[0].joints.map((joint) => animator.bone(nodes[joint].name).getWorldPosition());
    const end = (pick) => [0, 1, 2].map((axis) => pick(...points.map((point) => point[axis])));
    return { min: end(Math.min), max: end(Math.max) };
  });
}

async function poseFault(scene, expected) {
  const { animation, time, bounds, jointBounds } = expected.pose;
  if (bounds) new Animator(scene, scene.mesh).play(animation).time = time;
  const found = bounds ? [scene.mesh.getWorldBounds()] : await jointBoxes(scene, expected);
  return !found.every((box) => boxesAgree(box, bounds ?? jointBounds)) && `its pose lies in ${JSON.stringify(found)}`;
}

/** The same file in a running game: all of it must be drawn, where it should be. */
async function gameFaults(root, expected) {
  const { path: data, format, triangles, deformedBounds, bounds, width, pose } = expected;
  if ('edges' in expected) {
    const { scene, engine } = await play(Scene, { root });
    const view = new GraphView(scene, await loadGraph(assetsOf(scene), data));
    engine.step();
    const drawn = [view.nodes.length, view.bundles.length];
    return same(drawn, [expected.nodes, expected.edges]) && engine.stats.triangles > 0 ? [] : [`a view has ${drawn}`];
  }
  if (format === 'hdr') {
    let image;
    const load = async (assets) => ({ image } = await loadTexture(assets, data));
    await play(Object.assign(class extends Scene {}, { load }), { root });
    return image.width === width ? [] : [`its texture is ${image.width} wide`];
  }
  const { scene, engine } = await play(Showing, { root, data });
  return [
    engine.stats.triangles !== triangles && `${engine.stats.triangles} triangles are drawn`,
    bounds && !boxesAgree(scene.bounds, deformedBounds ?? bounds) && `its mesh lies in ${JSON.stringify(scene.bounds)}`,
    pose && (await poseFault(scene, expected)),
  ].filter(Boolean);
}

const root = path.resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? '.');
const list = path.join(root, 'expected-3d.json');
if (!existsSync(list)) {
  console.error(`There is no ${list}. Usage: npm run corpus -- DIR`);
  process.exit(2);
}

const entries = JSON.parse(readFileSync(list, 'utf8')).filter(({ format }) => FORMATS.includes(format));
const command = [
  path.resolve('dist/esm/tools/cli/main.js'),
  'inspect',
  '--json',
  ...entries.map((entry) => entry.path),
];
const { stdout } = spawnSync(process.execPath, command, {
  cwd: root,
  stdio: ['ignore', 'pipe', 'inherit'],
  maxBuffer: 2 ** 28,
});
const reports = JSON.parse(stdout);

// Some of the files lack their textures on purpose, and the reports say which.
console.warn = () => {};
const matched = [];
for (const [index, expected] of entries.entries()) {
  const drawing = await gameFaults(root, expected).catch((error) => [error.message]);
  const faults = [...reportFaults(expected, reports[index]), ...drawing];
  if (faults.length === 0) matched.push(expected);
  else console.error(`${expected.path}: ${faults.join('; ')}`);
}
const countOf = (all, format) => all.filter((entry) => entry.format === format).length;
const tallies = FORMATS.map((format) => `${format} ${countOf(matched, format)} of ${countOf(entries, format)}`);
console.log(`${matched.length} of ${entries.length} entries match: ${tallies.join(', ')}.`);
const poses = [matched, entries].map((all) => all.filter(({ pose }) => pose).length);
console.log(`${poses[0]} of ${poses[1]} poses match.`);

const mediaMatches = await checkMedia(root);

const looks = await inStudio(root, async (shoot, decodeAll) => [
  await checkPlayback(root, decodeAll, { hasAudioDecoder: true }),
  await checkPlayback(root, decodeAll, { hasAudioDecoder: false }),
  await checkLikeness(shoot, entries),
  await checkIntents(shoot, entries),
]);
process.exitCode =
  matched.length > 0 && matched.length === entries.length && mediaMatches && looks.every(Boolean) ? 0 : 1;
