// The demos' character: a small robot that faces -Z, with its arms at its sides.
import { vec3 } from 'gl-matrix';

export const THIGH = 0.36;
export const SHIN = 0.36;
export const ANKLE = 0.09;
export const HIPS = ANKLE + THIGH + SHIN;

const sided = (make) => [make('L', -1), make('R', 1)].flat();

/** Each as its name, its parent's, and where it is in the model. */
export const BONES = [
  ['hips', undefined, [0, HIPS, 0]],
  ['spine', 'hips', [0, 0.93, 0]],
  ['chest', 'spine', [0, 1.1, 0]],
  ['neck', 'chest', [0, 1.32, 0]],
  ['head', 'neck', [0, 1.38, 0]],
  ...sided((side, x) => [
    [`shoulder.${side}`, 'chest', [0.08 * x, 1.25, 0]],
    [`arm.${side}`, `shoulder.${side}`, [0.24 * x, 1.25, 0]],
    [`forearm.${side}`, `arm.${side}`, [0.25 * x, 1, 0]],
    [`hand.${side}`, `forearm.${side}`, [0.25 * x, 0.78, 0]],
    [`thigh.${side}`, 'hips', [0.1 * x, HIPS, 0]],
    [`shin.${side}`, `thigh.${side}`, [0.1 * x, ANKLE + SHIN, 0]],
    [`foot.${side}`, `shin.${side}`, [0.1 * x, ANKLE, 0]],
    [`toe.${side}`, `foot.${side}`, [0.1 * x, 0.03, -0.11]],
  ]),
];

const SUIT = [0.85, 0.85, 0.85];
const DARK = [0.02, 0.024, 0.035];
const EYE = [1, 1, 1];

const ring = (centre, radius, bones, color = SUIT) => ({
  centre,
  radii: [radius].flat(),
  bones: [bones].flat(),
  color,
});

/** An ellipsoid's rings, from the bottom up. */
const egg = ([x, y, z], [across, up, deep], bones, color, rings) =>
  Array.from({ length: rings + 1 }, (_, i) => {
    const angle = (Math.PI * i) / rings;
    return ring([x, y - up * Math.cos(angle), z], [across * Math.sin(angle), deep * Math.sin(angle)], bones, color);
  });

/** Each part is a tube of level rings, with how many sides it has at full detail. */
function tubes(detail) {
  const round = (rings) => Math.max(2, Math.round(rings * detail));
  const limb = (x, z, rings) => rings.map(([y, ...rest]) => ring([x, y, z], ...rest));
  return [
    [
      12,
      limb(0, 0, [
        [0.73, 0, 'hips', DARK],
        [0.79, [0.16, 0.11], 'hips', DARK],
        [0.9, [0.16, 0.115], ['hips', 'spine'], DARK],
        [0.91, [0.17, 0.125], ['hips', 'spine']],
        [1.08, [0.19, 0.145], ['spine', 'chest']],
        [1.24, [0.2, 0.135], 'chest'],
        [1.32, [0.1, 0.08], 'chest'],
        [1.33, 0.05, 'neck', DARK],
        [1.42, 0.05, 'head', DARK],
      ]),
    ],
    [14, egg([0, 1.55, 0], [0.21, 0.185, 0.19], 'head', SUIT, round(8))],
    [12, egg([0, 1.555, -0.085], [0.165, 0.105, 0.13], 'head', DARK, round(6))],
    [6, egg([0, 1.13, 0.14], [0.14, 0.16, 0.09], 'chest', DARK, round(4))],
    ...sided((side, x) => {
      const [shoulder, arm, forearm, hand, thigh, shin, foot, toe] = BONES.map(([name]) => name).filter((name) =>
        name.endsWith(side),
      );
      const shoe = limb(0.1 * x, -0.045, [
        [0, 0, foot, DARK],
        [0, [0.07, 0.135], foot, DARK],
        [0.06, [0.07, 0.125], foot, DARK],
      ]);
      return [
        ...(detail < 1 ? [] : [[6, egg([0.06 * x, 1.56, -0.2], [0.024, 0.036, 0.014], 'head', EYE, 3), 'eye']]),
        [
          7,
          limb(0.25 * x, 0, [
            [0.67, 0, hand, DARK],
            [0.73, 0.056, hand, DARK],
            [0.8, 0.042, [forearm, hand], DARK],
            [0.81, 0.056, forearm],
            [1, 0.054, [arm, forearm]],
            [1.25, 0.07, [arm, arm, shoulder]],
            [1.31, 0, [arm, shoulder]],
          ]),
        ],
        [
          7,
          limb(0.1 * x, 0, [
            [0.1, 0.062, [shin, foot]],
            [0.36, 0.072, shin],
            [0.45, 0.07, [thigh, shin]],
            [0.54, 0.078, thigh],
            [0.8, 0.088, [thigh, thigh, 'hips']],
            [0.86, 0, 'hips'],
          ]),
        ],
        [8, [...shoe, ring([0.1 * x, 0.13, 0], 0.05, foot, DARK)], toe],
      ];
    }),
  ].map(([sides, ...rest]) => [Math.max(4, round(sides)), ...rest]);
}

/** Its vertices' arrays, and in `blink` the offsets that shut its eyes. */
export function runnerBody(detail) {
  const body = { positions: [], colors: [], joints: [], weights: [], indices: [], blink: [] };
  for (const [sides, rings, role] of tubes(detail)) {
    rings.forEach(({ centre, radii: [across, deep = across], bones, color }, row) => {
      const first = body.positions.length;
      for (let side = 0; side < sides; side++) {
        const angle = (2 * Math.PI * side) / sides;
        const position = vec3.add([], centre, [across * Math.sin(angle), 0, deep * Math.cos(angle)]);
        const pulls = role?.startsWith('toe') && position[2] < -0.12 ? [role] : bones;
        const names = [...new Set(pulls)];
        body.positions.push(position);
        body.colors.push(color);
        body.joints.push(
          [0, 1, 2, 3].map((i) =>
            Math.max(
              0,
              BONES.findIndex(([name]) => name === names[i]),
            ),
          ),
        );
        body.weights.push([0, 1, 2, 3].map((i) => pulls.filter((name) => name === names[i]).length / pulls.length));
        body.blink.push([0, role === 'eye' ? 0.9 * (1.555 - position[1]) : 0, 0]);
        const c = first + ((side + 1) % sides);
        const d = first + side;
        if (row > 0 && rings[row - 1].radii[0] > 1e-9) body.indices.push([d - sides, c - sides, c]);
        if (row > 0 && across > 1e-9) body.indices.push([d - sides, c, d]);
      }
    });
  }
  // Vertices at one place, as at a pole, share a normal.
  const sums = new Map();
  const keyOf = (vertex) => body.positions[vertex].map((value) => Math.round(value * 1e4) + 0).join();
  for (const corners of body.indices) {
    const [a, b, c] = corners.map((corner) => body.positions[corner]);
    const normal = vec3.cross([], vec3.subtract([], b, a), vec3.subtract([], c, a));
    for (const key of corners.map(keyOf)) sums.set(key, vec3.add([], sums.get(key) ?? [0, 0, 0], normal));
  }
  return { ...body, normals: body.positions.map((_, vertex) => vec3.normalize([], sums.get(keyOf(vertex)))) };
}
