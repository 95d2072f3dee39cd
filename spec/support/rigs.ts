import * as P from 'proscenium';

export const turn = (axis, angle) => [...axis.map((value) => value * Math.sin(angle / 2)), Math.cos(angle / 2)];

/**
 * An upright strip 0.2 m wide that faces +Z, with a bone `b0`, `b1`, … at each metre from the origin. Each row of
 * vertices has one bone, and the top row, at `bones` metres, has the last. Its morph target `wide` doubles its width.
 */
export function strip(bones = 2, { material = { unlit: true, doubleSided: true }, morph = true, ...more } = {}) {
  const rows = Array.from({ length: bones + 1 }, (_, y) => y);
  const each = (make) => rows.flatMap((y) => [make(-0.1, y), make(0.1, y)].flat());
  const part = {
    geometry: new P.Geometry({
      positions: each((x, y) => [x, y, 0]),
      normals: each(() => [0, 0, 1]),
      indices: rows.slice(1).flatMap((y) => [-2, -1, 1, -2, 1, 0].map((corner) => 2 * y + corner)),
    }),
    material: new P.Material(material),
    joints: each((_, y) => [Math.min(y, bones - 1), 0, 0, 0]),
    weights: each(() => [1, 0, 0, 0]),
    targets: morph ? [{ name: 'wide', positions: each((x) => [x, 0, 0]) }] : undefined,
    ...more,
  };
  const nodes = rows.slice(0, -1).map((y) => ({ name: `b${y}`, parent: y - 1, position: [0, Math.min(y, 1), 0] }));
  return new P.RiggedModel([...nodes, { name: 'skin', skin: 0, parts: [part] }], [{ joints: rows.slice(0, -1) }]);
}

/** Moves a bone evenly from the origin to a place. */
export const slide = (name, target, to, seconds = 1) =>
  new P.Clip({ name, tracks: [{ target, property: 'position', times: [0, seconds], values: [[0, 0, 0], to] }] });

/** Holds a bone at a place. */
export const hold = (name, target, at, duration = 1) =>
  new P.Clip({ name, duration, tracks: [{ target, property: 'position', times: [0], values: at }] });

/** Turns a bone evenly about Z. */
export const bend = (name, target, angle, seconds = 1) =>
  new P.Clip({
    name,
    tracks: [{ target, property: 'rotation', times: [0, seconds], values: [[0, 0, 0, 1], turn([0, 0, 1], angle)] }],
  });
