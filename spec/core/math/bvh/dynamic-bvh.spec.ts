import { Random } from 'proscenium';
import { Cone } from '../../../../lib/core/math/bvh/cone.js';
import { DynamicBvh } from '../../../../lib/core/math/bvh/dynamic-bvh.js';

const WHOLE_RAY = { near: 0, far: Infinity };

/** A tree of the boxes in a map. */
function treeOf(boxes) {
  const tree = new DynamicBvh();
  const measure = (id, out, at) => {
    if (boxes.has(id)) out.set(boxes.get(id), at);
    return boxes.has(id);
  };
  const query = (cone) => {
    const found = [];
    tree.update(measure);
    tree.query(cone, (id) => found.push(id));
    return found.sort((a, b) => a - b);
  };
  for (const id of boxes.keys()) tree.invalidate(id);
  return { tree, query };
}

/** A ray along +Z that counts the boxes that it is tested against. */
class CountingRay extends Cone {
  tests = 0;

  constructor(x, y) {
    super([x, y, -1000], [0, 0, 1], WHOLE_RAY);
  }

  enter(boxes, at) {
    this.tests++;
    return super.enter(boxes, at);
  }
}

const cube = (x, y, z, size = 1) => [x, y, z, x + size, y + size, z + size];

test('a query finds each current box once, through any mix of small and large changes', () => {
  const random = new Random(3);
  const whole = (reach) => Math.floor(random.range(0, reach));
  const boxes = new Map();
  const { tree, query } = treeOf(boxes);
  let found = 0;
  for (let round = 0; round < 300; round++) {
    const removalRate = random.pick([0, 0.1, 0.9]);
    for (let changes = random.pick([1, 1, 2, 5, 40, 700]); changes > 0; changes--) {
      const id = whole(600);
      if (random.next() < removalRate) boxes.delete(id);
      else boxes.set(id, cube(whole(20), whole(20), whole(20), 1 + whole(4)));
      tree.invalidate(id);
    }
    for (let rays = whole(6); rays > 0; rays--) {
      const x = whole(20) + 0.5;
      const y = whole(20) + 0.5;
      const expected = [...boxes].filter(([, box]) => box[0] < x && x < box[3] && box[1] < y && y < box[4]);
      expect(query(new CountingRay(x, y))).toEqual(expected.map(([id]) => id).sort((a, b) => a - b));
      found += expected.length;
    }
  }
  expect(found).toBeGreaterThan(1000);
});

test.each([
  ['all in one place', () => cube(0, 0, 0)],
  ['points in a row', (id) => cube(0.5, 0.5, id, 0)],
  ['of sizes beyond the range of a float', (id) => [0, 0, 0, 1, 1, 2 ** id]],
])('boxes that are %s are all found', (_, boxOf) => {
  const boxes = new Map(Array.from({ length: 200 }, (_, id) => [id, boxOf(id)]));
  const { query } = treeOf(boxes);
  for (let i = 0; i < 5; i++) expect(query(new CountingRay(0.5, 0.5))).toEqual([...boxes.keys()]);
});

test('a query after every change tests few of 10,000 boxes, however far they move', () => {
  const random = new Random(8);
  const anywhere = () => cube(random.range(0, 200), random.range(0, 200), 0);
  const boxes = new Map(Array.from({ length: 10_000 }, (_, id) => [id, anywhere()]));
  const { tree, query } = treeOf(boxes);
  let tests = 0;
  for (const id of boxes.keys()) {
    const box = anywhere();
    boxes.set(id, box);
    tree.invalidate(id);
    const ray = new CountingRay(box[0] + 0.5, box[1] + 0.5);
    if (!query(ray).includes(id)) throw new Error(`Box ${id} was not found.`);
    tests += ray.tests;
  }
  expect(tests / boxes.size).toBeLessThan(200);
});

test('a cone enters the boxes within its radius, which grows with distance', () => {
  const cone = new Cone([0, 0, 0], [0, 0, 1], { near: 0, far: 100 }, 1, 0.1);
  const enter = (box) => cone.enter(Float32Array.from(box), 0);
  expect(enter(cube(2.9, 0, 20, 0))).toBeCloseTo(19);
  expect(enter(cube(4, 0, 20, 0))).toBeNaN();
  expect(enter(cube(-4, 0, 40, 0))).toBeCloseTo(39 / 1.1);
  expect(enter(cube(0, 0, 120, 0))).toBeNaN();
  expect(enter(cube(0, 0, -2, 0))).toBeNaN();
});
