// What every contender draws. A workload is data and arithmetic only, so that all of them do the same sums.
// Each takes how many times its usual size to be, and gives:
//   things      { x, y, z, color }, and perhaps { scale, parent, geometry, axis, phase }
//   colors      linear, one for each material
//   camera      with `pitch` and `yawAt(time)` if it turns
//   heightAt, angleAt   where things move
//   shown, turnover     where things come and go: how many there are at once, and how many change in a frame

export const CANVAS = { width: 320, height: 180 };
export const TICK = 1 / 60;

/** One directional light, in lux, on a rough dielectric. There is no ambient light and no tone mapping. */
export const LIGHT = { direction: [-1, -2, -3].map((value) => value / Math.sqrt(14)), intensity: 3 };
export const ROUGHNESS = 0.8;
export const COLORS = Array.from({ length: 8 }, (_, i) => [1, 2, 4].map((bit) => (i & bit ? 0.8 : 0.15)));

/** The Park-Miller generator. */
export function seeded(state) {
  const random = () => (state = (state * 16807) % 2147483647) / 2147483647;
  const spread = (size) => (random() - 0.5) * size;
  const axis = () => {
    const vector = [spread(2), 1, spread(2)];
    return vector.map((value) => value / Math.hypot(...vector));
  };
  return { random, spread, axis };
}

export const list = (length, make) => Array.from({ length }, (_, i) => make(i));
const lens = (z) => ({ position: [0, 0, z], fov: 60, near: 1, far: 400 });

/** 20,000 unit cubes in 8 materials, all in view. Each bobs, and turns about its own axis, in every frame. */
function movers(times) {
  const { random, spread, axis } = seeded(7);
  const thing = (i) => ({
    x: spread(150),
    y: spread(80),
    z: spread(40),
    axis: axis(),
    phase: random() * 6,
    color: i % 8,
  });
  return {
    things: list(20_000 * times, thing),
    colors: COLORS,
    camera: lens(100),
    heightAt: (thing, time) => thing.y + Math.sin(2 * time + thing.phase),
    angleAt: (thing, time) => time + thing.phase,
  };
}

/** 100,000 still boxes on a square grid, and a camera that turns in the middle and sees about 5% of them. */
function city(times) {
  const { random } = seeded(11);
  const count = 100_000 * times;
  const side = Math.ceil(Math.sqrt(count));
  const thing = (i) => {
    const height = 2 + 10 * random() ** 2;
    const [x, z] = [i % side, Math.floor(i / side)].map((cell) => 4 * (cell - side / 2));
    return { x, y: height / 2, z, scale: [2.5, height, 2.5], color: Math.floor(random() * 8) };
  };
  const camera = {
    position: [0, 30, 0],
    fov: 60,
    near: 1,
    far: 0.88 * side,
    pitch: -0.4,
    yawAt: (time) => time / 2 - 0.5,
  };
  return { things: list(count, thing), colors: COLORS, camera };
}

/** 9,330 cubes in five levels, six to a parent. Each turns about its own axis, and carries its children round. */
function tree(times) {
  const { random, axis } = seeded(13);
  const things = [];
  const grow = (parent, level) => {
    for (let i = 0, count = level === 0 ? 6 * times : 6; i < count; i++) {
      const turn = (2 * Math.PI * i) / count;
      const reach = level === 0 ? 36 : 1.5;
      const size = level === 0 ? 9 : 0.48;
      const place = { x: reach * Math.cos(turn) * 1.3, y: reach * Math.sin(turn) * 0.8, z: 0 };
      things.push({
        ...place,
        scale: [size, size, size],
        parent,
        axis: axis(),
        phase: random() * 6,
        color: things.length % 8,
      });
      if (level < 4) grow(things.length - 1, level + 1);
    }
  };
  grow(-1, 0);
  return { things, colors: COLORS, camera: lens(90), angleAt: (thing, time) => time + thing.phase };
}

/** 5,000 still cubes. In each frame the oldest 500 are destroyed, and the next 500 of a long list are made. */
function churn(times) {
  const { spread } = seeded(17);
  const thing = (i) => ({ x: spread(90), y: spread(48), z: spread(24), color: i % 8 });
  return {
    things: list(20_000 * times, thing),
    colors: COLORS,
    camera: lens(60),
    shown: 5000 * times,
    turnover: 500 * times,
  };
}

/** A flat-shaded double pyramid with uneven corners. */
function gem(random) {
  const sides = 3 + Math.floor(random() * 6);
  const rim = list(sides, (i) => {
    const turn = (2 * Math.PI * i) / sides;
    const reach = 0.6 + 0.5 * random();
    return [reach * Math.sin(turn), 0, reach * Math.cos(turn)];
  });
  const [top, bottom] = [1, -1].map((sign) => [0, sign * (0.5 + random()), 0]);
  const faces = rim.flatMap((a, i) => [
    [a, rim[(i + 1) % sides], top],
    [rim[(i + 1) % sides], a, bottom],
  ]);
  const normals = faces.flatMap(([a, b, c]) => {
    const [u, v] = [b, c].map((corner) => corner.map((value, i) => value - a[i]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    return list(3, () => normal.map((value) => value / Math.hypot(...normal))).flat();
  });
  return { positions: faces.flat(2), normals, indices: list(faces.length * 3, (i) => i) };
}

/** 3,000 still meshes, no two of one geometry, in 200 materials. The camera sways, so those at the edges come and go. */
function variety(times) {
  const { random, spread } = seeded(19);
  const thing = (i) => ({
    x: spread(120),
    y: spread(56),
    z: spread(24),
    geometry: gem(random),
    color: i % (200 * times),
  });
  const colors = list(200 * times, () => list(3, () => 0.1 + 0.8 * random()));
  return {
    things: list(3000 * times, thing),
    colors,
    camera: { ...lens(60), pitch: 0, yawAt: (time) => 0.1 * Math.sin(2 * time) },
  };
}

/**
 * `plainRatio` is how many times below the fastest plain peer Proscenium's main-thread time should be. Where things
 * change, it should also be no slower than the fastest tuned one.
 */
export const WORKLOADS = {
  movers: { create: movers, plainRatio: 15, changes: true, bareRatio: 2.5 },
  city: { create: city, plainRatio: 12 },
  tree: { create: tree, plainRatio: 12, changes: true },
  churn: { create: churn, plainRatio: 15, changes: true },
  variety: { create: variety, plainRatio: 5 },
};

/** Calls `replace(seat, thing)` for each thing that this frame puts in the place of an old one. */
export function turnOver({ things, shown, turnover }, time, replace) {
  const first = shown + Math.floor(time / TICK) * turnover;
  for (let i = first; i < first + turnover; i++) replace(i % shown, things[i % things.length]);
}
