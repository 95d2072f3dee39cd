import { vec3 } from 'gl-matrix';
import { box, capsule, circle, cone, cylinder, Geometry, plane, quad, sphere, torus } from 'proscenium';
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
  expect(area / (16 * Math.PI)).toBeCloseTo(1, 2);
  expect(volume / ((32 * Math.PI) / 3)).toBeCloseTo(1, 2);
  expect(agreement).toBeCloseTo(1, 2);
});

test('a plane faces +Y', () => {
  const geometry = plane({ width: 4, depth: 2, segments: 3 });
  expect([...geometry.normals.subarray(0, 3)]).toEqual([0, 1, 0]);
  expect(geometry.triangleCount).toBe(18);
  expect(Object.values(measure(geometry))).toEqual(near([8, 0, 1]));
});

const { PI } = Math;
const FINE = { radius: 2, segments: 256 };
test.each([
  ['cylinder', cylinder({ ...FINE, height: 3 }), 20 * PI, 12 * PI, [2, 1.5, 2]],
  ['tapered cylinder', cylinder({ ...FINE, topRadius: 5, height: 4 }), 64 * PI, 52 * PI, [5, 2, 5]],
  ['cone', cone({ ...FINE, height: 1.5 }), 9 * PI, 2 * PI, [2, 0.75, 2]],
  ['capsule', capsule({ ...FINE, height: 7 }), 28 * PI, (32 / 3 + 12) * PI, [2, 3.5, 2]],
  ['capsule with no shaft', capsule({ ...FINE, height: 4 }), 16 * PI, (32 / 3) * PI, [2, 2, 2]],
  ['torus', torus({ ...FINE, tubeRadius: 0.5 }), 4 * PI * PI, PI * PI, [2.5, 0.5, 2.5]],
  ['circle', circle(FINE), 4 * PI, 0, [2, 2, 0]],
  ['quad', quad({ width: 2, height: 3 }), 6, 0, [1, 1.5, 0]],
])('a %s has the area, volume and bounds of its formulas, and faces outward', (_, geometry, area, volume, max) => {
  const found = measure(geometry);
  expect(found.area / area).toBeCloseTo(1, 2);
  expect(found.volume / (volume || 1)).toBeCloseTo(Math.sign(volume), 2);
  expect(found.agreement).toBeCloseTo(1, 2);
  expect(geometry.bounds).toEqual({ min: near(max.map((value) => -value)), max: near(max) });
  expect(geometry.uvs.every((value) => value >= 0 && value <= 1)).toBe(true);
});

test('an update replaces what it is given, and one that is refused changes nothing', () => {
  const geometry = quad();
  const { normals } = geometry;
  geometry.update({ positions: geometry.positions.map((value) => value * 4), indices: [0, 2, 1] });
  expect(() => geometry.update({ positions: [0, 0, 0] })).toThrow(failure('bad-argument', /normals must be 3/));
  expect(() => geometry.update({ colors: Array(12).fill(1) })).toThrow(failure('bad-argument', /created without them/));
  expect(geometry.bounds.max).toEqual([2, 2, 0]);
  expect(geometry.triangleCount).toBe(1);
  expect(geometry.normals).toEqual(normals);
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
  [() => capsule({ radius: 1, height: 1 }), /at least twice its radius/],
  [() => torus({ tubeRadius: 2 }), /at most its radius/],
  [() => plane({ segments: 1e6 }), /from 1 to 2048/],
])('bad geometry %# is refused', (make, message) => {
  expect(make).toThrow(failure('bad-argument', message));
});
