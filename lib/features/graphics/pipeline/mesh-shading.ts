import ending from '../../../../glsl/features/graphics/pipeline/mesh-shading.glsl';
import { badArgument, formatValue } from '../../../core/errors.js';
import type { PassProgramKey } from '../../../render/programs/mesh-program.js';
import { globalsOf, hasFunction, stripComments, suffixIdentifiers } from '../../../render/programs/shader-text.js';
import { DEPTH_CHUNKS } from '../../../render/shadow-map.js';

/** What a pass draws meshes as, in place of lighting them. */
export interface MeshShading {
  readonly name: string;
  /** @internal */
  readonly shading: PassProgramKey;
}

/** What `defineMeshShading` takes. */
export interface MeshShadingOptions {
  /** For errors. */
  name: string;
  /** GLSL ES 3.00 with a function `vec4 write(Surface s)`. It may declare more outputs, from `location = 1`. */
  fragment: string;
}

/** Depth alone, of every renderer's meshes. */
export const depthShading: MeshShading = { name: 'depth', shading: { chunks: DEPTH_CHUNKS, unshaded: true } };

/**
 * Makes a way to draw meshes from what their materials work out. Sprites, lines, points and users' renderers work out
 * no surface, and are left out.
 *
 * @example defineMeshShading({ name: 'normals', fragment: 'vec4 write(Surface s) { return vec4(s.normal * 0.5 + 0.5, 1.0); }' })
 */
export function defineMeshShading({ name, fragment }: MeshShadingOptions): MeshShading {
  const text = typeof fragment === 'string' ? stripComments(fragment) : '';
  if (!hasFunction(text, 'write'))
    throw badArgument(`The mesh shading ${formatValue(name)}`, 'GLSL with a function vec4 write(Surface s)', fragment);
  const own = suffixIdentifiers(
    text,
    globalsOf(text).filter((global) => !global.endsWith('_')),
    '_0',
  );
  const chunk = { fragment: ['#define Surface Surface_', '#line 1 1', own, ending].join('\n') };
  return { name, shading: { chunks: [chunk], accepts: ({ renderer }) => !!renderer.shaders.mesh } };
}
