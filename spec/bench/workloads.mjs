// What every contender draws. A workload is data and arithmetic only, so that all of them do the same sums.

export const CANVAS = { width: 320, height: 180 };
export const TICK = 1 / 60;

/** One directional light, in lux, on a rough dielectric. There is no ambient light and no tone mapping. */
export const LIGHT = { direction: [-1, -2, -3].map((value) => value / Math.sqrt(14)), intensity: 3 };
export const ROUGHNESS = 0.8;
/** Linear. */
export const COLORS = Array.from({ length: 8 }, (_, i) => [1, 2, 4].map((bit) => (i & bit ? 0.8 : 0.15)));

/** The Park-Miller generator. */
function seeded(state) {
  return () => (state = (state * 16807) % 2147483647) / 2147483647;
}

/** 20,000 unit cubes in 8 materials, all in view. Each bobs, and turns about its own axis, in every frame. */
export function movers(count = 20_000) {
  const random = seeded(7);
  const spread = (size) => (random() - 0.5) * size;
  const things = Array.from({ length: count }, (_, i) => {
    const axis = [spread(2), 1, spread(2)];
    const size = Math.hypot(...axis);
    const place = { x: spread(150), y: spread(80), z: spread(40) };
    return { ...place, axis: axis.map((value) => value / size), phase: random() * 6, color: i % COLORS.length };
  });
  return {
    things,
    camera: { position: [0, 0, 100], fov: 60, near: 1, far: 400 },
    heightAt: (thing, time) => thing.y + Math.sin(2 * time + thing.phase),
    angleAt: (thing, time) => time + thing.phase,
  };
}

/** `plainRatio` is how many times below the fastest plain peer Proscenium's main-thread time should be. */
export const WORKLOADS = { movers: { create: movers, plainRatio: 15, bareRatio: 2.5 } };
