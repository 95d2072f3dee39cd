import { integer, vector } from '../core/checks.js';
import { pickDefined } from '../core/pick-defined.js';
import { SOURCE_OPTIONS } from '../engine/component.js';
import type { Owner } from '../engine/owner.js';
import { sceneFileType } from '../engine/protocols/scene-file.js';
import type { PackedOptions, SceneFileModule, SceneFileType, SceneFileWriter } from '../engine/protocols/scene-file.js';
import { checkInstanceCount } from '../render/batching/instance-buffer.js';
import { LAYER_COUNT } from '../render/buffers/instance-state-table.js';
import { litRenderer, unlitRenderer } from '../render/programs/batch-renderers.js';
import { CascadedShadow } from '../render/shadows/cascaded-shadow.js';
import { Camera } from './camera.js';
import { DirectionalLight } from './directional-light.js';
import { LEVELS } from './has-lods.js';
import { RECORDS } from './instanced-node.js';
import { Instances } from './instances.js';
import { lineRenderer, Lines } from './lines.js';
import { LodMesh } from './lod-mesh.js';
import { Mesh } from './mesh.js';
import { pointRenderer, Points } from './points.js';
import type { RenderTarget } from './render-target.js';
import { SceneNode, worldOf } from './scene-node.js';
import { spriteRenderer } from './sprite-sheet.js';
import { FLIPBOOK, Sprite } from './sprite.js';
import { BEGIN_RECORD_WRITE } from './visual.js';

const FLOATS_PER_TINT = 4;

/** Returns a writable view of each of a mesh's custom attributes, by name. */
function attributesOf(mesh: Mesh): [name: string, values: Float32Array][] {
  const renderer = mesh.model.attributeRenderer;
  const at = renderer ? mesh[BEGIN_RECORD_WRITE]() : 0;
  const { data } = worldOf(mesh).instanceState.records;
  return Object.keys(renderer?.layout ?? {}).map((name) => {
    const [offset, size] = renderer!.packing!.locate(name);
    return [name, data.subarray(at + offset, at + offset + size)];
  });
}

const writeAttributes = (mesh: Mesh): Record<string, number[]> =>
  Object.fromEntries(attributesOf(mesh).map(([name, values]) => [name, [...values]]));

function readAttributes<T extends Mesh>(mesh: T, stored: Record<string, number[]>): T {
  for (const [name, values] of attributesOf(mesh))
    if (Object.hasOwn(stored, name)) values.set(vector(`The attribute ${name}`, stored[name], values.length));
  return mesh;
}

/** Returns the per-instance arrays of an `Instances`, by name. */
function arraysOf(instances: Instances): [name: string, values: Float32Array][] {
  const renderer = instances.model.attributeRenderer;
  const custom = Object.keys(renderer?.layout ?? {}).map((name): [string, Float32Array] => [
    `attribute ${name}`,
    instances.attribute(renderer!, name),
  ]);
  return [...Object.entries(pickDefined(instances, ['positions', 'rotations', 'scales', 'tints'])), ...custom];
}

const spriteType = (): SceneFileType =>
  sceneFileType(Sprite, {
    type: 'sprite',
    write: (sprite, writer) => ({
      model: writer.model(sprite.model),
      frame: sprite.frame,
      spin: sprite.spin,
      flipbook: sprite.playing ? pickDefined(sprite[FLIPBOOK]!, ['frames', 'fps', 'loop', 'seconds']) : undefined,
    }),
    read({ model, frame, spin, flipbook }, reader, node) {
      const options = { ...node, frame, spin };
      const sprite = reader.withModelNames([model], ([name]) => new Sprite(reader.owner, name, options));
      if (!flipbook) return sprite;
      const { seconds, ...playOptions } = flipbook;
      sprite.play(playOptions)[FLIPBOOK]!.advance(seconds);
      return sprite;
    },
  });

const lodMeshType = (): SceneFileType =>
  sceneFileType(LodMesh, {
    type: 'lodMesh',
    write: (mesh, writer) => ({
      levels: mesh[LEVELS].map(({ plain, until }) => ({ model: writer.model(plain.source), until })),
      ...mesh[SOURCE_OPTIONS],
      attributes: writeAttributes(mesh),
    }),
    read({ levels, hysteresis, fade, attributes }, reader, node) {
      const models = levels.map(({ model }) => model);
      const mesh = reader.withModelNames(models, (names) => {
        const namedLevels = levels.map(({ until }, i) => ({ model: names[i], until }));
        return new LodMesh(reader.owner, namedLevels, { ...node, hysteresis, fade });
      });
      return readAttributes(mesh, attributes);
    },
  });

const meshType = (): SceneFileType =>
  sceneFileType(Mesh, {
    type: 'mesh',
    write: (mesh, writer) => ({ model: writer.model(mesh.model), attributes: writeAttributes(mesh) }),
    read: ({ model, attributes }, reader, node) =>
      readAttributes(new Mesh(reader.owner, reader.model(model), node), attributes),
  });

const instancesType = (): SceneFileType =>
  sceneFileType(Instances, {
    type: 'instances',
    write: (instances, writer) => ({
      model: writer.model(instances.model),
      count: instances.count,
      sort: instances[RECORDS].sorted,
      arrays: Object.fromEntries(arraysOf(instances)),
    }),
    read({ model, count, sort, arrays }, reader, node) {
      const options = { ...node, sort, count: arrays.tints.length / FLOATS_PER_TINT };
      const instances = reader.withModelNames([model], ([name]) => new Instances(reader.owner, name, options));
      for (const [name, values] of arraysOf(instances)) if (Object.hasOwn(arrays, name)) values.set(arrays[name]);
      instances.update();
      instances.count = count;
      return instances;
    },
  });

/** Lines and points are stored as the records of their instance buffer. */
const primitiveListType = (type: string, Class: typeof Lines | typeof Points): SceneFileType =>
  sceneFileType(Class as typeof Lines, {
    type,
    write: ({ [RECORDS]: { table, size, stride, sorted } }) => ({
      records: table.data.slice(0, size * stride),
      sort: sorted,
    }),
    read({ records, sort }, { owner }, node) {
      const list = new Class(owner, { ...node, sort }) as Lines;
      const buffer = list[RECORDS];
      const count = integer(`The number of ${type}`, records.length / buffer.stride, 0);
      checkInstanceCount(worldOf(list), type, count, buffer.stride);
      buffer.resize(count);
      buffer.table.data.set(vector(`The records of ${type}`, records, records.length));
      buffer.remeasure();
      return list;
    },
  });

const cameraType = (): SceneFileType =>
  sceneFileType(Camera, {
    type: 'camera',
    write: (camera, writer) => ({
      ...pickDefined(camera, ['projection', 'fov', 'height', 'near', 'far', 'viewport', 'layers', 'background']),
      target: camera.target ? writer.texture(camera.target.texture) : undefined,
    }),
    read({ target, ...options }, reader, node) {
      const renderTarget = target === undefined ? null : (reader.renderTarget(target) as RenderTarget | undefined);
      return new Camera(reader.owner, { ...options, ...node, target: renderTarget });
    },
  });

function shadowOptionsOf(light: DirectionalLight): object | false {
  const shadow = light.shadows && worldOf(light).features.find((feature) => feature instanceof CascadedShadow);
  if (!shadow) return false;
  const { distance, bias, mask } = shadow.settings;
  const allLayers = [...Array(LAYER_COUNT).keys()];
  return { distance, bias, layers: mask === undefined ? undefined : allLayers.filter((layer) => (mask >> layer) & 1) };
}

const directionalLightType = (): SceneFileType =>
  sceneFileType(DirectionalLight, {
    type: 'directionalLight',
    write: (light) => ({ ...pickDefined(light, ['color', 'intensity']), shadows: shadowOptionsOf(light) }),
    read: (options, { owner }, node) => new DirectionalLight(owner, { ...options, ...node }),
  });

/** Returns the settings of a sky, a fog or an effect: its own properties that have a validating setter. */
export function writeSettings(object: Owner, writer: SceneFileWriter): PackedOptions {
  const names = Object.keys(object).filter((name) => 'set' in Object.getOwnPropertyDescriptor(object, name)!);
  return writer.pack(pickDefined(object, names as never[]));
}

/** Declares the format of a class that is described by its settings, and that may be disabled or tied to a camera. */
export const settingsType = (
  type: string,
  Class: new (owner: Owner, options: never) => Owner & { enabled?: boolean; camera?: Camera },
): SceneFileType =>
  sceneFileType(Class, {
    type,
    phase: 'dependents',
    write: (object, writer) => ({
      options: writeSettings(object, writer),
      enabled: object.enabled,
      camera: object.camera && (writer.find(object.camera) ?? null),
    }),
    read({ options, enabled, camera }, reader) {
      // `null` is a camera that had been destroyed. An effect that was tied to it showed nothing.
      const target = typeof camera === 'number' ? reader.objectAt(Camera, camera) : undefined;
      const state = { enabled: enabled && camera !== null, camera: target };
      return new Class(reader.owner, { ...reader.unpack<object>(options), ...state } as never);
    },
  });

/** The scene graph's own classes. It goes last among the modules, since it ends with the format of any plain node. */
export const sceneGraphModule = (): SceneFileModule => ({
  types: [
    spriteType(),
    lodMeshType(),
    meshType(),
    instancesType(),
    primitiveListType('lines', Lines),
    primitiveListType('points', Points),
    cameraType(),
    directionalLightType(),
    sceneFileType(SceneNode, {
      type: 'node',
      write: () => ({}),
      read: (_, { owner }, node) => new SceneNode(owner, node),
    }),
  ],
  renderers: [litRenderer, unlitRenderer, spriteRenderer, lineRenderer, pointRenderer],
});
