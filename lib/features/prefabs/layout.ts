import type { LoadedModel, LoadedNode } from '../loading/loaded-model.js';
import { emptyBounds } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { Model } from '../../resources/model.js';
import type { ModelPart } from '../../resources/model.js';

/** One of a model's nodes, with a model of its own parts, or of its GPU instances. */
export interface LayoutNode extends LoadedNode {
  readonly own: Model | undefined;
}

/** Nodes with the same parts get the same model. */
function split(nodes: readonly LoadedNode[], parts: readonly ModelPart[]): LayoutNode[] {
  const instances = new Map<number, LoadedNode[]>();
  for (const node of nodes) {
    if (node.isInstance && !instances.get(node.parent)?.push(node)) instances.set(node.parent, [node]);
  }
  const numbers = new Map(parts.map((part, i) => [part, i]));
  const models = new Map<string, Model>();
  const ownOf = ({ parts, isInstance }: LoadedNode, index: number): Model | undefined => {
    const copies = instances.get(index);
    if (copies) return new Model(copies.map((copy) => ({ ...copy, parent: -1 })));
    if (isInstance || parts.length === 0) return undefined;
    const key = parts.map((part) => numbers.get(part)).join();
    if (!models.has(key)) models.set(key, new Model([{ parts }]));
    return models.get(key);
  };
  return nodes.map((node, index) => ({ ...node, own: ownOf(node, index) }));
}

/** OBJ has no poses, so each object is given the centre of what is in it as its origin. */
function centre(nodes: readonly LoadedNode[]): LayoutNode[] {
  const boxes = nodes.map(emptyBounds);
  nodes.forEach(({ parts }, index) => {
    for (let above = index; above >= 0; above = nodes[above].parent) {
      const box = boxes[above];
      for (const { min, max } of parts.map(({ geometry }) => geometry.bounds)) {
        box.min = box.min.map((value, axis) => Math.min(value, min[axis])) as Vec3;
        box.max = box.max.map((value, axis) => Math.max(value, max[axis])) as Vec3;
      }
    }
  });
  const origins = boxes.map(({ min, max }) => min.map((low, axis) => (low + max[axis]) / 2));
  return nodes.map((node, index) => ({
    ...node,
    position: origins[index].map((value, axis) => value - (origins[node.parent]?.[axis] ?? 0)) as Vec3,
    own:
      node.parts.length > 0
        ? new Model([{ parts: node.parts, position: origins[index].map((value) => -value) }])
        : undefined,
  }));
}

/** So that a prefab which is made many times puts its parts on the GPU once. */
const layouts = /* @__PURE__ */ new WeakMap<Model, LayoutNode[]>();

/** A model taken apart, a node at a time. */
export function layoutOf(model: Model): readonly LayoutNode[] {
  if (layouts.has(model)) return layouts.get(model) as LayoutNode[];
  const { nodes, format, atRest } = model as LoadedModel;
  const resting = nodes.map((node, index) => ({ ...node, parts: atRest.nodes[index].parts }));
  const layout = format === 'obj' ? centre(nodes) : split(resting, atRest.parts);
  layouts.set(model, layout);
  return layout;
}
