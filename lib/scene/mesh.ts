import * as mat4 from 'gl-matrix/mat4';
import { badArgument } from '../core/errors.js';
import { RELEASE } from '../core/lifetime.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { newMatrix } from '../core/math/pose.js';
import { emptyBounds } from '../core/math/vectors.js';
import type { Bounds } from '../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { Attributes, BatchRenderer, InstanceLayout, Packing } from '../resources/batch-renderer.js';
import type { Geometry } from '../resources/geometry.js';
import { Model } from '../resources/model.js';
import type { GpuModel } from '../render/gpu-model-cache.js';
import { checkAutoLod, hasAutoLod, setAutoLod } from './auto-lod.js';
import { POSED } from './pickable.js';
import type { SkinnedPicking } from './pickable.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';
import { BEGIN_RECORD_WRITE, checkVisualOptions, Visual, VISUAL_OPTIONS } from './visual.js';
import type { VisualOptions } from './visual.js';

/** The initial transform, parent, tint, opacity and layer of a {@link Mesh}. */
export interface MeshOptions extends VisualOptions {
  /** Whether the mesh uses the automatic levels of detail of a loaded model. @defaultValue `true` */
  autoLod?: boolean;
}

export const MESH_OPTIONS = [...VISUAL_OPTIONS, 'autoLod'] as const;

function enclose({ min, max }: Bounds, { positions, indices }: Geometry, m: Float64Array): void {
  for (const index of indices) {
    const at = index * 3;
    for (let axis = 0; axis < 3; axis++) {
      const value = m[axis] * positions[at] + m[axis + 4] * positions[at + 1] + m[axis + 8] * positions[at + 2];
      min[axis] = Math.min(min[axis], value + m[axis + 12]);
      max[axis] = Math.max(max[axis], value + m[axis + 12]);
    }
  }
}

/** Returns the packing of a renderer's attributes. Throws unless they are the model's attributes. */
export function packingOf(model: Model, renderer: BatchRenderer): Packing {
  const { attributeRenderer } = model;
  if (attributeRenderer && renderer === attributeRenderer) return attributeRenderer.packing!;
  const allowed = attributeRenderer
    ? `the model's renderer, "${attributeRenderer.name}"`
    : "the model's renderer, and must declare attributes";
  throw badArgument('The renderer', allowed, renderer?.name ?? renderer);
}

/**
 * A scene node that renders a {@link Model}. Create one mesh for each object: the engine culls meshes and batches them
 * into instanced draw calls automatically.
 *
 * @example
 * ```ts
 * this.models.add('ball', { geometry: sphere(), material: new Material({ color: 'tomato' }) });
 * const ball = new Mesh(this, 'ball', { position: [0, 1, 0] });
 * ```
 */
export class Mesh extends Visual {
  static override readonly [OPTION_NAMES]: readonly string[] = MESH_OPTIONS;

  readonly #gpuModel: GpuModel;

  /**
   * Creates a mesh in the owner's scene. The first mesh of a model uploads that model to the GPU.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param nameOrModel - The name of a model in `scene.models`, or a model. A model that is passed directly stays on
   *   the GPU until the scene ends.
   * @param options - The initial transform and appearance.
   * @throws {@link ProsceniumError} `unknown-name` if no model has that name, `bad-argument` if an option is invalid,
   *   `limit` if the scene has no room for more nodes, or `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, nameOrModel: string | Model, options?: MeshOptions) {
    checkConstructorOptions(new.target, options, MESH_OPTIONS, owner);
    const { world, assets } = sceneStateOf(owner, 'Mesh');
    const modelName = nameOrModel instanceof Model ? undefined : nameOrModel;
    const model = nameOrModel instanceof Model ? nameOrModel : assets.models.get(nameOrModel);
    const autoLod = options?.autoLod === undefined || checkAutoLod(options.autoLod);
    world.reserve(1 + model.innerSlots);
    let gpuModel = world.models.find(model);
    // A model is uploaded for its first mesh, so validate the options first to avoid uploading for a mesh that throws.
    if (!gpuModel) checkVisualOptions(world, options);
    gpuModel ??= world.models.getOrUpload(model, modelName);
    super(owner, options, model.record);
    this.#gpuModel = gpuModel;
    world.models.addUser(gpuModel);
    world.show(gpuModel, this[SLOT]);
    if (!autoLod) setAutoLod(this, false);
  }

  /** The model that the mesh renders. To show another model, create another mesh. */
  get model(): Model {
    return this.#gpuModel.source;
  }

  /**
   * Whether the mesh is drawn with simplified geometry at a distance, if the model was loaded with automatic levels of
   * detail. Set it to `false` to always draw every triangle.
   *
   * @throws {@link ProsceniumError} `bad-argument` if the value is not a boolean.
   */
  get autoLod(): boolean {
    return hasAutoLod(this);
  }

  set autoLod(autoLod: boolean) {
    setAutoLod(this, autoLod);
  }

  /**
   * Sets this mesh's values for attributes of a custom renderer. Meshes with different values still share a batch.
   *
   * @param renderer - The renderer of the mesh's model. It determines the type of `values`.
   * @param values - The new values, by attribute name. Attributes that are omitted keep their values.
   * @returns This mesh, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the model does not use that renderer or a value is invalid, or
   *   `unknown-name` if the renderer has no such attribute.
   */
  setAttributes<Layout extends InstanceLayout>(
    renderer: BatchRenderer<Layout>,
    values: Attributes<NoInfer<Layout>>,
  ): this {
    packingOf(this.model, renderer).write(values, worldOf(this).instanceState.records.data, this[BEGIN_RECORD_WRITE]());
    return this;
  }

  /**
   * Computes the tightest axis-aligned bounding box (AABB) of the mesh in world space, in its current animated pose.
   * Child nodes are not included. It visits every vertex, so avoid calling it in every tick.
   *
   * @returns The box's `min` and `max` corners, in meters. For a model with no parts, both are the mesh's position.
   */
  getWorldBounds(): Bounds {
    const root = this.getWorldMatrix(newMatrix());
    const matrix = newMatrix();
    const bounds = emptyBounds();
    for (const [{ geometry }, local] of ((this as SkinnedPicking)[POSED] ?? this.model).placements) {
      mat4.multiply(matrix, root, local);
      enclose(bounds, geometry, matrix);
    }
    return this.model.parts.length > 0 ? bounds : { min: this.getWorldPosition(), max: this.getWorldPosition() };
  }

  override [RELEASE](): void {
    const world = worldOf(this);
    world.clear(this[SLOT]);
    world.models.removeUser(this.#gpuModel);
    super[RELEASE]();
  }
}
