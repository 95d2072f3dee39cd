import { Body, Camera, Engine, Scene } from '../../../dist/esm/index.js';
import { FRICTION } from './worlds.mjs';

/** Its time is that of a whole frame of the engine, with nothing to draw. */
export default async function start(bodies, options) {
  const engine = new Engine({ clock: 'manual', antialias: false, ...options });
  engine.run(Scene);
  await engine.ready();
  new Camera(engine.scene);
  const made = bodies.map(({ size, radius, position, rotation, velocity, fixed, sleeps = false }) => {
    const shape = size ? { type: 'box', size } : { type: 'sphere', radius };
    return new Body(engine.scene, {
      shape,
      position,
      rotation,
      velocity,
      mass: fixed ? 0 : 1,
      friction: FRICTION,
      canSleep: sleeps,
    });
  });
  return { step: () => engine.step(), heightOf: (i) => made[i].getPosition()[1] };
}
