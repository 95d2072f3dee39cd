import * as pc from 'playcanvas';
import { ROUGHNESS, TICK } from '../workloads.mjs';
import { CASCADES, FLOOR_COLOR, LOGARITHMIC_SHARE, PIECE, moves, placeLamp } from './workloads.mjs';

const DEGREES = 180 / Math.PI;
const colorOf = (linear) => new pc.Color(...linear).gamma();
/** Its lights leave out the π of a Lambertian surface, and it takes an intensity below 1 to be gamma-encoded. */
const intensityOf = (value) => (value / Math.PI) ** (value < Math.PI ? 1 / 2.2 : 1);

function addLamps(app, add, lamps) {
  Object.assign(app.scene.lighting, {
    // The lamps lie in one layer. A coarser grid is slower, and a finer one no faster.
    cells: new pc.Vec3(128, 1, 80),
    maxLights: lamps.length,
    maxLightsPerCell: 20,
    shadowsEnabled: false,
  });
  // Its falloff is 16 / (d² + 1) in the square of glTF's window, so it needs a little more light than a sixteenth.
  return lamps.map(({ color, intensity, range }) =>
    add('light', {
      type: 'omni',
      color: colorOf(color),
      intensity: intensityOf((1.2 * intensity) / 16),
      range,
      falloffMode: pc.LIGHTFALLOFF_INVERSESQUARED,
    }),
  );
}

/** Its cascades are the quarters of one map, and PCF3 is a 3×3 kernel in four comparisons. */
function addSun(app, add, { direction, intensity }) {
  const light = add('light', {
    type: 'directional',
    intensity: intensityOf(intensity),
    castShadows: true,
    numCascades: CASCADES.ends.length,
    shadowResolution: 2 * CASCADES.size,
    shadowDistance: CASCADES.distance,
    cascadeDistribution: LOGARITHMIC_SHARE,
    shadowType: pc.SHADOW_PCF3_32F,
    shadowBias: 0.2,
    normalOffsetBias: 0.05,
  });
  // Its lights shine along -Y.
  light.setRotation(new pc.Quat().setFromDirections(pc.Vec3.DOWN, new pc.Vec3(...direction)));
  // With no lamps, this only lengthens its shaders.
  app.scene.clusteredLightingEnabled = false;
}

function stage(
  canvas,
  { colors, floor, lamps = [], sun, ambient = 0, camera: { position, fov, near, far, pitch, yawAt } },
) {
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false, alpha: false } });
  const add = (component, options) => {
    const entity = new pc.Entity();
    entity.addComponent(component, options);
    app.root.addChild(entity);
    return entity;
  };
  app.scene.ambientLight = colorOf([ambient, ambient, ambient]);
  const camera = add('camera', { fov, nearClip: near, farClip: far, clearColor: new pc.Color(0, 0, 0) });
  camera.setPosition(...position);
  const lights = lamps.length > 0 && addLamps(app, add, lamps);
  if (sun) addSun(app, add, sun);

  const materialOf = (color) => {
    const material = new pc.StandardMaterial();
    Object.assign(material, { diffuse: colorOf(color), useMetalness: true, metalness: 0, gloss: 1 - ROUGHNESS });
    material.update();
    return material;
  };
  const materials = colors.map(materialOf);
  const ground = add('render', { type: 'plane', material: materialOf(FLOOR_COLOR), castShadows: false });
  ground.setLocalScale(floor[0], 1, floor[1]);
  // The floor is best drawn after what hides it.
  ground.render.meshInstances[0].drawBucket = 255;
  const addCube = (color) => add('render', { type: 'box', material: materials[color], castShadows: Boolean(sun) });
  const place = new pc.Vec3();
  const render = (time) => {
    camera.setEulerAngles(pitch * DEGREES, yawAt(time) * DEGREES, 0);
    lamps.forEach((lamp, i) => lights[i].setLocalPosition(placeLamp(lamp, time, place)));
    app.update(TICK);
    app.render();
  };
  return { app, addCube, render };
}

function pose(node, thing, { heightAt, angleAt }, time) {
  node.setLocalPosition(thing.x, moves(thing) ? heightAt(thing, time) : thing.y, thing.z);
  node.setLocalEulerAngles(0, moves(thing) ? angleAt(thing, time) * DEGREES : 0, 0);
  node.setLocalScale(...thing.scale);
  return node;
}

function plain(canvas, workload) {
  const { addCube, render } = stage(canvas, workload);
  const movers = workload.things
    .map((thing) => ({ thing, entity: pose(addCube(thing.color), thing, workload, 0) }))
    .filter(({ thing }) => moves(thing));
  return (time) => {
    for (const { entity, thing } of movers) pose(entity, thing, workload, time);
    render(time);
  };
}

/** For each material, an instanced mesh for what is still and one for what moves, and no culling. */
function tuned(canvas, workload) {
  const { app, addCube, render } = stage(canvas, workload);
  const format = pc.VertexFormat.getDefaultInstancingFormat(app.graphicsDevice);
  const dummy = new pc.GraphNode();
  // It fits each cascade's depth to the bounds of the casters.
  const bounds = new pc.BoundingBox(new pc.Vec3(0, 2, 0), new pc.Vec3(workload.floor[0] / 2, 2, workload.floor[1] / 2));
  const fill = ({ things, buffer, matrices }, time) => {
    things.forEach((thing, i) => matrices.set(pose(dummy, thing, workload, time).getLocalTransform().data, i * 16));
    buffer.unlock();
  };
  const instance = (all, usage) =>
    [...Map.groupBy(all, (thing) => thing.color)].map(([color, things]) => {
      const buffer = new pc.VertexBuffer(app.graphicsDevice, format, things.length, { usage });
      const component = addCube(color).render;
      component.meshInstances[0].setInstancing(buffer);
      component.customAabb = bounds;
      const group = { things, buffer, matrices: new Float32Array(buffer.lock()) };
      fill(group, 0);
      return group;
    });
  instance(
    workload.things.filter((thing) => !moves(thing)),
    pc.BUFFER_STATIC,
  );
  const moving = instance(workload.things.filter(moves), pc.BUFFER_DYNAMIC);
  return (time) => {
    for (const group of moving) fill(group, time);
    render(time);
  };
}

/** What is still is merged by a static batch group, in pieces that are culled. What moves is as in `plain`. */
function merged(canvas, workload) {
  const { app, addCube, render } = stage(canvas, workload);
  const { id } = app.batcher.addGroup('still', false, PIECE);
  const movers = [];
  for (const thing of workload.things) {
    const entity = pose(addCube(thing.color), thing, workload, 0);
    if (moves(thing)) movers.push({ entity, thing });
    else entity.render.batchGroupId = id;
  }
  app.batcher.generate();
  return (time) => {
    for (const { entity, thing } of movers) pose(entity, thing, workload, time);
    render(time);
  };
}

export default { plain, tuned, merged };
