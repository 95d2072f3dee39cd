import { vector } from '../../base/checks.js';
import { ProsceniumError } from '../../base/errors.js';
import { once } from '../../base/once.js';
import { decompose } from '../../math/pose.js';
import type { NodeData, PartData } from '../model-data.js';
import { Accessors } from './accessors.js';
import { materialReader } from './materials.js';
import { readPrimitive } from './primitives.js';
import { item, malformed } from './schema.js';
import type { Gltf, GltfNode } from './schema.js';

/** The most nodes in one model, counting each GPU instance as one. */
const MAX_NODES = 1_000_000;

/** The default scene's roots. A file with no scene is a library of nodes, and shows them all. */
function rootsOf({ scenes, scene = 0, nodes = [] }: Gltf): number[] {
  if (scenes?.length) return item(scenes, scene, 'scene').nodes ?? [];
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((index) => !children.has(index));
}

function poseOf({ matrix, translation, rotation, scale }: GltfNode): Pick<NodeData, 'position' | 'rotation' | 'scale'> {
  return matrix ? decompose(vector('A node matrix', matrix, 16)) : { position: translation, rotation, scale };
}

/** The default scene as a list of nodes, parents first. `buffers` are the file's buffers, fetched. */
export function readGltfNodes(json: Gltf, buffers: (Uint8Array | undefined)[]): NodeData[] {
  const accessors = new Accessors(json, buffers);
  const material = materialReader(json, accessors);
  const mesh = once((index: number): PartData[] =>
    item(json.meshes, index, 'mesh').primitives.flatMap((primitive) => {
      const geometry = readPrimitive(primitive, accessors);
      return geometry ? [{ geometry, material: material(primitive.material) }] : [];
    }),
  );

  const nodes: NodeData[] = [];
  const add = (node: NodeData): number => {
    if (nodes.length === MAX_NODES) throw new ProsceniumError('limit', `It has over ${MAX_NODES} nodes. Split it.`);
    return nodes.push(node) - 1;
  };

  const addInstances = (attributes: Record<string, number | undefined>, parent: number, parts: PartData[]): void => {
    const read = (index: number | undefined, width: number): Float32Array | undefined =>
      index === undefined ? undefined : accessors.floats(index, width);
    const positions = read(attributes.TRANSLATION, 3);
    const rotations = read(attributes.ROTATION, 4);
    const scales = read(attributes.SCALE, 3);
    const count = Math.max((positions ?? scales ?? []).length / 3, (rotations ?? []).length / 4);
    for (let i = 0; i < count; i++) {
      const position = positions?.subarray(i * 3, i * 3 + 3);
      const rotation = rotations?.subarray(i * 4, i * 4 + 4);
      add({ name: '', parent, position, rotation, scale: scales?.subarray(i * 3, i * 3 + 3), parts });
    }
  };

  const seen = new Set<number>();
  const queue = [...new Set(rootsOf(json))].map((index) => ({ index, parent: -1 }));
  for (const { index, parent } of queue) {
    const node = item(json.nodes, index, 'node');
    if (seen.has(index)) throw malformed(`Node ${index} has two parents, or is its own ancestor.`);
    seen.add(index);
    const parts = node.mesh === undefined ? [] : mesh(node.mesh);
    const instances = node.extensions?.EXT_mesh_gpu_instancing?.attributes;
    const self = add({ name: String(node.name ?? ''), parent, ...poseOf(node), parts: instances ? [] : parts });
    if (instances) addInstances(instances, self, parts);
    for (const child of node.children ?? []) queue.push({ index: child, parent: self });
  }
  return nodes;
}
