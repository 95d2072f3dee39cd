// The scenes of real models that every engine draws. A scene is data and arithmetic only. Each has:
//   things      { model, position, yaw, scale, turns }, where `model` is a key of MODELS
//   camera      { position, target } of the still camera
//   path(t)     the same for a moving camera, with t from 0 to 1. It has one cut.
//   target      how many times faster than three.js the whole frame should be
import { list } from '../workloads.mjs';

export const CANVAS = { width: 960, height: 540 };
export const LENS = { fov: 60, near: 0.1, far: 1000 };
export const BACKGROUND = [0.5, 0.7, 0.9];
/** The other engines get one map with as many texels as Proscenium's four cascades, which is their fastest setup. */
export const SHADOW_MAP = { size: 2048, radius: 65, distance: 100 };

/** Where each model is in the folder of models. The kits are Kenney's, and the bottle is a Khronos sample. */
export const MODELS = {
  building: 'kit-kenney-city-builder/building-small-a.glb',
  character: 'kit-kenney-3d-platformer/character.glb',
  coin: 'kit-kenney-3d-platformer/coin.glb',
  platform: 'kit-kenney-3d-platformer/platform.glb',
  drone: 'kit-kenney-fps/enemy-flying.glb',
  truck: 'kit-kenney-racing/vehicle-truck-red.glb',
  alien: 'kit-kenney-space/alien.glb',
  bottle: 'WaterBottle/WaterBottle.gltf',
};

const KIT = Object.keys(MODELS).filter((name) => name !== 'bottle');

/** A square grid of things on the ground, centered on the origin. */
const grid = (side, spacing, describe) =>
  list(side * side, (i) => ({
    position: [((i % side) - (side - 1) / 2) * spacing, 0, (Math.floor(i / side) - (side - 1) / 2) * spacing],
    yaw: 0,
    scale: 1,
    turns: false,
    ...describe(i),
  }));

const orbit = (angle, radius, height) => ({
  position: [radius * Math.sin(angle), height, radius * Math.cos(angle)],
  target: [0, 0, 0],
});

const walk = (x, z, height, yaw) => ({
  position: [x, height, z],
  target: [x - 10 * Math.sin(yaw), height, z - 10 * Math.cos(yaw)],
});

const town = {
  things: grid(30, 3, (i) => ({ model: KIT[i % KIT.length], turns: i % 5 === 0 })),
  camera: orbit(0, 45, 30),
  path: (t) => (t < 0.5 ? orbit(t, 45, 30) : orbit(2 + t, 50 - 40 * t, 22 - 20 * t)),
  target: 2,
};

export const SCENES = {
  town,
  shadowed: { ...town, shadows: true },
  closeup: {
    things: grid(1, 0, () => ({ model: 'bottle' })),
    camera: orbit(0, 0.25, 0),
    path: (t) => (t < 0.5 ? orbit(2 * t, 0.25, 0) : orbit(3 + t, 0.1 + 0.3 * t, 0.1)),
    target: 1.2,
  },
  far: {
    things: grid(20, 6, () => ({ model: 'bottle', scale: 8 })),
    camera: walk(0, 66, 2, 0),
    path: (t) => (t < 0.5 ? walk(0, 66 - 30 * t, 2, 0.6 * t) : walk(66 - 20 * t, 0, 1, 1 + t)),
    target: 8,
  },
  street: {
    things: grid(50, 6, () => ({ model: 'building', scale: 5.5 })),
    camera: walk(0, 156, 1.7, 0),
    path: (t) => (t < 0.5 ? walk(12 * t, 160 - 12 * t, 1.7, 0.8 * t) : walk(0, 40 - 30 * t, 1.7, 2 * (t - 0.6))),
    target: 3,
  },
};

/** The angle of a thing that turns, in radians. */
export const yawAt = (time) => time;

export const modelsOf = ({ things }) => [...new Set(things.map(({ model }) => model))];
