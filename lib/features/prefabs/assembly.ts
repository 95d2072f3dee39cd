import * as mat4 from 'gl-matrix/mat4';
import type { ModelLight } from '../../formats/model-data.js';
import { messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { Camera } from '../../scene/camera.js';
import { DirectionalLight } from '../../scene/directional-light.js';
import { Mesh } from '../../scene/mesh.js';
import { SceneNode } from '../../scene/scene-node.js';
import type { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import type { ModelCamera } from '../../formats/model-data.js';
import { PointLight, SpotLight } from '../graphics/lighting/punctual-lights.js';
import { decompose, newMatrix } from '../../core/math/pose.js';
import type { Model } from '../../resources/model.js';
import { buildBody, shapeInName, shapeOf } from './colliders.js';
import { splitModel } from './split-model.js';
import { isSetTo, typeOf } from './prefab-object.js';
import type { MutablePrefabObject } from './prefab-object.js';

/** Which kinds of components a {@link Prefab} creates from its file. */
export interface PrefabFilter {
  /** Whether to create the file's cameras. @defaultValue `true` */
  cameras?: boolean;
  /** Whether to create the file's lights. @defaultValue `true` */
  lights?: boolean;
  /** Whether to create physics bodies for the file's colliders. @defaultValue `true` */
  colliders?: boolean;
}

export const PREFAB_FILTER_OPTIONS = ['cameras', 'lights', 'colliders'] as const;

/** Each object, parents first, with the components created for it. */
export type Assembly = Map<MutablePrefabObject, Component[]>;

/** Cameras and lights do not inherit scale, as in glTF. */
const UNSCALED = { scale: false };

/** Runs `create`, and adds the object's name to any error. */
function forObject<T>(name: string, create: () => T): T {
  try {
    return create();
  } catch (cause) {
    const code = cause instanceof ProsceniumError ? cause.code : 'bad-file';
    throw new ProsceniumError(code, `In the prefab's object ${formatValue(name)}: ${messageOf(cause)}`, { cause });
  }
}

/** A collider belongs to the nearest object, from itself up, that has a `body` or is a `trigger`, or else to itself. */
function addBodies(owner: Owner, assembly: Assembly): void {
  const bodyObjects = new Map<MutablePrefabObject | undefined, MutablePrefabObject | undefined>();
  const colliders = new Map<MutablePrefabObject, MutablePrefabObject[]>();
  for (const object of assembly.keys()) {
    const bodyObject =
      object.properties.body === undefined && !isSetTo(object.properties.trigger, true)
        ? bodyObjects.get(object.parent)
        : object;
    bodyObjects.set(object, bodyObject);
    if (bodyObject === object) colliders.set(object, []);
    if (!forObject(object.name, () => shapeOf(object))) continue;
    const siblings = colliders.get(bodyObject ?? object);
    if (siblings) siblings.push(object);
    else colliders.set(object, [object]);
  }
  for (const [object, own] of colliders) {
    const created = forObject(object.name, () => buildBody(owner, object, own.length > 0 ? own : [object]));
    assembly.set(object, created.concat(assembly.get(object) ?? []));
  }
}

/** The first camera in a scene is the active camera, so any that the file marks as active is created first. */
function addCameras(owner: Owner, assembly: Assembly, cameraData: Map<MutablePrefabObject, ModelCamera>): void {
  const rank = ([{ properties }]: [MutablePrefabObject, unknown]): number => (isSetTo(properties.active, true) ? 0 : 1);
  for (const [object, data] of [...cameraData].sort((a, b) => rank(a) - rank(b))) {
    object.camera = forObject(
      object.name,
      () => new Camera(owner, { ...data, parent: object.node, inherit: UNSCALED }),
    );
    assembly.get(object)?.push(object.camera);
  }
}

/** Creates a node below `root` for each node of a model, with its mesh, camera, light and bodies. */
export function assemble(owner: Owner, root: SceneNode, model: Model, filter: PrefabFilter): Assembly {
  const { cameras = true, lights = true, colliders = true } = filter;
  const assembly: Assembly = new Map();
  const cameraData = new Map<MutablePrefabObject, ModelCamera>();
  const placed = new Map<number, { object?: MutablePrefabObject; world: Float64Array }>([
    [-1, { world: root.getWorldMatrix(newMatrix()) }],
  ]);
  splitModel(model).forEach((source, index) => {
    if (source.isInstance) return;
    const { name, position, rotation, scale, ownModel, properties = {} } = source;
    const { object: parent, world: parentWorld } = placed.get(source.parent)!;
    forObject(name, () => {
      const nodeOptions = {
        name,
        position,
        rotation,
        scale,
        visible: !isSetTo(properties.visible, false),
        parent: parent?.node ?? root,
      };
      const node =
        ownModel && !shapeInName(name) ? new Mesh(owner, ownModel, nodeOptions) : new SceneNode(owner, nodeOptions);
      const shadows = isSetTo(properties.shadows, true);
      const light = lights && source.light ? createLight(owner, source.light, node, shadows) : undefined;
      const world = node.getMatrix(newMatrix());
      mat4.multiply(world, parentWorld, world);
      const unsetFields = { camera: undefined, body: undefined, entity: undefined, ancestors: [] };
      const object = {
        name,
        type: typeOf(name, properties),
        properties,
        parent,
        ...decompose(world),
        node,
        model: ownModel,
        light,
        ...unsetFields,
      };
      placed.set(index, { object, world });
      assembly.set(object, light ? [node, light] : [node]);
      if (source.camera) cameraData.set(object, source.camera);
    });
  });
  if (cameras) addCameras(owner, assembly, cameraData);
  if (colliders) addBodies(owner, assembly);
  return assembly;
}

function createLight(
  owner: Owner,
  data: ModelLight,
  parent: SceneNode,
  shadows: boolean,
): DirectionalLight | PointLight | SpotLight {
  const { type, color, intensity, range = Infinity, innerAngle, outerAngle } = data;
  const options = { color, intensity, shadows, parent, inherit: UNSCALED };
  if (type === 'directional') return new DirectionalLight(owner, options);
  if (type === 'point') return new PointLight(owner, { ...options, range });
  return new SpotLight(owner, { ...options, range, innerAngle, outerAngle });
}
