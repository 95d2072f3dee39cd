import { Body, box, Entity, overlap, Random, raycast, raycastAll, sphere, sphereCast } from 'proscenium';
import { failure, near } from '../../support/games.js';
import { BALL, BOX, physics, sheet, turn } from '../../support/physics.js';

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const less = (a, b) => a.map((value, i) => value - b[i]);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const along = (from, way, by) => from.map((value, i) => value + way[i] * by);
const unit = (v) => v.map((value) => value / Math.hypot(...v));
const rotate = ([x, y, z, w], v) => along(v, cross([x, y, z], along(cross([x, y, z], v), v, w)), 2);

/** By Möller and Trumbore, against every triangle. */
function throughTriangles({ positions, indices }, origin, way) {
  let nearest = Infinity;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => [...positions.slice(3 * indices[i + k], 3 * indices[i + k] + 3)]);
    const first = less(b, a);
    const second = less(c, a);
    const from = less(origin, a);
    const p = cross(way, second);
    const q = cross(from, first);
    const [u, v, t] = [dot(from, p), dot(way, q), dot(second, q)].map((value) => value / dot(first, p));
    if (u >= 0 && v >= 0 && u + v <= 1 && t > 0) nearest = Math.min(nearest, t);
  }
  return nearest;
}

/** By stepping as far as the distance to the surface, until that is `radius`. */
function march(distanceTo, origin, way, radius) {
  for (let t = 0; t < 60;) {
    const room = distanceTo(along(origin, way, t)) - radius;
    if (room < 1e-7) return t;
    t += room;
  }
  return Infinity;
}

const beyond = (...gaps) => Math.hypot(...gaps.map((gap) => Math.max(gap, 0)));
const SOLIDS = [
  [{ type: 'sphere', radius: 1.2 }, (p) => Math.hypot(...p) - 1.2],
  [{ type: 'box', size: [3, 1, 2] }, ([x, y, z]) => beyond(Math.abs(x) - 1.5, Math.abs(y) - 0.5, Math.abs(z) - 1)],
  [
    { type: 'hull', geometry: box(), scale: [1, 2, 3] },
    ([x, y, z]) => beyond(Math.abs(x) - 0.5, Math.abs(y) - 1, Math.abs(z) - 1.5),
  ],
  [
    { type: 'capsule', radius: 0.6, height: 4, axis: 'z' },
    ([x, y, z]) => Math.hypot(x, y, beyond(Math.abs(z) - 1.4)) - 0.6,
  ],
  [{ type: 'cylinder', radius: 1, height: 2 }, ([x, y, z]) => beyond(Math.hypot(x, z) - 1, Math.abs(y) - 1)],
  [
    { type: 'compound', children: [-1, 1].map((x) => ({ ...BALL, offset: [x, 1, 0] })) },
    ([x, y, z]) => Math.hypot(Math.abs(x) - 1, y - 1, z) - 0.5,
  ],
];

/** Thirty solids at seeded poses, half of them moved there by hand, and rays at them from outside. */
async function clutter() {
  const stage = await physics({ gravity: 0 });
  const random = new Random(5);
  const spread = (count, reach) => Array.from({ length: count }, () => (2 * random.next() - 1) * reach);
  const things = Array.from({ length: 30 }, (_, i) => {
    const [shape, distance] = SOLIDS[i % SOLIDS.length];
    const position = spread(3, 7);
    const rotation = unit(spread(4, 1));
    const body =
      i < 15
        ? stage.body({ shape, position, rotation })
        : stage.body({ shape, type: 'static' }).setPosition(position).setRotation(rotation);
    const inverse = [...rotation.slice(0, 3), -rotation[3]];
    return { body, distanceTo: (point) => distance(rotate(inverse, less(point, position))) };
  });
  const rays = Array.from({ length: 150 }, () => {
    const origin = along([0, 0, 0], unit(spread(3, 1)), 20);
    return [origin, unit(less(spread(3, 5), origin))];
  });
  const brute = (origin, way, radius) =>
    things
      .map(({ distanceTo }, i) => [i, march(distanceTo, origin, way, radius)])
      .filter(([, t]) => t < Infinity)
      .sort((a, b) => a[1] - b[1]);
  const numberOf = (hit) => things.findIndex(({ body }) => body === hit.body);
  return { ...stage, things, rays, brute, numberOf, spread };
}

test('rays agree with brute force: each body once, nearest first, with the normal of its surface', async () => {
  const { scene, things, rays, brute, numberOf } = await clutter();
  let count = 0;
  for (const [origin, way] of rays) {
    const hits = raycastAll(scene, { origin, direction: way });
    expect(hits.map((hit) => [numberOf(hit), hit.distance])).toEqual(
      brute(origin, way, 0).map(([i, t]) => [i, expect.closeTo(t, 4)]),
    );
    expect(raycast(scene, { origin, direction: way })?.distance).toBe(hits[0]?.distance);
    for (const hit of hits) {
      expect(hit.point).toEqual(near(along(origin, way, hit.distance), 5));
      expect(things[numberOf(hit)].distanceTo(along(hit.point, hit.normal, 0.1))).toBeCloseTo(0.1, 4);
      count++;
    }
  }
  expect(count).toBeGreaterThan(100);
});

test('sphere casts agree with brute force', async () => {
  const { scene, things, rays, brute, numberOf } = await clutter();
  for (const [origin, way] of rays) {
    const hit = sphereCast(scene, { origin, direction: way }, 0.4);
    const [first] = brute(origin, way, 0.4);
    expect(hit && [numberOf(hit), hit.distance]).toEqual(first && [first[0], expect.closeTo(first[1], 4)]);
    if (!hit) continue;
    expect(things[first[0]].distanceTo(hit.point)).toBeCloseTo(0, 4);
    expect(along(hit.point, hit.normal, 0.4)).toEqual(near(along(origin, way, hit.distance), 4));
  }
});

test('overlaps agree with brute force', async () => {
  const { scene, things, numberOf, spread } = await clutter();
  for (let i = 0; i < 100; i++) {
    const position = spread(3, 7);
    const found = overlap(scene, { type: 'sphere', radius: 2.5 }, { position }).map(numberOf);
    expect(found.sort()).toEqual(things.flatMap(({ distanceTo }, n) => (distanceTo(position) < 2.5 ? n : [])).sort());
  }
});

test('rays at a mesh, a hull and a heightfield that is not square agree with a test of every triangle', async () => {
  const random = new Random(9);
  const heightAt = (x, z) => Math.fround(Math.sin(x) * Math.cos(z * 0.7));
  const ground = sheet(12, 12, heightAt);
  const stretched = {
    indices: ground.geometry.indices,
    positions: ground.geometry.positions.map((value, i) => (i % 3 === 0 ? 2 * value : value)),
  };
  const heights = Array.from({ length: 169 }, (_, i) => heightAt((i % 13) - 6, Math.floor(i / 13) - 6));
  const ball = sphere({ radius: 4, segments: 10 });
  for (const [shape, triangles] of [
    [ground, ground.geometry],
    [{ type: 'heightfield', heights, width: 24, depth: 12 }, stretched],
    [{ type: 'hull', geometry: ball }, ball],
  ]) {
    const { scene, body } = await physics();
    body({ type: 'static', shape });
    for (let i = 0; i < 150; i++) {
      const [origin, aim] = [9, 0].map((y) => [12 * random.next() - 6, y, 12 * random.next() - 6]);
      const way = unit(less(aim, origin));
      const expected = throughTriangles(triangles, origin, way);
      expect(raycast(scene, { origin, direction: way })?.distance ?? Infinity).toBeCloseTo(expected, 4);
    }
  }
});

test('a ray straight down finds every point of a heightfield with more columns than rows', async () => {
  const { scene, body } = await physics();
  const heights = Array.from({ length: 5 }, (_, row) =>
    Array.from({ length: 9 }, (_, column) => (row * 7 + column * 3) % 5),
  );
  body({ type: 'static', shape: { type: 'heightfield', heights } });
  const found = heights.map((row, z) =>
    row.map((_, x) => raycast(scene, { origin: [x - 4, 20, z - 2], direction: [0, -1, 0] })?.point[1]),
  );
  expect(found).toEqual(heights.map((row) => near(row)));
});

test('a hit names its body and entity, and filters pass bodies over', async () => {
  const { scene, body } = await physics();
  const entity = new Entity(scene);
  const own = new Body(entity, { shape: BOX, position: [2, 0, 0] });
  const row = [own, body({ position: [4, 0, 0], trigger: true }), body({ position: [6, 0, 0], group: 2 })];
  row.push(
    body({ type: 'static', shape: { type: 'plane' }, position: [8, 0, 0], rotation: turn([0, 0, 1], Math.PI / 2) }),
  );
  const cast = (options, from = 0) =>
    raycastAll(scene, { origin: [from, 0, 0], direction: [5, 0, 0] }, options).map((hit) => row.indexOf(hit.body));
  const hit = raycast(scene, { origin: [0, 0, 0], direction: [1, 0, 0] });
  expect(hit.body === own).toBe(true);
  expect(hit.entity === entity).toBe(true);
  expect(hit.point).toEqual(near([1.5, 0, 0]));
  expect(hit.normal).toEqual(near([-1, 0, 0]));
  expect(hit.distance).toEqual(expect.closeTo(1.5));
  expect(cast()).toEqual([0, 2, 3]);
  expect(cast({ triggers: true })).toEqual([0, 1, 2, 3]);
  expect(cast({ mask: 2 })).toEqual([2]);
  expect(cast({ ignore: entity })).toEqual([2, 3]);
  expect(cast({ maxDistance: 5.6 })).toEqual([0, 2]);
  expect(cast({ filter: (each) => each.type === 'static' })).toEqual([3]);
  expect(cast({}, 2)).toEqual([2, 3]);
  own.destroy();
  expect(cast()).toEqual([2, 3]);
});

test.each([
  [(scene) => raycast(scene, { origin: [0, 0, 0], direction: [0, 0, 0] }), /direction/],
  [(scene) => raycast(scene, { origin: [NaN, 0, 0], direction: [1, 0, 0] }), /origin/],
  [(scene) => raycast(scene, { origin: [0, 0, 0], direction: [1, 0, 0] }, { maxDistance: -1 }), /maxDistance/],
  [(scene) => sphereCast(scene, { origin: [0, 0, 0], direction: [1, 0, 0] }, 0), /radius/],
  [(scene) => overlap(scene, { type: 'plane' }), /must be convex/],
])('a bad query is refused (%#)', async (query, message) => {
  const { scene } = await physics();
  expect(() => query(scene)).toThrow(failure('bad-argument', message));
});
