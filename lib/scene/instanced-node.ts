import { RELEASE } from '../core/lifetime.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Model } from '../resources/model.js';
import { InstanceBuffer } from '../render/batching/instance-buffer.js';
import type { Measure } from '../render/batching/instance-buffer.js';
import type { VertexVariant } from '../render/programs/mesh-program.js';
import type { GpuModel, ResidentModels } from '../render/resident-models.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';
import { checkVisualOptions, Visual } from './visual.js';
import type { VisualOptions } from './visual.js';

export interface BulkOptions extends VisualOptions {
  /**
   * Whether those that blend are sorted one by one among all other blended things, which costs time for each in every
   * frame. If not, they are drawn together, at the depth of the node. Default true.
   */
  sort?: boolean;
}

/** For subclasses: the records, and the model that each is drawn as. */
export const RECORDS = /* @__PURE__ */ Symbol('records');
export const RESIDENT = /* @__PURE__ */ Symbol('resident');

export interface BulkKind {
  readonly model: Model;
  /** The model's, if it has one. */
  readonly name?: string;
  readonly variant: VertexVariant;
  readonly stride: number;
  measurer(drawn: Model): Measure;
}

/** A node that draws many things, in its own space, from typed arrays and with no object for each. */
export abstract class InstancedNode extends Visual {
  /** @internal */
  readonly [RESIDENT]: GpuModel;
  readonly #bulk: InstanceBuffer;
  readonly #models: ResidentModels;

  /** @internal */
  constructor(owner: Owner, options: BulkOptions, kind: BulkKind) {
    const { world } = stageOf(owner, new.target.name);
    checkVisualOptions(world, options);
    const models = world.modelsFor(kind.variant);
    const resident = models.admit(kind.model, kind.name);
    super(owner, options);
    this.#models = models;
    this.#bulk = new InstanceBuffer(world, this[SLOT], resident, kind.stride, kind.measurer(resident.model));
    this.#bulk.sorted = options.sort ?? true;
    models.addUser((this[RESIDENT] = resident));
    world.drawables.add(this.#bulk);
  }

  /** @internal */
  get [RECORDS](): InstanceBuffer {
    void this[SLOT]; // which throws if the node has gone
    return this.#bulk;
  }

  override [RELEASE](): void {
    worldOf(this).drawables.delete(this.#bulk);
    this.#bulk.release();
    this.#models.removeUser(this[RESIDENT]);
    super[RELEASE]();
  }
}
