import { atan2, cos, pow, Random, sin } from 'proscenium';

test.each([1e-3, 10, 1e3, 1e6])('sin and cos are within 1e-15 of Math up to %d radians', (reach) => {
  const random = new Random(reach);
  const angles = Array.from({ length: 5000 }, () => random.range(-reach, reach));
  const errors = angles.flatMap((x) => [sin(x) - Math.sin(x), cos(x) - Math.cos(x)]);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-15);
});

test('they are exact at the axes, bounded for huge angles and NaN for none', () => {
  expect(sin(0)).toBe(0);
  expect(cos(0)).toBe(1);
  expect(sin(Math.PI / 2)).toBe(1);
  expect(cos(Math.PI)).toBe(-1);
  for (const x of [1e9, -1e18, 1e300]) expect(sin(x) ** 2 + cos(x) ** 2).toBeCloseTo(1, 12);
  expect(sin(NaN)).toEqual(NaN);
  expect(cos(Infinity)).toEqual(NaN);
});

test('pow is within a relative 1e-12 of Math.pow', () => {
  const random = new Random(2);
  const pairs = Array.from({ length: 5000 }, () => [10 ** random.range(-6, 6), random.range(-40, 40)]);
  pairs.push([-2, 3], [-1.001, 2001], [2, 1023.5], [0.5, 1000]);
  expect(Math.max(...pairs.map(([x, y]) => Math.abs(pow(x, y) / Math.pow(x, y) - 1)))).toBeLessThan(1e-12);
});

test('pow agrees with Math.pow in the special cases', () => {
  const special = [0, -0, 1, -1, 2, -2, Infinity, -Infinity, NaN];
  for (const x of special)
    for (const y of special) {
      expect(x).toEqual(x);
      expect(y).toEqual(y);
      expect(pow(x, y)).toEqual(Math.pow(x, y));
    }
  expect(pow(-2, 0.5)).toEqual(NaN);
  expect(pow(10, 400.5)).toBe(Infinity);
  expect(pow(10, -400.5)).toBe(0);
});

test('atan2 is within 1e-15 of Math.atan2, in every quadrant and on the axes', () => {
  const random = new Random(3);
  const number = () => random.range(-1, 1) * 10 ** random.range(-3, 3);
  const pairs = [
    [0, 0],
    [0, 1],
    [0, -1],
    [1, 0],
    [-1, 0],
    [2, 2],
    ...Array.from({ length: 5000 }, () => [number(), number()]),
  ];
  expect(Math.max(...pairs.map(([y, x]) => Math.abs(atan2(y, x) - Math.atan2(y, x))))).toBeLessThan(1e-15);
});
