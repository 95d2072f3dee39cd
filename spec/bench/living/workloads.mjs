// Workloads that move by themselves. They are data in the manner of ../workloads.mjs.
import { list, seeded } from '../workloads.mjs';

export const RUNNER = 'runner.glb';

/** 500 of the demos' character, all in view. Each walks on the spot, from a time of its own. */
function crowd() {
  const { random } = seeded(31);
  const thing = (i) => ({
    x: 1.1 * ((i % 25) - 12),
    z: -1.1 * Math.floor(i / 25),
    heading: 6 * random(),
    time: 0.9 * random(),
  });
  return { things: list(500, thing), camera: { position: [0, 17, 9], fov: 55, near: 1, far: 100, pitch: -0.8 } };
}

/** A fountain of 100,000 textured particles that shrink and fade. `additive` ones need no sorting. */
const fountain = (additive) => () => ({
  shown: 100_000,
  isRandom: true,
  additive,
  rate: 50_000,
  lifetime: [1.5, 2.5],
  velocity: { min: [-8, 6, -3], max: [8, 14, 3] },
  size: [0.15, 0.3],
  /** Linear. */
  color: [1, 0.4, 0.1],
  alpha: additive ? 0.25 : 0.6,
  camera: { position: [0, 3.5, 13], fov: 55, near: 1, far: 100, pitch: 0 },
});

/** RGBA for a soft dot of 16×16. */
export const DOT = Uint8Array.from({ length: 1024 }, (_, i) =>
  i % 4 < 3 ? 255 : 255 * Math.max(0, 1 - Math.hypot(((i >> 2) % 16) - 7.5, (i >> 6) - 7.5) / 8),
);

/** Hills with a point at each metre, under a camera that flies low and turns. `times` multiplies its side. */
const terrain = (times) => ({
  shown: (2048 * times + 1) ** 2,
  side: 2048 * times,
  camera: { fov: 60, near: 1, far: 6000 },
  flightAt: (time) => ({
    x: 150 * Math.cos(time),
    z: 150 * Math.sin(time),
    above: 12 + 10 * Math.sin(3 * time),
    yaw: 4 * time,
  }),
});

export const LIVING = {
  crowd: { create: crowd },
  particles: { create: fountain(true) },
  smoke: { create: fountain(false) },
  terrain: { create: terrain },
};
