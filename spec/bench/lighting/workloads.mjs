// Workloads whose cost is light. They are data in the manner of ../workloads.mjs, and also give:
//   floor           its width and depth, about the origin
//   lamps           { color, intensity, range }, each put in its place by `placeLamp`
//   sun, ambient    a directional light that casts shadows, and the radiance of an even white sky
// A thing with a `phase` moves, by `heightAt` and by `angleAt` about +Y.
import { COLORS, list, seeded } from '../workloads.mjs';

export const FLOOR_COLOR = [0.5, 0.5, 0.5];

/** Proscenium's defaults, which the peers are set to. `ends` are shares of the distance. */
export const CASCADES = { size: 1024, distance: 100, ends: [1 / 27, 1 / 9, 1 / 3, 1] };

/**
 * The `share` of a logarithmic split, blended with an even one, that comes nearest to those ends. From a near plane at
 * 1 m it gives 4.3, 12.0 and 33.8 m, where Proscenium has 4.7, 12 and 34.
 */
export const LOGARITHMIC_SHARE = 0.95;

/** Each lamp circles a point of its own. `position` is anything with `set(x, y, z)`. */
export function placeLamp({ x, y, z, phase }, time, position) {
  return position.set(x + 3 * Math.cos(time + phase), y, z + 3 * Math.sin(time + phase));
}

/** 1,000 still crates and pillars, seen from above at a slant, under 256 moving lamps. About five reach each point. */
function lamps() {
  const { random, spread } = seeded(23);
  const floor = [112, 70];
  const cell = (i, columns, rows) => ({
    x: floor[0] * (((i % columns) + 0.5 + spread(0.4)) / columns - 0.5),
    z: floor[1] * ((Math.floor(i / columns) + 0.5 + spread(0.4)) / rows - 0.5),
  });
  const thing = (i) => {
    const [width, height] = random() < 0.1 ? [0.8, 4] : [1 + 0.5 * random(), 0.5 + 1.5 * random()];
    return { ...cell(i, 40, 25), y: height / 2, scale: [width, height, width], color: Math.floor(random() * 8) };
  };
  const lamp = (i) => ({
    ...cell(i, 16, 16),
    y: 3 + random(),
    phase: random() * 6,
    color: COLORS[1 + Math.floor(random() * 6)],
    intensity: 30,
    range: 8,
  });
  return {
    things: list(1000, thing),
    colors: COLORS,
    floor,
    lamps: list(256, lamp),
    camera: { position: [0, 32, 37], fov: 60, near: 1, far: 100, pitch: -0.95, yawAt: () => 0 },
  };
}

/** 5,000 boxes in the sun, of which every fifth hops and turns. The camera turns, and sees as far as shadows reach. */
function shadows() {
  const { random, spread } = seeded(29);
  const thing = (i) => {
    const width = 1 + 0.5 * random();
    const height = 0.5 + 2.5 * random() ** 2;
    const [x, z] = [i % 71, Math.floor(i / 71)].map((cell) => 3 * (cell - 35) + spread(1));
    const still = { x, y: height / 2, z, scale: [width, height, width], color: Math.floor(random() * 8) };
    return i % 5 === 0 ? { ...still, phase: random() * 6 } : still;
  };
  return {
    things: list(5000, thing),
    colors: COLORS,
    floor: [216, 216],
    sun: { direction: [-3, -3, -1].map((value) => value / Math.sqrt(19)), intensity: 3 },
    ambient: 0.15,
    camera: {
      position: [0, 8, 0],
      fov: 60,
      near: 1,
      far: CASCADES.distance,
      pitch: -0.5,
      yawAt: (time) => time / 2 - 0.5,
    },
    heightAt: (thing, time) => thing.y + 0.5 + 0.5 * Math.sin(2 * time + thing.phase),
    angleAt: (thing, time) => time + thing.phase,
  };
}

export const LIGHTING = { lamps: { create: lamps }, shadows: { create: shadows } };

export const moves = (thing) => 'phase' in thing;

/** The metres across a piece of merged still things: small enough to cull, and large enough to save draw calls. */
export const PIECE = 24;

/** The still things, in a list for each piece. */
export function piecesOf(things) {
  const still = things.filter((thing) => !moves(thing));
  return [...Map.groupBy(still, ({ x, z }) => `${Math.floor(x / PIECE)} ${Math.floor(z / PIECE)}`).values()];
}
