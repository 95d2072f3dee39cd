import { noise } from '../../art/sounds.mjs';
import { box, gable, pair, post, put, shaded, spar, times, turned } from './shapes.mjs';

const { cos, PI, sin } = Math;
const ring = (count, radius, make) =>
  times(count, (i) => {
    const angle = (2 * PI * i) / count;
    return make([radius * sin(angle), radius * cos(angle)], angle);
  });

/** The height of the lighthouse's lamp. */
export const LAMP = 19.4;

const girth = (y) => 3.3 - 0.075 * y;

export const TOWER = [
  ...shaded(turned('stone', 10, [4, -0.5, 3.9, 0.9, 3.2, 1.1], { turn: 0.5 }), 0, 1),
  ...times(5, (band) => {
    const from = 1 + 3.2 * band;
    const to = 4.2 + 3.2 * band;
    return turned(band % 2 ? 'red' : 'cream', 10, [girth(from), from, girth(to), to], { turn: 0.5 });
  }),
  ...turned('iron', 10, [2, 16.8, 3.1, 17.6, 3.1, 17.9, 0, 17.9], { turn: 0.5 }),
  ...ring(10, 2.85, ([x, z], pan) => [
    ...box('iron', [0.1, 1, 0.1], [x, 17.9, z]),
    ...box('iron', [1.9, 0.1, 0.1], [x, 18.85, z], { pan }),
  ]),
  ...ring(5, 1.6, ([x, z]) => box('iron', [0.14, 3, 0.14], [x, 17.9, z])),
  ...turned('red', 10, [0, 20.8, 2.2, 20.8, 1.4, 21.9, 0.25, 22.7, 0, 24], { turn: 0.5 }),
  ...box('stone', [1.9, 2.9, 1], [0, 0, 3.35]),
  ...box('navy', [1.2, 2.3, 0.2], [0, 0.1, 3.8]),
  ...[5.4, 11.8].flatMap((y) => box('iron', [0.6, 1, 0.3], [0, y, 0.95 * girth(y) - 0.12])),
];

export const LENS = turned('flame', 8, [0, -1.4, 0.8, -1.1, 1.2, 0, 0.8, 1.1, 0, 1.4]);

const window = (x, z, pan = 0) =>
  put(
    [
      ...box('flame', [0.9, 0.9, 0.1], [0, 0, 0]),
      ...box('bark', [0.07, 0.9, 0.16]),
      ...box('bark', [0.9, 0.07, 0.16], [0, 0.42, 0]),
      ...pair((side) => box('navy', [0.3, 1, 0.14], [0.6 * side, -0.05, 0])),
    ],
    [x, 1.3, z],
    { pan },
  );

/** Its door faces +z. */
export const COTTAGE = [
  ...box('rock', [7.2, 1.1, 5.2], [0, -0.5, 0]),
  ...shaded(box('cream', [7, 2.9, 5]), 0, 2.9, 0.7),
  ...gable('cream', [7, 2.2, 5], [0, 2.9, 0]),
  ...pair((side) => box('red', [7.8, 0.2, 3.9], [0, 3.85, 1.4 * side], { tilt: 0.72 * side })),
  ...box('rock', [0.9, 2.3, 0.9], [2.2, 3.8, 0]),
  ...box('navy', [1.1, 2.1, 0.3], [0, 0.1, 2.52]),
  ...pair((side) => [...window(2.1 * side, 2.52), ...window(3.52 * side, 0, PI / 2), ...window(1.6 * side, -2.52)]),
];

/** Planks from the origin along +z, with their tops at 0. */
export const deck = (width, length) =>
  times(Math.round(length / 0.75), (i) =>
    box(i % 3 ? 'wood' : 'driftwood', [width + 0.15 * noise(i), 0.14, 0.68], [0, -0.14, 0.75 * i + 0.37]),
  );

export const JETTY = [
  ...deck(3, 18),
  ...times(5, (i) => pair((side) => post('bark', 0.17, 5.6, 5, [1.55 * side, -5, 1 + 4.2 * i]))),
];

const hull = (color, length) =>
  put(
    [
      ...turned(color, 8, [0, -0.5, 0.75, -0.3, 0.97, 0.35]),
      ...turned('cream', 8, [0.97, 0.35, 1, 0.5, 0.88, 0.5]),
      ...turned('wood', 8, [0.88, 0.5, 0.75, 0.15, 0, 0.15]),
    ],
    [0, 0, 0],
    { scale: [1, 1, length] },
  );

export const DINGHY = [...hull('red', 2.2), ...pair((side) => box('wood', [1.6, 0.08, 0.35], [0, 0.34, 0.6 * side]))];

const sail = (height, foot) => put(turned('cream', 3, [0, 0, 1, 0, 0, 1]), [0, 0, 0], { scale: [0.12, height, foot] });

/** It sails towards +z. */
export const SHIP = [
  ...put(hull('navy', 3.4), [0, 0.5, 0], { scale: 2.4 }),
  ...box('cream', [2.4, 1.5, 3], [0, 0.9, -4]),
  ...box('flame', [2.5, 0.5, 2.2], [0, 1.6, -4]),
  ...[
    [3, 11],
    [-1.6, 9],
  ].flatMap(([z, height]) => [
    ...post('bark', 0.14, height + 2.4, 4, [0, 0.8, z]),
    ...put(sail(height, 3.4), [0, 2.8, z], { pan: PI + 0.3 }),
    ...box('flame', [0.4, 0.4, 0.4], [0, height + 3.2, z]),
  ]),
];

/** A keel along z, with what is left of its ribs and its mast. */
export const WRECK = [
  ...spar('bark', [0, 0.1, -6], [0, 0.1, 5], 0.5),
  ...spar('bark', [0, 0, 5], [0, 3.6, 7.2], 0.45),
  ...times(7, (i) =>
    pair((side) => {
      const z = 1.5 * i - 5;
      const wide = 2.3 - 0.12 * (i - 2.5) ** 2;
      const knee = [wide * side, 0.9, z];
      const top = [1.15 * wide * side, 2.5 + 0.9 * noise(5 * i + side), z];
      return [...spar('driftwood', [0, 0, z], knee, 0.28), ...spar('driftwood', knee, top, 0.24)];
    }),
  ),
  ...[1.1, 1.55].flatMap((y) => spar('navy', [-2.2, y, -5.2], [-2.5, y, 0.4], 0.34)),
  ...spar('bark', [0, 0, -1], [1.8, 7, -2], 0.3),
  ...put(sail(3.2, 1.8), [1, 3.4, -1.5], { roll: -0.25 }),
];

/** A wall along x, with a coping. */
export const rampart = (length, height) => [
  ...shaded(box('rock', [length, height + 1, 0.9], [0, -1, 0]), -1, height, 0.55),
  ...box('stone', [length, 0.25, 1.15], [0, height, 0]),
  ...times(Math.round(length * 0.9), (i) =>
    box('stone', [0.8, 0.36, 0.98], [(length / 2 - 0.6) * noise(7 * i + 3), 0.4 * (1 + (i % 6)), 0]),
  ),
];

export const PILLAR = [
  ...shaded(box('stone', [1.4, 5, 1.4], [0, -1, 0]), -1, 4, 0.55),
  ...turned('slate', 4, [0, 4, 1.25, 4, 0, 4.9], { turn: 0.5 }),
];

/** Iron bars from the origin along +x. */
export const railings = (length, height) => [
  ...times(Math.round(length / 0.5) + 1, (i) =>
    put(turned('iron', 3, [0.05, 0, 0.05, height - 0.2, 0, height]), [(i * length) / Math.round(length / 0.5), 0, 0]),
  ),
  ...[0.35, height - 0.6].flatMap((y) => box('iron', [length, 0.1, 0.1], [length / 2, y, 0])),
];

/** The frame that the lift runs in, from the yard to a `height`. */
export const headframe = (height) => [
  ...pair((side) => [
    ...box('bark', [0.4, height + 4, 0.4], [2.1 * side, 0, 0]),
    ...box('iron', [0.06, height + 3.6, 0.06], [1.75 * side, 0, 0]),
    ...[4, 8].flatMap((y) => spar('wood', [2.1 * side, y, 0], [2.1 * side, y + 2.5, -5], 0.25)),
  ]),
  ...box('wood', [5, 0.45, 0.5], [0, height + 3.6, 0]),
];
