import type { Model, ModelPart } from '../resources/model.js';
import type { ModelsManager } from '../resources/models-manager.js';
import { rendererOf } from './programs/batch-renderers.js';
import type { Batches } from './batching/batches.js';
import { disposeAll } from './gpu-cache.js';
import type { Disposers } from './gpu-cache.js';
import type { VertexVariant } from './programs/mesh-program.js';

/** A model that a scene has put on the GPU. */
export interface GpuModel {
  /** Unset for a model that a component has made for itself, which stays until the scene ends. */
  readonly name: string | undefined;
  readonly source: Model;
  /** What is drawn: the source, as its variant adapts it. */
  readonly model: Model;
  /** Each part's number in `Batches`. */
  readonly parts: Map<ModelPart, number>;
  /** The number of its part, if it is one part at the origin, which needs no slot but the mesh's own. Else 0. */
  readonly solePart: number;
  readonly needsLight: boolean;
  readonly holdings: Disposers;
  users: number;
}

const isBlack = (part: ModelPart): boolean => part.material.emissive.every((value, i) => i === 3 || value === 0);

/**
 * The models that a scene's meshes use. One stays when its last mesh goes, so that the next costs no upload, until its
 * name is deleted or the scene ends.
 */
export class ResidentModels {
  /** How many meshes would be black with no light. */
  needingLight = 0;
  readonly #batches: Batches;
  readonly #models: ModelsManager;
  readonly #variant: VertexVariant;
  readonly #residents = new Map<Model, GpuModel>();
  readonly #idle = new Set<GpuModel>();

  constructor(batches: Batches, models: ModelsManager, variant: VertexVariant) {
    this.#variant = variant;
    this.#batches = batches;
    this.#models = models;
  }

  find(model: Model): GpuModel | undefined {
    return this.#residents.get(model);
  }

  addUser(resident: GpuModel): void {
    if (resident.users++ === 0) this.#idle.delete(resident);
    if (resident.needsLight) this.needingLight++;
  }

  removeUser(resident: GpuModel): void {
    if (--resident.users === 0) this.#idle.add(resident);
    if (resident.needsLight) this.needingLight--;
  }

  /** Lets go of unused models whose names have been deleted. */
  sweep(): void {
    if (this.#idle.size === 0) return;
    for (const resident of this.#idle) {
      if (resident.name !== undefined && this.#models.find(resident.name) !== resident.source) this.#evict(resident);
    }
  }

  release(): void {
    for (const resident of this.#residents.values()) this.#evict(resident);
  }

  /** Makes a model resident, if it is not. If that fails, nothing is left behind. */
  admit(source: Model, name?: string): GpuModel {
    const found = this.find(source);
    if (found) return found;
    const model = this.#variant.adapt?.(source) ?? source.atRest;
    const holdings: Disposers = [];
    const parts = new Map<ModelPart, number>();
    try {
      for (const part of model.parts) parts.set(part, this.#batches.hold(part, this.#variant, holdings));
    } catch (error) {
      disposeAll(holdings);
      throw error;
    }
    const resident: GpuModel = {
      name,
      source,
      model,
      parts,
      solePart: model.innerSlots === 0 && parts.size > 0 ? (parts.get(model.parts[0]) as number) : 0,
      needsLight: model.parts.some((part) => rendererOf(part).shaders.lit && isBlack(part)),
      holdings,
      users: 0,
    };
    this.#residents.set(source, resident);
    this.#idle.add(resident);
    return resident;
  }

  #evict(resident: GpuModel): void {
    disposeAll(resident.holdings);
    this.#residents.delete(resident.source);
    this.#idle.delete(resident);
  }
}
