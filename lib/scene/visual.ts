import { inRange, integer } from '../core/checks.js';
import { RELEASE } from '../core/lifetime.js';
import type { Owner } from '../engine/owner.js';
import { toLinear } from '../core/math/color.js';
import type { Color, Rgba } from '../core/math/color.js';
import { LAYER_COUNT, RECORD } from '../render/buffers/instance-state-table.js';
import type { RenderWorld } from '../render/render-world.js';
import { SLOT } from './transform-node.js';
import { checkNodeOptions, SceneNode, worldOf } from './scene-node.js';
import type { SceneNodeOptions } from './scene-node.js';

/** What every node that is drawn takes. */
export interface VisualOptions extends SceneNodeOptions {
  /** Multiplies its colours. Default white. */
  tint?: Color;
  /** From 0 to 1. Default 1. */
  opacity?: number;
  /** From 0 to 31. A camera draws only the layers that it lists. Default 0. */
  layer?: number;
}

/** For subclasses: readies the node's record for a write, and returns where it starts in the scene's records. */
export const OPEN_RECORD = /* @__PURE__ */ Symbol('open record');

const WHITE: Readonly<Rgba> = /* @__PURE__ */ Object.freeze([1, 1, 1, 1] as Rgba);

const checkTint = (tint: Color): Rgba => toLinear('A tint', tint);
const checkOpacity = (opacity: number): number => inRange('An opacity', opacity, 0, 1);
export const checkLayer = (layer: number): number => integer('A layer', layer, 0, LAYER_COUNT - 1);

function checkLooks({ tint, opacity, layer }: VisualOptions): void {
  if (tint !== undefined) checkTint(tint);
  if (opacity !== undefined) checkOpacity(opacity);
  if (layer !== undefined) checkLayer(layer);
}

/** Throws for whatever a constructor would refuse. */
export function checkVisualOptions(world: RenderWorld, options: VisualOptions = {}): void {
  checkNodeOptions(world, options);
  checkLooks(options);
}

/** A node that is drawn. Its tint, opacity and layer are its own, and apply to all of its model but not to its children. */
export abstract class Visual extends SceneNode {
  /** Most nodes never need one. */
  #record: { readonly first: number; readonly texels: number; tint: Readonly<Rgba>; opacity: number } | undefined;

  /** @internal `record` is what its record starts as, if its renderer has attributes. */
  constructor(owner: Owner, options: VisualOptions | undefined, record: readonly number[] = WHITE) {
    if (options) checkLooks(options);
    super(owner, options);
    if (record.length > 4) this.#addRecord(record);
    if (options?.tint !== undefined) this.tint = options.tint;
    if (options?.opacity !== undefined) this.opacity = options.opacity;
    if (options?.layer) this.layer = options.layer;
  }

  /** Reads as linear RGBA. To change it, assign a whole colour. Its alpha multiplies the opacity. */
  get tint(): Readonly<Rgba> {
    return Object.freeze(this.#record?.tint ?? WHITE);
  }

  set tint(tint: Color) {
    const linear = checkTint(tint);
    (this.#record ?? this.#addRecord(WHITE)).tint = linear;
    this.#paint();
  }

  /** Below 1, it is drawn with the other blended things, from back to front. */
  get opacity(): number {
    return this.#record?.opacity ?? 1;
  }

  set opacity(opacity: number) {
    checkOpacity(opacity);
    (this.#record ?? this.#addRecord(WHITE)).opacity = opacity;
    this.#paint();
  }

  get layer(): number {
    return worldOf(this).looks.sight[this[SLOT]] % LAYER_COUNT;
  }

  set layer(layer: number) {
    worldOf(this).looks.setLayer(this[SLOT], checkLayer(layer));
    this.#share();
  }

  [OPEN_RECORD](): number {
    void this[SLOT]; // which throws if the node has gone
    const { first, texels } = this.#record!;
    worldOf(this).looks.records.touch(first * 4, (first + texels) * 4);
    return first * 4;
  }

  override [RELEASE](): void {
    if (this.#record) worldOf(this).looks.records.free(this.#record.first, this.#record.texels);
    super[RELEASE]();
  }

  #addRecord(values: readonly number[]): { tint: Readonly<Rgba>; opacity: number } {
    const slot = this[SLOT];
    const { looks } = worldOf(this);
    this.#record = { first: looks.records.add(values), texels: values.length / 4, tint: WHITE, opacity: 1 };
    looks.set(slot, RECORD, this.#record.first);
    this.#share();
    return this.#record;
  }

  #paint(): void {
    const { looks } = worldOf(this);
    const { tint, opacity } = this.#record!;
    const { data } = looks.records;
    const at = this[OPEN_RECORD]();
    for (let i = 0; i < 3; i++) data[at + i] = tint[i];
    data[at + 3] = Math.min(1, tint[3] * opacity);
    const translucent = Number(data[at + 3] < 1);
    if (looks.translucent[this[SLOT]] === translucent) return;
    looks.translucent[this[SLOT]] = translucent;
    this.#share();
  }

  /** With the inner nodes of its model. */
  #share(): void {
    const world = worldOf(this);
    for (const slot of world.slotsOf(this[SLOT]).slice(1)) world.looks.copy(this[SLOT], slot);
    world.looks.version++;
  }
}
