import { mat4 } from 'gl-matrix';
import { messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { Camera } from '../../scene/camera.js';
import { DirectionalLight } from '../../scene/directional-light.js';
import { Mesh } from '../../scene/mesh.js';
import { SceneNode } from '../../scene/scene-node.js';
import type { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import type { ModelCamera } from '../../formats/model-data.js';
import { PointLight, SpotLight } from '../graphics/lighting/punctual-lights.js';
import { decompose, identity } from '../../core/math/pose.js';
import type { Model } from '../../resources/model.js';
import { buildBody, shapeInName, shapeOf } from './colliders.js';
import { layoutOf } from './layout.js';
import { isSetTo, typeOf } from './prefab-object.js';
import type { Piece } from './prefab-object.js';

/** Which of a file's things to make. Each is true by default. */
export interface PrefabFilter {
  cameras?: boolean;
  lights?: boolean;
  colliders?: boolean;
}

/** Each object, parents first, and the components that were made for it. */
export type Assembly = Map<Piece, Component[]>;

/** A lens and a light take no scale from above, as in glTF. */
const UNSCALED = { scale: false };

const LIGHTS = { directional: DirectionalLight, point: PointLight, spot: SpotLight };

/** Runs `make`, and says in any error which object it was for. */
function forObject<T>(name: string, make: () => T): T {
  try {
    return make();
  } catch (cause) {
    const code = cause instanceof ProsceniumError ? cause.code : 'bad-file';
    throw new ProsceniumError(code, `In the prefab's object ${formatValue(name)}: ${messageOf(cause)}`, { cause });
  }
}

/** A collider belongs to the nearest object, from itself up, that has a `body` or is a `trigger`. With none, it is its own. */
function addBodies(owner: Owner, assembly: Assembly): void {
  const holders = new Map<Piece | undefined, Piece | undefined>();
  const colliders = new Map<Piece, Piece[]>();
  for (const piece of assembly.keys()) {
    const holder =
      piece.properties.body === undefined && !isSetTo(piece.properties.trigger, true)
        ? holders.get(piece.parent)
        : piece;
    holders.set(piece, holder);
    if (holder === piece) colliders.set(piece, []);
    if (!forObject(piece.name, () => shapeOf(piece))) continue;
    if (!colliders.get(holder ?? piece)?.push(piece)) colliders.set(piece, [piece]);
  }
  for (const [piece, own] of colliders) {
    const made = forObject(piece.name, () => buildBody(owner, piece, own.length > 0 ? own : [piece]));
    assembly.set(piece, made.concat(assembly.get(piece) ?? []));
  }
}

/** The first camera in a scene is the active one, so any that the file marks as that is made first. */
function addCameras(owner: Owner, assembly: Assembly, lenses: Map<Piece, ModelCamera>): void {
  const rank = ([{ properties }]: [Piece, unknown]): number => (isSetTo(properties.active, true) ? 0 : 1);
  for (const [piece, lens] of [...lenses].sort((a, b) => rank(a) - rank(b))) {
    piece.camera = forObject(piece.name, () => new Camera(owner, { ...lens, parent: piece.node, inherit: UNSCALED }));
    assembly.get(piece)?.push(piece.camera);
  }
}

/** Makes a node below `root` for each of a model's, with its mesh, camera, light and bodies. */
export function assemble(owner: Owner, root: SceneNode, model: Model, makings: PrefabFilter): Assembly {
  const { cameras = true, lights = true, colliders = true } = makings;
  const assembly: Assembly = new Map();
  const lenses = new Map<Piece, ModelCamera>();
  const placed = new Map<number, { piece?: Piece; world: Float64Array }>([
    [-1, { world: root.getWorldMatrix(identity()) }],
  ]);
  layoutOf(model).forEach((source, index) => {
    if (source.isInstance) return;
    const { name, position, rotation, scale, own, properties = {} } = source;
    const { piece: parent, world: above } = placed.get(source.parent)!;
    forObject(name, () => {
      const place = {
        name,
        position,
        rotation,
        scale,
        visible: !isSetTo(properties.visible, false),
        parent: parent?.node ?? root,
      };
      const node = own && !shapeInName(name) ? new Mesh(owner, own, place) : new SceneNode(owner, place);
      const shining = lights ? source.light : undefined;
      const shadows = isSetTo(properties.shadows, true);
      const light =
        shining &&
        new LIGHTS[shining.type](owner, {
          ...shining,
          range: shining.range ?? Infinity,
          shadows,
          parent: node,
          inherit: UNSCALED,
        });
      const world = node.getMatrix(identity());
      mat4.multiply(world, above, world);
      const later = { camera: undefined, body: undefined, entity: undefined, ancestors: [] };
      const piece = {
        name,
        type: typeOf(name, properties),
        properties,
        parent,
        ...decompose(world),
        node,
        model: own,
        light,
        ...later,
      };
      placed.set(index, { piece, world });
      assembly.set(piece, light ? [node, light] : [node]);
      if (source.camera) lenses.set(piece, source.camera);
    });
  });
  if (cameras) addCameras(owner, assembly, lenses);
  if (colliders) addBodies(owner, assembly);
  return assembly;
}
