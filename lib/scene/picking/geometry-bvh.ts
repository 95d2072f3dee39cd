import { BOX_SIZE } from '../../core/math/bvh/boxes.js';
import { Bvh } from '../../core/math/bvh/bvh.js';
import type { Cone } from '../../core/math/bvh/cone.js';
import type { Geometry, Shape } from '../../resources/geometry.js';

// The CommonJS build reads an import through a getter, which is too slow for the loops here.
const STRIDE = BOX_SIZE;

/** The number of vertices in a primitive of each topology. */
export const CORNER_COUNTS = { triangles: 3, lines: 2, points: 1 };

/** With this many primitives or fewer, testing them all is as fast as a tree. */
const MAX_TINY_COUNT = 32;

/**
 * The tree of each shape, which all scenes share. `Geometry.update` makes a new shape, so a tree is never outdated. A
 * shape that only one ray has reached has an entry, but no tree.
 */
const trees = /* @__PURE__ */ new WeakMap<Shape, Bvh | undefined>();

function createTree({ positions, indices, topology }: Geometry): Bvh {
  const corners = CORNER_COUNTS[topology];
  const ids = new Int32Array(indices.length / corners);
  const boxes = new Float32Array(ids.length * STRIDE);
  for (let id = 0; id < ids.length; id++) {
    // For a segment or a point, some of the three are the same vertex.
    const a = 3 * indices[id * corners];
    const b = 3 * indices[id * corners + (corners >> 1)];
    const c = 3 * indices[id * corners + corners - 1];
    ids[id] = id;
    for (let axis = 0; axis < 3; axis++) {
      boxes[id * STRIDE + axis] = Math.min(positions[a + axis], positions[b + axis], positions[c + axis]);
      boxes[id * STRIDE + axis + 3] = Math.max(positions[a + axis], positions[b + axis], positions[c + axis]);
    }
  }
  return new Bvh({ ids, boxes });
}

/** Returns a geometry's tree from its second ray on. An animated mesh has a new shape in each tick. */
function treeOf(geometry: Geometry): Bvh | undefined {
  const { shape } = geometry;
  const tree = trees.has(shape) ? (trees.get(shape) ?? createTree(geometry)) : undefined;
  trees.set(shape, tree);
  return tree;
}

/** Visits the index of at least each triangle, segment or point of a geometry whose box the cone enters. */
export function queryGeometry(geometry: Geometry, cone: Cone, visit: (index: number) => void): void {
  const count = geometry.indices.length / CORNER_COUNTS[geometry.topology];
  const tree = count > MAX_TINY_COUNT ? treeOf(geometry) : undefined;
  if (tree) return tree.query(cone, visit);
  for (let index = 0; index < count; index++) visit(index);
}
