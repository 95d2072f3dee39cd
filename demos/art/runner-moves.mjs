// The character's clips. Each gives, for a share of its cycle, where the hips are and each bone's turn about x, y and z.
import { quat } from 'gl-matrix';
import { ANKLE, BONES, HIPS, SHIN, THIGH } from './runner-body.mjs';

const { abs, acos, atan2, cos, hypot, max, min, PI, sin } = Math;
const wave = (phase) => sin(2 * PI * phase);
const SIDES = [
  ['L', -1, 0],
  ['R', 1, 0.5],
];

/** The turns that put an ankle so far ahead of its hip and below it, with the sole at a slant. */
export function leg(side, ahead, below, slant) {
  const reach = min(hypot(ahead, below), THIGH + SHIN - 1e-3);
  const bend = acos(reach / (THIGH + SHIN));
  const thigh = atan2(ahead, below) + bend;
  return {
    [`thigh.${side}`]: [thigh, 0, 0],
    [`shin.${side}`]: [-2 * bend, 0, 0],
    [`foot.${side}`]: [2 * bend - thigh + slant, 0, 0],
    [`toe.${side}`]: [max(0, -slant) * 0.7, 0, 0],
  };
}

/** A foot is on the ground for the share `duty` of a cycle, and there goes back just as fast as the body goes on. */
export const gait = ({ seconds, speed, duty, lift, crouch, bounce, lean, swing, elbow }) => ({
  seconds,
  speed,
  at(phase) {
    const height = HIPS - crouch + bounce * cos(4 * PI * (phase - duty / 2));
    const step = speed * seconds * duty;
    const twist = 0.25 * swing * cos(2 * PI * phase);
    const turns = {
      spine: [-lean, twist / 2, 0],
      chest: [0, twist / 2, 0],
      neck: [lean / 2, -twist / 2, 0],
      head: [lean / 3, -twist / 2, 0],
    };
    for (const [side, x, delay] of SIDES) {
      const own = (phase + delay) % 1;
      const air = max(0, (own - duty) / (1 - duty));
      const ahead = own < duty ? step * (0.5 - own / duty) : (-step / 2) * cos(PI * air);
      const reach = -swing * cos(2 * PI * own);
      Object.assign(
        turns,
        leg(side, ahead, height - ANKLE - lift * sin(PI * air ** 0.75), -0.5 * wave(air) * (1 - air)),
        {
          [`shoulder.${side}`]: [0, 0.12 * x * reach, 0],
          [`arm.${side}`]: [reach - elbow / 4, 0, 0.14 * x],
          [`forearm.${side}`]: [elbow + 0.3 * reach, 0, 0],
          [`hand.${side}`]: [0.2 * reach, 0, 0],
        },
      );
    }
    return { height, turns };
  },
});

function idle(phase) {
  const height = HIPS - 0.012 + 0.006 * wave(2 * phase);
  const turns = {
    chest: [0.02 * wave(2 * phase), 0.06 * wave(phase), 0],
    head: [0, 0.3 * wave(phase), 0.04 * wave(phase)],
  };
  for (const [side, x] of SIDES) {
    Object.assign(turns, leg(side, 0.02 * x, height - ANKLE, 0));
    turns[`arm.${side}`] = [-0.05, 0, x * (0.14 + 0.02 * wave(2 * phase))];
    turns[`forearm.${side}`] = [0.25, 0, 0];
  }
  return { height, turns, blink: max(0, 1 - abs(phase - 0.5) * 30) };
}

function greet(phase) {
  const { height, turns } = idle(0);
  const arm = {
    'arm.R': [0.2, 0, 2.1],
    'forearm.R': [0, 0, 0.55 + 0.45 * wave(2 * phase)],
    'hand.R': [0, 0, 0.3 * wave(2 * phase - 0.1)],
  };
  return { height, turns: { ...turns, ...arm, 'shoulder.R': [0, 0, 0.2], chest: [0, 0, 0.07], head: [0.08, 0, 0.12] } };
}

/** `speed` is in metres a second. The left foot comes down as a cycle starts. */
export const MOVES = {
  idle: { seconds: 3, speed: 0, at: idle },
  walk: gait({
    seconds: 0.9,
    speed: 1.1,
    duty: 0.58,
    lift: 0.09,
    crouch: 0.04,
    bounce: 0.022,
    lean: 0.04,
    swing: 0.45,
    elbow: 0.35,
  }),
  run: gait({
    seconds: 0.6,
    speed: 3.2,
    duty: 0.32,
    lift: 0.27,
    crouch: 0.06,
    bounce: -0.03,
    lean: 0.25,
    swing: 0.85,
    elbow: 1.4,
  }),
  wave: { seconds: 1.2, speed: 0, at: greet },
};

/** A move at 30 keys a second. Its `rotations` are by bone. */
export function keysOf({ seconds, speed, at }, { inPlace, loops }) {
  const frames = Math.round(seconds * 30);
  const times = Array.from({ length: frames + 1 }, (_, frame) => (seconds * frame) / frames);
  const poses = times.map((_, frame) => at((loops ? frame % frames : frame) / frames));
  const toQuat = (angles = [0, 0, 0]) => quat.fromEuler([], ...angles.map((angle) => (angle * 180) / PI));
  return {
    times,
    hips: poses.map(({ height }, i) => [0, height, inPlace ? 0 : -speed * times[i]]),
    rotations: BONES.map(([bone]) => poses.map(({ turns }) => toQuat(turns[bone]))),
    blinks: poses.map(({ blink = 0 }) => blink),
  };
}
