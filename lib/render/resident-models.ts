import type { Model, ModelNode, ModelPart } from '../models/model.js';
import type { ModelsManager } from '../models/models-manager.js';
import { rendererOf } from './batch-renderers.js';
import type { Batches } from './batches.js';
import { giveBack } from './gpu-cache.js';
import type { Holdings } from './gpu-cache.js';

/** A model that a scene has put on the GPU. */
export interface Resident {
  readonly name: string;
  readonly model: Model;
  /** Each part's number in `Batches`. */
  readonly parts: Map<ModelPart, number>;
  /** The number of its part, if it is one part at the origin, which needs no slot but the mesh's own. Else 0. */
  readonly solePart: number;
  /** The most slots that one mesh of it takes. */
  readonly slotCount: number;
  readonly needsLight: boolean;
  readonly holdings: Holdings;
  users: number;
}

const isUnmoved = ({ position, rotation, scale }: ModelNode): boolean =>
  position.every((value) => value === 0) && rotation[3] === 1 && scale.every((value) => value === 1);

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
  readonly #residents = new Map<Model, Resident>();
  readonly #idle = new Set<Resident>();

  constructor(batches: Batches, models: ModelsManager) {
    this.#batches = batches;
    this.#models = models;
  }

  /** The model of this name, if it is resident. An unknown name throws. */
  find(name: string): Resident | undefined {
    return this.#residents.get(this.#models.get(name));
  }

  addUser(resident: Resident): void {
    if (resident.users++ === 0) this.#idle.delete(resident);
    if (resident.needsLight) this.needingLight++;
  }

  removeUser(resident: Resident): void {
    if (--resident.users === 0) this.#idle.add(resident);
    if (resident.needsLight) this.needingLight--;
  }

  /** Lets go of unused models whose names have been deleted. */
  sweep(): void {
    for (const resident of this.#idle) if (this.#models.find(resident.name) !== resident.model) this.#evict(resident);
  }

  release(): void {
    for (const resident of this.#residents.values()) this.#evict(resident);
  }

  /** Makes a model resident. If that fails, nothing is left behind. */
  admit(name: string): Resident {
    const model = this.#models.get(name);
    const { nodes } = model;
    const holdings: Holdings = [];
    const parts = new Map<ModelPart, number>();
    try {
      for (const part of model.parts) parts.set(part, this.#batches.hold(part, holdings));
    } catch (error) {
      giveBack(holdings);
      throw error;
    }
    const isSole = nodes.length === 1 && nodes[0].parts.length === 1 && isUnmoved(nodes[0]);
    const resident: Resident = {
      name,
      model,
      parts,
      solePart: isSole ? (parts.get(model.parts[0]) as number) : 0,
      slotCount: isSole ? 1 : nodes.reduce((count, node) => count + Math.max(1, node.parts.length), 1),
      needsLight: model.parts.some((part) => rendererOf(part).lit && isBlack(part)),
      holdings,
      users: 0,
    };
    this.#residents.set(model, resident);
    this.#idle.add(resident);
    return resident;
  }

  #evict(resident: Resident): void {
    giveBack(resident.holdings);
    this.#residents.delete(resident.model);
    this.#idle.delete(resident);
  }
}
