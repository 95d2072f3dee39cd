import type { Model, ModelPart } from '../resources/model.js';
import type { ModelsManager } from '../resources/models-manager.js';
import { rendererOf } from './programs/batch-renderers.js';
import type { Batches } from './batching/batches.js';
import { disposeAll } from './gpu-cache.js';
import type { Disposers } from './gpu-cache.js';
import type { VertexVariant } from './programs/mesh-program.js';

/** A model that a scene has uploaded to the GPU. */
export interface GpuModel {
  /** Unset for an unnamed model, such as one that a component creates for itself. It stays until the scene ends. */
  readonly name: string | undefined;
  readonly source: Model;
  /** The model that is drawn: the source, as adapted by its vertex variant. */
  readonly model: Model;
  /** Each part's index in `Batches`. */
  readonly parts: Map<ModelPart, number>;
  /** The part's index if the model is a single part at the origin, which needs only the mesh's own slot. Else 0. */
  readonly singlePart: number;
  readonly needsLight: boolean;
  readonly disposers: Disposers;
  users: number;
}

const hasNoEmission = (part: ModelPart): boolean => part.material.emissive.every((value, i) => i === 3 || value === 0);

/**
 * Caches the GPU models that a scene's meshes use. A model stays after its last mesh is destroyed, so that the next
 * mesh needs no upload. It is evicted when its name is deleted or the scene ends.
 */
export class GpuModelCache {
  /** How many meshes would be black with no light. */
  needingLight = 0;
  readonly #batches: Batches;
  readonly #models: ModelsManager;
  readonly #variant: VertexVariant;
  readonly #gpuModels = new Map<Model, GpuModel>();
  readonly #idle = new Set<GpuModel>();

  constructor(batches: Batches, models: ModelsManager, variant: VertexVariant) {
    this.#variant = variant;
    this.#batches = batches;
    this.#models = models;
  }

  find(model: Model): GpuModel | undefined {
    return this.#gpuModels.get(model);
  }

  addUser(gpuModel: GpuModel): void {
    if (gpuModel.users === 0) this.#idle.delete(gpuModel);
    gpuModel.users++;
    if (gpuModel.needsLight) this.needingLight++;
  }

  removeUser(gpuModel: GpuModel): void {
    gpuModel.users--;
    if (gpuModel.users === 0) this.#idle.add(gpuModel);
    if (gpuModel.needsLight) this.needingLight--;
  }

  /** Evicts the unused models whose names have been deleted. */
  sweep(): void {
    if (this.#idle.size === 0) return;
    for (const gpuModel of this.#idle) {
      if (gpuModel.name !== undefined && this.#models.find(gpuModel.name) !== gpuModel.source) this.#evict(gpuModel);
    }
  }

  release(): void {
    for (const gpuModel of this.#gpuModels.values()) this.#evict(gpuModel);
  }

  /** Returns the GPU model for `source`, uploading it if necessary. If the upload fails, nothing is left behind. */
  getOrUpload(source: Model, name?: string): GpuModel {
    const found = this.find(source);
    if (found) return found;
    const model = this.#variant.adapt?.(source) ?? source.atRest;
    const disposers: Disposers = [];
    const parts = new Map<ModelPart, number>();
    try {
      for (const part of model.parts)
        parts.set(part, this.#batches.acquire(part, this.#variant, source.autoLod, disposers));
    } catch (error) {
      disposeAll(disposers);
      throw error;
    }
    const gpuModel: GpuModel = {
      name,
      source,
      model,
      parts,
      singlePart: model.innerSlots === 0 && parts.size > 0 ? (parts.get(model.parts[0]) as number) : 0,
      needsLight: model.parts.some((part) => rendererOf(part).shaders.lit && hasNoEmission(part)),
      disposers,
      users: 0,
    };
    this.#gpuModels.set(source, gpuModel);
    this.#idle.add(gpuModel);
    return gpuModel;
  }

  #evict(gpuModel: GpuModel): void {
    disposeAll(gpuModel.disposers);
    this.#gpuModels.delete(gpuModel.source);
    this.#idle.delete(gpuModel);
  }
}
