import { inRange, integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { Mesh } from '../../scene/mesh.js';
import { SceneNode } from '../../scene/scene-node.js';
import { Entity } from '../../engine/entity.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import { isAlive, stageOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { BehaviorPhaseSystem, TickedComponent, TICK } from '../../engine/ticked-component.js';
import { length } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { Inventory } from './inventory.js';
import { pointOf } from './travel.js';
import type { Place } from './travel.js';

/** What `new Pickup` takes. */
export interface PickupOptions {
  /** Its key among the game's items. */
  item: string;
  /** Default 1. */
  count?: number;
  position?: Vec3Like;
  /** How near a collector has to come. Default 1.5. */
  radius?: number;
  /** The name of a model to show. Default: none. */
  model?: string;
  /** Whether it has just been put down, so that nobody takes it until all have left its radius. */
  dropped?: boolean;
}

/** A scene's pickups, oldest first. */
class Pickups {
  readonly all = new Set<Pickup>();
  /** Each gives where one is. */
  readonly collectors = new Set<() => Vec3Like | undefined>();
}

const checkCount = (count: number): number => integer("A pickup's count", count, 1, Number.MAX_SAFE_INTEGER);
const HERE: Vec3 = [0, 0, 0];

/**
 * Items that lie in the scene, until a `Collector` comes near.
 *
 * @example new Pickup(this, { item: 'coin', count: 5, model: 'coin', position: [3, 0.5, 0] });
 */
export class Pickup extends Entity {
  readonly item: string;
  /** Its place: a `Mesh`, if it has a model. */
  readonly node: SceneNode;
  radius: number;
  dropped: boolean;
  /** What is left. It goes when that is none. */
  count: number;
  readonly #model: string | undefined;
  readonly #all: Set<Pickup>;

  constructor(owner: Owner, options: PickupOptions) {
    const { item, count = 1, position, radius = 1.5, model, dropped = false } = options ?? {};
    const { all } = stageOf(owner, 'Pickup').scene!.use(Pickups);
    if (typeof item !== 'string') throw badArgument("A pickup's item", 'the key of an item', item);
    const numbers = [checkCount(count), inRange("A pickup's radius", radius, 0)];
    super(owner);
    this.item = item;
    this.dropped = dropped;
    this.#model = model;
    this.#all = all;
    [this.count, this.radius] = numbers;
    this.node = destroyOnThrow(this, () =>
      model === undefined ? new SceneNode(this, { position }) : new Mesh(this, model, { position }),
    );
    if (isAlive(this)) all.add(this);
  }

  /** They are its constructor's options, so a snapshot can make it again. */
  save(): PickupOptions {
    const { item, count, radius, dropped } = this;
    return { item, count, position: this.node.getWorldPosition(), radius, model: this.#model, dropped };
  }

  restore({ count = 1, position = [0, 0, 0], radius = 1.5, dropped = false }: PickupOptions): void {
    [this.count, this.radius, this.dropped] = [checkCount(count), inRange("A pickup's radius", radius, 0), dropped];
    this.node.setWorldPosition(position).teleport();
  }

  override [END](): void {
    super[END]();
    this.#all.delete(this);
  }
}

/**
 * Takes the pickups that a node, a body or a character comes near, as far as an inventory has room, and leaves the rest.
 *
 * @example readonly hands = new Collector(this, this.bag, this.mesh);
 */
export class Collector<Key extends string = string> extends TickedComponent {
  readonly inventory: Inventory<Key, never>;
  enabled = true;
  readonly #place: Place & Partial<Owner>;
  readonly #scene: Pickups;

  constructor(owner: Owner, inventory: Inventory<Key, never>, place: Place) {
    const pickups = stageOf(owner, 'Collector').scene!.use(Pickups);
    if (!(inventory instanceof Inventory)) throw badArgument("A collector's inventory", 'an Inventory', inventory);
    pointOf("A collector's place", place);
    super(owner, BehaviorPhaseSystem);
    this.inventory = inventory;
    this.#place = place;
    this.#scene = pickups;
    if (isAlive(this)) pickups.collectors.add(this.#here);
  }

  /** Puts some down where it is, as a pickup of the scene's. If there are fewer than that, it does nothing. */
  drop(item: Key, count = 1): Pickup | undefined {
    const { inventory } = this;
    if (!inventory.has(item, checkCount(count))) return undefined;
    const position = pointOf("A collector's place", this.#place);
    const pickup = new Pickup(this.scene, { item, count, position, model: inventory.items[item].model, dropped: true });
    inventory.remove(item, count);
    inventory.events.emit('drop', { item, count });
    return pickup;
  }

  [TICK](): void {
    const here = this.#here();
    for (const pickup of here ? this.#scene.all : []) {
      if (pickup.dropped) pickup.dropped = [...this.#scene.collectors].some((each) => isNear(pickup, each()));
      else if (this.enabled && isNear(pickup, here)) this.#take(pickup);
    }
  }

  override [END](): void {
    super[END]();
    this.#scene.collectors.delete(this.#here);
  }

  readonly #here = (): Vec3Like | undefined =>
    this.#place[LIFETIME]?.alive === false ? undefined : pointOf("A collector's place", this.#place);

  #take(pickup: Pickup): void {
    const { inventory } = this;
    const item = pickup.item as Key;
    const count = isAlive(this) && isAlive(inventory) ? Math.min(pickup.count, inventory.roomFor(item)) : 0;
    if (count === 0) return;
    if ((pickup.count -= count) === 0) pickup.destroy();
    inventory.add(item, count);
    inventory.events.emit('pickup', { item, count });
  }
}

function isNear({ node, radius }: Pickup, point: Vec3Like | undefined): boolean {
  const [x, y, z] = node.getWorldPosition(HERE);
  return !!point && length(x - point[0], y - point[1], z - point[2]) <= radius;
}
