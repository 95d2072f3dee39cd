import { SceneNode } from '../../scene/scene-node.js';
import { Visual } from '../../scene/visual.js';
import type { Owner } from '../../engine/owner.js';
import { animationCodecs } from './animation-codecs.js';
import { codec } from './codec.js';
import type { Codec } from './codec.js';
import { particleCodec } from './particle-codec.js';
import { physicsCodecs } from './physics-codecs.js';
import { cameraAndLightCodecs, surroundingCodecs } from './stage-codecs.js';
import { visualCodecs } from './visual-codecs.js';

/** Things are made group by group, so that each finds what it needs: nodes, then what is on those. */
export function codecGroups(): Codec[][] {
  const plain = codec(
    'node',
    SceneNode,
    () => ({}),
    (_, { owner }, node) => new SceneNode(owner, node),
  );
  const [animator, bone, rootMotion] = animationCodecs();
  const [body, ...joints] = physicsCodecs();
  const isPlain = (thing: Owner): boolean => plain.matches(thing) && !bone.matches(thing);
  return [
    [...visualCodecs(), particleCodec(), ...cameraAndLightCodecs(), { ...plain, matches: isPlain }],
    [animator, body],
    [bone, rootMotion, ...joints, ...surroundingCodecs()],
  ];
}

/** What any node has, as its options. */
export const nodeOf = (node: SceneNode): Record<string, unknown> => ({
  ...{ name: node.name, position: node.getPosition(), rotation: node.getRotation(), scale: node.getScale() },
  ...{ inherit: node.inherit, visible: node.visible },
  ...(node instanceof Visual && { tint: node.tint, opacity: node.opacity, layer: node.layer }),
});
