import { vector } from '../../core/checks.js';
import { memoize } from '../../core/memoize.js';
import { decompose } from '../../core/math/pose.js';
import { checkNodeCount, within } from '../file-errors.js';
import type { GeometryData, NodeData, PartData, SceneData } from '../model-data.js';
import type { Accessors } from './accessors.js';
import { readCamera, readLight } from './attachments.js';
import { clamped, item, listOf, malformed, nameIn, describeObject, propertiesOf } from './schema.js';
import type { Attributes, Gltf, GltfNode } from './schema.js';

type Pose = Pick<NodeData, 'position' | 'rotation' | 'scale'>;

/** Some exporters write an all-zero quaternion to mean no rotation. */
const orNone = <T extends ArrayLike<number>>(rotation: T | undefined): T | undefined =>
  rotation && Array.from(rotation).some(Boolean) ? rotation : undefined;

function poseOf({ matrix, translation, rotation, scale }: GltfNode): Pose {
  if (matrix) return decompose(vector('Its matrix', matrix, 16));
  return {
    position: translation && vector('Its translation', translation),
    rotation: rotation && orNone(vector('Its rotation', rotation, 4)),
    scale: scale && vector('Its scale', scale),
  };
}

function readInstances(attributes: Attributes, accessors: Accessors): Pose[] {
  const read = (index: number | undefined, width: number): Float32Array | undefined =>
    index === undefined ? undefined : accessors.floats(index, width);
  const positions = read(attributes.TRANSLATION, 3);
  const rotations = read(attributes.ROTATION, 4);
  const scales = read(attributes.SCALE, 3);
  const length = Math.max((positions ?? scales ?? []).length / 3, (rotations ?? []).length / 4);
  checkNodeCount(length);
  const take = (values: Float32Array | undefined, i: number, width: number): Float32Array | undefined =>
    values && vector(`Instance ${i}`, values.subarray(i * width, (i + 1) * width), width);
  return Array.from({ length }, (_, i) => ({
    position: take(positions, i, 3),
    rotation: orNone(take(rotations, i, 4)),
    scale: take(scales, i, 3),
  }));
}

/** Returns each node's parent, or -1. Throws for a cycle anywhere, found by a topological sort (Kahn's algorithm). */
function parentsOf(nodes: GltfNode[]): Int32Array {
  const parents = new Int32Array(nodes.length).fill(-1);
  const inDegrees = new Int32Array(nodes.length);
  const childrenOf = (index: number): number[] => listOf(item(nodes, index, 'node').children, 'children');
  nodes.forEach((_, index) =>
    within(`node ${index}`, () => {
      for (const child of childrenOf(index)) {
        item(nodes, child, 'node');
        parents[child] = index;
        inDegrees[child]++;
      }
    }),
  );
  const sorted = [...nodes.keys()].filter((index) => inDegrees[index] === 0);
  for (const index of sorted) {
    for (const child of childrenOf(index)) {
      inDegrees[child]--;
      if (inDegrees[child] === 0) sorted.push(child);
    }
  }
  if (sorted.length === nodes.length) {
    // Nodes that share children can describe a huge tree in a few bytes, so its size is checked before it is built.
    const sizes = new Float64Array(nodes.length);
    for (const index of sorted.reverse()) {
      sizes[index] = childrenOf(index).reduce((sum, child) => sum + sizes[child], 1);
      checkNodeCount(sizes[index]);
    }
    return parents;
  }

  // Each unsorted node is on a cycle or below a cycle, so following its parents for long enough ends on the cycle.
  nodes.forEach((_, index) => {
    if (inDegrees[index] > 0) for (const child of childrenOf(index)) parents[child] = index;
  });
  const looped = nodes.reduce((index: number) => parents[index], inDegrees.findIndex(Boolean));
  throw malformed(`Its ${describeObject('node', looped, nodes[looped])} is its own ancestor.`);
}

/** A file with no scene is a library of nodes, or even of meshes, and all of them are shown. */
function nodesOf(json: Gltf): GltfNode[] {
  const nodes = listOf(json.nodes ?? json.meshes?.map(({ name }, mesh) => ({ name, mesh })), 'nodes');
  checkNodeCount(nodes.length);
  return nodes;
}

/** Returns the indices of the meshes that any scene shows. It skips damaged nodes, which `readScenes` reports. */
export function meshesInScenes(json: Gltf): number[] {
  const nodes = nodesOf(json);
  const scenes = listOf(json.scenes, 'scenes');
  const shown = new Set(scenes.length > 0 ? scenes.flatMap((scene) => scene?.nodes ?? []) : nodes.keys());
  const meshes = new Set<number>();
  for (const id of shown) {
    const { mesh, children } = nodes[id] ?? {};
    if (mesh !== undefined) meshes.add(mesh);
    if (Array.isArray(children)) for (const child of children) shown.add(child);
  }
  return [...meshes];
}

/** Returns each scene's nodes, parents first. A node with two parents, which glTF forbids, is copied under both. */
export function readScenes(json: Gltf, accessors: Accessors, meshes: ReadonlyMap<number, PartData[]>): SceneData[] {
  const sources = nodesOf(json);
  const parents = parentsOf(sources);
  const highestJoint = memoize(({ joints }: GeometryData) => joints?.reduce((a, b) => Math.max(a, b), 0) ?? 0);

  const template = memoize((id: number) => {
    const node = item(sources, id, 'node');
    const parts = meshes.get(node.mesh as number) ?? [];
    return within(describeObject('node', id, node), () => {
      const {
        camera,
        skin,
        extensions: { EXT_mesh_gpu_instancing: instancing, KHR_lights_punctual: lightExtension } = {},
      } = node;
      const joints = skin === undefined ? [] : item(json.skins, skin, 'skin').joints;
      const highest =
        skin === undefined ? -1 : parts.reduce((max, part) => Math.max(max, highestJoint(part.geometry)), -1);
      if (highest >= joints.length)
        throw malformed(`Its mesh uses joint ${highest}, and its skin has ${joints.length}.`);
      const meshJson = json.meshes?.[node.mesh as number] ?? {};
      const weights = parts[0]?.geometry.targets?.map((_, i) =>
        clamped((node.weights ?? meshJson.weights)?.[i], 0, -Infinity),
      );
      const data = {
        id,
        name: nameIn(node),
        ...poseOf(node),
        // Blender puts an object's custom properties on the node, and those of its data on the mesh.
        properties: { ...propertiesOf(meshJson), ...propertiesOf(node) },
        camera: camera === undefined ? undefined : readCamera(json, camera),
        light: lightExtension && readLight(json, lightExtension.light),
        skin,
        weights,
        parts: instancing ? [] : parts,
      };
      return { data, parts, joints, instances: instancing ? readInstances(instancing.attributes, accessors) : [] };
    });
  });

  let total = 0;
  const readScene = (listed: number[]): NodeData[] => {
    const nodes: NodeData[] = [];
    const add = (node: NodeData): number => {
      total += node.parts.length || 1;
      checkNodeCount(total);
      return nodes.push(node) - 1;
    };
    const seen = new Set<number>();
    const skins = new Set<number[]>();
    const walk = (root: number, isShown: boolean): void => {
      for (const queue = [[root, -1]]; queue.length > 0;) {
        const [id, parent] = queue.pop() as number[];
        const { data, parts, joints, instances } = template(id);
        const self = add(
          isShown ? { ...data, parent } : { id, name: data.name, ...poseOf(sources[id]), parent, parts: [] },
        );
        seen.add(id);
        if (isShown) skins.add(joints);
        for (const pose of isShown ? instances : [])
          add({ name: '', parent: self, ...pose, parts, weights: data.weights, isInstance: true });
        for (const child of [...(sources[id].children ?? [])].reverse()) queue.push([child, self]);
      }
    };
    // Some exporters list every node as a root.
    const roots = new Set(listed);
    for (const root of roots) if (!roots.has(parents[root])) walk(root, true);
    // A skeleton that the scene omits is added, without its meshes or other attachments.
    for (let joint of [...skins].flat()) {
      if (seen.has(joint)) continue;
      item(sources, joint, 'node'); // validates the index
      while (parents[joint] >= 0) joint = parents[joint];
      walk(joint, false);
    }
    return nodes;
  };

  const scenes = listOf(json.scenes, 'scenes');
  if (scenes.length === 0) return [{ name: '', nodes: readScene([...sources.keys()].filter((id) => parents[id] < 0)) }];
  return scenes.map((scene) => ({
    name: nameIn(scene),
    properties: propertiesOf(scene),
    nodes: readScene(listOf(scene.nodes, 'root nodes')),
  }));
}
