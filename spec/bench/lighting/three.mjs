import * as THREE from 'three';
import { CSM } from 'three/addons/csm/CSM.js';
import { ClusteredLighting } from 'three/addons/lighting/ClusteredLighting.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { WebGPURenderer } from 'three/webgpu';
import { ROUGHNESS } from '../workloads.mjs';
import { CASCADES, FLOOR_COLOR, moves, piecesOf, placeLamp } from './workloads.mjs';

/** Only WebGPURenderer has clustered lights. On WebGL2 they take half the time of WebGLRenderer's plain ones. */
async function withLamps(canvas, scene, camera, { lamps }) {
  const renderer = new WebGPURenderer({ canvas, antialias: false, alpha: false, forceWebGL: true });
  // Tiles of 32 pixels, 24 slices and 32 lamps to a cluster. Finer grids are slower, and coarser ones drop lamps.
  renderer.lighting = new ClusteredLighting(lamps.length, 32, 24, 32);
  await renderer.init();
  // Its falloff has the square of glTF's window, so it needs a little more light.
  const lights = lamps.map(
    ({ color, intensity, range }) => new THREE.PointLight(new THREE.Color(...color), 1.1 * intensity, range),
  );
  scene.add(...lights);
  const update = (time) => lamps.forEach((lamp, i) => placeLamp(lamp, time, lights[i].position));
  return { renderer, update };
}

/** The CSM addon, since SunLight is fixed at two cascades. Its filter takes five comparisons. */
function withSun(canvas, scene, camera, { sun, ambient }) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: false });
  renderer.shadowMap.enabled = true;
  const csm = new CSM({
    camera,
    parent: scene,
    cascades: CASCADES.ends.length,
    shadowMapSize: CASCADES.size,
    maxFar: CASCADES.distance,
    mode: 'custom',
    customSplitsCallback: (_count, near, far, ends) =>
      ends.push(...CASCADES.ends.map((end) => (near + end * (far - near)) / far)),
    lightDirection: new THREE.Vector3(...sun.direction),
    lightIntensity: sun.intensity,
    lightMargin: 10,
    lightFar: 300,
  });
  scene.add(new THREE.AmbientLight('white', Math.PI * ambient));
  return { renderer, update: () => csm.update(), prepare: (material) => csm.setupMaterial(material) };
}

async function stage(canvas, workload) {
  const { position, fov, near, far, pitch, yawAt } = workload.camera;
  const scene = new THREE.Scene();
  scene.matrixAutoUpdate = false;
  const camera = new THREE.PerspectiveCamera(fov, canvas.width / canvas.height, near, far);
  camera.position.fromArray(position);
  const { renderer, update, prepare } = await (workload.sun ? withSun : withLamps)(canvas, scene, camera, workload);
  const materialOf = (color) => {
    const material = new THREE.MeshStandardMaterial({ color: new THREE.Color(...color), roughness: ROUGHNESS });
    prepare?.(material);
    return material;
  };
  const add = (mesh) => {
    mesh.castShadow = mesh.receiveShadow = Boolean(workload.sun);
    scene.add(mesh);
    return mesh;
  };
  const floor = add(
    new THREE.Mesh(new THREE.PlaneGeometry(...workload.floor).rotateX(-Math.PI / 2), materialOf(FLOOR_COLOR)),
  );
  floor.castShadow = false;
  const render = (time) => {
    camera.rotation.set(pitch, yawAt(time), 0, 'YXZ');
    camera.updateMatrixWorld();
    update(time);
    renderer.render(scene, camera);
  };
  return { materialOf, add, render };
}

function pose(object, thing, { heightAt, angleAt }, time) {
  object.position.set(thing.x, moves(thing) ? heightAt(thing, time) : thing.y, thing.z);
  object.quaternion.setFromAxisAngle(THREE.Object3D.DEFAULT_UP, moves(thing) ? angleAt(thing, time) : 0);
  object.scale.fromArray(thing.scale);
  object.updateMatrix();
  return object.matrix;
}

function meshEach({ materialOf, add, render }, workload, things) {
  const cube = new THREE.BoxGeometry();
  const materials = workload.colors.map(materialOf);
  const movers = [];
  for (const thing of things) {
    const mesh = add(new THREE.Mesh(cube, materials[thing.color]));
    mesh.matrixAutoUpdate = false;
    pose(mesh, thing, workload, 0);
    if (moves(thing)) movers.push({ mesh, thing });
  }
  return (time) => {
    for (const { mesh, thing } of movers) pose(mesh, thing, workload, time);
    render(time);
  };
}

const plain = async (canvas, workload) => meshEach(await stage(canvas, workload), workload, workload.things);

/** What is still is merged, with a colour for each vertex, in pieces that are culled. What moves is as in `plain`. */
async function merged(canvas, workload) {
  const staged = await stage(canvas, workload);
  const material = Object.assign(staged.materialOf([1, 1, 1]), { vertexColors: true });
  const dummy = new THREE.Object3D();
  const geometryOf = (thing) =>
    new THREE.BoxGeometry()
      .applyMatrix4(pose(dummy, thing, workload, 0))
      .setAttribute('color', new THREE.Float32BufferAttribute(Array(24).fill(workload.colors[thing.color]).flat(), 3));
  for (const piece of piecesOf(workload.things))
    staged.add(new THREE.Mesh(mergeGeometries(piece.map(geometryOf)), material)).matrixAutoUpdate = false;
  return meshEach(staged, workload, workload.things.filter(moves));
}

/** An InstancedMesh for what is still and one for what moves, with a colour for each instance, and no culling. */
async function tuned(canvas, workload) {
  const { materialOf, add, render } = await stage(canvas, workload);
  const cube = new THREE.BoxGeometry();
  const material = materialOf([1, 1, 1]);
  const dummy = new THREE.Object3D();
  const fill = (mesh, things, time) => {
    things.forEach((thing, i) => mesh.setMatrixAt(i, pose(dummy, thing, workload, time)));
    mesh.instanceMatrix.needsUpdate = true;
  };
  const instance = (things) => {
    const mesh = add(new THREE.InstancedMesh(cube, material, things.length));
    things.forEach((thing, i) => mesh.setColorAt(i, new THREE.Color(...workload.colors[thing.color])));
    mesh.frustumCulled = false;
    fill(mesh, things, 0);
    return mesh;
  };
  instance(workload.things.filter((thing) => !moves(thing)));
  const movers = workload.things.filter(moves);
  if (movers.length === 0) return render;
  const moving = instance(movers);
  moving.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
  return (time) => {
    fill(moving, movers, time);
    render(time);
  };
}

export default { plain, tuned, merged };
