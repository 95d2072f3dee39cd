import { loadDecoder } from './decoders/lazy-import.js';
import type { GeometryData } from './model-data.js';
import { gather, NumberList } from './number-list.js';
import { changeVertices } from './vertices.js';

/** Corners share a vertex if the cosine of the angle between their tangents is above this value. */
const SAME_TANGENT_COSINE = 0.9999;
/** A vertex is compared with at most this many of its copies. */
const MAX_COPIES = 32;

/** Assigns the corners' tangents to vertices, and splits a vertex whose corners differ, as on a mirrored UV seam. */
function weld(geometry: GeometryData, corners: Float32Array): GeometryData {
  const count = geometry.positions.length / 3;
  // For each vertex, old or new: its original vertex, the corner that provided its tangent, and its next copy.
  const vertices = new NumberList(Int32Array);
  for (let vertex = 0; vertex < count; vertex++) vertices.push3(vertex, -1, -1);
  const agree = (a: number, b: number): boolean =>
    corners[a + 3] === corners[b + 3] &&
    corners[a] * corners[b] + corners[a + 1] * corners[b + 1] + corners[a + 2] * corners[b + 2] > SAME_TANGENT_COSINE;

  const indices = geometry.indices.map((original, corner) => {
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
  if (sources.length === 3 * count) return { ...geometry, tangents };
  return {
    ...changeVertices(geometry, indices, (values, width) => gather(values, width, sources, { stride: 3 })),
    tangents,
  };
}

/**
 * Loads the generator of MikkTSpace tangents. Normal maps are baked in that tangent space, and glTF requires it if a
 * file has no tangents. The generator needs triangles with normals.
 */
export async function openTangents(): Promise<(geometry: GeometryData, uvs: Float32Array) => GeometryData> {
  const generator = await loadDecoder('tangent', async () => {
    const { MeshoptTangents } = await import('meshoptimizer/tangents');
    await MeshoptTangents.ready;
    return MeshoptTangents;
  });
  return (geometry, uvs) => {
    const { indices, positions, normals } = geometry;
    return weld(geometry, generator.generateTangents(indices, positions, 3, normals!, 3, uvs, 2, ['Compatible']));
  };
}
