import { checkMethod, oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Ray } from '../../core/math/ray.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import { onRelease } from '../../engine/extension.js';
import type { RenderWorld } from '../../render/render-world.js';
import { worldOf } from '../scene-node.js';
import { Visual } from '../visual.js';

/** Where a ray hits a {@link RaycastTarget}, in the space of its node. */
export interface RaycastTargetHit {
  /** The distance from the ray's origin. */
  distance: number;
  /** The normal of the surface. It can have any length except 0. */
  normal: Vec3Like;
}

/** A surface that does its own ray tests, for `pick` and `raycastMeshes`. Attach it with {@link addRaycastTarget}. */
export interface RaycastTarget {
  /** The `type` of its hits. A query tests it only if the `types` option lists this. @defaultValue `'custom'` */
  readonly type?: 'terrain' | 'custom';
  /**
   * Finds the nearest point at which a ray hits the surface. It must read only state that ticks change, and change
   * nothing.
   *
   * @param ray - The ray in the node's space, with a unit direction.
   * @param maxDistance - The length of the ray in the node's space. It may be `Infinity`.
   * @returns The hit, or `undefined` if the ray misses.
   */
  raycast(ray: Ray, maxDistance: number): RaycastTargetHit | undefined;
}

interface AttachedTarget {
  readonly node: Visual;
  readonly target: RaycastTarget;
}

const targetsByWorld = /* @__PURE__ */ new WeakMap<RenderWorld, Set<AttachedTarget>>();

/** Returns a scene's raycast targets, in the order in which they were added. */
export const raycastTargetsOf = (world: RenderWorld): Iterable<AttachedTarget> => targetsByWorld.get(world) ?? [];

/**
 * Lets `pick` and `raycastMeshes` hit a node that has no model, such as one with a drawable, until the node is
 * destroyed. The target uses the node's transform, visibility and layer.
 *
 * @param node - The node, which is usually an instance of your own subclass of `Visual`.
 * @param target - The object whose `raycast` method tests a ray.
 * @throws {@link ProsceniumError} `bad-argument` if `node` is not a `Visual`, or if `target` has no `raycast` method or
 *   an unknown `type`.
 * @example
 * ```ts
 * // The plane y = 0 in the node's space, from above.
 * addRaycastTarget(node, {
 *   raycast: ({ origin, direction }) =>
 *     origin[1] > 0 && direction[1] < 0 ? { distance: -origin[1] / direction[1], normal: [0, 1, 0] } : undefined,
 * });
 * ```
 */
export function addRaycastTarget(node: Visual, target: RaycastTarget): void {
  if (!(node instanceof Visual)) throw badArgument("A raycast target's node", 'a Visual', node);
  checkMethod('A raycast target', target, 'raycast');
  oneOf("A raycast target's type", target.type ?? 'custom', ['terrain', 'custom']);
  const world = worldOf(node);
  const targets = targetsByWorld.get(world) ?? new Set();
  const attached = { node, target };
  targetsByWorld.set(world, targets);
  targets.add(attached);
  onRelease(node, () => targets.delete(attached));
}
