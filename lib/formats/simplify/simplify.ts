import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { triangleAreasOf } from '../../core/math/triangle-areas.js';
import { LevelSimplifier } from './level-simplifier.js';
import type { Level } from './level-simplifier.js';
import { MAX_16_BIT_VERTICES } from './lod-chain.js';
import type { LodChain, SimplifiedLevel, SimplifierInput } from './lod-chain.js';

const MAX_LEVELS = 24;
const MIN_INDICES = 3 * 4;
/** Each level aims for this share of the triangles of the one before, if there is memory for such small steps. */
const STEP = 2 / 3;
/** A level must have at most this share of the indices of the one before. */
const MAX_SHARE = 0.8;
const GRID_SPACING = 2 ** -18;
/** A level that loses more of the surface than this would thin out foliage, fences and other scattered pieces. */
const MIN_AREA_SHARE = 0.6;
/** A level with more indices than this is the source of the next, which is faster but adds their errors. */
const LARGE_LEVEL_INDICES = 3 * 20_000;

const areaOf = (indices: Uint32Array, positions: Float32Array): number =>
  triangleAreasOf(positions, indices).reduce((sum, area) => sum + area, 0);

/** Rounds positions to a fine grid. Vertices that differ only by rounding errors would otherwise form an open edge. */
function snapped(positions: Float32Array): Float32Array {
  const spacing = MeshoptSimplifier.getScale(positions, 3) * GRID_SPACING || 1;
  // Adding 0 turns -0 into 0.
  return positions.map((value) => Math.round(value / spacing) * spacing + 0);
}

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
 * formats save. They save 4 bytes for each normal, and either half of each index or each vertex's merge index.
 */
function indexBudgetOf({ indices, positions, normals }: SimplifierInput): number {
  const vertexCount = positions.length / 3;
  const normalBytes = normals ? 4 * vertexCount : 0;
  if (vertexCount <= MAX_16_BIT_VERTICES) return (2 * indices.length + normalBytes) / 2;
  return (4 * vertexCount + normalBytes) / 4;
}

/** Simplifies a mesh further and further, for as long as the result still resembles it. */
function levelsOf(mesh: SimplifierInput): Level[] {
  const levels: Level[] = [{ indices: mesh.indices, error: 0, hidesBackFaces: false }];
  const simplifier = new LevelSimplifier(mesh);
  const minArea = MIN_AREA_SHARE * areaOf(mesh.indices, mesh.positions);
  let budget = indexBudgetOf(mesh);
  let source = levels[0];
  let target = mesh.indices.length;
  while (levels.length < MAX_LEVELS) {
    const last = levels[levels.length - 1];
    // Levels that shrink by a constant step form a geometric series, which must sum to no more than the budget.
    const previous = Math.min(target, last.indices.length);
    const affordable = budget / (budget + previous);
    // On a tight budget, a larger step now leaves room for smaller steps among the coarser levels.
    const step = affordable < 0.5 ? 0.8 * affordable : Math.min(STEP, affordable);
    target = 3 * Math.floor((previous * step) / 3);
    if (target < MIN_INDICES) break;
    const level = simplifier.simplify(source, target);
    const { indices, error } = level;
    if (areaOf(indices, mesh.positions) < minArea) break;
    if (indices.length > MAX_SHARE * last.indices.length || indices.length > budget) continue;
    // A level with no less error than a coarser one would never be chosen.
    while (levels.length > 1 && error <= levels[levels.length - 1].error) budget += levels.pop()!.indices.length;
    levels.push(level);
    budget -= indices.length;
    if (indices.length > LARGE_LEVEL_INDICES) source = level;
  }
  return levels;
}

function toSimplifiedLevel({ indices, error, hidesBackFaces }: Level): SimplifiedLevel {
  return { indexCount: indices.length, error, hidesBackFaces };
}

/** Starts meshoptimizer, and returns a function that makes the levels of detail of a mesh. */
export async function openSimplifier(): Promise<(mesh: SimplifierInput) => LodChain> {
  await Promise.all([MeshoptSimplifier.ready, MeshoptEncoder.ready]);
  return (mesh) => {
    const levels = levelsOf({ ...mesh, positions: snapped(mesh.positions) });
    const indices = new Uint32Array(levels.reduce((sum, level) => sum + level.indices.length, 0));
    let offset = 0;
    for (const level of levels) {
      indices.set(inCacheOrder(level.indices), offset);
      offset += level.indices.length;
    }
    return { indices, levels: levels.map(toSimplifiedLevel) };
  };
}
