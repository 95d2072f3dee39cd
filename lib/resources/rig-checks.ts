import * as mat4 from 'gl-matrix/mat4';
import { integer, vector } from '../core/checks.js';
import { badArgument, formatValue } from '../core/errors.js';
import { memoize } from '../core/memoize.js';
import type { ModelSkin } from '../formats/model-data.js';
import type { Model, ModelPart } from './model.js';
import type { RiggedPart } from './deformable-model.js';
import type { RiggedNodeOptions, RiggedPartOptions, SkinOptions } from './rigged-model.js';

const MAX_JOINTS = 65_535;

function floats(what: string, values: ArrayLike<number>, length: number): Float32Array {
  if (values?.length !== length) throw badArgument(`The length of ${what}`, `${length}`, values?.length ?? values);
  return Float32Array.from(vector(what.replace('a', 'A'), values, length));
}

function skinningOf({ geometry, joints, weights }: RiggedPartOptions): Pick<RiggedPart, 'joints' | 'weights'> {
  if (!joints && !weights) return {};
  const width = (joints?.length ?? 0) / geometry.vertexCount;
  if (!joints || width === 0 || width % 4 !== 0) {
    const allowed = `4 for each of its ${geometry.vertexCount} vertices, or another multiple of 4`;
    throw badArgument("The length of a part's joints", allowed, joints?.length);
  }
  const normalized = floats("a part's weights", weights!, joints.length);
  for (let first = 0; first < normalized.length; first += width) {
    const vertexWeights = normalized.subarray(first, first + width);
    const sum = vertexWeights.reduce((total, weight) => total + (weight < 0 ? NaN : weight), 0);
    if (!(sum > 0))
      throw badArgument(`The weights of vertex ${first / width}`, '0 or more, and not all 0', vertexWeights);
    for (let i = 0; i < vertexWeights.length; i++) vertexWeights[i] /= sum;
  }
  const check = (joint: number): number => integer("Each of a part's joints", joint, 0, MAX_JOINTS - 1);
  return { joints: Uint16Array.from(joints, check), weights: normalized };
}

function checkPart(part: RiggedPartOptions): ModelPart {
  if (!part?.geometry?.vertexCount || !(part.joints ?? part.weights ?? part.targets)) return part;
  const targets = part.targets?.map(({ name = '', ...arrays }) => {
    const entries = (['positions', 'normals', 'tangents'] as const).map((field) => [
      field,
      arrays[field] && floats(`a morph target's ${field}`, arrays[field], 3 * part.geometry.vertexCount),
    ]);
    return { name, ...(Object.fromEntries(entries) as object) };
  });
  return { ...part, ...skinningOf(part), targets } as RiggedPart;
}

/** Returns the same nodes, with their parts' arrays validated and copied. */
export function checkRiggedNodes(nodes: readonly RiggedNodeOptions[]): RiggedNodeOptions[] {
  const check = memoize(checkPart);
  return nodes.map((node) => ({ ...node, parts: node.parts?.map(check) }));
}

/** Validates a skin. Without inverse bind matrices, the pose of the model's nodes is used as the bind pose. */
export function checkSkin({ name = '', joints, inverseBindMatrices }: SkinOptions, model: Model): ModelSkin {
  const { nodes, nodeMatrices } = model;
  integer("The number of a skin's joints", joints?.length, 1, MAX_JOINTS);
  for (const joint of joints) integer("Each node index in a skin's joints", joint, 0, nodes.length - 1);
  const length = 16 * joints.length;
  if (inverseBindMatrices)
    return { name, joints: [...joints], inverseBindMatrices: floats("a skin's matrices", inverseBindMatrices, length) };
  const matrices = new Float32Array(length);
  joints.forEach((joint, i) => {
    if (mat4.invert(matrices.subarray(16 * i), nodeMatrices[joint])) return;
    throw badArgument(`The scale of the joint ${formatValue(nodes[joint].name)}`, 'other than 0', nodes[joint].scale);
  });
  return { name, joints: [...joints], inverseBindMatrices: matrices };
}

/** Validates and returns the fields that a rigged node has in addition to those of a plain node. */
export function checkRiggedNode(
  { skin, weights, parts = [] }: RiggedNodeOptions,
  skins: readonly ModelSkin[],
): { skin?: number; weights?: number[] } {
  const count = parts.reduce((most, { targets }) => Math.max(most, targets?.length ?? 0), 0);
  if (skin !== undefined) {
    const last = skins[integer("A node's skin", skin, 0, skins.length - 1)].joints.length - 1;
    for (const { joints = [] } of parts)
      for (let i = 0; i < joints.length; i++) integer("Each of a part's joint indices", joints[i], 0, last);
  }
  return { skin, weights: weights && Array.from(vector("A node's morph weights", weights, count)) };
}
