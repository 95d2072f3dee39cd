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

/** The shader of a {@link RenderFeature}. */
export interface FeatureShader extends ShaderExtension {
  /** The name of the `std140` uniform block that it declares, if it has one. */
  readonly block?: string;
}

/** What a {@link RenderFeature} is given for each camera. */
export interface FeatureContext extends RenderView {
  /** Uploads the contents of the shader's uniform block. Call it in every `prepare`, with the same length each time. */
  setBlock(data: Float32Array): void;
  /** Binds a texture or a data table to one of the shader's samplers. It stays bound until it is replaced. */
  setTexture(sampler: string, source: Texture | DataTable<Float32Array | Uint32Array>, colorSpace?: ColorSpace): void;
}

/** A change to how every mesh of a scene is shaded, such as fog. */
export interface RenderFeature {
  readonly shader: FeatureShader;
  /** Sets the shader's inputs. It runs before each camera draws, and must change nothing that a tick reads. */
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
          'A render feature calls setBlock if, and only if, its shader has a block.',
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
 * Adds a render feature to an owner's scene, for as long as the owner lives. Of several features with the same shader, the
 * newest is used. While the new shaders compile, `prepare` may be called for a few frames after the owner is destroyed.
 */
export function addRenderFeature(owner: Owner, feature: RenderFeature): void {
  const { world } = sceneStateOf(owner, 'render feature');
  if (typeof feature !== 'object' || !feature)
    throw badArgument('A render feature', 'an object with a shader', feature);
  if (feature.prepare) checkMethod('A render feature', feature, 'prepare');
  const adapter = new FeatureAdapter(owner, world, feature);
  onRelease(owner, () => adapter.release());
}
