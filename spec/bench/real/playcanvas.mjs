import * as pc from 'playcanvas';
import { LIGHT, TICK } from '../workloads.mjs';
import { BACKGROUND, LENS, modelsOf, SHADOW_MAP, yawAt } from './scenes.mjs';

const DEGREES = 180 / Math.PI;

/** A render entity of the loaded model for each thing. */
export default async function start(canvas, { things, camera: pose, shadows = false }, urlOf) {
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false, alpha: false } });
  const add = (component, options) => {
    const entity = new pc.Entity();
    if (component) entity.addComponent(component, options);
    app.root.addChild(entity);
    return entity;
  };
  app.scene.ambientLight = new pc.Color(0, 0, 0);
  const clearColor = new pc.Color(...BACKGROUND);
  const camera = add('camera', { fov: LENS.fov, nearClip: LENS.near, farClip: LENS.far, clearColor });
  // Its lights shine along -Y, and leave out the π of a Lambertian surface.
  const sun = add('light', {
    type: 'directional',
    intensity: LIGHT.intensity / Math.PI,
    castShadows: shadows,
    shadowResolution: SHADOW_MAP.size,
    shadowDistance: SHADOW_MAP.distance,
    normalOffsetBias: 0.15,
  });
  sun.setRotation(new pc.Quat().setFromDirections(pc.Vec3.DOWN, new pc.Vec3(...LIGHT.direction)));

  const load = (name) =>
    new Promise((resolve, reject) =>
      app.assets.loadFromUrl(urlOf(name), 'container', (error, asset) =>
        error ? reject(error) : resolve([name, asset.resource]),
      ),
    );
  const models = new Map(await Promise.all(modelsOf({ things }).map(load)));
  const turning = [];
  for (const { model, position, scale, turns } of things) {
    const object = add();
    object.addChild(models.get(model).instantiateRenderEntity({ castShadows: shadows }));
    object.setLocalPosition(...position);
    object.setLocalScale(scale, scale, scale);
    if (turns) turning.push(object);
  }

  const moveCamera = ({ position, target }) => {
    camera.setPosition(...position);
    camera.lookAt(...target);
  };
  const draw = (time) => {
    for (const object of turning) object.setLocalEulerAngles(0, yawAt(time) * DEGREES, 0);
    app.update(TICK);
    app.render();
  };
  moveCamera(pose);
  draw(0);
  return { moveCamera, draw };
}
