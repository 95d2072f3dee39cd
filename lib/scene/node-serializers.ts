import { quatLength } from '../core/math/vectors.js';
import type { Quat, Vec3 } from '../core/math/vectors.js';
import type { Serializer } from '../engine/protocols/serialize.js';
import type { SceneNode } from './scene-node.js';
import { SLOT, STORE } from './transform-node.js';
import type { Visual } from './visual.js';

interface NodeState {
  position: Vec3;
  rotation: Quat;
  scale: Vec3;
  visible: boolean;
}

export const nodeSerializer: Serializer<SceneNode, NodeState> = {
  save: (node) => ({
    position: node.getPosition(),
    rotation: node.getRotation(),
    scale: node.getScale(),
    visible: node.visible,
  }),
  restore(node, { position, rotation, scale, visible }) {
    node.setPosition(position).setScale(scale).setRotation(rotation).teleport();
    node.visible = visible;
    // `setRotation` normalizes, which may change the last bits of a rotation that is already a unit quaternion.
    if (Math.abs(quatLength('A rotation', rotation) - 1) < 1e-12) node[STORE].setRotation(node[SLOT], rotation);
  },
};

export const visualSerializer: Serializer<Visual, { tint?: number[]; opacity?: number }> = {
  save: ({ tint, opacity }) => ({ tint: [...tint], opacity }),
  restore(visual, { tint, opacity = 1 }) {
    // A visual whose tint has never been set has no tint record, and setting one would allocate it.
    if (!tint || (opacity === visual.opacity && tint.join() === visual.tint.join())) return;
    visual.tint = tint;
    visual.opacity = opacity;
  },
};
