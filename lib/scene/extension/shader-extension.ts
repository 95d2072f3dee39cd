import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { mayDiscard, mayMoveVertices } from '../../render/programs/shader-text.js';
import type { ShaderChunk } from '../../resources/shader-chunk.js';

/**
 * GLSL that is inserted into the engine's shaders, where it can wrap the hooks that docs/extending.md lists. Compiled
 * shaders are cached by the identity of this object, so keep it in a constant.
 */
export interface ShaderExtension {
  /** The name of the extension in compile errors. */
  readonly name?: string;
  /** GLSL ES 3.00 for the vertex stage, with no `main` function. */
  readonly vertex?: string;
  /** GLSL ES 3.00 for the fragment stage, with no `main` function. */
  readonly fragment?: string;
  /** Macros to define in both stages, such as `'STEPS 8'`. */
  readonly defines?: readonly string[];
  /** The names of the samplers that the GLSL declares. Bind each with `setTexture`. */
  readonly textures?: readonly string[];
}

/** Restarts the line count, so that a compile error gives the line of the extension's own source. */
const withOwnLineNumbers = (source: string): string => `#line 1 1\n${source}`;

/** Checks an extension, and converts it to a chunk. `inputs` names the extra field of this type of extension. */
export function toChunk(what: string, shader: ShaderExtension, inputs: 'uniforms' | 'block'): ShaderChunk {
  checkFields(what, shader, ['name', 'vertex', 'fragment', 'defines', 'textures', inputs]);
  const { name, vertex, fragment, defines, textures } = shader;
  for (const source of [vertex, fragment])
    if (source !== undefined && typeof source !== 'string') throw badArgument(`${what}'s source`, 'GLSL text', source);
  return {
    name,
    vertex: vertex && withOwnLineNumbers(vertex),
    fragment: fragment && withOwnLineNumbers(fragment),
    defines,
    textures,
    movesVertices: mayMoveVertices(vertex),
    discards: mayDiscard(fragment),
  };
}
