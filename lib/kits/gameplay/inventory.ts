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
  readonly item: Key;
  readonly count: number;
}

/** Options of {@link Inventory}. */
export interface InventoryOptions {
  /** From 1 to 10,000. Default 10. */
  slots?: number;
  /** Default: no limit. */
  maxWeight?: number;
}

const INVENTORY_OPTIONS = ['slots', 'maxWeight'] as const;

/** The events of an {@link Inventory}, by name. */
export interface InventoryEvents<Key extends string = string> {
  /** Emitted after any change, so that a menu can redraw. */
  change: void;
  add: ItemStack<Key>;
  remove: ItemStack<Key>;
  /** `use`, `pickup` and `drop` are emitted after the corresponding `add` or `remove`. */
  use: ItemStack<Key>;
  pickup: ItemStack<Key>;
  drop: ItemStack<Key>;
}

const MAX_SLOTS = 10_000;
/** A rounding tolerance, in items. It lets ten items that weigh 0.1 fit a weight limit of 1. */
const EPSILON = 1e-9;

const checkCount = (count: number): number => integer('A count of items', count, 0, Number.MAX_SAFE_INTEGER);

/**
 * Stacks of items in slots. Items that do not fit are rejected and never lost, so each call reports how many it moved.
 *
 * @example readonly bag = new Inventory(this, items, { slots: 12, maxWeight: 20 });
 */
export class Inventory<Key extends string = string, User = never> extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = INVENTORY_OPTIONS;

  readonly events = new EventBus<InventoryEvents<Key>>();
  readonly items: Items<Key, User>;
  readonly maxWeight: number;
  #slots: (ItemStack<Key> | null)[];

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

  get weight(): number {
    return this.#slots.reduce((sum, stack) => sum + (stack ? stack.count * this.items[stack.item].weight : 0), 0);
  }

  count(item: Key): number {
    this.#definitionOf(item);
    return this.#slots.reduce((sum, stack) => sum + (stack?.item === item ? stack.count : 0), 0);
  }

  has(item: Key, count = 1): boolean {
    return this.count(item) >= checkCount(count);
  }

  /** Returns how many more of an item would fit. */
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

  /** Tops up the item's existing stacks, and then fills empty slots. Returns how many were added. */
  add(item: Key, count = 1): number {
    return this.#emitChange('add', item, this.#put(item, Math.min(checkCount(count), this.roomFor(item))));
  }

  /** Removes items, from the last stacks first. If there are fewer than `count`, removes nothing and returns false. */
  remove(item: Key, count = 1): boolean {
    if (!this.has(item, count)) return false;
    this.#emitChange('remove', item, this.#take(item, count));
    return true;
  }

  /** Uses an item, and removes it if it is a consumable. Returns false if it is missing or `onUse` returned false. */
  use(item: Key, ...[user]: DataArgument<User>): boolean {
    const { onUse, type } = this.#definitionOf(item);
    if (!this.has(item) || onUse?.(user as User) === false) return false;
    if (type === 'consumable') this.remove(item);
    this.events.emit('use', { item, count: 1 });
    return true;
  }

  /** Moves up to `count` (default: all) of an item to another inventory, as far as they fit. Returns how many moved. */
  transfer(to: Inventory<Key, never>, item: Key, count = this.count(item)): number {
    if (!(to instanceof Inventory) || to === (this as unknown))
      throw badArgument('The target of a transfer', 'another Inventory', to);
    const moved = to.#put(item, this.#take(item, Math.min(checkCount(count), this.count(item), to.roomFor(item))));
    this.#emitChange('remove', item, moved);
    return to.#emitChange('add', item, moved);
  }

  /**
   * Moves part or all of a stack to a slot that is empty or holds the same item. A whole stack is swapped with a stack
   * of a different item. Returns how many items moved.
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

  save(): (ItemStack<Key> | null)[] {
    return this.slots;
  }

  /** Restores every saved item, even if this version of the game has fewer slots, smaller stacks or heavier items. */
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
