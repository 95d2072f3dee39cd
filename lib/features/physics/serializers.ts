import { finite } from '../../core/checks.js';
import type { Quat, Vec3 } from '../../core/math/vectors.js';
import type { Serializer } from '../../engine/protocols/serialize.js';
import type { Body } from './body.js';
import type { CharacterController } from './character-controller.js';
import type { PhysicsWorld } from './physics-world.js';

interface BodyState {
  position: Vec3;
  rotation: Quat;
  velocity: Vec3;
  angularVelocity: Vec3;
}

export const bodySerializer: Serializer<Body, BodyState> = {
  save: (body) => ({
    position: body.getPosition(),
    rotation: body.getRotation(),
    velocity: body.getVelocity(),
    angularVelocity: body.getAngularVelocity(),
  }),
  restore(body, { position, rotation, velocity, angularVelocity }) {
    body.setRotation(rotation).setPosition(position).setVelocity(velocity).setAngularVelocity(angularVelocity);
  },
};

export const characterSerializer: Serializer<CharacterController, { position: Vec3; heading: number; rising: number }> =
  {
    save: (character) => ({
      position: character.getPosition(),
      heading: character.heading,
      rising: character.verticalVelocity,
    }),
    restore(character, { position, heading, rising }) {
      character.setPosition(position).launch(rising);
      character.heading = finite('A heading', heading);
    },
  };

/** The world hashes its bodies, since it lists those that are awake: a sleeping body then costs nothing. */
export const worldSerializer: Serializer<PhysicsWorld> = {
  hash(world, hasher) {
    for (const { position, velocity, angularVelocity } of world.simulation.world.bodies) {
      for (const { x, y, z } of [position, velocity, angularVelocity]) {
        hasher.add(x);
        hasher.add(y);
        hasher.add(z);
      }
    }
  },
};
