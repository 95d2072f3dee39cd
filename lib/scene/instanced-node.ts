import { RELEASE } from '../core/lifetime.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Model } from '../resources/model.js';
import { InstanceBuffer } from '../render/batching/instance-buffer.js';
import type { Measure } from '../render/batching/instance-buffer.js';
import type { VertexVariant } from '../render/programs/mesh-program.js';
import type { GpuModel, GpuModelCache } from '../render/gpu-model-cache.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';
import { checkVisualOptions, Visual, VISUAL_OPTIONS } from './visual.js';
import type { VisualOptions } from './visual.js';

/** The options that {@link Instances}, {@link Lines} and {@link Points} share. */
export interface InstancedNodeOptions extends VisualOptions {
  /**
   * Whether each transparent instance is depth-sorted among all other transparent objects, which takes time in every
   * frame. If `false`, the instances are rendered together, at the depth of the node.
   *
   * @defaultValue `true`
   */
  sort?: boolean;
}

export const INSTANCED_NODE_OPTIONS = [...VISUAL_OPTIONS, 'sort'] as const;

/** For subclasses: the keys of the instance buffer, and of the GPU model that each instance is drawn with. */
export const RECORDS = /* @__PURE__ */ Symbol('records');
export const GPU_MODEL = /* @__PURE__ */ Symbol('gpu model');

export interface InstancedNodeConfig {
  readonly model: Model;
  /** The model's name, if it has one. */
  readonly name?: string;
  readonly variant: VertexVariant;
}

/** The configuration of a node with an instance buffer. Without one, the subclass stores and draws its instances. */
export interface InstanceBufferConfig extends InstancedNodeConfig {
  readonly stride: number;
  measurer(drawn: Model): Measure;
}

/**
 * The base class of nodes that render many instances in their local space. The instances are stored in typed arrays,
 * with no object for each.
 */
export abstract class InstancedNode extends Visual {
  /** @internal */
  readonly [GPU_MODEL]: GpuModel;
  readonly #buffer: InstanceBuffer | undefined;
  readonly #models: GpuModelCache;

  /** @internal */
  constructor(owner: Owner, options: InstancedNodeOptions, config: InstancedNodeConfig | InstanceBufferConfig) {
    const { world } = sceneStateOf(owner, new.target.name);
    checkVisualOptions(world, options);
    const models = world.modelsFor(config.variant);
    const gpuModel = models.getOrUpload(config.model, config.name);
    super(owner, options);
    this.#models = models;
    this[GPU_MODEL] = gpuModel;
    models.addUser(gpuModel);
    if (!('stride' in config)) return;
    this.#buffer = new InstanceBuffer(world, this[SLOT], gpuModel, config.stride, config.measurer(gpuModel.model));
    this.#buffer.sorted = options.sort ?? true;
    world.drawables.add(this.#buffer);
  }

  /** @internal */
  get [RECORDS](): InstanceBuffer {
    void this[SLOT]; // Throws if the node has been destroyed.
    return this.#buffer!;
  }

  override [RELEASE](): void {
    if (this.#buffer) worldOf(this).drawables.delete(this.#buffer);
    this.#buffer?.release();
    this.#models.removeUser(this[GPU_MODEL]);
    super[RELEASE]();
  }
}
