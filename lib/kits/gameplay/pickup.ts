import { inRange, integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { Mesh } from '../../scene/mesh.js';
import { SceneNode } from '../../scene/scene-node.js';
import { Entity } from '../../engine/entity.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { TickedComponent, TICK } from '../../engine/ticked-component.js';
import { length } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Inventory } from './inventory.js';
import { worldPositionOf } from './steering.js';
import type { Place } from './steering.js';
import { isDestroyed, onEnd, requireScene } from '../../engine/extension.js';

/** The contents, position and appearance of a {@link Pickup}. */
export interface PickupOptions {
  /** The item's key. It must be defined in the inventory of every collector that can reach the pickup. */
  item: string;
  /** The number of items: an integer of 1 or more. @defaultValue 1 */
  count?: number;
  /** The position in the world, in meters. @defaultValue `[0, 0, 0]` */
  position?: Vec3Like;
  /** The distance within which a collector picks it up, in meters. 0 or more. @defaultValue 1.5 */
  radius?: number;
  /** The name of the model to show. If omitted, the pickup is invisible. */
  model?: string;
  /**
   * Whether it has just been dropped. If so, it cannot be collected until every collector has left its radius.
   *
   * @defaultValue `false`
   */
  dropped?: boolean;
}

const PICKUP_OPTIONS = ['item', 'count', 'position', 'radius', 'model', 'dropped'] as const;

/** A scene's pickups, oldest first. */
class PickupRegistry {
  readonly all = new Set<Pickup>();
  /** A function for each collector that returns its position. */
  readonly collectors = new Set<() => Vec3Like | undefined>();
}

const checkCount = (count: number): number => integer("A pickup's count", count, 1, Number.MAX_SAFE_INTEGER);
const SCRATCH_POSITION: Vec3 = [0, 0, 0];

/**
 * A collectible stack of items that lies in the scene until a {@link Collector} comes near. It needs no physics body.
 *
 * @example
 * ```ts
 * new Pickup(this, { item: 'coin', count: 5, model: 'coin', position: [3, 0.5, 0] });
 * ```
 */
export class Pickup extends Entity {
  /** The names of the constructor's options, which are used to warn about misspellings. */
  static readonly [OPTION_NAMES]: readonly string[] = PICKUP_OPTIONS;

  /** The key of the item that the pickup holds. */
  readonly item: string;
  /** The pickup's scene node. It is a `Mesh` if the pickup has a model. */
  readonly node: SceneNode;
  /** The distance within which a collector picks it up, in meters. */
  radius: number;
  /** Whether it cannot be collected yet. It becomes false once every collector is outside its radius. */
  dropped: boolean;
  /** The number of items left. The pickup is destroyed when the last is collected. */
  count: number;
  readonly #model: string | undefined;

  /**
   * Places items in the scene.
   *
   * @param owner - A scene, or an object in a scene.
   * @param options - The item, and the pickup's position and model.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, `unknown-name` if the model is not loaded,
   * or `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, options: PickupOptions) {
    checkConstructorOptions(new.target, options, PICKUP_OPTIONS, owner);
    const { item, count = 1, position, radius = 1.5, model, dropped = false } = options ?? {};
    const { all } = requireScene(owner, 'Pickup').use(PickupRegistry);
    if (typeof item !== 'string') throw badArgument("A pickup's item", 'the key of an item', item);
    checkCount(count);
    inRange("A pickup's radius", radius, 0);
    super(owner);
    this.item = item;
    this.dropped = dropped;
    this.#model = model;
    this.count = count;
    this.radius = radius;
    this.node = destroyOnThrow(this, () =>
      model === undefined ? new SceneNode(this, { position }) : new Mesh(this, model, { position }),
    );
    all.add(this);
    onEnd(this, () => all.delete(this));
  }

  /**
   * Captures the pickup for a save.
   *
   * @returns Constructor options, from which a snapshot can recreate the pickup.
   */
  save(): PickupOptions {
    const { item, count, radius, dropped } = this;
    return { item, count, position: this.node.getWorldPosition(), radius, model: this.#model, dropped };
  }

  /**
   * Restores the count, position, radius and dropped state. The item and the model do not change.
   *
   * @param options - A result of {@link Pickup.save}.
   * @throws {@link ProsceniumError} `bad-argument` if a saved value is invalid.
   */
  restore({ count = 1, position = [0, 0, 0], radius = 1.5, dropped = false }: PickupOptions): void {
    checkCount(count);
    inRange("A pickup's radius", radius, 0);
    this.count = count;
    this.radius = radius;
    this.dropped = dropped;
    this.node.setWorldPosition(position).teleport();
  }
}

/**
 * Collects each {@link Pickup} near a node, a body or a character into an inventory. Items that do not fit stay in the
 * scene.
 *
 * @example
 * ```ts
 * // In an entity that has a mesh:
 * readonly bag = new Inventory(this, items);
 * readonly collector = new Collector(this, this.bag, this.mesh);
 * ```
 */
export class Collector<Key extends string = string> extends TickedComponent {
  /** The inventory that receives the items. */
  readonly inventory: Inventory<Key, never>;
  /** Whether it picks up items. It can drop items either way. @defaultValue `true` */
  enabled = true;
  readonly #place: Place & Partial<Owner>;
  readonly #pickups: PickupRegistry;

  /**
   * Creates a collector, which looks for pickups in every tick.
   *
   * @param owner - A scene, or an object in a scene.
   * @param inventory - The inventory that receives the items.
   * @param place - The node, body, character or fixed point from which distances to pickups are measured.
   * @throws {@link ProsceniumError} `bad-argument` if the inventory or the place is invalid, or `no-scene` if the owner
   * is not in a scene.
   */
  constructor(owner: Owner, inventory: Inventory<Key, never>, place: Place) {
    const pickups = requireScene(owner, 'Collector').use(PickupRegistry);
    if (!(inventory instanceof Inventory)) throw badArgument("A collector's inventory", 'an Inventory', inventory);
    worldPositionOf("A collector's place", place);
    super(owner, 'behavior');
    this.inventory = inventory;
    this.#place = place;
    this.#pickups = pickups;
    pickups.collectors.add(this.#getPosition);
    onEnd(this, () => pickups.collectors.delete(this.#getPosition));
  }

  /**
   * Removes items from the inventory, and places them at the collector's position.
   *
   * @param item - The item's key.
   * @param count - The number to drop: an integer of 1 or more. The default is 1.
   * @returns The new pickup, which the scene owns. It is `undefined`, with nothing dropped, if there are too few items.
   * @throws {@link ProsceniumError} `unknown-name` if the item is not defined or its model is not loaded, or
   * `bad-argument` if the count is invalid.
   */
  drop(item: Key, count = 1): Pickup | undefined {
    const { inventory } = this;
    if (!inventory.has(item, checkCount(count))) return undefined;
    const position = worldPositionOf("A collector's place", this.#place);
    const pickup = new Pickup(this.scene, { item, count, position, model: inventory.items[item].model, dropped: true });
    inventory.remove(item, count);
    inventory.events.emit('drop', { item, count });
    return pickup;
  }

  /** Collects the pickups that are in range. The engine calls it in each tick. */
  [TICK](): void {
    const position = this.#getPosition();
    if (!position) return;
    for (const pickup of this.#pickups.all) {
      if (pickup.dropped) pickup.dropped = [...this.#pickups.collectors].some((each) => isNear(pickup, each()));
      else if (this.enabled && isNear(pickup, position)) this.#collect(pickup);
    }
  }

  readonly #getPosition = (): Vec3Like | undefined =>
    isDestroyed(this.#place) ? undefined : worldPositionOf("A collector's place", this.#place);

  #collect(pickup: Pickup): void {
    const { inventory } = this;
    const item = pickup.item as Key;
    const count = isAlive(this) && isAlive(inventory) ? Math.min(pickup.count, inventory.roomFor(item)) : 0;
    if (count === 0) return;
    pickup.count -= count;
    if (pickup.count === 0) pickup.destroy();
    inventory.add(item, count);
    inventory.events.emit('pickup', { item, count });
  }
}

function isNear({ node, radius }: Pickup, point: Vec3Like | undefined): boolean {
  const [x, y, z] = node.getWorldPosition(SCRATCH_POSITION);
  return !!point && length(x - point[0], y - point[1], z - point[2]) <= radius;
}
