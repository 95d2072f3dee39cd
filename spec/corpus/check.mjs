// npm run corpus -- DIR   loads each glTF file that DIR/expected-3d.json lists, and compares it with what that says.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Camera, loadModel, Mesh, Scene } from '../../dist/esm/index.js';
import { play } from '../../dist/esm/testing/index.js';

/** A file that requires one of these must be refused, by that name. */
const UNREAD = ['KHR_draco_mesh_compression', 'EXT_meshopt_compression', 'KHR_texture_basisu'];
const CORNERS = { triangles: 3, lines: 2, points: 1 };

class Inspection extends Scene {
  static load = (assets, file) => loadModel(assets, 'model', file);
  ambient = 'white';
  mesh = new Mesh(this, 'model');
  bounds = this.mesh.getWorldBounds();
  diagonal = Math.hypot(...this.bounds.max.map((max, axis) => max - this.bounds.min[axis]));
  camera = new Camera(this, {
    position: this.bounds.max.map((max, axis) => (max + this.bounds.min[axis]) / 2 + (axis >> 1) * 2 * this.diagonal),
    near: this.diagonal,
    far: 3 * this.diagonal,
  });
}

/** How a loaded file differs from its entry. Counts are exact, and bounds within 0.1% of their diagonal. */
function differences(expected, { scene, engine }) {
  const counts = { triangles: 0, lines: 0, points: 0 };
  for (const { geometry } of scene.mesh.model.nodes.flatMap((node) => node.parts)) {
    counts[geometry.topology] += geometry.indices.length / CORNERS[geometry.topology];
  }
  const slack = 0.001 * scene.diagonal + 1e-5;
  const isNear = (end) =>
    expected.bounds[end].every((value, axis) => Math.abs(value - scene.bounds[end][axis]) <= slack);
  return [
    ...Object.keys(counts).map((kind) => counts[kind] !== expected[kind] && `${counts[kind]} ${kind}`),
    engine.stats.triangles !== expected.triangles && `${engine.stats.triangles} triangles drawn`,
    !(isNear('min') && isNear('max')) && `bounds ${JSON.stringify(scene.bounds)}`,
  ].filter(Boolean);
}

/** `'loaded'`, `'refused'`, or what is wrong. */
async function check(root, expected) {
  const unread = expected.extensionsRequired.find((name) => UNREAD.includes(name));
  try {
    const game = await play(Inspection, { root, data: expected.path });
    return differences(expected, game).join('; ') || 'loaded';
  } catch (error) {
    return unread && error.code === 'unsupported' && error.message.includes(unread) ? 'refused' : error.message;
  }
}

const root = path.resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? '.');
const list = path.join(root, 'expected-3d.json');
if (!existsSync(list)) {
  console.error(`There is no ${list}. Usage: npm run corpus -- DIR`);
  process.exit(2);
}

const tally = { loaded: 0, refused: 0, wrong: 0 };
for (const expected of JSON.parse(readFileSync(list, 'utf8')).filter(({ format }) => format === 'gltf')) {
  const outcome = await check(root, expected);
  if (!Object.hasOwn(tally, outcome)) console.error(`${expected.path}: ${outcome}`);
  tally[Object.hasOwn(tally, outcome) ? outcome : 'wrong']++;
}
console.log(
  `glTF: ${tally.loaded} as expected, ${tally.refused} compressed and refused by name, ${tally.wrong} wrong.`,
);
process.exitCode = tally.wrong > 0 || tally.loaded === 0 ? 1 : 0;
