import * as BABYLON from '@babylonjs/core';
import { LIGHT, ROUGHNESS, turnOver } from '../workloads.mjs';

const { Color3, Color4, Matrix, Quaternion, Vector3 } = BABYLON;
const ONE = [1, 1, 1];

export function stage(canvas, { position, fov, near, far, pitch = 0, yawAt }) {
  const engine = new BABYLON.Engine(canvas, false);
  const scene = new BABYLON.Scene(engine);
  scene.useRightHandedSystem = true;
  scene.clearColor = new Color4(0, 0, 0, 1);
  scene.skipPointerMovePicking = true;
  const camera = new BABYLON.TargetCamera('camera', new Vector3(...position), scene);
  Object.assign(camera, { fov: (fov * Math.PI) / 180, minZ: near, maxZ: far });
  new BABYLON.DirectionalLight('light', new Vector3(...LIGHT.direction), scene).intensity = LIGHT.intensity;

  const materialOf = (color) => {
    const material = new BABYLON.PBRMaterial('material', scene);
    return Object.assign(material, { albedoColor: new Color3(...color), metallic: 0, roughness: ROUGHNESS });
  };
  const cubeOf = (color) => Object.assign(BABYLON.CreateBox('cube', {}, scene), { material: materialOf(color) });
  const gemOf = (thing, material) => {
    const mesh = Object.assign(new BABYLON.Mesh('gem', scene), { material });
    Object.assign(new BABYLON.VertexData(), structuredClone(thing.geometry)).applyToMesh(mesh);
    mesh.sideOrientation = BABYLON.Material.CounterClockWiseSideOrientation;
    mesh.position.set(thing.x, thing.y, thing.z);
    return mesh;
  };
  const render = (time) => {
    camera.rotation.set(pitch, yawAt?.(time) ?? 0, 0);
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  };
  const ready = async () => {
    await scene.whenReadyAsync();
    render(0);
    for (const material of scene.materials) material.freeze();
  };
  return { scene, materialOf, cubeOf, gemOf, render, ready };
}

/** An object for each thing, by `createInstance` where they share a geometry: the fastest such way that it has. */
async function plain(canvas, workload) {
  const { things, colors, camera, heightAt, angleAt, shown, turnover } = workload;
  const { materialOf, cubeOf, gemOf, render, ready } = stage(canvas, camera);
  const materials = things[0].geometry && colors.map(materialOf);
  const sources = materials ? [] : colors.map(cubeOf);
  for (const source of sources) source.isVisible = false;
  const meshes = [];
  const make = (thing) => {
    const mesh = materials ? gemOf(thing, materials[thing.color]) : sources[thing.color].createInstance('cube');
    mesh.position.set(thing.x, thing.y, thing.z);
    if (thing.scale) mesh.scaling.fromArray(thing.scale);
    if (thing.parent >= 0) mesh.parent = meshes[thing.parent];
    if (angleAt) mesh.rotationQuaternion = new Quaternion();
    else mesh.freezeWorldMatrix();
    mesh.cullingStrategy = BABYLON.AbstractMesh.CULLINGSTRATEGY_BOUNDINGSPHERE_ONLY;
    return mesh;
  };
  for (const thing of things.slice(0, shown)) meshes.push(make(thing));
  const axes = angleAt && things.map((thing) => new Vector3(...thing.axis));
  const replace = (seat, thing) => {
    meshes[seat].dispose();
    meshes[seat] = make(thing);
  };
  await ready();
  return (time) => {
    for (let i = 0; angleAt && i < things.length; i++) {
      const thing = things[i];
      if (heightAt) meshes[i].position.set(thing.x, heightAt(thing, time), thing.z);
      Quaternion.RotationAxisToRef(axes[i], angleAt(thing, time), meshes[i].rotationQuaternion);
    }
    if (turnover) turnOver(workload, time, replace);
    render(time);
  };
}

/** Distinct geometries cannot be instanced. Those of each material are merged into one mesh, and can no longer move. */
async function merged(canvas, { things, colors, camera }) {
  const { materialOf, gemOf, render, ready } = stage(canvas, camera);
  colors.map(materialOf).forEach((material, color) => {
    const gems = things.filter((thing) => thing.color === color).map((thing) => gemOf(thing, material));
    BABYLON.Mesh.MergeMeshes(gems, true, true).freezeWorldMatrix().alwaysSelectAsActiveMesh = true;
  });
  await ready();
  return render;
}

/** Thin instances with a colour each, and no culling. */
async function tuned(canvas, workload) {
  const { things, camera, heightAt, angleAt, shown = things.length, turnover } = workload;
  if (things[0].geometry) return merged(canvas, workload);
  const { cubeOf, render, ready } = stage(canvas, camera);
  const cube = cubeOf(ONE);
  const matrices = new Float32Array(shown * 16);
  const colors = new Float32Array(shown * 4).fill(1);
  const axes = angleAt && things.map((thing) => new Vector3(...thing.axis));
  const worlds = 'parent' in things[0] && things.map(() => new Matrix());
  const position = new Vector3();
  const scale = Vector3.One();
  const rotation = new Quaternion();
  const matrix = new Matrix();
  const put = (i, thing) => {
    Matrix.ComposeToRef(scale.fromArray(thing.scale ?? ONE), rotation, position.set(thing.x, thing.y, thing.z), matrix);
    matrix.copyToArray(matrices, i * 16);
    colors.set(workload.colors[thing.color], i * 4);
  };
  for (let i = 0; i < shown; i++) put(i, things[i]);
  cube.alwaysSelectAsActiveMesh = cube.doNotSyncBoundingInfo = true;
  cube.thinInstanceSetBuffer('matrix', matrices, 16, !angleAt && !turnover);
  cube.thinInstanceSetBuffer('color', colors, 4, !turnover);
  await ready();

  const move = (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      position.set(thing.x, heightAt(thing, time), thing.z);
      Quaternion.RotationAxisToRef(axes[i], angleAt(thing, time), rotation);
      Matrix.ComposeToRef(scale, rotation, position, matrix);
      matrix.copyToArray(matrices, i * 16);
    }
  };
  const turn = (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      Quaternion.RotationAxisToRef(axes[i], angleAt(thing, time), rotation);
      Matrix.ComposeToRef(scale.fromArray(thing.scale), rotation, position.set(thing.x, thing.y, thing.z), worlds[i]);
      if (thing.parent >= 0) worlds[i].multiplyToRef(worlds[thing.parent], worlds[i]);
      worlds[i].copyToArray(matrices, i * 16);
    }
  };
  return (time) => {
    if (angleAt) (worlds ? turn : move)(time);
    if (turnover) turnOver(workload, time, put);
    if (turnover) cube.thinInstanceBufferUpdated('color');
    if (angleAt || turnover) cube.thinInstanceBufferUpdated('matrix');
    render(time);
  };
}

export default { plain, tuned };
