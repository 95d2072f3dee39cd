import fc from 'fast-check';
import * as P from 'proscenium';
import { bare, failure, leave, near, rise } from '../../../support/games.js';
import { turn } from '../../../support/rigs.js';

const HILLS = new P.Heightmap({
  heights: P.fractalNoise({ frequency: 0.05, height: 30 }),
  columns: 70,
  rows: 45,
  width: 100,
  depth: 80,
});

async function landed(options) {
  const staged = await bare();
  staged.scene.ambient = 'white';
  staged.scene.camera.setLens({ far: 1e5 });
  return { ...staged, terrain: new P.Terrain(staged.scene, { heightmap: HILLS, ...options }) };
}

test.each([{}, { position: [1000, -7, 30], rotation: turn([0, 1, 0], 0.7), scale: [2, 0.5, 3] }])(
  'at %j, its height, its normal and its rays agree with its collider',
  async (place) => {
    const { scene, terrain } = await landed(place);
    new P.Body(scene, { type: 'static', shape: terrain.shape });
    const random = new P.Random(1);
    const [cx, , cz] = terrain.getPosition();
    let hits = 0;
    for (let i = 0; i < 300; i++) {
      const x = cx + random.range(-70, 70);
      const z = cz + random.range(-70, 70);
      const below = P.raycast(scene, { origin: [x, 99, z], direction: [0, -1, 0] });
      expect(terrain.covers(x, z)).toBe(below !== undefined);
      if (!below) continue;
      expect(terrain.heightAt(x, z)).toBeCloseTo(below.point[1], 4);
      expect(terrain.normalAt(x, z)).toEqual(near(below.normal, 4));
      const ray = {
        origin: [x, below.point[1] + 3, z],
        direction: [random.range(-1, 1), random.range(-0.5, 0.1), random.range(-1, 1)],
      };
      const own = terrain.raycast(ray);
      const physical = P.raycast(scene, ray);
      expect(own?.distance).toEqual(physical && expect.closeTo(physical.distance, 3));
      if (own) hits++;
    }
    expect(hits).toBeGreaterThan(40);
  },
);

test('one that is tilted has no heights, and says so', async () => {
  const { terrain } = await landed();
  expect(() => terrain.tilt(0.1).heightAt(0, 0)).toThrow(failure('bad-argument', /Y axis must be vertical/));
});

test('a ball rests on it', async () => {
  const heightmap = new P.Heightmap({ heights: (x, z) => 3 + (x * x + z * z) / 20, columns: 33, width: 32 });
  const { game, scene, terrain } = await landed({ heightmap });
  new P.Body(scene, { type: 'static', shape: terrain.shape });
  const ball = new P.Body(scene, { shape: { type: 'sphere' }, position: [0, 6, 0] });
  await game.step(120);
  expect(ball.getPosition()[1]).toBeCloseTo(3.5, 1);
});

test('chunks cover every cell once, with neighbours at most a level apart and the finest under the eye', async () => {
  const { scene, engine } = await landed({ visible: false });
  scene.camera.setLens({ projection: 'orthographic', height: 1e4, near: -1e4, far: 1e4 });
  const side = fc.integer({ min: 2, max: 200 });
  const property = fc.property(
    side,
    side,
    fc.constantFrom(9, 17),
    fc.constantFrom(1.25, 2),
    fc.nat(),
    (columns, rows, chunkSize, detail, seed) => {
      const random = new P.Random(seed);
      const heightmap = new P.Heightmap({ heights: () => random.range(0, 50), columns, rows, width: columns - 1 });
      const terrain = new P.Terrain(scene, { heightmap, chunkSize, detail });
      const column = random.int(0, columns - 2);
      const row = random.int(0, rows - 2);
      const x = column - (columns - 2) / 2;
      const z = row - (rows - 2) / 2;
      scene.camera.teleport([x, terrain.heightAt(x, z) + 2, z]);
      engine.step();
      const levels = Array.from({ length: rows - 1 }, () => Array.from({ length: columns - 1 }, () => []));
      for (const chunk of terrain.chunks)
        for (const line of levels.slice(chunk.row, chunk.row + chunk.cells))
          for (const cell of line.slice(chunk.column, chunk.column + chunk.cells)) cell.push(chunk.level);
      const isRight = (cell, i, j) =>
        cell.length === 1 &&
        [levels[j][i + 1], levels[j + 1]?.[i]].every((next = cell) => Math.abs(next[0] - cell[0]) <= 1);
      expect(levels.every((line, j) => line.every((cell, i) => isRight(cell, i, j)))).toBe(true);
      expect(levels[row][column]).toEqual([0]);
      terrain.destroy();
    },
  );
  fc.assert(property, { seed: 2, numRuns: 25 });
});

test('flying over 2,049² heights draws a bounded number of triangles in two calls, and uploads no chunk', async () => {
  const heightmap = new P.Heightmap({ heights: new Float32Array(2049 * 2049), width: 2048 });
  const { game, scene, engine } = await landed({ heightmap });
  await game.step(2);
  for (let i = 0; i < 40; i++) {
    scene.camera.teleport([50 * i - 1000, 2 + (i % 4) * 40, 900 - 40 * i]).setEuler(-0.2, i, 0);
    const bytes = await rise(game, 'bytesUploaded');
    expect(bytes < 100_000).toBe(true);
    expect(engine.stats.drawCalls <= 2).toBe(true);
    expect(engine.stats.triangles < 200_000).toBe(true);
  }
  expect(engine.stats.triangles).toBeGreaterThan(10_000);
});

test('scattered instances stand on the ground, where they are allowed, the same for a seed', async () => {
  const { scene, terrain } = await landed({ position: [5, 2, 0], scale: [1, 0.5, 2] });
  const options = {
    count: 400,
    seed: 1,
    height: [12, 18],
    slope: [0, 0.5],
    density: (x) => +(x > 0),
    scale: [1, 2],
    lean: 1,
  };
  const woods = P.scatter(scene, terrain, 'cube', options);
  expect(woods.count).toBe(400);
  expect(woods.parent).toEqual(terrain);
  expect(woods.getWorldScale()).toEqual([1, 1, 1]);
  for (let i = 0; i < 400; i++) {
    const [x, y, z] = woods.positions.subarray(3 * i);
    const up = new P.SceneNode(scene, { rotation: woods.rotations.subarray(4 * i, 4 * i + 4) }).getAxis('y');
    expect(y + 2).toBeCloseTo(terrain.heightAt(x + 5, z), 4);
    expect([...up]).toEqual(near(terrain.normalAt(x + 5, z), 4));
    expect(x > 0).toBe(true);
    expect(y >= 6 && y <= 9).toBe(true);
    expect(Math.acos(up[1]) < 0.5001).toBe(true);
  }
  expect(P.scatter(scene, terrain, 'cube', options).positions).toEqual(woods.positions);
  expect(P.scatter(scene, terrain, 'cube', { count: 10, height: [99, 100] }).count).toBe(0);
});

test('it frees its textures when it is destroyed, and the scene the rest', async () => {
  const { game, scene, engine, terrain } = await landed();
  await game.step();
  const { textures } = engine.stats;
  terrain.destroy();
  new P.Terrain(scene);
  await game.step();
  expect(engine.stats.textures).toBe(textures);
  await leave(game);
  expect(engine.stats).toMatchObject({ buffers: 0, textures: 0, programs: 0 });
});

test.each([
  [{ chunkSize: 32 }, /chunkSize must be one more than a power of two: 9, 17, 33, 65, 129, 257, but got 32/],
  [{ levels: 0 }, /levels must be a number from 1/],
  [{ detail: 1 }, /detail must be a number from 1.25/],
  [{ layers: [{}, {}, {}, {}, {}] }, /a list of 1 to 4/],
  [{ layers: [{}, { slope: [1, 0] }] }, /slope of a terrain's layer 1 must be \[min, max\]/],
  [{ layers: [{ colorMap: 'grass.png' }] }, /colorMap of a terrain's layer 0 must be a Texture/],
  [{ layers: [{ slope: [30, 90] }] }, /in radians/],
  [{ heightmap: [0, 0, 0, 0] }, /must be a Heightmap/],
])('%j is refused, and leaves nothing', async (options, message) => {
  const { scene, engine } = await bare();
  const { textures } = engine.stats;
  expect(() => new P.Terrain(scene, options)).toThrow(failure('bad-argument', message));
  expect(P.rootNodes(scene)).toEqual([scene.camera]);
  expect(engine.stats.textures).toEqual(textures);
});
