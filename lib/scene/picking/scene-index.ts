import { LIFETIME } from '../../core/lifetime.js';
import { DynamicBvh } from '../../core/math/bvh/dynamic-bvh.js';
import { newMatrix } from '../../core/math/pose.js';
import { isGameOwned } from '../../engine/protocols/tool-ownership.js';
import type { TransformStore } from '../../render/transforms/transform-store.js';
import type { RenderWorld } from '../../render/render-world.js';
import { Model } from '../../resources/model.js';
import { ITEMS, POSED, poseListeners } from '../pickable.js';
import type { ItemPicking, SkinnedPicking } from '../pickable.js';
import { SLOT } from '../transform-node.js';
import { Visual } from '../visual.js';
import { InstanceIndex, StrokeIndex } from './item-index.js';
import { ModelIndex } from './model-index.js';
import { NodeOrder } from './node-order.js';
import { PickNode } from './pick-node.js';
import type { RayQuery } from './ray-query.js';
import { HAIRLINE_RADIUS } from './stroke-test.js';
import { WorldMatrixCache } from './world-matrix-cache.js';

type Pickable = Visual & ItemPicking & SkinnedPicking & { readonly model?: unknown };

/** A node whose bounding box a ray enters, and the distance at which it enters. */
export interface Candidate {
  readonly entry: PickNode;
  readonly distance: number;
}

const IDENTITY = /* @__PURE__ */ newMatrix();

/**
 * The broad phase of picking: a tree of the world-space boxes of a scene's nodes. It reads only the simulation's
 * transforms, and never what frames compute. Each query first measures the nodes that have changed since the last.
 */
export class SceneIndex {
  readonly order = new NodeOrder();
  readonly #store: TransformStore;
  readonly #matrices: WorldMatrixCache;
  /** Its items are slots. */
  readonly #tree = new DynamicBvh();
  /** By slot. */
  readonly #entries: (PickNode | undefined)[] = [];
  readonly #models = new Map<Model, ModelIndex>();
  readonly #updatedModels = new Set<ModelIndex>();
  readonly #posed = new Set<PickNode>();
  /** The largest radius in CSS pixels that any line or point has had. */
  #pixelMargin = HAIRLINE_RADIUS;

  constructor({ transforms, disposers }: RenderWorld) {
    this.#store = transforms;
    this.#matrices = new WorldMatrixCache(transforms);
    for (let slot = 1; slot < transforms.handles.length; slot++) this.#tree.invalidate(slot);
    transforms.onChange = (slot) => this.#tree.invalidate(slot);
    poseListeners.set(transforms, (slot) => {
      this.#readPose(slot);
      this.#tree.invalidate(slot);
    });
    disposers.push(() => this.#models.forEach((model) => model.release()));
  }

  /** Returns the nodes that a query may hit, nearest first. */
  candidatesOf(query: RayQuery): Candidate[] {
    this.#update();
    const candidates: Candidate[] = [];
    this.#tree.query(query.coneIn(IDENTITY, 0, this.#pixelMargin), (slot, distance) => {
      candidates.push({ entry: this.#entries[slot]!, distance });
    });
    return candidates.sort((a, b) => a.distance - b.distance);
  }

  #update(): void {
    const tree = this.#tree;
    // A clip can lengthen the reach of every mesh of a model, and nothing reports that.
    for (const { node, pose, reach } of this.#posed) {
      if (!node[LIFETIME].released && pose!.reach !== reach) tree.invalidate(node[SLOT]);
    }
    for (const { slots } of this.#updatedModels) {
      for (const slot of slots) {
        this.#entries[slot]!.items?.invalidate();
        tree.invalidate(slot);
      }
    }
    this.#updatedModels.clear();

    // The list grows during the loop, which so reaches every descendant.
    const store = this.#store;
    const { firstChildren, nextSiblings } = store;
    for (let i = 0; i < tree.staleCount; i++) {
      const slot = tree.staleIds[i];
      store.watch(slot);
      for (let child = firstChildren[slot]; child; child = nextSiblings[child]) tree.invalidate(child);
    }
    while (this.#entries.length < store.handles.length) this.#entries.push(undefined);
    this.#matrices.clear();
    tree.update(this.#measure);
  }

  readonly #measure = (slot: number, boxes: Float32Array, at: number): boolean => {
    const node = this.#store.handles[slot];
    if (this.#entries[slot]?.node !== node) this.#replaceEntry(slot, node);
    const entry = this.#entries[slot];
    if (!entry) return false;
    const isDrawn = entry.writeBox(this.#matrices.get(slot), boxes, at);
    if (entry.items) this.#pixelMargin = Math.max(this.#pixelMargin, entry.items.pixelMargin);
    return isDrawn;
  };

  #replaceEntry(slot: number, node: object | undefined): void {
    const old = this.#entries[slot];
    if (old) this.#posed.delete(old);
    old?.model?.slots.delete(slot);
    this.#entries[slot] = node instanceof Visual ? this.#createEntry(slot, node) : undefined;
    this.#readPose(slot);
    if (old?.model?.slots.size !== 0) return;
    old.model.release();
    this.#models.delete(old.model.model);
  }

  #readPose(slot: number): void {
    const entry = this.#entries[slot];
    if (!entry) return;
    entry.pose = (entry.node as Pickable)[POSED];
    if (entry.pose) this.#posed.add(entry);
    else this.#posed.delete(entry);
  }

  #createEntry(slot: number, node: Pickable): PickNode | undefined {
    const list = node[ITEMS];
    const invalidate = (): void => this.#tree.invalidate(slot);
    if (list && list.type !== 'instance') {
      // The debug tools write their lines while frames are drawn.
      return isGameOwned(node.owner) ? new PickNode(node, undefined, new StrokeIndex(list, invalidate)) : undefined;
    }
    if (!(node.model instanceof Model) || node.model.parts.length === 0) return undefined;
    const model = this.#models.get(node.model) ?? new ModelIndex(node.model, this.#onModelUpdate);
    this.#models.set(node.model, model);
    model.slots.add(slot);
    return new PickNode(node, model, list && new InstanceIndex(list, model, invalidate));
  }

  readonly #onModelUpdate = (model: ModelIndex): void => {
    this.#updatedModels.add(model);
  };
}

/** These are not systems of their scenes, because a system is part of a replay's hash, and a frame may pick first. */
const indices = /* @__PURE__ */ new WeakMap<RenderWorld, SceneIndex>();

/** Returns a scene's index, which is created by the first pick. */
export function sceneIndexOf(world: RenderWorld): SceneIndex {
  if (!indices.has(world)) indices.set(world, new SceneIndex(world));
  return indices.get(world)!;
}
