import { mat4 } from 'gl-matrix';
import { badArgument } from '../core/errors.js';
import { RELEASE } from '../core/lifetime.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { identity } from '../core/math/pose.js';
import { emptyBounds } from '../core/math/vectors.js';
import type { Bounds } from '../core/math/vectors.js';
import type { Attributes, BatchRenderer, InstanceLayout, Packing } from '../resources/batch-renderer.js';
import type { Geometry } from '../resources/geometry.js';
import { Model } from '../resources/model.js';
import type { GpuModel } from '../render/resident-models.js';
import { POSED } from './pickable.js';
import type { SkinnedPicking } from './pickable.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';
import { checkVisualOptions, OPEN_RECORD, Visual } from './visual.js';
import type { VisualOptions } from './visual.js';

/** What `new Mesh` takes. */
export type MeshOptions = VisualOptions;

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

/** How a renderer's attributes are packed, if they are the ones that the model has. */
export function packingOf(model: Model, renderer: BatchRenderer): Packing {
  const { attributed } = model;
  if (attributed && renderer === attributed) return attributed.packing!;
  const allowed = attributed ? `the model's own, "${attributed.name}"` : "the model's own, and have attributes";
  throw badArgument('The renderer', allowed, renderer?.name ?? renderer);
}

/**
 * A model at a place. Make one for each thing: meshes that can be drawn together are, with nothing more to do.
 *
 * @example readonly mesh = new Mesh(this, 'crate', { position: [0, 1, 0] });
 */
export class Mesh extends Visual {
  readonly #resident: GpuModel;

  /** A model that is given itself, and not by name, stays on the GPU until the scene ends. */
  constructor(owner: Owner, nameOrModel: string | Model, options?: MeshOptions) {
    const { world, assets } = stageOf(owner, 'Mesh');
    const modelName = nameOrModel instanceof Model ? undefined : nameOrModel;
    const model = nameOrModel instanceof Model ? nameOrModel : assets.models.get(nameOrModel);
    world.reserve(1 + model.innerSlots);
    let resident = world.models.find(model);
    // A model goes on the GPU for its first mesh, unless that mesh is about to be refused.
    if (!resident) checkVisualOptions(world, options);
    resident ??= world.models.admit(model, modelName);
    super(owner, options, model.record);
    this.#resident = resident;
    world.models.addUser(resident);
    world.show(resident, this[SLOT]);
  }

  get model(): Model {
    return this.#resident.source;
  }

  /** Sets some of the attributes that its model's renderer declares. They do not split a batch. */
  setAttributes<Layout extends InstanceLayout>(
    renderer: BatchRenderer<Layout>,
    values: Attributes<NoInfer<Layout>>,
  ): this {
    packingOf(this.model, renderer).write(values, worldOf(this).looks.records.data, this[OPEN_RECORD]());
    return this;
  }

  /**
   * The tightest world box around its vertices, in the current pose. It visits every one, so keep it out of hot loops.
   * A model with no meshes gives the point where it stands.
   */
  getWorldBounds(): Bounds {
    const root = this.getWorldMatrix(identity());
    const matrix = identity();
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
    world.models.removeUser(this.#resident);
    super[RELEASE]();
  }
}
