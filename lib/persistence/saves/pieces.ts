import type { Animator } from '../../features/animation/animator.js';
import { finite, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { Random } from '../../core/random.js';
import { SLOT, STORE } from '../../scene/transform-node.js';
import { SceneNode } from '../../scene/scene-node.js';
import { Visual } from '../../scene/visual.js';
import { Component } from '../../engine/component.js';
import type { StateMachine } from '../../engine/state-machine.js';
import { quatLength } from '../../core/math/vectors.js';
import type { Body } from '../../features/physics/body.js';
import type { CharacterController } from '../../features/physics/character-controller.js';

/** What can be kept in a store or a snapshot, and is restored in place. Give a class of your own these two. */
export interface Saveable<State = unknown> {
  save(): State;
  restore(state: State): void;
}

/** Lets the type of the state be inferred. */
const piece = <State>(save: () => State, restore: (state: State) => void): Saveable<State> => ({ save, restore });

const ofNode = (node: SceneNode): Saveable =>
  piece(
    () => ({
      ...{ position: node.getPosition(), rotation: node.getRotation(), scale: node.getScale(), visible: node.visible },
      ...(node instanceof Visual && { tint: [...node.tint], opacity: node.opacity }),
    }),
    ({ position, rotation, scale, visible, tint, opacity = 1 }) => {
      node.setPosition(position).setScale(scale).setRotation(rotation).teleport().visible = visible;
      // Normalising it again may have changed its last bits.
      if (Math.abs(quatLength('A rotation', rotation) - 1) < 1e-12) node[STORE].setRotation(node[SLOT], rotation);
      if (node instanceof Visual && tint && [...tint, opacity].join() !== [...node.tint, node.opacity].join())
        Object.assign(node, { tint, opacity });
    },
  );

const ofBody = (body: Body): Saveable =>
  piece(
    () => ({
      ...{ position: body.getPosition(), rotation: body.getRotation() },
      ...{ velocity: body.getVelocity(), angularVelocity: body.getAngularVelocity() },
    }),
    ({ position, rotation, velocity, angularVelocity }) =>
      body.setRotation(rotation).setPosition(position).setVelocity(velocity).setAngularVelocity(angularVelocity),
  );

const ofCharacter = (character: CharacterController): Saveable =>
  piece(
    () => ({ position: character.getPosition(), heading: character.heading, rising: character.rising }),
    ({ position, heading, rising }) =>
      (character.setPosition(position).launch(rising).heading = finite('A heading', heading)),
  );

const ofMachine = (machine: StateMachine): Saveable =>
  piece(
    () => machine.current,
    (name) => name !== machine.current && machine.go(name),
  );

/** A blend is the game's to start again. Its parameters and its time are kept. */
const ofAnimator = (animator: Animator): Saveable =>
  piece(
    () => {
      const { current, time, rate, paused, parameters, loop } = animator;
      const index = animator.clips.findIndex((clip) => clip === current);
      const clip = current ? (index < 0 ? undefined : animator.clips[index].name || index) : null;
      return { clip, loop, time, speed: rate, paused, parameters: { ...parameters } };
    },
    ({ clip, loop, time, speed, paused, parameters }) => {
      for (const name of Object.keys(animator.parameters))
        if (Object.hasOwn(parameters, name)) animator.parameters[name] = parameters[name];
      if (clip === null) animator.stop();
      else if (clip !== undefined) animator.play(clip, { loop });
      Object.assign(animator, { time, rate: speed, paused });
    },
  );

const ofRandom = (random: Random): Saveable =>
  piece(
    () => [...random.state],
    (state) => random.state.set(vector('The state of a Random', state, 4)),
  );

/** The engine's own classes are known by their members, so that a game ships none that it does not use. */
export function saveAdapterFor(value: unknown): Saveable | undefined {
  if (typeof value !== 'object' || !value) return undefined;
  const { save, restore } = value as Partial<Record<string, unknown>>;
  if (typeof save === 'function' && typeof restore === 'function') return value as Saveable;
  if (value instanceof Random) return ofRandom(value);
  if (value instanceof SceneNode) return ofNode(value);
  if (!(value instanceof Component)) return undefined;
  if ('applyAngularImpulse' in value) return ofBody(value as Body);
  if ('launch' in value && 'heading' in value) return ofCharacter(value as CharacterController);
  if ('go' in value && 'current' in value) return ofMachine(value as StateMachine);
  return 'bones' in value && 'clips' in value ? ofAnimator(value as Animator) : undefined;
}

export function needPiece(path: string, value: unknown): Saveable {
  const found = saveAdapterFor(value);
  if (found) return found;
  throw badArgument(path, 'plain data, a registered entity, or something with save() and restore()', value);
}
