import ending from '../../../../glsl/features/graphics/pipeline/mesh-shading.glsl';
import { badArgument, formatValue } from '../../../core/errors.js';
import { checkOptions } from '../../../core/options.js';
import type { PassProgramKey } from '../../../render/programs/mesh-program.js';
import { globalsOf, hasFunction, stripComments, suffixIdentifiers } from '../../../render/programs/shader-text.js';
import { DEPTH_CHUNKS } from '../../../render/shadows/shadow-tile.js';

/**
 * A shader that replaces the lighting of meshes in one pass, like an override material. {@link defineMeshShading}
 * creates it, and {@link RenderFrame.drawMeshes} takes it.
 */
export interface MeshShading {
  /** The name that error messages show. */
  readonly name: string;
  /** @internal */
  readonly shading: PassProgramKey;
}

/** The name and GLSL source of a {@link MeshShading}. */
export interface MeshShadingOptions {
  /** The name that error messages show. */
  name: string;
  /**
   * GLSL ES 3.00 that defines `vec4 write(Surface s)`, whose result is written to the target unchanged. It may declare
   * more outputs, starting from `layout(location = 1)`.
   */
  fragment: string;
}

/** A mesh shading that writes only depth, for a depth prepass. It works with the meshes of every renderer. */
export const depthShading: MeshShading = { name: 'depth', shading: { chunks: DEPTH_CHUNKS, unshaded: true } };

/**
 * Defines a shader that replaces the lighting of meshes in a pass, such as a G-buffer pass. It receives the surface
 * that each material computes. Sprites, lines, points and custom renderers compute no surface, and are skipped.
 *
 * @param options - The name and the GLSL source.
 * @returns A shading for {@link RenderFrame.drawMeshes}.
 * @throws {@link ProsceniumError} `bad-argument` if the GLSL has no function named `write`.
 * @example
 * ```ts
 * const normals = defineMeshShading({
 *   name: 'normals',
 *   fragment: 'vec4 write(Surface s) { return vec4(s.normal * 0.5 + 0.5, 1.0); }',
 * });
 * ```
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
