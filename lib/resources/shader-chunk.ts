/**
 * A piece of GLSL that is inserted between a shader's preamble and a renderer's own source. There it wraps or replaces
 * the hooks listed in glsl/render/instance.glsl and glsl/render/surface.glsl. Each feature provides its own chunks, so
 * the engine bundles none of them. Programs are cached by the identity of their chunks, so create each chunk once.
 */
export interface ShaderChunk {
  /** The chunk's name in error messages, if a user wrote its source. */
  readonly name?: string;
  readonly vertex?: string;
  readonly fragment?: string;
  readonly defines?: readonly string[];
  /** The names that it declares. Textures and blocks are looked up among a material's maps and a view's inputs. */
  readonly textures?: readonly string[];
  readonly blocks?: readonly string[];
  readonly uniforms?: readonly string[];
  /** Set if a material's chunk needs forward rendering, because a G-buffer cannot store its inputs. */
  readonly forward?: boolean;
  /** Set if a material's chunk shows what is behind the surface. */
  readonly transmits?: boolean;
  /** Set if it may move vertices in a way that the CPU does not know, or if it may discard pixels. */
  readonly movesVertices?: boolean;
  readonly discards?: boolean;
  /** For a material's chunk: called with the `RenderWorld` of each scene that may draw it. */
  attach?(world: object): void;
}
