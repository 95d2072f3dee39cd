import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import type { SimplifierFlags } from 'meshoptimizer/simplifier';
import { appearanceTestOf } from './appearance.js';
import type { Appearance } from './appearance.js';
import { weightedAttributesOf } from './attributes.js';
import type { WeightedAttributes } from './attributes.js';
import type { SimplifierInput } from './lod-chain.js';
import { uvIslandsOf } from './uv-islands.js';
import { joinLocksOf } from './vertex-locks.js';

/** The errors are fractions of the mesh's size. An edge shared with another mesh may move only at this error. */
const SHARED_EDGE_ERROR = 1 / 24;
const MAX_ERROR = 1 / 2;
/** How often a level that loses a visible detail is made again, with the detail's vertices locked. */
const MAX_RETRIES = 2;
/** Locked vertices may leave a level with up to this many times the indices that it would have without them. */
const MAX_RETRY_GROWTH = 1.1;
const MAX_SHARED_EDGE_GROWTH = 1.25;

export interface Level {
  readonly indices: Uint32Array;
  readonly error: number;
  readonly hidesBackFaces: boolean;
}

type Attempt = Level & Pick<Appearance, 'lostTriangles'>;

/** Makes single levels of detail of one mesh. */
export class LevelSimplifier {
  readonly #mesh: SimplifierInput;
  readonly #size: number;
  /** For each vertex, the first vertex at the same position. */
  readonly #welded: Uint32Array;
  readonly #attributes: WeightedAttributes;
  readonly #joinLocks: Uint8Array;
  readonly #appearanceOf: (indices: Uint32Array, tolerance: number) => Appearance;
  // Without `Permissive`, a flat-shaded mesh would be all seams.
  readonly #flags: SimplifierFlags[] = ['ErrorAbsolute', 'Permissive'];

  constructor(mesh: SimplifierInput) {
    this.#mesh = mesh;
    this.#size = MeshoptSimplifier.getScale(mesh.positions, 3);
    this.#welded = MeshoptSimplifier.generatePositionRemap(mesh.positions, 3);
    const islands = uvIslandsOf(mesh, this.#welded);
    this.#attributes = weightedAttributesOf(mesh, islands, this.#size);
    this.#joinLocks = joinLocksOf(mesh, this.#welded, this.#size);
    this.#appearanceOf = appearanceTestOf(mesh.positions, mesh.indices, islands);
    // Evenly sized triangles deform better.
    if (mesh.joints) this.#flags.push('RegularizeLight');
  }

  /** Simplifies a level toward `target` indices. */
  simplify(source: Level, target: number): Level {
    if (!this.#mesh.sharesEdges) return this.#simplifyWithRetries(source, target, this.#flags);
    const edgeError = SHARED_EDGE_ERROR * this.#size;
    const strict = this.#simplifyWithRetries(source, target, [...this.#flags, 'LockBorder']);
    if (strict.error <= edgeError && strict.indices.length <= MAX_SHARED_EDGE_GROWTH * target) return strict;
    const loose = this.#simplifyWithRetries(source, target, this.#flags);
    return { ...loose, error: Math.max(loose.error, edgeError) };
  }

  /** Simplifies, and tries again if the result has visibly lost triangles. Returns the attempt with the least error. */
  #simplifyWithRetries(source: Level, target: number, flags: SimplifierFlags[]): Level {
    let locks = this.#joinLocks;
    let attempt = this.#attempt(source, target, flags, locks);
    let best = attempt;
    const maxIndices = MAX_RETRY_GROWTH * attempt.indices.length;
    for (let retry = 0; retry < MAX_RETRIES && attempt.lostTriangles.size > 0; retry++) {
      locks = this.#withLocked(locks, attempt.lostTriangles);
      attempt = this.#attempt(source, target, flags, locks);
      if (attempt.error < best.error && attempt.indices.length <= maxIndices) best = attempt;
    }
    return best;
  }

  #withLocked(locks: Uint8Array, triangles: ReadonlySet<number>): Uint8Array {
    const welded = this.#welded;
    const byPosition = locks.slice();
    for (const first of triangles) {
      for (const vertex of this.#mesh.indices.subarray(first, first + 3)) byPosition[welded[vertex]] = 1;
    }
    return byPosition.map((_, vertex) => byPosition[welded[vertex]]);
  }

  #attempt(source: Level, target: number, flags: SimplifierFlags[], locks: Uint8Array): Attempt {
    const { positions, joints, targets } = this.#mesh;
    const { values, weights } = this.#attributes;
    const [indices, addedError] = MeshoptSimplifier.simplifyWithAttributes(
      source.indices,
      positions,
      3,
      values,
      weights.length,
      weights,
      locks,
      target,
      MAX_ERROR * this.#size,
      flags,
    );
    const error = source.error + addedError;
    const appearance = this.#appearanceOf(indices, error);
    // A pose can turn any side outward.
    const hidesBackFaces = appearance.hidesBackFaces && !joints && !targets;
    const { lostTriangles } = appearance;
    return { indices, error: Math.max(error, appearance.error), hidesBackFaces, lostTriangles };
  }
}
