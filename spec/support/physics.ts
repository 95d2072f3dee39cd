import { Body, Geometry, PhysicsWorld } from 'proscenium';
import { bare } from './games.js';

export const G = 9.81;
export const BOX = { type: 'box' };
export const BALL = { type: 'sphere', radius: 0.5 };
export const UNDAMPED = { linearDamping: 0, angularDamping: 0 };

/** A scene with no damping by default. `body(options)` adds a unit box, and `solid(size, position)` a static one. */
export async function physics({ gravity = G, ...options } = {}) {
  const stage = await bare(options);
  const world = stage.scene.use(PhysicsWorld);
  world.gravity = [0, -gravity, 0];
  const body = (more) => new Body(stage.scene, { shape: BOX, ...UNDAMPED, ...more });
  const solid = (size, position, more) => body({ type: 'static', shape: { type: 'box', size }, position, ...more });
  const floor = (more) => solid([200, 1, 200], [0, -0.5, 0], more);
  return { ...stage, world, body, solid, floor };
}

/** Matches a number to within a relative tolerance. */
export const within = (share, value) => expect.closeTo(value, -Math.log10(2 * share * Math.abs(value)));

/** Matches each number to within an absolute tolerance. */
export const about = (amount, values) => values.map((value) => expect.closeTo(value, -Math.log10(2 * amount)));

export const turn = (axis, angle) => [...axis.map((value) => value * Math.sin(angle / 2)), Math.cos(angle / 2)];
export const speedOf = (body) => Math.hypot(...body.getVelocity());

/** A mesh of `cells` squared cells about the origin, at heights `heightAt(x, z)`. No two triangles share a vertex. */
export function sheet(size, cells, heightAt = () => 0) {
  const positions = [];
  for (let cell = 0; cell < cells * cells; cell++) {
    for (const corner of [0, 2, 1, 3, 1, 2]) {
      const [x, z] = [(cell % cells) + (corner & 1), Math.floor(cell / cells) + (corner >> 1)].map(
        (i) => (i / cells - 0.5) * size,
      );
      positions.push(x, heightAt(x, z), z);
    }
  }
  return { type: 'mesh', geometry: new Geometry({ positions }) };
}

/** The same ground as a heightfield. */
export function field(size, cells, heightAt = () => 0) {
  const places = Array.from({ length: cells + 1 }, (_, i) => (i / cells - 0.5) * size);
  return {
    type: 'heightfield',
    heights: places.map((z) => places.map((x) => heightAt(x, z))),
    width: size,
    depth: size,
  };
}
