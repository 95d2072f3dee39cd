import procedural from '../../../glsl/scene/procedural.glsl';
import { oneOf, vector } from '../../core/checks.js';
import { badArgument, formatValue } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { checkOptions, checkOptionsObject } from '../../core/options.js';
import { onRelease } from '../../engine/extension.js';
import { ProceduralDrawSource } from '../../render/batching/procedural-draw-source.js';
import { DataTable } from '../../render/buffers/data-table.js';
import type { VertexVariant } from '../../render/programs/mesh-program.js';
import { Model } from '../../resources/model.js';
import type { Texture } from '../../resources/texture.js';
import { worldOf } from '../scene-node.js';
import { SLOT } from '../transform-node.js';
import { Visual } from '../visual.js';
import { toChunk } from './shader-extension.js';
import type { ShaderExtension } from './shader-extension.js';
import { TextureBindings } from './texture-bindings.js';
import type { ColorSpace } from './texture-bindings.js';

/** The GLSL of a {@link ProceduralMesh}, which usually wraps the `deform_` hook to place each instance. */
export interface ProceduralShader extends ShaderExtension {
  /** The names of the `vec4` uniforms that the GLSL declares. */
  readonly uniforms?: readonly string[];
}

/** The model, shader, shader inputs and blending of a {@link ProceduralMesh}. */
export interface ProceduralMeshOptions {
  /** The geometry and material of each instance, as a model with one part. It stays on the GPU until the scene ends. */
  model: Model;
  /** The GLSL that places the instances. Keep the object in a constant, so that it is compiled once. */
  shader: ProceduralShader;
  /**
   * An array of four floats for each of the shader's uniforms, by name. The arrays are read at each draw, so write into
   * them to change a value. If omitted, the shader must have no uniforms.
   */
  uniforms?: Readonly<Record<string, Float32Array>>;
  /**
   * A table that the shader reads with `RECORD_(texel)`. Its first texel tints every instance, so set that texel to
   * white. If omitted, the mesh has a table with only that texel set.
   */
  records?: DataTable;
  /**
   * Makes the mesh transparent, with alpha blending or additive blending, and sorts it by its node's depth. If omitted,
   * the mesh is opaque unless its node's opacity is below 1.
   */
  blend?: 'alpha' | 'add';
}

const PROCEDURAL_MESH_OPTIONS = ['model', 'shader', 'uniforms', 'records', 'blend'] as const;

const variants = /* @__PURE__ */ new WeakMap<ProceduralShader, VertexVariant>();

function variantOf(shader: ProceduralShader): VertexVariant {
  let variant = variants.get(shader);
  if (variant) return variant;
  const chunk = toChunk("A procedural mesh's shader", shader, 'uniforms');
  variant = {
    ...chunk,
    vertex: `${procedural}\n${chunk.vertex ?? ''}`,
    defines: ['INSTANCE_BUFFER_', ...(chunk.defines ?? [])],
    uniforms: ['uInstanceBuffer', 'uTint', ...(shader.uniforms ?? [])],
  };
  variants.set(shader, variant);
  return variant;
}

/**
 * Instances of one geometry that a vertex shader places, so that they need no node or matrix each. A {@link Drawable}
 * draws the mesh, which is then lit, shadowed and fogged like the scene's other meshes.
 */
export class ProceduralMesh {
  /** @internal */
  readonly node: Visual;
  /** @internal */
  readonly drawSource: ProceduralDrawSource;
  /** @internal */
  readonly textures: TextureBindings;
  /** @internal */
  readonly isTransparent: boolean;

  /**
   * Creates a procedural mesh. It is released when its node is destroyed.
   *
   * @param node - The node whose transform and appearance the instances use.
   * @param options - The model, shader, shader inputs and blending.
   * @throws {@link ProsceniumError} `bad-argument` if `node` is not a `Visual`, the model does not have exactly one
   *   part, or a uniform has no value. `unknown-name` if `shader` or `uniforms` has an unknown field.
   */
  constructor(node: Visual, options: ProceduralMeshOptions) {
    if (!(node instanceof Visual)) throw badArgument("A procedural mesh's node", 'a Visual', node);
    checkOptionsObject('ProceduralMesh', options);
    checkOptions('ProceduralMesh', options, PROCEDURAL_MESH_OPTIONS, node);
    const { model, shader, uniforms = {}, blend } = options;
    if (!(model instanceof Model) || model.parts.length !== 1)
      throw badArgument("A procedural mesh's model", 'a Model with one part', model);
    oneOf("A procedural mesh's blend", blend, [undefined, 'alpha', 'add']);
    const variant = variantOf(shader);
    const uniformNames = shader.uniforms ?? [];
    checkFields("A procedural mesh's uniforms", uniforms, uniformNames);
    const values = uniformNames.map((name) => vector(`The uniform ${formatValue(name)}`, uniforms[name], 4));

    const world = worldOf(node);
    const models = world.modelsFor(variant);
    const gpuModel = models.getOrUpload(model);
    const records = options.records ?? new DataTable(world.cache.device, Float32Array);
    if (!options.records) records.data.fill(1, 0, 4);
    const [part] = gpuModel.parts.values();
    this.node = node;
    this.drawSource = new ProceduralDrawSource(world, node[SLOT], part, records, values, blend === 'add');
    this.textures = new TextureBindings(world.cache, shader.textures);
    this.isTransparent = blend !== undefined;
    models.addUser(gpuModel);
    onRelease(node, () => {
      models.removeUser(gpuModel);
      this.textures.release();
      if (!options.records) records.release();
    });
  }

  /**
   * Binds a texture or a data table to one of the shader's samplers. A table's changed rows are uploaded at each draw.
   *
   * @param sampler - One of the names in the shader's `textures`.
   * @param source - The texture or the table.
   * @param colorSpace - How a texture is decoded: `'srgb'` for colors, or `'linear'` (the default) for other data.
   * @returns This mesh, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if the shader has no such sampler, or `bad-argument` if `source` is
   *   not a `Texture` or a `DataTable`.
   */
  setTexture(
    sampler: string,
    source: Texture | DataTable<Float32Array | Uint32Array>,
    colorSpace: ColorSpace = 'linear',
  ): this {
    this.textures.set(sampler, source, colorSpace);
    return this;
  }
}
