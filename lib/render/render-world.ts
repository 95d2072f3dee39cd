import type { Rgba } from '../math/color.js';
import type { ModelsManager } from '../models/models-manager.js';
import { TransformStore } from '../transforms/transform-store.js';
import { WorldMatrices } from '../transforms/world-matrices.js';
import { Batches } from './batches.js';
import { Culler } from './culler.js';
import type { GpuCache } from './gpu-cache.js';
import { MeshPass } from './mesh-pass.js';
import { ResidentModels } from './resident-models.js';
import { View } from './view.js';
import type { Lens, Sun } from './view.js';

/** All that one scene draws, as stores indexed by slot. */
export class RenderWorld {
  readonly transforms = new TransformStore();
  readonly models: ResidentModels;
  /** The first is the one that is drawn from. */
  readonly lenses: Lens[] = [];
  readonly suns: Sun[] = [];

  readonly #matrices = new WorldMatrices(this.transforms);
  readonly #batches: Batches;
  readonly #culler: Culler;
  readonly #pass: MeshPass;
  readonly #view: View;

  constructor(cache: GpuCache, models: ModelsManager) {
    this.#batches = new Batches(cache);
    this.#culler = new Culler(this.#matrices, this.#batches);
    this.#pass = new MeshPass(cache.device, this.#batches, this.#culler, this.#matrices);
    this.#view = new View(cache.device);
    this.models = new ResidentModels(this.#batches, models);
  }

  get hasMeshes(): boolean {
    return this.#culler.size > 0;
  }

  /** Draws a part, by its number, at a slot. */
  show(slot: number, part: number): void {
    this.#reserve();
    this.#culler.add(slot, part);
    this.#pass.setMaterial(slot, this.#batches.partMaterials[part]);
  }

  hide(slot: number): void {
    this.#culler.remove(slot);
  }

  /** Poses the world as it was `back` ticks (0 to 1) before the latest, and finds what is in view. */
  prepare(back: number, aspect: number): void {
    this.#reserve();
    this.models.sweep();
    this.#matrices.update(back);
    this.#culler.refresh();
    if (!this.#showing) return;
    this.#view.aim(this.lenses[0], aspect, this.#matrices);
    this.#culler.cull(this.#view.frustum);
  }

  /** Draws what was prepared, and returns how many triangles that was. */
  draw(ambient: Readonly<Rgba>): number {
    return this.#showing ? this.#pass.draw(this.#view, this.#view.upload(ambient, this.suns, this.#matrices)) : 0;
  }

  release(): void {
    this.models.release();
    this.#batches.materials.release();
    this.#pass.release();
    this.#view.release();
  }

  get #showing(): boolean {
    return this.lenses.length > 0 && this.hasMeshes;
  }

  #reserve(): void {
    this.#culler.reserve(this.transforms.capacity);
    this.#pass.reserve(this.transforms.capacity);
  }
}
