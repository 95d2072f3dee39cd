import * as pc from 'playcanvas';
import { LIGHT, ROUGHNESS, TICK, turnOver } from '../workloads.mjs';

const DEGREES = 180 / Math.PI;
const ONE = [1, 1, 1];

export function stage(canvas, { colors, camera: { position, fov, near, far, pitch, yawAt } }) {
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false, alpha: false } });
  const add = (component, options, parent = app.root) => {
    const entity = new pc.Entity();
    entity.addComponent(component, options);
    parent.addChild(entity);
    return entity;
  };
  app.scene.ambientLight = new pc.Color(0, 0, 0);
  const camera = add('camera', { fov, nearClip: near, farClip: far, clearColor: new pc.Color(0, 0, 0) });
  camera.setPosition(...position);
  // Its lights shine along -Y, and leave out the π of a Lambertian surface.
  const light = add('light', { type: 'directional', intensity: LIGHT.intensity / Math.PI });
  light.setRotation(new pc.Quat().setFromDirections(pc.Vec3.DOWN, new pc.Vec3(...LIGHT.direction)));

  const materials = colors.map((color) => {
    const material = new pc.StandardMaterial();
    Object.assign(material, { diffuse: new pc.Color(...color).gamma(), useMetalness: true, metalness: 0 });
    material.gloss = 1 - ROUGHNESS;
    material.update();
    return material;
  });
  const addThing = ({ x, y, z, scale, color, geometry }, parent, batchGroupId) => {
    const mesh = geometry && pc.Mesh.fromGeometry(app.graphicsDevice, Object.assign(new pc.Geometry(), geometry));
    const material = materials[color];
    const shape = mesh ? { meshInstances: [new pc.MeshInstance(mesh, material)] } : { type: 'box', material };
    const entity = add('render', { ...shape, castShadows: false, ...(batchGroupId >= 0 && { batchGroupId }) }, parent);
    entity.setLocalPosition(x, y, z);
    if (scale) entity.setLocalScale(...scale);
    return entity;
  };
  const render = (time) => {
    if (yawAt) camera.setEulerAngles(pitch * DEGREES, yawAt(time) * DEGREES, 0);
    app.update(TICK);
    app.render();
  };
  return { app, addThing, render };
}

function plain(canvas, workload) {
  const { things, heightAt, angleAt, shown, turnover } = workload;
  const { addThing, render } = stage(canvas, workload);
  const entities = [];
  for (const thing of things.slice(0, shown)) entities.push(addThing(thing, entities[thing.parent]));
  const axes = angleAt && things.map((thing) => new pc.Vec3(...thing.axis));
  const rotation = new pc.Quat();
  const replace = (seat, thing) => {
    entities[seat].destroy();
    entities[seat] = addThing(thing);
  };
  return (time) => {
    for (let i = 0; angleAt && i < things.length; i++) {
      const thing = things[i];
      if (heightAt) entities[i].setLocalPosition(thing.x, heightAt(thing, time), thing.z);
      entities[i].setLocalRotation(rotation.setFromAxisAngle(axes[i], angleAt(thing, time) * DEGREES));
    }
    if (turnover) turnOver(workload, time, replace);
    render(time);
  };
}

/** Distinct geometries cannot be instanced. A static batch group merges those of each material, and they can no longer move. */
function merged(canvas, workload) {
  const { app, addThing, render } = stage(canvas, workload);
  const { id } = app.batcher.addGroup('gems', false, 1000);
  for (const thing of workload.things) addThing(thing, undefined, id);
  app.batcher.generate();
  return render;
}

/** An instanced mesh for each material, and no culling. A thing that comes takes the seat of one of its own colour. */
function tuned(canvas, workload) {
  const { things, colors, heightAt, angleAt, shown = things.length, turnover } = workload;
  if (things[0].geometry) return merged(canvas, workload);
  const { app, addThing, render } = stage(canvas, workload);
  const format = pc.VertexFormat.getDefaultInstancingFormat(app.graphicsDevice);
  const position = new pc.Vec3();
  const scale = new pc.Vec3(1, 1, 1);
  const rotation = new pc.Quat();
  const matrix = new pc.Mat4();
  const counts = colors.map(() => 0);
  const offsets = things.slice(0, shown).map((thing) => 16 * counts[thing.color]++);
  const buffers = counts.map((count, color) => {
    const buffer = new pc.VertexBuffer(app.graphicsDevice, format, count, { usage: pc.BUFFER_DYNAMIC });
    addThing({ x: 0, y: 0, z: 0, color }).render.meshInstances[0].setInstancing(buffer);
    return buffer;
  });
  const matrices = buffers.map((buffer) => new Float32Array(buffer.lock()));
  const axes = angleAt && things.map((thing) => new pc.Vec3(...thing.axis));
  const worlds = 'parent' in things[0] && things.map(() => new pc.Mat4());
  const put = (i, thing) => {
    matrix.setTRS(position.set(thing.x, thing.y, thing.z), rotation, scale.fromArray(thing.scale ?? ONE));
    matrices[thing.color].set(matrix.data, offsets[i]);
  };
  for (let i = 0; i < shown; i++) put(i, things[i]);
  for (const buffer of buffers) buffer.unlock();

  const move = (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      position.set(thing.x, heightAt(thing, time), thing.z);
      rotation.setFromAxisAngle(axes[i], angleAt(thing, time) * DEGREES);
      matrices[thing.color].set(matrix.setTRS(position, rotation, scale).data, offsets[i]);
    }
  };
  const turn = (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      rotation.setFromAxisAngle(axes[i], angleAt(thing, time) * DEGREES);
      worlds[i].setTRS(position.set(thing.x, thing.y, thing.z), rotation, scale.fromArray(thing.scale));
      if (thing.parent >= 0) worlds[i].mulAffine2(worlds[thing.parent], worlds[i]);
      matrices[thing.color].set(worlds[i].data, offsets[i]);
    }
  };
  return (time) => {
    if (angleAt) (worlds ? turn : move)(time);
    if (turnover) turnOver(workload, time, put);
    if (angleAt || turnover) for (const buffer of buffers) buffer.unlock();
    render(time);
  };
}

export default { plain, tuned };
