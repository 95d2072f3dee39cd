import type { GeometryData } from './model-data.js';

type Change = <T extends Float32Array | Uint16Array>(values: T, width: number) => T;

/** Returns a copy of a geometry with new indices, and with `change` applied to each of its per-vertex arrays. */
export function changeVertices(geometry: GeometryData, indices: Uint32Array, change: Change): GeometryData {
  const count = geometry.positions.length / 3;
  const each = <T extends Float32Array | Uint16Array>(values: T | undefined): T | undefined =>
    values && change(values, values.length / count);
  const { positions, normals, tangents, uvs, uvs1, colors, joints, weights, targets } = geometry;
  return {
    ...geometry,
    indices,
    positions: change(positions, 3),
    normals: each(normals),
    tangents: each(tangents),
    uvs: each(uvs),
    uvs1: each(uvs1),
    colors: each(colors),
    joints: each(joints),
    weights: each(weights),
    targets: targets?.map((target) => ({
      name: target.name,
      positions: each(target.positions),
      normals: each(target.normals),
      tangents: each(target.tangents),
    })),
  };
}
