/**
 * GLSL that is put between the start of a shader and a renderer's own text, where it wraps or replaces the hooks that
 * glsl/render/instance.glsl and glsl/render/surface.glsl list. Each feature brings its own, so the engine carries none of them.
 * A program is known by the identity of its chunks: make each once.
 */
export interface Chunk {
  /** For errors, where the text is a user's. */
  readonly name?: string;
  readonly vertex?: string;
  readonly fragment?: string;
  readonly defines?: readonly string[];
  /** What it declares. Textures and blocks are found by name among a material's maps and a view's inputs. */
  readonly textures?: readonly string[];
  readonly blocks?: readonly string[];
  readonly uniforms?: readonly string[];
  /** Set where a material's chunk does more than a G-buffer can hold, and where it shows what is behind it. */
  readonly forward?: boolean;
  readonly transmits?: boolean;
  /** For a material's chunk: called with the `RenderWorld` of each scene that may draw it. */
  attach?(world: object): void;
}
