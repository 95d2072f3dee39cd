import { messageOf, ProsceniumError, show } from '../base/errors.js';
import { Camera } from '../components/camera.js';
import { DirectionalLight } from '../components/directional-light.js';
import { Mesh } from '../components/mesh.js';
import { SceneNode } from '../components/scene-node.js';
import type { Component } from '../engine/component.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { LoadedNode } from '../loaders/loaded-model.js';
import * as mat4 from '../math/mat4.js';
import { decompose, identity } from '../math/pose.js';
import { Model } from '../models/model.js';
import type { ModelPart } from '../models/model.js';
import { buildBodies, shapeInName, shapeOf } from './colliders.js';
import { typeOf } from './prefab-object.js';
import type { Piece } from './prefab-object.js';

/** Which of a file's things to make. Each is true by default. */
export interface Makings {
  cameras?: boolean;
  lights?: boolean;
  colliders?: boolean;
}

/** Each object, parents first, and the components that were made for it. */
export type Assembly = Map<Piece, Component[]>;

/** So that a prefab which is made many times puts its parts on the GPU once. */
const ownModels = /* @__PURE__ */ new WeakMap<Model, (Model | undefined)[]>();

/** For each node, a model of its own parts, or of its GPU instances. Nodes with the same parts get the same model. */
function splitModel(model: Model): (Model | undefined)[] {
  const nodes = model.nodes as readonly LoadedNode[];
  const instances = new Map<number, LoadedNode[]>();
  for (const node of nodes) {
    if (node.isInstance && !instances.get(node.parent)?.push(node)) instances.set(node.parent, [node]);
  }
  const numbers = new Map<ModelPart, number>(model.parts.map((part, i) => [part, i]));
  const models = new Map<string, Model>();
  return nodes.map(({ parts, isInstance }, index) => {
    const copies = instances.get(index);
    if (copies) return new Model(copies.map((copy) => ({ ...copy, parent: -1 })));
    if (isInstance || parts.length === 0) return undefined;
    const key = parts.map((part) => numbers.get(part)).join();
    if (!models.has(key)) models.set(key, new Model([{ parts }]));
    return models.get(key);
  });
}

/** Runs `make`, and says in any error which object it was for. */
function forObject<T>(name: string, make: () => T): T {
  try {
    return make();
  } catch (cause) {
    const code = cause instanceof ProsceniumError ? cause.code : 'bad-file';
    throw new ProsceniumError(code, `In the prefab's object ${show(name)}: ${messageOf(cause)}`, { cause });
  }
}

/** A collider belongs to the nearest object, from itself up, that has a `body` property. With none, it is its own. */
function addBodies(owner: Owner, assembly: Assembly): void {
  const holders = new Map<Piece | undefined, Piece | undefined>();
  const colliders = new Map<Piece, Piece[]>();
  for (const piece of assembly.keys()) {
    const holder = piece.properties.body === undefined ? holders.get(piece.parent) : piece;
    holders.set(piece, holder);
    if (holder === piece) colliders.set(piece, []);
    if (!forObject(piece.name, () => shapeOf(piece))) continue;
    if (!colliders.get(holder ?? piece)?.push(piece)) colliders.set(piece, [piece]);
  }
  const { runtime } = lifetimeOf(owner).context;
  const warn = (message: string): void => runtime.warn(message);
  for (const [piece, own] of colliders) {
    const made = forObject(piece.name, () => buildBodies(owner, piece, own.length > 0 ? own : [piece], warn));
    assembly.set(piece, made.concat(assembly.get(piece) ?? []));
  }
}

/** Makes a node below `root` for each of a model's, with its mesh, camera, light and bodies. */
export function assemble(owner: Owner, root: SceneNode, model: Model, makings: Makings): Assembly {
  const { cameras = true, lights = true, colliders = true } = makings;
  if (!ownModels.has(model)) ownModels.set(model, splitModel(model));
  const models = ownModels.get(model) as (Model | undefined)[];
  const [toWorld, matrices] = [root.getWorldMatrix(identity()), model.nodeMatrices];
  const assembly: Assembly = new Map();
  const pieces: Piece[] = [];
  (model.nodes as readonly LoadedNode[]).forEach((source, index) => {
    if (source.isInstance) return;
    const { name, position, rotation, scale, properties = {} } = source;
    const [parent, own] = [pieces[source.parent] as Piece | undefined, models[index]];
    forObject(name, () => {
      const visible = properties.visible !== false && properties.visible !== 0;
      const place = { name, position, rotation, scale, visible, parent: parent?.node ?? root };
      const node = own && !shapeInName(name) ? new Mesh(owner, own, place) : new SceneNode(owner, place);
      // A lens and a light take no scale from above, as in glTF.
      const mount = { parent: node, inherit: { scale: false } };
      const camera = cameras && source.camera ? new Camera(owner, { ...source.camera, ...mount }) : undefined;
      const { type, color, intensity } = (lights ? source.light : undefined) ?? {};
      const light = type === 'directional' ? new DirectionalLight(owner, { color, intensity, ...mount }) : undefined;
      mat4.multiply(matrices[index], toWorld, matrices[index]);
      const made = { node, model: own, camera, light, body: undefined, entity: undefined, ancestors: [] };
      pieces[index] = {
        name,
        type: typeOf(name, properties),
        properties,
        parent,
        ...decompose(matrices[index]),
        ...made,
      };
      assembly.set(
        pieces[index],
        [node, camera, light].filter((each) => each !== undefined),
      );
    });
  });
  if (colliders) addBodies(owner, assembly);
  return assembly;
}
