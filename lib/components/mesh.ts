import { RELEASE } from '../base/lifetime.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import * as mat4 from '../math/mat4.js';
import { identity } from '../math/pose.js';
import { emptyBounds } from '../math/vectors.js';
import type { Bounds } from '../math/vectors.js';
import type { Geometry } from '../models/geometry.js';
import type { Model } from '../models/model.js';
import type { RenderWorld } from '../render/render-world.js';
import type { Resident } from '../render/resident-models.js';
import { worldMatrix } from '../transforms/world-pose.js';
import { CHECK, SceneNode, SLOT } from './scene-node.js';
import type { SceneNodeOptions } from './scene-node.js';

/** Puts a model on the GPU for its first mesh, unless that mesh is about to be refused. */
function admit(world: RenderWorld, modelName: string, options?: SceneNodeOptions): Resident {
  SceneNode[CHECK](world.transforms, options);
  return world.models.admit(modelName);
}

/** Gives each node of a model a slot below `root`. A slot shows one part, so a node's further parts get one each. */
function instantiate(world: RenderWorld, { model, parts }: Resident, root: number): number[] {
  const store = world.transforms;
  const slots: number[] = [];
  const nodeSlots: number[] = [];
  const addSlot = (parent: number): number => {
    const slot = store.allocate();
    store.setParent(slot, parent);
    slots.push(slot);
    return slot;
  };
  for (const node of model.nodes) {
    const slot = addSlot(node.parent < 0 ? root : nodeSlots[node.parent]);
    nodeSlots.push(slot);
    store.setPose(slot, node);
    node.parts.forEach((part, i) => world.show(i === 0 ? slot : addSlot(slot), parts.get(part) as number));
  }
  return slots;
}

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

/**
 * A model at a place. Make one for each thing: meshes that can be drawn together are, with nothing more to do.
 *
 * @example readonly mesh = new Mesh(this, 'crate', { position: [0, 1, 0] });
 */
export class Mesh extends SceneNode {
  readonly #world: RenderWorld;
  readonly #resident: Resident;
  /** The slots of a hierarchy's nodes, parents first. A primitive is drawn at the mesh's own slot. */
  readonly #slots: number[] | undefined;

  constructor(owner: Owner, modelName: string, options?: SceneNodeOptions) {
    const { world } = stageOf(owner, 'Mesh');
    const resident = world.models.find(modelName) ?? admit(world, modelName, options);
    world.transforms.reserve(resident.slotCount);
    super(owner, options);
    this.#world = world;
    this.#resident = resident;
    world.models.addUser(resident);
    if (resident.solePart) world.show(this[SLOT], resident.solePart);
    else this.#slots = instantiate(world, resident, this[SLOT]);
  }

  get model(): Model {
    return this.#resident.model;
  }

  /**
   * The tightest world box around its vertices, in the current pose. It visits every one, so keep it out of hot loops.
   * A model with no meshes gives the point where it stands.
   */
  getWorldBounds(): Bounds {
    const root = worldMatrix(this.#world.transforms, this[SLOT]);
    const bounds = emptyBounds();
    const matrices: Float64Array[] = [];
    for (const { parent, position, rotation, scale, parts } of this.model.nodes) {
      const matrix = identity();
      mat4.fromRotationTranslationScale(matrix, rotation, position, scale);
      mat4.multiply(matrix, parent < 0 ? root : matrices[parent], matrix);
      matrices.push(matrix);
      for (const { geometry } of parts) enclose(bounds, geometry, matrix);
    }
    return this.model.parts.length > 0 ? bounds : { min: this.getWorldPosition(), max: this.getWorldPosition() };
  }

  override [RELEASE](): void {
    const world = this.#world;
    for (const slot of this.#slots?.reverse() ?? []) {
      world.hide(slot);
      world.transforms.free(slot);
    }
    world.hide(this[SLOT]);
    world.models.removeUser(this.#resident);
    super[RELEASE]();
  }
}
