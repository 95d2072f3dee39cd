import ending from '../../../../glsl/features/graphics/pipeline/mesh-shading.glsl';
import { badArgument, formatValue } from '../../../core/errors.js';
import { checkOptions } from '../../../core/options.js';
import type { PassProgramKey } from '../../../render/programs/mesh-program.js';
import { globalsOf, hasFunction, stripComments, suffixIdentifiers } from '../../../render/programs/shader-text.js';
import { DEPTH_CHUNKS } from '../../../render/shadow-map.js';

/** A shader that a pass uses to draw meshes instead of lighting them. */
export interface MeshShading {
  readonly name: string;
  /** @internal */
  readonly shading: PassProgramKey;
}

/** Options of {@link defineMeshShading}. */
export interface MeshShadingOptions {
  /** Shown in error messages. */
  name: string;
  /** GLSL ES 3.00 with a function `vec4 write(Surface s)`. It may declare more outputs, from `location = 1`. */
  fragment: string;
}

/** Draws only depth, for the meshes of every renderer. */
export const depthShading: MeshShading = { name: 'depth', shading: { chunks: DEPTH_CHUNKS, unshaded: true } };

/**
 * Defines a shader that draws meshes from the surface that their materials compute. Sprites, lines, points and custom
 * renderers compute no surface, and are skipped.
 *
 * @example
 * defineMeshShading({
 *   name: 'normals',
 *   fragment: 'vec4 write(Surface s) { return vec4(s.normal * 0.5 + 0.5, 1.0); }',
 * })
 */
export function defineMeshShading(options: MeshShadingOptions): MeshShading {
  checkOptions('defineMeshShading', options, ['name', 'fragment']);
  const { name, fragment } = options;
  const text = typeof fragment === 'string' ? stripComments(fragment) : '';
  if (!hasFunction(text, 'write'))
    throw badArgument(`The mesh shading ${formatValue(name)}`, 'GLSL with a function vec4 write(Surface s)', fragment);
  const source = suffixIdentifiers(
    text,
    globalsOf(text).filter((global) => !global.endsWith('_')),
    '_0',
  );
  const chunk = { fragment: ['#define Surface Surface_', '#line 1 1', source, ending].join('\n') };
  return { name, shading: { chunks: [chunk], accepts: ({ renderer }) => !!renderer.shaders.mesh } };
}
