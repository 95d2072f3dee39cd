import * as BABYLON from '@babylonjs/core';
import { COLORS, LIGHT, ROUGHNESS } from '../workloads.mjs';

const { Color3, Color4, Matrix, Quaternion, Vector3 } = BABYLON;

function stage(canvas, { position, fov, near, far }) {
  const engine = new BABYLON.Engine(canvas, false);
  const scene = new BABYLON.Scene(engine);
  scene.useRightHandedSystem = true;
  scene.clearColor = new Color4(0, 0, 0, 1);
  scene.skipPointerMovePicking = true;
  const camera = new BABYLON.TargetCamera('camera', new Vector3(...position), scene);
  camera.setTarget(Vector3.Zero());
  Object.assign(camera, { fov: (fov * Math.PI) / 180, minZ: near, maxZ: far });
  new BABYLON.DirectionalLight('light', new Vector3(...LIGHT.direction), scene).intensity = LIGHT.intensity;

  const cubeOf = (color) => {
    const cube = BABYLON.CreateBox('cube', {}, scene);
    cube.material = new BABYLON.PBRMaterial('material', scene);
    Object.assign(cube.material, { albedoColor: new Color3(...color), metallic: 0, roughness: ROUGHNESS });
    return cube;
  };
  const render = () => {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  };
  return { scene, cubeOf, render };
}

/** An object for each thing, by `createInstance`, which is the fastest such way that Babylon.js has. */
async function plain(canvas, { things, camera, heightAt, angleAt }) {
  const { scene, cubeOf, render } = stage(canvas, camera);
  const sources = COLORS.map(cubeOf);
  const meshes = things.map((thing) => sources[thing.color].createInstance('cube'));
  const axes = things.map((thing) => new Vector3(...thing.axis));
  for (const source of sources) source.isVisible = false;
  for (const mesh of meshes) mesh.rotationQuaternion = new Quaternion();
  await scene.whenReadyAsync();
  return (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      meshes[i].position.set(thing.x, heightAt(thing, time), thing.z);
      Quaternion.RotationAxisToRef(axes[i], angleAt(thing, time), meshes[i].rotationQuaternion);
    }
    render();
  };
}

/** Thin instances with a colour each, and no culling. */
async function tuned(canvas, { things, camera, heightAt, angleAt }) {
  const { scene, cubeOf, render } = stage(canvas, camera);
  const cube = cubeOf([1, 1, 1]);
  const matrices = new Float32Array(things.length * 16);
  const axes = things.map((thing) => new Vector3(...thing.axis));
  const [position, scale, rotation, matrix] = [new Vector3(), Vector3.One(), new Quaternion(), new Matrix()];
  cube.alwaysSelectAsActiveMesh = cube.doNotSyncBoundingInfo = true;
  cube.thinInstanceSetBuffer('matrix', matrices, 16, false);
  cube.thinInstanceSetBuffer('color', new Float32Array(things.flatMap((thing) => [...COLORS[thing.color], 1])), 4);
  await scene.whenReadyAsync();
  return (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      position.set(thing.x, heightAt(thing, time), thing.z);
      Quaternion.RotationAxisToRef(axes[i], angleAt(thing, time), rotation);
      Matrix.ComposeToRef(scale, rotation, position, matrix);
      matrix.copyToArray(matrices, i * 16);
    }
    cube.thinInstanceBufferUpdated('matrix');
    render();
  };
}

export default { movers: { plain, tuned } };
