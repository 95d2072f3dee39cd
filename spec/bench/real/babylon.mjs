import * as BABYLON from '@babylonjs/core';
import '@babylonjs/loaders/glTF/2.0/index.js';
import { LIGHT } from '../workloads.mjs';
import { BACKGROUND, LENS, modelsOf, SHADOW_MAP, yawAt } from './scenes.mjs';

const { Vector3 } = BABYLON;

function createShadows(sun) {
  const { size, radius } = SHADOW_MAP;
  sun.position = sun.direction.scale(-radius);
  Object.assign(sun, { shadowFrustumSize: 2 * radius, shadowMinZ: 0, shadowMaxZ: 2 * radius });
  return Object.assign(new BABYLON.ShadowGenerator(size, sun), {
    usePercentageCloserFiltering: true,
    filteringQuality: BABYLON.ShadowGenerator.QUALITY_MEDIUM,
    normalBias: (3 * radius) / size,
    bias: 0.001,
  });
}

/** An instance of the loaded model for each thing, which is the fastest way to give each its own object. */
export default async function start(canvas, { things, camera: pose, shadows = false }, urlOf) {
  const engine = new BABYLON.Engine(canvas, false);
  const scene = new BABYLON.Scene(engine);
  scene.useRightHandedSystem = true;
  scene.clearColor = new BABYLON.Color4(...BACKGROUND, 1);
  scene.skipPointerMovePicking = true;
  const camera = new BABYLON.TargetCamera('camera', Vector3.Zero(), scene);
  Object.assign(camera, { fov: (LENS.fov * Math.PI) / 180, minZ: LENS.near, maxZ: LENS.far });
  const sun = new BABYLON.DirectionalLight('sun', new Vector3(...LIGHT.direction), scene);
  sun.intensity = LIGHT.intensity;
  const generator = shadows && createShadows(sun);

  const options = { pluginOptions: { gltf: { animationStartMode: 0 } } };
  const load = async (name) => [name, await BABYLON.LoadAssetContainerAsync(urlOf(name), scene, options)];
  const models = new Map(await Promise.all(modelsOf({ things }).map(load)));
  for (const { meshes } of models.values()) for (const mesh of meshes) mesh.receiveShadows = shadows;
  const turning = [];
  for (const { model, position, scale, turns } of things) {
    const [root] = models.get(model).rootNodes;
    const object = new BABYLON.TransformNode('thing', scene);
    object.position.fromArray(position);
    object.scaling.setAll(scale);
    root.instantiateHierarchy(object, { doNotInstantiate: false });
    if (turns) turning.push(object);
    else for (const node of [object, ...object.getChildTransformNodes()]) node.freezeWorldMatrix();
    for (const mesh of object.getChildMeshes()) {
      mesh.cullingStrategy = BABYLON.AbstractMesh.CULLINGSTRATEGY_BOUNDINGSPHERE_ONLY;
      if (generator) generator.getShadowMap().renderList.push(mesh);
    }
  }

  const moveCamera = ({ position, target }) => {
    camera.position.fromArray(position);
    camera.setTarget(new Vector3(...target));
  };
  const draw = (time) => {
    for (const object of turning) object.rotation.y = yawAt(time);
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  };
  moveCamera(pose);
  await scene.whenReadyAsync(true);
  draw(0);
  for (const { materials } of models.values()) for (const material of materials) material.freeze();
  return { moveCamera, draw };
}
