import { noise } from '../../art/sounds.mjs';
import { lump, put, rough, shaded, times, turned } from './shapes.mjs';

const trunk = (height) => turned('bark', 4, [0.26, -0.5, 0.16, height]);

const conifer = (color, tiers) => [
  ...trunk(1.7),
  ...times(tiers, (tier) => {
    const cone = turned(color, 6, [0, 0.15, 1.75 - 0.38 * tier, 0, 0, 2.3], { turn: tier / 2, ...rough(tier, 0.1) });
    return put(shaded(cone, 0, 2, 0.55), [0, 1.6 + 1.15 * tier, 0]);
  }),
];

export const PINE = conifer('pine', 3);
export const SPRUCE = conifer('spruce', 2);

export const ROWAN = [
  ...trunk(2.9),
  ...shaded(
    [
      ...put(lump('rowan', 1.45, 1, { rings: 4, sides: 6, amount: 0.16 }), [0, 3.7, 0], { tilt: 0.6, roll: 0.3 }),
      ...put(lump('rowan', 1, 2), [1.1, 3, 0.4], { roll: 0.9 }),
    ],
    2,
    4.4,
    0.6,
  ),
];

export const BOULDER = shaded(put(lump('rock', 1, 5, { amount: 0.25 }), [0, 0.2, 0], { tilt: 0.4 }), -0.3, 0.9, 0.6);

export const BUTTRESS = shaded(
  turned('rock', 5, [1.1, -0.5, 0.95, 0.4, 0.5, 0.9, 0, 1.1], rough(4, 0.2)),
  -0.3,
  1,
  0.7,
);

export const MENHIR = shaded(turned('stone', 5, [0.7, -0.6, 0.8, 1.2, 0.55, 3.3, 0, 3.7], rough(9, 0.16)), 0, 3);

export const FLAGSTONE = turned('stone', 6, [0.47, 0.035, 0, 0.09], rough(3, 0.05));

const blade = (color, i, height) =>
  put(turned(color, 3, [0.07, 0, 0, height]), [0.12 * noise(i), 0, 0.12 * noise(i + 9)], { pan: 2.1 * i, tilt: 0.3 });

export const TUFT = shaded(
  times(3, (i) => blade('grass', i, 0.4 + 0.1 * i)),
  0,
  0.4,
  0.6,
);

export const HEATHER = shaded(
  times(3, (i) => put(turned('heather', 3, [0, 0, 0.07, 0.28, 0, 0.5]), [0, 0, 0], { pan: 2.1 * i, tilt: 0.4 })),
  0.1,
  0.4,
  0.3,
);
