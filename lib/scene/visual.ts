import { inRange, integer } from '../core/checks.js';
import { LIFETIME, RELEASE } from '../core/lifetime.js';
import type { Owner } from '../engine/owner.js';
import { toLinear } from '../core/math/color.js';
import type { Color, Rgba } from '../core/math/color.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import { LAYER_COUNT, RECORD } from '../render/buffers/instance-state-table.js';
import type { RenderWorld } from '../render/render-world.js';
import { POSED, poseListeners } from './pickable.js';
import type { MeshPose } from './pickable.js';
import { SLOT, STORE } from './transform-node.js';
import { checkNodeOptions, SCENE_NODE_OPTIONS, SceneNode, worldOf } from './scene-node.js';
import type { SceneNodeOptions } from './scene-node.js';
import { defineSerializer } from '../engine/protocols/serialize.js';
import { visualSerializer } from './node-serializers.js';

/** The options that all rendered nodes share: those of a scene node, and a tint, an opacity and a layer. */
export interface VisualOptions extends SceneNodeOptions {
  /** A color that multiplies the base color and the emissive color of the node's materials. @defaultValue `'white'` */
  tint?: Color;
  /** From 0 (invisible) to 1 (opaque). @defaultValue 1 */
  opacity?: number;
  /** The render layer, from 0 to 31. A camera renders only the layers that it lists. @defaultValue 0 */
  layer?: number;
}

export const VISUAL_OPTIONS = [...SCENE_NODE_OPTIONS, 'tint', 'opacity', 'layer'] as const;

/** For subclasses: marks the node's record as changed, and returns its offset in the scene's record table. */
export const BEGIN_RECORD_WRITE = /* @__PURE__ */ Symbol('begin record write');

const WHITE: Readonly<Rgba> = /* @__PURE__ */ Object.freeze([1, 1, 1, 1] as Rgba);

/** The pose of each animated mesh. They are kept here so that other nodes need no field for it. */
const poses = /* @__PURE__ */ new WeakMap<Visual, MeshPose | undefined>();

const checkTint = (tint: Color): Rgba => toLinear('A tint', tint);
const checkOpacity = (opacity: number): number => inRange('An opacity', opacity, 0, 1);
export const checkLayer = (layer: number): number => integer('A layer', layer, 0, LAYER_COUNT - 1);

function checkAppearance({ tint, opacity, layer }: VisualOptions): void {
  if (tint !== undefined) checkTint(tint);
  if (opacity !== undefined) checkOpacity(opacity);
  if (layer !== undefined) checkLayer(layer);
}

/** Throws for any option that the `Visual` constructor would reject. */
export function checkVisualOptions(world: RenderWorld, options: VisualOptions = {}): void {
  checkNodeOptions(world, options);
  checkAppearance(options);
}

/**
 * The base class of rendered nodes, such as meshes, sprites and lines. Its tint, opacity and layer apply to its whole
 * model, but not to its child nodes. To create a new type of rendered node, extend it and call `addDrawable`.
 */
export abstract class Visual extends SceneNode {
  static override readonly [OPTION_NAMES]: readonly string[] = VISUAL_OPTIONS;

  /** Its record of tint and attributes, allocated on demand. Most nodes never need one. */
  #record: { readonly first: number; readonly texels: number; tint: Readonly<Rgba>; opacity: number } | undefined;

  /**
   * Creates a node with a tint, an opacity and a layer.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param options - The initial transform and appearance.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `no-scene` if the owner is not in a
   *   scene.
   */
  constructor(owner: Owner, options?: VisualOptions);
  /** @internal `record` is the initial contents of its record, if its renderer has attributes. */
  constructor(owner: Owner, options: VisualOptions | undefined, record: readonly number[] | undefined);
  constructor(owner: Owner, options?: VisualOptions, record: readonly number[] = WHITE) {
    checkConstructorOptions(new.target, options, VISUAL_OPTIONS, owner);
    if (options) checkAppearance(options);
    super(owner, options);
    if (record.length > 4) this.#addRecord(record);
    if (options?.tint !== undefined) this.tint = options.tint;
    if (options?.opacity !== undefined) this.opacity = options.opacity;
    if (options?.layer) this.layer = options.layer;
  }

  /**
   * A color that multiplies the colors of the node's materials. Its alpha multiplies the opacity. It reads back as a
   * frozen array of linear RGBA, so assign a whole color to change it.
   */
  get tint(): Readonly<Rgba> {
    return Object.freeze(this.#record?.tint ?? WHITE);
  }

  set tint(tint: Color) {
    const linear = checkTint(tint);
    const record = this.#record ?? this.#addRecord(WHITE);
    record.tint = linear;
    this.#writeTint();
  }

  /** From 0 (invisible) to 1 (opaque). Below 1, the node is sorted and blended with the other transparent objects. */
  get opacity(): number {
    return this.#record?.opacity ?? 1;
  }

  set opacity(opacity: number) {
    checkOpacity(opacity);
    const record = this.#record ?? this.#addRecord(WHITE);
    record.opacity = opacity;
    this.#writeTint();
  }

  /** The render layer, from 0 to 31. A camera renders only the layers that it lists. */
  get layer(): number {
    return worldOf(this).instanceState.visibility[this[SLOT]] % LAYER_COUNT;
  }

  set layer(layer: number) {
    worldOf(this).instanceState.setLayer(this[SLOT], checkLayer(layer));
    this.#copyToInnerSlots();
  }

  /** @internal Setting it tells picking that the node's bounds have changed. */
  get [POSED](): MeshPose | undefined {
    return poses.get(this);
  }

  /** @internal */
  set [POSED](pose: MeshPose | undefined) {
    poses.set(this, pose);
    if (!this[LIFETIME].released) poseListeners.get(this[STORE])?.(this[SLOT]);
  }

  [BEGIN_RECORD_WRITE](): number {
    void this[SLOT]; // Throws if the node has been destroyed.
    const { first, texels } = this.#record!;
    worldOf(this).instanceState.records.markDirty(first * 4, (first + texels) * 4);
    return first * 4;
  }

  override [RELEASE](): void {
    if (this.#record) worldOf(this).instanceState.records.free(this.#record.first, this.#record.texels);
    super[RELEASE]();
  }

  #addRecord(values: readonly number[]): { tint: Readonly<Rgba>; opacity: number } {
    const slot = this[SLOT];
    const { instanceState } = worldOf(this);
    this.#record = { first: instanceState.records.add(values), texels: values.length / 4, tint: WHITE, opacity: 1 };
    instanceState.set(slot, RECORD, this.#record.first);
    this.#copyToInnerSlots();
    return this.#record;
  }

  #writeTint(): void {
    const { instanceState } = worldOf(this);
    const { tint, opacity } = this.#record!;
    const { data } = instanceState.records;
    const at = this[BEGIN_RECORD_WRITE]();
    for (let i = 0; i < 3; i++) data[at + i] = tint[i];
    data[at + 3] = Math.min(1, tint[3] * opacity);
    const translucent = Number(data[at + 3] < 1);
    if (instanceState.translucent[this[SLOT]] === translucent) return;
    instanceState.translucent[this[SLOT]] = translucent;
    this.#copyToInnerSlots();
  }

  /** Copies the node's instance state to the inner slots of its model. */
  #copyToInnerSlots(): void {
    const world = worldOf(this);
    for (const slot of world.slotsOf(this[SLOT]).slice(1)) world.instanceState.copy(this[SLOT], slot);
    world.instanceState.version++;
  }
}

defineSerializer(Visual, visualSerializer);
