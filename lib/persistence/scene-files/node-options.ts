import { pickDefined } from '../../core/pick-defined.js';
import type { PackedOptions } from '../../engine/protocols/scene-file.js';
import { hasAutoLod, setAutoLod } from '../../scene/auto-lod.js';
import type { MeshOptions } from '../../scene/mesh.js';
import type { SceneNode } from '../../scene/scene-node.js';
import { Visual } from '../../scene/visual.js';

/** Returns what a scene file stores for every node, in the form of its constructor's options. */
export const nodeOptionsOf = (node: SceneNode): PackedOptions => ({
  name: node.name,
  position: node.getPosition(),
  rotation: node.getRotation(),
  scale: node.getScale(),
  inherit: node.inherit,
  visible: node.visible,
  ...(node instanceof Visual && { tint: node.tint, opacity: node.opacity, layer: node.layer }),
  ...(!hasAutoLod(node) && { autoLod: false }),
});

/** Applies those options to a node whose constructor may not have taken them. */
export function applyNodeOptions(node: SceneNode, options: MeshOptions): void {
  const { position = [0, 0, 0], rotation = [0, 0, 0, 1], scale = 1 } = options;
  node.setPosition(position).setRotation(rotation);
  node.setScale(typeof scale === 'number' ? [scale, scale, scale] : scale).teleport();
  Object.assign(node, pickDefined(options, ['name', 'inherit', 'visible']));
  if (node instanceof Visual) Object.assign(node, pickDefined(options, ['tint', 'opacity', 'layer']));
  if (options.autoLod === false) setAutoLod(node, false);
}
