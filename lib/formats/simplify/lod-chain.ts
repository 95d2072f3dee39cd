import type { DeformationData } from '../model-data.js';

/** In WebGL2, the index 65,535 always restarts the primitive, so 16-bit indices can address one vertex fewer. */
export const MAX_16_BIT_VERTICES = 0xffff;

/** The triangle mesh to make levels of detail for. */
export interface SimplifierInput extends DeformationData {
  readonly indices: Uint32Array;
  readonly positions: Float32Array;
  readonly normals?: Float32Array;
  readonly tangents?: Float32Array;
  readonly uvs?: Float32Array;
  readonly uvs1?: Float32Array;
  readonly colors?: Float32Array;
  /** A bit for each side of its bounding box at which it may join another piece: -x, +x, -y, +y, -z and +z. */
  readonly joinSides: number;
  /** Whether its open edges may continue in another mesh, as they do in a node with several materials. */
  readonly sharesEdges: boolean;
}

export interface SimplifiedLevel {
  readonly indexCount: number;
  /** How far it is from the full mesh, in the geometry's units. It never decreases from one level to the next. */
  readonly error: number;
  /** Whether its back faces cannot be seen from outside, so that they can be culled even if it is double-sided. */
  readonly hidesBackFaces: boolean;
}

/** A geometry's automatic levels of detail. They share its vertices, and level 0 has all of its triangles. */
export interface LodChain {
  /** The indices of every level, finest first. Each level is ordered for the vertex cache. */
  readonly indices: Uint32Array;
  readonly levels: readonly SimplifiedLevel[];
  /** Set if the geometry has UVs that the levels do not preserve, because no material was reading them. */
  readonly ignoresUvs?: boolean;
}
