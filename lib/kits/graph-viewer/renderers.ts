import linkFragment from '../../../glsl/kits/graph-viewer/link.frag.glsl';
import linkVertex from '../../../glsl/kits/graph-viewer/link.vert.glsl';
import nodeFragment from '../../../glsl/kits/graph-viewer/node.frag.glsl';
import nodeVertex from '../../../glsl/kits/graph-viewer/node.vert.glsl';
import { defineRenderer, Geometry, Material, Model, quad } from '../../index.js';
import type { Texture } from '../../index.js';

export const nodeRenderer = /* @__PURE__ */ defineRenderer({
  name: 'graph node',
  layout: { shape: 'float', minSize: 'float' },
  vertex: nodeVertex,
  fragment: nodeFragment,
});

export const linkRenderer = /* @__PURE__ */ defineRenderer({
  name: 'graph link',
  layout: { ends: 'vec2', width: 'float', marks: 'float' },
  vertex: linkVertex,
  fragment: linkFragment,
});

const FLAT = { doubleSided: true, castShadows: false } as const;

/** In 2D, shapes are alpha blended for soft edges. In 3D they must occlude each other, so they are alpha masked. */
export const shapeModel = (dimensions: 2 | 3): Model =>
  new Model([
    {
      parts: [
        {
          geometry: quad(),
          material: new Material({ ...FLAT, alphaMode: dimensions === 2 ? 'blend' : 'mask' }),
          renderer: nodeRenderer,
          margin: 1,
        },
      ],
    },
  ]);

/** The link shader reads positions from the `nodes` texture, so the geometry's are all zero and it is never culled. */
export function linkModel(nodes: Texture, hasArrows: boolean): Model {
  const uvs = [0, -1, 1, -1, 1, 1, 0, 1];
  const indices = [0, 1, 2, 0, 2, 3];
  if (hasArrows) {
    uvs.push(2, -1, 3, 0, 2, 1);
    indices.push(4, 5, 6);
  }
  const zeros = new Float32Array(1.5 * uvs.length);
  const geometry = new Geometry({ positions: zeros, normals: zeros.map((_, i) => Number(i % 3 === 2)), uvs, indices });
  const material = new Material({ ...FLAT, alphaMode: 'blend', occlusionMap: nodes });
  return new Model([{ parts: [{ geometry, material, renderer: linkRenderer, margin: 1e16 }] }]);
}
