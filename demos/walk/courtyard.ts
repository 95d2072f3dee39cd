import { Geometry } from 'proscenium';
import type { Vec3 } from 'proscenium';

const SAND: Vec3 = [0.62, 0.48, 0.3];
const PLASTER: Vec3 = [0.95, 0.88, 0.76];
const OCHRE: Vec3 = [0.8, 0.46, 0.22];
const CLAY: Vec3 = [0.56, 0.19, 0.1];
const SLATE: Vec3 = [0.16, 0.3, 0.38];

/** A block's faces, as corners whose bits are x, y and z. */
// prettier-ignore
const FACES = [[2, 6, 7, 3], [0, 1, 5, 4], [1, 3, 7, 5], [0, 4, 6, 2], [4, 5, 7, 6], [0, 2, 3, 1]];

/** The whole level as one mesh, which is both drawn and walked on. North is -Z. */
export function courtyard(): Geometry {
  const positions: number[] = [];
  const colors: number[] = [];
  function face(corners: Vec3[], color: Vec3): void {
    for (const corner of [0, 1, 2, 0, 2, 3].map((i) => corners[i])) {
      positions.push(...corner);
      colors.push(...color, 1);
    }
  }
  /** With a `southTop`, its top slopes down to that. */
  function block(min: Vec3, max: Vec3, color: Vec3, southTop = max[1]): void {
    const cornerOf = (bits: number): Vec3 => {
      const top = bits & 4 ? southTop : max[1];
      return [(bits & 1 ? max : min)[0], bits & 2 ? top : min[1], (bits & 4 ? max : min)[2]];
    };
    for (const corners of FACES) face(corners.map(cornerOf), color);
  }
  const shade = (color: Vec3, by: number): Vec3 => color.map((value) => value * by) as Vec3;

  for (let i = 0; i < 14 * 14; i++) {
    const x = 2 * (i % 14) - 14;
    const z = 2 * Math.floor(i / 14) - 14;
    const corners = [0, 1, 2, 3].map((k): Vec3 => [x + (k & 2), 0, z + (k === 1 || k === 2 ? 2 : 0)]);
    face(corners, shade(SAND, 0.85 + 0.12 * (((x + z) / 2) & 1) + 0.02 * ((i * 7) % 5)));
  }
  for (const side of [-14.5, 14]) {
    block([side, 0, -14], [side + 0.5, 4.6, 14], OCHRE);
    block([-14.5, 0, side], [14.5, 4.6, side + 0.5], OCHRE);
    block([side - 0.2, 4.6, -14.2], [side + 0.7, 4.9, 14.2], CLAY);
    block([-14.7, 4.6, side - 0.2], [14.7, 4.95, side + 0.7], CLAY);
  }

  // A terrace along the north wall, with a gap for the ferry, and three ways up: stairs, a ramp and a slope too steep.
  for (const [west, east] of [
    [-14, 4],
    [10, 14],
  ]) {
    block([west, 0, -14], [east, 2.2, -7], PLASTER);
    block([west, 2.2, -14], [east, 2.4, -7], SLATE);
  }
  for (let i = 0; i < 12; i++)
    block([-2, 0, -7 + 0.4 * i], [2, 2.4 - 0.2 * i, -6.6 + 0.4 * i], shade(CLAY, i % 2 ? 1 : 1.3));
  block([-13, 0, -7], [-10, 2.4, 0], SLATE, 0);
  block([-8, 0, -7], [-5, 2.4, -5.4], shade(SLATE, 0.6), 0);

  for (const x of [-3.2, -1.2, 1.2, 3.2])
    for (const z of [-13, -9.5]) block([x - 0.2, 2.4, z - 0.2], [x + 0.2, 5.6, z + 0.2], PLASTER);
  block([-3.9, 5.6, -13.6], [3.9, 6.7, -8.8], CLAY, 5.8);

  // A low passage, for the camera to be squeezed in.
  for (const x of [8, 11]) block([x, 0, 1], [x + 0.4, 2.4, 8], PLASTER);
  block([7.8, 2.4, 0.8], [11.6, 2.65, 8.2], CLAY);
  return new Geometry({ positions, colors });
}
