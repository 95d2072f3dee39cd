import * as pc from 'playcanvas';
import { COLORS, LIGHT, ROUGHNESS, TICK } from '../workloads.mjs';

const DEGREES = 180 / Math.PI;

function stage(canvas, { position, fov, near, far }) {
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false, alpha: false } });
  const add = (component, options) => {
    const entity = new pc.Entity();
    entity.addComponent(component, options);
    app.root.addChild(entity);
    return entity;
  };
  app.scene.ambientLight = new pc.Color(0, 0, 0);
  add('camera', { fov, nearClip: near, farClip: far, clearColor: new pc.Color(0, 0, 0) }).setPosition(...position);
  // Its lights shine along -Y, and leave out the π of a Lambertian surface.
  const light = add('light', { type: 'directional', intensity: LIGHT.intensity / Math.PI });
  light.setRotation(new pc.Quat().setFromDirections(pc.Vec3.DOWN, new pc.Vec3(...LIGHT.direction)));

  const materials = COLORS.map((color) => {
    const material = new pc.StandardMaterial();
    Object.assign(material, { diffuse: new pc.Color(...color).gamma(), useMetalness: true, metalness: 0 });
    material.gloss = 1 - ROUGHNESS;
    material.update();
    return material;
  });
  const addCube = (color) => add('render', { type: 'box', material: materials[color], castShadows: false });
  const render = () => {
    app.update(TICK);
    app.render();
  };
  return { app, addCube, render };
}

function plain(canvas, { things, camera, heightAt, angleAt }) {
  const { addCube, render } = stage(canvas, camera);
  const entities = things.map((thing) => addCube(thing.color));
  const axes = things.map((thing) => new pc.Vec3(...thing.axis));
  const rotation = new pc.Quat();
  return (time) => {
    for (let i = 0; i < things.length; i++) {
      const thing = things[i];
      entities[i].setLocalPosition(thing.x, heightAt(thing, time), thing.z);
      entities[i].setLocalRotation(rotation.setFromAxisAngle(axes[i], angleAt(thing, time) * DEGREES));
    }
    render();
  };
}

/** An instanced mesh for each material, and no culling. */
function tuned(canvas, { things, camera, heightAt, angleAt }) {
  const { app, addCube, render } = stage(canvas, camera);
  const format = pc.VertexFormat.getDefaultInstancingFormat(app.graphicsDevice);
  const [position, rotation, matrix] = [new pc.Vec3(), new pc.Quat(), new pc.Mat4()];
  const groups = COLORS.map((_, color) => {
    const members = things.filter((thing) => thing.color === color);
    const buffer = new pc.VertexBuffer(app.graphicsDevice, format, members.length, { usage: pc.BUFFER_DYNAMIC });
    addCube(color).render.meshInstances[0].setInstancing(buffer);
    const axes = members.map((thing) => new pc.Vec3(...thing.axis));
    return { members, axes, buffer, matrices: new Float32Array(buffer.lock()) };
  });
  return (time) => {
    for (const { members, axes, buffer, matrices } of groups) {
      for (let i = 0; i < members.length; i++) {
        const thing = members[i];
        position.set(thing.x, heightAt(thing, time), thing.z);
        rotation.setFromAxisAngle(axes[i], angleAt(thing, time) * DEGREES);
        matrices.set(matrix.setTRS(position, rotation, pc.Vec3.ONE).data, i * 16);
      }
      buffer.unlock();
    }
    render();
  };
}

export default { movers: { plain, tuned } };
