import { Document, NodeIO } from '@gltf-transform/core';
import { mat4, vec3 } from 'gl-matrix';
import { BONES } from './runner-body.mjs';
import { keysOf } from './runner-moves.mjs';

/** A GLB of a body on the demos' skeleton, with a clip for each of `moves`. `once` names those that do not loop. */
export function riggedModel(body, moves, { roughness, inPlace, once = [] }) {
  const file = new Document();
  const buffer = file.createBuffer();
  const accessor = (type, rows, Type = Float32Array) =>
    rows ? file.createAccessor().setBuffer(buffer).setType(type).setArray(new Type(rows.flat())) : null;
  const primitive = file
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', body.positions))
    .setAttribute('NORMAL', accessor('VEC3', body.normals))
    .setAttribute('COLOR_0', accessor('VEC3', body.colors))
    .setAttribute('JOINTS_0', accessor('VEC4', body.joints, Uint8Array))
    .setAttribute('WEIGHTS_0', accessor('VEC4', body.weights))
    .setIndices(accessor('SCALAR', body.indices, Uint16Array))
    .setMaterial(file.createMaterial('shell').setMetallicFactor(0).setRoughnessFactor(roughness));
  if (body.blink)
    primitive.addTarget(file.createPrimitiveTarget('blink').setAttribute('POSITION', accessor('VEC3', body.blink)));

  const scene = file.createScene();
  const skin = file.createSkin();
  const nodes = {};
  for (const [name, parent, place] of BONES) {
    const above = BONES.find(([other]) => other === parent)?.[2] ?? [0, 0, 0];
    skin.addJoint((nodes[name] = file.createNode(name).setTranslation(vec3.subtract([], place, above))));
    (nodes[parent] ?? scene).addChild(nodes[name]);
  }
  skin.setInverseBindMatrices(
    accessor(
      'MAT4',
      BONES.map(([, , place]) => mat4.fromTranslation([], vec3.negate([], place))),
    ),
  );
  const skinned = file.createNode('body').setSkin(skin).setMesh(file.createMesh('body').addPrimitive(primitive));
  file.getRoot().setDefaultScene(scene.addChild(skinned));

  for (const [name, move] of Object.entries(moves)) {
    const { times, hips, rotations, blinks: lids } = keysOf(move, { inPlace, loops: !once.includes(name) });
    const animation = file.createAnimation(name);
    const input = accessor('SCALAR', times);
    const track = (node, path, type, values) => {
      const sampler = file.createAnimationSampler().setInput(input).setOutput(accessor(type, values));
      animation
        .addSampler(sampler)
        .addChannel(file.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler));
    };
    track(nodes.hips, 'translation', 'VEC3', hips);
    BONES.forEach(([bone], i) => track(nodes[bone], 'rotation', 'VEC4', rotations[i]));
    if (body.blink) track(skinned, 'weights', 'SCALAR', lids);
  }
  return new NodeIO().writeBinary(file);
}
