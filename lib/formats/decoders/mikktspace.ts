import { gather, NumberList } from '../number-list.js';

/** Triangles with normals and texture coordinates, all finite. */
export interface TangentInput {
  readonly indices: Uint32Array;
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  readonly uvs: Float32Array;
}

export interface Tangents {
  readonly tangents: Float32Array;
  /** If vertices had to be split: the new indices, and the original of each vertex that is added after the others. */
  readonly split?: { readonly indices: Uint32Array; readonly originals: Int32Array };
}

/** Corners share a vertex if the cosine of the angle between their tangents is above this value. */
const SAME_TANGENT_COSINE = 0.9999;
/** A vertex is compared with at most this many of its copies. */
const MAX_COPIES = 32;

/** Assigns the corners' tangents to vertices, and splits a vertex whose corners differ, as on a mirrored UV seam. */
function weld(mesh: TangentInput, corners: Float32Array): Tangents {
  const count = mesh.positions.length / 3;
  // For each vertex, old or new: its original vertex, the corner that provided its tangent, and its next copy.
  const vertices = new NumberList(Int32Array);
  for (let vertex = 0; vertex < count; vertex++) vertices.push3(vertex, -1, -1);
  const agree = (a: number, b: number): boolean =>
    corners[a + 3] === corners[b + 3] &&
    corners[a] * corners[b] + corners[a + 1] * corners[b + 1] + corners[a + 2] * corners[b + 2] > SAME_TANGENT_COSINE;

  const indices = mesh.indices.map((original, corner) => {
    const { data } = vertices;
    for (let vertex = original, tries = 0; vertex >= 0 && tries < MAX_COPIES; vertex = data[3 * vertex + 2], tries++) {
      if (data[3 * vertex + 1] < 0) data[3 * vertex + 1] = corner;
      if (data[3 * vertex + 1] === corner || agree(4 * data[3 * vertex + 1], 4 * corner)) return vertex;
    }
    vertices.push3(original, corner, data[3 * original + 2]);
    const copy = vertices.length / 3 - 1;
    vertices.data[3 * original + 2] = copy;
    return copy;
  });

  const sources = vertices.data.subarray(0, vertices.length);
  const tangents = gather(corners, 4, sources, { first: 1, stride: 3 });
  // MikkTSpace assumes that v points up the image, so the handedness is flipped.
  for (let at = 3; at < tangents.length; at += 4) tangents[at] = tangents[at] > 0 ? -1 : 1;
  const originals = new Int32Array(sources.length / 3 - count).map((_, i) => sources[3 * (count + i)]);
  return originals.length > 0 ? { tangents, split: { indices, originals } } : { tangents };
}

/** Loads the generator of MikkTSpace tangents. */
export async function openMikkTSpace(): Promise<(mesh: TangentInput) => Tangents> {
  const { MeshoptTangents } = await import('meshoptimizer/tangents');
  await MeshoptTangents.ready;
  return (mesh) => {
    const { indices, positions, normals, uvs } = mesh;
    return weld(mesh, MeshoptTangents.generateTangents(indices, positions, 3, normals, 3, uvs, 2, ['Compatible']));
  };
}
