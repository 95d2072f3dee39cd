// The sailor and the keeper, on the skeleton of the demos' robot.
import { riggedModel } from '../../art/rigged-model.mjs';
import { ANKLE, BONES, HIPS } from '../../art/runner-body.mjs';
import { gait, leg, MOVES } from '../../art/runner-moves.mjs';
import { box, lump, pair, put, turned, weld } from './shapes.mjs';

const { PI, sin } = Math;

/** Gives each corner to the first bone whose height it is at or above, or shares it between two. */
const bound = (shape, ...levels) =>
  shape.map((corner) => ({ ...corner, bones: levels.find(([y]) => corner.position[1] >= y - 1e-6).slice(1) }));
const rigid = (bone, shape) => bound(shape, [-Infinity, bone]);
const flattened = (shape, at = [0, 0, 0]) => put(shape, at, { scale: [1, 1, 0.8] });

const person = ({ coat, girth, head }) => [
  ...bound(
    flattened(turned(coat, 8, [0, 0.68, 0.29 * girth, 0.6, 0.22 * girth, 0.93, 0.24 * girth, 1.2, 0.1, 1.36])),
    [1.1, 'chest'],
    [0.9, 'spine'],
    [0, 'hips'],
  ),
  ...rigid('head', [
    ...put(lump('skin', 0.2, 0, { rings: 4, sides: 8, amount: 0 }), [0, 1.54, -0.01]),
    ...pair((x) => box('iron', [0.035, 0.06, 0.03], [0.07 * x, 1.53, -0.185])),
    ...head,
  ]),
  ...pair((x) => {
    const of = (bone) => `${bone}.${x < 0 ? 'L' : 'R'}`;
    const sleeve = put(turned(coat, 5, [0, 0.8, 0.085, 0.8, 0.07, 1, 0.08, 1.24, 0, 1.32]), [0.26 * x, 0, 0]);
    const trouser = put(turned('navy', 5, [0.065, 0.3, 0.08, 0.45, 0.1, 0.8]), [0.1 * x, 0, 0]);
    return [
      ...bound(sleeve, [1.1, of('arm')], [1, of('arm'), of('forearm')], [0, of('forearm')]),
      ...rigid(of('hand'), put(lump('skin', 0.065, 0, { amount: 0 }), [0.26 * x, 0.75, 0])),
      ...bound(trouser, [0.6, of('thigh')], [0.45, of('thigh'), of('shin')], [0, of('shin')]),
      ...rigid(of('shin'), put(turned('iron', 5, [0.07, 0.06, 0.09, 0.34, 0, 0.34]), [0.1 * x, 0, 0])),
      ...rigid(of('foot'), box('iron', [0.13, 0.1, 0.26], [0.1 * x, 0, -0.05])),
    ];
  }),
];

const SAILOR = [
  ...person({
    coat: 'oilskin',
    girth: 1,
    head: [
      ...put(turned('oilskin', 8, [0, 0.03, 0.33, -0.04, 0.2, 0.07, 0.16, 0.19, 0, 0.22]), [0, 1.64, 0.03], {
        tilt: 0.22,
      }),
      ...put(lump('bark', 0.19, 0, { sides: 6, amount: 0 }), [0, 1.53, 0.06]),
    ],
  }),
  ...rigid('chest', [
    ...turned('red', 6, [0.12, 1.28, 0.18, 1.33, 0.12, 1.42]),
    ...box('red', [0.11, 0.3, 0.04], [0.09, 1.05, 0.23], { tilt: -0.22 }),
  ]),
  ...rigid('hips', box('bark', [0.1, 0.2, 0.24], [-0.27, 0.7, 0.06], { roll: -0.15 })),
];

const KEEPER = person({
  coat: 'navy',
  girth: 1.25,
  head: [
    ...put(turned('cream', 6, [0, -0.36, 0.17, -0.12, 0.2, 0, 0, 0]), [0, 1.5, -0.06], { tilt: 0.3 }),
    ...turned('cream', 8, [0.19, 1.66, 0.24, 1.78, 0, 1.8]),
    ...box('iron', [0.26, 0.03, 0.2], [0, 1.64, -0.18]),
    ...box('skin', [0.05, 0.07, 0.06], [0, 1.48, -0.22]),
  ],
});

function bodyOf(corners) {
  const { vertices, indices } = weld(corners);
  const number = (name) => BONES.findIndex(([bone]) => bone === name);
  const four = (values) => [...values, 0, 0, 0].slice(0, 4);
  return {
    indices,
    positions: vertices.map(({ position }) => position),
    colors: vertices.map(({ color }) => color),
    joints: vertices.map(({ bones }) => four(bones.map(number))),
    weights: vertices.map(({ bones }) => four(bones.map(() => 1 / bones.length))),
  };
}

/** The same move, with the right arm holding a lantern out. */
const carrying = (move) => ({
  ...move,
  at(phase) {
    const { height, turns } = move.at(phase);
    const sway = 0.25 * turns['arm.R'][0];
    const arm = { 'arm.R': [0.35 + sway, 0, 0.3], 'forearm.R': [1, 0, 0], 'hand.R': [-1.35 - sway, 0, -0.2] };
    return { height, turns: { ...turns, ...arm } };
  },
});

const stance = (height, turns) => ({
  height,
  turns: { ...leg('L', 0.14, height - ANKLE, 0), ...leg('R', -0.14, height - ANKLE, 0), ...turns },
});

const SAILOR_MOVES = {
  idle: carrying(MOVES.idle),
  walk: carrying(
    gait({
      seconds: 0.8,
      speed: 1.5,
      duty: 0.55,
      lift: 0.1,
      crouch: 0.06,
      bounce: 0.022,
      lean: 0.05,
      swing: 0.5,
      elbow: 0.35,
    }),
  ),
  run: carrying(
    gait({
      seconds: 0.56,
      speed: 4.6,
      duty: 0.27,
      lift: 0.28,
      crouch: 0.09,
      bounce: -0.03,
      lean: 0.25,
      swing: 0.9,
      elbow: 1.4,
    }),
  ),
  leap: carrying({
    seconds: 0.5,
    at: () => ({
      height: HIPS,
      turns: {
        ...leg('L', 0.22, 0.45, -0.3),
        ...leg('R', -0.2, 0.6, -0.6),
        'arm.L': [-0.4, 0, -0.9],
        'arm.R': [1, 0, 0],
      },
    }),
  }),
  swing: {
    seconds: 0.4,
    at(phase) {
      const sweep = -Math.cos(PI * Math.min(1, 1.4 * phase));
      const twist = [-0.1, 0.45 * sweep, 0];
      return stance(HIPS - 0.05, {
        spine: twist,
        chest: twist,
        'arm.R': [1.5 + 0.4 * sin(PI * phase), 0.8 * sweep, 0.2],
        'arm.L': [-0.5, 0, -0.5],
      });
    },
  },
  sink: {
    seconds: 0.9,
    at(phase) {
      const down = Math.min(1, 1.3 * phase) ** 2;
      const bow = [-0.45 * down, 0, 0];
      const arms = 0.5 * down;
      return stance(HIPS - 0.02 - 0.48 * down, {
        spine: bow,
        chest: bow,
        head: bow,
        'arm.L': [arms, 0, -0.2],
        'arm.R': [arms, 0, 0.2],
      });
    },
  },
};

const ONCE = ['swing', 'sink'];

const modelOf = (shape, moves) => riggedModel(bodyOf(shape), moves, { roughness: 0.9, inPlace: true, once: ONCE });

export const sailorModel = () => modelOf(SAILOR, SAILOR_MOVES);
export const keeperModel = () => modelOf(KEEPER, { idle: MOVES.idle, wave: MOVES.wave });
