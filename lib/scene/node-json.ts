import { integer } from '../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../core/errors.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { checkNodeOptions, SceneNode } from './scene-node.js';
import type { SceneNodeJSON, SceneNodeOptions } from './scene-node.js';

/**
 * Recreates a hierarchy of nodes from the output of {@link SceneNode.toJSON}. If any entry is invalid, the nodes that
 * were already created are destroyed again.
 *
 * @param owner - The scene, or an object in a scene, that owns the new nodes.
 * @param json - The parsed JSON.
 * @param create - Receives the options of each node, and may return a node that it created with them, such as a mesh.
 *   If it returns `false` or `undefined`, a plain `SceneNode` is created.
 * @returns The root of the new hierarchy.
 * @throws {@link ProsceniumError} `bad-argument` if the data is invalid, `unsupported` if it is in a newer version of
 *   the format, or `no-scene` if the owner is not in a scene.
 * @example
 * ```ts
 * const chest = nodesFromJSON(this, JSON.parse(text), (node) => node.name === 'lid' && new Mesh(this, 'lid', node));
 * ```
 */
export function nodesFromJSON(
  owner: Owner,
  json: SceneNodeJSON,
  create?: (options: SceneNodeOptions) => SceneNode | false | undefined,
): SceneNode {
  const { world } = sceneStateOf(owner, 'SceneNode');
  if (json?.version > 1) {
    const problem = `These nodes are in version ${formatValue(json.version)} of the format, and this Proscenium reads version 1.`;
    throw new ProsceniumError('unsupported', `${problem} Upgrade Proscenium.`);
  }
  if (json?.version !== 1 || !Array.isArray(json.nodes) || json.nodes.length === 0) {
    throw badArgument('The JSON of nodes', "the parsed output of a node's toJSON()", json);
  }
  world.reserve(json.nodes.length);
  const nodes: SceneNode[] = [];
  try {
    for (const [index, entry] of json.nodes.entries()) {
      const parent = integer(`The parent of node ${index}`, entry?.parent, index > 0 ? 0 : -1, index - 1);
      const { name, position, rotation, scale, inherit, visible } = entry;
      const options = { name, position, rotation, scale, inherit, visible, parent: nodes[parent] };
      checkNodeOptions(world, options);
      nodes.push(create?.(options) || new SceneNode(owner, options));
    }
  } catch (error) {
    for (const node of nodes.reverse()) node.destroy();
    throw error;
  }
  return nodes[0];
}
