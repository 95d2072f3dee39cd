import Rapier from '@dimforge/rapier3d-compat';
import { FRICTION } from './worlds.mjs';

export default async function start(bodies) {
  await Rapier.init();
  const world = new Rapier.World({ x: 0, y: -9.81, z: 0 });
  const made = bodies.map(
    ({
      size,
      radius,
      position,
      rotation: [x, y, z, w] = [0, 0, 0, 1],
      velocity = [0, 0, 0],
      fixed,
      sleeps = false,
    }) => {
      const description = Rapier.RigidBodyDesc[fixed ? 'fixed' : 'dynamic']();
      const body = world.createRigidBody(
        description
          .setTranslation(...position)
          .setRotation({ x, y, z, w })
          .setLinvel(...velocity)
          .setCanSleep(sleeps),
      );
      const collider = size
        ? Rapier.ColliderDesc.cuboid(...size.map((side) => side / 2))
        : Rapier.ColliderDesc.ball(radius);
      world.createCollider(collider.setMass(1).setFriction(FRICTION), body);
      return body;
    },
  );
  return { step: () => world.step(), heightOf: (i) => made[i].translation().y };
}
