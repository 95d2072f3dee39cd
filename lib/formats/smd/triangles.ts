import { unit } from '../../core/math/vectors.js';
import type { GeometryData } from '../model-data.js';
import type { Scanner } from '../scanner.js';
import type { Skeleton } from './skeleton.js';

/** The maximum number of bone weights (links) of a corner. Valve's compiler keeps three. */
const MAX_LINKS = 32;

interface Vertex {
  /** Position, normal and texture coordinates. */
  readonly numbers: number[];
  /** Joints and their weights. */
  readonly links: [number, number][];
}

/** The triangles of one material, with a vertex for each distinct corner. */
export class Triangles {
  /** The highest number of links that the file lists for any corner. */
  maxLinks = 0;
  readonly #line: number;
  readonly #vertices: Vertex[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #indices: number[] = [];

  constructor(line: number) {
    this.#line = line;
  }

  readCorner(text: Scanner, skeleton: Skeleton): void {
    const parent = text.integer("A corner's bone");
    const position = ['x', 'y', 'z'].map((axis) => text.finite(`A corner's ${axis}`));
    const normal = unit(position.map(() => text.finiteOrZero('Part of a normal'))) ?? [0, 0, 1];
    const [u, v] = [0, 1].map(() => text.finiteOrZero('A texture coordinate'));
    const count = text.more() ? text.integer('The number of links') : 0;
    if (count < 0 || count > MAX_LINKS) throw text.error(`A corner has ${count} links, and may have ${MAX_LINKS}.`);
    this.maxLinks = Math.max(this.maxLinks, count);

    const weights = new Map<number, number>();
    let sum = 0;
    const link = (id: number, weight: number): void => {
      const joint = skeleton.indexOf(id);
      if (weight > 0) weights.set(joint, (weights.get(joint) ?? 0) + weight);
      sum += Math.max(weight, 0);
    };
    for (let i = 0; i < count; i++) link(text.integer("A link's bone"), text.finite("A link's weight"));
    // Any weight that the links leave unassigned, beyond rounding error, goes to the corner's parent bone.
    if (sum < 0.999 && !skeleton.isEmpty) link(parent < 0 ? 0 : parent, 1 - sum);

    const links = Array.from(weights, ([joint, weight]): [number, number] => [joint, weight / sum]);
    const numbers = [...position, ...normal, u, 1 - v];
    const key = `${numbers.join()} ${links.join()}`;
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.#vertices.push({ numbers, links }) - 1);
    this.#indices.push(this.#numbers.get(key) as number);
  }

  geometry(): GeometryData {
    const vertices = this.#vertices;
    const column = (first: number, width: number): Float32Array =>
      new Float32Array(vertices.length * width).map(
        (_, i) => vertices[Math.floor(i / width)].numbers[first + (i % width)],
      );
    const width = 4 * Math.ceil(vertices.reduce((max, { links }) => Math.max(max, links.length), 0) / 4);
    const joints = new Uint16Array(vertices.length * width);
    const weights = new Float32Array(vertices.length * width);
    vertices.forEach(({ links }, vertex) =>
      links.forEach(([joint, weight], i) => {
        joints[vertex * width + i] = joint;
        weights[vertex * width + i] = weight;
      }),
    );
    return {
      place: `the triangles from line ${this.#line}`,
      topology: 'triangles',
      positions: column(0, 3),
      normals: column(3, 3),
      uvs: column(6, 2),
      indices: Uint32Array.from(this.#indices),
      ...(width > 0 && { joints, weights }),
    };
  }
}
