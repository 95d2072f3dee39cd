import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { Lines } from '../../scene/lines.js';
import { Component } from '../../engine/component.js';
import { sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { Body, RIGID } from '../../features/physics/body.js';
import { SweptAabb } from '../../features/physics/collision/swept-aabb.js';
import { transformToLocal } from '../../features/physics/frame.js';
import type { Collider } from '../../features/physics/shapes/collider.js';
import { Box, Cylinder, MAX_CORNERS, Capsule } from '../../features/physics/shapes/convex.js';
import { Hull } from '../../features/physics/shapes/hull.js';
import { ConcaveShape } from '../../features/physics/shapes/concave-shape.js';
import { findAll } from '../../engine/query/find.js';
import { transformWire, showWires } from './debug-draw.js';
import { TOOL } from '../../engine/protocols/tool-ownership.js';
import { boxWire, capsuleWire, cylinderWire } from './wires.js';
import type { Wire } from './wires.js';

/** A mesh, a heightfield or a plane is drawn only within this many meters of the camera. */
const DRAW_RADIUS = 25;
const MAX_TRIANGLES = 6000;

function outline(corners: Float64Array, count: number): Wire {
  const corner = (i: number): Vec3 => [corners[3 * i], corners[3 * i + 1], corners[3 * i + 2]];
  return Array.from({ length: count }, (_, i) => [corner(i), corner((i + 1) % count)]).flat();
}

/** Returns a collider's wireframe in its local space. */
function wireOf({ shape, frame }: Collider, eye: Float64Array): Wire {
  if (shape instanceof Box) return boxWire(shape.half);
  if (shape instanceof Capsule) return capsuleWire(shape.radius, shape.half[1]);
  if (shape instanceof Cylinder) return cylinderWire(shape.half[0], shape.half[1]);
  const corners = new Float64Array(3 * MAX_CORNERS);
  const wire = [] as Wire;
  const queryBox = new SweptAabb();
  transformToLocal(frame, eye, 0, queryBox.center, 0);
  queryBox.halfExtents.fill(DRAW_RADIUS);
  if (shape instanceof Hull) {
    for (let at = 0; at < shape.normals.length; at += 3)
      wire.push(...outline(corners, shape.face(shape.normals.subarray(at), corners)));
  } else if (shape instanceof ConcaveShape) {
    shape.search(queryBox, (triangle) => {
      if (wire.length >= 6 * MAX_TRIANGLES) return;
      shape.corners(triangle, corners);
      wire.push(...outline(corners, 3));
    });
  } else {
    const [x, , z] = queryBox.center.map(Math.round);
    for (let i = -DRAW_RADIUS; i <= DRAW_RADIUS; i++)
      wire.push(
        [x + i, 0, z - DRAW_RADIUS],
        [x + i, 0, z + DRAW_RADIUS],
        [x - DRAW_RADIUS, 0, z + i],
        [x + DRAW_RADIUS, 0, z + i],
      );
  }
  return wire;
}

function colorOf({ trigger, type, sleeping }: Body): string {
  if (trigger) return '#ffe040';
  if (type === 'static') return '#8fa0c0';
  if (type === 'kinematic') return '#ff70ff';
  return sleeping ? '#4090ff' : '#40ff70';
}

/**
 * Draws the collider of every physics body as a wireframe, for debugging. A body is green if it is awake, blue if
 * asleep, gray if static, pink if kinematic, and yellow if it is a trigger. Meshes, heightfields and planes are drawn
 * only within 25 meters of the camera, and up to 6,000 triangles each.
 *
 * @example
 * ```ts
 * const colliders = new ColliderView(this);
 * colliders.lines.visible = false; // Hides the wireframes until they are needed.
 * ```
 */
export class ColliderView extends Component {
  /** @internal */
  readonly [TOOL] = true;
  /** The wireframe lines, which can be hidden or moved to another layer like any other. */
  readonly lines: Lines;
  readonly #stop: () => void;

  /**
   * Shows the colliders of the owner's scene until the view is destroyed.
   *
   * @param owner - A scene, or an object in a scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner) {
    const { world, scene } = sceneStateOf(owner, 'ColliderView');
    super(owner);
    this.lines = new Lines(this, { onTop: true, sort: false });
    const prepare = (): void => {
      if (!this[LIFETIME].alive || !this.lines.visible) return;
      const eye = Float64Array.from(world.mainView?.eye ?? [0, 0, 0]);
      const wires = findAll(scene!, Body).flatMap((body) =>
        body[RIGID].colliders.map((collider) => ({
          wire: transformWire(wireOf(collider, eye), collider.frame),
          color: colorOf(body),
        })),
      );
      showWires(this.lines, wires);
    };
    world.beforeUpdate.add(prepare);
    this.#stop = () => world.beforeUpdate.delete(prepare);
  }

  [RELEASE](): void {
    this.#stop();
  }
}
