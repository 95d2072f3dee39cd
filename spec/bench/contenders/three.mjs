import * as THREE from 'three';
import { LIGHT, ROUGHNESS, turnOver } from '../workloads.mjs';

const ONE = [1, 1, 1];

export function stage(canvas, { position, fov, near, far, pitch, yawAt }) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: false });
  const scene = new THREE.Scene();
  const camera = new THREE.PerspectiveCamera(fov, canvas.width / canvas.height, near, far);
  const light = new THREE.DirectionalLight('white', LIGHT.intensity);
  camera.position.fromArray(position);
  light.position.fromArray(LIGHT.direction).negate();
  scene.add(light);
  scene.matrixAutoUpdate = false;
  const render = (time) => {
    if (yawAt) camera.rotation.set(pitch, yawAt(time), 0, 'YXZ');
    renderer.render(scene, camera);
  };
  return { scene, render };
}

const materialOf = (color) =>
  new THREE.MeshStandardMaterial({ color: new THREE.Color(...color), roughness: ROUGHNESS });

const geometryOf = ({ positions, normals, indices }) =>
  new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(positions, 3))
    .setAttribute('normal', new THREE.Float32BufferAttribute(normals, 3))
    .setIndex(indices);

function plain(canvas, workload) {
  const { things, colors, camera, heightAt, angleAt, shown, turnover } = workload;
  const { scene, render } = stage(canvas, camera);
  const cube = new THREE.BoxGeometry();
  const materials = colors.map(materialOf);
  const meshes = [];
  const make = (thing) => {
    const mesh = new THREE.Mesh(thing.geometry ? geometryOf(thing.geometry) : cube, materials[thing.color]);
    mesh.position.set(thing.x, thing.y, thing.z);
    if (thing.scale) mesh.scale.fromArray(thing.scale);
    (thing.parent >= 0 ? meshes[thing.parent] : scene).add(mesh);
    if (!angleAt) {
      mesh.matrixAutoUpdate = false;
      mesh.updateMatrix();
    }
    return mesh;
  };
  for (const thing of things.slice(0, shown)) meshes.push(make(thing));
  if (!angleAt && !turnover) {
    scene.updateMatrixWorld();
    scene.matrixWorldAutoUpdate = false;
  }
  const axes = angleAt && things.map((thing) => new THREE.Vector3(...thing.axis));
  const replace = (seat, thing) => {
    scene.remove(meshes[seat]);
    meshes[seat] = make(thing);
  };
  return (time) => {
    for (let i = 0; angleAt && i < things.length; i++) {
      const thing = things[i];
      if (heightAt) meshes[i].position.set(thing.x, heightAt(thing, time), thing.z);
      meshes[i].quaternion.setFromAxisAngle(axes[i], angleAt(thing, time));
    }
    if (turnover) turnOver(workload, time, replace);
    render(time);
  };
}

/** Distinct geometries cannot be instanced. They go in one BatchedMesh. */
function batchedMesh(things) {
  const vertices = things.reduce((count, thing) => count + thing.geometry.indices.length, 0);
  const mesh = new THREE.BatchedMesh(things.length, vertices, vertices, materialOf(ONE));
  for (const thing of things) mesh.addInstance(mesh.addGeometry(geometryOf(thing.geometry)));
  mesh.perObjectFrustumCulled = mesh.sortObjects = false;
  return mesh;
}

/** One InstancedMesh with a colour for each instance, and no culling. */
function tuned(canvas, workload) {
  const { things, camera, heightAt, angleAt, shown = things.length, turnover } = workload;
  const { scene, render } = stage(canvas, camera);
  const mesh = things[0].geometry
    ? batchedMesh(things)
    : new THREE.InstancedMesh(new THREE.BoxGeometry(), materialOf(ONE), shown);
  const colors = workload.colors.map((color) => new THREE.Color(...color));
  const axes = angleAt && things.map((thing) => new THREE.Vector3(...thing.axis));
  const worlds = 'parent' in things[0] && things.map(() => new THREE.Matrix4());
  const position = new THREE.Vector3();
  const scale = new THREE.Vector3(1, 1, 1);
  const rotation = new THREE.Quaternion();
  const matrix = new THREE.Matrix4();
  const put = (i, thing) => {
    position.set(thing.x, thing.y, thing.z);
    mesh.setMatrixAt(i, matrix.compose(position, rotation, scale.fromArray(thing.scale ?? ONE)));
    mesh.setColorAt(i, colors[thing.color]);
  };
  for (let i = 0; i < shown; i++) put(i, things[i]);
  if (angleAt || turnover) mesh.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
  mesh.frustumCulled = false;
  scene.add(mesh);

  const move = (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      position.set(thing.x, heightAt(thing, time), thing.z);
      mesh.setMatrixAt(i, matrix.compose(position, rotation.setFromAxisAngle(axes[i], angleAt(thing, time)), scale));
    }
  };
  const turn = (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      position.set(thing.x, thing.y, thing.z);
      worlds[i].compose(
        position,
        rotation.setFromAxisAngle(axes[i], angleAt(thing, time)),
        scale.fromArray(thing.scale),
      );
      if (thing.parent >= 0) worlds[i].premultiply(worlds[thing.parent]);
      mesh.setMatrixAt(i, worlds[i]);
    }
  };
  return (time) => {
    if (angleAt) (worlds ? turn : move)(time);
    if (turnover) turnOver(workload, time, put);
    if (turnover) mesh.instanceColor.needsUpdate = true;
    if (angleAt || turnover) mesh.instanceMatrix.needsUpdate = true;
    render(time);
  };
}

export default { plain, tuned };
