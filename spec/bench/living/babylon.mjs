import * as BABYLON from '@babylonjs/core';
import { BONES, runnerBody } from '../../../demos/art/runner-body.mjs';
import { keysOf, MOVES } from '../../../demos/art/runner-moves.mjs';
import { stage } from '../contenders/babylon.mjs';
import { TICK } from '../workloads.mjs';
import { DOT } from './workloads.mjs';

const { Animation, Color4, Matrix, Quaternion, Vector3 } = BABYLON;
const { times, hips, rotations } = keysOf(MOVES.walk, { inPlace: true, loops: true });
const FRAMES = times.length - 1;
const SECONDS = times.at(-1);

/** Its bones are animated directly, which is less work than the nodes that its glTF loader would link to them. */
function runnerOf({ scene, materialOf }) {
  const { positions, normals, colors, joints, weights, indices } = runnerBody(1);
  const arrays = {
    positions,
    normals,
    indices,
    colors: colors.map((color) => [...color, 1]),
    matricesIndices: joints,
    matricesWeights: weights,
  };
  const mesh = Object.assign(new BABYLON.Mesh('runner', scene), { material: materialOf([1, 1, 1]) });
  const data = Object.fromEntries(Object.entries(arrays).map(([name, rows]) => [name, rows.flat()]));
  Object.assign(new BABYLON.VertexData(), data).applyToMesh(mesh);
  mesh.sideOrientation = BABYLON.Material.CounterClockWiseSideOrientation;
  mesh.alwaysSelectAsActiveMesh = mesh.doNotSyncBoundingInfo = true;
  const skeleton = (mesh.skeleton = new BABYLON.Skeleton('runner', 'runner', scene));
  const track = (property, type, values) => {
    const animation = new Animation(property, property, FRAMES / SECONDS, type);
    animation.setKeys(values.map((value, frame) => ({ frame, value })));
    return animation;
  };
  BONES.forEach(([name, parent, place], i) => {
    const above = BONES.findIndex(([other]) => other === parent);
    const offset = place.map((value, axis) => value - (BONES[above]?.[2][axis] ?? 0));
    const { animations } = new BABYLON.Bone(name, skeleton, skeleton.bones[above], Matrix.Translation(...offset));
    animations.push(
      track(
        'rotationQuaternion',
        Animation.ANIMATIONTYPE_QUATERNION,
        rotations[i].map((q) => new Quaternion(...q)),
      ),
    );
    if (!parent)
      animations.push(
        track(
          'position',
          Animation.ANIMATIONTYPE_VECTOR3,
          hips.map((p) => new Vector3(...p)),
        ),
      );
  });
  return mesh;
}

/** Has the scene go by the benchmark's clock, and not the wall's. */
function paced({ scene, render }) {
  let last = 0;
  let step = 0;
  scene.animate = () => {
    scene._animationRatio = step / TICK;
    scene._animate(1000 * step || 1e-9);
  };
  return (now) => {
    step = now - last;
    render((last = now));
  };
}

async function crowd(canvas, { things, camera }) {
  const staged = stage(canvas, camera);
  const source = runnerOf(staged);
  const playing = things.map(({ x, z, heading }) => {
    const mesh = source.clone('runner');
    mesh.skeleton = source.skeleton.clone('runner');
    mesh.position.set(x, 0, z);
    mesh.rotation.y = heading;
    mesh.freezeWorldMatrix();
    return mesh.skeleton.bones.map((bone) => staged.scene.beginAnimation(bone, 0, FRAMES, true));
  });
  source.setEnabled(false);
  const frame = paced(staged);
  await staged.ready();
  playing.forEach((bones, i) => bones.forEach((each) => each.goToFrame((things[i].time * FRAMES) / SECONDS)));
  return frame;
}

async function fountain(canvas, { rate, lifetime, velocity, size, color, alpha, additive, camera }) {
  const staged = stage(canvas, camera);
  const system = new BABYLON.ParticleSystem('fountain', 1.1 * rate * (lifetime[0] + lifetime[1]) * 0.5, staged.scene);
  const shown = (opacity) => new Color4(...new BABYLON.Color3(...color).toGammaSpace(true).asArray(), opacity);
  system.createPointEmitter(new Vector3(...velocity.min), new Vector3(...velocity.max));
  system.addSizeGradient(0, ...size).addSizeGradient(1, 0);
  Object.assign(system, {
    particleTexture: BABYLON.RawTexture.CreateRGBATexture(DOT, 16, 16, staged.scene),
    emitter: Vector3.Zero(),
    emitRate: rate,
    minLifeTime: lifetime[0],
    maxLifeTime: lifetime[1],
    gravity: new Vector3(0, -9.81, 0),
    color1: shown(alpha),
    color2: shown(alpha),
    colorDead: shown(0),
    blendMode: BABYLON.ParticleSystem[additive ? 'BLENDMODE_ADD' : 'BLENDMODE_STANDARD'],
    updateSpeed: TICK,
    preWarmCycles: 3 / TICK,
  }).start();
  const frame = paced(staged);
  await staged.ready();
  // It cannot skip ahead, and looks the same at any time.
  let frames = 0;
  return () => frame(++frames * TICK);
}

/** Thin instances that read poses baked into a texture. They step from frame to frame, and cannot blend or carry anything. */
async function baked(canvas, { things, camera }) {
  const staged = stage(canvas, camera);
  const mesh = runnerOf(staged);
  const count = 4 * FRAMES;
  const poses = Array.from({ length: count }, (_, frame) => {
    for (const bone of mesh.skeleton.bones)
      for (const each of bone.animations) bone[each.targetProperty] = each.evaluate(frame / 4);
    mesh.skeleton.prepare(true);
    return [...mesh.skeleton.getTransformMatrices(mesh)];
  });
  const manager = (mesh.bakedVertexAnimationManager = new BABYLON.BakedVertexAnimationManager(staged.scene));
  manager.texture = new BABYLON.VertexAnimationBaker(staged.scene, mesh).textureFromBakedVertexData(
    Float32Array.from(poses.flat()),
  );
  const placeOf = ({ x, z, heading }) => [...Matrix.RotationY(heading).setTranslationFromFloats(x, 0, z).asArray()];
  mesh.thinInstanceSetBuffer('matrix', Float32Array.from(things.flatMap(placeOf)), 16);
  const settings = things.flatMap(({ time }) => [0, count - 1, (time * count) / SECONDS, count / SECONDS]);
  mesh.thinInstanceSetBuffer('bakedVertexAnimationSettingsInstanced', Float32Array.from(settings), 4);
  await staged.ready();
  return (now) => staged.render((manager.time = now));
}

export default { plain: (canvas, workload) => (workload.things ? crowd : fountain)(canvas, workload), baked };
