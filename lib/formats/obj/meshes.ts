import { decodeSrgb } from '../../core/math/srgb.js';
import type { GeometryData } from '../model-data.js';
import { gather } from '../number-list.js';
import { PairTable } from './pair-table.js';
import { Polygon } from './polygons.js';
import type { Elements, ObjStatements } from './statements.js';

/** Returns each vertex's linear color, or white if it has none. The file has sRGB colors, from 0 to 1 or to 255. */
function colorsOf({ colors, positions }: ObjStatements): Float32Array | undefined {
  if (colors.length === 0) return undefined;
  const written = colors.data.subarray(0, colors.length);
  const isBytes = written.some((value) => value > 1) && written.every(Number.isInteger);
  const linear = new Float32Array(positions.length).fill(1);
  written.forEach((value, i) => {
    if (value >= 0) linear[i] = decodeSrgb(Math.min(isBytes ? value / 255 : value, 1));
  });
  return linear;
}

/** Builds indexed geometry from an OBJ file's elements, with a vertex for each distinct corner. */
export class MeshBuilder {
  readonly #file: ObjStatements;
  readonly #colors: Float32Array | undefined;
  readonly #vertices: PairTable;
  readonly #polygon: Polygon;

  constructor(file: ObjStatements) {
    this.#file = file;
    this.#colors = colorsOf(file);
    this.#vertices = new PairTable(file.positions.length / 3);
    this.#polygon = new Polygon(file.positions.data);
  }

  /** Returns every vertex as a point, for a file that has no elements. */
  pointCloud(): GeometryData {
    const { data, length } = this.#file.positions;
    const indices = new Uint32Array(length / 3).map((_, i) => i);
    return {
      place: 'its vertices',
      topology: 'points',
      positions: data.slice(0, length),
      colors: this.#colors,
      indices,
    };
  }

  build(elements: Elements): GeometryData {
    const { positions, uvs, normals } = this.#file;
    const { topology, line } = elements;
    const vertices = this.#vertices;
    const corners = elements.corners.data;
    const cornerVertices = new Uint32Array(elements.corners.length / 3);
    const usesNormals = topology === 'triangles';
    let hasUvs = false;
    let hasNormals = false;
    vertices.clear();
    for (let i = 0; i < cornerVertices.length; i++) {
      const uv = uvs.length > 0 ? corners[3 * i + 1] : -1;
      const normal = usesNormals ? corners[3 * i + 2] : -1;
      hasUvs ||= uv >= 0;
      hasNormals ||= normal >= 0;
      cornerVertices[i] = vertices.indexOf(corners[3 * i], uv, normal);
    }

    const sources = vertices.entries.data.subarray(0, vertices.entries.length);
    const take = (values: Float32Array, width: number, first: number): Float32Array =>
      gather(values, width, sources, { first, stride: 3, valueStride: 3 });
    return {
      place: `the elements from line ${line}`,
      topology,
      positions: take(positions.data, 3, 0),
      uvs: hasUvs ? take(uvs.data, 2, 1) : undefined,
      normals: hasNormals ? take(normals.data, 3, 2) : undefined,
      colors: this.#colors && take(this.#colors, 3, 0),
      indices: topology === 'points' ? cornerVertices : this.#toIndices(elements, cornerVertices),
    };
  }

  /** Splits faces into triangles, and polylines into segments. `cornerVertices` has the vertex index of each corner. */
  #toIndices({ topology, corners, sizes }: Elements, cornerVertices: Uint32Array): Uint32Array {
    const count = sizes.length / 2;
    const isLines = topology === 'lines';
    if (cornerVertices.length === count * (isLines ? 2 : 3)) return cornerVertices;
    const indices = new Uint32Array(
      isLines ? 2 * (cornerVertices.length - count) : 3 * (cornerVertices.length - 2 * count),
    );
    for (let element = 0, first = 0, at = 0; element < count; element++) {
      const size = sizes.data[2 * element];
      const mayBeConcave = !isLines && size > 3;
      if (mayBeConcave) this.#polygon.set(corners.data, first, size);
      const triangles = mayBeConcave ? this.#polygon.triangulate() : undefined;
      if (triangles) for (let i = 0; i < 3 * (size - 2); i++) indices[at++] = cornerVertices[first + triangles[i]];
      for (let i = isLines ? 0 : 1; !triangles && i + 1 < size; i++) {
        if (!isLines) indices[at++] = cornerVertices[first];
        indices[at++] = cornerVertices[first + i];
        indices[at++] = cornerVertices[first + i + 1];
      }
      first += size;
    }
    return indices;
  }
}
