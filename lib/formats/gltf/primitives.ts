import type { DracoMesh, DracoRequest } from '../decoders/draco-decoder.js';
import type { DeformationData, GeometryData } from '../model-data.js';
import { gather } from '../number-list.js';
import { changeVertices } from '../vertices.js';
import { convert, widthOf } from './accessors.js';
import type { Accessors } from './accessors.js';
import { listOf, malformed } from './schema.js';
import type { Attributes, GltfAccessor, GltfPrimitive } from './schema.js';
import { toList } from './topology.js';
import type { Views } from './views.js';

export interface PrimitiveSources {
  readonly accessors: Accessors;
  readonly views: Views;
  /** Decodes a compressed primitive. It is given if any primitive is compressed. */
  readonly draco?: (primitive: GltfPrimitive) => DracoMesh;
}

/** The attributes that are read, and the numbers of components that each may have. */
const WIDTHS: [name: RegExp, widths: number[]][] = [
  [/^(POSITION|NORMAL)$/, [3]],
  [/^(TANGENT|(JOINTS|WEIGHTS)_\d)$/, [4]],
  [/^TEXCOORD_[01]$/, [2]],
  [/^COLOR_0$/, [3, 4]],
];

interface Arrays {
  readonly attributes: Map<string, Float32Array>;
  readonly indices: Uint32Array | undefined;
}

interface Attribute {
  readonly name: string;
  readonly index: number;
  readonly widths: number[];
  readonly accessor: GltfAccessor;
}

function wantedAttributes(primitive: GltfPrimitive, accessors: Accessors): Attribute[] {
  return Object.entries(primitive.attributes).flatMap(([name, index]) => {
    const widths = WIDTHS.find(([pattern]) => pattern.test(name))?.[1];
    return widths ? [{ name, index: index as number, widths, accessor: accessors.describe(index, ...widths) }] : [];
  });
}

const compressedAmong = (wanted: Attribute[], { extensions }: GltfPrimitive): Attribute[] =>
  wanted.filter(({ name }) => extensions?.KHR_draco_mesh_compression?.attributes[name] !== undefined);

/** Returns what the Draco decoder needs for a compressed primitive. */
export function dracoRequestOf(primitive: GltfPrimitive, { accessors, views }: PrimitiveSources): DracoRequest {
  const compression = primitive.extensions!.KHR_draco_mesh_compression!;
  return {
    bytes: views.bytes(compression.bufferView),
    attributes: compressedAmong(wantedAttributes(primitive, accessors), primitive).map(({ name, accessor }) => ({
      id: compression.attributes[name],
      componentType: accessor.componentType,
      width: widthOf(accessor),
    })),
  };
}

function readArrays(primitive: GltfPrimitive, { accessors, draco }: PrimitiveSources): Arrays {
  const wanted = wantedAttributes(primitive, accessors);
  const packed = compressedAmong(wanted, primitive);
  const mesh = primitive.extensions?.KHR_draco_mesh_compression && draco?.(primitive);

  const attributes = new Map<string, Float32Array>();
  for (const each of wanted) {
    const bytes = mesh?.attributes[packed.indexOf(each)];
    const values = bytes ? convert(bytes, each.accessor, Float32Array) : accessors.floats(each.index, ...each.widths);
    attributes.set(each.name, values);
  }
  const vertices = (attributes.get('POSITION') as Float32Array).length / 3;
  const mismatched = wanted.find(({ name, accessor }) => attributes.get(name)?.length !== vertices * widthOf(accessor));
  if (mismatched) throw malformed(`Its ${mismatched.name} and POSITION differ in count.`);
  if (mesh) return { attributes, indices: new Uint32Array(mesh.indices.buffer) };
  return { attributes, indices: primitive.indices === undefined ? undefined : accessors.indices(primitive.indices) };
}

/** Interleaves all joint sets of each vertex, and normalizes the weights, as quantized weights may not sum to 1. */
function readSkinning({ attributes }: Arrays, vertices: number): DeformationData {
  let sets = 0;
  while (attributes.has(`JOINTS_${sets}`) && attributes.has(`WEIGHTS_${sets}`)) sets++;
  if (sets === 0) return {};
  const width = 4 * sets;
  const joints = new Uint16Array(vertices * width);
  const weights = new Float32Array(vertices * width);
  for (let set = 0; set < sets; set++) {
    const [setJoints, setWeights] = ['JOINTS', 'WEIGHTS'].map(
      (name) => attributes.get(`${name}_${set}`) as Float32Array,
    );
    for (let i = 0; i < setJoints.length; i++) {
      if (!(setWeights[i] > 0 && setWeights[i] < Infinity)) continue;
      const at = (i >> 2) * width + 4 * set + (i & 3);
      joints[at] = setJoints[i];
      weights[at] = setWeights[i];
    }
  }
  for (let first = 0; first < weights.length; first += width) {
    let sum = 0;
    for (let i = first; i < first + width; i++) sum += weights[i];
    if (sum === 0) {
      weights[first] = 1;
      sum = 1;
    }
    for (let i = first; i < first + width; i++) weights[i] /= sum;
  }
  return { joints, weights };
}

function readTargets(targets: Attributes[], names: unknown, vertices: number, accessors: Accessors): DeformationData {
  const offsets = (index: number | undefined): Float32Array | undefined => {
    const values = index === undefined ? undefined : accessors.floats(index, 3);
    if (values && values.length !== 3 * vertices)
      throw malformed(`Morph accessor ${index} and POSITION differ in count.`);
    // Some exporters write NaN for the normal of a degenerate face.
    for (let i = 0; values && i < values.length; i++) if (!Number.isFinite(values[i])) values[i] = 0;
    return values;
  };
  const read = targets.map((target, i) => ({
    name: Array.isArray(names) && typeof names[i] === 'string' ? names[i] : '',
    positions: offsets(target.POSITION),
    normals: offsets(target.NORMAL),
    tangents: offsets(target.TANGENT),
  }));
  return read.length > 0 ? { targets: read } : {};
}

/** Drops the vertices that a primitive does not use, because many primitives may share one long accessor. */
function trim(geometry: GeometryData): GeometryData {
  const { indices, positions } = geometry;
  let first = indices[0];
  let last = indices[0];
  for (let i = 1; i < indices.length; i++) {
    if (indices[i] < first) first = indices[i];
    if (indices[i] > last) last = indices[i];
  }
  if (3 * last >= positions.length) throw malformed(`It uses vertex ${last} of only ${positions.length / 3}.`);
  if (last - first < 2 * indices.length) {
    const moved = first === 0 ? indices : indices.map((index) => index - first);
    return changeVertices(
      geometry,
      moved,
      (values, width) => values.subarray(first * width, (last + 1) * width) as never,
    );
  }
  const numbers = new Map<number, number>();
  const renumbered = indices.map((index) => {
    if (!numbers.has(index)) numbers.set(index, numbers.size);
    return numbers.get(index)!;
  });
  const sources = Int32Array.from(numbers.keys());
  return changeVertices(geometry, renumbered, (values, width) => gather(values, width, sources));
}

/** Returns a primitive's geometry, or `undefined` if it has nothing to draw. */
export function readPrimitive(
  primitive: GltfPrimitive,
  place: string,
  targetNames: unknown,
  sources: PrimitiveSources,
): GeometryData | undefined {
  if (primitive.attributes.POSITION === undefined) return undefined;
  const arrays = readArrays(primitive, sources);
  const { attributes } = arrays;
  const positions = attributes.get('POSITION') as Float32Array;
  const vertices = positions.length / 3;
  // Draco decodes to a triangle list (mode 4), even for a strip.
  const mode = primitive.extensions?.KHR_draco_mesh_compression ? 4 : (primitive.mode ?? 4);
  const targets = listOf(primitive.targets, 'morph targets');
  sources.views.budget.spend((arrays.indices?.length ?? vertices) + (attributes.has('JOINTS_0') ? 2 * vertices : 0));
  const { topology, indices } = toList(mode, arrays.indices, vertices);
  if (indices.length === 0) return undefined;
  sources.views.budget.spend(3 * targets.length * Math.min(vertices, indices.length));
  return trim({
    place,
    topology,
    indices,
    positions,
    normals: attributes.get('NORMAL'),
    tangents: attributes.has('NORMAL') ? attributes.get('TANGENT') : undefined,
    uvs: attributes.get('TEXCOORD_0'),
    uvs1: attributes.get('TEXCOORD_1'),
    colors: attributes.get('COLOR_0'),
    ...readSkinning(arrays, vertices),
    ...readTargets(targets, targetNames, vertices, sources.accessors),
  });
}
