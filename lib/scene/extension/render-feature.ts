import { checkMethod } from '../../core/checks.js';
import { badArgument, ProsceniumError } from '../../core/errors.js';
import { withOwnerContext } from '../../engine/error-context.js';
import { onRelease } from '../../engine/extension.js';
import { lifetimeOf, sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { ExclusiveFeature } from '../../render/exclusive-feature.js';
import type { DataTable } from '../../render/buffers/data-table.js';
import type { RenderWorld } from '../../render/render-world.js';
import type { View } from '../../render/view.js';
import type { ShaderChunk } from '../../resources/shader-chunk.js';
import type { Texture } from '../../resources/texture.js';
import { ViewAdapter } from './render-view.js';
import type { RenderView } from './render-view.js';
import { toChunk } from './shader-extension.js';
import type { ShaderExtension } from './shader-extension.js';
import { TextureBindings } from './texture-bindings.js';
import type { ColorSpace } from './texture-bindings.js';

/** The GLSL that a {@link RenderFeature} adds to the shader of every mesh. */
export interface FeatureShader extends ShaderExtension {
  /** The name of the `std140` uniform block that the GLSL declares, if it has one. */
  readonly block?: string;
}

/** The camera that a {@link RenderFeature} is being prepared for, and the methods that set its shader's inputs. */
export interface FeatureContext extends RenderView {
  /**
   * Sets the contents of the shader's uniform block. Call it in every `prepare` if the shader has a `block`.
   *
   * @param data - The contents in `std140` layout. The length must be a multiple of 4, and the same in every call.
   * @throws {@link ProsceniumError} `bad-argument` if `data` is not a typed array of a valid length.
   */
  setBlock(data: Float32Array): void;
  /**
   * Binds a texture or a data table to one of the shader's samplers. It stays bound until it is replaced.
   *
   * @param sampler - One of the names in the shader's `textures`.
   * @param source - The texture or the table.
   * @param colorSpace - How a texture is decoded: `'srgb'` for colors, or `'linear'` (the default) for other data.
   * @throws {@link ProsceniumError} `unknown-name` if the shader has no such sampler, or `bad-argument` if `source` is
   *   not a `Texture` or a `DataTable`.
   */
  setTexture(sampler: string, source: Texture | DataTable<Float32Array | Uint32Array>, colorSpace?: ColorSpace): void;
}

/** A change to the shading of every mesh in a scene, such as fog. Add it with {@link addRenderFeature}. */
export interface RenderFeature {
  /** The GLSL to add. Keep the object in a constant, because its identity identifies the type of feature. */
  readonly shader: FeatureShader;
  /**
   * Sets the shader's inputs. It is called before each camera renders, and must not change any state that a tick reads.
   *
   * @param context - The camera's view and the methods that set inputs. It is valid only during this call.
   */
  prepare?(context: FeatureContext): void;
}

const chunks = /* @__PURE__ */ new WeakMap<FeatureShader, ShaderChunk>();

function chunkOf(shader: FeatureShader): ShaderChunk {
  let chunk = chunks.get(shader);
  if (chunk) return chunk;
  chunk = { ...toChunk("A render feature's shader", shader, 'block'), blocks: shader.block ? [shader.block] : [] };
  chunks.set(shader, chunk);
  return chunk;
}

class FeatureContextAdapter extends ViewAdapter implements FeatureContext {
  readonly textures: TextureBindings;
  block: Float32Array | undefined;

  constructor(world: RenderWorld, shader: FeatureShader) {
    super(world);
    this.textures = new TextureBindings(world.cache, shader.textures);
  }

  setBlock(data: Float32Array): void {
    const length = this.block?.length ?? data?.length;
    if (!ArrayBuffer.isView(data) || data.length !== length || length % 4 !== 0)
      throw badArgument('A uniform block', 'a Float32Array whose length is a multiple of 4, and never changes', data);
    this.block = data;
  }

  setTexture(
    sampler: string,
    source: Texture | DataTable<Float32Array | Uint32Array>,
    colorSpace: ColorSpace = 'linear',
  ): void {
    this.textures.set(sampler, source, colorSpace);
  }
}

/** Connects an owner's feature to the renderer. */
class FeatureAdapter extends ExclusiveFeature {
  readonly #owner: Owner;
  readonly #feature: RenderFeature;
  readonly #context: FeatureContextAdapter;

  constructor(owner: Owner, world: RenderWorld, feature: RenderFeature) {
    super(world, chunkOf(feature.shader));
    this.#owner = owner;
    this.#feature = feature;
    this.#context = new FeatureContextAdapter(world, feature.shader);
  }

  prepare(view: View): void {
    const context = this.#context;
    context.view = view;
    try {
      this.#feature.prepare?.(context);
      context.textures.syncInto(view.inputs);
      const declaresBlock = Boolean(this.#feature.shader.block);
      const hasSetBlock = context.block !== undefined;
      if (declaresBlock !== hasSetBlock)
        throw new ProsceniumError(
          'bad-argument',
          'A render feature must call setBlock if its shader has a block, and must not call it otherwise.',
        );
    } catch (error) {
      throw withOwnerContext(error, lifetimeOf(this.#owner), 'prepare');
    }
    if (context.block) this.uploadBlock(view, context.block);
  }

  protected override releaseResources(): void {
    super.releaseResources();
    this.#context.textures.release();
  }
}

/**
 * Adds a render feature to an owner's scene, until the owner is destroyed. If several features have the same `shader`
 * object, only the newest is used.
 *
 * Adding or removing a feature changes the scene's shaders. While the new shaders compile, `prepare` may still be
 * called for a few frames after the owner is destroyed.
 *
 * @param owner - The scene, or an object in a scene, that owns the feature.
 * @param feature - The GLSL, and the function that sets its inputs.
 * @throws {@link ProsceniumError} `bad-argument` if the feature is invalid, `unknown-name` if its shader has an unknown
 *   field, or `no-scene` if the owner is not in a scene.
 */
export function addRenderFeature(owner: Owner, feature: RenderFeature): void {
  const { world } = sceneStateOf(owner, 'render feature');
  if (typeof feature !== 'object' || !feature)
    throw badArgument('A render feature', 'an object with a shader', feature);
  if (feature.prepare) checkMethod('A render feature', feature, 'prepare');
  const adapter = new FeatureAdapter(owner, world, feature);
  onRelease(owner, () => adapter.release());
}
