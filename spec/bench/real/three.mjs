import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { LIGHT } from '../workloads.mjs';
import { BACKGROUND, LENS, modelsOf, SHADOW_MAP, yawAt } from './scenes.mjs';

function createSun(shadows) {
  const { size, radius } = SHADOW_MAP;
  const sun = new THREE.DirectionalLight('white', LIGHT.intensity);
  sun.position.fromArray(LIGHT.direction).multiplyScalar(-radius);
  sun.castShadow = shadows;
  sun.shadow.mapSize.set(size, size);
  sun.shadow.normalBias = (3 * radius) / size;
  Object.assign(sun.shadow.camera, { left: -radius, right: radius, top: radius, bottom: -radius, far: 2 * radius });
  return sun;
}

/** A clone of the loaded model for each thing. The matrices of still things are not updated. */
export default async function start(canvas, { things, camera: pose, shadows = false }, urlOf) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: false });
  renderer.shadowMap.enabled = shadows;
  renderer.setClearColor(new THREE.Color().setRGB(...BACKGROUND, THREE.SRGBColorSpace));
  const scene = new THREE.Scene().add(createSun(shadows));
  scene.matrixAutoUpdate = false;
  const camera = new THREE.PerspectiveCamera(LENS.fov, canvas.width / canvas.height, LENS.near, LENS.far);

  const loader = new GLTFLoader();
  const load = async (name) => [name, (await loader.loadAsync(urlOf(name))).scene];
  const models = new Map(await Promise.all(modelsOf({ things }).map(load)));
  const turning = [];
  for (const { model, position, scale, turns } of things) {
    const object = models.get(model).clone();
    object.position.fromArray(position);
    object.scale.setScalar(scale);
    object.traverse((node) => {
      node.castShadow = shadows;
      node.receiveShadow = shadows;
      node.updateMatrix();
      node.matrixAutoUpdate = turns && node === object;
    });
    scene.add(object);
    if (turns) turning.push(object);
  }

  const moveCamera = ({ position, target }) => {
    camera.position.fromArray(position);
    camera.lookAt(...target);
  };
  const draw = (time) => {
    for (const object of turning) object.rotation.y = yawAt(time);
    renderer.render(scene, camera);
  };
  moveCamera(pose);
  draw(0);
  return { moveCamera, draw };
}
