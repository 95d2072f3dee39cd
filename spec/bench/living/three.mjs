import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { clone } from 'three/addons/utils/SkeletonUtils.js';
import { stage } from '../contenders/three.mjs';
import { RUNNER } from './workloads.mjs';

/** A clone and a mixer for each. */
async function plain(canvas, { things, camera }) {
  const { scene, render } = stage(canvas, { ...camera, yawAt: () => 0 });
  const file = await new GLTFLoader().loadAsync(RUNNER);
  const mixers = things.map(({ x, z, heading, time }) => {
    const copy = clone(file.scene);
    copy.position.set(x, 0, z);
    copy.rotation.y = heading;
    copy.traverse((node) => (node.frustumCulled = false));
    scene.add(copy);
    const mixer = new THREE.AnimationMixer(copy);
    mixer.clipAction(file.animations[0]).play().time = time;
    return mixer;
  });
  let last = 0;
  return (now) => {
    for (const mixer of mixers) mixer.update(now - last);
    render((last = now));
  };
}

export default { plain };
