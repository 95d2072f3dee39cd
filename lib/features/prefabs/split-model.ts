import * as vec3 from 'gl-matrix/vec3';
import type { LoadedModel, LoadedNode } from '../loading/loaded-model.js';
import { emptyBounds } from '../../core/math/vectors.js';
import { Model } from '../../resources/model.js';
import type { ModelPart } from '../../resources/model.js';

/** A node of a model, with a separate model of its own parts or of its GPU instances. */
export interface PrefabNode extends LoadedNode {
  readonly ownModel: Model | undefined;
}

/** Gives each node its own model. Nodes with the same parts share one. */
function split(nodes: readonly LoadedNode[], parts: readonly ModelPart[]): PrefabNode[] {
  const instances = new Map<number, LoadedNode[]>();
  for (const node of nodes) {
    if (!node.isInstance) continue;
    const siblings = instances.get(node.parent);
    if (siblings) siblings.push(node);
    else instances.set(node.parent, [node]);
  }
  const partIndices = new Map(parts.map((part, i) => [part, i]));
  const models = new Map<string, Model>();
  const ownModelOf = ({ parts, isInstance }: LoadedNode, index: number): Model | undefined => {
    const copies = instances.get(index);
    if (copies) return new Model(copies.map((copy) => ({ ...copy, parent: -1 })));
    if (isInstance || parts.length === 0) return undefined;
    const key = parts.map((part) => partIndices.get(part)).join();
    if (!models.has(key)) models.set(key, new Model([{ parts }]));
    return models.get(key);
  };
  return nodes.map((node, index) => ({ ...node, ownModel: ownModelOf(node, index) }));
}

/** OBJ has no transforms, so each object's origin is set to the center of its bounding box. */
function centerOrigins(nodes: readonly LoadedNode[]): PrefabNode[] {
  const boxes = nodes.map(emptyBounds);
  nodes.forEach(({ parts }, index) => {
    for (let ancestor = index; ancestor >= 0; ancestor = nodes[ancestor].parent) {
      const box = boxes[ancestor];
      for (const { min, max } of parts.map(({ geometry }) => geometry.bounds)) {
        box.min = vec3.min([0, 0, 0], box.min, min);
        box.max = vec3.max([0, 0, 0], box.max, max);
      }
    }
  });
  const origins = boxes.map(({ min, max }) => min.map((low, axis) => (low + max[axis]) / 2));
  return nodes.map((node, index) => ({
    ...node,
    position: vec3.subtract([0, 0, 0], origins[index], origins[node.parent] ?? [0, 0, 0]),
    ownModel:
      node.parts.length > 0
        ? new Model([{ parts: node.parts, position: origins[index].map((value) => -value) }])
        : undefined,
  }));
}

/** Cached, so that a prefab that is instantiated many times uploads its parts to the GPU once. */
const splitCache = /* @__PURE__ */ new WeakMap<Model, PrefabNode[]>();

/** Splits a model into its nodes, each with its own model. */
export function splitModel(model: Model): readonly PrefabNode[] {
  if (splitCache.has(model)) return splitCache.get(model) as PrefabNode[];
  const { nodes, format, atRest } = model as LoadedModel;
  const resting = nodes.map((node, index) => ({ ...node, parts: atRest.nodes[index].parts }));
  const prefabNodes = format === 'obj' ? centerOrigins(nodes) : split(resting, atRest.parts);
  splitCache.set(model, prefabNodes);
  return prefabNodes;
}
