import { vec3 } from 'gl-matrix';
import { box, Geometry, plane, sphere } from 'proscenium';
import { failure, near } from '../support/games.js';

/** Area, signed volume (positive when faces wind outward), and how far the worst normal is from its face's. */
function measure({ positions, normals, indices }) {
  const at = (values, i) => [...values.subarray(indices[i] * 3, indices[i] * 3 + 3)];
  const result = { area: 0, volume: 0, agreement: 1 };
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => at(positions, i + corner));
    const face = vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a));
    result.area += vec3.length(face) / 2;
    result.volume += vec3.dot(a, face) / 6;
    result.agreement = Math.min(result.agreement, vec3.dot(vec3.normalize([], face), at(normals, i)));
  }
  return result;
}

test('a box has the size, area and volume asked for, and faces outward', () => {
  const geometry = box({ size: [1, 2, 3] });
  expect(geometry.bounds).toEqual({ min: [-0.5, -1, -1.5], max: [0.5, 1, 1.5] });
  expect(Object.values(measure(geometry))).toEqual(near([22, 6, 1]));
  expect(geometry.triangleCount).toBe(12);
});

test('a fine sphere nears 4πr² and 4πr³/3, with no empty triangle', () => {
  const { area, volume, agreement } = measure(sphere({ radius: 2, segments: 128 }));
  expect([area / (16 * Math.PI), volume / ((32 * Math.PI) / 3), agreement]).toEqual(near([1, 1, 1], 2));
});

test('a plane faces +Y', () => {
  const geometry = plane({ width: 4, depth: 2, segments: 3 });
  expect([...geometry.normals.subarray(0, 3), geometry.triangleCount]).toEqual([0, 1, 0, 18]);
  expect(Object.values(measure(geometry))).toEqual(near([8, 0, 1]));
});

test('a geometry copies its arrays, and bounds only the vertices it uses', () => {
  const positions = new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0, 9, 9, 9]);
  const geometry = new Geometry({ positions, indices: [0, 1, 2] });
  positions.fill(7);
  expect(geometry.positions[3]).toBe(1);
  expect(geometry.bounds.max).toEqual([1, 1, 0]);
});

const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
test.each([
  [() => new Geometry({ positions: [0, 0] }), /positions must be x, y, z/],
  [() => new Geometry({ positions: positions.with(4, NaN) }), /positions\[4\] must be a finite number/],
  [() => new Geometry({ positions, colors: [1, 1, 1] }), /colors must be 9 or 12, for 3 vertices, but got 3/],
  [() => new Geometry({ positions, indices: [0, 1, 3] }), /indices\[2\] must be a whole number from 0 to 2/],
  [() => new Geometry({ positions, indices: [0, 1] }), /multiple of 3/],
  [() => box({ size: [1, 0, 1] }), /above 0/],
  [() => plane({ segments: 1e6 }), /from 1 to 2048/],
])('bad geometry %# is refused', (make, message) => {
  expect(make).toThrow(failure('bad-argument', message));
});
