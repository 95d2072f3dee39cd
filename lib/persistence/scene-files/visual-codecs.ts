import { integer, vector } from '../../core/checks.js';
import { RECORDS } from '../../scene/instanced-node.js';
import { Instances } from '../../scene/instances.js';
import { LEVELS } from '../../scene/has-lods.js';
import { Lines } from '../../scene/lines.js';
import { LodMesh } from '../../scene/lod-mesh.js';
import { Mesh } from '../../scene/mesh.js';
import { Points } from '../../scene/points.js';
import { worldOf } from '../../scene/scene-node.js';
import { FLIPBOOK, Sprite } from '../../scene/sprite.js';
import { OPEN_RECORD } from '../../scene/visual.js';
import { SOURCE_OPTIONS } from '../../engine/component.js';
import { checkBulkSize } from '../../render/batching/instance-buffer.js';
import { Heightmap } from '../../features/graphics/terrain/heightmap.js';
import { Terrain } from '../../features/graphics/terrain/terrain.js';
import { WorldText } from '../../features/graphics/text/world-text.js';
import { codec } from './codec.js';
import type { Codec } from './codec.js';
import { pick } from './document.js';

/** The floats of a record's tint, which its attributes follow. */
const TINT = 4;

/** Where each of a mesh's attributes is kept, by name. */
function attributesOf(mesh: Mesh): [name: string, values: Float32Array][] {
  const renderer = mesh.model.attributed;
  const at = renderer ? mesh[OPEN_RECORD]() : 0;
  const { data } = worldOf(mesh).looks.records;
  return Object.keys(renderer?.layout ?? {}).map((name) => {
    const [offset, size] = renderer!.packing!.locate(name);
    return [name, data.subarray(at + offset, at + offset + size)];
  });
}

const writeAttributes = (mesh: Mesh): Record<string, number[]> =>
  Object.fromEntries(attributesOf(mesh).map(([name, values]) => [name, [...values]]));

function readAttributes<T extends Mesh>(mesh: T, saved: Record<string, number[]>): T {
  for (const [name, values] of attributesOf(mesh))
    if (Object.hasOwn(saved, name)) values.set(vector(`The attribute ${name}`, saved[name], values.length));
  return mesh;
}

/** The arrays of an `Instances`, by name. */
function arraysOf(instances: Instances): [name: string, values: Float32Array][] {
  const renderer = instances.model.attributed;
  const own = Object.keys(renderer?.layout ?? {}).map((name): [string, Float32Array] => [
    `attribute ${name}`,
    instances.attribute(renderer!, name),
  ]);
  return [...Object.entries(pick(instances, ['positions', 'rotations', 'scales', 'tints'])), ...own];
}

/** Lines and points are kept as their records. */
const strokes = (type: string, Class: typeof Lines | typeof Points): Codec =>
  codec(
    type,
    Class as typeof Lines,
    ({ [RECORDS]: { table, size, stride, sorted } }) => ({ records: table.data.slice(0, size * stride), sort: sorted }),
    ({ records, sort }, { owner }, node) => {
      const made = new Class(owner, { ...node, sort }) as Lines;
      const bulk = made[RECORDS];
      const count = integer(`The number of ${type}`, records.length / bulk.stride, 0);
      checkBulkSize(worldOf(made), type, count, bulk.stride);
      bulk.resize(count);
      bulk.table.data.set(vector(`The records of ${type}`, records, records.length));
      bulk.remeasure();
      return made;
    },
  );

/** A class comes before any that it extends. */
export const visualCodecs = (): Codec[] => [
  codec(
    'sprite',
    Sprite,
    (sprite, writer) => ({
      model: writer.model(sprite.model),
      frame: sprite.frame,
      spin: sprite.spin,
      flipbook: sprite.playing ? pick(sprite[FLIPBOOK]!, ['frames', 'fps', 'loop', 'seconds']) : undefined,
    }),
    ({ model, frame, spin, flipbook }, reader, node) => {
      const sprite = reader.withNames([model], ([name]) => new Sprite(reader.owner, name, { ...node, frame, spin }));
      if (flipbook) sprite.play(flipbook)[FLIPBOOK]!.skip(flipbook.seconds);
      return sprite;
    },
  ),
  codec(
    'lodMesh',
    LodMesh,
    (mesh, writer) => ({
      levels: mesh[LEVELS].map(({ plain, until }) => ({ model: writer.model(plain.source), until })),
      ...mesh[SOURCE_OPTIONS],
      attributes: writeAttributes(mesh),
    }),
    ({ levels, hysteresis, fade, attributes }, reader, node) =>
      reader.withNames(
        levels.map(({ model }) => model),
        (names) =>
          readAttributes(
            new LodMesh(
              reader.owner,
              levels.map(({ until }, i) => ({ model: names[i], until })),
              { ...node, hysteresis, fade },
            ),
            attributes,
          ),
      ),
  ),
  codec(
    'mesh',
    Mesh,
    (mesh, writer) => ({ model: writer.model(mesh.model), attributes: writeAttributes(mesh) }),
    ({ model, attributes }, reader, node) =>
      readAttributes(new Mesh(reader.owner, reader.model(model), node), attributes),
  ),
  codec(
    'instances',
    Instances,
    (each, writer) => ({
      model: writer.model(each.model),
      count: each.count,
      sort: each[RECORDS].sorted,
      arrays: Object.fromEntries(arraysOf(each)),
    }),
    ({ model, count, sort, arrays }, reader, node) => {
      const made = reader.withNames(
        [model],
        ([name]) => new Instances(reader.owner, name, { ...node, sort, count: arrays.tints.length / TINT }),
      );
      for (const [name, values] of arraysOf(made)) if (Object.hasOwn(arrays, name)) values.set(arrays[name]);
      made.update().count = count;
      return made;
    },
  ),
  strokes('lines', Lines),
  strokes('points', Points),
  codec(
    'text',
    WorldText,
    (text, writer) => ({ options: writer.pack({ ...text[SOURCE_OPTIONS], parent: undefined, text: text.text }) }),
    ({ options }, reader, node) => new WorldText(reader.owner, { ...reader.unpack(options), ...node }),
  ),
  codec(
    'terrain',
    Terrain,
    (terrain, writer) => ({
      heightmap: pick(terrain.heightmap, ['heights', 'columns', 'width', 'depth']),
      options: writer.pack({ ...terrain[SOURCE_OPTIONS], parent: undefined, heightmap: undefined }),
    }),
    ({ heightmap, options }, reader, node) =>
      new Terrain(reader.owner, { ...reader.unpack(options), ...node, heightmap: new Heightmap(heightmap) }),
  ),
];
