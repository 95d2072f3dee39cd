import { railings } from './buildings.mjs';
import { box, lump, pair, post, put, shaded, spar, times, turned } from './shapes.mjs';

const { PI } = Math;

export const BRAZIER = [
  ...shaded(turned('stone', 8, [1.3, -0.4, 1.25, 0.18, 0.5, 0.22, 0.36, 0.85]), -0.2, 0.8, 0.6),
  ...turned('brass', 8, [0.36, 0.8, 0.85, 1.15, 0.92, 1.4, 0.78, 1.4]),
  ...turned('iron', 8, [0.78, 1.4, 0.7, 1.25, 0, 1.42]),
];

/** Its lamp hangs at 0, 2.3, 0.55. */
export const LAMP_POST = [
  ...turned('bark', 4, [0.12, -0.4, 0.08, 2.95, 0, 2.95]),
  ...box('bark', [0.08, 0.08, 0.8], [0, 2.72, 0.3]),
  ...put(turned('iron', 4, [0, 0, 0.25, 0, 0, 0.25]), [0, 2.48, 0.55]),
];

export const LAMP_GLASS = turned('flame', 4, [0, -0.2, 0.12, -0.2, 0.18, 0.18]);

export const LANTERN = [
  ...turned('iron', 5, [0, -0.12, 0.11, -0.12, 0.015, -0.03, 0.015, 0.03]),
  ...turned('flame', 5, [0.07, -0.3, 0.09, -0.12]),
  ...turned('iron', 5, [0, -0.34, 0.09, -0.34, 0.07, -0.3]),
];

export const EMBER = turned('flame', 5, [0, -0.22, 0.19, -0.03, 0, 0.34]);

export const FLASK = [
  ...turned('red', 6, [0, -0.25, 0.17, -0.25, 0.19, 0.1, 0.09, 0.2]),
  ...turned('cream', 6, [0.11, 0.18, 0.11, 0.32, 0, 0.32]),
];

const FRAME = 1.2;

/** About its centre. */
export const CRATE = put(
  [
    ...box('wood', [1.1, 1.16, 1.1], [0, 0.02, 0]),
    ...times(4, (side) =>
      put(
        [
          ...[0, FRAME - 0.15].flatMap((y) => box('bark', [FRAME, 0.15, 0.12], [0, y, 0.54])),
          ...box('bark', [0.15, FRAME, 0.15], [0.525, 0, 0.525]),
          ...spar('bark', [-0.48, 0.12, 0.52], [0.48, 1.08, 0.52], 0.12),
        ],
        [0, 0, 0],
        { pan: (side * PI) / 2 },
      ),
    ),
  ],
  [0, -FRAME / 2, 0],
);

export const BARREL = [
  ...turned('wood', 7, [0.36, 0, 0.46, 0.35]),
  ...turned('iron', 7, [0.46, 0.35, 0.46, 0.6]),
  ...turned('wood', 7, [0.46, 0.6, 0.36, 1, 0, 1]),
];

/** Flush with the floor, so that a crate slides on to it. */
export const plate = (width, depth) => [
  ...box('iron', [width + 0.3, 0.02, depth + 0.3]),
  ...box('brass', [width, 0.035, depth]),
];

/** One for each crate that a plate wants. */
export const PLATE_MARK = turned('flame', 4, [0.42, 0.045, 0.3, 0.05]);

/** It hangs from the origin, along +x. */
export const gate = (width) => [
  ...railings(width, 2.9),
  ...spar('brass', [0.05, 0.4, 0], [width - 0.05, 2.3, 0], 0.09),
];

export const LIFT = [
  ...box('wood', [3.4, 0.3, 3.4], [0, -0.3, 0]),
  ...pair((side) => [
    ...box('brass', [0.12, 0.1, 3.2], [1.64 * side, 0.95, 0]),
    ...pair((end) => box('iron', [0.12, 1, 0.12], [1.64 * side, 0, 1.54 * end])),
  ]),
];

/** About +z. */
export const WHEEL = put(
  [
    ...turned('brass', 10, [0.85, -0.12, 1.1, -0.12, 1.1, 0.12, 0.85, 0.12, 0.85, -0.12]),
    ...times(3, (i) => box('iron', [1.9, 0.14, 0.14], [0, -0.07, 0], { pan: (i * PI) / 3 })),
  ],
  [0, 0, 0],
  { tilt: PI / 2 },
);

/** Its bell hangs at 0, 2.4, 0. */
export const BELL_FRAME = [
  ...pair((side) => box('bark', [0.16, 2.6, 0.16], [0.6 * side, 0, 0])),
  ...box('red', [1.7, 0.14, 0.5], [0, 2.55, 0]),
];

export const BELL = turned('brass', 7, [0, -0.5, 0.36, -0.7, 0.24, -0.45, 0.18, -0.16, 0.03, -0.08, 0.03, 0.1]);

export const SIGNPOST = [
  ...post('bark', 0.09, 2.3, 4, [0, -0.2, 0]),
  ...[PI / 2, -PI / 2 - 0.2, PI].flatMap((pan, i) =>
    put(box(i < 2 ? 'cream' : 'red', [0.06, 0.22, 0.95], [0, 0, 0.4]), [0, 1.25 + 0.28 * i, 0], { pan }),
  ),
];

/** It faces -z. The game tints its glow. */
export const WISP = [
  ...put(turned('cream', 6, [0, -0.3, 0.26, -0.17, 0.32, 0.05, 0.17, 0.32, 0, 0.62]), [0, 0, 0], { tilt: 0.45 }),
  ...pair((side) =>
    put(lump('iron', 0.07, 1, { amount: 0 }), [0.11 * side, 0.07, -0.25], { scale: [1, 1.4, 1], roll: 0.5 * side }),
  ),
];
