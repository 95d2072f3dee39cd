import * as THREE from 'three';
import { COLORS, LIGHT, ROUGHNESS } from '../workloads.mjs';

function stage(canvas, { position, fov, near, far }) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: false });
  const scene = new THREE.Scene();
  const camera = new THREE.PerspectiveCamera(fov, canvas.width / canvas.height, near, far);
  const light = new THREE.DirectionalLight('white', LIGHT.intensity);
  camera.position.fromArray(position);
  light.position.fromArray(LIGHT.direction).negate();
  scene.add(light);
  return { scene, render: () => renderer.render(scene, camera) };
}

const materialOf = (color) =>
  new THREE.MeshStandardMaterial({ color: new THREE.Color(...color), roughness: ROUGHNESS });

function plain(canvas, { things, camera, heightAt, angleAt }) {
  const { scene, render } = stage(canvas, camera);
  const geometry = new THREE.BoxGeometry();
  const materials = COLORS.map(materialOf);
  const meshes = things.map((thing) => new THREE.Mesh(geometry, materials[thing.color]));
  const axes = things.map((thing) => new THREE.Vector3(...thing.axis));
  for (const mesh of meshes) scene.add(mesh);
  return (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      meshes[i].position.set(thing.x, heightAt(thing, time), thing.z);
      meshes[i].quaternion.setFromAxisAngle(axes[i], angleAt(thing, time));
    }
    render();
  };
}

/** One InstancedMesh with a colour for each instance, and no culling. */
function tuned(canvas, { things, camera, heightAt, angleAt }) {
  const { scene, render } = stage(canvas, camera);
  const mesh = new THREE.InstancedMesh(new THREE.BoxGeometry(), materialOf([1, 1, 1]), things.length);
  const axes = things.map((thing) => new THREE.Vector3(...thing.axis));
  const [position, scale] = [new THREE.Vector3(), new THREE.Vector3(1, 1, 1)];
  const [rotation, matrix] = [new THREE.Quaternion(), new THREE.Matrix4()];
  things.forEach((thing, i) => mesh.setColorAt(i, new THREE.Color(...COLORS[thing.color])));
  mesh.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
  mesh.frustumCulled = false;
  scene.add(mesh);
  return (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      position.set(thing.x, heightAt(thing, time), thing.z);
      mesh.setMatrixAt(i, matrix.compose(position, rotation.setFromAxisAngle(axes[i], angleAt(thing, time)), scale));
    }
    mesh.instanceMatrix.needsUpdate = true;
    render();
  };
}

export default { movers: { plain, tuned } };
