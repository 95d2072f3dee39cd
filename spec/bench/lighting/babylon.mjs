import * as BABYLON from '@babylonjs/core';
import { ROUGHNESS } from '../workloads.mjs';
import { CASCADES, FLOOR_COLOR, LOGARITHMIC_SHARE, moves, piecesOf, placeLamp } from './workloads.mjs';

const { Color3, Color4, Matrix, Quaternion, Vector3 } = BABYLON;

function addLamps(scene, lamps) {
  const lights = lamps.map(({ color, intensity, range }) => {
    const light = new BABYLON.PointLight('lamp', new Vector3(), scene, true);
    // Its falloff has the square of glTF's window, so it needs a little more light.
    return Object.assign(light, {
      diffuse: new Color3(...color),
      specular: new Color3(...color),
      intensity: 1.1 * intensity,
      range,
    });
  });
  const container = new BABYLON.ClusteredLightContainer('lamps', lights, scene);
  // As fast as any grid from 32×18 to 160×90 tiles, and from 16 to 64 slices.
  Object.assign(container, { horizontalTiles: 80, verticalTiles: 45, depthSlices: 64 });
  return lights;
}

/** Its medium filter is a 3×3 kernel, in four comparisons. Its cascades fit tightly, and so are not steadied. */
function addSun(scene, { direction, intensity }) {
  const light = Object.assign(new BABYLON.DirectionalLight('sun', new Vector3(...direction), scene), { intensity });
  return Object.assign(new BABYLON.CascadedShadowGenerator(CASCADES.size, light), {
    numCascades: CASCADES.ends.length,
    shadowMaxZ: CASCADES.distance,
    lambda: LOGARITHMIC_SHARE,
    cascadeBlendPercentage: 0,
    usePercentageCloserFiltering: true,
    filteringQuality: BABYLON.ShadowGenerator.QUALITY_MEDIUM,
    bias: 0.002,
  });
}

/** It draws every caster into every cascade, unless it is given a list for each. */
function cullCasters(generator) {
  const planes = BABYLON.Frustum.GetPlanes(Matrix.Identity());
  // What is nearer the sun than the near plane still casts.
  const sides = planes.slice(1);
  generator.getShadowMap().getCustomRenderList = (cascade, casters) => {
    BABYLON.Frustum.GetPlanesToRef(generator.getCascadeTransformMatrix(cascade), planes);
    return casters.filter((mesh) => {
      const { centerWorld, radiusWorld } = mesh.getBoundingInfo().boundingSphere;
      return sides.every((side) => side.dotCoordinate(centerWorld) > -radiusWorld);
    });
  };
}

function stage(canvas, { floor, lamps = [], sun, ambient = 0, camera: { position, fov, near, far, pitch, yawAt } }) {
  const engine = new BABYLON.Engine(canvas, false);
  const scene = new BABYLON.Scene(engine);
  scene.useRightHandedSystem = true;
  scene.clearColor = new Color4(0, 0, 0, 1);
  scene.ambientColor = new Color3(ambient, ambient, ambient);
  scene.skipPointerMovePicking = true;
  const camera = new BABYLON.TargetCamera('camera', new Vector3(...position), scene);
  Object.assign(camera, { fov: (fov * Math.PI) / 180, minZ: near, maxZ: far });
  const lights = lamps.length > 0 && addLamps(scene, lamps);
  const generator = sun && addSun(scene, sun);

  const dress = (mesh, color) => {
    const material = Object.assign(new BABYLON.PBRMaterial('material', scene), {
      albedoColor: new Color3(...color),
      ambientColor: Color3.White(),
      metallic: 0,
      roughness: ROUGHNESS,
      // Its default falloff takes no notice of a range.
      useGLTFLightFalloff: true,
    });
    return Object.assign(mesh, { material, receiveShadows: Boolean(sun) });
  };
  const addFloor = () =>
    dress(BABYLON.CreateGround('floor', { width: floor[0], height: floor[1] }, scene), FLOOR_COLOR).freezeWorldMatrix();
  const cubeOf = (color) => dress(BABYLON.CreateBox('cube', {}, scene), color);
  const render = (time) => {
    camera.rotation.set(pitch, yawAt(time), 0);
    lamps.forEach((lamp, i) => placeLamp(lamp, time, lights[i].position));
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  };
  const ready = async (casters) => {
    // It draws materials in the order of their making, and the floor is best drawn after what hides it.
    addFloor();
    if (generator) {
      generator.getShadowMap().renderList = casters;
      // What moves hardly changes the bounds of the whole.
      generator.freezeShadowCastersBoundingInfo = true;
    }
    await scene.whenReadyAsync(true);
    render(0);
    for (const material of scene.materials) material.freeze();
  };
  return { generator, cubeOf, render, ready };
}

function pose({ position, rotationQuaternion, scaling }, thing, { heightAt, angleAt }, time) {
  position.set(thing.x, moves(thing) ? heightAt(thing, time) : thing.y, thing.z);
  Quaternion.RotationAxisToRef(Vector3.UpReadOnly, moves(thing) ? angleAt(thing, time) : 0, rotationQuaternion);
  scaling.fromArray(thing.scale);
}

/** An object for each thing, by `createInstance`. */
async function meshEach({ generator, cubeOf, render, ready }, workload, things, pieces = []) {
  const sources = workload.colors.map(cubeOf);
  for (const source of sources) source.isVisible = false;
  const movers = [];
  const meshes = things.map((thing) => {
    const mesh = sources[thing.color].createInstance('cube');
    mesh.rotationQuaternion = new Quaternion();
    mesh.cullingStrategy = BABYLON.AbstractMesh.CULLINGSTRATEGY_BOUNDINGSPHERE_ONLY;
    pose(mesh, thing, workload, 0);
    mesh.computeWorldMatrix(true);
    if (moves(thing)) movers.push({ mesh, thing });
    else mesh.freezeWorldMatrix();
    return mesh;
  });
  await ready([...meshes, ...pieces]);
  if (generator) cullCasters(generator);
  return (time) => {
    for (const { mesh, thing } of movers) pose(mesh, thing, workload, time);
    render(time);
  };
}

const plain = (canvas, workload) => meshEach(stage(canvas, workload), workload, workload.things);

/** What is still is merged, with a colour for each vertex, in pieces that are culled. What moves is as in `plain`. */
function merged(canvas, workload) {
  const staged = stage(canvas, workload);
  const white = Object.assign(staged.cubeOf([1, 1, 1]), { isVisible: false });
  const boxOf = ({ x, y, z, scale, color }) => {
    const faceColors = Array(6).fill(new Color4(...workload.colors[color], 1));
    const box = BABYLON.CreateBox('box', { faceColors }, white.getScene());
    box.position.set(x, y, z);
    box.scaling.fromArray(scale);
    return box;
  };
  const pieces = piecesOf(workload.things).map((piece) => {
    const mesh = BABYLON.Mesh.MergeMeshes(piece.map(boxOf), true).freezeWorldMatrix();
    return Object.assign(mesh, { material: white.material, receiveShadows: white.receiveShadows });
  });
  return meshEach(staged, workload, workload.things.filter(moves), pieces);
}

/** Thin instances with a colour each, in a mesh for what is still and one for what moves, and no culling. */
async function tuned(canvas, workload) {
  const { cubeOf, render, ready } = stage(canvas, workload);
  const dummy = { position: new Vector3(), rotationQuaternion: new Quaternion(), scaling: new Vector3() };
  const matrix = new Matrix();
  const fill = ({ things, matrices }, time) =>
    things.forEach((thing, i) => {
      pose(dummy, thing, workload, time);
      Matrix.ComposeToRef(dummy.scaling, dummy.rotationQuaternion, dummy.position, matrix);
      matrix.copyToArray(matrices, i * 16);
    });
  const groups = [workload.things.filter((thing) => !moves(thing)), workload.things.filter(moves)]
    .filter((things) => things.length > 0)
    .map((things) => ({ things, cube: cubeOf([1, 1, 1]), matrices: new Float32Array(things.length * 16) }));
  const [still, moving] = groups;
  for (const group of groups) {
    const { things, cube, matrices } = group;
    fill(group, 0);
    cube.thinInstanceSetBuffer('matrix', matrices, 16, group === still);
    cube.thinInstanceSetBuffer(
      'color',
      new Float32Array(things.flatMap((thing) => [...workload.colors[thing.color], 1])),
      4,
    );
    cube.alwaysSelectAsActiveMesh = cube.doNotSyncBoundingInfo = true;
  }
  await ready(groups.map(({ cube }) => cube));
  if (!moving) return render;
  return (time) => {
    fill(moving, time);
    moving.cube.thinInstanceBufferUpdated('matrix');
    render(time);
  };
}

export default { plain, tuned, merged };
