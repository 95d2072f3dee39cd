import { Random } from '../../core/random.js';
import type { SimplifierInput } from './lod-chain.js';

// A change of 1 / weight in an attribute, over some distance, counts as much as moving the surface by that distance.
const NORMAL_WEIGHT = 0.15;
const UV_WEIGHT = 1;
const ISLAND_WEIGHT = 0.25;
const COLOR_WEIGHT = 1;
const JOINT_WEIGHT = 1;
const MORPH_WEIGHT = 2;

/** The vertex attributes that the simplifier should preserve, interleaved, with a weight for each component. */
export interface WeightedAttributes {
  readonly values: Float32Array;
  readonly weights: number[];
}

/** Returns three fixed random numbers from -1 to 1 for each of `count` things. */
function randomPoints(count: number): number[] {
  const random = new Random(0);
  return Array.from({ length: 3 * count }, () => random.range(-1, 1));
}

/**
 * Gives each joint a random point, and each vertex the weighted mean of its joints' points. Vertices that move
 * differently then differ in this attribute, which keeps the edge loops at knees and elbows.
 */
function jointBlendsOf(joints: Uint16Array, weights: Float32Array, vertexCount: number): Float32Array {
  const points = randomPoints(joints.reduce((max, joint) => Math.max(max, joint), 0) + 1);
  const width = joints.length / vertexCount;
  const blends = new Float32Array(3 * vertexCount);
  joints.forEach((joint, i) => {
    const at = 3 * Math.floor(i / width);
    for (let k = 0; k < 3; k++) blends[at + k] += weights[i] * points[3 * joint + k];
  });
  return blends;
}

/** Gives each UV island a random point, so that moving a seam costs as much as the area that changes island. */
function islandPointsOf(islands: Uint32Array): Float32Array {
  const points = randomPoints(islands.length);
  return new Float32Array(points.length).map((_, i) => points[3 * islands[Math.floor(i / 3)] + (i % 3)]);
}

/** Sums the morph targets with random weights, in units of `size`, so that what any target moves is preserved. */
function morphOffsetsOf(
  targets: NonNullable<SimplifierInput['targets']>,
  vertexCount: number,
  size: number,
): Float32Array {
  const factors = randomPoints(targets.length).map((value) => value + (value < 0 ? -1 : 1));
  const offsets = new Float32Array(3 * vertexCount);
  targets.forEach(({ positions }, target) => {
    for (let i = 0; positions && i < offsets.length; i++) offsets[i] += (factors[target] * positions[i]) / size;
  });
  return offsets;
}

/** `size` is the mesh's largest extent. */
export function weightedAttributesOf(mesh: SimplifierInput, islands: Uint32Array, size: number): WeightedAttributes {
  const { joints, weights: jointWeights, targets } = mesh;
  const vertexCount = mesh.positions.length / 3;
  const candidates: [Float32Array | undefined, number][] = [
    [mesh.normals, NORMAL_WEIGHT],
    [mesh.uvs, UV_WEIGHT],
    [mesh.uvs1, UV_WEIGHT],
    [mesh.uvs && islandPointsOf(islands), ISLAND_WEIGHT],
    [mesh.colors, COLOR_WEIGHT],
    [joints && jointWeights && jointBlendsOf(joints, jointWeights, vertexCount), JOINT_WEIGHT],
    [targets && morphOffsetsOf(targets, vertexCount, size), MORPH_WEIGHT],
  ];
  const present = candidates.flatMap(([array, weight]) =>
    array ? [{ array, weight, width: array.length / vertexCount }] : [],
  );
  const weights = present.flatMap(({ weight, width }) => Array<number>(width).fill(weight));
  const values = new Float32Array(weights.length * vertexCount);
  let offset = 0;
  for (const { array, width } of present) {
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let k = 0; k < width; k++) values[vertex * weights.length + offset + k] = array[vertex * width + k];
    }
    offset += width;
  }
  return { values, weights };
}
