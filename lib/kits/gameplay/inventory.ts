import { inRange, integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { lookUp } from '../../core/look-up.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Component } from '../../engine/component.js';
import { EventBus } from '../../engine/event-bus.js';
import type { DataArgument } from '../../engine/exits.js';
import type { Owner } from '../../engine/owner.js';
import { addToHash } from '../../engine/protocols/record.js';
import type { Item, Items } from './items.js';

/** A quantity of one item. */
export interface ItemStack<Key extends string = string> {
  /** The item's key. */
  readonly item: Key;
  /** The number of items. */
  readonly count: number;
}

/** The capacity of an {@link Inventory}. */
export interface InventoryOptions {
  /** The number of slots, each of which holds one stack. From 1 to 10,000. @defaultValue 10 */
  slots?: number;
  /** The limit on the total weight, in the unit of the items' `weight`. 0 or more. @defaultValue `Infinity` */
  maxWeight?: number;
}

const INVENTORY_OPTIONS = ['slots', 'maxWeight'] as const;

/** The events of an {@link Inventory}, by name. */
export interface InventoryEvents<Key extends string = string> {
  /** Emitted after any change, so that a menu can redraw. */
  change: void;
  /** Emitted when items are added by any means except a restore. */
  add: ItemStack<Key>;
  /** Emitted when items are removed by any means except a restore. */
  remove: ItemStack<Key>;
  /** Emitted when an item has been used. For a consumable, it follows `remove`. */
  use: ItemStack<Key>;
  /** Emitted after `add` when a {@link Collector} has picked up items. */
  pickup: ItemStack<Key>;
  /** Emitted after `remove` when a {@link Collector} has dropped items. */
  drop: ItemStack<Key>;
}

const MAX_SLOTS = 10_000;
/** A rounding tolerance, in items. It lets ten items that weigh 0.1 fit a weight limit of 1. */
const EPSILON = 1e-9;

const checkCount = (count: number): number => integer('A count of items', count, 0, Number.MAX_SAFE_INTEGER);

/**
 * An inventory that keeps stacks of items in slots, with an optional weight limit. Items that do not fit are not added,
 * so each call reports how many items it moved.
 *
 * @example
 * ```ts
 * const items = defineItems({ coin: {}, key: { type: 'key', maxStack: 1 } });
 * const bag = new Inventory(this, items, { slots: 12 });
 * bag.add('coin', 5);
 * if (bag.remove('coin', 3)) bag.add('key');
 * ```
 */
export class Inventory<Key extends string = string, User = never> extends Component {
  /** The names of the constructor's options, which are used to warn about misspellings. */
  static readonly [OPTION_NAMES]: readonly string[] = INVENTORY_OPTIONS;

  /** Emits `add`, `remove`, `use`, `pickup`, `drop` and `change`. */
  readonly events = new EventBus<InventoryEvents<Key>>();
  /** The item definitions, by key. */
  readonly items: Items<Key, User>;
  /** The limit on the total weight, which is `Infinity` if there is no limit. */
  readonly maxWeight: number;
  #slots: (ItemStack<Key> | null)[];

  /**
   * Creates an empty inventory.
   *
   * @param owner - The owner, such as the player's entity or a store.
   * @param items - The game's items, from {@link defineItems}.
   * @param options - The number of slots and the weight limit.
   * @throws {@link ProsceniumError} `bad-argument` if `items` is not from `defineItems` or an option is out of range,
   * or `destroyed` if the owner has been destroyed.
   */
  constructor(owner: Owner, items: Items<Key, User>, options: InventoryOptions = {}) {
    checkConstructorOptions(new.target, options, INVENTORY_OPTIONS, owner);
    const { slots = 10, maxWeight = Infinity } = options;
    if (!items || !Object.values<Item<User>>(items).every((item) => item?.maxStack > 0 && item.weight >= 0))
      throw badArgument("An inventory's items", 'the result of defineItems()', items);
    integer("An inventory's slots", slots, 1, MAX_SLOTS);
    if (maxWeight !== Infinity) inRange("An inventory's maxWeight", maxWeight, 0);
    super(owner);
    this.items = items;
    this.maxWeight = maxWeight;
    this.#slots = Array<null>(slots).fill(null);
  }

  /** A copy of the slots. An empty slot is `null`. */
  get slots(): (ItemStack<Key> | null)[] {
    return [...this.#slots];
  }

  /** The total weight of the items in the inventory. */
  get weight(): number {
    return this.#slots.reduce((sum, stack) => sum + (stack ? stack.count * this.items[stack.item].weight : 0), 0);
  }

  /**
   * Counts an item across all slots.
   *
   * @param item - The item's key.
   * @returns The number of those items in the inventory.
   * @throws {@link ProsceniumError} `unknown-name` if the item is not defined.
   */
  count(item: Key): number {
    this.#definitionOf(item);
    return this.#slots.reduce((sum, stack) => sum + (stack?.item === item ? stack.count : 0), 0);
  }

  /**
   * Tests whether the inventory holds enough of an item.
   *
   * @param item - The item's key.
   * @param count - The number needed. The default is 1.
   * @returns Whether there are at least `count` items.
   * @throws {@link ProsceniumError} `unknown-name` if the item is not defined, or `bad-argument` if the count is not an
   * integer of 0 or more.
   */
  has(item: Key, count = 1): boolean {
    return this.count(item) >= checkCount(count);
  }

  /**
   * Computes how many more of an item would fit, given the free slots, the stack size and the weight limit.
   *
   * @param item - The item's key.
   * @returns The number of items that `add` would accept.
   * @throws {@link ProsceniumError} `unknown-name` if the item is not defined.
   */
  roomFor(item: Key): number {
    const { maxStack, weight } = this.#definitionOf(item);
    const space = this.#slots.reduce(
      (sum, stack) => sum + (!stack || stack.item === item ? Math.max(0, maxStack - (stack?.count ?? 0)) : 0),
      0,
    );
    return weight === 0
      ? space
      : Math.max(0, Math.min(space, Math.floor((this.maxWeight - this.weight) / weight + EPSILON)));
  }

  /**
   * Adds as many items as fit. It tops up the item's existing stacks, and then fills empty slots.
   *
   * @param item - The item's key.
   * @param count - The number to add. The default is 1.
   * @returns The number of items that were added.
   * @throws {@link ProsceniumError} `unknown-name` if the item is not defined, or `bad-argument` if the count is not an
   * integer of 0 or more.
   */
  add(item: Key, count = 1): number {
    return this.#emitChange('add', item, this.#put(item, Math.min(checkCount(count), this.roomFor(item))));
  }

  /**
   * Removes items, from the last stacks first.
   *
   * @param item - The item's key.
   * @param count - The number to remove. The default is 1.
   * @returns `false`, with nothing removed, if there are fewer than `count` items.
   * @throws {@link ProsceniumError} `unknown-name` if the item is not defined, or `bad-argument` if the count is not an
   * integer of 0 or more.
   */
  remove(item: Key, count = 1): boolean {
    if (!this.has(item, count)) return false;
    this.#emitChange('remove', item, this.#take(item, count));
    return true;
  }

  /**
   * Uses an item by calling its `onUse`. A consumable item is then removed.
   *
   * @param item - The item's key.
   * @param user - The argument to pass to `onUse`, such as the player.
   * @returns `false`, with nothing removed, if the inventory has no such item or `onUse` returned `false`.
   * @throws {@link ProsceniumError} `unknown-name` if the item is not defined.
   */
  use(item: Key, ...user: DataArgument<User>): boolean {
    const { onUse, type } = this.#definitionOf(item);
    if (!this.has(item) || onUse?.(user[0] as User) === false) return false;
    if (type === 'consumable') this.remove(item);
    this.events.emit('use', { item, count: 1 });
    return true;
  }

  /**
   * Moves items to another inventory, as far as they fit there.
   *
   * @param to - The inventory that receives the items.
   * @param item - The item's key.
   * @param count - The largest number to move. By default, all of them.
   * @returns The number of items that were moved.
   * @throws {@link ProsceniumError} `unknown-name` if the item is not defined, or `bad-argument` if `to` is not another
   * inventory or the count is not an integer of 0 or more.
   */
  transfer(to: Inventory<Key, never>, item: Key, count = this.count(item)): number {
    if (!(to instanceof Inventory) || to === (this as unknown))
      throw badArgument('The target of a transfer', 'another Inventory', to);
    const moved = to.#put(item, this.#take(item, Math.min(checkCount(count), this.count(item), to.roomFor(item))));
    this.#emitChange('remove', item, moved);
    return to.#emitChange('add', item, moved);
  }

  /**
   * Moves part or all of a stack to a slot that is empty or holds the same item, as for drag and drop. If the slot
   * holds a different item, moving the whole stack swaps the two stacks.
   *
   * @param from - The index of the source slot.
   * @param to - The index of the target slot.
   * @param count - The largest number to move. By default, the whole stack.
   * @returns The number of items that were moved.
   * @throws {@link ProsceniumError} `bad-argument` if a slot index is out of range, or the count is not an integer of 0
   * or more.
   */
  move(from: number, to: number, count?: number): number {
    const slots = this.#slots;
    const source = slots[integer('A slot', from, 0, slots.length - 1)];
    const target = slots[integer('A slot', to, 0, slots.length - 1)];
    const wanted = Math.min(checkCount(count ?? source?.count ?? 0), source?.count ?? 0);
    if (!source || from === to) return 0;
    const isSwap = !!target && target.item !== source.item;
    const capacity = Math.max(0, this.items[source.item].maxStack - (target?.count ?? 0));
    if (isSwap && wanted !== source.count) return 0;
    const moved = isSwap ? wanted : Math.min(wanted, capacity);
    if (moved === 0) return 0;
    if (isSwap) {
      slots[from] = target;
      slots[to] = source;
    } else {
      this.#set(from, source.item, source.count - moved);
      this.#set(to, source.item, (target?.count ?? 0) + moved);
    }
    this.events.emit('change');
    return moved;
  }

  /**
   * Captures the inventory's contents for a save.
   *
   * @returns The stack in each slot, or `null` for an empty slot.
   */
  save(): (ItemStack<Key> | null)[] {
    return this.slots;
  }

  /**
   * Replaces the contents with saved contents, and emits `change`. Every saved item is restored, even if this version
   * of the game has fewer slots, smaller stacks or heavier items.
   *
   * @param slots - A result of {@link Inventory.save}.
   * @throws {@link ProsceniumError} `unknown-name` if a saved item is not defined, or `bad-argument` if the data is
   * invalid.
   */
  restore(slots: readonly (ItemStack<Key> | null)[]): void {
    integer("The number of a saved inventory's slots", slots?.length, 0, MAX_SLOTS);
    for (const stack of slots) if (stack) this.has(stack.item, stack.count); // validates the item and the count
    this.#slots = Array<null>(Math.max(this.#slots.length, slots.findLastIndex(Boolean) + 1)).fill(null);
    slots.forEach((stack, slot) => {
      if (stack) this.#set(slot, stack.item, stack.count);
    });
    this.events.emit('change');
  }

  #definitionOf(item: Key): Item<User> {
    return lookUp('item', this.items, item);
  }

  #set(slot: number, item: Key, count: number): void {
    this.#slots[slot] = count > 0 ? Object.freeze({ item, count }) : null;
    addToHash(this, slot, item, count);
  }

  #put(item: Key, count: number): number {
    let left = count;
    for (const wanted of [item, undefined]) {
      this.#slots.forEach((stack, slot) => {
        const more = stack?.item === wanted ? Math.min(left, this.items[item].maxStack - (stack?.count ?? 0)) : 0;
        if (more <= 0) return;
        this.#set(slot, item, (stack?.count ?? 0) + more);
        left -= more;
      });
    }
    return count;
  }

  #take(item: Key, count: number): number {
    for (let slot = this.#slots.length - 1, left = count; left > 0; slot--) {
      const stack = this.#slots[slot];
      if (stack?.item !== item) continue;
      this.#set(slot, item, Math.max(0, stack.count - left));
      left -= stack.count;
    }
    return count;
  }

  /** Events are emitted only after all items have moved, so that listeners see a consistent state. */
  #emitChange(event: 'add' | 'remove', item: Key, count: number): number {
    if (count === 0) return 0;
    this.events.emit(event, { item, count });
    this.events.emit('change');
    return count;
  }
}
