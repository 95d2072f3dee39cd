import * as Cannon from 'cannon-es';
import { FRICTION } from './worlds.mjs';

/** cannon-es as it comes, with sweep and prune, which is faster here than its default broad phase. */
export default function start(bodies) {
  const world = new Cannon.World({ gravity: new Cannon.Vec3(0, -9.81, 0), allowSleep: true });
  world.broadphase = new Cannon.SAPBroadphase(world);
  world.broadphase.useBoundingBoxes = true;
  world.defaultContactMaterial.friction = FRICTION;
  const made = bodies.map(
    ({ size, radius, position, rotation = [0, 0, 0, 1], velocity = [0, 0, 0], fixed, sleeps = false }) => {
      const body = new Cannon.Body({
        shape: size ? new Cannon.Box(new Cannon.Vec3(...size).scale(0.5)) : new Cannon.Sphere(radius),
        position: new Cannon.Vec3(...position),
        quaternion: new Cannon.Quaternion(...rotation),
        velocity: new Cannon.Vec3(...velocity),
        mass: fixed ? 0 : 1,
        allowSleep: sleeps,
      });
      world.addBody(body);
      return body;
    },
  );
  return { step: () => world.step(1 / 60), heightOf: (i) => made[i].position.y };
}
