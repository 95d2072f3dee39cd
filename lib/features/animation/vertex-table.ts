import { ProsceniumError } from '../../core/errors.js';
import type { Device } from '../../gpu/device.js';
import type { RiggedPart } from '../../resources/deformable.js';
import { DataTable, LIST_WIDTH } from '../../render/buffers/data-table.js';

const OFFSETS = ['positions', 'normals', 'tangents'] as const;

/**
 * What glsl/features/animation/deform.glsl needs of a part's vertices beyond their attributes. First, for each vertex and each of its sets
 * of four joints, a texel of where they are in a pose and one of weights. Then each morph target's offsets.
 */
export class VertexTable extends DataTable {
  /** Its `uVertexRange`. Whoever draws it fills in the first. */
  readonly range: Float32Array;

  /** `entries` gives the place in the palette of each of the skin's joints, if it is skinned. */
  constructor(device: Device, { geometry, joints, weights, targets = [] }: RiggedPart, entries?: readonly number[]) {
    super(device, Float32Array);
    const count = geometry.vertexCount;
    const sets = entries && joints ? joints.length / count / 4 : 0;
    const each = 1 + OFFSETS.findLastIndex((name) => geometry[name] && targets.some((target) => target[name])) || 1;
    const texels = count * (2 * sets + each * targets.length);
    const most = Math.min(device.maxTextureSize * LIST_WIDTH, 2 ** 24);
    if (texels > most) {
      const problem = `A part with ${count} vertices and ${targets.length} morph targets takes ${texels} texels, and the limit is ${most}.`;
      throw new ProsceniumError('limit', `${problem} Split off the vertices that the targets do not move.`);
    }
    this.range = Float32Array.of(0, count, sets, each);
    this.reserve(4 * texels);
    const { data } = this;
    for (let i = 0; i < 4 * sets * count; i++) {
      const at = 2 * i - (i & 3);
      data[at] = weights![i] > 0 ? 3 * entries![joints![i]] : 0;
      data[at + 4] = weights![i];
    }
    targets.forEach((target, n) => {
      for (let field = 0; field < each; field++) {
        const offsets = target[OFFSETS[field]];
        const first = 2 * sets * count + n * count * each + field;
        for (let i = 0; offsets && i < 3 * count; i++)
          data[4 * (first + Math.floor(i / 3) * each) + (i % 3)] = offsets[i];
      }
    });
  }
}
