import { ProsceniumError } from '../../core/errors.js';
import type { Device } from '../../gpu/device.js';
import type { RiggedPart } from '../../resources/deformable-model.js';
import { DataTable, LIST_WIDTH } from '../../render/buffers/data-table.js';

const OFFSETS = ['positions', 'normals', 'tangents'] as const;

/**
 * The per-vertex data that glsl/render/deform.glsl reads besides the attributes. First, for each vertex and
 * each set of four joints, a texel of the joints' offsets in a pose and a texel of weights. Then each morph target's
 * offsets.
 */
export class VertexTable extends DataTable {
  /** The value of `uVertexRange`. The renderer fills in the first component. */
  readonly range: Float32Array;

  /** For a skinned part, `paletteIndices` gives the palette index of each of the skin's joints. */
  constructor(
    device: Device,
    { geometry, joints, weights, targets = [] }: RiggedPart,
    paletteIndices?: readonly number[],
  ) {
    super(device, Float32Array);
    const count = geometry.vertexCount;
    const sets = paletteIndices && joints ? joints.length / count / 4 : 0;
    const texelsPerTarget =
      1 + OFFSETS.findLastIndex((name) => geometry[name] && targets.some((target) => target[name])) || 1;
    const texels = count * (2 * sets + texelsPerTarget * targets.length);
    const maxTexels = Math.min(device.maxTextureSize * LIST_WIDTH, 2 ** 24);
    if (texels > maxTexels) {
      const problem = `A part with ${count} vertices and ${targets.length} morph targets takes ${texels} texels, and the limit is ${maxTexels}.`;
      throw new ProsceniumError('limit', `${problem} Split off the vertices that the targets do not move.`);
    }
    this.range = Float32Array.of(0, count, sets, texelsPerTarget);
    this.reserve(4 * texels);
    const { data } = this;
    for (let i = 0; i < 4 * sets * count; i++) {
      const at = 2 * i - (i & 3);
      data[at] = weights![i] > 0 ? 3 * paletteIndices![joints![i]] : 0;
      data[at + 4] = weights![i];
    }
    targets.forEach((target, n) => {
      for (let field = 0; field < texelsPerTarget; field++) {
        const offsets = target[OFFSETS[field]];
        const first = 2 * sets * count + n * count * texelsPerTarget + field;
        for (let i = 0; offsets && i < 3 * count; i++)
          data[4 * (first + Math.floor(i / 3) * texelsPerTarget) + (i % 3)] = offsets[i];
      }
    });
  }
}
