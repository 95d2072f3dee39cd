import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import type { SimplifierFlags } from 'meshoptimizer/simplifier';
import { triangleAreasOf } from '../../core/math/triangle-areas.js';
import { weightedAttributesOf } from './attributes.js';
import { MAX_16_BIT_VERTICES } from './lod-chain.js';
import type { LodChain, SimplifierInput } from './lod-chain.js';
import { joinLocksOf, withSeams } from './vertex-locks.js';

const MAX_LEVELS = 16;
const MIN_INDICES = 3 * 8;
/** A level must have at most this share of the indices of the one before. */
const MAX_SHARE = 0.75;
/** The errors are fractions of the mesh's size. UV seams and open edges may collapse only in a level with this error. */
const SEAM_ERROR = 1 / 24;
const MAX_ERROR = 1 / 4;
/** A level that loses more of the surface than this would thin out foliage, fences and other scattered pieces. */
const MIN_AREA_SHARE = 0.6;
/** A level with more indices than this is the source of the next, which is faster but adds their errors. */
const LARGE_LEVEL_INDICES = 3 * 20_000;

interface Level {
  readonly indices: Uint32Array;
  readonly error: number;
}

const areaOf = (indices: Uint32Array, positions: Float32Array): number =>
  triangleAreasOf(positions, indices).reduce((sum, area) => sum + area, 0);

/** Reorders triangles for the vertex cache. meshoptimizer also renumbers the vertices, which is undone here. */
function inCacheOrder(indices: Uint32Array): Uint32Array {
  const ordered = indices.slice();
  const [newNumbers, usedCount] = MeshoptEncoder.reorderMesh(ordered, true, false);
  const oldNumbers = new Uint32Array(usedCount);
  newNumbers.forEach((newNumber, vertex) => {
    if (newNumber < usedCount) oldNumbers[newNumber] = vertex;
  });
  return ordered.map((vertex) => oldNumbers[vertex]);
}

/**
 * Returns how many indices the simplified levels may have in all, so that they fit in the GPU memory that compact
 * formats save. That is half of each index if they are 16-bit, and otherwise 4 bytes for each vertex and each normal.
 */
function indexBudgetOf({ indices, positions, normals }: SimplifierInput): number {
  const vertexCount = positions.length / 3;
  if (vertexCount <= MAX_16_BIT_VERTICES) return indices.length;
  return normals ? 2 * vertexCount : vertexCount;
}

/** Returns a function that simplifies a level of a mesh toward an index count. */
function simplifierOf(mesh: SimplifierInput): (source: Level, target: number) => Level {
  const { positions } = mesh;
  const size = MeshoptSimplifier.getScale(positions, 3);
  const welded = MeshoptSimplifier.generatePositionRemap(positions, 3);
  const { values, weights } = weightedAttributesOf(mesh, size);
  const joinLocks = joinLocksOf(mesh, welded, size);
  const seamLocks = withSeams(mesh, welded, joinLocks);
  // Without `Permissive`, a flat-shaded mesh would be all seams. Evenly sized triangles deform better.
  const flags: SimplifierFlags[] = ['ErrorAbsolute', 'Permissive'];
  if (mesh.joints) flags.push('RegularizeLight');

  return (source, target) => {
    const attempt = (locks: Uint8Array, moreFlags: SimplifierFlags[]): Level => {
      const [indices, error] = MeshoptSimplifier.simplifyWithAttributes(
        source.indices, positions, 3, values, weights.length, weights, locks, target, MAX_ERROR * size, [...flags, ...moreFlags],
      );
      return { indices, error: source.error + error };
    };
    const strict = attempt(seamLocks, ['LockBorder']);
    if (strict.error <= SEAM_ERROR * size && strict.indices.length <= target * 1.25) return strict;
    const loose = attempt(joinLocks, []);
    return { indices: loose.indices, error: Math.max(loose.error, SEAM_ERROR * size) };
  };
}

/** Halves a mesh's triangles again and again, for as long as the result still resembles it. */
function levelsOf(mesh: SimplifierInput): Level[] {
  const levels: Level[] = [{ indices: mesh.indices, error: 0 }];
  const simplify = simplifierOf(mesh);
  const minArea = MIN_AREA_SHARE * areaOf(mesh.indices, mesh.positions);
  let budget = indexBudgetOf(mesh);
  let source = levels[0];
  let target = mesh.indices.length;
  while (levels.length < MAX_LEVELS) {
    const last = levels[levels.length - 1];
    // Half of the budget is kept for the coarser levels.
    target = 3 * Math.floor(Math.min(target, last.indices.length, budget) / 6);
    if (target < MIN_INDICES) break;
    const { indices, error } = simplify(source, target);
    if (areaOf(indices, mesh.positions) < minArea) break;
    if (indices.length > MAX_SHARE * last.indices.length || indices.length > budget) continue;
    // A level with no less error than a coarser one would never be chosen.
    if (levels.length > 1 && error <= last.error) budget += levels.pop()!.indices.length;
    const level = { indices, error: Math.max(error, levels[levels.length - 1].error) };
    levels.push(level);
    budget -= indices.length;
    if (indices.length > LARGE_LEVEL_INDICES) source = level;
  }
  return levels;
}

/** Starts meshoptimizer, and returns a function that makes the levels of detail of a mesh. */
export async function openSimplifier(): Promise<(mesh: SimplifierInput) => LodChain> {
  await Promise.all([MeshoptSimplifier.ready, MeshoptEncoder.ready]);
  return (mesh) => {
    const levels = levelsOf(mesh);
    const indexCounts = levels.map(({ indices }) => indices.length);
    const indices = new Uint32Array(indexCounts.reduce((sum, count) => sum + count, 0));
    let offset = 0;
    for (const level of levels) {
      indices.set(inCacheOrder(level.indices), offset);
      offset += level.indices.length;
    }
    return { indices, indexCounts, errors: levels.map(({ error }) => error) };
  };
}
