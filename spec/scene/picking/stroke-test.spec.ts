import { vec2, vec3 } from 'gl-matrix';
import { Camera, DebugDraw, Geometry, Instances, Lines, Material, Mesh, pick, Points, Random } from 'proscenium';
import { raycastMeshes } from 'proscenium';
import {
  nearestOf,
  primitivesOf,
  randomPoint,
  rayToward,
  scatteredPositions,
} from '../../support/brute-force-picking.js';
import { bare, failure, near } from '../../support/games.js';

const STROKES = ['line', 'point'];
const ALL = ['triangle', ...STROKES];
const downAt = (x, y) => ({ origin: [x, y, 10], direction: [0, 0, -1] });
const ACROSS = { from: [-2, 0, 0], to: [2, 0, 0] };

/** Finds where a function with one minimum between 0 and 1 is lowest, by ternary search. */
function minimize(cost) {
  let low = 0;
  let high = 1;
  for (let i = 0; i < 45; i++) {
    const third = (high - low) / 3;
    if (cost(low + third) < cost(high - third)) high -= third;
    else low += third;
  }
  return low;
}

/** Lines and points of every kind, and a list of them in world space with their radii. */
function createStrokes(scene, random, units) {
  const pose = { position: [1, 0, 0], rotation: [0.1, 0.2, 0.3, 0.9], scale: [2, 1, 0.5] };
  const widthOf = () => Math.fround(units === 'pixels' ? random.range(1, 30) : random.range(0.02, 0.3));
  const spot = (reach) => randomPoint(random, reach).map(Math.fround);
  const lines = new Lines(scene, { ...pose, units });
  const points = new Points(scene, { ...pose, units });
  const matrix = lines.getWorldMatrix();
  const strokes = [];
  const list = (node, index, ends, width) =>
    strokes.push({
      node,
      index,
      ends: ends.map((end) => vec3.transformMat4([], end, matrix)),
      meters: units === 'meters' ? width : 0,
      pixels: units === 'pixels' ? width / 2 : 0,
    });
  for (let i = 0; i < 30; i++) {
    const line = { from: spot(2), to: spot(2), width: widthOf() };
    list(lines, lines.add(line), [line.from, line.to], line.width);
    const point = { position: spot(2), size: widthOf() };
    list(points, points.add(point), [point.position], point.size);
  }
  for (const [corners, topology] of ['points', 'lines'].entries()) {
    const geometry = new Geometry({ topology, positions: scatteredPositions(random, 40, corners + 1, 2, 0.4) });
    scene.models.add(topology, { geometry, material: new Material({ unlit: true }) });
    const node = new Mesh(scene, topology, pose);
    primitivesOf(geometry, matrix).forEach((ends, index) =>
      strokes.push({ node, index, ends, meters: 0, pixels: 0.5 }),
    );
  }
  return strokes;
}

const nameOf = (strokes, hit) =>
  hit && strokes.findIndex(({ node, index }) => node === hit.node && index === hit.index);

test.each([
  ['perspective', 'pixels'],
  ['perspective', 'meters'],
  ['orthographic', 'pixels'],
  ['orthographic', 'meters'],
])('with a %s camera, widths in %s agree with distances on the screen', async (projection, units) => {
  const { scene } = await bare();
  const random = new Random(13);
  // The camera looks past the strokes, so that they are far from the center of its image.
  const camera = new Camera(scene, { position: [2, 1, 9], fov: 90, height: 14, projection }).lookAt([6, 2, 0]);
  const strokes = createStrokes(scene, random, units);
  for (const stroke of strokes) stroke.onScreen = stroke.ends.map((end) => camera.worldToScreen(end));
  const isPerspective = projection === 'perspective';
  let hits = 0;
  for (let i = 0; i < 60; i++) {
    const threshold = random.pick([0, 5]);
    const [x, y] = random.pick(strokes).onScreen[0].map((value) => value + random.range(-9, 9));
    const expected = nearestOf(strokes, ({ onScreen: [a, b = a], meters, pixels }) => {
      const missAt = (t) => vec2.distance(vec2.lerp([], a, b, t), [x, y]);
      const t = minimize(missAt);
      const depth = isPerspective ? 1 / ((1 - t) / a[2] + t / b[2]) : a[2] + t * (b[2] - a[2]);
      const pixelsPerMeter = isPerspective ? 360 / depth : 720 / 14;
      return missAt(t) <= pixels + meters * pixelsPerMeter + threshold ? depth : Infinity;
    });
    const hit = pick(camera, x, y, { types: STROKES, threshold });
    expect(nameOf(strokes, hit)).toBe(expected?.index);
    if (!hit) continue;
    expect(camera.worldToScreen(hit.point)[2]).toBeCloseTo(expected.distance, 4);
    hits++;
  }
  expect(hits).toBeGreaterThan(30);
});

test.each(['pixels', 'meters'])('a ray cast with widths in %s agrees with distances in space', async (units) => {
  const { scene } = await bare();
  const random = new Random(17);
  const strokes = createStrokes(scene, random, units);
  let hits = 0;
  for (let i = 0; i < 50; i++) {
    const threshold = random.pick([0.02, 0.2]);
    const { origin: start, direction } = rayToward(random, randomPoint(random, 1), 5);
    const origin = vec3.scaleAndAdd([], start, direction, -10);
    const expected = nearestOf(strokes, ({ ends: [a, b = a], meters }) => {
      const offsetAt = (t) => vec3.subtract([], vec3.lerp([], a, b, t), origin);
      const missAt = (t) => vec3.length(vec3.cross([], offsetAt(t), direction));
      const t = minimize(missAt);
      return missAt(t) <= meters + threshold ? vec3.dot(offsetAt(t), direction) : Infinity;
    });
    const hit = raycastMeshes(scene, { origin, direction }, { types: STROKES, threshold });
    expect(nameOf(strokes, hit)).toBe(expected?.index);
    expect(hit?.distance).toEqual(expected && expect.closeTo(expected.distance, 4));
    if (hit) hits++;
  }
  expect(hits).toBeGreaterThan(15);
});

test('without types, a ray passes through lines and points, and a hit has only the fields of a MeshHit', async () => {
  const { game, scene } = await bare();
  new Lines(scene, { lines: [ACROSS], position: [0, 0, 3] });
  new Points(scene, { points: [{ position: [0, 0, 2] }] });
  const mesh = new Mesh(scene, 'cube');
  const filter = jest.fn(() => true);
  const hit = pick(scene.camera, 640, 360, { filter });
  expect(hit.mesh === mesh).toBe(true);
  expect(Object.keys(hit)).toEqual(['mesh', 'instance', 'part', 'triangle', 'distance', 'point', 'normal']);
  expect(filter).toHaveBeenCalledTimes(1);
  const typeAmong = (types) => pick(scene.camera, 640, 360, { types }).type;
  expect(typeAmong(ALL)).toBe('line');
  expect(typeAmong(['triangle', 'point'])).toBe('point');
  expect(typeAmong(['triangle'])).toBe('triangle');

  expect(() => typeAmong(['lines'])).toThrow(failure('bad-argument', /one of .*line/));
  expect(() => typeAmong([])).toThrow(failure('bad-argument', /one or more types/));
  expect(() => typeAmong('line')).toThrow(failure('bad-argument', /a list/));
  expect(() => pick(scene.camera, 0, 0, { types: ALL, threshold: -1 })).toThrow(failure('bad-argument', /threshold/));
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  pick(scene.camera, 640, 360, { threshold: 4 });
  warn.mockRestore();
  expect(game.platform.warnings).toEqual([expect.stringMatching(/threshold has no effect/)]);
});

test('a hit gives the place on the line, within a default of 2 pixels or 0.1 m', async () => {
  const { scene } = await bare();
  new Lines(scene, { width: 6, lines: [{ from: [0, 3, 0], to: [1, 3, 0] }, ACROSS] });
  const cast = (y) => raycastMeshes(scene, downAt(1, y), { types: ['line'] });
  expect(cast(0.09)).toMatchObject({ type: 'line', index: 1, fraction: 0.75, distance: 10, point: near([1, 0, 0]) });
  expect(cast(0.11)).toBeUndefined();
  expect(pick(scene.camera, 640, 364.9, { types: ['line'] }).fraction).toBeCloseTo(0.5);
  expect(pick(scene.camera, 640, 365.1, { types: ['line'] })).toBeUndefined();
});

test('a line is cut at the ends of the ray, and is hit at its nearer end if seen end on', async () => {
  const { scene } = await bare();
  const lines = new Lines(scene, { lines: [{ from: [0, -1, 50], to: [0, -1, -50] }] });
  const [x, y] = scene.camera.worldToScreen([0, -1, 5]);
  expect(pick(scene.camera, x, y, { types: STROKES }).point).toEqual(near([0, -1, 5]));
  expect(pick(scene.camera, x, 720 - y, { types: STROKES })).toBeUndefined();
  expect(pick(scene.camera.setLens({ far: 4 }), x, y, { types: STROKES })).toBeUndefined();
  lines.set(0, { from: [0, 0, -5], to: [0, 0, 3] });
  expect(raycastMeshes(scene, downAt(0, 0), { types: STROKES })).toMatchObject({ distance: 7, fraction: 1 });
  expect(raycastMeshes(scene, downAt(0, 0), { types: STROKES, maxDistance: 6 })).toBeUndefined();
});

test('the corner of a point counts only if the point is square', async () => {
  const { scene } = await bare();
  for (const shape of ['round', 'square'])
    new Points(scene, { name: shape, shape, size: 40, points: [{ position: [0, 0, 0] }] });
  const nameAt = (offset) =>
    pick(scene.camera, 640 + offset, 360 + offset, { types: STROKES, threshold: 0 })?.node.name;
  expect([14, 19, 21].map(nameAt)).toEqual(['round', 'square', undefined]);
});

test('a mesh hides a line behind it, unless the line is drawn on top and the ray is from a camera', async () => {
  const { scene } = await bare();
  new Mesh(scene, 'cube', { position: [0, 0, 3] });
  new Lines(scene, { lines: [ACROSS] });
  expect(pick(scene.camera, 640, 360, { types: ALL }).type).toBe('triangle');
  new Lines(scene, { lines: [ACROSS], onTop: true, position: [0, 0, -5] });
  expect(pick(scene.camera, 640, 360, { types: ALL })).toMatchObject({ type: 'line', distance: 15 });
  expect(raycastMeshes(scene, downAt(0, 0), { types: ALL }).type).toBe('triangle');
});

test('points are found as they are added, changed, hidden and removed, and in a flattened node', async () => {
  const { scene } = await bare();
  const points = new Points(scene);
  const indexAt = (x, y) => raycastMeshes(scene, downAt(x, y), { types: STROKES })?.index;
  const placeOf = (i) => [(i * 37) % 100, Math.floor((i % 3000) / 100), 0];
  expect(indexAt(0, 0)).toBeUndefined();
  for (let i = 0; i < 3000; i++) points.add({ position: placeOf(i) });
  for (let i = 0; i < 3000; i += 97) expect(indexAt(...placeOf(i))).toBe(i);
  points.set(5, { position: [-50, -50, 0] });
  expect(indexAt(-50, -50)).toBe(5);
  expect(indexAt(...placeOf(5))).toBeUndefined();
  points.set(6, { color: 'transparent' }).set(7, { size: 0 });
  expect(indexAt(...placeOf(6))).toBeUndefined();
  expect(indexAt(...placeOf(7))).toBeUndefined();
  points.count = 2000;
  expect(indexAt(...placeOf(2000))).toBeUndefined();
  points.setScale(1, 1, 0);
  expect(indexAt(...placeOf(1999))).toBe(1999);
  points.clear().add({ position: [500, 0, 0] });
  expect(indexAt(500, 0)).toBe(0);
  expect(indexAt(...placeOf(1))).toBeUndefined();
});

test('a hit on an instance of a line geometry gives the instance, the part and the segment', async () => {
  const { scene } = await bare();
  const geometry = new Geometry({ topology: 'lines', positions: [0, 0, 0, 1, 0, 0, 1, 1, 0], indices: [0, 1, 1, 2] });
  scene.models.add('corner', { geometry, material: new Material({ unlit: true }) });
  new Instances(scene, 'corner', { count: 3, place: (i) => ({ position: [2 - 2 * i, 0, 0] }) });
  const [x, y] = scene.camera.worldToScreen([-1, 0.5, 0]);
  const { part, instance, index } = pick(scene.camera, x + 2, y, { types: ['line'] });
  expect(part.geometry === geometry).toBe(true);
  expect({ instance, index }).toEqual({ instance: 2, index: 1 });
  expect(pick(scene.camera, x, y)).toBeUndefined();
});

test('debug lines, which are written while frames are drawn, are never hit', async () => {
  const { game, scene } = await bare();
  const debug = scene.use(DebugDraw);
  debug.line(ACROSS.from, ACROSS.to, { duration: 10 });
  await game.step();
  expect(debug.count).toBe(1);
  expect(pick(scene.camera, 640, 360, { types: ALL })).toBeUndefined();
});
